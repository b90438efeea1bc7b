// Marks an answer, step for step as `explain/marking.rs` does in the checker. The tables and the words
// are that module's, and a test holds the two to the same verdicts.

import { bindingsIn, Refused, respelt, saysNone, typeIn, withoutLabel } from "./answers.mjs";
import { symbolOf, Unreadable, Vocabulary } from "./terms.mjs";
/** @import { Conventions, Question, Term } from "./data.js" */

/** @typedef {{ isRight: boolean, words: string }} Verdict The words have types and terms between backticks. */
/** @typedef {[string, ...string[]]} Finding The name of a template, and its details. */
/** @typedef {[Term, Term][]} Substitution */

/**
 * @param {Question} question
 * @param {string} answer
 * @param {Conventions} conventions
 * @returns {Verdict}
 */
export function mark(question, answer, conventions) {
  const [name, ...details] = new Marker(question, conventions).findingOn(answer);
  const template = conventions.words.find(([it]) => it === name)?.[1] ?? "";
  const words = template.replace(/#(\d)/g, (_, index) => details[Number(index)] ?? "");
  return { isRight: words.startsWith("Right"), words };
}

class Marker {
  /**
   * @param {Question} question
   * @param {Conventions} conventions
   */
  constructor(question, conventions) {
    this.question = question;
    this.conventions = conventions;
    this.vocabulary = new Vocabulary(question, conventions);
  }

  /**
   * @param {string} written
   * @returns {Finding}
   */
  findingOn(written) {
    const { unknowns, why_none: whyNone } = this.question;
    try {
      const answer = respelt(written, this.conventions);
      if (saysNone(answer, this.conventions)) {
        return whyNone === null ? [unknowns === null ? "HasType" : "HasUnifier"] : ["RightNone", whyNone];
      }
      return unknowns === null ? this.onType(typeIn(answer, this.conventions)) : this.onUnifier(unknowns, answer);
    } catch (error) {
      if (error instanceof Refused) {
        return [error.message, ...error.details];
      }
      // A browser's stack may be too small for an answer that is all brackets. Firefox has an error of its own for that.
      if (error instanceof RangeError || (error instanceof Error && error.name === "InternalError")) {
        return ["TooLong"];
      }
      throw error;
    }
  }

  /**
   * @param {string} answer
   * @returns {Finding}
   */
  onType(answer) {
    const given = this.expanded(this.read(answer));
    if (this.question.key === null) {
      return ["NoType"];
    }
    const key = this.expanded(this.question.key);
    const asBool = substitute(given, [[this.read("B"), this.read("bool")]]);
    if ([given, asBool].some((it) => matching(key, it) && matching(it, key))) {
      return [this.question.is_weak ? "RightWeakType" : "RightType"];
    }
    const narrower = this.loss(matching(key, given), "TypeFixed", "TypeMerged");
    return narrower ?? this.loss(matching(given, key), "TypeTooFree", "TypeTooSeparate") ?? firstDifference(key, given);
  }

  /**
   * @param {Term} unknowns
   * @param {string} answer
   * @returns {Finding}
   */
  onUnifier(unknowns, answer) {
    const readings = this.substitutions(answer).flatMap((it) => [resolved(it, this.conventions.limits.resolved), it]);
    const findings = readings.map((it) => this.onSubstitution(unknowns, it));
    return findings.find(([it]) => it === "RightUnifier") ?? findings.find(([it]) => it !== "NoUnifier") ?? findings[0] ?? ["Empty"];
  }

  /**
   * @param {Term} unknowns
   * @param {Substitution} given
   * @returns {Finding}
   */
  onSubstitution(unknowns, given) {
    const { equations, key } = this.question;
    for (const [index, sides] of equations.entries()) {
      const [left = 0, right = 0] = sides.map((it) => substitute(it, given));
      if (!areEqual(left, right)) {
        return ["NoUnifier", String(index + 1), this.show(left), this.show(right)];
      }
    }
    return this.loss(key === null ? undefined : matching(key, substitute(unknowns, given)), "UnifierFixed", "UnifierMerged") ?? ["RightUnifier"];
  }

  /**
   * Why a substitution is more than a renaming: it fixes a variable to a term, or merges two into one.
   * @param {Substitution | undefined} bindings
   * @param {string} fixed
   * @param {string} merged
   * @returns {Finding | undefined}
   */
  loss(bindings = [], fixed, merged) {
    const term = bindings.find(([, image]) => typeof image !== "number");
    const pairs = bindings.flatMap(([second, image], at) => bindings.slice(0, at).filter((it) => it[1] === image).map(([first]) => [first, second, image]));
    const details = term ?? pairs[0];
    return details && [term ? fixed : merged, ...details.map((it) => this.show(it))];
  }

  /**
   * The substitutions that an answer may mean. Books write both `x/a` and `a/x`.
   * @param {string} answer
   */
  substitutions(answer) {
    /** @type {[Substitution, Substitution]} */
    const [written, reversed] = [[], []];
    const bare = withoutLabel(answer, this.vocabulary.variables.map(([, text]) => text), this.conventions);
    for (const [before, after, sign] of bindingsIn(bare, this.conventions)) {
      const [left, right] = [this.read(before), this.read(after)];
      const isTurned = this.conventions.either_way.includes(sign) && typeof left !== "number";
      written.push(isTurned ? [right, left] : [left, right]);
      reversed.push(isTurned || sign === "/" ? [right, left] : [left, right]);
    }
    const found = [written, reversed].filter((all) => all.every(([it], at) => typeof it === "number" && all.findIndex(([other]) => other === it) === at));
    const notVariable = written.find(([it]) => typeof it !== "number");
    if (found.length === 0) {
      throw notVariable ? new Refused("NotAVariable", this.show(notVariable[0])) : new Refused("BoundTwice");
    }
    return found;
  }

  /** @param {string} written */
  read(written) {
    const text = written.trim();
    try {
      return this.vocabulary.read(text);
    } catch (error) {
      if (!(error instanceof Unreadable)) {
        throw error;
      }
      const before = Array.from(text.slice(0, error.offset).trimEnd()).slice(-this.conventions.limits.quoted).join("");
      throw new Refused(before ? "UnreadableAfter" : "Unreadable", error.message, before);
    }
  }

  /**
   * @param {Term} type
   * @returns {Term}
   */
  expanded(type) {
    for (const [name, meaning] of this.question.abbreviations) {
      const bindings = matching(name, type);
      if (bindings) {
        return this.expanded(substitute(meaning, bindings));
      }
    }
    return typeof type === "number" ? type : { symbol: type.symbol, parts: type.parts.map((it) => this.expanded(it)) };
  }

  /** @param {Term} term */
  show(term) {
    const [characters, { shown }] = [Array.from(this.vocabulary.show(term)), this.conventions.limits];
    return characters.slice(0, shown).join("") + (characters.length > shown ? "…" : "");
  }
}

/**
 * Names the first parameter at which two types part ways, without giving the answer.
 * @param {Term} key
 * @param {Term} given
 * @returns {Finding}
 */
function firstDifference(key, given) {
  /** @type {(type: Term) => Term[]} */
  const spine = (type) => (typeof type !== "number" && type.symbol === "->" ? [...type.parts.slice(0, 1), ...type.parts.slice(1).flatMap(spine)] : [type]);
  const [wanted, written] = [spine(key), spine(given)];
  if (wanted.length !== written.length) {
    return [written.length > wanted.length ? "MoreArguments" : "FewerArguments"];
  }
  const differs = wanted.slice(0, -1).findIndex((_, at) => {
    const [a, b] = [{ symbol: "*", parts: wanted.slice(0, at + 1) }, { symbol: "*", parts: written.slice(0, at + 1) }];
    return !matching(a, b) || !matching(b, a);
  });
  return differs < 0 ? ["WrongResult"] : ["WrongArgument", String(differs + 1)];
}

/** @type {(a: unknown, b: unknown) => boolean} */
const areEqual = (a, b) => JSON.stringify(a) === JSON.stringify(b);

/** @type {(term: Term, bindings: Substitution) => Term} */
const substitute = (term, bindings) =>
  typeof term === "number" ? (bindings.find(([it]) => it === term)?.[1] ?? term) : { symbol: term.symbol, parts: term.parts.map((it) => substitute(it, bindings)) };

/** @type {(term: Term) => number} */
const symbolsIn = (term) => (typeof term === "number" ? [] : term.parts).reduce((/** @type {number} */ size, it) => size + symbolsIn(it), 1);

/**
 * The substitution that makes `general` into `instance`, if there is one.
 * @param {Term} general
 * @param {Term} instance
 * @param {Substitution} bindings
 * @returns {Substitution | undefined}
 */
function matching(general, instance, bindings = []) {
  if (typeof general === "number") {
    const known = bindings.find(([it]) => it === general);
    bindings.push(...(known ? [] : [/** @type {[Term, Term]} */ ([general, instance])]));
    return !known || areEqual(known[1], instance) ? bindings : undefined;
  }
  const parts = typeof instance === "number" ? [] : instance.parts;
  const hasSameForm = symbolOf(instance) === general.symbol && parts.length === general.parts.length;
  return hasSameForm && general.parts.every((it, at) => matching(it, parts[at] ?? 0, bindings)) ? bindings : undefined;
}

/**
 * Reads `x = g(y), y = a` as `x = g(a), y = a`, unless the bindings go round in a circle.
 * @param {Substitution} bindings
 * @param {number} limit
 */
function resolved(bindings, limit) {
  let current = bindings;
  for (let round = 0; round <= bindings.length; round++) {
    /** @type {Substitution} */
    const next = current.map(([variable, term]) => [variable, substitute(term, bindings)]);
    if (next.reduce((size, [, term]) => size + symbolsIn(term), 0) > limit) {
      break;
    }
    if (areEqual(next, current)) {
      return current;
    }
    current = next;
  }
  return bindings;
}
