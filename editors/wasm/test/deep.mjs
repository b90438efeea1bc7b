// Programs that nest one thing `n` times, each in a different recursion of the checker.

const lines = (n, line) => Array.from({ length: n }, (_, at) => line(at)).join("\n");

export const DEEP = {
  parentheses: (n) => `let a = ${"(".repeat(n)}1${")".repeat(n)}`,
  sums: (n) => `let a = ${"1 + ".repeat(n)}1`,
  "sums with a mistake": (n) => `let a = true${" + 1".repeat(n)}`,
  conses: (n) => `let a = ${"1 :: ".repeat(n)}[]`,
  lets: (n) => `let a = ${"let x = 1 in ".repeat(n)}x`,
  "lets in lets": (n) => `let a = ${"let x = ".repeat(n)}1${" in x".repeat(n)}`,
  functions: (n) => `let a = ${"fun _ -> ".repeat(n)}1`,
  parameters: (n) => `let a ${"_ ".repeat(n)}= 1`,
  arguments: (n) => `let a f = f ${"1 ".repeat(n)}`,
  conditionals: (n) => `let a = ${"if true then 1 else ".repeat(n)}1`,
  matches: (n) => `let a = ${"match 1 with _ -> ".repeat(n)}1`,
  lists: (n) => `let a = ${"[".repeat(n)}${"]".repeat(n)}`,
  calls: (n) => `let a = ${"succ (".repeat(n)}1${")".repeat(n)}`,
  patterns: (n) => `let a = function ${"Some (".repeat(n)}_${")".repeat(n)} -> 1`,
  "a list pattern": (n) => `let a = function [${"_; ".repeat(n)}] -> 1`,
  "a tuple pattern": (n) => `let a = function (${"true, ".repeat(n)}true) -> 1`,
  types: (n) => `type a = ${"int -> ".repeat(n)}int`,
  modules: (n) => `${"module M = struct ".repeat(n)}${"end ".repeat(n)}`,
  signatures: (n) => `module type S = ${"sig module M : ".repeat(n)}sig end${" end".repeat(n)}`,
  "a growing type": (n) => `let a0 = 1\n${lines(Math.min(n, 1000), (at) => `let a${at + 1} = [a${at}]`)}`,
  "a doubling type": (n) => `let d x = [x]\n${lines(Math.ceil(Math.log2(n)), () => "let d x = d (d x)")}`,
};
