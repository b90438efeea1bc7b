// The thread on which `serve.mjs` runs the server. It writes to standard output itself.

import { readFileSync, writeSync } from "node:fs";
import { setFlagsFromString } from "node:v8";
import { parentPort, receiveMessageOnPort, workerData } from "node:worker_threads";

import { disk } from "./node-disk.mjs";
import { Server } from "./server.mjs";

/** @typedef {{ message: string, isEdit: boolean }} Input */

/**
 * How much code a function runs before V8 optimises it. With the default, so many are optimised while a long
 * file is first checked that it takes half as long again.
 */
const TIERING_BUDGET = 1_000_000_000;

const port = /** @type {import("node:worker_threads").MessagePort} */ (parentPort);
/** @type {{ system: string, unreadEdits: Int32Array }} */
const { system, unreadEdits } = workerData;

/**
 * Writes all of a text, though a pipe may take only a part of it at a time.
 * @param {number} descriptor
 * @param {string} text
 */
function write(descriptor, text) {
  for (let rest = Buffer.from(text); rest.length > 0; ) {
    try {
      rest = rest.subarray(writeSync(descriptor, rest));
    } catch (error) {
      if (/** @type {NodeJS.ErrnoException} */ (error).code !== "EAGAIN") {
        return;
      }
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 0.2);
    }
  }
}

/**
 * The flags are set only here, since a thread that starts after that compiles the scripts of Node itself again.
 * @returns {WebAssembly.Module}
 */
function compile() {
  setFlagsFromString(`--wasm-tiering-budget=${TIERING_BUDGET}`);
  // Most functions are never called in a session.
  setFlagsFromString("--wasm-lazy-validation");
  try {
    return new WebAssembly.Module(readFileSync(new URL("hindsight.wasm", import.meta.url)));
  } catch (error) {
    throw new Error(`cannot load the module that editors/wasm/build makes: ${error}`, { cause: error });
  }
}

const server = new Server(
  compile(),
  {
    ...disk,
    computer: { platform: process.platform, arch: process.arch, cwd: process.cwd() },
    variable: (name) => process.env[name],
    hasUnreadEdit: () => Atomics.load(unreadEdits, 0) > 0,
    exitWithProcess: (id) => port.postMessage(id),
    send: (message) => write(1, `Content-Length: ${Buffer.byteLength(message)}\r\n\r\n${message}`),
    log: (line) => write(2, `${line}\n`),
  },
  { system, depthDivisor: 1 },
);

port.on("message", (/** @type {Input} */ first) => {
  for (let input = first; input; input = receiveMessageOnPort(port)?.message) {
    Atomics.sub(unreadEdits, 0, Number(input.isEdit));
    server.receive(input.message);
  }
  const status = server.run();
  if (status !== undefined) {
    process.exit(status);
  }
});
