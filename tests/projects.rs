//! Projects of several folders, in an editor and on the command line.

use serde_json::{Value, json};
use tempfile::TempDir;
use tower_lsp::lsp_types::Url;

use crate::editor::{Editor, at, range};
use crate::shell::{folder, run_in};

const PROJECT: [(&str, &str); 13] = [
    ("dune-project", "(lang dune 2.9)"),
    ("lib/dune", "(library (name calc)) (ocamllex lexer) (ocamlyacc parser)"),
    ("lib/eval.ml", "let double n = 2 * n\nlet digit c = Char.code c - 48"),
    ("lib/lexer.mll", "rule token = parse\n| _ as c { Parser.NUM (Eval.digit c) }"),
    ("lib/parser.mly", "%token <int> NUM\n%start <int> main\n%%\nmain: NUM { $1 }"),
    ("bin/dune", "(executable (name main) (libraries calc))"),
    ("bin/main.ml", "open Calc\nlet a = Parser.main Lexer.token\nlet b = Eval.double 1"),
    ("test/dune", "(test (name test) (libraries calc unit))"),
    ("test/test.ml", "let a = Expect.equal (Calc.Eval.double 1) 2"),
    ("_opam/lib/unit/META", "archive(byte) = \"unit.cma\""),
    (
        "_opam/lib/unit/expect.mli",
        "val equal : 'a -> 'a -> unit\n(** Fails unless equal. *)\n\nval bad : no",
    ),
    ("_build/default/lib/eval.ml", "let double = nowhere"),
    ("elsewhere/.libraries/unit/META", ""),
];

const HINT: u8 = 4;

struct Workspace {
    folder: TempDir,
    editor: Editor,
}

impl Workspace {
    fn with_open(names: &[&str]) -> Self {
        let mut this = Self { folder: folder(&PROJECT), editor: Editor::start(json!({})) };
        for name in names {
            let (uri, text) =
                (this.uri(name), std::fs::read_to_string(this.folder.path().join(name)));
            this.editor.open(&uri, &text.expect("a file"));
            let diagnostics = this.editor.diagnostics(&uri);
            assert!(diagnostics.iter().all(|it| it["severity"] == HINT), "{diagnostics:?}");
        }
        this
    }

    fn uri(&self, name: &str) -> String {
        Url::from_file_path(self.folder.path().join(name)).expect("a URI").into()
    }

    fn save(&mut self, name: &str, text: &str) {
        std::fs::write(self.folder.path().join(name), text).expect("a file");
        let changes = json!({ "changes": [{ "uri": self.uri(name), "type": 2 }] });
        self.editor.notify("workspace/didChangeWatchedFiles", changes);
    }

    fn ask(&mut self, method: &str, name: &str, position: Value) -> Value {
        let params = json!({
            "textDocument": { "uri": self.uri(name) }, "position": position,
            "newName": "other", "context": { "includeDeclaration": true },
        });
        self.editor.response(&format!("textDocument/{method}"), params)
    }

    /// Each location as `file:line:character`, sorted.
    fn places(&self, locations: &Value) -> Vec<String> {
        let place = |it: &Value| {
            let name = it["uri"].as_str().expect("a URI").replace(&(self.uri("") + "/"), "");
            format!("{name}:{}:{}", it["range"]["start"]["line"], it["range"]["start"]["character"])
        };
        let all = locations.as_array().map_or(std::slice::from_ref(locations), Vec::as_slice);
        let mut places: Vec<String> = all.iter().map(place).collect();
        places.sort();
        places
    }
}

#[test]
fn check_reads_a_whole_project_and_writes_nothing() {
    let project = folder(&PROJECT);
    let run = run_in(&project, &["check", "--strict", "."], "");
    assert_eq!(
        (run.status, run.out.as_str()),
        (0, "0 errors, 0 warnings in 3 files\n"),
        "{}",
        run.err
    );
    assert_eq!(
        walkdir::WalkDir::new(&project)
            .into_iter()
            .flatten()
            .filter(|it| it.path().is_file())
            .count(),
        PROJECT.len()
    );
}

#[test]
fn a_broken_dune_file_is_reported_once() {
    let project = folder(&[("dune", "(test"), ("a.ml", "let a = 1"), ("b.ml", "let b = A.a")]);
    let run = run_in(&project, &["check", "--format", "short", "."], "");
    assert_eq!((run.status, run.out.matches("invalid-build-file").count()), (0, 1), "{}", run.out);
}

