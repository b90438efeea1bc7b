// Reads and prints the types and terms of an answer, as `explain/equations` does in the checker.

/** @import { Conventions, Question, Term } from "./data.js" */
/** @typedef {{ kind: string, start: number, end: number, key: string }} Token */

const NAME_PART = String.raw`_\{[\p{Alphabetic}\p{N} ]*\}|[\p{Alphabetic}\p{N}_'′]`;
const NAME = new RegExp(String.raw`^(?:(?=[A-Z])(?:${NAME_PART}|\.(?=[A-Za-z]))+|['\\?]?(?=[\p{Alphabetic}\p{N}_])(?:${NAME_PART})+)`, "u");

/** The forms of term, from the one that binds loosest. */
const [ARROW, SUM, PRODUCT, PREFIX, POSTFIX, ATOM] = [0, 1, 2, 3, 4, 5];

/** The text is not a term, from an offset on. */
export class Unreadable extends Error {
  /**
   * @param {string} message
   * @param {number} offset
   */
  constructor(message, offset) {
    super(message);
    this.offset = offset;
  }
}

/**
 * `t1`, `t_1`, `t_{1}` and `t₁` are one name.
 * @param {string} name
 */
const keyOf = (name) => name.replace(/[₀-₉]/g, (it) => it.normalize("NFKC")).replaceAll("′", "'").replace(/[{} ]/g, "").replace(/(?<=.)_(?=\d[^_]*$)/u, "");

/** @type {(token: Token | undefined) => boolean} */
const startsTerm = (token) => ["Name", "Open", "OpenList"].includes(token?.kind ?? "");

/** @type {(parts: Term[]) => Term} */
const product = (parts) => (parts.length === 1 && parts[0] !== undefined ? parts[0] : { symbol: "*", parts });

/**
 * @param {string} text
 * @param {Conventions} conventions
 */
function tokensOf(text, { spellings }) {
  /** @type {Token[]} */
  const tokens = [];
  for (let start = 0; start < text.length; ) {
    const rest = text.slice(start);
    const ignored = /^(\s|-(?=list)|\.(?=\s*$))/.exec(rest)?.[0];
    const [spelt, kind] = spellings.find(([it]) => rest.startsWith(it)) ?? (ignored ? [ignored, ""] : [NAME.exec(rest)?.[0], "Name"]);
    if (spelt === undefined) {
      throw new Unreadable(`\`${Array.from(rest)[0] ?? ""}\` has no meaning`, start);
    }
    if (kind && kind !== "LineBreak") {
      tokens.push({ kind, start, end: start + spelt.length, key: keyOf(spelt) });
    }
    start += spelt.length;
  }
  return [...tokens, { kind: "End", start: text.length, end: text.length, key: "" }];
}

/** The variables and the symbols of a problem, and those that an answer adds. */
export class Vocabulary {
  /**
   * @param {Question} question
   * @param {Conventions} conventions
   */
  constructor(question, conventions) {
    this.conventions = conventions;
    this.convention = question.convention;
    this.variables = [...question.variables];
    this.symbols = new Map(question.symbols.map(([key, text, notation]) => [key, { text, notation }]));
    this.hasCommaTuples = question.has_comma_tuples;
    this.isHaskell = question.is_haskell;
  }

  /** @param {string} text */
  read(text) {
    const parser = new TermParser(this, text);
    const term = parser.term();
    parser.expect("End", "the end");
    return term;
  }

  /** @param {string} key */
  isKnownType(key) {
    return [...this.conventions.base_types, ...this.conventions.type_constructors].includes(key.toLowerCase());
  }

  /** @param {string} key */
  isTypeConstructor(key) {
    return this.isKnownType(key) ? this.conventions.type_constructors.includes(key.toLowerCase()) : /^[A-Z][A-Za-z]{2}/.test(key);
  }

  /** @param {string} key */
  isVariable(key) {
    const isNew = !this.symbols.has(key) && !this.isKnownType(key) && new RegExp(this.conventions.variables[this.convention]).test(key);
    return key === "_" || this.variables.some(([it]) => it === key) || isNew;
  }

