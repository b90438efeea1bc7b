#!/usr/bin/env node
// `hindsight lsp`, in WebAssembly under Node. This thread reads the client's messages, and a worker
// answers them, since only a worker can be given a deep stack.

import { parseArgs } from "node:util";
import { Worker } from "node:worker_threads";

import { Frames } from "./frames.mjs";

const SYSTEMS = ["hm", "hm-light", "stlc"];
const USAGE = `usage: serve.mjs lsp [--stdio] [--system ${SYSTEMS.join("|")}] [--clientProcessId ID]`;

/** The engine's own stack, which has to hold the deepest input that the limits let through. */
const STACK_MEGABYTES = 128;

/** How often the editor's process is looked for, in milliseconds. */
const WATCH_INTERVAL = 1000;

/** @type {(message: string) => never} */
function fail(message) {
  console.error(`hindsight: ${message}`);
  process.exit(2);
}

/** @returns {{ system: string, clientProcessId?: string }} */
function readArguments() {
  try {
    const { values, positionals } = parseArgs({
      options: { stdio: { type: "boolean" }, system: { type: "string", default: "hm" }, clientProcessId: { type: "string" } },
      allowPositionals: true,
    });
    if (positionals.join(" ") !== "lsp") {
      throw new Error("only the language server runs in WebAssembly");
    }
    if (!SYSTEMS.includes(values.system)) {
      throw new Error("there is no such type system");
    }
    return values;
  } catch (error) {
    return fail(`${error instanceof Error ? error.message : error}\n${USAGE}`);
  }
}

/** @type {(id: number) => boolean} */
function isRunning(id) {
  try {
    return process.kill(id, 0);
  } catch (error) {
    return /** @type {NodeJS.ErrnoException} */ (error).code === "EPERM";
  }
}

/**
 * A process that cannot be seen even at the start is ignored, since it may be outside this container.
 * @param {number} id
 */
function exitWithProcess(id) {
  if (id > 0 && isRunning(id)) {
    setInterval(() => isRunning(id) || process.exit(1), WATCH_INTERVAL);
  }
}

const { system, clientProcessId } = readArguments();
const unreadEdits = new Int32Array(new SharedArrayBuffer(4));
const worker = new Worker(new URL("node-worker.mjs", import.meta.url), {
  workerData: { system, unreadEdits },
  resourceLimits: { stackSizeMb: STACK_MEGABYTES },
});
worker.on("message", exitWithProcess);
worker.on("error", (error) => fail(error.message));
worker.on("exit", (status) => process.exit(status));
exitWithProcess(Number(clientProcessId));

const frames = new Frames();
process.stdin.on("data", (bytes) => {
  for (const message of frames.add(bytes)) {
    const isEdit = message.includes('"textDocument/didChange"');
    Atomics.add(unreadEdits, 0, Number(isEdit));
    worker.postMessage({ message, isEdit });
  }
});
process.stdin.on("end", () => worker.postMessage({ message: '{"jsonrpc":"2.0","method":"exit"}', isEdit: false }));
