// The moments that the page steps through: the derivation growing, and then the solving.

/** @import { Judgement, Problem, Step } from "./data.js" */

/**
 * A judgement with its premises, and the frames at which it appears and gets its type.
 * @typedef {{ judgement: Judgement, parent: Proof | undefined, premises: Proof[], opensAt: number, closesAt: number }} Proof
 */

/**
 * @typedef {object} Frame
 * @property {"start" | "open" | "constraint" | "close" | "step" | "result"} kind
 * @property {boolean} isTrivial
 * @property {number} stated How many constraints there are by now.
 * @property {number} taken How many solving steps have been taken by now.
 * @property {Proof} [proof]
 * @property {Step} [step]
 */

/** In a derivation with more judgements, one that states no constraint is not worth a frame. */
const SMALL_DERIVATION = 20;

/** @param {Frame} frame */
export const isGenerating = ({ kind }) => kind === "open" || kind === "constraint" || kind === "close";

/**
 * @param {Problem} problem
 * @returns {{ frames: Frame[], root: Proof | undefined }}
 */
export function timeline(problem) {
  const stated = problem.constraints.length;
  const root = proofOf(problem.derivation ?? []);
  /** @type {Frame[]} */
  const frames = [{ kind: "start", isTrivial: false, stated: root ? 0 : stated, taken: 0 }];
  if (root) {
    grow(root, frames, problem);
  }
  for (const [index, step] of problem.steps.entries()) {
    frames.push({ kind: "step", isTrivial: step.trivial, stated, taken: index + 1, step });
  }
  frames.push({ kind: "result", isTrivial: false, stated, taken: problem.steps.length });
  return { frames, root };
}

/** @param {Judgement[]} judgements Each comes before its premises. */
export function proofOf(judgements) {
  /** @type {Proof[]} */
  const ancestors = [];
  for (const judgement of judgements) {
    const parent = ancestors[judgement.depth - 1];
    const proof = { judgement, parent, premises: [], opensAt: 0, closesAt: 0 };
    parent?.premises.push(proof);
    ancestors[judgement.depth] = proof;
  }
  return ancestors[0];
}

/**
 * Adds the frames of one proof: its goal, its premises with its own constraints between them, and
 * its conclusion. That shares the frame of the last constraint, if nothing comes after it.
 * @param {Proof} proof
 * @param {Frame[]} frames
 * @param {Problem} problem
 */
function grow(proof, frames, problem) {
  const isLarge = (problem.derivation?.length ?? 0) > SMALL_DERIVATION;
  let stated = proof.judgement.constraints.start;
  /** @type {(kind: Frame["kind"], isTrivial: boolean) => void} */
  const add = (kind, isTrivial) => void frames.push({ kind, isTrivial, stated, taken: 0, proof });
  /** @param {number} end */
  const stateUpTo = (end) => {
    while (stated < end) {
      const [left, right] = problem.constraints[stated++]?.split(" = ") ?? [];
      add("constraint", isLarge && left === right);
    }
  };

  proof.opensAt = frames.length;
  if (proof.premises.length > 0) {
    add("open", isLarge && proof.premises.every((it) => it.premises.length === 0));
  }
  for (const premise of proof.premises) {
    stateUpTo(premise.judgement.constraints.start);
    grow(premise, frames, problem);
    stated = premise.judgement.constraints.end;
  }
  stateUpTo(proof.judgement.constraints.end);
  const last = frames.at(-1);
  if (last?.kind !== "constraint" || last.proof !== proof) {
    add("close", isLarge && proof.parent !== undefined);
  }
  proof.closesAt = frames.length - 1;
}
