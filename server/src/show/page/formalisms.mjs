// An inference as textbooks show it: the derivation with solved types, the same with blanks, and
// Algorithm W. Each has a position that the reader steps through, from 0 to its length.

import { bold, byId, code, drawSource, element, line, math, reveal, sentence } from "./dom.mjs";
import { proofOf } from "./frames.mjs";
import { drawCard, drawContexts, headline } from "./panels.mjs";
import { Tree } from "./tree.mjs";
/** @import { Problem, Typing, WStep } from "./data.js" */
/** @import { Content } from "./dom.mjs" */
/** @import { Proof } from "./frames.mjs" */

export class TypingView {
  position = 0;

  /**
   * @param {Problem} problem
   * @param {Typing} typing
   * @param {"typing" | "blanks"} name
   */
  constructor(problem, { types, contexts }, name) {
    const judgements = (problem.derivation ?? []).map((it, at) => ({ ...it, type: types[at] ?? "" }));
    const root = proofOf(judgements);
    /** @type {(proof: Proof) => Proof[]} */
    const premisesFirst = (proof) => [...proof.premises.flatMap(premisesFirst), proof];
    this.name = name;
    this.problem = { ...problem, contexts };
    this.blanks = root && name === "blanks" ? premisesFirst(root) : [];
    this.length = this.blanks.length;
    this.tree = root && new Tree(root, (proof) => this.#judgement(proof));
  }

  draw() {
    const filled = this.blanks[this.position - 1];
    const [title, words] =
      this.name === "typing"
        ? ["The typing derivation", "Every type is solved, so no constraint is left."]
        : ["Fill in the types", "Work out each blank, starting from the rules with no premise. Stepping forward shows the next."];
    drawCard("", filled ? [headline(...this.#judgement(filled)), line(bold(filled.judgement.rule), ": ", this.#meaning(filled))] : [headline(title), line(words)]);
    drawSource(this.problem.source, filled?.judgement.span);
    drawContexts(this.problem, undefined);
    this.tree?.draw(0, this.blanks[this.position] ?? filled);
  }

  /** @param {Proof} proof */
  #meaning(proof) {
    return this.problem.legend.plain.typing.find(([name]) => name === proof.judgement.rule)?.[1] ?? "";
  }

  /**
   * A blank takes the room of its type, so that the tree does not jump.
   * @param {Proof} proof
   */
  #judgement(proof) {
    const { context, term, type } = proof.judgement;
    const isBlank = this.blanks.indexOf(proof) >= this.position;
    return [math(`Γ${context} ⊢ `), code(term), math(" : "), element("span", isBlank ? "blank" : "", math(type))];
  }
}

export class AlgorithmWView {
  name = "w";
  position = 0;
  tree = undefined;

  /** @param {Problem} problem */
  constructor(problem) {
    this.problem = problem;
    this.steps = problem.algorithm_w?.steps ?? [];
    this.length = this.steps.length;
  }

  draw() {
    const current = this.steps[this.position - 1];
    const introduction = this.problem.algorithm_w?.message ?? "Given Γ and a term, it gives a substitution and a type. Step with the arrow keys or the buttons.";
    const fails = !this.problem.ok && this.position === this.length;
    drawCard(current && fails ? "bad" : "", current ? [headline(...describeCall(current))] : [headline("Algorithm W"), line(...sentence(introduction, code))]);
    drawSource(this.problem.source, current?.span);
    const rows = this.steps.slice(0, this.position).map((step) => {
      const row = element("div", step === current ? "call now" : "call", ...describeCall(step));
      row.style.setProperty("--depth", String(step.depth));
      return row;
    });
    byId("calls").replaceChildren(...rows);
    reveal(byId("calls"), rows.at(-1));
  }
}

/**
 * @param {WStep} step
 * @returns {Content[]}
 */
function describeCall({ call, words, result }) {
  /** @type {(all: [string, string][], sign: string) => string} */
  const listed = (all, sign) => all.map((it) => it.join(sign)).join(", ");
  const start = call ? [math(`W({${listed(call.context, " : ")}}, `), code(call.term), math(")")] : [];
  return [...start, ...sentence(words), ...(result ? [" = ", math(`([${listed(result.substitution, " ↦ ")}], ${result.type})`)] : [])];
}
