//! Times the real binary on generated programs: `cargo bench --package hindsight --bench speed`.
//! With `-- running` after that, it times only the evaluator and the live values.

#[expect(dead_code, reason = "the tests use the rest")]
mod editor;
#[path = "benchmark/projects.rs"]
mod projects;
#[path = "benchmark/running.rs"]
mod running;
mod shapes;
#[expect(dead_code, reason = "the tests use the rest")]
mod shell;

use std::process::Command;
use std::time::{Duration, Instant};

use serde_json::json;
use tempfile::TempDir;

use crate::editor::{Editor, URI, at, range};

/// Ten lines, in which `#` is the block's number.
const BLOCK: &str = "type shape# = Dot# | Box# of int * int | Group# of shape# list
let rec area# s = match s with
  | Dot# -> unit_area
  | Box# (w, h) -> w * h
  | Group# parts -> List.fold_left (fun sum part -> sum + area# part) 0 parts
let rec digits# n = if n <= 0 then [] else digits# (n / 10) @ [n mod 10]
let describe# shapes =
  let sizes = List.map (fun s -> string_of_int (area# s)) shapes in
  String.concat \", \" sizes ^ \".\"
let size# = String.length (describe# [Dot#; Box# (2, 3)]) + 1
";

fn program(lines: usize) -> String {
    let blocks = (0..lines / 10).map(|number| BLOCK.replace('#', &number.to_string()));
    "let unit_area = 1\n".to_owned() + &blocks.collect::<String>()
}

/// The line and column of the end of `w * h`, in the middle block.
fn end_of_product(lines: usize) -> (u32, u32) {
    let line = lines / 2 + 4;
    (line as u32, program(lines).lines().nth(line).map_or(0, str::len) as u32)
}

/// Writes `text` at a place on an even run, and takes it out again on an odd one. Returns how many
/// diagnostics there are then.
fn toggle(editor: &mut Editor, run: usize, (line, column): (u32, u32), text: &str) -> usize {
    match run % 2 {
        0 => editor.edit(URI, range(line, column, column), text),
        _ => editor.edit(URI, range(line, column, column + text.len() as u32), ""),
    }
    editor.diagnostics(URI).len()
}

/// Prints the median and the slowest of so many runs.
fn measure(name: &str, runs: usize, work: impl FnMut(usize)) {
    let [median, slowest] = times(runs, work);
    println!("| {name} | {median:.2} | {slowest:.2} |");
}

fn times(runs: usize, mut work: impl FnMut(usize)) -> [f64; 2] {
    let time = |run| {
        let start = Instant::now();
        work(run);
        start.elapsed()
    };
    let mut times: Vec<Duration> = (0..runs).map(time).collect();
    times.sort();
    [times[runs / 2], times[runs - 1]].map(|it| it.as_secs_f64() * 1e3)
}

fn main() {
    running::programs();
    running::live_values();
    if std::env::args().any(|it| it == "running") {
        return;
    }
    let header = || println!("\n| measure | median, ms | slowest, ms |\n| --- | --- | --- |");
    header();
    cold();
    measure("start-up to the diagnostics of 50 lines", 21, |_| {
        _ = Editor::with(&program(50)).diagnostics(URI)
    });
    measure("a start and an exit, with no file", 21, |_| drop(Editor::start(json!({}))));
    edits(10_000);
    edits(100_000);
    requests();
    webassembly();
    projects::growth();
    header();
    projects::libraries();
    header();
    unification();
    growth();
}

fn cold() {
    for lines in [10_000, 100_000] {
        let folder = shell::folder(&[("large.ml", program(lines))]);
        measure(&format!("`check`, {lines} lines"), 9, |_| {
            assert_eq!(shell::run_in(&folder, &["check", "large.ml"], "").status, 0)
        });
        let mut ocaml = Command::new("ocamlc");
        ocaml.args(["-stop-after", "typing", "-c", "large.ml"]).current_dir(&folder);
        if lines == 10_000 && ocaml.status().is_ok() {
            measure("`ocamlc -stop-after typing`, 10000 lines", 3, |_| {
                assert!(ocaml.status().is_ok_and(|it| it.success()))
            });
        }
    }
}

fn edits(lines: usize) {
    let mut editor = Editor::with(&program(lines));
    editor.diagnostics(URI);
    let (middle, product) = (lines as u32 / 2, end_of_product(lines));
    measure(&format!("an edit, {lines} lines"), 200, |run| {
        assert_eq!(toggle(&mut editor, run, product, " + 1"), 0)
    });
    if lines > 10_000 {
        return;
    }
    for (name, runs, place, text) in [
        ("making and mending a type error", 200, product, " + true"),
        ("changing a type with 1000 users, and back", 10, (0, 17), "."),
        ("an unclosed `(*` at the top, and back", 10, (0, 0), "(*"),
        ("an unclosed `\"` at the top, and back", 10, (0, 16), "\""),
    ] {
        measure(&format!("{name}, {lines} lines"), runs, |run| {
            assert_eq!(toggle(&mut editor, run, place, text) > 0, run % 2 == 0)
        });
    }
    let typed = "let rec last l = match l with [] -> None | [x] -> Some (x + 1) | _ :: t -> last t";
    editor.edit(URI, range(middle + 1, 0, 0), "\n");
    measure("typing a definition, each character", typed.len(), |run| {
        editor.edit(URI, range(middle + 1, run as u32, run as u32), &typed[run..=run]);
        editor.diagnostics(URI);
    });
    editor.open(URI, &format!("module All = struct {}end", program(lines)));
    editor.diagnostics(URI);
    measure(&format!("an edit inside one module of {lines} lines"), 200, |run| {
        assert_eq!(toggle(&mut editor, run, product, " + 1"), 0)
    });
}

fn requests() {
    let mut editor = Editor::with(&program(10_000));
    editor.diagnostics(URI);
    let screen = json!({ "start": at(5_000, 0), "end": at(5_060, 0) });
    let params = json!({ "textDocument": { "uri": URI }, "position": at(5_008, 47), "range": screen, "context": { "triggerKind": 1, "diagnostics": [] } });
    measure("a request that does nothing", 200, |_| {
        _ = editor.response("hindsight/nothing", json!({}))
    });
    for method in [
        "hover",
        "completion",
        "inlayHint",
        "semanticTokens/range",
        "semanticTokens/full",
        "codeLens",
        "documentSymbol",
    ] {
        let mut all: Vec<f64> = (0..21)
            .map(|run| {
                editor.edit(URI, range(0, 16, 17), ["2", "3"][run % 2]);
                assert!(editor.diagnostics(URI).is_empty());
                let method = format!("textDocument/{method}");
                let sent_at = Instant::now();
                assert!(!editor.request(&method, params.clone()).is_null());
                (editor.received_at - sent_at).as_secs_f64() * 1e3
            })
            .collect();
        all.sort_by(f64::total_cmp);
        println!("| `{method}` after an edit, 10000 lines | {:.2} | {:.2} |", all[10], all[20]);
    }
}

/// The medians of the same work on both servers, if `editors/wasm/build` has been run.
fn webassembly() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../editors/wasm");
    if !folder.join("hindsight.wasm").exists() {
        return;
    }
    let node = || {
        let mut command = Command::new("node");
        command.arg(folder.join("serve.mjs"));
        command
    };
    let commands: [&dyn Fn() -> Command; 2] = [&|| Command::new(shell::PROGRAM), &node];
    let [native, wasm] = commands.map(|command| {
        let start = || Editor::start_command(command(), &[], json!({ "capabilities": {} }));
        let (long, short, product) = (program(10_000), program(50), end_of_product(10_000));
        let open = |editor: &mut Editor, text| {
            editor.open(URI, text);
            assert!(editor.diagnostics(URI).is_empty());
        };
        let mut editor = start();
        let mut openings = [0; 7].map(|_| {
            editor = start();
            times(1, |_| open(&mut editor, &long))[0]
        });
        openings.sort_by(f64::total_cmp);
        let mut edits = |text| times(400, |run| _ = toggle(&mut editor, run, product, text))[0];
        [
            ("an edit, 10000 lines", edits(" + 1")),
            ("making and mending a type error", edits(" + true")),
            ("opening 10000 lines in a new server", openings[3]),
            (
                "start-up to the diagnostics of 50 lines",
                times(11, |_| open(&mut start(), &short))[0],
            ),
        ]
    });
    println!("\n| measure | native, ms | WebAssembly, ms |\n| --- | --- | --- |");
    for ((name, native), (_, wasm)) in native.into_iter().zip(wasm) {
        println!("| {name} | {native:.2} | {wasm:.2} |");
    }
}

/// On `x1 = f(x0, x0), x2 = f(x1, x1), …`, whose unifier doubles with each equation.
fn unification() {
    let sizes: [(&str, &[usize]); 3] = [
        ("substitution", &[5, 10, 20]),
        ("martelli-montanari", &[5, 10, 20]),
        ("union-find", &[10, 1_000, 10_000, 100_000]),
    ];
    for (algorithm, counts) in sizes {
        for &count in counts {
            let equations: String =
                (0..count).map(|n| format!("x{} = f(x{n}, x{n})\n", n + 1)).collect();
            let run = || shell::run(&["unify", "--algorithm", algorithm, "-"], &equations).status;
            let outcome = if run() == 0 { "" } else { " (stops at a limit)" };
            measure(&format!("`{algorithm}`, {count} equations{outcome}"), 5, |_| _ = run());
        }
    }
}

/// `check` on each shape at two sizes.
fn growth() {
    println!("\n| shape | 10000 times | 100000 times |\n| --- | --- | --- |");
    for (name, shape) in shapes::SHAPES {
        let [small, large] = [10_000, 100_000].map(|count| {
            let folder = shell::folder(&[("large.ml", shape(count))]);
            time_and_memory(&folder, "large.ml")
        });
        println!("| {name} | {small} | {large} |");
    }
}

/// The median time of `check`, and its peak memory where there is GNU `time` to tell it.
fn time_and_memory(folder: &TempDir, path: &str) -> String {
    let [median, _] = times(3, |_| assert!(shell::run_in(folder, &["check", path], "").status < 2));
    let mut timed = Command::new("/usr/bin/time");
    timed.args(["-f", "%M", shell::PROGRAM, "check", path]).current_dir(folder);
    let said = timed.output().ok().and_then(|it| String::from_utf8(it.stderr).ok());
    let peak = said.and_then(|it| it.lines().last()?.parse::<u32>().ok());
    format!("{median:.0} ms{}", peak.map(|it| format!(", {} MB", it / 1024)).unwrap_or_default())
}
