// Programs run in WebAssembly, on a thread of Node, as they do natively.

import assert from "node:assert/strict";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { Worker } from "node:worker_threads";

const module = new WebAssembly.Module(readFileSync(new URL("../hindsight.wasm", import.meta.url)));
const cwd = mkdtempSync(join(tmpdir(), "hindsight-console-"));
after(() => rmSync(cwd, { recursive: true }));

/** `react` gets each event, and may return a request. */
function run(text, { job = { kind: "run" }, react = () => undefined, name = "case.ml" } = {}) {
  const start = { job, file: join(cwd, name), text, stackSize: 128 << 20, heapSize: 256 << 20 };
  const worker = new Worker(new URL("../node-console.mjs", import.meta.url), { workerData: { module, system: "hm", cwd, start }, resourceLimits: { stackSizeMb: 128 } });
  const said = { output: "", error: "", report: "" };
  return new Promise((resolve, reject) => {
    worker.on("error", reject).on("message", (events) => {
      for (const event of events) {
        const request = react(event);
        if (event.kind === "text") {
          said[event.speaker] += event.text;
        } else if (event.kind === "ended") {
          resolve({ ...said, status: event.status });
        }
        void (request && worker.postMessage(request));
      }
    });
  }).finally(() => worker.terminate());
}

test("the evaluator's own test programs print what OCaml prints", async () => {
  const folder = join(import.meta.dirname, "../../../server/eval/tests/programs");
  const names = readdirSync(folder).filter((it) => it.endsWith(".ml"));
  assert.ok(names.length > 5);
  for (const name of names) {
    const { output, report } = await run(readFileSync(join(folder, name), "utf8"));
    assert.equal(output, readFileSync(join(folder, name.replace(/ml$/, "out")), "utf8"), name + report);
  }
});

test("sizes and indexes have 63 bits, though addresses have 32", async () => {
  const attempts = {
    "[|1|].(1 lsl 32)": 'Invalid_argument("index out of bounds")',
    '"a".[1 lsl 32]': 'Invalid_argument("index out of bounds")',
    "Bytes.set (Bytes.create 1) (1 lsl 32) 'a'": 'Invalid_argument("index out of bounds")',
    'String.sub "abc" (1 lsl 32) 1': 'Invalid_argument("String.sub / Bytes.sub")',
    "Array.sub [|1|] 0 (1 lsl 32 + 1)": 'Invalid_argument("Array.sub")',
    "Array.make (1 lsl 32) 0": "Out of memory",
    "Array.make (1 lsl 29) 0": "Out of memory",
    "Bytes.create (1 lsl 33)": "Out of memory",
    "Array.make max_int 0": 'Invalid_argument("Array.make")',
    'Printf.sprintf "%*d" (1 lsl 32 + 1) 1': "Out of memory",
    'Printf.sprintf "%.*f" (1 lsl 32 + 1) 1.': "Out of memory",
    'failwith (Printf.sprintf "%d %d %F %h" max_int (Hashtbl.hash (1 lsl 40, 0. /. 0.)) (sqrt 2.) (exp 1.))': 'Failure("4611686018427387903 382667881 1.41421356237 0x1.5bf0a8b145769p+1")',
  };
  const lines = Object.keys(attempts).map((it) => `let () = try ignore (${it}) with e -> print_endline (Printexc.to_string e)`);
  const { output, report } = await run(lines.join("\n"));
  assert.deepEqual(output.trim().split("\n"), Object.values(attempts), report);
});

test("recursion goes a million deep, and endless recursion or allocation meets a limit", async () => {
  assert.equal((await run("let rec sum n = if n = 0 then 0 else n + sum (n - 1) let () = print_int (sum 1_000_000)")).output, "500000500000");
  assert.match((await run("let rec f n = 1 + f (n - 1) let n = f 0")).report, /`f` recurses too deep/);
  assert.match((await run("let rec grow l = grow (Array.make 9999 0 :: l) let () = grow []")).report, /limit on memory, 256 MB/);
});

test("a program has files, folders, commands and the clock, with OCaml's words for a failure", async () => {
  const { output, report } = await run(String.raw`
    let attempt f = try f () with Sys_error why -> print_endline why
    let () =
      Sys.mkdir "data" 0o755; Sys.chdir "data";
      Out_channel.with_open_bin "a" (fun file -> output_string file "one\n\255wo"; seek_out file 4; output_char file 't');
      Out_channel.with_open_gen [Open_append] 0 "a" (fun file -> output_string file "!\n");
      Sys.rename "a" "b";
      In_channel.with_open_bin "b" (fun file -> print_int (in_channel_length file); print_string (In_channel.input_all file));
      Array.iter print_endline (Sys.readdir ".");
      attempt (fun () -> ignore (open_in "a"));
      attempt (fun () -> Sys.rmdir "../data");
      print_int (Sys.command "cat b; exit 3");
      let before = Unix.gettimeofday () in
      Unix.sleepf 0.05;
      Printf.printf " %b %b" (Unix.gettimeofday () -. before >= 0.04) ((Unix.localtime before).tm_year > 120)`);
  assert.equal(output, "9one\ntwo!\nb\na: No such file or directory\n../data: Directory not empty\none\ntwo!\n3 true true", report);
});

test("listing tests touches no file", async () => {
  const { status } = await run('let () = close_out (open_out "made")', { job: { kind: "listTests" } });
  assert.deepEqual([status, readdirSync(cwd).includes("made")], [2, false]);
});

test("a flood of output, and a sleep, can be stopped", async () => {
  for (const endless of ['while true do print_string (String.make 100_000 \'a\') done', 'print_endline "a"; Unix.sleep 1_000_000_000']) {
    const { status, report } = await run(`let () = ${endless}`, { react: (it) => it.speaker === "output" && { kind: "interrupt" } });
    assert.deepEqual([status, report.includes("case.ml:1:")], [130, true]);
  }
});
