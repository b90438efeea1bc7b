// The language server's process, and the client that talks to it.

import { execFile } from "node:child_process";
import { promisify } from "node:util";
import * as vscode from "vscode";
import { LanguageClient, type Middleware } from "vscode-languageclient/node";

import { CalmDiagnostics } from "./calm";
import { explainOnClick } from "./explain";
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
      const program = this.program();
      await this.start(program).catch((error: unknown) => void explainFailure(program, error));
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

  private program(): string {
    const chosen = vscode.workspace.getConfiguration("hindsight").get("serverPath", "").trim();
    const name = process.platform === "win32" ? "hindsight.exe" : "hindsight";
    return chosen || this.context.asAbsolutePath(`server/${name}`);
  }

  private async start(command: string): Promise<void> {
    // The program runs outside the workspace, so a relative path cannot name a file of its own.
    const options = { cwd: this.context.extensionPath };
    // Asking first turns a wrong path into one plain message, and not a series of crashes.
    const { stdout } = await promisify(execFile)(command, ["--version"], { ...options, timeout: 10_000 });
    if (!stdout.startsWith("hindsight ")) {
      throw new Error("it is some other program");
    }
    const settings = vscode.workspace.getConfiguration("hindsight");
    const initializationOptions = {
      allow: settings.get("allow"),
      codeLens: settings.get("codeLens"),
      inlayHints: settings.get("inlayHints"),
      libraryPath: settings.get("libraryPath"),
      // Published diagnostics come without a request first, and so sooner.
      pullDiagnostics: false,
      codeLanguage: "hindsight",
      virtualLibrary: true,
    };
    const middleware: Middleware = {
      handleDiagnostics: this.calm.handle.bind(this.calm),
      provideCodeLenses: async (document, token, next) => (await next(document, token))?.map((lens) => explainOnClick(lens, document)),
    };
    this.client = new LanguageClient(
      "hindsight",
      "Hindsight",
      { command, args: ["lsp", "--system", settings.get("system", "hm")], options },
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

async function explainFailure(program: string, error: unknown): Promise<void> {
  const { code = "", message } = error as NodeJS.ErrnoException;
  const text = plainText(`Hindsight cannot start its server, ${program}: ${CAUSES[code] ?? message}.`);
  if (await vscode.window.showErrorMessage(text, "Choose another")) {
    await vscode.commands.executeCommand("workbench.action.openSettings", "hindsight.serverPath");
  }
}
