import assert from "node:assert/strict";
import { chmodSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";

import { VsCode } from "./vscode.mjs";

let code;
before(async () => {
  code = await VsCode.start({ "main.ml": "let n = 1 + true\n" }, {}, { hide: /ocaml|opam|dune|hindsight/ });
});
after(() => code?.stop());

test("the server runs in WebAssembly if the native one is missing, or is for another computer", async () => {
  const installed = readdirSync(join(code.home, "extensions")).find((it) => it.startsWith("hindsight."));
  const program = join(code.home, "extensions", installed, "server/hindsight");
  assert.equal(existsSync(program), !process.env.VSIX?.includes("universal"));
  if (existsSync(program)) {
    writeFileSync(program, "MZ\0\0");
    chmodSync(program, 0o755);
  }
  await code.open("main.ml");
  await code.squiggles.waitFor();
  const logs = readdirSync(join(code.home, "data/logs"), { recursive: true }).filter((it) => it.endsWith("/Hindsight.log"));
  assert.match(logs.map((it) => readFileSync(join(code.home, "data/logs", it), "utf8")).join(), /runs in WebAssembly/);
  assert.equal(await code.page.locator(".notification-list-item", { hasText: "Hindsight" }).count(), 0);
});

test("the extension's page has its pictures", async () => {
  await code.page.keyboard.press("Control+Shift+x");
  await code.page.locator(".extension-list-item", { hasText: "Hindsight" }).first().click();
  const picture = code.page.frameLocator("iframe.webview").frameLocator("#active-frame").locator("img").first();
  assert.equal(await picture.evaluate((it) => it.decode().then(() => it.naturalWidth)), 1280);
  await code.screenshot("store");
});
