// What a console is told and what it says. `server/src/console/messages.rs` describes each.

export type Job = { kind: "run" | "prepare" | "toplevel" | "listTests" } | { kind: "runTests"; wanted: string[][]; unwanted: string[][] };

export interface Start {
  job: Job;
  file: string;
  text: string;
  unsaved?: Record<string, string>;
  libraryPath?: string[];
  stackSize: number;
  heapSize: number;
}

export type Request =
  | { kind: "input"; text: string }
  | { kind: "endOfInput" | "interrupt" }
  | { kind: "phrase"; text: string; file?: string; before?: string }
  | { kind: "load"; file: string; text: string }
  | { kind: "complete"; line: string }
  | { kind: "unsaved"; texts: Record<string, string> };

export type Speaker = "output" | "error" | "echo" | "answer" | "report";

export type State = "running" | "input" | "prompt" | "continuation";

export type Event =
  | { kind: "text"; speaker: Speaker; text: string }
  | { kind: "state"; state: State }
  | { kind: "ended"; status: number; needsOcaml: boolean }
  | { kind: "completions"; word: string; names: string[] }
  | { kind: "test"; labels: string[] }
  | { kind: "failure"; message: string; file: string | null; line: number }
  | { kind: "testEnded"; outcome: "passed" | "failed" | "errored" | "skipped" };
