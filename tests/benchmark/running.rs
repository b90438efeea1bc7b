//! `hindsight run`, beside `ocaml` where that is installed, and live values.

use std::process::Command;
use std::time::{Duration, Instant};

use serde_json::json;

use crate::editor::{Editor, URI, at};
use crate::{end_of_product, program, shell, times, toggle};

macro_rules! programs {
    ($($name:literal)*) => {
        [$(($name, include_str!(concat!("programs/", $name, ".ml")))),*]
    };
}

pub(crate) fn programs() {
    let version = Command::new("ocaml").arg("-vnum").output().ok();
    let version = version.map(|it| String::from_utf8_lossy(&it.stdout).trim().to_owned());
    println!(
        "\n| program | `hindsight run`, ms | `ocaml` {}, ms |\n| --- | --- | --- |",
        version.as_deref().unwrap_or("-")
    );
    for (name, text) in
        programs!("hello" "queens" "red_black" "orbits" "words" "combinators" "shapes")
    {
        let folder = shell::folder(&[("main.ml", text)]);
        let mut printed = String::new();
        let [ours, _] = times(7, |_| printed = shell::run_in(&folder, &["run", "main.ml"], "").out);
        let ocaml = |_| {
            let output = Command::new("ocaml").arg("main.ml").current_dir(&folder).output();
            assert_eq!(output.expect("ocaml").stdout, printed.as_bytes());
        };
        let theirs = version.as_ref().map_or("-".into(), |_| format!("{:.0}", times(7, ocaml)[0]));
        println!("| {name} | {ours:.0} | {theirs} |");
    }
}

/// The pauses between edits differ, so that edits come at each stage of an evaluation.
pub(crate) fn live_values() {
    println!(
        "\n| file | an edit, ms: median and 99th percentile | with live values | until its values |\n| --- | --- | --- | --- |"
    );
    let endless = "let () = while true do ignore (List.init 9 succ) done\n";
    for (name, lines, ending) in [
        ("100 lines", 100, ""),
        ("100 lines and an endless loop", 100, endless),
        ("10000 lines", 10_000, ""),
    ] {
        let place = end_of_product(lines);
        let [off, on] = [false, true].map(|is_on| {
            let settings = json!({ "capabilities": {}, "initializationOptions": { "liveValues": is_on } });
            let mut editor = Editor::start_with(&[], settings);
            editor.open(URI, &(program(lines) + ending));
            editor.diagnostics(URI);
            let mut all = Vec::from_iter((0..200).map(|run| {
                std::thread::sleep(Duration::from_millis(15 + run as u64 % 70));
                let sent_at = Instant::now();
                toggle(&mut editor, run, place, " + 1");
                sent_at.elapsed().as_secs_f64() * 1e3
            }));
            all.sort_by(f64::total_cmp);
            let screen = json!({ "textDocument": { "uri": URI }, "range": { "start": at(0, 0), "end": at(60, 0) } });
            let [values, _] = times(10, |run| {
                toggle(&mut editor, run, place, " + 1");
                editor.request("textDocument/inlayHint", screen.clone());
            });
            (format!("{:.2}, {:.2}", all[100], all[197]), values)
        });
        println!("| {name} | {} | {} | {:.0} |", off.0, on.0, on.1);
    }
}
