import assert from "node:assert/strict";
import { after, before, test } from "node:test";

import { VsCode } from "./vscode.mjs";

const HOMEWORK = `(** Applies [f] to [x], and then again. *)
let twice f x = f (f x)

let four = twice succ 2

let describe n =
  if n mod 2 = 0 then "even" else odd
`;

let code;
before(async () => {
  code = await VsCode.start({ "main.ml": HOMEWORK, "other.ml": "let n = nowhere\n", "notes.hml": "let f = λx. x x\n", "same.ml": 'let is_yes s = s == "yes"\n' });
});
after(() => code?.stop());

test("a squiggle appears, a hover shows a type, and the fix removes the squiggle", async () => {
  await code.open("main.ml");
  await code.squiggles.waitFor();
  await code.lens("int ->").waitFor();
  const hover = await code.hover("twice succ", "(int -> int) -> int -> int");
  assert.match(await hover.innerText(), /Applies f to x, and then again\./);
  await code.screenshot("hover");

  await code.click("odd", { clickCount: 2 });
  await code.page.keyboard.type("string_of_int n");
  await code.squiggles.waitFor({ state: "detached" });
});

test("the server can be restarted", async () => {
  await code.command("Hindsight: Restart the server");
  await code.hover("describe", "int -> string");
});

test("a warning can be turned off", async () => {
  await code.open("same.ml");
  const warning = code.editor.locator(".squiggly-warning");
  await warning.waitFor();
  code.configure("workspace", { "hindsight.allow": ["physical-equality"] });
  await warning.waitFor({ state: "detached" });
});

test("`.ml` files can be left to another extension", async () => {
  await code.open("other.ml");
  await code.squiggles.waitFor();
  // The workspace's choice of a server is ignored, or no squiggle would follow.
  code.configure("workspace", { "hindsight.handleMlFiles": false, "hindsight.serverPath": "/no/such/program" });
  await code.squiggles.waitFor({ state: "detached" });
  await code.open("notes.hml");
  await code.squiggles.first().waitFor();
  await code.open("other.ml");
  assert.equal(await code.squiggles.count(), 0);
});

test("a server that cannot start gets a plain message", async () => {
  code.configure("machine", { "hindsight.serverPath": "/no/such/program" });
  await code.page.reload();
  await code.page.locator(".monaco-workbench .view-line").first().waitFor();
  await code.page.locator(".notification-list-item", { hasText: "/no/such/program: there is no such file" }).waitFor();
});
