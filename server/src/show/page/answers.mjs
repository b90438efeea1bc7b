// Finds the type or the bindings in an answer, as `explain/marking/answers.rs` does in the checker.

/** @import { Conventions } from "./data.js" */

/** The answer gets these words, and no more of it is read. */
export class Refused extends Error {
  /**
   * @param {string} words The name of their template.
   * @param {string[]} details
   */
  constructor(words, ...details) {
    super(words);
    this.details = details;
  }
}

/** @type {(text: string) => string} */
const asciiLowerCase = (text) => text.replace(/[A-Z]/g, (it) => it.toLowerCase());

/**
 * The answer in plain characters, with no full stop after it.
 * @param {string} answer
 * @param {Conventions} conventions
 */
export function respelt(answer, { respellings, limits }) {
  if (Array.from(answer).length > limits.answer) {
    throw new Refused("TooLong");
  }
  const plain = respellings.reduce((text, [written, meant]) => text.split(written).join(meant), answer).trim().replace(/[.; ]+$/, "");
  if (!plain) {
    throw new Refused("Empty");
  }
  return plain;
}

/** @type {(answer: string, conventions: Conventions) => boolean} */
export const saysNone = (answer, conventions) =>
  conventions.no_solution.some((it) => asciiLowerCase(answer).startsWith(it) && !/^([\w'(]|\s*[-=*/→↦])/.test(answer.slice(it.length)));

/**
 * The `τ` of `val f : ∀α. τ = <fun>`, on one line.
 * @param {string} answer
 * @param {Conventions} conventions
 */
export function typeIn(answer, { quantifiers }) {
  let type = answer.replaceAll("=>", "->").replaceAll("\n", " ").split(":").at(-1)?.split("=")[0]?.trim() ?? "";
  while (quantifiers.some((it) => type.startsWith(it)) && type.includes(".")) {
    type = type.slice(type.indexOf(".") + 1).trim();
  }
  return type;
}

/**
 * What follows `σ =` or `Unifier:`.
 * @param {string} answer
 * @param {string[]} variables
 * @param {Conventions} conventions
 */
export function withoutLabel(answer, variables, { labels }) {
  const [, label = "", rest = ""] = /^([^:=]*)[:=]=?(.*)$/s.exec(answer) ?? [];
  return labels.includes(asciiLowerCase(label.trim())) && !variables.includes(label.trim()) ? rest : answer;
}

/**
 * The bindings of `{x = a, y = f(a, b)}` or of `[a/x][b/y]`: the two sides of each, and its sign.
 * @param {string} written
 * @param {Conventions} conventions
 * @returns {[string, string, string][]}
 */
export function bindingsIn(written, conventions) {
  const text = written.trim();
  if (!text || conventions.empty.includes(asciiLowerCase(text))) {
    return [];
  }
  const outside = outsideBrackets(text);
  /** @type {(signs: string[]) => [number, string] | undefined} */
  const find = (signs) => signs.flatMap((sign) => outside.filter((at) => text.startsWith(sign, at)).map((at) => /** @type {[number, string]} */ ([at, sign])))[0];
  const [separator, sign] = [find(conventions.separators), find(conventions.signs)];
  const nextGroup = sign ? undefined : outside.find((at) => "[{".includes(text.charAt(at)) && /[\]}]\s*$/.test(text.slice(0, at)));
  const [at, gap] = separator ?? [nextGroup, ""];
  if (at !== undefined) {
    return [text.slice(0, at), text.slice(at + gap.length)].flatMap((it) => bindingsIn(it, conventions));
  }
  if (sign) {
    return [[text.slice(0, sign[0]), text.slice(sign[0] + sign[1].length), sign[1]]];
  }
  if (!/^[{[(].*[}\])]$/s.test(text)) {
    throw new Refused("NoBinding", Array.from(text).slice(0, conventions.limits.quoted).join(""));
  }
  return bindingsIn(text.slice(1, -1), conventions);
}

/**
 * The offset of each character that is in no brackets, or opens the outermost.
 * @param {string} text
 */
function outsideBrackets(text) {
  let depth = 0;
  return text.split("").flatMap((character, at) => {
    const isOutside = depth === 0;
    depth += Number("([{".includes(character)) - Number(")]}".includes(character));
    return isOutside ? [at] : [];
  });
}
