import assert from "node:assert/strict";
import { test } from "node:test";

import { DEEP } from "../../wasm/test/deep.mjs";
import { frameOf, linkTo, replaceText, screenshot, sharedLink, shows, textOf, visit } from "./playground.mjs";

test("a first visit shows mistakes with their fixes, for less than 1.9 MB", async () => {
  const page = await visit();
  await shows(page, ".cm-lintRange-error", "*");
  await shows(page, ".lens", "int -> int");
  await shows(frameOf(page, "steps"), "#step", "float");
  const sent = await page.bytesSent();
  assert.ok(sent > 500_000 && sent < 1_900_000, `${sent} bytes`);
  await screenshot(page, "first");
});

test("by keyboard alone: type a mistake, take its fix, and step through the inference", async () => {
  const page = await visit();
  // Lines are indented only once the server has started.
  await shows(page, ".lens");
  await replaceText(page, "");
  await page.keyboard.type("let half x =\n");
  await page.locator(`xpath=//*[@class="cm-line" and .="  "]`).waitFor();
  await page.keyboard.type("x * 0.5");
  await shows(page, "#problems li", /^line 2.*Use \*\./);
  await page.keyboard.press("Control+.");
  await page.keyboard.press("Enter");
  await shows(page, ".lens", "float -> float");
  assert.equal(await textOf(page), "let half x =\n  x *. 0.5");
  assert.equal(await page.locator(".cm-lintRange").count(), 0);

  const steps = frameOf(page, "steps");
  await shows(steps, "#source", "x *. 0.5");
  // After the editor come the tabs beside it, Run and Stop.
  for (const key of ["Escape", "Tab", "Tab", "Tab", "Tab"]) {
    await page.keyboard.press(key);
  }
  // The frame runs in another process, so the focus takes a moment to get there.
  await shows(steps, ":focus");
  await page.keyboard.press("ArrowRight");
  await shows(steps, "#position", "step 1 of");
  await page.keyboard.press("End");
  await shows(steps, "#step", "float");
});

test("hovers, completion, and steps that follow the cursor", async () => {
  const page = await visit(linkTo("let twice f x = f (f x)\nlet n = twice succ 1\n"), { colorScheme: "dark" });
  await shows(frameOf(page, "steps"), "#source", "f (f x)");
  await page.locator(".cm-content").focus();
  await page.keyboard.press("Control+End");
  await page.keyboard.type("let l = List.fold_l");
  await shows(page, ".cm-tooltip-autocomplete li", "fold_left");
  await page.locator(".cm-completionLabel", { hasText: /^fold_left$/ }).click();
  await shows(frameOf(page, "steps"), "#source", "List.fold_left");
  await page.keyboard.press("ArrowLeft");
  await page.keyboard.press("Control+i");
  await shows(page, ".cm-lsp-hover-tooltip", "list");
  await screenshot(page, "dark");
});

test("a link carries the program and its type system, and leaves the visitor's own alone", async () => {
  const teacher = await visit();
  await replaceText(teacher, 'let p = let id = λx. x in (id 1, id "😀")');
  await shows(teacher, ".lens", "int * string");
  await teacher.selectOption("#system", "hm-light");
  await shows(teacher, "#problems .error");
  const link = await sharedLink(teacher);

  const student = await visit();
  await replaceText(student, "let mine = 1");
  await student.goto(link);
  await shows(student, "#problems .error");
  assert.equal(await textOf(student), await textOf(teacher));
  assert.equal(await student.inputValue("#system"), "hm-light");

  await replaceText(student, "let changed = 2");
  await student.waitForURL((url) => url.href !== link);
  await student.reload();
  await shows(student, ".cm-line", "changed");
  await student.selectOption("#programs", "own");
  await shows(student, ".cm-line", "mine");
  await student.locator(".cm-content").press("Control+z");
  await student.reload();
  await shows(student, ".cm-line", "mine");
});

test("text from a link stays text, and a bad link says so", async () => {
  const markup = "<img src=x onerror=console.log(1)></script>[a](https://example.org) ![b](c)";
  const page = await visit(linkTo(`(** ${markup} *)\nlet a = "${markup}" + 1`));
  await shows(frameOf(page, "steps"), "#source", markup);
  await page.locator(".cm-content").focus();
  for (const key of [...Array(4).fill("ArrowRight"), "Control+i"]) {
    await page.keyboard.press(key);
  }
  await shows(page, ".cm-lsp-hover-tooltip", "<img src=x");
  assert.equal(await page.locator("main img[src], main a").count(), 0);

  for (const fragment of [linkTo("let a = 1").slice(0, -4), "#program=%%%", linkTo(" ".repeat(50 << 20)), "#example=constructor"]) {
    const other = await visit(fragment);
    await shows(other, "#alert", "your own program is shown");
    assert.match(await textOf(other), /let area/);
    await other.close();
  }
});

