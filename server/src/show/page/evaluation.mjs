// An evaluation, which the reader steps through in one of three views.

import { bold, button, byId, code, drawSource, element, line, reveal, sentence, slice } from "./dom.mjs";
import { drawCard, drawLegend, headline } from "./panels.mjs";
import { plainValue, Quiz } from "./quiz.mjs";
/** @import { Rewriting, Trace, TracedCall } from "./data.js" */
/** @import { Content } from "./dom.mjs" */

/** Every step; calls and returns only; and the tree of calls. */
export const EVALUATION_VIEWS = ["steps", "calls", "tree"];

/** How many of the latest terms are listed, and how many calls. */
const LISTED_TERMS = 60;
const LISTED_CALLS = 400;

/** @type {[string, string][]} */
const MARKS = [
  ["highlighted", "the part that is rewritten next"],
  ["underlined", "what the last step has put in"],
  ["then", "a tail call, which takes the place of the call that makes it"],
];

export class EvaluationView {
  position = 0;
  tree = undefined;
  view = "steps";

  /**
   * @param {string} name
   * @param {Trace} trace
   * @param {[string, string][]} rules Each with its meaning.
   * @param {string | undefined} remark What to say at the first step.
   */
  constructor(name, trace, rules, remark) {
    this.name = name;
    this.trace = trace;
    this.rules = rules;
    this.remark = remark;
    this.length = Math.max(0, trace.steps.length - 1);
    this.quiz = new Quiz(rules, trace.steps.map((it) => it.rule));
    const seen = trace.calls.filter((it) => !it.unseen);
    this.callsAt = new Map(seen.map((it) => [it.first_step, it]));
    this.returnsAt = new Map(seen.filter((it) => !it.tail).toReversed().map((it) => [it.last_step, it]));
  }

  /** @param {number} position */
  isShown(position) {
    return this.view === "steps" || position === 0 || position === this.length || this.callsAt.has(position) || this.returnsAt.has(position);
  }

  /**
   * The nearest position in this direction that the view has.
   * @param {1 | -1} direction
   */
  neighbour(direction) {
    let next = this.position + direction;
    while (next > 0 && next < this.length && !this.isShown(next)) {
      next += direction;
    }
    return next;
  }

  /** Where the call that is about to be made has returned, if one is and it does. */
  get afterCall() {
    return this.callsAt.get(this.position)?.last_step ?? undefined;
  }

  /**
   * @param {boolean} isPractising
   * @param {(position: number) => void} go
   */
  draw(isPractising, go) {
    const [step, next] = [this.trace.steps[this.position], this.trace.steps[this.position + 1]];
    if (!step) {
      drawCard("bad", [line(...asSentence(this.trace.message))]);
      return;
    }
    document.body.dataset.evaluation = this.view;
    drawSource(step.body, step.redex, step.changed ? [[step.changed, "changed"]] : []);
    this.#drawCard(next, isPractising);
    this.#drawTerms(go);
    this.#drawCalls(isPractising, go);
    this.#drawSurroundings(step);
    const used = this.rules.filter(([rule]) => this.trace.steps.some((it) => it.rule === rule));
    drawLegend({ symbols: MARKS, typing: [], figures: [] }, [], isPractising ? this.rules : used);
    byId("practice").hidden = !isPractising;
    if (isPractising) {
      const call = this.callsAt.get(this.position);
      const result = call ? call.result : next?.changed && slice(next.body, next.changed);
      const value = result && step.redex && plainValue(result) !== undefined ? result : undefined;
      const moves = { step: () => go(this.position + 1), stepOver: () => go(this.afterCall ?? this.position + 1) };
      this.quiz.draw(next?.rule ? { rule: next.rule, value, ...moves } : undefined, () => go(this.position));
    }
  }

