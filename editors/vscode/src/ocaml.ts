// Runs a file, or a phrase, with the user's own OCaml. No shell ever reads a file's name or its text as a command.

import { existsSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import * as vscode from "vscode";

import { folderOf } from "./evaluator";
import { generate } from "./generators";
import { plainText } from "./notify";
import { type Libraries, loadLibraries, needsFindlib, Scripts, type SourceFile } from "./scripts";
import type { Server } from "./server";
import { type Environment, environmentIn, findTool, ownStartUp } from "./tools";

interface Program extends Libraries {
  dune: { folder: string; program: string | null; root: string } | null;
  /** With the file to run last. */
  files: SourceFile[];
}

export function programOf(server: Server, { uri }: vscode.TextDocument): Promise<Program | null> {
  return server.request<Program>("hindsight/program", { uri: uri.toString() });
}

/** A terminal drops the end of a longer text, and takes a tab or a control character as a key. */
const TYPABLE = /^(\r?\n|[ -~]){0,1000}$/;

/** On Linux, VS Code's terminal can lose what a program prints just before it ends. So this outlives the program for a moment. */
const RUN_AND_WAIT = '"$@"; status=$?; sleep 0.3; exit $status';

export class OwnOcaml implements vscode.Disposable {
  private readonly scripts = new Scripts();
  private toplevel: { terminal: vscode.Terminal; folder: string } | undefined;

  constructor(private readonly server: Server) {}

  /** Returns whether it has started. If not, the user has been told why. */
  async run(document: vscode.TextDocument): Promise<boolean> {
    const program = await programOf(this.server, document);
    if (!program) {
      void vscode.window.showInformationMessage("Nothing was run: Hindsight is not checking this file.");
      return false;
    }
    if (!program.dune) {
      const env = await environmentIn(folderOf(document));
      const files = await this.prepare(program, env);
      return files !== undefined && runTask("ocaml", ["-I", ".", this.scripts.program(program, files)], folderOf(document), env);
    }
    if (program.dune.program === null) {
      // A library has nothing to run, so it is loaded to be tried out.
      return (await this.startToplevel(folderOf(document), program)) !== undefined;
    }
    await vscode.workspace.saveAll(false);
    const { folder, program: name, root } = program.dune;
    return runTask("dune", ["exec", "--", `./${join(relative(root, folder), name).replaceAll(sep, "/")}.exe`], root, await environmentIn(root));
  }

  stopRun(): Promise<void> {
    return stopTasks();
  }

  hasToplevelFor(document: vscode.TextDocument): boolean {
    return this.toplevel?.folder === folderOf(document) && !this.toplevel.terminal.exitStatus;
  }

  /** Returns whether there is a toplevel to send it to. */
  async send(document: vscode.TextDocument, phrase: string): Promise<boolean> {
    const terminal = this.hasToplevelFor(document) ? this.toplevel?.terminal : await this.startToplevel(folderOf(document), await programOf(this.server, document));
    // A toplevel reads only as far as the first `;;` of a line.
    const isTypable = TYPABLE.test(phrase) && phrase.split(";;").length === 2;
    terminal?.show(true);
    terminal?.sendText(isTypable ? phrase : this.scripts.loadPhrase(phrase));
    return terminal !== undefined;
  }

  dispose(): void {
    this.scripts.dispose();
  }

  /** Its files as OCaml. If a tool is missing or fails, the user has been told. */
  private async prepare(program: Program, env: Environment): Promise<SourceFile[] | undefined> {
    const hasTools = findTool(["ocaml"], env) && (!needsFindlib(program) || findTool(["ocamlfind"], env));
    return hasTools ? generate(program.files, this.scripts, env) : undefined;
  }

  /** Starts a toplevel that has the modules that the `program` uses. */
  private async startToplevel(folder: string, program: Program | null): Promise<vscode.Terminal | undefined> {
    const env = await environmentIn(folder);
    const tool = isPlain([folder]) ? findTool(["utop", "ocaml"], env) : undefined;
    if (!tool || (program?.dune && !findTool(["dune"], env))) {
      return undefined;
    }
    const files = program ? await this.prepare(program, env) : [];
    if (!files) {
      return undefined;
    }
    if (program?.dune) {
      await vscode.workspace.saveAll(false);
    }
    this.toplevel?.terminal.dispose();
    const loading = program?.dune ? ['#use_output "dune top";;'] : [...(program ? loadLibraries(program) : []), ...this.scripts.loadModules(files.slice(0, -1))];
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
async function runTask(name: string, args: string[], cwd: string, env: Environment): Promise<boolean> {
  const tool = isPlain([cwd, ...args]) ? findTool([name], env) : undefined;
  if (tool) {
    await stopTasks();
    const options = { cwd, env: tool.env };
    const execution =
      process.platform === "linux"
        ? new vscode.ProcessExecution("/bin/sh", ["-c", RUN_AND_WAIT, "sh", tool.path, ...args], options)
        : new vscode.ProcessExecution(tool.path, args, options);
    const task = new vscode.Task({ type: "hindsight" }, vscode.TaskScope.Workspace, "Run", "Hindsight", execution, []);
    task.presentationOptions = { echo: false, clear: true, focus: true };
    await vscode.tasks.executeTask(task);
  }
  return tool !== undefined;
}

async function stopTasks(): Promise<void> {
  await Promise.all(vscode.tasks.taskExecutions.filter((it) => it.task.definition.type === "hindsight").map(stop));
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
