// Running with no OCaml installed.

import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";

import { VsCode } from "./vscode.mjs";

const SUITE = `open OUnit2
let () = close_out (try open_out "ran" with Sys_error _ -> stderr)
let case name n = name >:: fun _ ->
  assert_equal 4 (Helper.double n)
let () = run_test_tt_main ("doubling" >::: [
  case "two" 2;
  case "three" 3;
])
`;

const FILES = {
  "helper.ml": "let double n = 2 * n\nlet first l = 0 + List.hd l\n",
  "values.ml": "let rec fact n = if n = 0 then 1 else n * fact (n - 1)\nlet () = assert (fact 3 = 6)\nlet n = fact 5",
  "asking.ml": 'let () = print_string "name? "\nlet name = read_line ()\nlet () = Out_channel.with_open_text "name.txt" (fun file -> output_string file name)\n',
  "failing.ml": "let n = Helper.first []\n",
  "endless.ml": 'let () = while true do print_endline "again" done\n',
  "marshal.ml": "let s = Marshal.to_string 1 []\nlet f x = x\n",
  "suite.ml": SUITE,
  "built/dune-project": "(lang dune 3.0)\n",
  "built/data/motto.txt": "read from the root\n",
  "built/bin/dune": "(executable (name motto))\n",
  "built/bin/motto.ml": 'let () = print_endline (input_line (open_in "data/motto.txt"))\n',
};

const NO_OCAML = /^(ocaml|utop|opam|dune)/;

let code;
let keyboard;
async function start(settings, options) {
  code = await VsCode.start(FILES, settings, { hide: NO_OCAML, ...options });
  keyboard = code.page.keyboard;
}
before(() => start());
after(() => code?.stop());

async function open(name) {
  await code.command("View: Focus Active Editor Group");
  await code.open(name);
}

const testRow = (label) => code.page.locator(`.test-explorer .monaco-list-row[aria-label^="${label}"]`);

test("live values follow an edit, and an exception is a warning", async () => {
  await open("values.ml");
  await code.line("⇒ 120").waitFor();
  await code.line("✓").waitFor();
  await keyboard.press("Control+End");
  await keyboard.type(" / 2");
  await code.line("⇒ 60").waitFor();
  await keyboard.type("\nlet l = List.init 99 succ\nlet bad = n / 0");
  await code.editor.locator(".squiggly-warning").waitFor();
  await code.hover("n / 0", "divided by zero");
  await code.hover("l = List", "98; 99]");
  await code.screenshot("values");
});

test("a program of a Dune project starts at its root", async () => {
  await open("motto.ml");
  await keyboard.press("Control+F5");
  await code.printed("read from the root");
});

test("a program that is not saved reads its input, and writes a file", async () => {
  await open("asking.ml");
  await code.line("reads input").waitFor();
  await keyboard.press("Control+End");
  await keyboard.type('let () = print_endline ("hello " ^ name)');
  await keyboard.press("Control+F5");
  await code.printed("name?");
  await keyboard.type("clasz");
  await keyboard.press("Backspace");
  await keyboard.type("s\n");
  await code.printed(/name\?\sclass\s*hello\sclass\s*The\sprogram\shas\sended/);
  assert.equal(readFileSync(join(code.folder, "name.txt"), "utf8"), "class");
  assert.equal(readFileSync(join(code.folder, "asking.ml"), "utf8"), FILES["asking.ml"]);
});

test("a failure links to its line, in another file", async () => {
  await open("failing.ml");
  await keyboard.press("Control+F5");
  await code.printed("status 2");
  await code.screenshot("failure");
  const place = code.page.locator(".xterm-rows:visible > div", { hasText: "helper.ml:2:" });
  const opened = code.page.locator('.monaco-editor[data-uri$="/helper.ml"] .active-line-number', { hasText: "2" });
  const { x, y, height } = await place.boundingBox();
  await keyboard.down("Control");
  for (let attempt = 0; attempt < 10 && !(await opened.isVisible()); attempt++) {
    await code.page.mouse.move(x + 70 + attempt, y + height / 2, { steps: 3 });
    await code.page.waitForTimeout(500);
    await code.page.mouse.click(x + 70 + attempt, y + height / 2);
    await opened.waitFor({ timeout: 1500 }).catch(() => undefined);
  }
  await keyboard.up("Control");
  await opened.waitFor({ timeout: 1000 });
});

