//! The benchmark's projects: generated ones, a class's submissions, and one with installed libraries.

use std::process::Command;

use serde_json::json;
use tempfile::TempDir;
use tower_lsp::lsp_types::Url;

use crate::editor::{Editor, range};
use crate::{measure, program, shell, time_and_memory, times};

const FILES_IN_A_LIBRARY: usize = 20;

/// Libraries of files of 100 lines. The libraries use each other as a binary tree, and so do the
/// files of each. Every file exports a `token` of the type that the very first gives it.
fn dune_project(count: usize) -> Vec<(String, String)> {
    let mut files = vec![("dune-project".into(), "(lang dune 2.9)".into())];
    for library in 0..count / FILES_IN_A_LIBRARY {
        let parent = library.checked_sub(1).map(|it| it / 2);
        let used = parent.map_or(String::new(), |it| format!("lib{it}"));
        files.push((
            format!("lib{library}/dune"),
            format!("(library (name lib{library}) (libraries {used}))"),
        ));
        for file in 0..FILES_IN_A_LIBRARY {
            let token = match (file.checked_sub(1), parent) {
                (Some(before), _) => format!("M{}.token", before / 2),
                (None, Some(parent)) => format!("Lib{parent}.M{}.token", FILES_IN_A_LIBRARY - 1),
                (None, None) => "1".into(),
            };
            files.push((
                format!("lib{library}/m{file}.ml"),
                format!("let token = {token}\n{}", program(100)),
            ));
        }
    }
    files
}

fn saved(files: &[(String, String)]) -> TempDir {
    shell::folder(&Vec::from_iter(files.iter().map(|(name, text)| (&**name, text))))
}

fn uri(folder: &TempDir, name: &str) -> String {
    Url::from_file_path(folder.path().join(name)).expect("a URI").to_string()
}

/// The same work at one size and at ten times that.
pub(crate) fn growth() {
    let [small, large] = [1, 10].map(|scale| {
        let class = (0..1_000 * scale)
            .map(|n| (format!("{n}/work.ml"), program(100) + "let bad = size0 + true"));
        let class = (
            "`check`, 1000 submissions, each with an error",
            time_and_memory(&saved(&Vec::from_iter(class)), "."),
        );
        Vec::from_iter(with_dune(200 * scale).into_iter().chain([class]))
    });
    println!("\n| measure | at that size | at ten times |\n| --- | --- | --- |");
    for ((name, small), (_, large)) in small.into_iter().zip(large) {
        println!("| {name} | {small} | {large} |");
    }
}

fn with_dune(count: usize) -> [(&'static str, String); 6] {
    let files = dune_project(count);
    let (folder, first, last) = (saved(&files), &files[2], &files[files.len() - 1]);
    let shown = |[median, _]: [f64; 2]| format!("{median:.1} ms");
    let cold = time_and_memory(&folder, ".");

    let open = || {
        let mut editor = Editor::start(json!({}));
        editor.open(&uri(&folder, &last.0), &format!("{}let n = token + 1", last.1));
        assert!(editor.diagnostics(&uri(&folder, &last.0)).is_empty());
        editor
    };
    let opening = shown(times(5, |_| drop(open())));
    let mut editor = open();
    editor.open(&uri(&folder, &first.0), &first.1);
    let edit = shown(times(20, |run| {
        let (end, text) = [(13, "."), (14, "")][run % 2];
        editor.edit(&uri(&folder, &first.0), range(0, 13, end), text);
        while editor.diagnostics(&uri(&folder, &last.0)).is_empty() == (run % 2 == 0) {
            editor.receive();
        }
    }));

    let change_type = || {
        std::fs::write(folder.path().join(&first.0), first.1.replacen('1', "1.", 1))
            .expect("a file")
    };
    let mut dune = Command::new("dune");
    dune.args(["build", "--root", ".", "@check"]).current_dir(&folder);
    let mut build = || {
        let mut is_built = false;
        let time = times(1, |_| is_built = dune.output().is_ok_and(|it| it.status.success()));
        if is_built { format!("{:.0} ms", time[0]) } else { "this needs Dune".into() }
    };
    let clean = build();
    change_type();
    let (again, checked_again) = (build(), time_and_memory(&folder, "."));
    [
        ("`check`, a project of 200 files", cold),
        ("`dune build @check`, from clean", clean),
        ("start-up to the diagnostics of its last file", opening),
        ("changing the type that every file exports, to the diagnostics of the last", edit),
        ("`check` after that change", checked_again),
        ("`dune build @check` after that change", again),
    ]
}

/// Opening files of a project that has `lib/`, `bin/` and `test/`, beside Dune's check of it.
pub(crate) fn libraries() {
    let with_base = "open Base
let counts words = List.fold words ~init:(Map.empty (module String)) ~f:(fun counts word ->
  Map.update counts word ~f:(function None -> 1 | Some n -> Int.succ n))";
    let with_ounit = "open OUnit2
let () = run_test_tt_main (\"none\" >:: fun _ -> assert_equal 0 (Base.Map.length (Words.Count.counts [])))";
    let project = shell::folder(&[
        ("dune-project", "(lang dune 2.9)"),
        ("lib/dune", "(library (name words) (libraries base))"),
        ("lib/count.ml", with_base),
        ("bin/dune", "(executable (name main) (libraries words))"),
        ("bin/main.ml", "let () = print_int (Base.Map.length (Words.Count.counts [\"a\"]))"),
        ("test/dune", "(test (name test) (libraries words ounit2))"),
        ("test/test.ml", with_ounit),
    ]);
    let mut dune = Command::new("dune");
    dune.args(["build", "--root", ".", "@check"]).current_dir(&project);
    if !dune.output().is_ok_and(|it| it.status.success()) {
        return println!("| a project with Base: this needs Dune, Base and OUnit | | |");
    }
    measure("`dune build @check`, from clean", 11, |_| {
        std::fs::remove_dir_all(project.path().join("_build")).expect("a build");
        assert!(dune.output().is_ok_and(|it| it.status.success()))
    });
    let open = |name: &str, text: &str| {
        let uri = uri(&project, name);
        let mut editor = Editor::start(json!({}));
        editor.open(&uri, text);
        editor.diagnostics(&uri);
        (editor, uri)
    };
    measure("start-up to the diagnostics of a file that opens Base", 11, |_| {
        _ = open("lib/count.ml", with_base)
    });
    let (mut editor, uri) = open("lib/count.ml", with_base);
    measure("an edit in that file", 101, |_| {
        editor.edit(&uri, range(2, 47, 47), " + 1");
        assert!(editor.diagnostics(&uri).iter().all(|it| it["severity"] != 1));
    });
    measure("start-up to the diagnostics of a file that opens OUnit2", 11, |_| {
        _ = open("test/test.ml", "open OUnit2 let t = \"one\" >:: fun _ -> assert_equal 1 1")
    });
}
