// Beside another extension that gives `.ml` files a language of its own.

import assert from "node:assert/strict";
import { after, before, test } from "node:test";

import { VsCode } from "./vscode.mjs";

const OTHER = {
  publisher: "test",
  name: "ocaml",
  version: "1.0.0",
  engines: { vscode: "*" },
  contributes: { languages: [{ id: "ocaml", aliases: ["Other ML"], extensions: [".ml"] }] },
};

let code;
before(async () => {
  code = await VsCode.start({ "first.ml": "let n = 1 + true\n", "second.ml": "let b = not 1\n" }, {}, { beside: OTHER });
});
after(() => code?.stop());

test("the user is asked once which extension has `.ml` files", async () => {
  const language = (name) => code.page.locator('[id="status.editor.mode"]', { hasText: name }).waitFor();
  await code.open("first.ml");
  await language("Other ML");
  await code.squiggles.waitFor();
  await code.page.getByRole("button", { name: "Use Hindsight" }).click();
  await language("Hindsight");
  await code.open("second.ml");
  await code.squiggles.waitFor();
  await language("Hindsight");
  assert.equal(await code.page.getByRole("button", { name: "Use Hindsight" }).count(), 0);
});
