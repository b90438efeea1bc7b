// Draws a derivation: stacked as in a book if it fits, and otherwise as an outline.

import { button, byId, code, element, math, reveal } from "./dom.mjs";
/** @import { Content } from "./dom.mjs" */
/** @import { Proof } from "./frames.mjs" */

/** The most that a stacked derivation is shrunk to fit, and enlarged to fill its room. */
const [SMALLEST_SCALE, LARGEST_SCALE] = [0.78, 1.4];

/** The judgements of an outline that are shown without folding any. */
const UNFOLDED_OUTLINE = 14;

/**
 * Γ ⊢ e : τ ⊣ C, or Γ ⊢ e : ? while the type is still to be found.
 * @param {Proof} proof
 * @param {number} position
 */
export function judgementAt({ judgement, closesAt }, position) {
  const { context, term, type, constraints: { start, end } } = judgement;
  const set = ["∅", `C${end}`][end - start] ?? `C${start + 1}…C${end}`;
  return [math(`Γ${context} ⊢ `), code(term), math(position < closesAt ? " : ?" : ` : ${type} ⊣ ${set}`)];
}

export class Tree {
  /**
   * Whether the reader has folded or unfolded a proof.
   * @type {Map<Proof, boolean>}
   */
  #folds = new Map();
  /** @type {Proof} */
  #root;
  #position = 0;
  /** @type {Proof | undefined} */
  #current;
  #scale = 0;

  /**
   * @param {Proof} root
   * @param {(proof: Proof, position: number) => Content[]} describe
   */
  constructor(root, describe = judgementAt) {
    this.#root = root;
    this.describe = describe;
  }

  get isStacked() {
    return this.#scale >= SMALLEST_SCALE;
  }

  /**
   * Chooses the form, by how the whole derivation would fit in this many pixels.
   * @param {number} width
   * @param {number} height
   */
  fit(width, height) {
    this.#position = Infinity;
    const whole = element("div", "stacked measured", this.#stacked(this.#root, () => false));
    document.body.append(whole);
    this.#scale = Math.min(LARGEST_SCALE, width / whole.offsetWidth, height / whole.offsetHeight);
    whole.remove();
  }

  /**
   * @param {number} position
   * @param {Proof | undefined} current
   */
  draw(position, current) {
    [this.#position, this.#current] = [position, current];
    /** @type {Set<Proof>} */
    const enclosing = new Set();
    for (let proof = current; proof; proof = proof.parent) {
      enclosing.add(proof);
    }
    const isShort = this.isStacked || sizeOf(this.#root) <= UNFOLDED_OUTLINE;
    /** @param {Proof} proof */
    const isFolded = (proof) => {
      const isFarAway = current ? !enclosing.has(proof) : proof.judgement.depth > 2;
      const holdsCurrent = proof !== current && enclosing.has(proof);
      return !holdsCurrent && (this.#folds.get(proof) ?? (!isShort && isFarAway));
    };
    const drawn = this.isStacked
      ? element("div", "stacked", this.#stacked(this.#root, isFolded))
      : element("div", "outline", ...this.#outline(this.#root, isFolded));
    drawn.style.setProperty("--scale", String(this.#scale));
    byId("tree").replaceChildren(drawn);
    reveal(byId("tree"), drawn.querySelector(".now"));
  }

  /**
   * What is still to come keeps its room, so that the tree does not jump as it grows.
   * @param {Proof} proof
   * @param {(proof: Proof) => boolean} isFolded
   * @returns {HTMLElement}
   */
  #stacked(proof, isFolded) {
    const isHidden = proof.premises.length > 0 && isFolded(proof);
    const premises = isHidden ? ["⋮"] : proof.premises.map((it) => this.#stacked(it, isFolded));
    const parts = [element("div", "premises", ...premises), this.#conclusion(proof, isHidden), this.#rule(proof)];
    return element("div", proof.opensAt > this.#position ? "proof to-come" : "proof", ...parts);
  }

  /**
   * @param {Proof} proof
   * @param {(proof: Proof) => boolean} isFolded
   * @returns {HTMLElement[]}
   */
  #outline(proof, isFolded) {
    if (proof.opensAt > this.#position) {
      return [];
    }
    const row = element("div", "judgement", this.#conclusion(proof, isFolded(proof)), this.#rule(proof));
    const premises = isFolded(proof) ? [] : proof.premises.flatMap((it) => this.#outline(it, isFolded));
    return [row, element("div", "indented", ...premises)];
  }

  /**
   * @param {Proof} proof
   * @param {boolean} isFolded
   */
  #conclusion(proof, isFolded) {
    const className = proof === this.#current ? "conclusion now" : "conclusion";
    const content = this.describe(proof, this.#position);
    if (proof.premises.length === 0) {
      return element("div", className, ...content);
    }
    const toggle = () => {
      const index = [...byId("tree").querySelectorAll("button")].indexOf(made);
      this.#folds.set(proof, !isFolded);
      // A proof that holds the current judgement stays open, unless it becomes the current one.
      this.draw(this.#position, isFolded || !holds(proof, this.#current) ? this.#current : proof);
      byId("tree").querySelectorAll("button")[index]?.focus({ preventScroll: true });
    };
    const made = /** @type {HTMLButtonElement} */ (button(className, toggle, ...content));
    made.ariaExpanded = String(!isFolded);
    return made;
  }

  /** @param {Proof} proof */
  #rule(proof) {
    return element("span", "name", proof.judgement.rule);
  }
}

/** @type {(proof: Proof) => number} */
const sizeOf = (proof) => proof.premises.reduce((size, it) => size + sizeOf(it), 1);

/** @type {(outer: Proof, inner: Proof | undefined) => boolean} */
const holds = (outer, inner) => inner !== undefined && (inner === outer || holds(outer, inner.parent));
