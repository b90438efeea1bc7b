// The page's marker gives the same verdicts, in the same words, as `hindsight exercise --mark`.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";

import { mark } from "../../../server/src/show/page/marking.mjs";

const server = process.env.HINDSIGHT ?? join(import.meta.dirname, "../server/hindsight");
const hindsight = (...args) => spawnSync(server, ["exercise", ...args], { encoding: "utf8", maxBuffer: 1 << 28 }).stdout;
const root = mkdtempSync(join(tmpdir(), "marking-"));
after(() => rmSync(root, { recursive: true }));

const STUDENTS = 150;

let seed = 1;
const below = (limit) => (seed = (seed * 48271) % 2147483647) % limit;
const oneOf = (choices) => choices[below(choices.length)];

const WORDS = String.raw`a b x y w X Y W tx t_a t_{1} t1 t₂ ?a 'a ’b α \beta B _ int Int bool list List Maybe option M.t f g h 1 no é
  ( ) [ ] [] () { } , ; | * × + -> → => = ↦ := / : . ∀ and @ g(a) f(x,x) [b,b] (a,b)`.split(/\s+/);

/** The right answer in one of the usual forms, or "none". */
function keyOf({ ok, type, unifier }) {
  if (!ok) {
    return oneOf(["none", "No unifier.", "occurs check", "{}", "a -> a", "x = a", "X = a"]);
  }
  if (type) {
    const name = oneOf(["'$1", "$1", "t$1", "t_$1", "?$1", "T$1"]);
    return oneOf(["#", "#", ": #", "val f : # = <fun>", "∀a b. #", "#."]).replace("#", type.replace(/'(\w)/g, name));
  }
  const form = oneOf(["@ = #", "@ ↦ #", "@ := #", "#/@", "@/#", "# = @", "[#/@]"]);
  const bindings = Object.entries(unifier).map(([name, term]) => form.replace("@", name).replace("#", term));
  return oneOf(["#", "{#}", "[#]", "σ = {#}", "#."]).replace("#", bindings.join(form.startsWith("[") ? "" : oneOf([", ", "; ", " and "])));
}

/** Changes a few of its tokens, or every use of one. */
function spoilt(answer) {
  let tokens = answer.match(/['?]?[\p{L}\d_]+|->|:=|\s+|./gu);
  for (let count = below(4); count > 0; count--) {
    const at = below(tokens.length);
    const [old, word] = [tokens[at], below(2) ? oneOf(WORDS) : oneOf(tokens)];
    tokens = oneOf([tokens.with(at, word), tokens.with(at, ""), tokens.toSpliced(at, 0, ` ${word} `), tokens.map((it) => (it === old && /\w/.test(it) ? word : it))]);
  }
  return tokens.join("");
}

function rowsOf(csv) {
  const rows = [[]];
  for (const [, quoted, plain, end] of csv.matchAll(/(?:"((?:[^"]|"")*)"|([^,\n]*))([,\n])/g)) {
    rows.at(-1).push((quoted?.replaceAll('""', '"') ?? plain).replace(/^'/, ""));
    rows.push(...(end === "\n" ? [[]] : []));
  }
  return rows.slice(1, -1);
}

function ownProblems(name, ...lines) {
  writeFileSync(join(root, name), lines.join("\n"));
  return ["--from", join(root, name)];
}

const SHEETS = {
  terms: ["--count=8"],
  programs: ["--count=8", "--realistic"],
  definitions: ownProblems("definitions", "let r = ref []", "type p = int * int let f (x : p) y = (x, [y])", "Hashtbl.find", "λb. not b"),
  types: ["unification", "--count=8"],
  haskell: ["unification", ...ownProblems("haskell", "Maybe a -> (a, b) = Maybe [c] -> d", "Either a (b + c) = Either b d", "f x y = f y (g z)")],
  prolog: ["unification", "--count=8", "--notation=prolog"],
  logic: ["unification", "--count=8", "--notation=logic"],
};

for (const [name, options] of Object.entries(SHEETS)) {
  test(`the two markers agree on ${name}`, () => {
    const { problems, conventions } = JSON.parse(/type="application\/json">(.*?)<\/script>/s.exec(hindsight(...options, "--format=html"))[1]);
    const folder = join(root, `${name}-answers`);
    mkdirSync(folder);
    for (let student = 0; student < STUDENTS; student++) {
      writeFileSync(join(folder, `${student}.txt`), problems.map((it, at) => `${at + 1}. ${spoilt(keyOf(it))}\n`).join(""));
    }
    const marks = rowsOf(hindsight(...options, "--mark", folder)).flatMap((row) =>
      problems.map(({ question, source }, at) => {
        const [given, answer, words] = row.slice(4 + 3 * at);
        assert.deepEqual(mark(question, answer, conventions), { isRight: given === "1", words }, `${source}: ${answer}: ${words}, and not ${mark(question, answer, conventions).words}`);
        return given;
      }),
    );
    const right = marks.filter((it) => it === "1").length;
    assert.equal(marks.length, STUDENTS * problems.length);
    assert.ok(right > marks.length / 8 && right < marks.length / 1.5, `${right} of ${marks.length} are right`);
  });
}
