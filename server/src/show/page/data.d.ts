// The data of the page. A problem is what `--format json` prints, with a legend.

export interface Data {
  /** There are none if the page is that of an evaluation. */
  problems: Problem[];
  trace?: Trace;
  /** One that the evaluated code has. */
  type_error?: string | null;
  evaluation_rules: [name: string, meaning: string][];
  /** Set if the problems are exercises. */
  seed: string | null;
  conventions: Conventions;
}

type Convention = "types" | "prolog" | "logic";

/** The tables and the words of `explain/marking/conventions.rs`. */
export interface Conventions {
  limits: { answer: number; shown: number; quoted: number; resolved: number };
  /** A regular expression for the variables of each convention. */
  variables: Record<Convention, string>;
  base_types: string[];
  type_constructors: string[];
  no_solution: string[];
  quantifiers: string[];
  labels: string[];
  empty: string[];
  separators: string[];
  signs: string[];
  either_way: string[];
  spellings: [string, string][];
  respellings: [string, string][];
  words: [string, string][];
}

/** A number is an index into the variables. */
export type Term = number | { symbol: string; parts: Term[] };

/** See `QuestionData`. */
export interface Question {
  convention: Convention;
  variables: [key: string, text: string][];
  symbols: [key: string, text: string, notation: string][];
  has_comma_tuples: boolean;
  is_haskell: boolean;
  equations: [Term, Term][];
  abbreviations: [Term, Term][];
  unknowns: Term | null;
  key: Term | null;
  is_weak: boolean;
  why_none: string | null;
}

/** Byte offsets in UTF-8. */
export interface Span {
  start: number;
  end: number;
}

export interface Problem {
  ok: boolean;
  source: string;
  algorithm: string;
  constraints: string[];
  origins: { span: Span; reason: string }[];
  steps: Step[];
  omitted_steps: number;
  conflict?: { equation: string; reason: string; chain: { step: number; constraint: number; equation: string }[] };
  legend: Legend;
  /** For each step, the rules that a student may name. */
  right_rules: string[][];
  question: Question | null;

  // Of an inference.
  system?: string;
  derivation?: Judgement[];
  contexts?: Context[];
  typing?: Typing;
  algorithm_w?: { steps?: WStep[]; message?: string };
  defined?: Record<string, string>;
  restriction?: string | null;
  root?: string;
  type?: string;
  abbreviations?: Record<string, string>;
  errors?: { code: string; message: string }[];
  error?: ErrorReport;
  witness?: { message: string; traces: Trace[] };

  // Of a unification.
  unifier?: Record<string, string>;
  shared?: boolean;
  reading?: { convention: Convention; other_results: string[] };
}

export interface Rules {
  symbols: [string, string][];
  typing: [string, string][];
  figures: { name: string; premises: string[]; conclusion: string }[];
}

export interface Legend extends Rules {
  /** For a derivation with no constraints. */
  plain: Rules;
  solving: [string, string][];
  names: string | null;
}

export interface Context {
  extends: number | null;
  names: [string, string][];
}

export interface Typing {
  types: string[];
  contexts: Context[];
}

export interface WStep {
  depth: number;
  span: Span;
  call: { context: [string, string][]; term: string } | null;
  words: string;
  result: { substitution: [string, string][]; type: string } | null;
}

export interface Judgement {
  rule: string;
  depth: number;
  context: number;
  span: Span;
  term: string;
  type: string;
  /** Indexes of constraints. */
  constraints: Span;
}

export interface Step {
  rule: string;
  subject: string;
  effect: string;
  constraint: number | null;
  span: Span;
  substitution: Record<string, string>;
  types: Record<string, string>;
  remaining?: string[];
  trivial: boolean;
}

export interface ErrorReport {
  source: string;
  first_line: number;
  code: string;
  message: string;
  span: Span;
  fixes: string[];
  chains: { title: string; links: { sentence: string; span: Span | null }[] }[];
  stop: { term: string; span: Span } | null;
}

/** What `trace --format json` prints. */
export interface Trace {
  steps: Rewriting[];
  calls: TracedCall[];
  outcome: string;
  message: string;
}

export interface Rewriting {
  body: string;
  definitions: string[];
  store: [name: string, contents: string][];
  rule: string | null;
  substitution: [name: string, value: string][];
  changed: Span | null;
  redex: Span | null;
  output: string;
}

export interface TracedCall {
  call: string;
  depth: number;
  tail: boolean;
  unseen: boolean;
  result: string | null;
  first_step: number;
  last_step: number | null;
}

/** What an editor keeps while it redraws the page after an edit. */
export interface SavedState {
  visit: string | undefined;
  position: number | "error" | "result";
  showsAllSteps: boolean;
}

declare global {
  var acquireVsCodeApi: (() => { getState(): SavedState | undefined; setState(state: SavedState): void }) | undefined;
}
