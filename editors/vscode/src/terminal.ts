// A terminal for the built-in evaluator. No process is behind it, so it does its own line editing.

import { resolve } from "node:path";
import { createInterface, type CompleterResult, type Interface } from "node:readline";
import { PassThrough, Writable } from "node:stream";
import * as vscode from "vscode";

import { type Evaluator, type Event, type Execution, folderOf, nameOf, type Request, unsavedTexts } from "./evaluator";

const PROMPTS: Record<string, string | undefined> = { prompt: "# ", continuation: "  " };

/** Where a diagnostic is, or where a call was made. */
const PLACE = /(?<=┌─ | {2}from )(.+?):(\d+)(?::(\d+))?(?=\s*$)/;

const CLEAR_LINE = "\r\x1b[K";
const CLEAR_ALL = "\x1b[0m\x1b[H\x1b[2J\x1b[3J";

const HISTORY = 1000;

export class Link extends vscode.TerminalLink {
  constructor(found: RegExpExecArray, readonly uri: vscode.Uri, readonly position: vscode.Position) {
    super(found.index, found[0].length, "Go to this line");
  }
}

export class EvaluatorTerminal {
  readonly terminal: vscode.Terminal;
  /** That of the file that was run last. */
  folder = "";
  private readonly written = new vscode.EventEmitter<string>();
  /** What has been written before the terminal has opened. */
  private early: string[] | undefined = [];
  private readonly keys = new PassThrough();
  private readonly screen = Object.assign(new Writable({ decodeStrings: false, write: (text: string, _, done) => { this.write(text); done(); } }), { columns: 80 });
  private readonly lines: Interface;
  private execution: Execution | undefined;
  private isToplevel = false;
  private prompt: string | undefined;
  /** What has been printed on the cursor's line. */
  private partialLine = "";
  private hasPrinted = false;
  private onCompletions: ((result: CompleterResult) => void) | undefined;
  /** The documents that diagnostics may name, by those names. */
  private readonly documents = new Map<string, vscode.Uri>();

  constructor(name: string, private readonly evaluator: Evaluator) {
    const completer = (line: string, answer: (error: null, result: CompleterResult) => void): void => {
      this.complete(line, (result) => { answer(null, result); });
    };
    this.lines = createInterface({ input: this.keys, output: this.screen, terminal: true, prompt: "", historySize: HISTORY, completer });
    this.lines.on("line", (line) => { this.enter(line); });
    this.lines.on("SIGINT", () => { this.interrupt(); });
    // Left to itself, Ctrl+Z would suspend the editor's own process.
    this.lines.on("SIGTSTP", () => undefined);
    const resize = (size: vscode.TerminalDimensions | undefined): void => {
      this.screen.columns = size?.columns ?? this.screen.columns;
    };
    const pty: vscode.Pseudoterminal = {
      onDidWrite: this.written.event,
      open: (size) => {
        const early = this.early ?? [];
        this.early = undefined;
        resize(size);
        this.write(early.join(""));
      },
      close: () => { this.stop(); },
      handleInput: (keys) => { this.press(keys); },
      setDimensions: resize,
    };
    this.terminal = vscode.window.createTerminal({ name, pty, isTransient: true });
  }

  get isRunning(): boolean {
    return this.execution !== undefined;
  }

  /** Ends what was running, and clears the screen. */
  start(kind: "run" | "toplevel", document: vscode.TextDocument, cwd?: string): void {
    this.stop();
    this.dropLine();
    this.write(CLEAR_ALL);
    [this.folder, this.isToplevel, this.hasPrinted] = [folderOf(document), kind === "toplevel", false];
    this.documents.set(nameOf(document), document.uri);
    this.startLine("");
    if (this.isToplevel) {
      this.note("End each phrase with ;; and stop one with Ctrl+C. #help;; says more.");
    }
    this.execution = this.evaluator.start({ kind }, document, (event) => { this.hear(event); }, cwd);
  }

  sendPhrase(document: vscode.TextDocument, range: vscode.Range): void {
    const before = document.getText(new vscode.Range(new vscode.Position(0, 0), range.start));
    this.documents.set(nameOf(document), document.uri);
    this.send({ kind: "phrase", file: nameOf(document), before, text: document.getText(range) });
  }

