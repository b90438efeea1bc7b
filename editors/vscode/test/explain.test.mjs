import { after, before, test } from "node:test";

import { VsCode } from "./vscode.mjs";

let code;
before(async () => {
  code = await VsCode.start({
    "main.hml": "let twice = λf. λx. f (f x)\n\nlet self = λx. x x\n",
    "two.ml": 'let pair n = (n + "one", not 3)\n',
    "sum.ml": "let rec sum = function\n  | h :: t -> h + sum t\n  | _ -> []\n",
    "fact.ml": "let rec fact n = if n = 0 then 1 else n * fact (n - 1)\nlet six = fact 3\n",
  });
  await code.open("main.hml");
  await code.lens("('a -> 'a) -> 'a -> 'a").waitFor();
});
after(() => code?.stop());

const onPage = (selector, hasText) =>
  code.page.frameLocator("iframe.webview.ready:visible").frameLocator("#active-frame").locator(selector, { hasText });

test("a click on a lens opens the inference, which steps and follows edits", async () => {
  await code.lens("('a -> 'a) -> 'a -> 'a").locator("a").click();
  await onPage("#solve").click();
  await onPage("mark", /^f x$/).waitFor();
  await code.page.keyboard.press("ArrowRight");
  await onPage("#position", "step 2 of").waitFor();
  await code.screenshot("explain");

  await code.click("f (f x)");
  await code.page.keyboard.press("End");
  await code.page.keyboard.type(" + 1");
  await onPage("#source", "+ 1").waitFor();
  await onPage("#position", "step").waitFor();
  await onPage("#last").click();
  await onPage("#step", "(int → int) → int → int").waitFor();
});

test("an error is explained from its squiggle", async () => {
  await code.click("x x");
  await code.command("Hindsight: Explain this error");
  await onPage("#step", "would need an infinite type").waitFor();
  await onPage(".chain-link", "takes an 'a as its first argument").first().waitFor();
  await onPage("#step button", "Show the full trace").click();
  await onPage("#step", "would have to contain itself").waitFor();
});

test("the error that is explained is the one that was asked about", async () => {
  await code.click("self");
  await code.open("two.ml");
  await code.squiggles.nth(1).waitFor();
  await code.page.keyboard.press("End");
  await code.page.keyboard.press("ArrowLeft");
  await code.quickFix("Explain this error");
  await onPage("#step", "the argument of not").waitFor();
  await onPage("#source .squiggle", /^3$/).waitFor();
  await code.screenshot("explain-error");
});

test("a type error says what goes wrong, in its hover and with the steps of that run", async () => {
  await code.click("pair");
  await code.open("sum.ml");
  await code.squiggles.first().waitFor();
  await code.hover("[]", "sum [0] reaches 0 + []");
  await code.click("[]");
  await code.command("Hindsight: Explain this error");
  await onPage("#step button", "Show the run").click();
  await onPage("#last").click();
  await onPage("#source", /^0 \+ \[\]$/).waitFor();
  await code.screenshot("witness");
});

test("an evaluation opens from a live value, and from a function with a call that is typed in", async () => {
  await code.click("sum");
  await code.open("fact.ml");
  await code.line("⇒").waitFor();
  await code.lens("int -> int").waitFor();
  // The value is drawn anew as a link once the mouse is on it.
  await code.page.keyboard.down("Control");
  await code.page.mouse.move(...(await code.pointAt("6")), { steps: 5 });
  await code.page.mouse.click(...(await code.pointAt("6")), { delay: 200 });
  await code.page.keyboard.up("Control");
  await onPage("#source", /^fact 3$/).waitFor();
  await code.click("if");
  await code.command("Hindsight: Show the evaluation, step by step");
  await code.page.getByText("The call to evaluate").waitFor();
  await code.page.keyboard.type("(1 + 1)\n");
  await onPage("#source mark", /^1 \+ 1$/).waitFor();
  await code.screenshot("evaluation");
});