  /**
   * @param {Rewriting | undefined} next
   * @param {boolean} isPractising
   */
  #drawCard(next, isPractising) {
    const returned = this.returnsAt.get(this.position);
    const result = returned?.result ? [line(code(returned.call), " has come to ", code(returned.result), ".")] : [];
    const remark = this.position === 0 && this.remark ? [line(...asSentence(this.remark))] : [];
    if (!next) {
      drawCard(this.trace.outcome === "value" ? "good" : "bad", [headline(...asSentence(this.trace.message)), ...remark]);
    } else if (isPractising) {
      drawCard("", [headline("What happens next?"), ...result, ...remark]);
    } else {
      const meaning = this.rules.find(([rule]) => rule === next.rule)?.[1] ?? "";
      const tail = this.callsAt.get(this.position)?.tail ? [line("This is a tail call: nothing waits for it, so the term does not grow.")] : [];
      const replaced = next.substitution.flatMap(([name, value], at) => [at === 0 ? "With " : ", ", code(`${name} = ${value}`)]);
      const notes = replaced.length > 0 ? [element("p", "note", ...replaced)] : [];
      drawCard("", [...remark, ...result, line("Next, ", bold(next.rule ?? ""), ": ", ...sentence(meaning, code), "."), ...notes, ...tail]);
    }
  }

  /** @param {(position: number) => void} go */
  #drawTerms(go) {
    const shown = Array.from({ length: this.position + 1 }, (_, at) => at).filter((at) => this.isShown(at) || at === this.position);
    const rows = shown.slice(-LISTED_TERMS).flatMap((at) => {
      const step = this.trace.steps[at];
      const label = this.view === "steps" ? step?.rule : this.callsAt.has(at) ? "call" : at > 0 && this.returnsAt.has(at) ? "return" : "";
      const parts = [element("span", "label", at === 0 ? "" : "→"), element("pre", "", step?.body ?? ""), element("span", "why", label ?? "")];
      return [button(at === this.position ? "row now" : "row", () => go(at), ...parts)];
    });
    byId("terms").replaceChildren(...rows);
    reveal(byId("terms"), rows.at(-1));
  }

  /**
   * A call's result shows once it has returned.
   * @param {boolean} isPractising
   * @param {(position: number) => void} go
   */
  #drawCalls(isPractising, go) {
    /** @param {TracedCall} call */
    const hasBegun = (call) => call.first_step < this.position || (call.first_step === this.position && (!call.unseen || this.position === this.length));
    const begun = this.trace.calls.filter(hasBegun).slice(-LISTED_CALLS);
    /** @param {TracedCall} call */
    const hasReturned = (call) => call.last_step !== null && call.last_step < this.position + (call.unseen && this.position < this.length ? 0 : 1);
    const running = begun.findLast((it) => !hasReturned(it));
    const rows = begun.map((call) => {
      const result = call.result !== null && hasReturned(call) ? [" → ", code(call.result)] : [];
      const row = button(call === running ? "call now" : "call", () => go(isPractising ? Math.min(call.first_step, this.position) : call.first_step), call.tail ? "then " : "", code(call.call), ...result);
      row.style.setProperty("--depth", String(call.depth));
      return row;
    });
    byId("call-tree").replaceChildren(...(this.trace.calls.length > 0 ? rows : [line("It calls none of the program's functions.")]));
    reveal(byId("call-tree"), byId("call-tree").querySelector(".now") ?? rows.at(-1));
  }

  /** @param {Rewriting} step */
  #drawSurroundings({ store, definitions }) {
    const before = new Map(this.trace.steps[this.position - 1]?.store);
    const output = this.trace.steps.slice(0, this.position + 1).map((it) => it.output).join("");
    /** @type {[string, HTMLElement[]][]} */
    const groups = [
      ["Store", store.map(([name, contents]) => element("pre", before.get(name) === contents ? "" : "changed", `${name} = ${contents}`))],
      ["Local functions", definitions.map((it) => element("pre", "", it))],
      ["Output", output ? [element("pre", "", output)] : []],
    ];
    byId("surroundings").replaceChildren(...groups.filter(([, rows]) => rows.length > 0).flatMap(([title, rows]) => [element("h2", "", title), ...rows]));
  }
}

/**
 * @param {string} clause
 * @returns {Content[]}
 */
const asSentence = (clause) => sentence(`${clause.charAt(0).toUpperCase()}${clause.slice(1)}.`, code);
