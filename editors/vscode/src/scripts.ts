// The scripts that OCaml is given. They are copies, since lecture notation has been rewritten in them.

import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export interface SourceFile {
  name: string;
  text: string;
}

/** The libraries that come with OCaml, each with the archives that it takes. They need no findlib. */
const WITH_OCAML: Partial<Record<string, string[]>> = { str: ["str"], unix: ["unix"], threads: ["unix", "threads"] };

export interface Libraries {
  /** Those that the program uses without loading them. */
  libraries: string[];
  /** Whether it loads others itself, with `#require`. */
  hasRequire: boolean;
}

export function needsFindlib({ libraries, hasRequire }: Libraries): boolean {
  return hasRequire || libraries.some((it) => !Object.hasOwn(WITH_OCAML, it));
}

/** The directives that load what is `needed`. */
export function loadLibraries(needed: Libraries): string[] {
  const { libraries } = needed;
  if (needsFindlib(needed)) {
    return ['#use "topfind";;', ...libraries.map((it) => (it === "threads" ? "#thread;;" : `#require ${quoted(it)};;`))];
  }
  return [...new Set(libraries.flatMap((it) => WITH_OCAML[it] ?? []))].map((it) => `#directory "+${it}";; #load "${it}.cma";;`);
}

export class Scripts {
  private folder: string | undefined;

  /** The path of a script that runs the last of `files`, with the others as its modules. */
  program(libraries: Libraries, files: SourceFile[]): string {
    return this.write("run.ml", [...loadLibraries(libraries), ...this.loadModules(files.slice(0, -1)), ...files.slice(-1).map(withOwnName)].join("\n"));
  }

  /** The directives that load each of `files` as a module. */
  loadModules(files: SourceFile[]): string[] {
    return files.map((it) => `#mod_use ${quoted(this.write(it.name.replace(/(\.\w+)?$/, ".ml"), withOwnName(it)))};;`);
  }

  /** A toplevel's start-up script, which follows the user's own. At its end, it makes the file `ready`. */
  startUp(own: string | undefined, directives: string[]): { path: string; ready: string } {
    const ready = this.newPath("ready");
    const lines = [...(own ? [`#use ${quoted(own)};;`] : []), ...directives, `Stdlib.close_out (Stdlib.open_out ${quoted(ready)});;`];
    return { path: this.write("init.ml", lines.join("\n")), ready };
  }

  /** The directive that evaluates `text`. */
  loadPhrase(text: string): string {
    return `#use ${quoted(this.write("phrase.ml", text))};;`;
  }

  dispose(): void {
    if (this.folder) {
      rmSync(this.folder, { recursive: true, force: true });
    }
  }

  /** Returns the path of the new file. */
  write(name: string, text: string): string {
    const path = this.newPath(name);
    writeFileSync(path, text);
    return path;
  }

  /** Each file has a private folder, so that two of one name can be in use at once. */
  private newPath(name: string): string {
    this.folder ??= mkdtempSync(join(tmpdir(), "hindsight-"));
    return join(mkdtempSync(join(this.folder, "run-")), name);
  }
}

/** The first line makes OCaml's messages name the user's own file. */
function withOwnName({ name, text }: SourceFile): string {
  return `# 1 "${name.replace(/["\p{Cc}]/gu, "_")}"\n${text.replace(/^#!.*/, "")}\n`;
}

/** An OCaml string, in which every byte that is not plain is written as a number. */
function quoted(text: string): string {
  const escape = (byte: number): string => (/[\w /.:-]/.test(String.fromCharCode(byte)) ? String.fromCharCode(byte) : `\\${String(byte).padStart(3, "0")}`);
  return `"${[...Buffer.from(text)].map(escape).join("")}"`;
}
