// What a run or a toplevel has printed. However much comes, only the end is drawn, and only now and then.

import type { Speaker } from "../../wasm/messages";
import { element } from "./dom";

/** How much is kept. */
const LINES = 2000;
const CHARACTERS = 100_000;

/** The least time between two drawings, in milliseconds. */
const INTERVAL = 100;

/** What the visitor has typed, and what the page says itself, are shown too. */
type Author = Speaker | "typed" | "note";

interface Passage {
  author: Author;
  text: string;
}

/** The classes for a terminal's colours, by their numbers. */
const COLOURS = ["", "bad", "good", "warm", "accent", "keyword", "accent", ""];

export class Transcript {
  private waiting: Passage[] = [];
  private timer: number | undefined;
  private isMidLine = false;
  /** Finds `file:line` and `file:line:column` in a report. */
  private place = /$^/;

  constructor(
    private readonly log: HTMLElement,
    private readonly goTo: (line: number, column: number) => void,
  ) {}

  clear(): void {
    [this.waiting, this.isMidLine] = [[], false];
    this.log.replaceChildren();
    this.log.classList.remove("cut");
  }

  linkTo(fileName: string): void {
    this.place = new RegExp(`((?<=(?:─|from) +|^ )${fileName.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")}:\\d+(?::\\d+)?)`);
  }

  add(author: Author, text: string): void {
    const startsLine = this.isMidLine && !["output", "error", "typed"].includes(author);
    const [last, whole] = [this.waiting.at(-1), startsLine ? `\n${text}` : text];
    if (last?.author === author) {
      last.text += whole;
    } else {
      this.waiting.push({ author, text: whole });
    }
    this.isMidLine = !/\n[^\S\n]*$/.test(plain(text.slice(-40)));
    this.dropBeyondLimits();
    if (this.timer === undefined) {
      this.draw();
    }
  }

  /** Keeps the end of what waits. If that is not all of it, nothing that has been drawn stays either. */
  private dropBeyondLimits(): void {
    let [lines, characters] = [LINES, CHARACTERS];
    for (let at = this.waiting.length - 1; at >= 0; at--) {
      const passage = this.waiting[at] ?? { text: "" };
      const end = passage.text.slice(-characters).split("\n").slice(-lines);
      [lines, characters] = [lines - Math.max(1, end.length - 1), characters - passage.text.length];
      if (lines <= 1 || characters <= 0) {
        passage.text = end.join("\n");
        this.waiting.splice(0, at);
        this.log.classList.add("overtaken");
        return;
      }
    }
  }

  private draw(): void {
    const { log, waiting } = this;
    this.timer = waiting.length > 0 ? setTimeout(() => { this.draw(); }, INTERVAL) : undefined;
    if (waiting.length === 0) {
      return;
    }
    const isAtEnd = log.scrollHeight - log.scrollTop - log.clientHeight < 40;
    const earlier = log.classList.replace("overtaken", "cut") ? [] : Array.from(log.children);
    const all = [...earlier, ...waiting.splice(0).map((it) => this.render(it))];
    let [lines, characters, first] = [0, 0, all.length];
    while (first > 0 && lines < LINES && characters < CHARACTERS) {
      const text = all[--first]?.textContent ?? "";
      [lines, characters] = [lines + Math.max(1, text.split("\n").length - 1), characters + text.length];
    }
    if (first > 0 || earlier.length < log.children.length) {
      log.classList.add("cut");
      log.replaceChildren(...all.slice(first));
    } else {
      log.append(...all.slice(earlier.length));
    }
    if (isAtEnd) {
      log.scrollTop = log.scrollHeight;
    }
  }

  private render({ author, text }: Passage): HTMLElement {
    const made = element("span", author);
    let [colour, weight] = ["", ""];
    // eslint-disable-next-line no-control-regex -- a terminal's codes start with this character
    text.split(/\x1b\[([\d;]*)m/).forEach((part, at) => {
      if (at % 2 === 0) {
        const parts = author === "report" ? plain(part).split(this.place).map((it, index) => (index % 2 === 1 ? this.link(it) : it)) : [plain(part)];
        made.append(...(part && (colour || weight) ? [element("span", `${colour} ${weight}`, ...parts)] : parts));
        return;
      }
      for (const [code = ""] of part.matchAll(/[34]8;5;\d+|\d+|^$/g)) {
        const number = /^(?:38;5;|3|9)(\d+)$/.exec(code)?.[1];
        colour = Number(code) === 0 ? "" : number ? (COLOURS[Number(number) % 8] ?? "") : colour;
        weight = Number(code) === 0 ? "" : code === "1" ? "bold" : weight;
      }
    });
    return made;
  }

  private link(place: string): HTMLElement {
    const [line = 1, column = 1] = (/(:\d+){1,2}$/.exec(place)?.[0] ?? "").split(":").slice(1).map(Number);
    const button = element("button", "link", place);
    button.addEventListener("click", () => { this.goTo(line, column); });
    return button;
  }
}

/** Without a terminal's codes, and the other characters that it would not show. */
function plain(text: string): string {
  // eslint-disable-next-line no-control-regex -- these are what is taken out
  return text.replace(/\x1b\[[\d;?]*[A-Za-z]|[\x00-\x08\x0b-\x1f\x7f]/g, "");
}
