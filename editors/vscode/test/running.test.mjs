// Needs OCaml and Dune to be installed.

import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";

import { VsCode } from "./vscode.mjs";

const AWKWARD = "it's $(touch made); `touch made`.hml";

const FILES = {
  "plain/helper.ml": "let base = 40\n",
  [`plain/${AWKWARD}`]: 'let twice = λf. λx. f (f x)\nlet answer = twice succ Helper.base\nlet () = Printf.printf "answer %d\\n" answer\n',
  "plain/asking.ml": 'let () = print_endline "name?"\nlet () = print_endline ("hello " ^ read_line ())\n',
  "built/dune-project": "(lang dune 2.9)\n",
  "built/lib/dune": "(library (name shapes))\n",
  "built/lib/square.ml": "let area side = side * side\n",
  "built/bin/dune": "(executable (name main) (libraries shapes))\n",
  "built/bin/main.ml": 'let () = Printf.printf "area %d\\n" (Shapes.Square.area 3)\n',
};

let code;
let keyboard;
before(async () => {
  // This draws a terminal as text that a test can read.
  code = await VsCode.start(FILES, { "terminal.integrated.gpuAcceleration": "off" });
  keyboard = code.page.keyboard;
});
after(() => code?.stop());

const printed = (text) => code.page.locator(".xterm-rows:visible", { hasText: text }).waitFor();

async function open(name, lens) {
  await code.command("View: Focus Active Editor Group");
  await code.open(name);
  await code.lens(lens).first().waitFor();
}

test("Ctrl+F5 runs a file in lecture notation, whatever its name", async () => {
  await open(AWKWARD, "int");
  await keyboard.press("Control+F5");
  await printed("answer 42");
  assert.equal(readdirSync(join(code.folder, "plain")).length, 3);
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

test("Dune runs a program, and loads a library into the toplevel", async () => {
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

test("without OCaml, a message says how to install it", async () => {
  await code.stop();
  code = await VsCode.start({ "main.ml": "let n = 1\n" }, {}, { hide: /^(ocaml|utop|opam|dune)/ });
  await code.open("main.ml");
  await code.lens("int").waitFor();
  await code.command("Hindsight: Run file");
  await code.page.locator(".notification-list-item", { hasText: "OCaml is needed to run this" }).waitFor();
});