#[test]
fn definitions_are_found_in_libraries_lexers_and_parsers() {
    let mut workspace = Workspace::with_open(&["bin/main.ml", "test/test.ml"]);
    for (name, position, expected) in [
        ("bin/main.ml", at(1, 16), "lib/parser.mly:1:13"),
        ("bin/main.ml", at(1, 27), "lib/lexer.mll:0:5"),
        ("test/test.ml", at(0, 33), "lib/eval.ml:0:4"),
        ("test/test.ml", at(0, 16), "_opam/lib/unit/expect.mli:0:4"),
    ] {
        let reply = workspace.ask("definition", name, position);
        assert_eq!(workspace.places(&reply["result"]), [expected]);
    }
}

#[test]
fn an_installed_library_has_docs_and_completions_and_no_errors() {
    let mut workspace = Workspace::with_open(&["test/test.ml", "_opam/lib/unit/expect.mli"]);
    let uri = workspace.uri("test/test.ml");
    assert!(workspace.editor.hover(&uri, at(0, 16)).contains("Fails unless equal"));
    for (column, expected) in [(15, "equal"), (27, "Eval"), (11, "Expect")] {
        let offered = workspace.editor.request_at("completion", &uri, at(0, column));
        assert!(
            offered["items"].as_array().unwrap().iter().any(|it| it["label"] == expected),
            "{expected}"
        );
    }
}

#[test]
fn references_rename_and_symbols_reach_folders_that_are_not_open() {
    let mut workspace = Workspace::with_open(&["lib/eval.ml"]);
    let reply = workspace.ask("references", "lib/eval.ml", at(0, 4));
    assert_eq!(
        workspace.places(&reply["result"]),
        ["bin/main.ml:2:13", "lib/eval.ml:0:4", "test/test.ml:0:32"]
    );
    let reply = workspace.ask("rename", "lib/eval.ml", at(0, 4));
    assert_eq!(reply["result"]["changes"].as_object().map(|it| it.len()), Some(3));
    let symbols = workspace.editor.request("workspace/symbol", json!({ "query": "b" }));
    assert_eq!(workspace.places(&symbols[0]["location"]), ["bin/main.ml:2:4"]);
}

#[test]
fn rename_refuses_what_lies_in_a_file_that_it_cannot_edit() {
    let mut workspace = Workspace::with_open(&["lib/eval.ml", "bin/main.ml", "test/test.ml"]);
    for (name, position, reason) in [
        ("lib/eval.ml", at(1, 4), "lexer.mll"),
        ("bin/main.ml", at(1, 16), "parser.mly"),
        ("test/test.ml", at(0, 16), "library"),
    ] {
        let reply = workspace.ask("rename", name, position);
        assert!(
            reply["error"]["message"].as_str().is_some_and(|it| it.contains(reason)),
            "{reply}"
        );
    }
}

#[test]
fn squiggles_follow_edits_and_the_disk_in_other_folders() {
    let mut workspace = Workspace::with_open(&["test/test.ml", "lib/eval.ml"]);
    let (test, eval) = (workspace.uri("test/test.ml"), workspace.uri("lib/eval.ml"));
    workspace.editor.edit(&eval, range(0, 15, 20), "string_of_int n");
    workspace.editor.await_codes(&test, &["type-mismatch"]);
    workspace.editor.close(&eval);
    workspace.editor.await_codes(&test, &[]);
    workspace.save("test/dune", "(test (name test) (libraries unit))");
    workspace.editor.await_codes(&test, &["unbound-name"]);
    workspace.save("test/calc.ml", "module Eval = struct let double n = n end");
    workspace.editor.await_codes(&test, &[]);
}

#[test]
fn the_setting_for_libraries_comes_before_the_switch() {
    let mut workspace = Workspace::with_open(&["test/test.ml"]);
    let settings = json!({ "libraryPath": [workspace.folder.path().join("elsewhere/.libraries")] });
    workspace.editor.notify(
        "workspace/didChangeConfiguration",
        json!({ "settings": { "hindsight": settings } }),
    );
    workspace.editor.await_codes(&workspace.uri("test/test.ml"), &["unbound-name"]);
}

