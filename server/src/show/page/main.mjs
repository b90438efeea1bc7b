// The state of the page, and what each button and key does to it.

import { button, byId, drawSource } from "./dom.mjs";
import { ErrorView } from "./error.mjs";
import { EVALUATION_VIEWS, EvaluationView } from "./evaluation.mjs";
import { AlgorithmWView, TypingView } from "./formalisms.mjs";
import { isGenerating, timeline } from "./frames.mjs";
import { drawConstraints, drawContexts, drawFrameCard, drawKnown, drawLegend } from "./panels.mjs";
import { Practice } from "./practice.mjs";
import { Progress } from "./progress.mjs";
import { Tree } from "./tree.mjs";
/** @import { Data, Problem } from "./data.js" */
/** @import { Frame, Proof } from "./frames.mjs" */

/** @type {Data} */
const data = JSON.parse(byId("data").textContent);
const editor = globalThis.acquireVsCodeApi?.();
const settings = { showsAllSteps: false, isPractising: data.seed !== null };
const progress = new Progress(() => current.drawControls());

const FORMALISMS = ["typing", "blanks", "w", "run", "other-run"];

/** What the page of an evaluation has in place of an inference. */
const NO_RULES = { symbols: [], typing: [], figures: [] };
/** @type {Problem} */
const NO_PROBLEM = {
  ...{ ok: true, source: "", algorithm: "", constraints: [], origins: [], steps: [], omitted_steps: 0, right_rules: [], question: null },
  legend: { ...NO_RULES, plain: NO_RULES, solving: [], names: null },
};

/** One problem, and where the reader is in it. */
class View {
  position = 0;
  showsError = false;
  /**
   * The other formalism that is shown, if any is.
   * @type {TypingView | AlgorithmWView | EvaluationView | undefined}
   */
  formalism;

  /** @param {Problem} problem */
  constructor(problem) {
    const { frames, root } = timeline(problem);
    this.problem = problem;
    this.frames = frames;
    this.root = root;
    this.tree = root && new Tree(root);
    this.error = problem.error && new ErrorView(problem.error);
    this.practice = new Practice(problem, data.conventions);
    this.name = `${problem.system ?? problem.reading?.convention ?? ""} ${problem.source.replace(/\s+/g, " ")}`;
    const { typing, witness } = problem;
    const remark = witness?.message ?? (data.type_error ? `OCaml would not run this, since it has a type error: ${data.type_error}` : undefined);
    const runs = (data.trace ? [data.trace] : (witness?.traces ?? [])).map((it, at) => new EvaluationView(at === 0 ? "run" : "other-run", it, data.evaluation_rules, remark));
    this.formalisms = [...(typing ? [new TypingView(problem, typing, "typing"), new TypingView(problem, typing, "blanks")] : []), ...(root ? [new AlgorithmWView(problem)] : []), ...runs];
    this.formalism = data.trace && runs[0];
  }

  get evaluation() {
    return this.formalism instanceof EvaluationView ? this.formalism : undefined;
  }

  get end() {
    return this.frames.length - 1;
  }

  /** Whether the answer is still kept from the reader. */
  get isHidingAnswer() {
    return settings.isPractising && !this.practice.isOver;
  }

  /**
   * The nearest position in this direction that is not folded away.
   * @param {number} from
   * @param {1 | -1} direction
   * @returns {number}
   */
  neighbour(from, direction) {
    const isFolded = this.frames[from + direction]?.isTrivial && !settings.showsAllSteps;
    return isFolded ? this.neighbour(from + direction, direction) : Math.max(0, Math.min(this.end, from + direction));
  }

  /** @param {1 | -1} direction */
  canMove(direction) {
    if (this.formalism) {
      const waitsForAnswer = direction === 1 && settings.isPractising && this.evaluation !== undefined;
      return this.formalism.position !== (direction === 1 ? this.formalism.length : 0) && !waitsForAnswer;
    }
    if (this.error && this.showsError) {
      return this.error.position !== (direction === 1 ? this.error.length : 0);
    }
    const next = this.frames[this.neighbour(this.position, 1)];
    return direction === -1 ? this.position > 0 : this.position < this.end && !(this.isHidingAnswer && next && this.practice.guards(next));
  }

