// Reads the types and terms that a student writes, in any of the usual notations, and compares them.

/**
 * A variable is a string. A named symbol has at most one part: several arguments are one tuple, so
 * that `f(a, b)`, `F a b` and `(a, b) f` all have one form.
 * @typedef {string | { symbol: string, parts: Term[] }} Term
 */

/**
 * @typedef {object} Notation
 * @property {boolean} isForTypes If so, `[a]` is `a list`, and `Int` is `int`.
 * @property {(name: string) => boolean} isVariable
 */

export const BASE_TYPES = ["int", "bool", "float", "char", "string", "unit", "nat", "real", "exn", "bytes"];
const TYPE_CONSTRUCTORS = ["list", "option", "array", "ref", "tree", "maybe", "either"];
const TOKENS = /->|[?~]?[a-z]\w*:|['?\\]?[\p{L}\p{N}_](?:_\{[\w ]*\}|[\p{L}\p{N}_']|\.(?=\p{L}))*|\S/gu;

/** The text is not a term. The message says why. */
export class Unreadable extends Error {}

/**
 * `t1`, `t_1`, `t_{1}` and `t₁` are one name.
 * @param {string} name
 */
export const plainName = (name) => name.replaceAll("′", "'").normalize("NFKC").replace(/[{} ]/g, "").replace(/(?<=.)_(?=\d+$)/, "");

/**
 * @param {string} text
 * @param {Notation} notation
 * @returns {Term}
 */
export function parseTerm(text, notation) {
  const spelt = text.replace(/→|⟶|\\to\b|\\rightarrow/g, "->").replace(/×|\\times/g, "*").replace(/[′’‘]/g, "'");
  const parser = new TermParser(spelt.match(TOKENS) ?? [], notation);
  const term = parser.term();
  parser.expect(undefined);
  return term;
}

/** @type {(parts: Term[]) => Term} */
const tuple = (parts) => (parts.length === 1 && parts[0] ? parts[0] : { symbol: parts.length ? "*" : "unit", parts });

