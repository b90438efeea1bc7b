// Run file and Send to toplevel, which choose between the built-in evaluator and the user's own OCaml.

import * as vscode from "vscode";

import { type Evaluator, folderOf, isTrusted } from "./evaluator";
import { plainText } from "./notify";
import { OwnOcaml, programOf } from "./ocaml";
import { toProtocol } from "./protocol";
import type { Server } from "./server";
import { EvaluatorTerminal, type Link } from "./terminal";

type Phrase = { text: string; range?: Record<"start" | "end", { line: number; character: number }> } | { message: string };

export function offerRunning(server: Server, evaluator: Evaluator): vscode.Disposable {
  const runner = new Runner(server, evaluator);
  // Commands take effect in the order in which they were given, even while a toplevel is starting.
  let latest = Promise.resolve();
  const command = (name: string, action: (document: vscode.TextDocument, selection: vscode.Range) => Promise<void>): vscode.Disposable =>
    vscode.commands.registerCommand(name, async () => {
      const { document, selection } = vscode.window.activeTextEditor ?? {};
      if (document && /\.mli$/i.test(document.fileName)) {
        void vscode.window.showInformationMessage("An interface has no code to run.");
      } else if (document && selection && isTrusted()) {
        await (latest = latest.catch(() => undefined).then(() => action(document, selection)));
      }
    });
  return vscode.Disposable.from(
    runner,
    command("hindsight.run", (document) => runner.run(document)),
    command("hindsight.sendToToplevel", (document, selection) => runner.send(document, selection)),
    vscode.window.registerTerminalLinkProvider({
      provideTerminalLinks: ({ terminal, line }) => runner.linksIn(terminal, line),
      handleTerminalLink: async ({ uri, position }: Link) => {
        await vscode.window.showTextDocument(uri, { selection: new vscode.Range(position, position) });
      },
    }),
  );
}

class Runner implements vscode.Disposable {
  private readonly own: OwnOcaml;
  private readonly terminals = new Map<"Run" | "Toplevel", EvaluatorTerminal>();

  constructor(
    private readonly server: Server,
    private readonly evaluator: Evaluator,
  ) {
    this.own = new OwnOcaml(server);
  }

  async run(document: vscode.TextDocument): Promise<void> {
    if ((await this.wantsOcaml(document)) && (await this.own.run(document))) {
      this.terminals.get("Run")?.terminal.dispose();
    } else if (runWith() !== "ocaml") {
      // If OCaml is needed and missing, this shows which part needs it.
      await this.own.stopRun();
      const program = await programOf(this.server, document).catch(() => null);
      const terminal = this.terminal("Run");
      terminal.start("run", document, program?.dune?.root);
      terminal.terminal.show();
    }
  }

  async send(document: vscode.TextDocument, selection: vscode.Range): Promise<void> {
    const phrase = await this.server.request<Phrase>("hindsight/phrase", toProtocol(document, selection));
    if (!phrase || "message" in phrase) {
      void vscode.window.showInformationMessage(plainText(`Nothing was sent: ${phrase?.message ?? "Hindsight is not checking this file"}.`));
      return;
    }
    // A session keeps its definitions, so it is not left for the other kind while it is open.
    const open = this.terminals.get("Toplevel");
    const isOpen = runWith() !== "ocaml" && open?.isRunning && open.folder === folderOf(document);
    const isOwnOpen = runWith() !== "hindsight" && this.own.hasToplevelFor(document);
    if (!isOpen && (isOwnOpen || (await this.wantsOcaml(document))) && ((await this.own.send(document, phrase.text)) || runWith() === "ocaml")) {
      return;
    }
    const terminal = this.terminal("Toplevel");
    if (!isOpen) {
      terminal.start("toplevel", document);
    }
    const { start, end } = phrase.range ?? selection;
    terminal.terminal.show(true);
    terminal.sendPhrase(document, new vscode.Range(start.line, start.character, end.line, end.character));
  }

  linksIn(terminal: vscode.Terminal, line: string): Link[] {
    return [...this.terminals.values()].find((it) => it.terminal === terminal)?.linksIn(line) ?? [];
  }

  dispose(): void {
    this.own.dispose();
    this.terminals.forEach((it) => { it.terminal.dispose(); });
  }

  private async wantsOcaml(document: vscode.TextDocument): Promise<boolean> {
    return runWith() === "ocaml" || (runWith() === "auto" && (await this.evaluator.needsOcaml(document)));
  }

  private terminal(name: "Run" | "Toplevel"): EvaluatorTerminal {
    const known = this.terminals.get(name);
    const terminal = known && !known.terminal.exitStatus ? known : new EvaluatorTerminal(name, this.evaluator);
    this.terminals.set(name, terminal);
    return terminal;
  }
}

function runWith(): string {
  return vscode.workspace.getConfiguration("hindsight").get("runWith", "auto");
}
