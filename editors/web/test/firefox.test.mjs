// A short run of each tab in Firefox.

import assert from "node:assert/strict";
import { test } from "node:test";

import { launchFirefox } from "../../browser.mjs";
import { linkTo, site } from "./playground.mjs";

const shows = (within, selector, text) =>
  within.waitForFunction((selector, text) => Array.from(globalThis.document.querySelectorAll(selector)).some((it) => (it.shadowRoot ?? it).textContent.includes(text)), {}, selector, text);

/** A page that the server has made is shown once its frame has loaded. */
async function pageIn(page, id, selector, text) {
  const frame = await page.waitForSelector(`#${id} iframe:not(.loading)`);
  await shows(await frame.contentFrame(), selector, text);
}

test("each tab works in Firefox", async (context) => {
  const browser = await launchFirefox();
  context.after(() => browser.close());
  const [page, faults] = [await browser.newPage(), []];
  page.on("pageerror", (it) => faults.push(it.message));
  await page.setViewport({ width: 1280, height: 720 });
  await page.goto(site + linkTo("let area r = 3.14 * r *. r\nlet big = 1 lsl 40\nlet () = print_float (area (read_float ())); while true do () done\n"));
  await pageIn(page, "steps", "#step", "float");
  await shows(page, ".value", "⇒ 1099511627776");
  await page.locator("#problems .fix").click();
  await shows(page, "#status", "No problems");
  await page.click("#run");
  await page.waitForSelector("#output textarea:focus");
  await page.keyboard.type("2\n");
  await page.waitForSelector("#output .end-input[hidden]");
  await page.click("#stop");
  await shows(page, "#output pre", "12.56");
  await shows(page, "#output pre", "Stopped.");

  await page.evaluate((link) => (globalThis.location.hash = link), linkTo("let n = 6"));
  await shows(page, ".value", "⇒ 6");
  await page.click("#tab-toplevel");
  await page.type("#toplevel textarea", "n * 7\n");
  await shows(page, "#toplevel pre", "- : int = 42");
  await page.click("#tab-unify");
  await pageIn(page, "unify", "#source", "list");
  await page.click("#tab-exercises");
  await pageIn(page, "exercises", "#source", "λ");
  assert.deepEqual(faults, []);
});
