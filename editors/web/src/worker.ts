// A thread that runs the module: as the language server, or as a console for one run or toplevel.

import initDecoder, { decompress } from "brotli-dec-wasm/web";

import { Console } from "../../wasm/console.mjs";
import { ISOLATED } from "../../wasm/instance.mjs";
import type { Request, Start } from "../../wasm/messages";
import { Server } from "../../wasm/server.mjs";
import { downloadModule } from "./download";

/** The server downloads the compressed module from `folder`, or else gets the `files`. A console gets the module itself. */
export type ToWorker = { folder: string } | { files: ArrayBuffer[] } | { message: string } | { module: Uint8Array<ArrayBuffer>; start: Start } | { request: Request };

export type FromServer = string | { module: Uint8Array<ArrayBuffer> } | { failure: string } | { cannotDownload: true };

/** A browser gives a worker about half a megabyte of stack, which holds this part of the usual limits. */
const OPTIONS = { system: "hm", depthDivisor: 25 };

let server: Server | undefined;
let running: Console | undefined;
const early: string[] = [];

function post(message: unknown): void {
  postMessage(message);
}

/** The module is decompressed here, since a course's web server may compress nothing. */
async function startServer([compressed, decoder]: ArrayBuffer[]): Promise<void> {
  await initDecoder({ module_or_path: decoder ?? new ArrayBuffer(0) });
  const module = decompress(new Uint8Array(compressed ?? new ArrayBuffer(0))) as Uint8Array<ArrayBuffer>;
  const started = new Server(await WebAssembly.compile(module), { ...ISOLATED, send: post }, OPTIONS);
  early.splice(0).forEach((it) => { started.receive(it); });
  server = started;
  server.run();
  postMessage({ module } satisfies FromServer, { transfer: [module.buffer] });
}

// A run of the server waits behind the messages that have already arrived, so that stale versions are skipped.
const turns = new MessageChannel();
turns.port1.onmessage = () => server?.run();

addEventListener("message", ({ data }: MessageEvent<ToWorker>) => {
  const start = (files: ArrayBuffer[]): void => void startServer(files).catch((error: unknown) => { post({ failure: String(error) } satisfies FromServer); });
  if ("folder" in data) {
    downloadModule(data.folder).then(start, () => { post({ cannotDownload: true } satisfies FromServer); });
  } else if ("files" in data) {
    start(data.files);
  } else if ("start" in data) {
    running = new Console(new WebAssembly.Module(data.module), ISOLATED, { ...OPTIONS, console: data.start }, post);
  } else if ("request" in data) {
    running?.receive(data.request);
  } else if (server) {
    server.receive(data.message);
    turns.port2.postMessage(null);
  } else {
    early.push(data.message);
  }
});
