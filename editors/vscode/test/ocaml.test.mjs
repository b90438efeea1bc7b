// Running with the user's own OCaml and Dune, which have to be installed.

import assert from "node:assert/strict";
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";

import { VsCode } from "./vscode.mjs";

const AWKWARD = "it's $(touch made); `touch made`.hml";

const FILES = {
  "plain/helper.ml": "let base = 40\n",
  [`plain/${AWKWARD}`]: 'let twice = λf. λx. f (f x)\nlet answer = twice succ Helper.base\nlet () = Printf.printf "answer %d\\n" answer\n',
  "plain/asking.ml": 'let () = print_endline "name?"\nlet () = print_endline ("hello " ^ read_line ())\n',
  "plain/marshal.ml": 'let () = Printf.printf "bytes %d\\n" (String.length (Marshal.to_string 1 []))\nlet f x = x\n',
  "calc/grammar.mly": "%token <int> INT\n%token END\n%start sum\n%type <int> sum\n%%\nsum: END { 0 } | INT sum { $1 + $2 };\n",
  "calc/words.mll": "rule word = parse ['0'-'9'] as c { Grammar.INT (Char.code c - 48) } | eof { Grammar.END }\n",
  "calc/calc.ml": `(* #use "words.ml" *)
let text = Str.global_replace (Str.regexp " ") "" (Unix.getenv "DIGITS")
let () = Printf.printf "sum %d in %s\\n" (Grammar.sum Words.word (Lexing.from_string text)) (Sys.getenv "PLACE")
`,
  "calc/suite.ml": '#require "str";;\nopen OUnit2\nlet () = run_test_tt_main ("quote" >:: fun _ -> assert_equal "a" (Str.quote "a"))\n',
  "built/data/side.txt": "3\n",
  "built/dune-project": "(lang dune 2.9)\n",
  "built/lib/dune": "(library (name shapes))\n",
  "built/lib/square.ml": "let area side = side * side\n",
  "built/bin/dune": "(executable (name main) (libraries shapes))\n",
  "built/bin/main.ml": 'let () = Printf.printf "area %d\\n" (Shapes.Square.area (int_of_string (input_line (open_in "data/side.txt"))))\n',
};

/** Answers as `opam env --sexp` does. */
const OPAM = String.raw`#!/bin/sh
cat <<'END'
(
  ("DIGITS" "1 2 3")
  ("PLACE" "C:\\Zo\195\171")
)
END
`;

let code;
let keyboard;
before(async () => {
  code = await VsCode.start(FILES, {}, { hide: /^opam$/ });
  writeFileSync(join(code.home, "bin/opam"), OPAM, { mode: 0o755 });
  keyboard = code.page.keyboard;
});
after(() => code?.stop());

const printed = (text) => code.printed(text);

async function open(name, lens) {
  await code.command("View: Focus Active Editor Group");
  await code.open(name);
  await code.lens(lens).first().waitFor();
}

test("OCaml runs a program that needs it", async () => {
  await open("marshal.ml", "'a");
  await keyboard.press("Control+F5");
  await printed("bytes 21");
  code.configure("workspace", { "hindsight.runWith": "ocaml", "hindsight.codeLens": false, "hindsight.inlayHints.topLevel": true });
  await code.line(": 'a -> 'a").waitFor();
  code.configure("workspace", { "hindsight.runWith": "ocaml" });
});

test("Ctrl+F5 runs a file in lecture notation, whatever its name", async () => {
  await open(AWKWARD, "int");
  await keyboard.press("Control+F5");
  await printed(/answer 42[^]*Terminal will be reused/);
  assert.equal(readdirSync(join(code.folder, "plain")).length, 4);
  await code.screenshot("run");
});

test("Shift+Enter sends the phrase at the cursor", async () => {
  await open(AWKWARD, "int");
  await keyboard.press("Control+Home");
  await keyboard.press("Shift+Enter");
  await printed("val twice");
  await keyboard.press("ArrowDown");
  await keyboard.press("Shift+Enter");
  await printed("val answer : int = 42");
});

test("the button stops the last run, and a program can read from its terminal", async () => {
  await code.open("asking.ml");
  const button = code.page.locator('.editor-actions [aria-label^="Run file"]');
  await button.click();
  await printed("name?");
  await code.line("name?").click();
  await keyboard.press("Control+Home");
  await keyboard.type('let () = print_endline "again"\n');
  await button.click();
  await printed("again");
  await keyboard.type("class\n");
  await printed("hello class");
});

test("a program gets its lexer, its parser, its libraries and opam's variables", async () => {
  await code.open("calc.ml");
  await code.command("Hindsight: Run file");
  await printed("sum 6 in C:\\Zoë");
  assert.equal(readdirSync(join(code.folder, "calc")).length, 4);
  await code.open("suite.ml");
  await code.command("Hindsight: Run file");
  await printed("Ran: 1 tests");
});

test("Dune runs a program at the project's root, and loads a library into the toplevel", async () => {
  await code.open("main.ml");
  await code.command("Hindsight: Run file");
  await printed("area 9");
  await open("square.ml", "int");
  await code.command("Hindsight: Run file");
  await printed(/#/);
  await keyboard.press("Control+End");
  await keyboard.type("let n = Shapes.Square.area 5");
  await keyboard.press("Shift+Enter");
  await printed("int = 25");
});
