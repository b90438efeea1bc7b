// Judges a student's answer. Any right one is accepted, whatever it calls its variables.

import { areEqual, BASE_TYPES, match, parseTerm, plainName, showTerm, substitute, Unreadable, variablesOf } from "./terms.mjs";
/** @import { Problem, Step } from "./data.js" */
/** @import { Notation, Term } from "./terms.mjs" */

/**
 * The words have types and terms between backticks.
 * @typedef {{ isRight: boolean, words: string }} Verdict
 */

/** The ways to write that a variable stands for a term, with those that could be misread last. */
const BINDS = ["↦", "|->", ":=", "<-", "←", "=>", "≐", "=", "/", ":", "->", "→"];

/** @type {(words: string) => Verdict} */
const wrong = (words) => ({ isRight: false, words });

/**
 * Whether the problem has an answer that a student could write.
 * @param {Problem} problem
 */
export function canBeAsked({ ok, type, shared, conflict }) {
  return ok ? !shared && !/(?<![\w'])_(?!\w)|\/\d/.test(type ?? "") : conflict !== undefined;
}

/**
 * Judges a type or a unifier.
 * @param {Problem} problem
 * @param {string} answer
 * @returns {Verdict}
 */
export function gradeAnswer(problem, answer) {
  try {
    return problem.derivation ? gradeType(problem, answer) : gradeUnifier(problem, answer);
  } catch (error) {
    if (error instanceof Unreadable || error instanceof RangeError) {
      return wrong(`That cannot be read: ${error instanceof Unreadable ? error.message : "it is too deeply nested"}.`);
    }
    throw error;
  }
}

/**
 * Judges the claim that there is no solution.
 * @param {Problem} problem
 * @returns {Verdict}
 */
export function gradeFailure({ conflict, derivation }) {
  if (conflict) {
    return { isRight: true, words: `Right. Solving comes to \`${conflict.equation}\`, and ${conflict.reason}.` };
  }
  return wrong(derivation ? "No, this term has a type." : "No, these equations have a unifier.");
}

/**
 * Judges the choice of a solving rule. Where two rules apply, both are right.
 * @param {Problem} problem
 * @param {Step} step
 * @param {string} rule
 */
export function isRightRule(problem, step, rule) {
  const [left = "", right] = step.subject.split(" = ");
  const failsOccursCheck = step.rule === "eliminate" && problem.conflict !== undefined && step === problem.steps.at(-1);
  const isVariable = problem.reading?.variables.includes(left) ?? /^('\w+|t\d+|\p{Script=Greek}\S*)$/u.test(left);
  const alternatives = left === right ? ["delete", ...(isVariable ? [] : ["decompose"])] : failsOccursCheck ? ["occurs"] : [];
  return rule === step.rule || alternatives.includes(rule);
}

/**
 * @param {Problem} problem
 * @param {string} answer
 * @returns {Verdict}
 */
function gradeType({ type, abbreviations = {} }, answer) {
  const keyNames = [type ?? "", ...Object.values(abbreviations)].flatMap((it) => it.match(/(?<![\w'])[a-zA-Z][\w.']*/g) ?? []);
  /** @type {Notation} */
  const notation = {
    isForTypes: true,
    isVariable: (name) => !keyNames.includes(name) && /^(['\\_\p{Script=Greek}]|[a-zA-Z]\d*'*$|(alpha|beta|gamma|delta|tau)\d*$)/u.test(name),
  };
  /** @type {[Term, Term][]} */
  const meanings = Object.entries(abbreviations).map(([name, meaning]) => [parseTerm(name, notation), parseTerm(meaning, notation)]);
  /** @param {string} text */
  const read = (text) => expanded(parseTerm(text.replace(/^\s*(?:(?:∀|forall\b)[^.]*\.\s*)+/, ""), notation), meanings);
  const given = read(answer);
  if (type === undefined) {
    return wrong("That is not a type of this term. Work through the steps to see what each part needs.");
  }
  // In the notation of lectures `B` is `bool`, but it may as well be a variable.
  const key = read(type);
  if ([given, read(answer.replace(/\bB\b/g, "bool"))].some((it) => match(key, it) && match(it, key))) {
    return { isRight: true, words: "Right: that is the most general type." };
  }
  const [narrower, wider] = [match(key, given), match(given, key)];
  if (narrower) {
    const [fixed, merged] = lostFreedom(narrower);
    const why = fixed ? `a variable would do where you have \`${showTerm(fixed[1], notation)}\`` : `\`${merged?.[2] ?? ""}\` stands for two types that need not be the same`;
    return wrong(`The term has that type, but it is not the most general: ${why}.`);
  }
  if (wider) {
    const [fixed, merged] = lostFreedom(wider);
    const why = fixed ? `\`${fixed[0]}\` cannot be just any type` : `\`${merged?.[0] ?? ""}\` and \`${merged?.[1] ?? ""}\` have to be the same`;
    return wrong(`That is too general, so it is not a type of this term: ${why}.`);
  }
  return wrong(`That is not a type of this term. ${hintAbout(key, given)}`);
}

/**
 * @param {Term} term
 * @param {[Term, Term][]} meanings Each abbreviation, and what it stands for.
 * @returns {Term}
 */
function expanded(term, meanings) {
  for (const [abbreviation, meaning] of meanings) {
    const bindings = match(abbreviation, term);
    if (bindings) {
      return expanded(substitute(meaning, bindings), meanings);
    }
  }
  return typeof term === "string" ? term : { symbol: term.symbol, parts: term.parts.map((it) => expanded(it, meanings)) };
}

/**
 * Why a substitution is more than a renaming: a variable and the term that it is fixed to, or two
 * variables and the one that both become.
 * @param {Map<string, Term>} bindings
 * @returns {[[string, Term] | undefined, [string, string, string] | undefined]}
 */
function lostFreedom(bindings) {
  const all = [...bindings];
  /** @type {[string, string, string][]} */
  const merged = all.flatMap(([name, image], at) => {
    const earlier = all.slice(0, at).find(([, other]) => other === image);
    return earlier && typeof image === "string" ? [[earlier[0], name, image]] : [];
  });
  return [all.find(([, image]) => typeof image !== "string"), merged[0]];
}

/**
 * Names the first parameter at which two types part ways, without giving the answer.
 * @param {Term} key
 * @param {Term} given
 */
function hintAbout(key, given) {
  /** @type {(type: Term) => Term[]} */
  const spine = (type) => (typeof type !== "string" && type.symbol.endsWith("->") ? [...type.parts.slice(0, 1), ...type.parts.slice(1).flatMap(spine)] : [type]);
  const [wanted, written] = [spine(key), spine(given)];
  if (wanted.length !== written.length) {
    return `Yours takes ${written.length > wanted.length ? "more" : "fewer"} arguments than the term does.`;
  }
  const differs = wanted.findIndex((_, at) => {
    const [a, b] = [{ symbol: "*", parts: wanted.slice(0, at + 1) }, { symbol: "*", parts: written.slice(0, at + 1) }];
    return !match(a, b) || !match(b, a);
  });
  return differs === wanted.length - 1 ? "Look again at its result." : `Look again at argument ${differs + 1}.`;
}

/**
 * @param {Problem} problem
 * @param {string} answer
 * @returns {Verdict}
 */
function gradeUnifier({ reading, constraints, unifier = {} }, answer) {
  const [variables, constants] = [reading?.variables.map(plainName) ?? [], reading?.constants.map(plainName) ?? []];
  const newVariable = { types: /^([^a-zA-Z\d]|[a-zA-Z]\d*'*$)/, prolog: /^[^a-z\d]/, logic: /^([^a-zA-Z\d]|[u-z]\d*'*$)/ }[reading?.convention ?? "types"];
  /** @type {Notation} */
  const notation = {
    isForTypes: reading?.convention === "types",
    isVariable: (name) => variables.includes(name) || (![...constants, ...BASE_TYPES].includes(name) && newVariable.test(name)),
  };
  const equations = constraints.map((it) => it.split(" = ").map((side) => parseTerm(side, notation)));
  const key = new Map(Object.entries(unifier).map(([name, term]) => [plainName(name), parseTerm(term, notation)]));
  const everything = { symbol: "*", parts: variables };

  /** @type {(bindings: Map<string, Term>) => Verdict & { isUnifier: boolean }} */
  const grade = (bindings) => {
    for (const [index, sides] of equations.entries()) {
      const [left = "", right = ""] = sides.map((it) => substitute(it, bindings));
      if (!areEqual(left, right)) {
        const shown = `\`${showTerm(left, notation)}\` and \`${showTerm(right, notation)}\``;
        return { ...wrong(`That is not a unifier: it makes the sides of \`C${index + 1}\` into ${shown}, which differ.`), isUnifier: false };
      }
    }
    const [fixed, merged] = lostFreedom(match(substitute(everything, key), substitute(everything, bindings)) ?? new Map());
    if (!fixed && !merged) {
      return { isRight: true, words: "Right: that is a most general unifier.", isUnifier: true };
    }
    const why = fixed ? `\`${fixed[0]}\` need not be \`${showTerm(fixed[1], notation)}\`` : `\`${merged?.[0] ?? ""}\` and \`${merged?.[1] ?? ""}\` need not be the same`;
    return { ...wrong(`That is a unifier, but not the most general: ${why}.`), isUnifier: true };
  };
  const verdicts = readings(answer, notation).flatMap((it) => [resolved(it), it]).map(grade);
  return verdicts.find((it) => it.isRight) ?? verdicts.find((it) => it.isUnifier) ?? verdicts[0] ?? wrong("");
}

/**
 * The substitutions that an answer may mean. Books write both `x/a` and `a/x`.
 * @param {string} answer
 * @param {Notation} notation
 */
function readings(answer, notation) {
  const pairs = bindingTexts(answer).map((text) => {
    const sign = BINDS.find((it) => text.includes(it));
    if (sign === undefined) {
      throw new Unreadable("write each binding as `x = term`, with commas between");
    }
    const at = text.indexOf(sign);
    return [text.slice(0, at), text.slice(at + sign.length)].map((side) => parseTerm(side, notation));
  });
  /** @type {(oriented: Term[][]) => Map<string, Term>[]} */
  const substitution = (oriented) => {
    const entries = oriented.flatMap(([name, term]) => (typeof name === "string" && term ? [/** @type {const} */ ([name, term])] : []));
    return new Map(entries).size === pairs.length ? [new Map(entries)] : [];
  };
  const found = [pairs, ...(answer.includes("/") ? [pairs.map((it) => it.toReversed())] : [])].flatMap(substitution);
  if (found.length === 0) {
    const notVariable = pairs.map(([name = ""]) => name).find((it) => typeof it !== "string");
    throw new Unreadable(notVariable ? `only a variable can be bound, and \`${showTerm(notVariable, notation)}\` is not one` : "a variable is bound twice");
  }
  return found;
}

/**
 * Splits `{x = a, y = f(a, b)}` at the commas that are outside brackets.
 * @param {string} answer
 */
function bindingTexts(answer) {
  const inside = answer.trim().replace(/^[σθSs]\s*=\s*(?=[{[])/, "").replace(/^\{(.*)\}$/s, "$1").replace(/^\[([^\]]*(?:[=↦/→>].*)?)\]$/s, "$1");
  let [depth, marked] = [0, ""];
  for (const character of inside.replace(/^\s*(∅|empty|id)\s*$/, "")) {
    depth += Number("([".includes(character)) - Number(")]".includes(character));
    marked += depth === 0 && ",;".includes(character) ? "\n" : character;
  }
  return marked.split("\n").filter((it) => it.trim() !== "");
}

/**
 * Reads `x = g(y), y = a` as `x = g(a), y = a`, unless the bindings go round in a circle.
 * @param {Map<string, Term>} bindings
 */
function resolved(bindings) {
  let current = bindings;
  for (let round = 0; round <= bindings.size && JSON.stringify([...current]).length < 100_000; round++) {
    if ([...current].every(([name, term]) => term === name || variablesOf(term).every((it) => (bindings.get(it) ?? it) === it))) {
      return current;
    }
    current = new Map([...current].map(([name, term]) => [name, substitute(term, bindings)]));
  }
  return bindings;
}