test("unification and exercises, each with its own link", async () => {
  const page = await visit();
  await page.locator("#tab-program").press("ArrowRight");
  await shows(frameOf(page, "unify"), "#title", "martelli-montanari");
  await page.fill("[name=equations]", "f(X, g(Y) = ");
  await shows(page, "#unify .page p", "expected");
  await page.fill("[name=equations]", "f(X, g(Y)) = f(a, Z)");
  await shows(frameOf(page, "unify"), "#source", "f(a, Z)");
  const reopened = await visit(new URL(await sharedLink(page)).hash);
  await frameOf(reopened, "unify").locator("#last").click();
  await shows(frameOf(reopened, "unify"), "#step", "g(Y)");
  await screenshot(reopened, "unify");

  await page.click("#tab-exercises");
  const exercise = frameOf(page, "exercises");
  await exercise.locator("#answer").fill("unit list");
  await exercise.locator("#answer").press("Enter");
  await shows(exercise, "#verdict.bad");
  await screenshot(page, "exercises");
  const first = await exercise.locator("#source").textContent();
  await page.fill("[name=seed]", "2");
  await exercise.locator("#source", { hasNotText: first }).waitFor();
});

test("equations may be pasted on several lines, read in a chosen way, and are marked where they go wrong", async () => {
  const page = await visit("#tab=unify");
  await page.fill("[name=equations]", "X = mia\nX = vincent\nY = X");
  await shows(frameOf(page, "unify"), "#step", "Read as Prolog");
  assert.equal(await frameOf(page, "unify").locator("#constraints .row").count(), 3);
  await page.selectOption("[name=reading]", "types");
  await shows(frameOf(page, "unify"), "#step", "Read as types");
  await page.fill("[name=equations]", "f(a,,b) = X");
  await shows(page, "#unify .place mark", ",");
  await screenshot(page, "unreadable");
});

test("a solved exercise keeps its tick through a reload and another algorithm", async () => {
  const page = await visit("#tab=exercises&exercises.topic=inference+hm&exercises.size=1&exercises.seed=ada");
  const exercise = frameOf(page, "exercises");
  await exercise.locator("#answer").fill("(tx -> ty) -> tx -> ty");
  await exercise.locator("#answer").press("Enter");
  await shows(exercise, "#problems", "1 ✓");
  await page.selectOption("#exercises [name=algorithm]", "union-find");
  await page.reload();
  await shows(exercise, "#problems", "1 ✓");
  assert.equal(await page.inputValue("[name=seed]"), "ada");
  assert.equal(await page.inputValue("#exercises [name=algorithm]"), "union-find");
});

test("a link to exercises that is cut off, or too large, says so", async () => {
  await shows(await visit("#tab=exercises&exercises.topic=unification+pro"), "#alert", "its topic and its seed cannot be read");
  await shows(await visit("#tab=exercises&exercises.size=12"), "#exercises .page p", "The size is not valid");
});

test("a phone's width, with the theme chosen by hand", async () => {
  const page = await visit("", { viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true });
  await page.locator("#problems .fix", { hasText: "*." }).tap();
  await shows(page, ".lens", "float -> float");
  await shows(frameOf(page, "steps"), "#source", "3.14 *. r");
  await page.tap("#theme");
  await frameOf(page, "steps").locator("html[data-theme=dark]").waitFor();
  await screenshot(page, "phone");
  await page.locator("#steps").scrollIntoViewIfNeeded();
  await frameOf(page, "steps").locator("#last").tap();
  await screenshot(page, "phone-steps");
  for (const tab of ["exercises", "unify", "program"]) {
    await page.tap(`#tab-${tab}`);
    assert.equal(await page.evaluate("document.documentElement.scrollWidth"), 360, tab);
  }
});

test("deep input meets a limit, and never the end of the browser's stack", async () => {
  const page = await visit();
  await replaceText(page, DEEP.parentheses(1000));
  await shows(page, "#problems .error", "more than 200 levels");
  let count = 0;
  for (const program of Object.values(DEEP)) {
    const name = `nowhere${count++}`;
    // The warning comes when all of the program has been checked and run.
    await replaceText(page, [`let first () = failwith "${name}" let () = first ()`, ...[45, 65, 95, 195, 390, 1000].map(program)].join("\n"));
    await shows(page, "#problems .warning", name);
  }
});