  /** @param {1 | -1} direction */
  move(direction) {
    if (this.formalism) {
      this.stepFormalism(this.canMove(direction) ? (this.evaluation?.neighbour(direction) ?? this.formalism.position + direction) - this.formalism.position : 0);
    } else if (this.error && this.showsError) {
      this.pointAt(this.error.position + direction);
    } else if (this.canMove(direction)) {
      this.go(this.neighbour(this.position, direction));
    }
  }

  /** @param {number} position */
  go(position) {
    if (position < this.end || !this.isHidingAnswer) {
      [this.position, this.showsError] = [Math.max(0, Math.min(this.end, position)), false];
    }
    this.formalism = undefined;
    this.draw();
  }

  /** @param {string} name */
  showFormalism(name) {
    [this.formalism, this.showsError] = [this.formalisms.find((it) => it.name === name), false];
    this.open();
  }

  /** @param {number} steps */
  stepFormalism(steps) {
    if (this.formalism) {
      this.formalism.position = Math.max(0, Math.min(this.formalism.length, this.formalism.position + steps));
    }
    this.draw();
  }

  get canStepOver() {
    return this.evaluation?.afterCall !== undefined && !settings.isPractising;
  }

  stepOver() {
    const { afterCall = 0, position = 0 } = this.evaluation ?? {};
    this.stepFormalism(this.canStepOver ? afterCall - position : 0);
  }

  /** @param {string} name */
  showView(name) {
    Object.assign(this.evaluation ?? {}, { view: name });
    this.draw();
  }

  /** Goes to the first step of solving. In practice, to the question about it. */
  goToSolving() {
    const lastOfDerivation = this.root?.closesAt ?? 0;
    this.go(this.isHidingAnswer ? lastOfDerivation : this.neighbour(lastOfDerivation, 1));
  }

  showError() {
    this.showsError = this.error !== undefined && !this.isHidingAnswer;
    this.formalism = undefined;
    this.draw();
  }

  /** @param {number} link */
  pointAt(link) {
    this.error?.highlight(link);
    this.drawControls();
  }

  /** Lays the problem out for the size of the window. */
  open() {
    const isWide = matchMedia("(min-width: 800px)").matches;
    for (const tree of [this.tree, this.formalism?.tree]) {
      tree?.fit(document.body.clientWidth * (isWide ? 0.94 : 0.9), innerHeight * (isWide ? 0.36 : 0.6));
    }
    this.draw();
  }

  get title() {
    const { system, algorithm } = this.problem;
    if (this.evaluation) {
      return data.trace ? "How it is evaluated" : "How it goes wrong";
    }
    if (this.showsError) {
      return "Why this is an error";
    }
    return system ? `How the type is inferred${system === "hm" ? "" : `, in ${system}`}` : `Unification by ${algorithm}`;
  }

  draw() {
    const { formalism, problem: { legend } } = this;
    const [frame, tree] = [this.frames[this.position], formalism ? formalism.tree : this.tree];
    const isBuilding = frame !== undefined && this.root !== undefined && (isGenerating(frame) || frame.kind === "start");
    document.body.dataset.view = formalism?.name ?? (this.showsError ? "error" : isBuilding ? "generating" : "solving");
    document.body.dataset.tree = tree ? (tree.isStacked ? "stacked" : "outline") : "none";
    byId("title").textContent = this.title;
    drawLegend(formalism ? legend.plain : legend, formalism ? [] : legend.solving);
    byId("practice").hidden = !settings.isPractising || this.showsError || formalism !== undefined;
    if (settings.isPractising && !formalism) {
      const next = this.neighbour(this.position, 1);
      const page = { advance: () => this.go(next), finish: () => this.go(this.end), refresh: () => this.draw(), tick: () => progress.add(this.name) };
      this.practice.draw(this.isHidingAnswer ? this.frames[next] : undefined, page);
    }
    if (formalism) {
      formalism.draw(settings.isPractising, (position) => this.stepFormalism(position - formalism.position));
    } else if (this.error && this.showsError) {
      const witness = this.problem.witness && { message: this.problem.witness.message, show: () => this.showFormalism("run") };
      this.error.draw(() => this.go(this.end), (link) => this.pointAt(link), witness);
      this.error.highlight(this.error.position);
    } else if (frame) {
      this.drawFrame(frame);
    }
    this.drawControls();
    const position = data.trace ? (formalism?.position ?? 0) : this.showsError ? "error" : this.position === this.end ? "result" : this.position;
    editor?.setState({ position, showsAllSteps: settings.showsAllSteps, visit: document.body.dataset.visit });
  }