/** @type {(token: string | undefined) => token is string} */
const isName = (token) => token !== undefined && /^['?\\]?[\p{L}\p{N}_]/u.test(token) && !token.endsWith(":");

class TermParser {
  /**
   * @param {string[]} tokens
   * @param {Notation} notation
   */
  constructor(tokens, notation) {
    this.tokens = tokens;
    this.notation = notation;
  }

  /** @returns {Term} */
  term() {
    const label = this.tokens[0]?.endsWith(":") ? (this.tokens.shift() ?? "").replace("~", "") : "";
    let left = this.product();
    while (this.eat("+")) {
      left = { symbol: "+", parts: [left, this.product()] };
    }
    return this.eat("->") ? { symbol: `${label}->`, parts: [left, this.term()] } : left;
  }

  product() {
    const factors = [this.application()];
    while (this.eat("*")) {
      factors.push(this.application());
    }
    return tuple(factors);
  }

  /** `Either a b`, or an atom and then any number of `list` and its like. */
  application() {
    const [first = "", second = ""] = this.tokens;
    const isWord = /^[A-Z][A-Za-z]{2}/.test(first) && !BASE_TYPES.includes(first.toLowerCase());
    const isPrefix = this.notation.isForTypes && (isWord || TYPE_CONSTRUCTORS.includes(first)) && !TYPE_CONSTRUCTORS.includes(second);
    /** @type {Term} */
    let term;
    if (isPrefix && this.startsAtom(1)) {
      this.tokens.shift();
      const parts = [this.atom()];
      while (this.startsAtom(0) && !TYPE_CONSTRUCTORS.includes(this.tokens[0] ?? "")) {
        parts.push(this.atom());
      }
      term = this.named(first, [tuple(parts)]);
    } else {
      term = this.atom();
    }
    for (let name = this.tokens[0]; isName(name); name = this.tokens[0]) {
      if (!this.notation.isForTypes || this.notation.isVariable(plainName(name))) {
        throw new Unreadable(`something is missing before \`${name}\``);
      }
      this.tokens.shift();
      term = this.named(name, [term]);
    }
    return term;
  }

  /** @returns {Term} */
  atom() {
    if (this.eat("(")) {
      const parts = this.termsBefore(")");
      this.expect(")");
      return tuple(parts);
    }
    if (this.eat("[")) {
      return this.list();
    }
    const name = this.tokens.shift();
    if (!isName(name) || name === "_") {
      throw new Unreadable(name === undefined ? "it ends too soon" : `\`${name}\` cannot stand there`);
    }
    const isVariable = this.notation.isVariable(plainName(name));
    if (this.tokens[0] === "(" && !(isVariable && this.notation.isForTypes && this.tokens[1] === ")")) {
      return this.named(name, [this.atom()]);
    }
    return isVariable ? plainName(name) : this.named(name, []);
  }

  /** @returns {Term} */
  list() {
    const elements = this.termsBefore("]");
    const tail = this.eat("|") ? this.term() : { symbol: "[]", parts: [] };
    this.expect("]");
    if (this.notation.isForTypes) {
      return { symbol: "list", parts: [tuple(elements)] };
    }
    return elements.reduceRight((rest, head) => ({ symbol: "|", parts: [head, rest] }), tail);
  }

  /** @param {string} close */
  termsBefore(close) {
    const terms = this.tokens[0] === close ? [] : [this.term()];
    while (this.eat(",")) {
      terms.push(this.term());
    }
    return terms;
  }

  /**
   * @param {string} name
   * @param {Term[]} parts
   */
  named(name, parts) {
    const isKnown = [...BASE_TYPES, ...TYPE_CONSTRUCTORS].includes(name.toLowerCase());
    return { symbol: isKnown ? name.toLowerCase() : plainName(name), parts };
  }

  /** @param {number} at */
  startsAtom(at) {
    return isName(this.tokens[at]) || this.tokens[at] === "(" || this.tokens[at] === "[";
  }

  /** @param {string} token */
  eat(token) {
    return this.tokens[0] === token && this.tokens.shift() !== undefined;
  }

  /** @param {string | undefined} token The end, if it is undefined. */
  expect(token) {
    const found = this.tokens.shift();
    if (found !== token) {
      throw new Unreadable(token === undefined ? `\`${found ?? ""}\` cannot stand there` : `a \`${token}\` is missing`);
    }
  }
}

/**
 * @param {Term} term
 * @param {Notation} notation
 * @returns {string}
 */
export function showTerm(term, notation) {
  if (typeof term === "string") {
    return term;
  }
  const { symbol, parts } = term;
  /** @type {(part: Term) => boolean} */
  const isInfix = (part) => typeof part !== "string" && part.parts.length > 1 && part.symbol !== "|";
  const shown = parts.map((it) => (isInfix(it) ? `(${showTerm(it, notation)})` : showTerm(it, notation)));
  if (parts.length > 1) {
    return symbol === "|" ? `[${shown.join("|")}]` : shown.join(` ${symbol} `);
  }
  const [only] = parts;
  if (only === undefined || notation.isForTypes) {
    return [...shown, symbol].join(" ");
  }
  const several = typeof only !== "string" && only.symbol === "*" ? only.parts : [only];
  return `${symbol}(${several.map((it) => showTerm(it, notation)).join(", ")})`;
}

/** @type {(term: Term, bindings: Map<string, Term>) => Term} */
export const substitute = (term, bindings) =>
  typeof term === "string" ? (bindings.get(term) ?? term) : { symbol: term.symbol, parts: term.parts.map((it) => substitute(it, bindings)) };

/** @type {(a: Term, b: Term) => boolean} */
export const areEqual = (a, b) => JSON.stringify(a) === JSON.stringify(b);

/** @type {(term: Term) => string[]} */
export const variablesOf = (term) => (typeof term === "string" ? [term] : term.parts.flatMap(variablesOf));

/**
 * The substitution that makes `general` into `instance`, if there is one.
 * @param {Term} general
 * @param {Term | undefined} instance
 * @param {Map<string, Term>} bindings
 * @returns {Map<string, Term> | undefined}
 */
export function match(general, instance, bindings = new Map()) {
  if (instance === undefined) {
    return undefined;
  }
  if (typeof general === "string") {
    return areEqual(bindings.get(general) ?? instance, instance) ? bindings.set(general, instance) : undefined;
  }
  const hasSameForm = typeof instance !== "string" && instance.symbol === general.symbol && instance.parts.length === general.parts.length;
  return hasSameForm && general.parts.every((it, at) => match(it, instance.parts[at], bindings)) ? bindings : undefined;
}
