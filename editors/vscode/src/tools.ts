// Finds the user's own OCaml programs.

import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { basename, delimiter, isAbsolute, join } from "node:path";
import { promisify } from "node:util";
import * as vscode from "vscode";

export type Environment = Record<string, string> & { PATH: string };

/** The programs that do not come with OCaml, each with the name that users know it by. */
const OWN_PACKAGES: Partial<Record<string, string>> = { dune: "Dune", ocamlfind: "ocamlfind" };

export interface Tool {
  path: string;
  /** The environment in which it finds the other programs of its installation. */
  env: Environment;
}

function findOn(searchPath: string, name: string): string | undefined {
  const file = process.platform === "win32" ? `${name}.exe` : name;
  // A relative folder would let a file of the workspace stand in for the program.
  return searchPath.split(delimiter).filter(isAbsolute).map((it) => join(it, file)).find(existsSync);
}

/** The variables that `opam env` sets. An editor that was started from the desktop often lacks them. */
async function opamEnvironment(cwd: string): Promise<Record<string, string>> {
  const opam = findOn(process.env.PATH ?? "", "opam");
  const answer = opam ? await promisify(execFile)(opam, ["env", "--sexp"], { cwd, timeout: 10_000 }).catch(() => undefined) : undefined;
  const pairs = [...(answer?.stdout ?? "").matchAll(/\("(\w+)" "((?:[^"\\]|\\.)*)"\)/g)];
  // Windows may spell it `Path`.
  return Object.fromEntries(pairs.map(([, name = "", value = ""]) => [/^path$/i.test(name) ? "PATH" : name, unescaped(value)]));
}

/** The text of an OCaml string, in which a byte outside ASCII is written as a number. */
function unescaped(written: string): string {
  const letters: Partial<Record<string, string>> = { n: "\n", r: "\r", t: "\t" };
  const byte = (_: string, code: string): string => (code.length === 3 ? String.fromCharCode(Number(code)) : (letters[code] ?? code));
  return Buffer.from(Buffer.from(written).toString("latin1").replace(/\\(\d{3}|.)/g, byte), "latin1").toString();
}

/** The environment for the tools that work on the files of a folder, which may have a switch of its own. */
export async function environmentIn(folder: string): Promise<Environment> {
  return { PATH: process.env.PATH ?? "", ...(await opamEnvironment(folder)) };
}

/** The first of `names` that is installed. If none is, the user is told how to install the last. */
export function findTool(names: string[], env: Environment): Tool | undefined {
  const path = names.map((it) => findOn(env.PATH, it)).find(Boolean);
  if (!path) {
    void explainInstalling(OWN_PACKAGES[names.at(-1) ?? ""] ?? "OCaml");
  }
  return path ? { path, env } : undefined;
}

/** The start-up script that a `toplevel` would read of its own accord. */
export function ownStartUp(toplevel: Tool, cwd: string): string | undefined {
  const configured = join(process.env.XDG_CONFIG_HOME ?? join(homedir(), ".config"), basename(toplevel.path, ".exe"), "init.ml");
  return [join(cwd, ".ocamlinit"), configured, join(homedir(), ".ocamlinit")].find(existsSync);
}

async function explainInstalling(missing: string): Promise<void> {
  const commands: Partial<Record<NodeJS.Platform, string>> = { win32: "winget install Git.Git OCaml.opam", darwin: "brew install opam" };
  const opam = `Install opam, as with "${commands[process.platform] ?? "sudo apt install opam"}", and run "opam init". Then run`;
  const steps = missing === "OCaml" ? `${opam} "opam install utop dune"` : `Run "opam install ${missing.toLowerCase()}"`;
  const text = `${missing} is needed to run this, and it is not installed. ${steps}, and start VS Code again.`;
  if (await vscode.window.showErrorMessage(text, "Open the guide")) {
    await vscode.env.openExternal(vscode.Uri.parse("https://ocaml.org/install"));
  }
}
