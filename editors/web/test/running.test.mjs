import assert from "node:assert/strict";
import { test } from "node:test";

import { frameOf, linkTo, replaceText, screenshot, shows, textOf, visit } from "./playground.mjs";

const FACT = "let rec fact n = if n = 0 then 1 else n * fact (n - 1)\n";

async function enter(page, pane, text) {
  await page.locator(`#${pane} textarea`).fill(text);
  await page.keyboard.press("Enter");
}

test("live values follow an edit, and an exception is a warning", async () => {
  const page = await visit(linkTo(`${FACT}let l = List.init 99 succ\nlet () = assert (fact 3 = 6)\nlet n = fact 5`));
  await shows(page, ".value", "⇒ 120");
  await shows(page, ".value.good", "✓");
  await page.locator(".value", { hasText: "[1; 2" }).click();
  await shows(page, ".value.whole", "98; 99]");
  await page.locator(".cm-content").focus();
  await page.keyboard.press("Control+End");
  await page.keyboard.type(" / 2");
  await shows(page, ".value", "⇒ 60");
  await page.keyboard.press("Backspace");
  await page.keyboard.type("0");
  await shows(page, "#problems .warning", "120 is divided by zero");
  await replaceText(page, "let () = while true do () done\nlet after = 1 + 1");
  await shows(page, ".value", "has not ended");
  await shows(page, ".value", "⇒ 2");
  await shows(page, "#status", "No problems");
});

test("a live value never gets into the program's text", async () => {
  const page = await visit();
  for (let n = 0; n < 8; n++) {
    const program = `let a = ${n}\nlet b = a + ${n % 2 ? "100" : "100 + 0"}`;
    await replaceText(page, program);
    assert.equal(await page.evaluate(() => localStorage.getItem("hindsight.program")), program);
    await shows(page, ".value", `⇒ ${100 + n}`);
  }
});

test("a program reads its input, and its failure links to its line", async () => {
  const page = await visit(linkTo('let () = print_string "<b>name</b>? "\nlet name = read_line ()\nlet () = print_endline ("hello " ^ name)\nlet n = int_of_string (read_line ())\n'));
  await page.locator(".cm-content").press("Control+Enter");
  await page.locator("#output textarea:focus").waitFor();
  await page.keyboard.type("λ\nten\n");
  await shows(page, "#output pre", /^<b>name<\/b>\? λ\s+(ten\s+)?hello λ[^]*status 2/);
  await screenshot(page, "failure");
  await page.locator("#output .link", { hasText: "program.ml:4:9" }).click();
  await shows(page, ".cm-focused .cm-activeLineGutter", "4");
  await page.click("#run");
  await page.click("#output .end-input");
  await shows(page, "#output pre", "End_of_file");
  await replaceText(page, "let n = 1 + true");
  await page.click("#run");
  await shows(page, "#output pre", "not run, because of this error");
});

test("an endless loop and a flood of output are stopped, and the editor works meanwhile", async () => {
  for (const body of ["()", 'print_endline "y"', 'print_string (String.make 5000 \'y\'); prerr_endline "n"']) {
    const program = `let () = print_endline "started"; while true do ${body} done\n`;
    const page = await visit(linkTo(program));
    await page.click("#run");
    await shows(page, body === "()" ? "#output pre" : "#output pre.cut", body === "()" ? "started" : "y");
    await page.locator(".cm-content").press("Control+End");
    await page.keyboard.type("let n = 6 * 7");
    await shows(page, ".value", "⇒ 42");
    await page.click("#stop");
    await shows(page, "#output pre", /the program was stopped here[^]*Stopped\.\s*$/);
    assert.equal(await textOf(page), `${program}let n = 6 * 7`);
    assert.ok((await page.locator("#output pre").textContent()).length < 250_000);
    await page.close();
  }
});

test("the toplevel sees the program, keeps its definitions after Stop, and follows an edit", async () => {
  const page = await visit(linkTo(FACT));
  await page.click("#tab-toplevel");
  await enter(page, "toplevel", "let n = fact 5");
  await shows(page, "#toplevel pre", "val n : int = 120");
  await enter(page, "toplevel", "while true do () done");
  await shows(page, "#toplevel pre", "# while");
  await page.keyboard.press("Control+c");
  await shows(page, "#toplevel pre", "stopped here");
  await page.locator('#stop[aria-disabled="true"]').waitFor();
  await page.keyboard.type("n + read_in");
  await page.keyboard.press("Tab");
  await page.waitForFunction('document.querySelector("#toplevel textarea").value === "n + read_int"');
  await page.keyboard.type(" ();;\n");
  await page.locator("#toplevel .end-input").waitFor();
  await page.keyboard.type("3\n");
  await shows(page, "#toplevel pre", "- : int = 123");
  await screenshot(page, "toplevel");
  await replaceText(page, "let fact n = -n");
  await page.locator("#toplevel textarea").focus();
  for (const key of [...Array(4).fill("ArrowUp"), "Enter"]) {
    await page.keyboard.press(key);
  }
  await shows(page, "#toplevel pre", /has changed[^]*val n : int = -5/);
});

test("once it has loaded, it runs with no network, and opens again with none", async () => {
  const page = await visit(linkTo(`${FACT}let () = print_int (fact 4)`), { expected: /ERR_INTERNET_DISCONNECTED|ERR_FAILED/ });
  await page.evaluate("navigator.serviceWorker.ready.then(() => true)");
  await page.context().setOffline(true);
  await page.context().route("**", (it) => it.abort());
  for (let round = 0; round < 2; round++) {
    await shows(page, ".value", "prints 24");
    await page.click("#run");
    await shows(page, "#output pre", "24");
    await page.reload();
  }
});

test("an evaluation opens from a live value, a selection or an expression, and a type error shows its run", async () => {
  const page = await visit(linkTo("let rec fact n = if n = 0 then 1 else n * fact (n - 1)\nlet n = fact 3 + 1\nlet bad l = List.length l + l"));
  await page.locator(".value", { hasText: "⇒ 7" }).click();
  await shows(frameOf(page, "evaluation"), "#source mark", "fact 3");
  await screenshot(page, "evaluation");
  await page.locator(".cm-content").focus();
  for (let count = 0; count < "3 + 1".length; count++) {
    await page.keyboard.press("Shift+ArrowLeft");
  }
  await shows(frameOf(page, "evaluation"), "#source", /^fact 3 \+ 1$/);
  await page.fill("#evaluation input", "fact (n - 6");
  await page.keyboard.press("Enter");
  await shows(page, "#evaluation .page p", "Nothing to evaluate");
  await page.keyboard.type(")\n");
  await shows(frameOf(page, "evaluation"), "#source mark", /^n$/);
  await page.click("#tab-steps");
  await page.locator(".cm-content").focus();
  await page.keyboard.press("F8");
  await shows(frameOf(page, "steps"), "#step", "bad [] reaches 0 + []");
});
