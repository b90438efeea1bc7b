// Draws an error as the editor shows it, with the two chains that lead to it.

import { bold, button, byId, code, drawSource, element, line, reveal, sentence } from "./dom.mjs";
import { drawCard } from "./panels.mjs";
/** @import { ErrorReport, Span } from "./data.js" */

export class ErrorView {
  /** @type {ErrorReport} */
  #error;
  /**
   * The links of both chains, in order.
   * @type {{ row: HTMLElement, span: Span | null, side: string }[]}
   */
  #links = [];
  /** The link that is pointed at, from 1, or 0 for none. */
  position = 0;

  /** @param {ErrorReport} error */
  constructor(error) {
    this.#error = error;
  }

  get length() {
    return this.#links.length;
  }

  /**
   * @param {() => void} showTrace
   * @param {(position: number) => void} pointAt
   * @param {{ message: string, show: () => void } | undefined} witness
   */
  draw(showTrace, pointAt, witness) {
    const { message, fixes, chains, stop, span } = this.#error;
    const [first = "", ...details] = message.split("\n");
    const isElsewhere = stop !== null && (stop.span.start !== span.start || stop.span.end !== span.end);
    const stopped = isElsewhere ? ["Solving itself stopped at ", code(stop.term), ". "] : [];
    drawCard("bad", [
      element("p", "message", ...sentence(first, code)),
      ...details.map((it) => line(...sentence(it, code))),
      ...fixes.map((it) => element("p", "fix", bold("Fix"), ": ", ...sentence(it, code))),
      ...(witness ? [line(bold("What goes wrong"), ": ", ...sentence(witness.message, code), ". ", button("link", witness.show, "Show the run"))] : []),
      element("p", "note", ...stopped, button("link", showTrace, "Show the full trace")),
    ]);
    this.#links = [];
    const sections = chains.map(({ title, links }, index) => {
      const side = index === 0 ? "has" : "needs";
      const rows = links.map((link) => {
        const position = this.#links.length + 1;
        const row = button("chain-link", () => pointAt(position), element("span", "", ...sentence(link.sentence, code)));
        row.addEventListener("pointermove", () => position !== this.position && pointAt(position));
        this.#links.push({ row, span: link.span, side });
        return row;
      });
      return element("section", side, element("h3", "", ...sentence(title, code)), element("div", "scrolls", ...rows));
    });
    byId("chains").replaceChildren(...sections);
  }

  /**
   * Highlights the source of one link. With none, it marks where each chain starts.
   * @param {number} position
   */
  highlight(position) {
    this.position = Math.max(0, Math.min(this.length, position));
    const current = this.#links[this.position - 1];
    const starts = this.#links.filter((it, at) => it.side !== this.#links[at - 1]?.side);
    /** @type {[Span, string][]} */
    const marks = (current ? [current] : starts).flatMap(({ span, side }) => (span ? [[span, side]] : []));
    drawSource(this.#error.source, current?.span, [[this.#error.span, "squiggle"], ...marks]);
    this.#links.forEach((it) => it.row.classList.toggle("now", it === current));
    reveal(current?.row.parentElement ?? byId("chains"), current?.row);
  }
}