  linksIn(line: string): Link[] {
    const found = PLACE.exec(line);
    const [, name = "", row = 1, column = 1] = found ?? [];
    if (!found || /^phrase \d+$/.test(name)) {
      return [];
    }
    const uri = this.documents.get(name) ?? vscode.Uri.file(resolve(this.folder, name));
    return [new Link(found, uri, new vscode.Position(Math.max(Number(row) - 1, 0), Math.max(Number(column) - 1, 0)))];
  }

  private stop(): void {
    this.execution?.end();
    [this.execution, this.prompt] = [undefined, undefined];
    this.answerCompletions([[], ""]);
  }

  /** A toplevel may be about to read a file. */
  private send(request: Request): void {
    if (this.isToplevel) {
      this.execution?.send({ kind: "unsaved", texts: unsavedTexts() });
    }
    this.execution?.send(request);
  }

  private hear(event: Event): void {
    if (event.kind === "text") {
      const isPrograms = event.speaker === "output" || event.speaker === "error";
      const text = event.speaker === "echo" ? `# ${event.text.replaceAll("\n", "\n  ")}\n` : event.text;
      this.print(this.partialLine && !isPrograms ? `\n${text}` : text);
      this.hasPrinted = true;
    } else if (event.kind === "state") {
      this.showPrompt(PROMPTS[event.state]);
    } else if (event.kind === "completions") {
      this.answerCompletions([event.names, event.word]);
    } else if (event.kind === "ended") {
      this.showPrompt(undefined);
      this.stop();
      this.note(this.ending(event.status));
    }
  }

  private ending(status: number): string {
    if (this.isToplevel) {
      return "The session has ended.";
    }
    const quiet = "The program has ended, and printed nothing. Shift+Enter tries out the definition at the cursor.";
    return status === 130 ? "Stopped." : status !== 0 ? `The run has ended with status ${String(status)}.` : this.hasPrinted ? "The program has ended." : quiet;
  }

  private showPrompt(prompt: string | undefined): void {
    if (prompt !== undefined) {
      this.write(this.partialLine ? "\r\n" : "");
      this.partialLine = "";
      this.lines.setPrompt(prompt);
      this.lines.prompt(true);
    } else if (this.prompt !== undefined) {
      this.write(CLEAR_LINE);
      this.lines.setPrompt("");
    }
    this.prompt = prompt;
  }

  private press(keys: string): void {
    if (!this.execution) {
      return;
    }
    // On an empty line, Ctrl+D would close the line editor.
    keys.split("\x04").forEach((part, at) => {
      if (at > 0 && this.lines.line === "") {
        this.execution?.send({ kind: "endOfInput" });
      }
      this.keys.write(part);
    });
  }

  private enter(line: string): void {
    this.prompt = undefined;
    this.startLine("");
    this.send({ kind: "input", text: `${line}\n` });
  }

  private interrupt(): void {
    this.dropLine();
    this.prompt = undefined;
    this.print("^C\n");
    this.execution?.interrupt();
  }

  private dropLine(): void {
    if (this.lines.line) {
      ["e", "u"].forEach((name) => { this.lines.write(null, { ctrl: true, name }); });
    }
  }

  private complete(line: string, answer: (result: CompleterResult) => void): void {
    if (this.prompt === undefined || !line.trim()) {
      answer([["  "], ""]);
    } else {
      this.onCompletions = answer;
      this.send({ kind: "complete", line });
    }
  }

  private answerCompletions(result: CompleterResult): void {
    const answer = this.onCompletions;
    this.onCompletions = undefined;
    answer?.(result);
  }

  private note(text: string): void {
    this.print(`${this.partialLine ? "\n" : ""}\x1b[0;2m${text}\x1b[0m\n`);
  }

  private print(text: string): void {
    this.write(text.replaceAll("\n", "\r\n"));
    const lineStart = text.lastIndexOf("\n") + 1;
    // eslint-disable-next-line no-control-regex -- a diagnostic may end with a code for its colour
    this.startLine(((lineStart > 0 ? "" : this.partialLine) + text.slice(lineStart)).slice(-1000).replace(/^(\x1b\[[\d;]*m)+$/, ""));
  }

  /** The line editor draws its prompt again with each correction, so what is on the line has to be that. */
  private startLine(printed: string): void {
    this.partialLine = printed;
    this.lines.setPrompt(printed);
  }

  private write(text: string): void {
    if (this.early) {
      this.early.push(text);
    } else {
      this.written.fire(text);
    }
  }
}
