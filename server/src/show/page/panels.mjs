// Draws what is known at one frame: the card that says what happens, and the lists under it.

import { bold, button, byId, code, element, line, math, quote, reveal, sentence } from "./dom.mjs";
import { isGenerating } from "./frames.mjs";
import { judgementAt } from "./tree.mjs";
/** @import { Problem, Rules } from "./data.js" */
/** @import { Content } from "./dom.mjs" */
/** @import { Frame, Proof } from "./frames.mjs" */

/** The most constraints that are listed. */
const LISTED_CONSTRAINTS = 1000;

/** @param {Content[]} children */
export const headline = (...children) => element("p", "headline", ...children);

/**
 * @param {"" | "good" | "bad"} mood
 * @param {Content[]} contents
 */
export function drawCard(mood, contents) {
  byId("step").className = mood;
  byId("step").replaceChildren(...contents);
}

/**
 * @param {Problem} problem
 * @param {Frame} frame
 * @param {number} position
 */
export function drawFrameCard(problem, { kind, proof, step, stated, taken }, position) {
  if (proof && kind === "constraint") {
    const conclusion = position === proof.closesAt ? [line("So ", ...judgementAt(proof, position))] : [];
    const equation = headline(element("span", "label", math(`C${stated}`)), math(problem.constraints[stated - 1] ?? ""));
    drawCard("", [equation, line(bold(proof.judgement.rule), ": ", ...originOf(problem, stated - 1)), ...conclusion]);
  } else if (proof) {
    drawCard("", [headline(...judgementAt(proof, position)), ...ruleOf(problem, proof, position)]);
  } else if (step) {
    const fails = problem.conflict?.chain.at(-1)?.step === taken - 1;
    const source = step.constraint === null ? [] : ["From ", math(`C${step.constraint + 1}`), " ", ...originOf(problem, step.constraint)];
    const what = line(bold(step.rule), ": ", ...sentence(step.effect));
    drawCard(fails ? "bad" : "", [headline(math(step.subject)), what, element("p", "note", ...source)]);
  } else if (kind === "start") {
    drawCard("", introduction(problem));
  } else {
    const omitted = problem.omitted_steps ? [line(`${problem.omitted_steps} more steps are not shown.`)] : [];
    drawCard(problem.ok ? "good" : "bad", [...outcome(problem), ...omitted, ...readings(problem)]);
  }
}

/** @param {Problem} problem */
function introduction({ derivation, legend }) {
  if (derivation) {
    const plan = "First the rules build a derivation and state constraints. Then those are solved.";
    return [headline("What is its type?"), line(plan), element("p", "note", "Step with the arrow keys or the buttons.")];
  }
  return [headline("Make both sides of each equation the same"), line(...sentence(legend.names ?? ""))];
}

/**
 * What a judgement's rule says, and the Γ that is new in it.
 * @param {Problem} problem
 * @param {Proof} proof
 * @param {number} position
 */
function ruleOf(problem, { judgement: { rule, context }, parent, opensAt }, position) {
  const meaning = problem.legend.typing.find(([name]) => name === rule)?.[1] ?? "";
  const isNew = position === opensAt && parent !== undefined && parent.judgement.context !== context;
  return [line(bold(rule), ": ", meaning), ...(isNew ? [line(...contextOf(problem, context))] : [])];
}

/**
 * @param {Problem} problem
 * @param {number} index
 */
function contextOf({ contexts }, index) {
  const { extends: outer = null, names = [] } = contexts?.[index] ?? {};
  const parts = [...(outer === null ? [] : [`Γ${outer}`]), ...names.map((it) => it.join(" : "))];
  const entries = (parts.length ? parts : ["∅"]).map((it, at) => element("span", "entry", math(it), at < parts.length - 1 ? "," : ""));
  return [math(`Γ${index}`), " = ", ...entries];
}

/**
 * The code that stated a constraint, and why.
 * @param {Problem} problem
 * @param {number} index
 * @returns {Content[]}
 */
function originOf({ origins, source }, index) {
  const origin = origins[index];
  return origin?.reason ? [quote(source, origin.span), ` – ${origin.reason}`] : [];
}

/**
 * How the names were read, and what another reading would give.
 * @param {Problem} problem
 */
function readings({ legend, reading }) {
  return reading ? [legend.names ?? "", ...reading.other_results].map((it) => element("p", "note", ...sentence(it))) : [];
}

/** @param {Problem} problem */
function outcome({ ok, type, root, unifier, conflict, errors, defined = {}, restriction }) {
  if (ok && type) {
    const solved = line(bold("Solved"), ": ", math(root ?? ""), restriction ? " comes to this type." : " comes to this most general type.");
    const names = Object.entries(defined).map(([name, its]) => line(code(name), math(` : ${its}`)));
    return [headline(math(type)), solved, ...names, ...(restriction ? [line(...sentence(restriction))] : [])];
  }
  if (ok) {
    const bindings = Object.entries(unifier ?? {}).map((it) => it.join(" ↦ "));
    const shown = `{ ${bindings.slice(0, 12).join(", ")}${bindings.length > 12 ? ", …" : ""} }`;
    return [headline(math(shown)), line(bold("Solved"), ": this is a most general unifier.")];
  }
  const verdict = conflict ? [headline(math(conflict.equation)), line(bold("No solution"), ": ", ...sentence(conflict.reason), ".")] : [];
  return [...verdict, ...(errors ?? []).map(({ message }) => line(bold("Error"), ": ", ...sentence(message.split("\n")[0] ?? "", code)))];
}

