// Makes elements. All text goes in as text nodes, so none of it can become markup.

/** @import { Span } from "./data.js" */
/** @typedef {Node | string} Content */

/** The columns of source that fit its panel in large print. */
const LARGE_PRINT_COLUMNS = 42;

/** The columns of source that fit half of the page in small print. */
const SMALL_PRINT_COLUMNS = 58;

/** @param {string} id */
export function byId(id) {
  const found = document.getElementById(id);
  if (!found) {
    throw new Error(`the page has no #${id}`);
  }
  return found;
}

/**
 * @param {string} tag
 * @param {string} className
 * @param {Content[]} children
 */
export function element(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

/**
 * @param {string} className
 * @param {() => void} onClick
 * @param {Content[]} children
 */
export function button(className, onClick, ...children) {
  const made = element("button", className, ...children);
  made.setAttribute("type", "button");
  made.addEventListener("click", onClick);
  return made;
}

/** @param {Content[]} children */
export const line = (...children) => element("p", "", ...children);

/** @param {string} text */
export const bold = (text) => element("b", "", text);

/** @param {string} text */
export const code = (text) => element("code", "", text);

/**
 * A type or an equation, with the symbols of a lecture.
 * @param {string} text
 */
export function math(text) {
  const symbols = text.replaceAll("->", "→").replace(/(?<!\() \* /g, " × ").replace(/(?<!\() = /g, " ≐ ");
  const pieces = symbols.replaceAll("forall ", "∀").split(/((?<![\w'])'?[tΓCτσ]\d+\b)/);
  /** @param {string} name */
  const numbered = (name) => {
    const stem = name.replace(/\d+$/, "");
    return element("span", stem.endsWith("t") ? "variable" : "", stem, element("sub", "", name.slice(stem.length)));
  };
  return element("span", "math", ...pieces.map((piece, at) => (at % 2 ? numbered(piece) : piece)));
}

/**
 * Words, with what is between backticks made into `quoted`.
 * @param {string} text
 * @param {(text: string) => Content} quoted
 */
export const sentence = (text, quoted = math) => text.split("`").map((part, at) => (at % 2 ? quoted(part) : part));

/**
 * @param {string} source
 * @param {Span} span
 */
export function slice(source, { start, end }) {
  return new TextDecoder().decode(new TextEncoder().encode(source).subarray(start, end));
}

/**
 * The start of a piece of source, on one line.
 * @param {string} source
 * @param {Span} span
 */
export function quote(source, span) {
  const characters = Array.from(slice(source, span).replace(/\s+/g, " "));
  return code(characters.length > 36 ? `${characters.slice(0, 35).join("")}…` : characters.join(""));
}

/**
 * Shows source with the `focus` marked, and each of the `others` in its class. They may overlap.
 * @param {string} source
 * @param {Span | null | undefined} focus
 * @param {[Span, string][]} others
 */
export function drawSource(source, focus, others = []) {
  const spans = [...others.map(([span]) => span), ...(focus ? [focus] : [])];
  const cuts = [...new Set([0, Infinity, ...spans.flatMap((it) => [it.start, it.end])])].sort((a, b) => a - b);
  const pieces = cuts.slice(1).map((end, at) => {
    const start = cuts[at] ?? 0;
    /** @param {Span} span */
    const covers = (span) => span.start <= start && end <= span.end;
    const classes = others.filter(([span]) => covers(span)).map(([, name]) => name);
    return element(focus && covers(focus) ? "mark" : "span", classes.join(" "), slice(source, { start, end }));
  });
  const panel = byId("source");
  const lines = source.split("\n");
  panel.classList.toggle("long", lines.length > 5 || lines.some((it) => it.length > LARGE_PRINT_COLUMNS));
  panel.classList.toggle("wide", lines.some((it) => it.length > SMALL_PRINT_COLUMNS));
  panel.replaceChildren(...pieces);
  reveal(panel, panel.querySelector("mark") ?? panel.querySelector(".squiggle"));
}

/**
 * Scrolls a panel, and never the page, until the start of `target` is in view.
 * @param {Element} panel
 * @param {Element | null | undefined} target
 */
export function reveal(panel, target) {
  if (target) {
    const [outer, inner] = [panel.getBoundingClientRect(), target.getBoundingClientRect()];
    const margin = Math.min(outer.height / 5, 48);
    const above = inner.top - outer.top - margin;
    panel.scrollTop += Math.min(0, above) || Math.min(above, Math.max(0, inner.bottom - outer.bottom + margin));
  }
}
