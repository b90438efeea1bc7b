// The built playground in Chromium, under a path as on a course's web space.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { after, before } from "node:test";

import { launchBrowser } from "../../browser.mjs";

let browser, server, site;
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

/** A visitor with empty storage. Anything that the page logs, or loads from elsewhere, fails the tests. */
export async function visit(fragment = "", options = {}) {
  const context = await browser.newContext({ viewport: { width: 1280, height: 720 }, ...options });
  const sizes = [];
  context.on("request", (it) => it.url().startsWith(site) || faults.push(`a request for ${it.url()}`));
  context.on("requestfinished", (it) => sizes.push(it.sizes()));
  context.on("console", (it) => faults.push(it.text()));
  context.on("weberror", (it) => faults.push(String(it.error())));
  const page = await context.newPage();
  await page.goto(site + fragment);
  return Object.assign(page, { bytesSent: async () => (await Promise.all(sizes)).reduce((sum, it) => sum + it.responseBodySize, 0) });
}

export const frameOf = (page, id) => page.locator(`#${id} iframe:not(.loading)`).last().contentFrame();

export const textOf = async (page) => (await page.locator(".cm-line").allTextContents()).join("\n");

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
