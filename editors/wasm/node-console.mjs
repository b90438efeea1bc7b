// A console on a worker thread of Node, with the computer's real files.

import { parentPort, workerData } from "node:worker_threads";

import { Console } from "./console.mjs";
import { ISOLATED } from "./instance.mjs";
import { disk } from "./node-disk.mjs";
import { worldIn } from "./node-world.mjs";

const port = /** @type {import("node:worker_threads").MessagePort} */ (parentPort);
/** @type {{ module: WebAssembly.Module, system: string, cwd: string, start: import("./messages.js").Start }} */
const { module, system, cwd, start } = workerData;

const host = {
  ...ISOLATED,
  ...disk,
  computer: { platform: process.platform, arch: process.arch, cwd },
  variable: (/** @type {string} */ name) => process.env[name],
  world: worldIn(cwd, (speaker, text) => running.add({ kind: "text", speaker, text })),
};
const running = new Console(module, host, { system, depthDivisor: 1, console: start }, (events) => port.postMessage(events));
port.on("message", (request) => running.receive(request));
