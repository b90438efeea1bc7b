// The built playground in Chromium, under a path as on a course's web space.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { after, afterEach, before } from "node:test";
import { deflateRawSync } from "node:zlib";

import { launchBrowser } from "../../browser.mjs";

export let site;
let browser, server;
const faults = [];

before(async () => {
  server = spawn(process.execPath, [join(import.meta.dirname, "../serve.mjs"), "0"]);
  site = `${String((await once(server.stdout, "data"))[0]).trim()}~course/types/`;
  browser = await launchBrowser();
});

after(async () => {
  await browser?.close();
  server.kill();
  assert.deepEqual(faults, []);
});

/**
 * A visitor with empty storage. Anything that the page logs, or loads from elsewhere, fails the tests, unless
 * it matches `expected`. `prepare` gets the browser's context before the page opens.
 */
export async function visit(fragment = "", { prepare, expected, address = site, ...options } = {}) {
  const context = await browser.newContext({ viewport: { width: 1280, height: 720 }, ...options });
  const sizes = [];
  const note = (fault) => expected?.test(fault) || faults.push(fault);
  context.on("request", (it) => it.url().replace(/^blob:.*/, site).startsWith(site) || note(`a request for ${it.url()}`));
  context.on("requestfinished", (it) => it.url().startsWith(site) && sizes.push(it.sizes().catch(() => ({ responseBodySize: 0 }))));
  context.on("console", (it) => note(it.text()));
  context.on("weberror", (it) => note(String(it.error())));
  await prepare?.(context);
  const page = await context.newPage();
  await page.goto(address + fragment, { waitUntil: "domcontentloaded" });
  return Object.assign(page, { bytesSent: async () => (await Promise.all(sizes)).reduce((sum, it) => sum + it.responseBodySize, 0) });
}

afterEach(() => Promise.all(browser.contexts().map((it) => it.close())));

export const linkTo = (program) => `#program=${deflateRawSync(program).toString("base64url")}`;

export const shows = (within, selector, hasText) => within.locator(selector, { hasText }).first().waitFor();

export const frameOf = (page, id) => page.locator(`#${id} iframe:not(.loading)`).last().contentFrame();

export const textOf = async (page) => (await page.locator(".cm-line").evaluateAll((lines) => lines.map((it) => it.textContent))).join("\n");

export async function replaceText(page, text) {
  await page.locator(".cm-content").focus();
  await page.keyboard.press("Control+a");
  await page.keyboard.insertText(text);
}

export async function sharedLink(page) {
  await page.click("#share");
  await page.locator("#sharing[open]").waitFor();
  const link = await page.inputValue("#link");
  await page.keyboard.press("Escape");
  return link;
}

export const screenshot = (page, name) => page.screenshot({ path: join(import.meta.dirname, "screenshots", `${name}.png`) });
