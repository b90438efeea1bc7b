// A pane that shows one console at a time, with a line to type in.

import type { Event, Request, Start, State } from "../../wasm/messages";
import { find } from "./dom";
import type { ConsoleThread } from "./start";
import { startConsole } from "./threads";
import { Transcript } from "./transcript";

/** In bytes. A phone ends a page that takes much more. */
const LIMITS = { stackSize: 128 << 20, heapSize: 256 << 20 };

/** How long a console has for stopping by itself and saying where it was, in milliseconds. */
const PATIENCE = 2000;

export interface Listener {
  /** The visitor has entered this, and the program is not waiting for it. */
  enter(text: string): void;
  /** The console's state has changed. `status` is there if it has ended by itself. */
  changed(status?: number): void;
  goTo(line: number, column: number): void;
}

export class Pane {
  readonly transcript: Transcript;
  readonly field: HTMLTextAreaElement;
  /** None if there is no console. */
  state: State | undefined;
  private readonly endInput: HTMLButtonElement;
  private thread: ConsoleThread | undefined;
  private deadline: number | undefined;
  private readonly history: string[] = [];
  private recalled = 0;

  constructor(id: string, private readonly listener: Listener) {
    this.transcript = new Transcript(find(`#${id} pre`, HTMLElement), listener.goTo.bind(listener));
    this.field = find(`#${id} textarea`, HTMLTextAreaElement);
    this.endInput = find(`#${id} .end-input`, HTMLButtonElement);
    this.endInput.addEventListener("click", () => { this.send({ kind: "endOfInput" }); });
    this.field.form?.addEventListener("submit", (event) => {
      event.preventDefault();
      this.submit();
    });
    this.field.addEventListener("keydown", (event) => {
      if (!event.isComposing && this.press(event)) {
        event.preventDefault();
      }
    });
    this.field.addEventListener("input", () => { this.fill(this.field.value); });
  }

  get isBusy(): boolean {
    return this.state === "running" || this.state === "input";
  }

  start(start: Omit<Start, keyof typeof LIMITS>): void {
    this.end();
    this.transcript.linkTo(start.file);
    this.thread = startConsole({ ...start, ...LIMITS }, (event) => { this.hear(event); });
    this.change("running");
  }

  send(request: Request): void {
    this.thread?.send(request);
  }

  /** Gives the program a line of input. */
  type(text: string): void {
    this.transcript.add("typed", `${text}\n`);
    this.send({ kind: "input", text: `${text}\n` });
  }

  stop(): void {
    if (this.isBusy) {
      this.send({ kind: "interrupt" });
      this.deadline ??= setTimeout(() => { this.hear({ kind: "ended", status: 130, needsOcaml: false }); }, PATIENCE);
    }
  }

  private end(): void {
    this.thread?.end();
    clearTimeout(this.deadline);
    [this.thread, this.deadline] = [undefined, undefined];
  }

  private change(state: State | undefined, status?: number): void {
    this.state = state;
    this.endInput.hidden = state !== "input";
    if (!this.isBusy) {
      clearTimeout(this.deadline);
      this.deadline = undefined;
    }
    this.listener.changed(status);
  }

  private hear(event: Event): void {
    if (event.kind === "text") {
      this.transcript.add(event.speaker, event.speaker === "echo" ? `# ${event.text.replaceAll("\n", "\n  ")}\n` : event.text);
    } else if (event.kind === "state") {
      this.change(event.state);
    } else if (event.kind === "ended") {
      this.end();
      this.change(undefined, event.status);
    } else if (event.kind === "completions" && this.field.value.endsWith(event.word)) {
      this.complete(event.word, event.names);
    }
  }

  private complete(word: string, [first = word, ...others]: string[]): void {
    let length = first.length;
    while (others.some((it) => !it.startsWith(first.slice(0, length)))) {
      length--;
    }
    this.fill(this.field.value + first.slice(word.length, length));
    if (others.length > 0 && length === word.length) {
      this.transcript.add("note", `${[first, ...others].slice(0, 100).join("  ")}\n`);
    }
  }

  private submit(): void {
    const text = this.field.value;
    this.fill("");
    if (text.trim() && text !== this.history.at(-1)) {
      this.history.push(text);
    }
    this.recalled = this.history.length;
    if (this.state === "input") {
      this.type(text);
    } else {
      this.listener.enter(text);
    }
  }

  /** Returns whether the key has been dealt with. */
  private press({ key, ctrlKey, shiftKey }: KeyboardEvent): boolean {
    const { value, selectionStart, selectionEnd } = this.field;
    const step = key === "ArrowUp" && !value.slice(0, selectionStart).includes("\n") ? -1 : key === "ArrowDown" && !value.slice(selectionEnd).includes("\n") ? 1 : 0;
    if (key === "Enter" && !shiftKey) {
      this.submit();
    } else if (ctrlKey && key === "c" && selectionStart === selectionEnd && this.isBusy) {
      this.stop();
    } else if (ctrlKey && key === "d" && this.state === "input") {
      this.endInput.click();
    } else if (key === "Tab" && !shiftKey && this.state === "prompt" && selectionStart === value.length && /[\w.']$/.test(value)) {
      this.send({ kind: "complete", line: value });
    } else if (step !== 0 && value === (this.history[this.recalled] ?? "")) {
      this.recalled = Math.min(Math.max(this.recalled + step, 0), this.history.length);
      this.fill(this.history[this.recalled] ?? "");
    } else {
      return false;
    }
    return true;
  }

  private fill(text: string): void {
    if (this.field.value !== text) {
      this.field.value = text;
    }
    this.field.rows = Math.min(text.split("\n").length, 8);
  }
}
