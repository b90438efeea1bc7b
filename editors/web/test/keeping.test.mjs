// What becomes of a visitor's work.

import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";

import { frameOf, linkTo, replaceText, screenshot, shows, site, textOf, visit } from "./playground.mjs";

const choose = async (page, label) => page.selectOption("#programs", await page.locator("#programs option", { hasText: label }).first().getAttribute("value"));

/** A course's page, on another origin, with the playground in a frame. */
async function embed(test, fragment, attributes, expected) {
  const body = `<link rel="icon" href="data:,"><iframe src="${site}${fragment}" width="1200" height="600" ${attributes}></iframe>`;
  const host = createServer((_, response) => response.writeHead(200, { "content-type": "text/html" }).end(body)).listen(0, "127.0.0.1");
  test.after(() => host.close().closeAllConnections());
  await once(host, "listening");
  const page = await visit("", { address: `http://127.0.0.1:${host.address().port}/week-1.html`, expected: new RegExp(`week-1|${expected ?? "$^"}`) });
  return [page, page.locator("iframe").contentFrame()];
}

async function append(page, within, text) {
  await within.locator(".cm-content").press("Control+End");
  await page.keyboard.type(text);
}

test("links and storage of version 1 open whole", async () => {
  const { program, unify, exercises, storage } = JSON.parse(readFileSync(join(import.meta.dirname, "version-1.json"), "utf8"));
  const localStorage = Object.entries(storage).map(([name, value]) => ({ name, value }));
  const page = await visit("", { storageState: { cookies: [], origins: [{ origin: new URL(site).origin, localStorage }] } });
  await shows(page, "html[data-theme=dark] .value", "⇒ 6");
  assert.equal(await textOf(page), storage["hindsight.program"]);
  await page.goto(site + program.link);
  await shows(page, ".value", "⇒ 42");
  assert.deepEqual([await textOf(page), await page.inputValue("#system")], [program.text, "hm-light"]);
  await page.goto(site + unify.link);
  await shows(frameOf(page, "unify"), "#source", "f(a, Z)");
  assert.equal(await page.inputValue("[name=equations]"), unify.equations);
  await page.goto(site + exercises.link);
  await shows(frameOf(page, "exercises"), "#source", exercises.problem);
});

test("an edit in an embedded frame outlives a reload of the page around it", async (test) => {
  const [page, frame] = await embed(test, linkTo("let n = 1"), "");
  await append(page, frame, " + 41");
  await shows(frame, "#visiting", "kept in this browser");
  await page.reload();
  await shows(frame, ".value", "⇒ 42");
  // A new visit has no history from which the frame's address could come.
  const address = page.url();
  await page.goto("about:blank");
  await page.goto(address);
  await shows(frame, ".value", "⇒ 42");
  for (const value of [/⇒ 1$/, "⇒ 42"]) {
    await frame.locator("#revert").click();
    await shows(frame, ".value", value);
  }
});

test("in a sandbox it works, and says that nothing is kept", async (test) => {
  const [page, frame] = await embed(test, linkTo("let () = print_int 1"), 'sandbox="allow-scripts"', "CORS|ERR_FAILED|[Ss]ervice ?[Ww]orker");
  await append(page, frame, "0");
  await shows(frame, ".value", "prints 10");
  await shows(frame, "#alert", "lost when the page is closed or reloaded");
  assert.doesNotMatch(await frame.locator("#visiting").textContent(), /kept/);
  await frame.locator("#tab-toplevel").click();
  await frame.locator("#toplevel textarea").fill("6 * 7");
  await page.keyboard.press("Enter");
  await shows(frame, "#toplevel pre", "= 42");
});

test("it works as a file, and from a host that serves only pages and scripts", async () => {
  const refusing = { prepare: (context) => context.route("**/*.bin", (it) => it.fulfill({ status: 404 })), expected: /404/ };
  const file = { address: pathToFileURL(join(import.meta.dirname, "../dist/index.html")).href, expected: /file:|ERR_FAILED/ };
  for (const options of [refusing, file]) {
    await shows(await visit(linkTo("let n = 6 * 7"), options), ".value", "⇒ 42");
  }
});

test("loading, a failure to load and no problems each show, whatever is typed", async () => {
  let refuse;
  const refused = new Promise((resolve) => (refuse = resolve));
  const prepare = (context) => context.route("**/server.*", (it) => refused.then(() => it.abort()));
  const page = await visit("", { prepare, expected: /ERR_FAILED/ });
  await replaceText(page, "let n = 1");
  await shows(page, "#status", "Loading");
  refuse();
  await shows(page, "#failure", "cannot start");
  await page.keyboard.type("0");
  await page.click("#run");
  await shows(page, "#output pre", "has not loaded");
  await shows(page, "#failure", "cannot start");
  await shows(page, "#status", "Not checked");
  await page.context().unrouteAll();
  await page.reload();
  await shows(page, "#status", "No problems");
  assert.equal(await textOf(page), "let n = 10");
});

test("changes to a link and to an example are in the menu, and nothing replaces the visitor's own", async () => {
  const page = await visit(linkTo("let n = 1"));
  await append(page, page, "0");
  await page.selectOption("#programs", "own");
  await shows(page, ".cm-line", "let area");
  await replaceText(page, "let mine = 1");
  await page.selectOption("#programs", "holes");
  await shows(page, "#problems .fix", "f (g x)");
  await screenshot(page, "holes");
  await append(page, page, "let added = 2");
  await choose(page, "From the link,");
  await shows(page, ".value", "⇒ 10");
  await page.reload();
  await choose(page, "Holes and missing cases,");
  await shows(page, ".cm-line", "added");
  await page.click("#adopt");
  assert.match(await page.evaluate(() => localStorage.getItem("hindsight.program")), /compose[^]*added/);
  await choose(page, "My earlier program");
  await shows(page, ".cm-line", "mine");
});

test("a file is opened beside the visitor's own program, and saved under its name", async () => {
  const page = await visit();
  const open = (name, buffer) => page.setInputFiles("#chooser", { name, mimeType: "text/plain", buffer });
  await open("week 2.ml", Buffer.from('(* café *)\r\nlet n = 1', "latin1"));
  await shows(page, ".value", "⇒ 1");
  await append(page, page, "0");
  const [download] = await Promise.all([page.waitForEvent("download"), page.keyboard.press("Control+s")]);
  assert.deepEqual([download.suggestedFilename(), readFileSync(await download.path(), "utf8")], ["week 2.ml", "(* café *)\nlet n = 10"]);
  await open("picture.ml", Buffer.from([137, 80, 0, 1]));
  await shows(page, "#alert", "not text");
  assert.match(await textOf(page), /n = 10/);
  assert.equal(await page.evaluate(() => localStorage.getItem("hindsight.program")), null);
});
