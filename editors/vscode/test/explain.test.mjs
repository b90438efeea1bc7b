import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { after, before, test } from "node:test";

import { launchBrowser, VsCode } from "./vscode.mjs";

let code;
before(async () => {
  code = await VsCode.start({ "main.hml": "let twice = λf. λx. f (f x)\n\nlet self = λx. x x\n" }, { "hindsight.codeLens": false });
  await code.open("main.hml");
  await code.squiggles.first().waitFor();
});
after(() => code?.stop());

const onPage = (selector, hasText) =>
  code.page.frameLocator("iframe.webview.ready:visible").frameLocator("#active-frame").locator(selector, { hasText });

test("a definition's inference opens beside it, steps, and follows edits", async () => {
  await code.click("twice");
  await code.command("Hindsight: Explain this type");
  await onPage("#forward").click();
  await onPage("mark", /^f x$/).waitFor();
  await code.page.keyboard.press("ArrowRight");
  await onPage("#position", "step 2 of").waitFor();
  await code.screenshot("explain");

  await code.click("f (f x)");
  await code.page.keyboard.press("End");
  await code.page.keyboard.type(" + 1");
  await onPage("#source", "f (f x) + 1").waitFor();
  await onPage("#position", "step 2 of").waitFor();
  await onPage("#last").click();
  await onPage("#step", "(int → int) → int → int").waitFor();
});

test("an error is explained from its squiggle", async () => {
  await code.click("x x");
  await code.page.keyboard.press("F8");
  await code.page.keyboard.press("Escape");
  await code.quickFix("Explain this error");
  await onPage("#step", "would have to contain itself").waitFor();
  await code.screenshot("explain-error");
});

test("the page on its own loads nothing, and shows source as text", async () => {
  const source = 'fun x -> "</script><img src=x onerror=alert(1)>" ^ x';
  const html = execFileSync(join(import.meta.dirname, "../server/hindsight"), ["explain", "--format", "html", "-e", source]);
  const browser = await launchBrowser();
  try {
    const page = await browser.newPage();
    const events = [];
    ["request", "pageerror", "dialog"].forEach((name) => page.on(name, () => events.push(name)));
    await page.setContent(html.toString());
    await page.keyboard.press("End");
    assert.equal(await page.locator("#source").innerText(), source);
    assert.match(await page.locator("#step").innerText(), /string → string/);
    assert.deepEqual(events, []);
  } finally {
    await browser.close();
  }
});
