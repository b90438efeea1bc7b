// The page of `explain`, `unify` and `exercise` on its own, in a browser.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { after, before, test } from "node:test";

import { launchBrowser } from "../../browser.mjs";

const server = process.env.HINDSIGHT ?? join(import.meta.dirname, "../server/hindsight");
const hindsight = (args, format) => spawnSync(server, [...args, "--format", format], { encoding: "utf8" }).stdout;

let browser;
const events = [];
before(async () => (browser = await launchBrowser()));
after(async () => {
  await browser?.close();
  assert.deepEqual(events, []);
});

async function open(...args) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  ["request", "pageerror", "dialog"].forEach((name) => page.on(name, (it) => events.push(`${name}: ${it}`)));
  await page.setContent(hindsight(args, "html"));
  return page;
}

async function answer(page, text) {
  await page.fill("#answer", text);
  await page.keyboard.press("Enter");
  return page.innerText("#verdict");
}

async function assertVerdicts(args, verdicts) {
  const page = await open(...args);
  await page.click("#practise");
  for (const [text, verdict] of verdicts) {
    assert.match(await answer(page, text), verdict, text);
  }
}

test("source is shown as text", async () => {
  const source = 'fun x -> "</script><img src=x onerror=alert(1)>" ^ x';
  const page = await open("explain", "-e", source);
  await page.keyboard.press("End");
  assert.equal(await page.innerText("#source"), source);
  assert.match(await page.innerText("#step"), /string → string/);
});

test("the tree grows before the solving, and its parts fold", async () => {
  const page = await open("explain", "-e", "λf. λx. f (f x)");
  const judgements = page.locator("#tree .conclusion:visible");
  await page.keyboard.press("ArrowRight");
  assert.equal(await judgements.count(), 1);
  await page.click("#solve");
  assert.equal(await judgements.count(), 7);
  await judgements.last().click();
  assert.equal(await judgements.count(), 1);
});

test("each link of an error's chains marks its source", async () => {
  const page = await open("explain", "-e", 'let f x = if x then "no" else x ^ "!"');
  const marked = [];
  for (const link of await page.locator(".chain-link").all()) {
    await link.click();
    marked.push((await page.locator("#source mark").allInnerTexts()).join(""));
  }
  assert.ok(marked.length > 1 && marked.every((it) => it === "x"), marked.join());
});

test("a type is right up to renaming and notation, and a wrong one is told why", () =>
  assertVerdicts(["explain", "-e", "λf. λx. [f x]"], [
    ["(int -> 'b) -> int -> 'b list", /not the most general: a variable would do where you have int/],
    ["(a -> a) -> a -> a list", /not the most general: a stands for two types/],
    ["a -> b -> c", /too general/],
    ["(a -> b) -> b list", /fewer arguments/],
    ["(a ->", /cannot be read/],
    ["('x -> 'y) -> 'x -> 'y list", /^Right/],
    ["∀α β. (β → α) → β → [α]", /^Right/],
    ["(t1 -> t2) -> (t1 -> List t2)", /^Right/],
  ]));

test("any most general unifier is right, and a wrong one is told why", () =>
  assertVerdicts(["unify", "f(x, g(y)) = f(g(z), x)"], [
    ["x = g(y)", /not a unifier/],
    ["x = g(a), y = a, z = a", /a unifier, but not the most general/],
    ["g(y) ↦ x", /only a variable can be bound/],
    ["x = g(y), z = y", /^Right/],
    ["{x ↦ g(z), y ↦ z}", /^Right/],
    ["[g(y)/x, z/y]", /^Right/],
    ["x := g(w), y := w, z := w", /^Right/],
  ]));

