// The module in this thread, whose stack is too small for the usual limits, so deep input traps.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";

import { Document } from "../document.mjs";
import { ISOLATED } from "../instance.mjs";
import { Server } from "../server.mjs";
import { DEEP } from "./deep.mjs";

const module = new WebAssembly.Module(readFileSync(new URL("../hindsight.wasm", import.meta.url)));
const at = (line, character) => ({ line, character });
const TOO_DEEP = DEEP.parentheses(4900);

class Editor {
  constructor(host = {}, capabilities = {}, settings = {}) {
    this.sent = [];
    this.log = [];
    const own = { send: (it) => this.sent.push(JSON.parse(it)), log: (it) => this.log.push(it) };
    this.server = new Server(module, { ...ISOLATED, ...own, ...host }, { system: "hm", depthDivisor: 1 });
    this.introduction = this.request("initialize", { capabilities, initializationOptions: { allow: ["unused-variable"], ...settings } }).result;
  }

  queue(method, params, id) {
    this.server.receive(JSON.stringify({ jsonrpc: "2.0", id, method, params }));
    return this;
  }

  run() {
    assert.equal(this.server.run(), undefined);
    return this.sent.splice(0);
  }

  request(method, params) {
    return this.queue(method, params, 1).run().find((it) => it.id === 1);
  }

  open(name, text) {
    return this.queue("textDocument/didOpen", { textDocument: { uri: `file:///${name}`, languageId: "", version: 1, text } });
  }

  edit(name, version, start, end, text) {
    return this.queue("textDocument/didChange", { textDocument: { uri: `file:///${name}`, version }, contentChanges: [{ range: { start, end }, text }] });
  }

  ask(method, name, position) {
    return this.request(`textDocument/${method}`, { textDocument: { uri: `file:///${name}` }, position, newName: "z" });
  }

  /** The last that the run publishes for each file, as its version and codes. */
  published() {
    const summary = ({ params }) => [params.uri.slice(8), [params.version, ...params.diagnostics.map((it) => it.code)]];
    return Object.fromEntries(this.run().map(summary));
  }
}

test("after a trap, the documents, their edits and the settings are all there", () => {
  let isBroken = false;
  const exists = () => {
    if (isBroken) {
      isBroken = false;
      throw new Error("a fault");
    }
    return false;
  };
  const editor = new Editor({ exists }, { general: { positionEncodings: ["utf-8", "utf-16"] } });
  assert.equal(editor.introduction.capabilities.positionEncoding, "utf-16");
  editor.open("a.ml", 'let a = let u = 1 in ("😀", 1)').edit("a.ml", 2, at(0, 28), at(0, 29), "true").run();
  isBroken = true;
  const failed = editor.request("textDocument/formatting", { textDocument: { uri: "file:///a.ml" }, options: { tabSize: 2, insertSpaces: true } });
  assert.equal(failed.error.code, -32603);
  assert.match(editor.log.join(), /starts again: Error: a fault/);
  assert.match(editor.ask("hover", "a.ml", at(0, 4)).result.contents.value, /string \* bool/);
  assert.deepEqual(editor.edit("a.ml", 3, at(0, 28), at(0, 32), "no").published(), { "a.ml": [3, "unbound-name"] });
});

test("a document that traps gets an error, and is checked again after its next edit", () => {
  const editor = new Editor();
  editor.open("a.ml", "let x = 1").open("b.ml", "let y = A.x + 1\nlet z = nowhere").run();
  const published = editor.edit("a.ml", 2, at(0, 9), at(0, 9), `\n${TOO_DEEP}`).published();
  assert.deepEqual(published, { "a.ml": [2, "limit-exceeded"], "b.ml": [1, "unbound-name"] });
  assert.match(editor.ask("hover", "b.ml", at(0, 4)).result.contents.value, /y : int/);
  // Edits that were made for another text would damage this one.
  assert.equal(editor.ask("formatting", "a.ml", at(0, 4)).result, null);
  assert.equal(editor.ask("rename", "b.ml", at(0, 4)).result, null);

  assert.deepEqual(editor.edit("a.ml", 3, at(0, 8), at(2, 0), "true").published(), { "a.ml": [3], "b.ml": [1, "type-mismatch", "unbound-name"] });
});

test("each request of a run that traps has exactly one reply, and an exit is obeyed", () => {
  const editor = new Editor();
  editor.queue("workspace/symbol", { query: "" }, 2).open("a.ml", TOO_DEEP).queue("workspace/symbol", { query: "" }, 3).queue("shutdown", null, 4).queue("exit");
  assert.equal(editor.server.run(), 0);
  const replies = editor.sent.filter((it) => !it.method).map((it) => [it.id, "error" in it]);
  assert.deepEqual(replies, [[2, false], [3, true], [4, false]]);
});

test("a trap while live values are worked out fails the request that waits, and does not come again", async () => {
  let faults = 1;
  // The implementation of a module is read only when it is run.
  const read = (name) => new TextEncoder().encode(name.endsWith(".mli") ? "val n : int" : faults-- > 0 ? assert.fail("a fault") : "let n = 2");
  const list = (folder) => (folder === "" ? ["b.ml", "b.mli"].map((name) => ({ name, kind: "File" })) : []);
  const editor = new Editor({ read, list }, {}, { liveValues: true, inlayHints: { topLevel: false } });
  const hints = async (id) => {
    const sent = editor.queue("textDocument/inlayHint", { textDocument: { uri: "file:///a.ml" }, range: { start: at(0, 0), end: at(9, 0) } }, id).run();
    while (![...sent, ...editor.sent].some((it) => it.id === id && !it.method)) {
      await sleep(10);
    }
    const { result, error } = [...sent, ...editor.sent].find((it) => it.id === id && !it.method);
    return error?.code ?? result.map((it) => it.label);
  };
  editor.open("a.ml", "let m = B.n");
  assert.deepEqual([await hints(2), await hints(3)], [-32603, []]);
  editor.edit("a.ml", 2, at(0, 8), at(0, 8), "1 + ");
  assert.deepEqual(await hints(4), ["⇒ 3"]);
});

test("the copy of a document follows edits as the protocol defines them", () => {
  let seed = 1;
  const below = (limit) => (seed = (seed * 48271) % 2147483647) % limit;
  const piece = () => Array.from({ length: below(5) }, () => ["a", "é", "\n", "\r", "\r\n"][below(5)]).join("");
  const offset = (text, { line, character }) => {
    const starts = [0, ...Array.from(text.matchAll(/\r\n|\r|\n/g), (it) => it.index + it[0].length)];
    return line < starts.length ? starts[line] + Math.min(character, text.slice(starts[line]).search(/[\r\n]|$/)) : text.length;
  };
  const document = new Document("", 1);
  for (let text = "", step = 0; step < 5000; step++) {
    const change = { range: { start: at(below(6), below(4)), end: at(below(6), below(4)) }, text: piece() + piece() };
    const [from, to] = Object.values(change.range).map((it) => offset(text, it)).sort((a, b) => a - b);
    text = text.slice(0, from) + change.text + text.slice(to);
    document.edit(change);
    assert.equal(document.text, text);
  }
});
