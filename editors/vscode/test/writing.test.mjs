// A student writes a small program from nothing.

import assert from "node:assert/strict";
import { after, before, test } from "node:test";

import { VsCode } from "./vscode.mjs";

let code;
let keyboard;
before(async () => {
  code = await VsCode.start({ "shapes.hml": "" });
  keyboard = code.page.keyboard;
  await code.open("shapes.hml");
});
after(() => code?.stop());

const type = (text) => keyboard.type(text, { delay: 25 });
const suggestion = (label) => code.page.locator(".suggest-widget .monaco-list-row.focused", { hasText: label });

test("completion finishes a name, and a quick fix mends an operator", async () => {
  await type("type shape = Circle of float | Square of float\nlet area s = match s with Ci");
  // Until there is a squiggle, the server may still be starting, and then nothing was suggested.
  await code.squiggles.first().waitFor();
  await keyboard.press("Escape");
  await keyboard.press("Control+Space");
  await suggestion("Circle").waitFor();
  await keyboard.press("Tab");
  await type(" r -> 3.14 * r *. r\n");
  await code.lens("shape -> float").waitFor();
  await code.click("* r");
  await code.quickFix("Use `*.`");
  await code.line("3.14 *. r *. r").waitFor();
});

test("an action adds the missing case", async () => {
  await code.click("match");
  await code.quickFix("Add the missing cases");
  await code.line("| Square _ -> _").waitFor();
});

test("rename changes every use", async () => {
  await code.click("Circle of");
  await keyboard.press("F2");
  await code.page.locator(".rename-box input:visible").fill("Disc");
  await keyboard.press("Enter");
  await code.line("with Disc r").waitFor();
  await code.line("= Disc of float").waitFor();
});

test("a backslash offers λ, and a search by type inserts a name", async () => {
  await keyboard.press("Control+End");
  await type("let count = \\la");
  await suggestion("lambda").waitFor();
  await keyboard.press("Tab");
  await type("l. ");
  await code.command("Hindsight: Search by type");
  await code.page.getByPlaceholder("A type, such as").waitFor();
  await code.choose("'a list -> int", "List.length");
  await code.line("let count = λl. List.length").waitFor();
  await code.lens("list -> int").waitFor();
  await code.screenshot("writing");
});

test("Enter starts a new line even while a suggestion shows", async () => {
  await type("\nlet size = cou");
  await suggestion("count").waitFor();
  await type("\nlet four = 4");
  await code.line("let four = 4").waitFor();
  assert.match(await code.line("let size").textContent(), /\scou$/);
});

test("a definition in the library opens", async () => {
  await code.click("length");
  await code.command("Go to Definition");
  const library = code.page.locator('.monaco-editor[data-uri$="/list.mli"]').first();
  await library.locator(".view-line", { hasText: "How many elements" }).waitFor();
  assert.match(await library.getAttribute("data-uri"), /^hindsight:/);
});

test("the walkthrough's example does what its comments say", async () => {
  await code.command("Hindsight: Open an example");
  code.editor = code.page.locator('.monaco-editor[data-uri^="untitled:"]').first();
  await code.squiggles.nth(1).waitFor();
  await code.lens("'a -> 'a").waitFor();
  await code.hover("* r *.", "only for integers");
  await code.screenshot("example");
  await code.click("* r *.");
  await code.quickFix("Use `*.`");
  await code.line("3.14 *. r *. r").waitFor();
  await code.command("Hindsight: Go to the next hole");
  await code.quickFix("(b, a)");
  await code.line("= (b, a)").waitFor();
  await code.click("twice =");
  await code.command("Hindsight: Explain this type");
  await code.page.locator(".tab", { hasText: "Inference" }).waitFor();
});
