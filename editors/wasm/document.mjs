// A copy of an open document, kept outside the module so that it outlives a trap.

/** @typedef {{ line: number, character: number }} Position */
/** @typedef {{ range?: { start: Position, end: Position } | null, text: string }} Change */

/**
 * Each line keeps its break, and the last has none.
 * @param {string} text
 * @returns {string[]}
 */
function linesOf(text) {
  const lines = text.split(/(?<=\n|\r(?!\n))/);
  return /[\r\n]$/.test(text) ? [...lines, ""] : lines;
}

export class Document {
  /** @type {string | string[]} It is split into lines at its first edit. */
  #contents;

  /**
   * @param {string} text
   * @param {number} version
   */
  constructor(text, version) {
    this.#contents = text;
    this.version = version;
  }

  /** @returns {string} */
  get text() {
    return typeof this.#contents === "string" ? this.#contents : this.#contents.join("");
  }

  /** @param {Change} change whose columns count UTF-16 units */
  edit({ range, text }) {
    if (!range) {
      this.#contents = text;
      return;
    }
    const lines = typeof this.#contents === "string" ? linesOf(this.#contents) : this.#contents;
    const [start = range.start, end = range.end] = [range.start, range.end].map((it) => clamp(it, lines)).sort((a, b) => a.line - b.line || a.character - b.character);
    // The line before is split again too, since a `\n` may now follow its `\r`.
    const first = Math.max(0, start.line - 1);
    const before = lines.slice(first, start.line).join("") + (lines[start.line] ?? "").slice(0, start.character);
    const changed = linesOf(before + text + (lines[end.line] ?? "").slice(end.character));
    if (end.line < lines.length - 1) {
      changed.pop();
    }
    if (changed.length === end.line + 1 - first) {
      changed.forEach((line, at) => (lines[first + at] = line));
      this.#contents = lines;
    } else {
      this.#contents = lines.slice(0, first).concat(changed, lines.slice(end.line + 1));
    }
  }
}

/**
 * A position past the end of its line, or of the text, means that end.
 * @param {Position} position
 * @param {string[]} lines
 * @returns {Position}
 */
function clamp({ line, character }, lines) {
  const last = lines.length - 1;
  const length = (lines[Math.min(line, last)] ?? "").replace(/\r?\n$|\r$/, "").length;
  return line > last ? { line: last, character: length } : { line, character: Math.min(character, length) };
}
