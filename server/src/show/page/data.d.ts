// The data of the page. A problem is what `--format json` prints, with a legend.

export interface Data {
  problems: [Problem, ...Problem[]];
  /** Set if the problems are exercises. */
  seed: string | null;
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

  // Of an inference.
  system?: string;
  derivation?: Judgement[];
  contexts?: { extends: number | null; names: [string, string][] }[];
  root?: string;
  type?: string;
  abbreviations?: Record<string, string>;
  errors?: { code: string; message: string }[];
  error?: ErrorReport;

  // Of a unification.
  unifier?: Record<string, string>;
  shared?: boolean;
  reading?: { convention: "types" | "prolog" | "logic"; variables: string[]; constants: string[] };
}

export interface Legend {
  symbols: [string, string][];
  typing: [string, string][];
  solving: [string, string][];
  names: string | null;
  other_reading: string | null;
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

/** What an editor keeps while it redraws the page after an edit. */
export interface SavedState {
  visit: string | undefined;
  position: number | "error" | "result";
  showsAllSteps: boolean;
}

declare global {
  var acquireVsCodeApi: (() => { getState(): SavedState | undefined; setState(state: SavedState): void }) | undefined;
}