  /**
   * @param {Term} term
   * @param {number} loosest The loosest form that needs no parentheses here.
   * @returns {string}
   */
  show(term, loosest = ARROW) {
    const [form, text] = typeof term === "number" ? [ATOM, this.variables[term]?.[1] ?? "_"] : this.#written(term);
    return form < loosest ? `(${text})` : text;
  }

  /**
   * @param {Exclude<Term, number>} term
   * @returns {[number, string]}
   */
  #written({ symbol, parts }) {
    const { text = "", notation = symbol } = this.symbols.get(symbol) ?? {};
    const [first = 0, second = 0] = parts;
    /** @type {(separator: string, loosest: number) => string} */
    const all = (separator, loosest) => parts.map((it) => this.show(it, loosest)).join(separator);
    const listed = () => `(${all(", ", ARROW)})`;
    switch (parts.length ? notation : "") {
      case "":
        return [ATOM, text];
      case "->":
        return [ARROW, `${this.show(first, SUM)} -> ${this.show(second)}`];
      case "*":
        return this.hasCommaTuples ? [ATOM, listed()] : [PRODUCT, all(" * ", PREFIX)];
      case "Infix":
        return [SUM, `${this.show(first, SUM)} ${text} ${this.show(second, PRODUCT)}`];
      case "Prefix":
        return [PREFIX, `${text} ${all(" ", ATOM)}`];
      case "Postfix":
        return [POSTFIX, `${parts.length > 1 || (this.hasCommaTuples && symbolOf(first) === "*") ? listed() : this.show(first, POSTFIX)} ${text}`];
      case "Cell":
        return [ATOM, `[${this.show(first)}${symbolOf(second) === symbol ? `, ${this.show(second).slice(1)}` : symbolOf(second) === "[]" ? "]" : `|${this.show(second)}]`}`];
      default:
        return [ATOM, notation === "Brackets" && parts.length === 1 ? `[${this.show(first)}]` : text + listed()];
    }
  }
}

/** @type {(term: Term) => string | undefined} */
export const symbolOf = (term) => (typeof term === "number" ? undefined : term.symbol);

class TermParser {
  /**
   * @param {Vocabulary} vocabulary
   * @param {string} text
   */
  constructor(vocabulary, text) {
    this.vocabulary = vocabulary;
    this.text = text;
    this.tokens = tokensOf(text, vocabulary.conventions);
    vocabulary.isHaskell ||= this.tokens.some((_, at) => this.startsPrefixType(at));
  }

