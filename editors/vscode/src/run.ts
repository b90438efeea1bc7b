// Runs a file, or sends a phrase to a toplevel. No shell ever reads a file's name or its text as a command.

import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import * as vscode from "vscode";

import { plainText } from "./notify";
import { toProtocol } from "./protocol";
import { Scripts, type SourceFile } from "./scripts";
import type { Server } from "./server";
import { findTool, ownStartUp } from "./tools";

interface Program {
  dune: { folder: string; program: string | null } | null;
  /** As OCaml, with the file to run last. */
  files: SourceFile[];
}

/** A terminal drops the end of a longer text, and takes a tab or a control character as a key. */
const TYPABLE = /^(\r?\n|[ -~]){0,1000}$/;

/** On Linux, VS Code's terminal can lose what a program prints just before it ends. So this outlives the program for a moment. */
const RUN_AND_WAIT = '"$@"; status=$?; sleep 0.3; exit $status';

export function offerRunning(server: Server): vscode.Disposable {
  const runner = new Runner(server);
  // Phrases reach the toplevel in the order in which they were sent, even while it is starting.
  let sending = Promise.resolve();
  const command = (name: string, action: (editor: vscode.TextEditor) => Promise<void>): vscode.Disposable =>
    vscode.commands.registerCommand(name, async () => {
      const editor = vscode.window.activeTextEditor;
      if (!vscode.workspace.isTrusted) {
        void vscode.window.showErrorMessage("Hindsight runs code only in a workspace that you trust.");
      } else if (editor && /\.mli$/i.test(editor.document.fileName)) {
        void vscode.window.showInformationMessage("An interface has no code to run.");
      } else if (editor) {
        await action(editor);
      }
    });
  return vscode.Disposable.from(
    runner,
    command("hindsight.run", ({ document }) => runner.run(document)),
    command("hindsight.sendToToplevel", ({ document, selection }) => (sending = sending.catch(() => undefined).then(() => runner.send(document, selection)))),
  );
}

class Runner implements vscode.Disposable {
  private readonly scripts = new Scripts();
  private toplevel: { terminal: vscode.Terminal; folder: string } | undefined;

  constructor(private readonly server: Server) {}

  async run(document: vscode.TextDocument): Promise<void> {
    const program = await this.programOf(document);
    if (!program) {
      void vscode.window.showInformationMessage("Nothing was run: Hindsight is not checking this file.");
    } else if (!program.dune) {
      await runTask("ocaml", ["-I", ".", this.scripts.program(program.files)], folderOf(document));
    } else if (program.dune.program === null) {
      // A library has nothing to run, so it is loaded to be tried out.
      await this.startToplevel(folderOf(document), program);
    } else {
      await vscode.workspace.saveAll(false);
      await runTask("dune", ["exec", "--", `./${program.dune.program}.exe`], program.dune.folder);
    }
  }

  async send(document: vscode.TextDocument, selection: vscode.Range): Promise<void> {
    const reply = await this.server.request<{ text: string } | { message: string }>("hindsight/phrase", toProtocol(document, selection));
    if (!reply || "message" in reply) {
      void vscode.window.showInformationMessage(plainText(`Nothing was sent: ${reply?.message ?? "Hindsight is not checking this file"}.`));
      return;
    }
    const isOpen = this.toplevel?.folder === folderOf(document) && !this.toplevel.terminal.exitStatus;
    const terminal = isOpen ? this.toplevel?.terminal : await this.startToplevel(folderOf(document), await this.programOf(document));
    // A toplevel reads only as far as the first `;;` of a line.
    const isTypable = TYPABLE.test(reply.text) && reply.text.split(";;").length === 2;
    terminal?.show(true);
    terminal?.sendText(isTypable ? reply.text : this.scripts.loadPhrase(reply.text));
  }

  dispose(): void {
    this.scripts.dispose();
  }

  private programOf({ uri }: vscode.TextDocument): Promise<Program | null> {
    return this.server.request<Program>("hindsight/program", { uri: uri.toString() });
  }

  /** Starts a toplevel that has the modules that the `program` uses. */
  private async startToplevel(folder: string, program: Program | null): Promise<vscode.Terminal | undefined> {
    const tool = isPlain([folder]) ? await findTool(["utop", "ocaml"], folder) : undefined;
    if (!tool || (program?.dune && !(await findTool(["dune"], folder)))) {
      return undefined;
    }
    if (program?.dune) {
      await vscode.workspace.saveAll(false);
    }
    this.toplevel?.terminal.dispose();
    const loading = program?.dune ? ['#use_output "dune top";;'] : this.scripts.loadModules(program?.files.slice(0, -1) ?? []);
    const { path, ready } = this.scripts.startUp(ownStartUp(tool, folder), loading);
    const terminal = vscode.window.createTerminal({ name: "OCaml toplevel", shellPath: tool.path, shellArgs: ["-init", path], cwd: folder, env: tool.env, isTransient: true });
    this.toplevel = { terminal, folder };
    terminal.show(true);
    // What is typed before its first prompt, utop throws away.
    while (!existsSync(ready) && !terminal.exitStatus) {
      await sleep(50);
    }
    await sleep(500);
    return terminal.exitStatus ? undefined : terminal;
  }
}

/** Stops the last run and starts another. A task's terminal stays open when its program has ended. */
async function runTask(name: string, args: string[], cwd: string): Promise<void> {
  const tool = isPlain([cwd, ...args]) ? await findTool([name], cwd) : undefined;
  if (tool) {
    await Promise.all(vscode.tasks.taskExecutions.filter((it) => it.task.definition.type === "hindsight").map(stop));
    const options = { cwd, env: tool.env };
    const execution =
      process.platform === "linux"
        ? new vscode.ProcessExecution("/bin/sh", ["-c", RUN_AND_WAIT, "sh", tool.path, ...args], options)
        : new vscode.ProcessExecution(tool.path, args, options);
    const task = new vscode.Task({ type: "hindsight" }, vscode.TaskScope.Workspace, "Run", "Hindsight", execution, []);
    task.presentationOptions = { echo: false, clear: true, focus: true };
    await vscode.tasks.executeTask(task);
  }
}

function stop(execution: vscode.TaskExecution): Promise<void> {
  return new Promise((resolve) => {
    const listener = vscode.tasks.onDidEndTask((ended) => {
      if (ended.execution === execution) {
        listener.dispose();
        resolve();
      }
    });
    execution.terminate();
  });
}

/** Whether VS Code will pass on these `names` as they are. If not, the user is told. */
function isPlain(names: string[]): boolean {
  const name = names.find((it) => it.includes("${"));
  if (name) {
    void vscode.window.showErrorMessage(plainText(`Nothing was run, since VS Code would read "\${" in ${name} as a variable. Rename it.`));
  }
  return !name;
}

function folderOf({ uri }: vscode.TextDocument): string {
  return uri.scheme === "file" ? dirname(uri.fsPath) : (vscode.workspace.workspaceFolders?.[0]?.uri.fsPath ?? homedir());
}
