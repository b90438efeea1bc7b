// What it is like to type: indentation, completion and squiggles.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";

import { VsCode } from "./vscode.mjs";

const EVALUATOR = `type expr =
  | Num of int
  | Var of string
  | Add of expr * expr
  | Let of string * expr * expr

(* Gives the value of an expression. *)
let rec eval l e =
  match e with
  | Num n -> n
  | Var x -> List.assoc x l
  | Add (a, b) ->
    let n = eval l a in
    if n = 0 then
      eval l b
    else
      n + eval l b
  | Let (x, a, b) ->
    let inner =
      (x, eval l a) :: l
    in
    eval inner b

let three = eval [] (Num 3)
`;

let code;
let keyboard;
before(async () => {
  const files = { "HW1.ML": "let n = nowhere\n", "eval.ml": "", "calm.ml": "let old = nowhere\nlet n = 1", "crooked.ml": "let f x =\nx *. 2\n" };
  // No pause between two keys of a busy machine is this long.
  code = await VsCode.start(files, { "hindsight.errorDelay": 5000 });
  keyboard = code.page.keyboard;
});
after(() => code?.stop());

const type = (text) => keyboard.type(text, { delay: 120 });

async function saved(name) {
  await keyboard.press("Control+s");
  await code.page.locator(".tab.active.dirty").waitFor({ state: "detached" });
  return readFileSync(join(code.folder, name), "utf8");
}

/** Counts the most squiggles that are ever in view at once. */
async function watchSquiggles() {
  await code.editor.evaluate((editor) => {
    const { MutationObserver } = editor.ownerDocument.defaultView;
    editor.mostSquiggles = 0;
    const count = () => (editor.mostSquiggles = Math.max(editor.mostSquiggles, editor.querySelectorAll(".squiggly-error, .squiggly-warning").length));
    new MutationObserver(count).observe(editor, { childList: true, subtree: true });
  });
  return () => code.editor.evaluate((editor) => editor.mostSquiggles);
}

test("a file whose name is in capitals is checked", async () => {
  await code.open("HW1.ML");
  await code.squiggles.waitFor();
});

test("characters and Enter give well-indented text, with no squiggle on the way", async () => {
  await code.open("eval.ml");
  const mostSquiggles = await watchSquiggles();
  await type(EVALUATOR.replace(/^ +/gm, ""));
  await code.lens("-> expr -> int").waitFor();
  assert.equal(await saved("eval.ml"), EVALUATOR);
  assert.equal(await mostSquiggles(), 0);
});

test("a comment closes itself", async () => {
  await type("(* siz");
  await code.line("(* siz *)").waitFor();
});

test("a new error waits for a pause, while an old one stays put and a mended one goes", async () => {
  await code.open("calm.ml");
  await code.squiggles.waitFor();
  await keyboard.press("Control+End");
  await type(" = 1 && tru");
  await code.lens("bool").waitFor();
  assert.equal(await code.squiggles.count(), 1);
  await code.squiggles.nth(1).waitFor();
  // The typing never pauses for long enough here, so the squiggle cannot go because of a pause.
  await type("e");
  for (let keys = 0; keys < 100 && (await code.squiggles.count()) > 1; keys++) {
    await type(" ");
  }
  assert.equal(await code.squiggles.count(), 1);
});

test("Format Document indents, Auto Fix mends, and a hover has colour", async () => {
  await code.open("crooked.ml");
  await code.squiggles.waitFor();
  await code.command("Format Document");
  await code.editor.locator(".view-line", { hasText: /^\s\sx/ }).waitFor();
  await code.lens("->").waitFor();
  await code.click("2");
  await code.command("Auto Fix");
  await code.squiggles.waitFor({ state: "detached" });
  assert.match(await saved("crooked.ml"), /^let f x =\n {2}x \*\.? 2\.?0?\n$/);
  const hover = await code.hover("f x", "->");
  const colours = await hover.locator(".monaco-tokenized-source span").evaluateAll((all) => all.map((it) => it.className));
  assert.ok(new Set(colours).size > 1, colours.join());
});