test("Ctrl+C stops an endless loop", async () => {
  await open("endless.ml");
  await code.line("has not ended").waitFor();
  await keyboard.press("Control+F5");
  await code.printed("again");
  await keyboard.press("Control+c");
  await code.printed(/endless\.ml:1[^]*Stopped/);
});

test("the toplevel takes phrases from the editor and from the keyboard, and outlives Ctrl+C", async () => {
  await open("values.ml");
  await keyboard.press("Control+Home");
  await keyboard.press("Shift+Enter");
  await code.printed("val fact : int -> int");
  await code.page.locator(".xterm:visible").click();
  await keyboard.type("while true do () done;;\n");
  await code.page.waitForTimeout(300);
  await keyboard.press("Control+c");
  // Tab completes only at a prompt.
  await code.printed(/stopped\shere[^]*#\s*$/);
  await keyboard.type("let n =\n");
  // The prompt for the rest of a phrase is blank, so only the cursor shows that it has come.
  await code.page.locator(".xterm-rows:visible > div", { hasText: /^\s*$/ }).locator("span + .xterm-cursor").waitFor();
  await keyboard.type("Helper.dou\t");
  await code.printed("Helper.double");
  await keyboard.type(" (fact 3);;\n");
  await code.printed("val n : int = 12");
  await code.screenshot("toplevel");
  await keyboard.press("Control+d");
  await code.printed("session has ended");
});

test("a program that needs OCaml is told where, and how to install it", async () => {
  await open("marshal.ml");
  await code.lens("'a").waitFor();
  await code.command("Hindsight: Run file");
  await code.notified("OCaml is needed to run this");
  await code.printed("marshal.ml:1:9");
  await code.command("Notifications: Clear All Notifications");
});

test("OUnit2's tests are listed without touching a file, and run in the Testing view", async () => {
  await open("suite.ml");
  await code.editor.locator(".testing-run-glyph").nth(2).waitFor();
  assert.equal(existsSync(join(code.folder, "ran")), false);
  await code.command("Testing: Focus on Test Explorer View");
  await code.command("Test: Run All Tests");
  await testRow("suite.ml (Failed").locator(".monaco-tl-twistie").click();
  await testRow("doubling").locator(".monaco-tl-twistie").click();
  await testRow("three (Failed").waitFor();
  await testRow("two (Passed").waitFor();
  await code.screenshot("tests");
  assert.equal(existsSync(join(code.folder, "ran")), true);

  await open("helper.ml");
  await keyboard.press("Control+Home");
  await keyboard.press("End");
  await keyboard.type(" - 2");
  await testRow("three").hover();
  await testRow("three").locator('[aria-label^="Run Test"]').click();
  await testRow("three (Passed").waitFor();
  await testRow("two (Passed").waitFor();
});

test("in a workspace that is not trusted, values show and nothing is run", async () => {
  await code.stop();
  await start({ "security.workspace.trust.startupPrompt": "never" }, { asksForTrust: true });
  await code.page.locator(".statusbar-item", { hasText: "Restricted Mode" }).waitFor();
  await open("values.ml");
  await code.line("⇒ 120").waitFor();
  await open("suite.ml");
  await code.editor.locator(".testing-run-glyph").nth(2).waitFor();
  for (const command of ["Hindsight: Run file", "Hindsight: Send to toplevel"]) {
    await code.command(command);
    await code.notified("only in a workspace that you trust");
    await code.command("Notifications: Clear All Notifications");
  }
  await code.command("Test: Run All Tests");
  await code.page.locator(".monaco-dialog-box, .notification-list-item", { hasText: "trust" }).first().waitFor();
  assert.equal(await code.page.locator(".xterm").count(), 0);
  assert.equal(existsSync(join(code.folder, "ran")), false);
});
