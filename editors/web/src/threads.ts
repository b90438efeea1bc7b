// Downloads the module, and starts the workers that run it. Nothing is fetched after that.

import type { Event, Request, Start } from "../../wasm/messages";
import type { FromServer, ToWorker } from "./worker";

/** The text of `worker.ts`. A worker that is made from it needs no network, and no origin. */
declare const WORKER_SOURCE: string;

const workerAddress = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));

export interface ServerThread {
  send(message: string): void;
  onMessage: (message: string) => void;
}

export interface ConsoleThread {
  send(request: Request): void;
  end(): void;
}

async function download(name: string): Promise<ArrayBuffer> {
  const response = await fetch(name);
  if (!response.ok) {
    throw new Error(`${name} could not be loaded (status ${String(response.status)})`);
  }
  return response.arrayBuffer();
}

/** A page that was opened as a file, or is in a sandbox, can load a script and nothing else. Some hosts serve little else. */
function downloadAsScript(): Promise<ArrayBuffer[]> {
  return new Promise((resolve, reject) => {
    const receive = (parts: string[]): void => {
      resolve(parts.map((part) => Uint8Array.from(atob(part), (it) => it.charCodeAt(0)).buffer));
    };
    Object.assign(globalThis, { receiveHindsight: receive });
    const script = Object.assign(document.createElement("script"), { src: "server.js" });
    script.addEventListener("error", () => {
      reject(new Error("neither server.bin nor server.js could be loaded"));
    });
    document.head.append(script);
  });
}

async function startServer(): Promise<Uint8Array<ArrayBuffer>> {
  const worker = new Worker(workerAddress);
  const post = (message: ToWorker): void => {
    worker.postMessage(message);
  };
  server.send = (message) => {
    post({ message });
  };
  const started = new Promise<Uint8Array<ArrayBuffer>>((resolve, reject) => {
    worker.addEventListener("error", () => {
      reject(new Error("this browser is too old, or does not allow workers"));
    });
    worker.addEventListener("message", ({ data }: MessageEvent<FromServer>) => {
      if (typeof data === "string") {
        server.onMessage(data);
      } else if ("module" in data) {
        resolve(data.module);
      } else {
        reject(new Error(data.failure));
      }
    });
  });
  const downloaded = Promise.all(["server.bin", "decoder.bin"].map(download)).catch(downloadAsScript);
  const [module] = await Promise.all([started, downloaded.then((files) => { post({ files }); })]);
  return module;
}

export const server: ServerThread = { send: () => undefined, onMessage: () => undefined };

/** The module's bytes, once the server has started. */
export const loaded = startServer();

export function startConsole(start: Start, onEvent: (event: Event) => void): ConsoleThread {
  let isOver = false;
  const worker = loaded.then((module) => {
    const made = new Worker(workerAddress);
    made.addEventListener("message", ({ data }: MessageEvent<Event[]>) => {
      data.filter(() => !isOver).forEach(onEvent);
    });
    made.postMessage({ module, start } satisfies ToWorker);
    return made;
  });
  worker.catch(() => {
    onEvent({ kind: "text", speaker: "report", text: "Nothing can be run, since Hindsight has not loaded.\n" });
    onEvent({ kind: "ended", status: 2, needsOcaml: false });
  });
  const ignore = (): undefined => undefined;
  return {
    send: (request) => void worker.then((it) => { it.postMessage({ request } satisfies ToWorker); }, ignore),
    end: () => {
      isOver = true;
      void worker.then((it) => { it.terminate(); }, ignore);
    },
  };
}
