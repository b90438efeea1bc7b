// `serve.mjs` as a process.

import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { EventEmitter, on } from "node:events";
import { join } from "node:path";
import { test } from "node:test";

import { Frames } from "../frames.mjs";
import { DEEP } from "./deep.mjs";

const SERVE = join(import.meta.dirname, "../serve.mjs");
const framed = (body) => `Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`;

test("deep input meets the usual limits, and never the end of the stack", async (t) => {
  const server = spawn(process.execPath, [SERVE, "lsp"]);
  t.after(() => server.kill());
  const [frames, events] = [new Frames(), new EventEmitter()];
  let log = "";
  server.stderr.on("data", (it) => (log += it));
  server.stdout.on("data", (bytes) => frames.add(bytes).forEach((it) => events.emit("message", JSON.parse(it))));
  const messages = on(events, "message");
  const exchange = async (message) => {
    server.stdin.write(framed(JSON.stringify({ jsonrpc: "2.0", ...message })));
    return (await messages.next()).value[0];
  };
  const codes = async (text) => {
    const textDocument = { uri: "untitled:a", languageId: "", version: 1, text: `let first = nowhere\n${text}` };
    return (await exchange({ method: "textDocument/didOpen", params: { textDocument } })).params.diagnostics.map((it) => it.code);
  };
  await exchange({ id: 1, method: "initialize", params: { capabilities: {} } });
  assert.deepEqual(await codes(DEEP.parentheses(4900)), ["unbound-name"]);
  assert.deepEqual(await codes(DEEP.parentheses(100_000)), ["unbound-name", "limit-exceeded"]);
  for (const [name, program] of Object.entries(DEEP)) {
    for (const depth of [1600, 4900, 20_000]) {
      assert.equal((await codes(program(depth)))[0], "unbound-name", `${name}, ${depth} deep`);
    }
  }
  assert.equal(log, "");
});

test("wrong arguments get a plain error", () => {
  for (const [args, said] of [[["check"], /only the language server/], [["lsp", "--port"], /usage/], [["lsp", "--system", "f"], /usage/]]) {
    const { status, stderr } = spawnSync(process.execPath, [SERVE, ...args], { encoding: "utf8" });
    assert.equal(status, 2);
    assert.match(stderr, said);
  }
});

test("messages are found however the stream is cut, and after what is no message", () => {
  const junk = `Content-Length: 99999999999999999999\r\n\r\n${"x".repeat(20_000)}`;
  const stream = Buffer.from(`${framed("é")}\r\nX-A: 1\ncontent-length:2\nX-B: 2\n\n{}${junk}${framed("last")}`);
  for (const size of [1, 7, 5000, stream.length]) {
    const frames = new Frames();
    const chunks = Array.from({ length: Math.ceil(stream.length / size) }, (_, at) => stream.subarray(at * size, (at + 1) * size));
    assert.deepEqual(chunks.flatMap((it) => frames.add(it)), ["é", "{}", "", "last"]);
  }
});
