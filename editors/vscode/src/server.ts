// The language server's process, and the client that talks to it.

import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import * as vscode from "vscode";
import { type Executable, LanguageClient, type Middleware } from "vscode-languageclient/node";

import { CalmDiagnostics } from "./calm";
import { explainOnClick, traceOnClick } from "./explain";
import { documentSelector } from "./languages";
import { plainText } from "./notify";

export class Server {
  private client: LanguageClient | undefined;
  /** Restarts run one after another, and requests wait for them. */
  private ready: Promise<void> = Promise.resolve();
  private readonly log = vscode.window.createOutputChannel("Hindsight", { log: true });
  private readonly calm = new CalmDiagnostics();

  constructor(private readonly context: vscode.ExtensionContext) {
    context.subscriptions.push(this.log, this.calm);
  }

  restart(): Promise<void> {
    this.ready = this.ready.then(async () => {
      await this.stop();
      const chosen = vscode.workspace.getConfiguration("hindsight").get("serverPath", "").trim();
      try {
        await this.start(await (chosen ? this.native(chosen) : this.bundled()));
      } catch (error) {
        void explainFailure(chosen || "the one that came with it", error);
      }
    });
    return this.ready;
  }

  async stop(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    // A server that has died cannot be asked to stop, and need not be.
    await client?.dispose().catch(() => undefined);
    this.calm.clear();
  }

  async request<Result>(method: string, params: object): Promise<Result | null> {
    await this.ready;
    return (await this.client?.sendRequest<Result | null>(method, params)) ?? null;
  }

  /** The package's own program if it has one that starts here, or else its WebAssembly. */
  private async bundled(): Promise<Executable> {
    const program = this.context.asAbsolutePath(join("server", process.platform === "win32" ? "hindsight.exe" : "hindsight"));
    try {
      return await this.native(program);
    } catch (error) {
      this.log.info(`The server runs in WebAssembly, since the native one cannot start: ${causeOf(error)}.`);
      // The editor's own program is Node too, so nothing else has to be installed.
      const options = { cwd: this.context.extensionPath, env: { ...process.env, ELECTRON_RUN_AS_NODE: "1" } };
      return { command: process.execPath, args: [this.context.asAbsolutePath(join("wasm", "serve.mjs"))], options };
    }
  }

  /** Asking for its version turns a wrong program into one plain message, and not a series of crashes. */
  private async native(command: string): Promise<Executable> {
    // The program runs outside the workspace, so a relative path cannot name a file of its own.
    const options = { cwd: this.context.extensionPath };
    const { stdout } = await promisify(execFile)(command, ["--version"], { ...options, timeout: 10_000 });
    if (!stdout.startsWith("hindsight ")) {
      throw new Error("it is some other program");
    }
    return { command, options };
  }

  private async start({ command, args = [], options }: Executable): Promise<void> {
    const settings = vscode.workspace.getConfiguration("hindsight");
    const initializationOptions = {
      allow: settings.get("allow"),
      codeLens: settings.get("codeLens"),
      inlayHints: settings.get("inlayHints"),
      libraryPath: settings.get("libraryPath"),
      liveValues: settings.get("liveValues"),
      ocamlVersion: settings.get("ocamlVersion"),
      // Published diagnostics come without a request first, and so sooner.
      pullDiagnostics: false,
      codeLanguage: "hindsight",
      virtualLibrary: true,
    };
    const middleware: Middleware = {
      handleDiagnostics: this.calm.handle.bind(this.calm),
      provideCodeLenses: async (document, token, next) => (await next(document, token))?.map((lens) => explainOnClick(lens, document)),
      provideInlayHints: async (document, range, token, next) => (await next(document, range, token))?.map((hint) => traceOnClick(hint, document)),
    };
    this.client = new LanguageClient(
      "hindsight",
      "Hindsight",
      { command, args: [...args, "lsp", "--system", settings.get("system", "hm")], options },
      { documentSelector: documentSelector(), outputChannel: this.log, initializationOptions, middleware },
    );
    await this.client.start();
  }
}

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file",
  EACCES: "it is not allowed to run",
  ENOEXEC: "it was built for another kind of computer",
};

function causeOf(error: unknown): string {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return CAUSES[code] ?? message;
}

async function explainFailure(program: string, error: unknown): Promise<void> {
  const text = plainText(`Hindsight cannot start its server, ${program}: ${causeOf(error)}.`);
  if (await vscode.window.showErrorMessage(text, "Choose another")) {
    await vscode.commands.executeCommand("workbench.action.openSettings", "hindsight.serverPath");
  }
}
