// Draws an explanation and steps through it. All of its text goes in as text nodes.

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const editor = globalThis.acquireVsCodeApi?.();
const bytes = new TextEncoder().encode(data.source);
const slice = (start, end) => new TextDecoder().decode(bytes.subarray(start, end));
/** Position 0 is before the first step, and this one after the last. */
const END = data.steps.length + 1;
let position = 0;

function element(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

/** A type or an equation, with the symbols of a lecture. */
function math(text) {
  const symbols = { "->": "→", " * ": " × ", " = ": " ≐ ", "forall ": "∀" };
  const pieces = text.replace(/->|(?<!\() [*=] |forall /g, (it) => symbols[it]).split(/((?<![\w'])'?[tΓC]\d+\b)/);
  const numbered = (name) => {
    const [, stem, number] = /(\D+)(\d+)/.exec(name);
    return element("span", stem.endsWith("t") ? "variable" : "", stem, element("sub", "", number));
  };
  return element("span", "math", ...pieces.map((piece, at) => (at % 2 ? numbered(piece) : piece)));
}

const sentence = (text, quoted = math) => text.split("`").map((part, at) => (at % 2 ? quoted(part) : part));
const row = (className, label, ...rest) => element("div", `row ${className}`, element("span", "label", label), ...rest);

function quote({ start, end }) {
  const text = [...slice(start, end).replace(/\s+/g, " ")];
  return element("code", "", text.length > 28 ? `${text.slice(0, 27).join("")}…` : text.join(""));
}

function drawConstraints() {
  return data.constraints.slice(0, 1000).map((equation, index) => {
    const made = row("", math(`C${index + 1}`), math(equation), element("span", "why", data.origins[index].reason));
    const first = data.steps.findIndex((step) => step.constraint === index);
    made.addEventListener("click", () => go(first < 0 ? END : first + 1));
    return made;
  });
}

/** Draws the tree, and returns each judgement's conclusion. */
function drawDerivation() {
  const parents = [byId("tree")];
  const conclusions = data.derivation.map(({ rule, depth, context, span, type, constraints: { start, end } }) => {
    const set = ["∅", `C${end}`][end - start] ?? `C${start + 1}…C${end}`;
    const conclusion = element("div", "conclusion", math(`Γ${context} ⊢ `), quote(span), math(` : ${type} ⊣ ${set}`));
    parents[depth + 1] = element("div", "premises");
    parents[depth].append(element("div", "proof", parents[depth + 1], conclusion, element("span", "name", rule)));
    return conclusion;
  });
  for (const [index, context] of data.contexts.entries()) {
    const parts = [...(context.extends === null ? [] : [`Γ${context.extends}`]), ...context.names.map((it) => it.join(" : "))];
    byId("contexts").append(element("span", "", math(`Γ${index}`), " = ", math(parts.join(", ") || "∅")));
  }
  return conclusions;
}

/** Shrinks a wide tree, as far as it stays readable. */
function fitDerivation() {
  const { firstChild: proof, clientWidth } = byId("tree");
  proof.style.fontSize = "";
  proof.style.fontSize = `${0.85 * Math.max(0.7, Math.min(1, (clientWidth - 8) / proof.offsetWidth))}rem`;
}

function drawStep(step) {
  const line = (...parts) => element("p", "", ...parts);
  const headline = (content) => element("p", "headline", content);
  const bold = (text) => element("b", "", text);
  if (step) {
    const fails = data.conflict && position === END - 1 && !data.omitted_steps;
    return [fails ? "bad" : "", headline(math(step.subject)), line(bold(step.rule), ": ", ...sentence(step.effect))];
  }
  if (position === 0) {
    const start = data.root ? ["Before solving, the type is ", math(data.root)] : ["Make both sides of each equation the same"];
    return ["", element("p", "headline", ...start), line("Step with the arrow keys or the buttons.")];
  }
  const notes = data.omitted_steps ? [line(`${data.omitted_steps} more steps are not shown.`)] : [];
  if (data.ok) {
    const unifier = Object.entries(data.unifier ?? {}).slice(0, 12).map((it) => it.join(" ↦ "));
    const more = Object.keys(data.unifier ?? {}).length > unifier.length ? ", …" : "";
    const verdict = data.type ? "is the most general type." : "is a most general unifier.";
    return ["good", headline(math(data.type ?? `{ ${unifier.join(", ")}${more} }`)), line(bold("Solved"), `: this ${verdict}`), ...notes];
  }
  const errors = (data.errors ?? []).map(({ message }) => line(bold("Error"), ": ", ...sentence(message, (it) => element("code", "", it))));
  if (!data.conflict) {
    return ["bad", ...errors];
  }
  const { equation, reason, chain } = data.conflict;
  const links = chain.map((link) => row("", math(`C${link.constraint + 1}`), math(link.equation)));
  const history = chain.length > 1 ? [element("h2", "", "How it came to this"), ...links] : [];
  return ["bad", headline(math(equation)), line(bold("No solution"), ": ", ...sentence(reason), "."), ...errors, ...notes, ...history];
}

/** What the steps so far have found, with the latest changes marked. */
function drawKnown(step) {
  const taken = data.steps.slice(0, position);
  const table = (title, field, separator) => {
    const [before, now] = [taken.slice(0, -1), taken].map((steps) => new Map(steps.flatMap((it) => Object.entries(it[field]))));
    const entry = ([name, type]) => element("div", step && before.get(name) !== type ? "row now" : "row", math(name + separator + type));
    return now.size ? [element("h2", "", title), ...[...now].map(entry)] : [];
  };
  const remaining = step?.remaining?.map((it) => element("div", "row", math(it))) ?? [];
  const left = remaining.length ? [element("h2", "", "Still to solve"), ...remaining] : [];
  return [...table("Types so far", "types", " : "), ...table("Substitution", "substitution", " ↦ "), ...left];
}

function reveal(container, target) {
  const [outer, inner] = [container, target ?? container].map((it) => it.getBoundingClientRect());
  container.scrollTop += Math.min(0, inner.top - outer.top) || Math.max(0, inner.bottom - outer.bottom);
  container.scrollLeft += Math.min(0, inner.left - outer.left) || Math.max(0, inner.right - outer.right);
}

function go(target) {
  position = Math.max(0, Math.min(END, target));
  editor?.setState({ position: position === END ? "end" : position, visit: document.body.dataset.visit });
  const step = data.steps[position - 1];
  const focus = position === END && data.conflict ? data.steps.at(-1) : step;
  byId("position").textContent = step ? `step ${position} of ${END - 1}` : position ? "result" : "start";
  byId("first").disabled = byId("back").disabled = position === 0;
  byId("last").disabled = byId("forward").disabled = position === END;

  const { start, end } = focus?.span ?? { start: 0, end: 0 };
  const mark = element("mark", "", slice(start, end));
  byId("source").replaceChildren(slice(0, start), ...(focus ? [mark] : []), slice(end));
  const [mood, ...contents] = drawStep(step);
  byId("step").className = mood;
  byId("step").replaceChildren(...contents);
  byId("known").replaceChildren(...drawKnown(step));

  const current = focus?.constraint ?? null;
  const reached = Math.max(-1, ...data.steps.slice(0, position).map((it) => it.constraint ?? -1));
  const guilty = new Set(position >= END - 1 ? data.conflict?.chain.map((link) => link.constraint) : []);
  rows.forEach((made, index) => {
    made.classList.toggle("now", index === current);
    made.classList.toggle("guilty", guilty.has(index));
    made.classList.toggle("done", index <= reached && index !== current && !guilty.has(index) && Boolean(focus));
  });
  const owns = ({ span, constraints }) =>
    current === null ? span.start <= start && end <= span.end : constraints.start <= current && current < constraints.end;
  const owner = focus && data.derivation?.findLastIndex(owns);
  conclusions.forEach((made, index) => made.classList.toggle("now", index === owner));
  reveal(byId("source"), focus && mark);
  reveal(byId("constraints"), rows[current]);
  reveal(byId("tree"), conclusions[owner]);
}

byId("title").textContent = data.system ? `Type inference in ${data.system}` : `Unification by ${data.algorithm}`;
byId("constraints-title").textContent = data.system ? "Constraints" : "Equations";
const rows = drawConstraints();
byId("constraints").append(...(rows.length ? rows : ["There are none."]));
byId("derivation").hidden = !data.derivation;
const conclusions = data.derivation ? drawDerivation() : [];
if (data.derivation) {
  fitDerivation();
  addEventListener("resize", fitDerivation);
}

const MOVES = [
  ["first", "Home", () => 0],
  ["back", "ArrowLeft", () => position - 1],
  ["forward", "ArrowRight", () => position + 1],
  ["last", "End", () => END],
];
for (const [button, key, target] of MOVES) {
  byId(button).addEventListener("click", () => go(target()));
  addEventListener("keydown", (event) => {
    if (event.key === key && !event.altKey && !event.ctrlKey && !event.metaKey) {
      event.preventDefault();
      go(target());
    }
  });
}
byId("theme").addEventListener("click", () => {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  dataset.theme = isDark ? "light" : "dark";
});

// An editor redraws the page after each edit, and the reader stays at the same step.
const saved = editor?.getState();
const wanted = saved?.visit && saved.visit === document.body.dataset.visit ? saved.position : document.body.dataset.start;
go(wanted === "end" ? END : Number(wanted ?? 0));