test("the typing, its blanks and Algorithm W are each stepped through", async () => {
  const page = await open("explain", "-e", "λf. f 1");
  await page.click("#show-typing");
  assert.match(await page.innerText("#tree"), /λf\. f 1 : \(int → 'a\) → 'a/);
  await page.click("#show-blanks");
  assert.equal(await page.locator("#tree .blank").count(), 4);
  assert.doesNotMatch(await page.innerText("#tree"), /'a/);
  await page.keyboard.press("ArrowRight");
  assert.equal(await page.locator("#tree .blank").count(), 3);
  await page.click("#show-w");
  await page.keyboard.press("End");
  assert.match(await page.innerText("#step"), /\(int → t2\) → t2/);
  assert.equal(await page.locator("#legend .proof").count(), 4);
});

test("a result says how the names were read, with no word of the command line", async () => {
  const page = await open("unify", "X = mia, X = vincent");
  await page.keyboard.press("End");
  assert.match(await page.innerText("#step"), /No solution.*Read as Prolog.*Read as types.*has a unifier/s);
  assert.doesNotMatch(await page.innerText("body"), /--/);
});

test("practice hides the next step until its rule is named", async () => {
  const page = await open("unify", "f(x) = f(g(x))");
  await page.click("#practise");
  assert.ok(await page.isDisabled("#forward"));
  await page.click("#question button:text-is('clash')");
  assert.match(await page.innerText("#verdict"), /^Not clash/);
  assert.equal(await page.innerText("#position"), "start");
  assert.equal(await page.innerText(":focus"), "clash");
  await page.click("#question button:text-is('decompose')");
  assert.equal(await page.innerText("#position"), "step 1");
  await page.click("#none");
  assert.match(await page.innerText("#verdict"), /^Right.*contain itself/);
});

for (const options of [["inference"], ...["types", "prolog", "logic"].map((it) => ["unification", "--notation", it])]) {
  test(`exercises in ${options.at(-1)} refuse a wrong answer and take that of the key`, async () => {
    const args = ["exercise", ...options, "--seed", "7", "--count", "8"];
    const page = await open(...args);
    const keys = hindsight([...args, "--key"], "json").trim().split("\n").map((it) => JSON.parse(it));
    assert.equal(keys.length, 8);
    for (const [index, { ok, type, unifier = {} }] of keys.entries()) {
      await page.locator("#problems button").nth(index).click();
      await (ok ? page.click("#none") : answer(page, options.length > 1 ? "{}" : "int"));
      assert.doesNotMatch(await page.innerText("#verdict"), /^Right/);
      assert.ok(await page.isDisabled("#last"));
      await (ok ? answer(page, type ?? Object.entries(unifier).map((it) => it.join(" = ")).join(", ")) : page.click("#none"));
      assert.match(await page.innerText("#verdict"), /^Right/);
    }
  });
}

const FACT = "let rec fact n = if n = 0 then 1 else n * fact (n - 1) in fact 2";

test("an evaluation goes forwards, back and over a call, in each view", async () => {
  const page = await open("trace", "-e", FACT);
  const press = async (key, times = 1) => {
    for (let left = times; left > 0; left--) {
      await page.keyboard.press(key);
    }
    return page.innerText("#source");
  };
  assert.equal(await press("ArrowRight", 5), "2 * fact 1");
  assert.equal((await page.locator("#source mark").allTextContents()).join(""), "fact 1");
  assert.match(await page.innerText("#surroundings"), /let rec fact n =/);
  assert.equal(await press("ArrowLeft"), "2 * fact (2 - 1)");
  await press("ArrowRight");
  assert.equal(await press("ArrowDown"), "2 * 1");
  await page.click("#view-calls");
  assert.equal(await press("ArrowLeft", 2), "2 * (1 * fact 0)");
  await page.click("#view-tree");
  assert.deepEqual(await page.locator("#call-tree .call").allInnerTexts(), ["fact 2", "fact 1", "fact 0"]);
  assert.equal(await press("End"), "2");
  assert.deepEqual(await page.locator("#call-tree .call").allInnerTexts(), ["fact 2 → 2", "fact 1 → 1", "fact 0 → 1"]);
});

test("an evaluation shows its store and its output as text", async () => {
  const page = await open("trace", "-e", 'let r = ref 0 in r := 7; print_string "<img src=x onerror=alert(1)>"');
  await page.keyboard.press("End");
  assert.match(await page.innerText("#surroundings"), /r1 = ref 7[^]*<img src=x onerror=alert\(1\)>/);
});

test("practice on an evaluation asks for each rule and value, however that is spelt", async () => {
  const page = await open("trace", "-e", "let f n = [n - 3; 0] in List.length (f 1)");
  await page.click("#practise");
  await page.keyboard.press("End");
  assert.match(await page.innerText("#position"), /step 0 /);
  await page.getByRole("button", { name: "if", exact: true }).click();
  assert.match(await page.innerText("#verdict"), /^Not if/);
  await page.getByRole("button", { name: "let", exact: true }).click();
  assert.match(await answer(page, "[2; 0]"), /^It is not/);
  assert.match(await answer(page, "-2 :: [0]"), /^Write the value as OCaml prints it/);
  assert.match(await answer(page, " [ (-2) ; 0; ] "), /^Right/);
  assert.equal(await page.innerText("#source"), "List.length [-2; 0]");
  assert.match(await answer(page, "2"), /^Right/);
  assert.match(await page.innerText("#step"), /Its value is 2/);
});
