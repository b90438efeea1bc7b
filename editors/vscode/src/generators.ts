// Turns a lexer or a parser into OCaml, with the user's own tools.

import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { basename, dirname } from "node:path";
import { promisify } from "node:util";
import * as vscode from "vscode";

import { plainText } from "./notify";
import type { Scripts, SourceFile } from "./scripts";
import { type Environment, findTool } from "./tools";

/** By the extension of its input, in order of preference. */
const GENERATORS: Partial<Record<string, string[]>> = { mll: ["ocamllex"], mly: ["menhir", "ocamlyacc"] };

/** The same `files`, all as OCaml. If one cannot be made so, the user has been told why. */
export async function generate(files: SourceFile[], scripts: Scripts, env: Environment): Promise<SourceFile[] | undefined> {
  const made: SourceFile[] = [];
  for (const file of files) {
    const tools = GENERATORS[file.name.slice(file.name.lastIndexOf(".") + 1)];
    const text = tools ? await generateOne(tools, scripts.write(file.name, file.text), env) : file.text;
    if (text === undefined) {
      return undefined;
    }
    made.push({ name: file.name, text });
  }
  return made;
}

/** The tool writes beside its `input`, which is a copy, so the user's folder stays as it is. */
async function generateOne(tools: string[], input: string, env: Environment): Promise<string | undefined> {
  const tool = findTool(tools, env);
  if (!tool) {
    return undefined;
  }
  try {
    await promisify(execFile)(tool.path, [`./${basename(input)}`], { cwd: dirname(input), env: { ...process.env, ...tool.env }, timeout: 60_000 });
    return readFileSync(input.slice(0, -1), "utf8");
  } catch (error) {
    const { stderr, message } = error as Error & { stderr?: string };
    void vscode.window.showErrorMessage(plainText(`Nothing was run, since ${basename(tool.path)} failed on ${basename(input)}. ${stderr?.length ? stderr : message}`));
    return undefined;
  }
}