#[test]
fn an_open_dune_file_has_warnings_fixes_and_completion_and_counts_unsaved() {
    let mut it = Workspace::with_open(&["bin/main.ml", "bin/dune"]);
    let (main, dune) = (it.uri("bin/main.ml"), it.uri("bin/dune"));
    it.editor.edit(&dune, range(0, 35, 39), "clac");
    it.editor.await_codes(&dune, &["invalid-build-file"]);
    let at_library = json!({ "textDocument": { "uri": dune }, "range": range(0, 36, 36), "context": { "diagnostics": [] } });
    assert_eq!(
        it.editor.request("textDocument/codeAction", at_library)[0]["title"],
        "Write `calc`"
    );
    let completion = it.editor.request_at("completion", &dune, at(0, 37));
    assert_eq!(completion[0]["label"], "calc", "{completion}");
    assert_eq!(it.ask("hover", "bin/dune", at(0, 3))["result"], Value::Null);

    it.editor.edit(&dune, range(0, 35, 39), "");
    it.editor.await_codes(&main, &["unbound-name"]);
    let at_module = json!({ "textDocument": { "uri": main }, "range": range(0, 6, 6), "context": { "diagnostics": [] } });
    let actions = it.editor.request("textDocument/codeAction", at_module);
    assert_eq!(actions[0]["arguments"][0]["changes"][&dune][0]["newText"], " calc", "{actions}");
}

#[test]
fn a_warning_that_stops_the_build_is_counted_and_fails_only_on_request() {
    let project = folder(&[
        ("dune-project", "(lang dune 2.9)"),
        ("dune", "(executable (name main))"),
        ("main.ml", "open Printf\nlet first (x, y) = x"),
    ]);
    let run = run_in(&project, &["check", "."], "");
    assert!(
        run.out.ends_with("0 errors, 2 warnings in 1 file; 2 warnings stop `dune build`\n"),
        "{}",
        run.out
    );
    assert_eq!(
        (run.status, run_in(&project, &["check", "--fatal-warnings", "."], "").status),
        (0, 1)
    );
    let report = run_in(&project, &["check", "--format", "json", "."], "").json();
    let open = &report["diagnostics"][0];
    assert_eq!(open["stops_build"], true);
    assert_eq!(open["fixes"][0]["title"], "Remove the unused `open Printf`");
}

#[test]
fn a_new_project_is_clean_runs_and_overwrites_nothing() {
    let parent = folder(&[("taken/notes.txt", "mine")]);
    assert_eq!(run_in(&parent, &["new", "My lab"], "").status, 0);
    let check = run_in(&parent, &["check", "My lab"], "");
    assert_eq!(check.out, "0 errors, 0 warnings in 3 files\n");
    assert_eq!(run_in(&parent, &["run", "My lab/bin/main.ml"], "").out, "Hello, world!\n");
    assert_eq!(run_in(&parent, &["run", "My lab/test/test_greeting.ml"], "").status, 0);
    assert_eq!(run_in(&parent, &["new", "taken"], "").status, 2);
    assert_eq!(std::fs::read_dir(parent.path().join("taken")).unwrap().count(), 1);
}

#[test]
fn an_interface_may_gain_a_name_from_a_file_in_lecture_notation() {
    let project =
        folder(&[("pile.hml", "let size = 0"), ("pile.mli", ""), ("main.ml", "let n = Pile.size")]);
    let report = run_in(&project, &["check", "--format", "json", "main.ml"], "").json();
    let edited = &report["diagnostics"][0]["project_fixes"][0]["files"][0];
    assert_eq!([&edited["file"], &edited["edits"][0]["text"]], ["pile.mli", "val size : int\n"]);
}

#[test]
fn a_fix_may_edit_a_dune_file_or_an_interface() {
    let main = "let size = Pile.size\nlet words = Str.split";
    let project = folder(&[
        ("dune-project", "(lang dune 2.9)"),
        ("dune", "(executable (name main))"),
        ("pile.ml", "let size = 0"),
        ("pile.mli", ""),
        ("main.ml", main),
    ]);
    let expected = [("pile.mli", "val size : int\n"), ("dune", " (libraries str)")];

    let report = run_in(&project, &["check", "--format", "json", "main.ml"], "").json();
    for (at, (name, text)) in expected.into_iter().enumerate() {
        let edited = &report["diagnostics"][at]["project_fixes"][0]["files"][0];
        assert_eq!([&edited["file"], &edited["edits"][0]["text"]], [name, text]);
    }

    let literals = json!({ "codeActionLiteralSupport": { "codeActionKind": { "valueSet": [] } } });
    let editor = Editor::start(json!({ "textDocument": { "codeAction": literals } }));
    let mut workspace = Workspace { folder: project, editor };
    let uri = workspace.uri("main.ml");
    workspace.editor.open(&uri, main);
    for (range, (name, text)) in [range(0, 16, 16), range(1, 12, 12)].into_iter().zip(expected) {
        let params = json!({ "textDocument": { "uri": uri }, "range": range, "context": { "diagnostics": [] } });
        let actions = workspace.editor.request("textDocument/codeAction", params);
        assert_eq!(
            actions[0]["edit"]["changes"][workspace.uri(name)][0]["newText"],
            text,
            "{actions}"
        );
    }
}