  /** @param {Frame} frame */
  drawFrame(frame) {
    const { problem, position } = this;
    const step = frame.kind === "result" && problem.conflict ? problem.steps.at(-1) : frame.step;
    const proof = frame.proof ?? this.frames.find((it) => it.kind === "constraint" && it.stated - 1 === step?.constraint)?.proof;
    drawFrameCard(problem, frame, position);
    drawSource(problem.source, frame.kind === "constraint" ? problem.origins[frame.stated - 1]?.span : (step ?? proof?.judgement)?.span);
    drawContexts(problem, frame.kind === "start" ? this.root : frame.proof);
    drawKnown(problem, frame);
    drawConstraints(problem, frame, (constraint) => {
      const first = this.frames.findIndex((it) => it.step?.constraint === constraint);
      if (first >= 0 && (!this.isHidingAnswer || first <= position)) {
        this.go(first);
      }
    });
    this.tree?.draw(position, proof);
  }

  drawControls() {
    const view = document.body.dataset.view;
    /** @type {[string, { isShown?: boolean, isEnabled?: boolean, isPressed?: boolean }][]} */
    const controls = [
      ["show-error", { isShown: this.error !== undefined && !this.isHidingAnswer, isPressed: view === "error" }],
      ["generate", { isShown: this.root !== undefined, isPressed: view === "generating" }],
      ["solve", { isShown: this.root !== undefined, isPressed: view === "solving" }],
      ...FORMALISMS.map((name) => /** @type {[string, object]} */ ([`show-${name}`, { isShown: !data.trace && !this.isHidingAnswer && this.formalisms.some((it) => it.name === name), isPressed: view === name }])),
      ...EVALUATION_VIEWS.map((name) => /** @type {[string, object]} */ ([`view-${name}`, { isShown: this.evaluation !== undefined, isPressed: this.evaluation?.view === name }])),
      ["over", { isShown: this.evaluation !== undefined, isEnabled: this.canStepOver }],
      ["all-steps", { isShown: !this.formalism && this.frames.some((it) => it.isTrivial), isPressed: settings.showsAllSteps }],
      ["practise", { isPressed: settings.isPractising }],
      ["first", { isEnabled: this.canMove(-1) }],
      ["back", { isEnabled: this.canMove(-1) }],
      ["forward", { isEnabled: this.canMove(1) }],
      ["last", { isEnabled: this.formalism ? this.canMove(1) : !this.isHidingAnswer && (this.showsError || this.position < this.end) }],
    ];
    for (const [id, { isShown = true, isEnabled = true, isPressed }] of controls) {
      Object.assign(byId(id), { hidden: !isShown, disabled: !isEnabled, ariaPressed: isPressed?.toString() ?? null });
    }
    byId("position").textContent = this.describePosition();
    const tabs = views.map((it, at) => {
      const open = () => {
        (current = it).open();
        byId("problems").querySelectorAll("button")[at]?.focus();
      };
      const tab = button("", open, `${at + 1}${progress.has(it.name) ? " ✓" : ""}`);
      return Object.assign(tab, { ariaPressed: String(it === this) });
    });
    byId("problems").replaceChildren(...(tabs.length > 1 ? ["Problem ", ...tabs] : []));
  }

