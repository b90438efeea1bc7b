// Needs OUnit to be installed, as Debian's libounit-ocaml-dev does.

import assert from "node:assert/strict";
import { renameSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";

import { VsCode } from "./vscode.mjs";

const PROJECT = {
  "dune-project": "(lang dune 2.9)\n",
  "lib/dune": "(library (name shapes))\n",
  "lib/square.ml": "let area side = side * side\n",
  "lib/unit.ml": "let size = Square.area 1\n",
  "app/dune": "(executable (name main) (libraries tools))\n",
  "app/main.ml": "let size = Tools.size\n",
  "words/dune": "(executable (name words))\n",
  "words/words.ml": "let split = Str.split\n",
  "_attic/dune": "(library (name tools))\n",
  "_attic/tools.ml": "let size = 1.5\n",
  "test/dune": "(test (name suite) (libraries shapes ounit2))\n",
  "test/suite.ml": `open OUnit2

let () =
  run_test_tt_main ("areas" >:: fun _ ->
    assert_equal 9 (Shapes.Square.area 3))
`,
};

let code;
before(async () => {
  code = await VsCode.start(PROJECT);
});
after(() => code?.stop());

test("a test sees OUnit and the project's library, and follows an edit there", async () => {
  await code.open("suite.ml");
  const hover = await code.hover("assert_equal", "?printer:");
  assert.match(await hover.innerText(), /int -> int -> unit/);
  assert.equal(await code.squiggles.count(), 0);

  // This keeps the tab from being replaced by the next file that is previewed.
  await code.click("area 3");
  await code.command("View: Keep Editor");
  await code.page.keyboard.press("F12");
  await code.page.locator('.monaco-editor[data-uri$="/lib/square.ml"] .view-line').first().waitFor();

  await code.open("square.ml");
  await code.page.keyboard.press("End");
  await code.page.keyboard.type(" > 0");
  await code.lens("int -> bool").waitFor();
  await code.open("suite.ml");
  await code.squiggles.first().waitFor();
});

test("a lens follows an edit of the file beside it", async () => {
  await code.open("unit.ml");
  await code.lens("bool").waitFor();
  const lens = code.lens("int");
  await code.command("View: Split Editor Right");
  await code.open("square.ml");
  await code.page.keyboard.press("Control+Home");
  await code.page.keyboard.press("End");
  for (let key = 0; key < " > 0".length; key++) {
    await code.page.keyboard.press("Backspace");
  }
  await lens.waitFor();
});

test("an interface is written, and one key switches to it and back", async () => {
  const activeTab = (name) => code.page.locator(".editor-group-container.active .tab.active").getByText(name, { exact: true });
  await code.page.keyboard.press("Alt+o");
  await code.page.locator(".notification-list-item").getByRole("button", { name: "Write it" }).click();
  await activeTab("square.mli").waitFor();
  await code.page.locator(".view-line", { hasText: "val area : int -> int" }).waitFor();
  await code.page.keyboard.press("Alt+o");
  await activeTab("square.ml").waitFor();
});

test("a library is found when its folder is moved into the project", async () => {
  await code.open("main.ml");
  await code.hover("Tools", "tools");
  renameSync(join(code.folder, "_attic"), join(code.folder, "tools"));
  await code.lens("float").waitFor();
});

test("a fix lists a library in the dune file, which is coloured and checked too", async () => {
  await code.open("words.ml");
  await code.squiggles.first().waitFor();
  await code.click("Str");
  await code.quickFix("Add `str` to `libraries` in the `dune` file");
  await code.squiggles.first().waitFor({ state: "detached" });

  await code.page.keyboard.press("Control+p");
  await code.choose("words/dune", "words");
  code.editor = code.page.locator('.monaco-editor[data-uri$="/words/dune"]').first();
  const colours = await code.line("(libraries str)").locator("span span").evaluateAll((all) => all.map((it) => it.className));
  assert.ok(new Set(colours).size >= 3, String(colours));
  await code.click("libraries");
  await code.page.keyboard.type("x");
  await code.editor.locator(".squiggly-warning").first().waitFor();
});
