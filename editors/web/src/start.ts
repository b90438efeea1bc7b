// Starts the workers that run the module. This is a small script of its own, so that the server loads while the
// editor does. Nothing is fetched after that.

import type { Event, Request, Start } from "../../wasm/messages";
import { downloadModule } from "./download";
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

/** A page that was opened as a file, or is in a sandbox, can load a script and nothing else. Some hosts serve little else. */
function downloadAsScript(): Promise<ArrayBuffer> {
  return new Promise((resolve, reject) => {
    const receive = (base64: string): void => {
      resolve(Uint8Array.from(atob(base64), (it) => it.charCodeAt(0)).buffer);
    };
    Object.assign(globalThis, { receiveHindsight: receive });
    const script = Object.assign(document.createElement("script"), { src: "server.js" });
    script.addEventListener("error", () => {
      reject(new Error("neither server.bin nor server.js could be loaded"));
    });
    document.head.append(script);
  });
}

/** Returns the module's bytes, once it has started. */
function startServer(server: ServerThread): Promise<Uint8Array<ArrayBuffer>> {
  return new Promise((resolve, reject) => {
    const worker = new Worker(workerAddress);
    const post = (message: ToWorker): void => {
      worker.postMessage(message);
    };
    server.send = (message) => {
      post({ message });
    };
    worker.addEventListener("error", () => {
      reject(new Error("this browser is too old, or does not allow workers"));
    });
    worker.addEventListener("message", ({ data }: MessageEvent<FromServer>) => {
      if (typeof data === "string") {
        server.onMessage(data);
      } else if ("module" in data) {
        resolve(data.module);
      } else if ("failure" in data) {
        reject(new Error(data.failure));
      } else {
        // With no network, some browsers give the kept files only to the page.
        const download = downloadModule(location.href).then((it) => it.arrayBuffer());
        download.catch(downloadAsScript).then((compressed) => { post({ compressed }); }, reject);
      }
    });
    post({ folder: location.href });
  });
}

function startConsole(start: Start, onEvent: (event: Event) => void): ConsoleThread {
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

const server: ServerThread = { send: () => undefined, onMessage: () => undefined };
const loaded = startServer(server);
// The main script reports a failure, but may not have come yet.
loaded.catch(() => undefined);

const threads = { server, loaded, startConsole };
Object.assign(globalThis, { threads });

export type Threads = typeof threads;