  describePosition() {
    if (this.formalism) {
      return this.formalism.length ? `step ${this.formalism.position} of ${this.formalism.length}` : "";
    }
    const frame = this.frames[this.position];
    if (this.error && this.showsError) {
      return this.error.position ? `link ${this.error.position} of ${this.error.length}` : "error";
    }
    if (!frame || frame.kind === "start" || frame.kind === "result") {
      return frame?.kind ?? "";
    }
    const half = this.frames.filter((it) => (frame.step ? it.step : it.proof) && (settings.showsAllSteps || !it.isTrivial || it === frame));
    return `step ${half.indexOf(frame) + 1}${this.isHidingAnswer ? "" : ` of ${half.length}`}`;
  }
}

const [firstProblem = NO_PROBLEM, ...otherProblems] = data.problems;
let current = new View(firstProblem);
const views = [current, ...otherProblems.map((it) => new View(it))];

function togglePractice() {
  settings.isPractising = !settings.isPractising;
  for (const view of settings.isPractising ? views.filter((it) => it.isHidingAnswer && !it.evaluation) : []) {
    [view.position, view.showsError, view.formalism] = [0, false, undefined];
  }
  current.draw();
}

function toggleTrivialSteps() {
  settings.showsAllSteps = !settings.showsAllSteps;
  current.draw();
}

function toggleTheme() {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  dataset.theme = isDark ? "light" : "dark";
}

/** @type {[id: string, key: string | null, action: () => void][]} */
const ACTIONS = [
  ["first", "Home", () => (current.formalism ? current.stepFormalism(-Infinity) : current.showsError ? current.pointAt(0) : current.go(0))],
  ["back", "ArrowLeft", () => current.move(-1)],
  ["forward", "ArrowRight", () => current.move(1)],
  ["over", "ArrowDown", () => current.stepOver()],
  ["last", "End", () => (current.formalism ? current.stepFormalism(current.canMove(1) ? Infinity : 0) : current.go(current.end))],
  ["show-error", null, () => current.showError()],
  ["generate", null, () => current.go(0)],
  ["solve", null, () => current.goToSolving()],
  ["all-steps", null, toggleTrivialSteps],
  ["practise", null, togglePractice],
  ["theme", null, toggleTheme],
];
for (const [id, , action] of ACTIONS) {
  byId(id).addEventListener("click", action);
}
for (const name of FORMALISMS) {
  byId(`show-${name}`).addEventListener("click", () => current.showFormalism(name));
}
for (const name of EVALUATION_VIEWS) {
  byId(`view-${name}`).addEventListener("click", () => current.showView(name));
}
addEventListener("keydown", (event) => {
  const action = ACTIONS.find(([id, key]) => key === event.key && !byId(id).hidden)?.[2];
  if (action && !event.altKey && !event.ctrlKey && !event.metaKey && !(event.target instanceof HTMLInputElement)) {
    event.preventDefault();
    action();
  }
});
addEventListener("resize", () => current.open());
// The playground's own button chooses the theme.
addEventListener("message", ({ data }) => {
  if (data?.theme === "light" || data?.theme === "dark") {
    document.documentElement.dataset.theme = data.theme;
  }
});

// An editor redraws the page after each edit, and the reader stays at the same step.
const saved = editor?.getState();
const resumed = saved?.visit !== undefined && saved.visit === document.body.dataset.visit ? saved : undefined;
const start = resumed?.position ?? document.body.dataset.start ?? (current.error && !settings.isPractising ? "error" : 0);
settings.showsAllSteps = resumed?.showsAllSteps ?? false;
current.showsError = start === "error" && current.error !== undefined;
current.position = start === "error" || start === "result" ? current.end : Math.min(Number(start) || 0, current.end);
if (current.evaluation) {
  current.evaluation.position = Math.min(Number(start) || 0, current.evaluation.length);
}
current.open();
