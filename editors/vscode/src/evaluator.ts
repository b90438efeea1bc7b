// Hindsight's own evaluator. Each run has a thread of its own, in WebAssembly.

import { readFile } from "node:fs/promises";
import { homedir } from "node:os";
import { basename, dirname, resolve } from "node:path";
import { Worker } from "node:worker_threads";
import * as vscode from "vscode";

import type { Event, Job, Request, Start } from "../../wasm/messages";

export type { Event, Job, Request };

/** In bytes. WebAssembly has 4 GB in all, and to collect the heap takes a copy of it. */
const LIMITS = { stackSize: 256 << 20, heapSize: 512 << 20 };

/** The engine's own stack, which has to hold the deepest input that the limits let through. */
const STACK_MEGABYTES = 128;

/** How long a program has for stopping by itself and saying where it was, in milliseconds. */
const PATIENCE = 2000;

export interface Execution {
  send(request: Request): void;
  /** Asks it to stop, and ends it if it does not. */
  interrupt(): void;
  /** No event follows. */
  end(): void;
}

export class Evaluator {
  private module: Promise<WebAssembly.Module> | undefined;

  constructor(private readonly context: vscode.ExtensionContext) {}

  /** Every document counts as it stands, saved or not. A program starts in the folder `cwd`. */
  start(job: Job, document: vscode.TextDocument, listener: (event: Event) => void, cwd: string = folderOf(document)): Execution {
    const settings = vscode.workspace.getConfiguration("hindsight");
    const root = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath ?? homedir();
    const libraryPath = settings.get<string[]>("libraryPath", []).map((it) => resolve(root, it));
    const file = document.uri.scheme === "file" ? document.uri.fsPath : nameOf(document);
    const start: Start = { job, file, text: document.getText(), unsaved: unsavedTexts(), libraryPath, ...LIMITS };
    const workerData = { system: settings.get("system", "hm"), cwd, start };

    let isOver = false;
    let deadline: NodeJS.Timeout | undefined;
    const worker = (this.module ??= readFile(this.path("hindsight.wasm")).then((it) => WebAssembly.compile(it))).then(
      (module) => new Worker(this.path("node-console.mjs"), { workerData: { module, ...workerData }, resourceLimits: { stackSizeMb: STACK_MEGABYTES } }),
    );
    const withWorker = (action: (it: Worker) => unknown): void => void worker.then(action, () => undefined);
    const end = (): void => {
      isOver = true;
      clearTimeout(deadline);
      withWorker((it) => it.terminate());
    };
    const hear = (event: Event): void => {
      if (isOver) {
        return;
      }
      if (event.kind === "ended") {
        end();
      } else if (event.kind === "state" && event.state === "prompt") {
        clearTimeout(deadline);
        deadline = undefined;
      }
      listener(event);
    };
    const fail = (error: unknown): void => {
      hear({ kind: "text", speaker: "report", text: `error: the evaluator has failed: ${String(error)}\n` });
      hear({ kind: "ended", status: 2, needsOcaml: false });
    };
    worker.then((it) => it.on("message", (events: Event[]) => { events.forEach(hear); }).on("error", fail), fail);
    const send = (request: Request): void => { withWorker((it) => { it.postMessage(request); }); };
    const interrupt = (): void => {
      send({ kind: "interrupt" });
      deadline ??= setTimeout(() => { hear({ kind: "ended", status: 130, needsOcaml: false }); }, PATIENCE);
    };
    return { send, interrupt, end };
  }

  /** Whether the program has a part that only OCaml can run. None of it is run. */
  needsOcaml(document: vscode.TextDocument): Promise<boolean> {
    return new Promise((answer) => {
      this.start({ kind: "prepare" }, document, (event) => {
        if (event.kind === "ended") {
          answer(event.needsOcaml);
        }
      });
    });
  }

  private path(name: string): string {
    return this.context.asAbsolutePath(`wasm/${name}`);
  }
}

export function unsavedTexts(): Record<string, string> {
  const unsaved = vscode.workspace.textDocuments.filter((it) => it.isDirty && it.uri.scheme === "file" && /\.(h?ml|ml[ily])$/i.test(it.fileName));
  return Object.fromEntries(unsaved.map((it) => [it.uri.fsPath, it.getText()]));
}

export function nameOf({ fileName }: vscode.TextDocument): string {
  return basename(fileName);
}

export function folderOf({ uri }: vscode.TextDocument): string {
  return uri.scheme === "file" ? dirname(uri.fsPath) : (vscode.workspace.workspaceFolders?.[0]?.uri.fsPath ?? homedir());
}

/** If it is not, the user is told that nothing is run. */
export function isTrusted(): boolean {
  if (!vscode.workspace.isTrusted) {
    const manage = (choice: string | undefined): unknown => choice && vscode.commands.executeCommand("workbench.trust.manage");
    void vscode.window.showErrorMessage("Hindsight runs code only in a workspace that you trust, since a program can change your files.", "Manage trust").then(manage);
  }
  return vscode.workspace.isTrusted;
}
