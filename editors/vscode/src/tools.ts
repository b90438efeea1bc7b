// Finds the user's own OCaml programs.

import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { basename, delimiter, isAbsolute, join } from "node:path";
import { promisify } from "node:util";
import * as vscode from "vscode";

export interface Tool {
  path: string;
  /** The environment in which it finds the other programs of its installation. */
  env: Record<string, string>;
}

function findOn(searchPath: string, name: string): string | undefined {
  const file = process.platform === "win32" ? `${name}.exe` : name;
  // A relative folder would let a file of the workspace stand in for the program.
  return searchPath.split(delimiter).filter(isAbsolute).map((it) => join(it, file)).find(existsSync);
}

/** An editor that was started from the desktop often lacks opam's folder on its `PATH`. */
async function searchPath(cwd: string): Promise<string> {
  const own = process.env.PATH ?? "";
  const opam = findOn(own, "opam");
  const answer = opam && (await promisify(execFile)(opam, ["var", "bin"], { cwd, timeout: 10_000 }).catch(() => undefined));
  return answer ? answer.stdout.trim() + delimiter + own : own;
}

/** The first of `names` that is installed. If none is, the user is told how to install the last. */
export async function findTool(names: string[], cwd: string): Promise<Tool | undefined> {
  const PATH = await searchPath(cwd);
  const path = names.map((it) => findOn(PATH, it)).find(Boolean);
  if (!path) {
    void explainInstalling(names.includes("dune") ? "Dune" : "OCaml");
  }
  return path ? { path, env: { PATH } } : undefined;
}

/** The start-up script that a `toplevel` would read of its own accord. */
export function ownStartUp(toplevel: Tool, cwd: string): string | undefined {
  const configured = join(process.env.XDG_CONFIG_HOME ?? join(homedir(), ".config"), basename(toplevel.path, ".exe"), "init.ml");
  return [join(cwd, ".ocamlinit"), configured, join(homedir(), ".ocamlinit")].find(existsSync);
}

async function explainInstalling(missing: "OCaml" | "Dune"): Promise<void> {
  const commands: Partial<Record<NodeJS.Platform, string>> = { win32: "winget install Git.Git OCaml.opam", darwin: "brew install opam" };
  const opam = `Install opam, as with "${commands[process.platform] ?? "sudo apt install opam"}", and run "opam init". Then run`;
  const steps = missing === "OCaml" ? `${opam} "opam install utop dune"` : 'Run "opam install dune"';
  const text = `${missing} is needed to run this, and it is not installed. ${steps}, and start VS Code again.`;
  if (await vscode.window.showErrorMessage(text, "Open the guide")) {
    await vscode.env.openExternal(vscode.Uri.parse("https://ocaml.org/install"));
  }
}