/**
 * @param {Problem} problem
 * @param {Frame} frame
 * @param {(constraint: number) => void} jump
 */
export function drawConstraints(problem, frame, jump) {
  const taken = problem.steps.slice(0, frame.taken);
  const current = frame.kind === "constraint" ? frame.stated - 1 : frame.step?.constraint;
  const reached = frame.kind === "step" ? Math.max(-1, ...taken.map((it) => it.constraint ?? -1)) : -1;
  const guilty = frame.kind === "result" ? (problem.conflict?.chain.map((link) => link.constraint) ?? []) : [];
  const rows = problem.constraints.slice(0, Math.min(frame.stated, LISTED_CONSTRAINTS)).map((equation, index) => {
    const state = index === current ? "now" : guilty.includes(index) ? "guilty" : index <= reached ? "done" : "";
    const origin = problem.origins[index];
    const why = element("span", "why", ...(origin?.reason ? [quote(problem.source, origin.span)] : []));
    const row = button(`row ${state}`, () => jump(index), element("span", "label", math(`C${index + 1}`)), math(equation), why);
    row.title = origin?.reason ?? "";
    return row;
  });
  const none = frame.kind === "start" || isGenerating(frame) ? "None yet." : "There are none.";
  byId("constraints-title").textContent = problem.derivation ? "Constraints" : "Equations";
  byId("constraints").replaceChildren(...(rows.length ? rows : [element("p", "note", none)]));
  reveal(byId("constraints"), rows[current ?? guilty.at(-1) ?? (isGenerating(frame) ? rows.length - 1 : -1)]);
}

/**
 * The Γ of a judgement, and those that it extends. With no judgement, all of them.
 * @param {Problem} problem
 * @param {Proof | undefined} proof
 */
export function drawContexts(problem, proof) {
  const indexes = proof ? [] : [...(problem.contexts?.keys() ?? [])];
  for (let index = proof?.judgement.context ?? null; index !== null; index = problem.contexts?.[index]?.extends ?? null) {
    indexes.unshift(index);
  }
  const panel = byId("contexts");
  panel.replaceChildren(...indexes.map((it) => element("div", "context", ...contextOf(problem, it))));
  reveal(panel, proof && panel.lastElementChild);
}

/**
 * What the steps so far have found, with the latest changes marked. After a failure, its history.
 * @param {Problem} problem
 * @param {Frame} frame
 */
export function drawKnown(problem, { kind, step, taken }) {
  const panel = byId("known");
  if (kind === "result" && problem.conflict) {
    const links = problem.conflict.chain.map(({ constraint, equation }) => {
      const origin = element("span", "origin", ...originOf(problem, constraint));
      return element("div", "row", element("span", "label", math(`C${constraint + 1}`)), math(equation), origin);
    });
    panel.replaceChildren(element("section", "", element("h2", "", "How it came to this"), element("div", "scrolls", ...links)));
    return;
  }
  const steps = problem.steps.slice(0, taken);
  /** @type {(field: "types" | "substitution", separator: string) => HTMLElement[]} */
  const table = (field, separator) => {
    /** @param {typeof steps} some */
    const after = (some) => new Map(some.flatMap((it) => Object.entries(it[field])));
    const before = after(steps.slice(0, -1));
    return [...after(steps)].map(([name, type]) => element("div", step && before.get(name) !== type ? "row now" : "row", math(name + separator + type)));
  };
  /** @type {[string, HTMLElement[]][]} */
  const lists = [
    ["Types so far", table("types", " : ")],
    ["Substitution", table("substitution", " ↦ ")],
    ["Still to solve", steps.findLast((it) => it.remaining)?.remaining?.map((it) => element("div", "row", math(it))) ?? []],
  ];
  const shown = lists.filter(([, rows]) => rows.length > 0);
  panel.replaceChildren(...shown.map(([title, rows]) => element("section", "", element("h2", "", title), element("div", "scrolls", ...rows))));
  panel.querySelectorAll(".scrolls").forEach((list) => reveal(list, [...list.querySelectorAll(".now")].at(-1)));
}

/**
 * @param {Rules} rules
 * @param {[string, string][]} solving
 * @param {[string, string][]} evaluating
 */
export function drawLegend({ symbols, typing, figures }, solving, evaluating = []) {
  /** @type {[string, [string, string][]][]} */
  const groups = [["Symbols", symbols], ["Typing rules", typing], ["Solving rules", solving], ["Evaluation rules", evaluating]];
  const drawn = figures.map(({ name, premises, conclusion }) =>
    element("div", "proof", element("div", "premises", ...premises.map(math)), element("div", "conclusion", math(conclusion)), element("span", "name", name)),
  );
  const sections = groups.filter(([, entries]) => entries.length > 0).flatMap(([title, entries]) => [
    element("h2", "", title),
    element("dl", "", ...entries.flatMap(([name, meaning]) => [element("dt", "math", name), element("dd", "", ...(title === "Evaluation rules" ? sentence(meaning, code) : [meaning]))])),
  ]);
  byId("legend").replaceChildren(element("div", "figures", ...drawn), ...sections);
}
