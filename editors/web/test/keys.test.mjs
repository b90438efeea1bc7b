// The editor's keys, its colours, and small screens.

import assert from "node:assert/strict";
import { test } from "node:test";

import { frameOf, linkTo, replaceText, screenshot, shows, textOf, visit } from "./playground.mjs";

async function press(page, ...keys) {
  for (const key of keys) {
    await page.keyboard.press(key);
  }
}

test("Tab indents or takes a suggestion, and leaves only after Escape", async () => {
  const page = await visit();
  await shows(page, ".lens");
  await replaceText(page, "let bad = 1 + true\n");
  await page.keyboard.type("let l = List.fold_ri");
  await press(page, "Tab");
  await shows(page, ".cm-line", "List.fold_right");
  await page.keyboard.type(" max");
  await page.locator(".cm-tooltip-autocomplete").waitFor();
  await press(page, "Escape", "Tab", "Home", "Tab", "Tab", "Shift+Tab");
  assert.equal(await textOf(page), "let bad = 1 + true\n  let l = List.fold_right max  ");
  await press(page, "Escape", "Tab");
  await page.locator("#problems button:focus").waitFor();
});

test("F8 explains the error, Escape closes a hover, and a fix is reached and shown from anywhere", async () => {
  const page = await visit(linkTo(`let first = 1\n${"\n".repeat(100)}let area r = 3.14 * r *. r\n`));
  await shows(page, "#problems .fix");
  await page.locator(".cm-content").focus();
  await press(page, "F8");
  await shows(frameOf(page, "steps"), "body", "is only for integers");
  await shows(page, ".cm-tooltip .fix code", "*.");
  assert.doesNotMatch(await page.locator(".cm-tooltip .fix").textContent(), /`/);
  await press(page, "Control+Home", "ArrowRight", "Control+i");
  await page.locator(".cm-lsp-hover-tooltip").waitFor();
  await press(page, "Escape");
  await page.locator(".cm-lsp-hover-tooltip").waitFor({ state: "detached" });

  await page.click("#problems .fix");
  await shows(page, ".cm-activeLineGutter", "102");
  await page.waitForFunction('document.querySelector(".cm-scroller").scrollTop > 1000');
  await press(page, "Control+End");
  await page.keyboard.type("let half x = x * 0.5");
  await press(page, "Control+.");
  await page.locator("#problems .fix:focus").waitFor();
  await page.waitForTimeout(600);
  await press(page, "Enter");
  await shows(page, ".cm-line", "x *. 0.5");
});

test("a character is no start of a string, and blank lines may come before the type system", async () => {
  const page = await visit(linkTo(`\n(* hindsight: stlc *)\nlet q = '"' let f' x = x let s = f' "a" let n = f' 1`));
  await shows(page, "#problems .error");
  assert.deepEqual(await page.locator(".literal").allTextContents(), [`'"'`, '"a"', "1"]);
  assert.equal(await page.inputValue("#system"), "stlc");
  await page.selectOption("#system", "hm");
  await shows(page, "#status", "No problems");
  assert.match(await textOf(page), /^\n\(\* hindsight: hm \*\)\nlet/);
});

for (const [width, height] of [[390, 720], [844, 340], [320, 568]]) {
  test(`a screen of ${width} × ${height}`, async () => {
    const page = await visit("", { viewport: { width, height }, hasTouch: true, isMobile: true });
    await shows(frameOf(page, "steps"), "#step", "float");
    await screenshot(page, `${width}-first`);
    assert.ok((await page.locator(".cm-editor").boundingBox()).height >= 10 * 22);
    const smallest = (buttons) => Math.min(...buttons.map((it) => it.offsetHeight || Infinity));
    assert.ok((await page.locator("button").evaluateAll(smallest)) >= 40);
    assert.ok((await frameOf(page, "steps").locator("nav button").evaluateAll(smallest)) >= 40);
    await page.getByRole("button", { name: "Help" }).tap();
    await page.locator("#help").getByRole("button", { name: "Close" }).tap();
    await page.locator("#help").waitFor({ state: "hidden" });

    await replaceText(page, 'let () = print_string "n? "\nlet n = read_int ()\nlet l = List.');
    await page.keyboard.type("h");
    await page.locator(".cm-tooltip-autocomplete").waitFor();
    await press(page, "ArrowDown");
    await page.waitForTimeout(300);
    assert.equal(await page.locator(".cm-completionInfo:visible").count(), 0);
    await page.locator(".cm-completionLabel", { hasText: /^hd$/ }).tap();
    await page.keyboard.type(" []");
    // The warning and the values push the button down as they appear.
    await shows(page, "#problems", "wants a first element");
    await shows(page, ".cm-content", "raises Failure");
    await shows(page, ".lens", "'a");
    await page.tap("#run");
    await page.locator("#output textarea:focus").fill("5");
    await page.locator("#output").getByRole("button", { name: "Enter" }).tap();
    await shows(page, "#output pre", "status 2");
    await screenshot(page, `${width}-run`);
    assert.equal(await page.evaluate("document.documentElement.scrollWidth"), width);
  });
}