  /**
   * Whether `Maybe a`, `Maybe [a]` or `f x` starts at a token, and not `Foo list`.
   * @param {number} at
   */
  startsPrefixType(at) {
    const [name, next] = this.tokens.slice(at, at + 2);
    if (name?.kind !== "Name" || !next) {
      return false;
    }
    const takesNext = !this.vocabulary.isTypeConstructor(next.key) || (/^\p{Uppercase}/u.test(name.key) && !/^\p{Lowercase}/u.test(next.key));
    const isType = this.vocabulary.isTypeConstructor(name.key) && ["Name", "OpenList"].includes(next.kind) && takesNext;
    const isArgument = /^(?!t$)([^A-Za-z]|.[\d']*$)/.test(next.key) || this.vocabulary.conventions.base_types.includes(next.key.toLowerCase());
    return isType || (isFunctionLetter(name.key) && next.kind === "Name" && isArgument);
  }

  /** @returns {Term} */
  term() {
    let term = this.product();
    while (this.eat("Plus")) {
      term = this.symbol("+", "+", "Infix", [term, this.product()]);
    }
    return this.eat("Arrow") ? { symbol: "->", parts: [term, this.term()] } : term;
  }

  product() {
    const factors = [this.application()];
    while (this.eat("Times")) {
      factors.push(this.application());
    }
    return product(factors);
  }

  /** `Either a b`, or else an atom or `(a, b)` and then any number of `list` and its like. */
  application() {
    const [name, next] = this.tokens;
    const isHead = name?.kind === "Name" && (this.vocabulary.isTypeConstructor(name.key) || isFunctionLetter(name.key));
    if (name && (this.startsPrefixType(0) || (this.vocabulary.isHaskell && isHead && next?.kind === "Open" && name.end < next.start))) {
      this.tokens.shift();
      const parts = [];
      while (startsTerm(this.tokens[0])) {
        parts.push(this.atom());
      }
      return this.named(name, "Prefix", parts);
    }
    let parts = this.eat("Open") ? this.arguments() : [this.atom()];
    for (let constructor = this.eat("Name"); constructor; constructor = this.eat("Name")) {
      parts = [this.named(constructor, "Postfix", parts)];
    }
    return this.parenthesized(parts);
  }

  /** @returns {Term} */
  atom() {
    if (this.eat("Open")) {
      return this.parenthesized(this.arguments());
    }
    if (this.eat("OpenList")) {
      return this.list();
    }
    const name = this.expect("Name", "a type or a term");
    const isApart = this.vocabulary.isHaskell && name.end < (this.tokens[0]?.start ?? 0);
    if (!isApart && this.eat("Open")) {
      return this.named(name, "Call", this.arguments());
    }
    return this.vocabulary.isVariable(name.key) ? this.variable(name) : this.named(name, "Call", []);
  }

  /** @param {Term[]} parts */
  parenthesized(parts) {
    this.vocabulary.hasCommaTuples ||= parts.length > 1;
    return parts.length ? product(parts) : this.symbol("unit", "()", "Call", []);
  }

  arguments() {
    const parts = this.termsBefore("Close");
    this.expect("Close", "`)`");
    return parts;
  }

  /** @returns {Term} */
  list() {
    if (this.vocabulary.convention === "types") {
      const element = this.term();
      this.expect("CloseList", "`]`");
      return this.symbol("list", "list", "Brackets", [element]);
    }
    const elements = this.termsBefore("CloseList");
    const tail = this.eat("Bar") ? this.term() : this.symbol("[]", "[]", "Call", []);
    this.expect("CloseList", "`]`");
    return elements.reduceRight((rest, head) => this.symbol("[_|_]", "[_|_]", "Cell", [head, rest]), tail);
  }

  /** @param {string} close */
  termsBefore(close) {
    const terms = this.tokens[0]?.kind === close ? [] : [this.term()];
    while (terms.length > 0 && this.eat("Comma")) {
      terms.push(this.term());
    }
    return terms;
  }

  /**
   * Each `_` is a variable of its own.
   * @param {Token} name
   */
  variable({ key, start, end }) {
    const { variables } = this.vocabulary;
    const known = key === "_" ? -1 : variables.findIndex(([it]) => it === key);
    const anonymous = `_G${variables.filter(([it]) => it === "_").length + 1}`;
    return known >= 0 ? known : variables.push([key, key === "_" ? anonymous : this.text.slice(start, end)]) - 1;
  }

  /**
   * @param {Token} name
   * @param {string} notation
   * @param {Term[]} parts
   */
  named({ key: written, start, end }, notation, parts) {
    const key = this.vocabulary.isKnownType(written) ? written.toLowerCase() : written;
    return this.symbol(key, this.text.slice(start, end), notation, key === "list" && parts.length > 1 ? [product(parts)] : parts);
  }

  /**
   * @param {string} symbol
   * @param {string} text
   * @param {string} notation
   * @param {Term[]} parts
   * @returns {Term}
   */
  symbol(symbol, text, notation, parts) {
    const { symbols } = this.vocabulary;
    symbols.set(symbol, symbols.get(symbol) ?? { text, notation });
    return { symbol, parts };
  }

  /** @param {string} kind */
  eat(kind) {
    return this.tokens[0]?.kind === kind ? this.tokens.shift() : undefined;
  }

  /**
   * @param {string} kind
   * @param {string} wanted
   */
  expect(kind, wanted) {
    const token = this.eat(kind);
    if (!token) {
      throw new Unreadable(`expected ${wanted}`, this.tokens[0]?.start ?? 0);
    }
    return token;
  }
}

/** @type {(key: string) => boolean} */
const isFunctionLetter = (key) => /^[f-h][\d']*$/.test(key);
