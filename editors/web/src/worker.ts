// The thread that runs the server. It posts the server's messages as strings, and a failure to start
// as an object.

import initDecoder, { decompress } from "brotli-dec-wasm/web";

import { ISOLATED } from "../../wasm/instance.mjs";
import { Server } from "../../wasm/server.mjs";

/** A browser gives a worker about half a megabyte of stack, which holds this part of the usual limits. */
const DEPTH_DIVISOR = 25;

async function download(name: string): Promise<ArrayBuffer> {
  const response = await fetch(name);
  if (!response.ok) {
    throw new Error(`${name} could not be loaded (status ${String(response.status)})`);
  }
  return response.arrayBuffer();
}

/** The module is decompressed here, since a course's web server may compress nothing. */
async function start(): Promise<Server> {
  const [compressed] = await Promise.all([download("server.brotli"), download("brotli.wasm").then((it) => initDecoder({ module_or_path: it }))]);
  const module = await WebAssembly.compile(decompress(new Uint8Array(compressed)) as Uint8Array<ArrayBuffer>);
  const send = (message: string): void => {
    postMessage(message);
  };
  return new Server(module, { ...ISOLATED, send }, { system: "hm", depthDivisor: DEPTH_DIVISOR });
}

const server = start().catch((error: unknown) => {
  postMessage({ failure: String(error) });
});

// A run waits behind the messages that have already arrived, so that stale versions are skipped.
const turns = new MessageChannel();
turns.port1.onmessage = async () => (await server)?.run();
addEventListener("message", ({ data }: MessageEvent<string>) => {
  void server.then((it) => {
    it?.receive(data);
    turns.port2.postMessage(null);
  });
});
