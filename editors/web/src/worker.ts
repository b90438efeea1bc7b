// A thread that runs the module: as the language server, or as a console for one run or toplevel.

import { XzReadableStream } from "xz-decompress";

import { Console } from "../../wasm/console.mjs";
import { ISOLATED } from "../../wasm/instance.mjs";
import type { Request, Start } from "../../wasm/messages";
import { Server } from "../../wasm/server.mjs";
import { downloadModule } from "./download";

/** The server downloads the compressed module from `folder`, or else gets it as `compressed`. A console gets the module itself. */
export type ToWorker = { folder: string } | { compressed: ArrayBuffer } | { message: string } | { module: Uint8Array<ArrayBuffer>; start: Start } | { request: Request };

export type FromServer = string | { module: Uint8Array<ArrayBuffer> } | { failure: string } | { cannotDownload: true };

/** A browser gives a worker about half a megabyte of stack, which holds this part of the usual limits. */
const OPTIONS = { system: "hm", depthDivisor: 25 };

let server: Server | undefined;
let running: Console | undefined;
const early: string[] = [];

function post(message: unknown): void {
  postMessage(message);
}

/** The module is decompressed here, as it arrives, since a course's web server may compress nothing. */
async function startServer({ body }: Response): Promise<void> {
  const module = new Uint8Array(await new Response(body && new XzReadableStream(body)).arrayBuffer());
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
  const start = (compressed: Response): void => void startServer(compressed).catch((error: unknown) => { post({ failure: String(error) } satisfies FromServer); });
  if ("folder" in data) {
    downloadModule(data.folder).then(start, () => { post({ cannotDownload: true } satisfies FromServer); });
  } else if ("compressed" in data) {
    start(new Response(data.compressed));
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
