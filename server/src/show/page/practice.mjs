// Practice: the page asks for the answer and for each next rule, and only then shows it.

import { button, byId, code, math, sentence } from "./dom.mjs";
import { mark } from "./marking.mjs";
/** @import { Conventions, Problem } from "./data.js" */
/** @import { Content } from "./dom.mjs" */
/** @import { Frame } from "./frames.mjs" */
/** @import { Verdict } from "./marking.mjs" */

/**
 * @typedef {object} RuleQuestion
 * @property {Content[]} words
 * @property {[string, string][]} rules Each with its meaning.
 * @property {(rule: string) => boolean} isRight
 */

/** A student's progress on one problem. */
export class Practice {
  /** @type {Problem} */
  #problem;
  /** @type {Verdict | undefined} */
  #verdict;
  /** @type {Conventions} */
  #conventions;
  #draft = "";
  /** Whether the answer has been found or given up. */
  isOver;

  /**
   * @param {Problem} problem
   * @param {Conventions} conventions
   */
  constructor(problem, conventions) {
    this.#problem = problem;
    this.#conventions = conventions;
    this.isOver = problem.question === null;
  }

  /**
   * Whether a frame may be shown only after an answer.
   * @param {Frame} frame
   */
  guards(frame) {
    return frame.kind === "result" ? !this.isOver : this.#questionOn(frame) !== undefined;
  }

  /**
   * @param {Frame | undefined} next
   * @param {{ advance: () => void, finish: () => void, refresh: () => void, tick: () => void }} page
   */
  draw(next, page) {
    const isInference = this.#problem.derivation !== undefined;
    const input = /** @type {HTMLInputElement} */ (byId("answer"));
    const { question } = this.#problem;
    /** @param {string} answer */
    const judge = (answer) => {
      this.#verdict = question ? mark(question, answer, this.#conventions) : undefined;
      if (this.#verdict?.isRight && !this.isOver) {
        this.isOver = true;
        page.tick();
      }
      page.refresh();
    };
    byId("answer-form").hidden = question === null;
    byId("answer-label").textContent = isInference ? "Its most general type:" : "A most general unifier:";
    input.placeholder = isInference ? "such as 'a -> 'a list" : "variable = term, variable = term";
    input.value = this.#draft;
    input.oninput = () => (this.#draft = input.value);
    byId("answer-form").onsubmit = (event) => {
      event.preventDefault();
      judge(input.value);
    };
    byId("none").hidden = false;
    byId("none").textContent = isInference ? "It has no type" : "There is none";
    byId("none").onclick = () => judge("none");
    byId("give-up").onclick = () => {
      [this.isOver, this.#verdict] = [true, undefined];
      page.finish();
    };
    byId("verdict").className = this.#verdict?.isRight ? "good" : "bad";
    byId("verdict").replaceChildren(...sentence(this.#verdict?.words ?? "", isInference && !this.#problem.ok ? code : math));
    // The buttons are made anew, so the focus has to be given back to the one in the same place.
    const buttons = () => [...byId("question").querySelectorAll("button")];
    const focused = buttons().findIndex((it) => it === document.activeElement);
    this.#drawQuestion(next, page);
    if (focused >= 0) {
      (buttons()[focused] ?? buttons()[0] ?? input).focus();
    }
  }

  /**
   * @param {Frame | undefined} next
   * @param {{ advance: () => void, refresh: () => void }} page
   */
  #drawQuestion(next, { advance, refresh }) {
    const question = next && this.#questionOn(next);
    if (!question) {
      const isLast = next?.kind === "result" && !this.isOver;
      byId("question").replaceChildren(isLast ? "That was the last step. Now give the answer." : "");
      return;
    }
    /** @param {Verdict | undefined} verdict */
    const answer = (verdict) => {
      this.#verdict = verdict;
      (verdict?.isRight === false ? refresh : advance)();
    };
    const choices = question.rules.map(([rule, meaning]) => {
      const isRight = question.isRight(rule);
      const words = isRight ? `Right: ${rule} applies.` : `Not ${rule}, where ${meaning}.`;
      return button("", () => answer({ isRight, words }), rule);
    });
    byId("question").replaceChildren(...question.words, ...choices, button("link", () => answer(undefined), "Show me"));
  }

  /**
   * @param {Frame} frame
   * @returns {RuleQuestion | undefined}
   */
  #questionOn({ kind, proof, step, taken }) {
    const { solving, typing } = this.#problem.legend;
    if (step && solving.some(([rule]) => rule === step.rule)) {
      const words = ["Which rule is next, for ", math(step.subject), "?"];
      return { words, rules: solving, isRight: (rule) => this.#problem.right_rules[taken - 1]?.includes(rule) ?? false };
    }
    if (proof && kind === "open") {
      const words = ["Which rule is next, for ", code(proof.judgement.term), "?"];
      return { words, rules: typing.toSorted(), isRight: (rule) => rule === proof.judgement.rule };
    }
    return undefined;
  }
}
