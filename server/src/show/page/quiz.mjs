// Practice on an evaluation: the page asks for each next rule, and for what the marked part comes to.

import { button, byId, code, sentence } from "./dom.mjs";
/** @import { Verdict } from "./marking.mjs" */

/** The rules that are always among the choices. */
const COMMON_RULES = ["call", "operator", "if", "let", "match"];

/** The numbers, booleans and lists of them that an answer is compared with. */
const SCALAR = String.raw`(?:-?\d+(?:\.\d*)?|true|false)`;
const PLAIN_VALUE = new RegExp(String.raw`^(?:${SCALAR}|\[(?:${SCALAR}(?:;${SCALAR})*)?\])$`);

/**
 * One spelling for each plain value, so that `(-1)` is `-1` and `[1.0;]` is `[1.]`. `undefined` for any other text.
 * @param {string} text
 */
export function plainValue(text) {
  const bare = text.replaceAll("−", "-").replace(/\s*([-;[\]()])\s*/g, "$1").replace(/[()]|;+$|;(?=\])/g, "").trim();
  return PLAIN_VALUE.test(bare) ? bare.replace(/(?<![\d.])0+(?=\d)/g, "").replace(/(\.\d*?)0+(?!\d)/g, "$1") : undefined;
}

/**
 * What is asked at one step.
 * @typedef {object} StepQuestion
 * @property {string} rule The next one.
 * @property {string | undefined} value What the marked part comes to, if that is a plain value.
 * @property {() => void} step
 * @property {() => void} stepOver Goes on until the marked part is that value.
 */

export class Quiz {
  /** @type {Verdict | undefined} */
  #verdict;
  /** @type {[string, string][]} */
  #choices;

  /**
   * @param {[string, string][]} rules Each with its meaning.
   * @param {(string | null)[]} used
   */
  constructor(rules, used) {
    this.#choices = rules.filter(([rule]) => COMMON_RULES.includes(rule) || used.includes(rule));
  }

  /**
   * @param {StepQuestion | undefined} question There is none at the last step.
   * @param {() => void} refresh
   */
  draw(question, refresh) {
    const input = /** @type {HTMLInputElement} */ (byId("answer"));
    const buttons = () => [...byId("question").querySelectorAll("button")];
    const [focused, hadInput] = [buttons().findIndex((it) => it === document.activeElement), input === document.activeElement];
    /** @type {(verdict: Verdict | undefined, next: () => void) => void} */
    const answer = (verdict, next) => {
      this.#verdict = verdict;
      input.value = verdict?.isRight === false ? input.value : "";
      (verdict?.isRight === false ? refresh : next)();
    };
    byId("verdict").className = this.#verdict?.isRight ? "good" : "bad";
    byId("verdict").replaceChildren(...sentence(this.#verdict?.words ?? "", code));
    byId("answer-form").hidden = question?.value === undefined;
    byId("none").hidden = true;
    if (!question) {
      byId("question").replaceChildren("That was the last step.");
      return;
    }
    byId("answer-label").textContent = "The value of the marked part:";
    input.placeholder = "such as 3, true or [1; 2]";
    byId("answer-form").onsubmit = (event) => {
      event.preventDefault();
      answer(judge(input.value, question.value ?? ""), question.stepOver);
    };
    byId("give-up").onclick = () => answer(undefined, question.stepOver);
    const choices = this.#choices.map(([rule, meaning]) => {
      const isRight = [rule, question.rule].every((it) => it === "operator" || it === "library") || rule === question.rule;
      const words = isRight ? `Right: ${meaning}.` : `Not ${rule}, where ${meaning}.`;
      return button("", () => answer({ isRight, words }, question.step), rule);
    });
    byId("question").replaceChildren("Which rule rewrites the marked part?", ...choices, button("link", () => answer(undefined, question.step), "Show me"));
    if (focused >= 0 || (hadInput && question.value === undefined)) {
      (buttons()[focused] ?? buttons()[0])?.focus();
    }
  }
}

/**
 * @param {string} answer
 * @param {string} value
 * @returns {Verdict}
 */
function judge(answer, value) {
  const given = plainValue(answer);
  if (given === undefined) {
    return { isRight: false, words: "Write the value as OCaml prints it, such as `3`, `true` or `[1; 2]`." };
  }
  return given === plainValue(value) ? { isRight: true, words: `Right: it is \`${value}\`.` } : { isRight: false, words: `It is not \`${answer.trim()}\`.` };
}
