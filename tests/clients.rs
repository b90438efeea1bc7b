//! What differs from one client to the next, and what the protocol asks of a server.

use serde_json::{Value, json};
use tempfile::TempDir;
use tower_lsp::lsp_types::Url;

use crate::editor::{Editor, URI, at, range};
use crate::shell::folder;

fn uri(folder: &TempDir, name: &str) -> String {
    Url::from_file_path(folder.path().join(name)).expect("a URI").to_string()
}

fn document(uri: &str) -> Value {
    json!({ "textDocument": { "uri": uri } })
}

fn pulling() -> Value {
    json!({ "textDocument": { "diagnostic": {} }, "workspace": { "diagnostics": { "refreshSupport": true } } })
}

fn long_text() -> String {
    "let f x = List.map (fun y -> y + x) [1; 2; 3]\n".repeat(3_000)
}

#[test]
fn a_client_that_pulls_diagnostics_is_sent_none() {
    let mut editor = Editor::start(pulling());
    editor.open(URI, "let x = y");
    for _ in 0..3 {
        let id = editor.ask("textDocument/diagnostic", document(URI));
        let message = editor.receive();
        assert_eq!(
            (&message["id"], &message["result"]["items"][0]["code"]),
            (&json!(id), &json!("unbound-name"))
        );
    }
}

#[test]
fn one_that_cannot_be_told_to_pull_again_is_sent_them() {
    let mut editor = Editor::start(json!({ "textDocument": { "diagnostic": {} } }));
    assert_eq!(editor.capabilities["diagnosticProvider"], Value::Null);
    editor.open(URI, "let x = y");
    editor.await_codes(URI, &["unbound-name"]);
}

#[test]
fn a_pull_that_an_edit_interrupts_is_to_be_made_again() {
    let mut editor = Editor::start(pulling());
    editor.open(URI, &long_text());
    let id = editor.ask("textDocument/diagnostic", document(URI));
    editor.edit(URI, range(0, 0, 0), " ");
    let error = editor.reply_to(id)["error"].take();
    assert_eq!(
        (&error["code"], &error["data"]["retriggerRequest"]),
        (&json!(-32802), &json!(true))
    );
}

#[test]
fn only_an_edit_interrupts_a_request() {
    let folder = folder(&[("main.ml", "")]);
    let main = uri(&folder, "main.ml");
    let mut editor = Editor::start(json!({}));
    editor.open(&main, &long_text());
    let id = editor.ask("textDocument/codeLens", document(&main));
    editor.notify("textDocument/didSave", document(&main));
    editor.open(URI, "let x = 1");
    let built = json!({ "uri": uri(&folder, "_build/default/main.ml"), "type": 1 });
    editor.notify("workspace/didChangeWatchedFiles", json!({ "changes": [built] }));
    assert_eq!(editor.reply_to(id)["result"].as_array().map(Vec::len), Some(3_000));
}

#[test]
fn an_edit_of_another_file_refreshes_lenses_hints_and_tokens() {
    let folder = folder(&[("lib.ml", "")]);
    let can = json!({ "refreshSupport": true });
    let mut editor = Editor::start(
        json!({ "workspace": { "codeLens": can, "inlayHint": can, "semanticTokens": can } }),
    );
    let (main, lib) = (uri(&folder, "main.ml"), uri(&folder, "lib.ml"));
    editor.open(&lib, "let size = 1");
    editor.open(&main, "let n = Lib.size");
    editor.diagnostics(&main);
    editor.hover(&main, at(0, 4));
    editor.hover(&main, at(0, 4));
    editor.requests.clear();
    editor.edit(&lib, range(0, 11, 12), "true");
    while editor.requests.len() < 3 {
        editor.receive();
    }
    for feature in ["codeLens", "inlayHint", "semanticTokens"] {
        let method = format!("workspace/{feature}/refresh");
        let request = editor.requests.iter().find(|it| it["method"] == method);
        assert_eq!(request.map(|it| it.get("params")), Some(None), "{method}");
    }
}

#[test]
fn only_the_folders_in_use_are_watched() {
    let folder = folder(&[("week1/main.ml", ""), ("photos/a.ml", "")]);
    let watching = json!({ "didChangeWatchedFiles": { "dynamicRegistration": true } });
    let mut editor = Editor::start(json!({ "workspace": watching }));
    editor.open(&uri(&folder, "week1/main.ml"), "");
    while editor.requests.is_empty() {
        editor.receive();
    }
    let watchers = &editor.requests[0]["params"]["registrations"][0]["registerOptions"]["watchers"];
    let globs = watchers.as_array().expect("a list").iter().map(|it| it["globPattern"].to_string());
    assert_eq!(globs.filter(|it| it.contains("/week1/") && !it.contains("**")).count(), 2);
    assert_eq!(watchers.as_array().map(Vec::len), Some(2));
}

/// Whether the client has been asked to report the creation of a file or a folder.
fn is_watched(editor: &Editor, path: &std::path::Path) -> bool {
    let latest = editor.requests.iter().rfind(|it| it["method"] == "client/registerCapability");
    let watchers = latest
        .and_then(|it| it["params"]["registrations"][0]["registerOptions"]["watchers"].as_array());
    let mut globs = watchers.into_iter().flatten().filter_map(|it| it["globPattern"].as_str());
    globs.any(|it| fast_glob::glob_match(it, path.to_string_lossy().as_bytes()))
}

#[cfg(unix)]
#[test]
fn whatever_a_file_depends_on_is_followed() {
    let dune = [
        ("dune-project", ""),
        ("app/dune", "(include stanzas.sexp)"),
        ("_old/dune", "(library (name util))"),
        ("_old/util.ml", "let n = 1"),
    ];
    let stanzas = "(executable (name main) (libraries util) (flags -open Util))";
    let library = [("dune-project", ""), ("app/dune", stanzas), dune[2], dune[3]];
    let included =
        [dune[0], dune[1], ("lib/dune", dune[2].1), ("lib/util.ml", dune[3].1), ("_new", stanzas)];
    let make = [("util/util.ml", "let n = 1"), ("_new", "all:\n\tocamlc -I util -I app")];
    let script = [("_old/defs.txt", "let n = 1")];
    for (files, head, from, to) in [
        (&library[..], "", "_old", "lib"),
        (&included, "", "_new", "app/stanzas.sexp"),
        (&make, "open Util ", "_new", "Makefile"),
        (&script, "#use \"more/defs.txt\";;", "_old", "app/more"),
    ] {
        let text = format!("{head}let s = n ^ \"\"");
        let folder = folder(&[files, &[("app/main.ml", &text)]].concat());
        let watching = json!({ "didChangeWatchedFiles": { "dynamicRegistration": true } });
        let (mut editor, main) =
            (Editor::start(json!({ "workspace": watching })), uri(&folder, "app/main.ml"));
        editor.open(&main, &text);
        assert!(editor.diagnostics(&main).iter().all(|it| it["code"] != "type-mismatch"), "{to}");
        editor.request_at("hover", &main, at(0, 0));
        assert!(is_watched(&editor, &folder.path().join(to)), "{to}: {:#?}", editor.requests);

        std::fs::rename(folder.path().join(from), folder.path().join(to)).expect("a move");
        let change = json!({ "uri": uri(&folder, to), "type": 1 });
        editor.notify("workspace/didChangeWatchedFiles", json!({ "changes": [change] }));
        editor.await_codes(&main, &["type-mismatch"]);
    }
}

#[test]
fn a_rename_is_refused_if_some_files_could_not_be_searched() {
    let rename = |folder: &tempfile::TempDir, column| {
        let mut editor =
            Editor::start_with(&[], json!({ "capabilities": {}, "rootUri": uri(folder, "") }));
        editor.open(&uri(folder, "a.ml"), "let f x = x");
        let params = json!({ "textDocument": { "uri": uri(folder, "a.ml") }, "position": at(0, column), "newName": "z" });
        editor.response("textDocument/rename", params)
    };
    let binary = folder(&[("a.ml", ""), ("b.ml", "let n = A.f 1 \0")]);
    assert!(rename(&binary, 4)["error"]["message"].to_string().contains("`b.ml` cannot be read"));
    assert!(rename(&binary, 6)["result"].is_object());

    let names: Vec<String> = (0..2_001).map(|it| format!("many/f{it}.ml")).collect();
    let mut files: Vec<_> = names.iter().map(|it| (it.as_str(), "")).collect();
    files.extend([("a.ml", ""), ("z/last.ml", "#use \"../a.ml\";; f 1")]);
    let large = folder(&files);
    assert_eq!(rename(&large, 4)["result"]["changes"].as_object().map(|it| it.len()), Some(2));
    (0..5_000)
        .for_each(|it| std::fs::create_dir(large.path().join(format!("d{it}"))).expect("a folder"));
    assert!(rename(&large, 4)["error"]["message"].to_string().contains("too large"));
}

#[test]
fn an_extracted_function_hides_no_name_of_a_file_that_is_not_open() {
    let folder = folder(&[("a.ml", ""), ("b.ml", "let helper n = n open A let n = helper 1")]);
    let (mut editor, a) = (Editor::start(json!({})), uri(&folder, "a.ml"));
    editor.open(&a, "let f n = n + 1");
    let params = json!({ "textDocument": { "uri": a }, "range": range(0, 10, 15), "context": { "diagnostics": [] } });
    assert!(
        editor
            .request("textDocument/codeAction", params)
            .to_string()
            .contains("let helper2 n = n + 1")
    );
}

#[test]
fn a_library_name_leads_to_a_file_that_any_client_can_open() {
    let mut editor = Editor::with("let n = succ 1");
    let place = editor.request_at("definition", URI, at(0, 9));
    let place = place.get(0).unwrap_or(&place);
    let target: Url = place["uri"].as_str().expect("a URI").parse().expect("a URI");
    let text = std::fs::read_to_string(target.to_file_path().expect("a path")).expect("a file");
    assert_eq!(
        editor.request("workspace/textDocumentContent", json!({ "uri": target }))["text"],
        text
    );
    let line = place["range"]["start"]["line"].as_u64().expect("a line") as usize;
    assert!(text.lines().nth(line).is_some_and(|it| it.contains("succ : int -> int")));
}

#[test]
fn a_client_with_no_lenses_or_related_places_gets_hints_and_notes() {
    let mut editor = Editor::with("let f x = x + 1\nlet n = (f 1");
    let hints = json!({ "textDocument": { "uri": URI }, "range": range(0, 0, 99) });
    assert!(editor.request("textDocument/inlayHint", hints).to_string().contains("int -> int"));
    let message = editor.diagnostics(URI)[0]["message"].to_string();
    assert!(message.contains("line 2"), "{message}");
}

#[test]
fn a_file_that_is_not_open_is_read_from_disk() {
    let folder = folder(&[("a.ml", "let x = 'c'")]);
    assert_eq!(Editor::start(json!({})).hover(&uri(&folder, "a.ml"), at(0, 4)), "x : char");
}

#[test]
fn action_kinds_are_declared_and_can_be_asked_for() {
    let literals = json!({ "codeActionLiteralSupport": { "codeActionKind": { "valueSet": [] } } });
    let mut editor = Editor::start(json!({ "textDocument": { "codeAction": literals } }));
    assert_eq!(editor.capabilities["codeActionProvider"]["codeActionKinds"][0], "quickfix");
    editor.open(URI, "let f x = succ (x * 2)");
    let context = json!({ "diagnostics": [], "only": ["refactor.extract"] });
    let params =
        json!({ "textDocument": { "uri": URI }, "range": range(0, 16, 21), "context": context });
    let actions = editor.request("textDocument/codeAction", params);
    let titles = actions.as_array().expect("a list").iter().map(|it| &it["title"]);
    assert_eq!(titles.collect::<Vec<_>>(), ["Extract a variable", "Extract a function"]);
}

#[test]
fn running_a_file_takes_its_modules_or_what_dune_builds() {
    let folder = folder(&[
        ("plain/lib.hml", "let id = λx. x"),
        ("plain/main.ml", "let n = Lib.id 1"),
        ("plain/words.mll", "rule word = parse _ { Unix.time () }"),
        ("plain/script.ml", "#require \"str\";;\nlet r = Str.regexp, Words.word"),
        ("built/dune-project", "(lang dune 2.9)"),
        ("built/bin/dune", "(executable (name main))"),
        ("built/bin/main.ml", "let n = 1"),
    ]);
    let mut editor = Editor::start(json!({}));
    let mut program =
        |name| editor.request("hindsight/program", json!({ "uri": uri(&folder, name) }));
    assert_eq!(
        program("plain/main.ml")["files"][0],
        json!({ "name": "lib.hml", "text": "let id = fun x -> x" })
    );
    let script = program("plain/script.ml");
    assert_eq!(script["libraries"], json!(["str", "unix"]));
    assert_eq!(script["hasRequire"], true);
    assert_eq!(script["files"][0]["text"], "rule word = parse _ { Unix.time () }");
    let dune = &program("built/bin/main.ml")["dune"];
    assert_eq!(dune["program"], "main");
    assert!(dune["root"].as_str().is_some_and(|it| it.ends_with("/built")), "{dune}");
}

#[cfg(unix)]
#[test]
fn the_server_ends_with_the_editors_process() {
    use std::process::{Command, Stdio};
    let mut parent = Command::new("cat").stdin(Stdio::piped()).spawn().expect("a process");
    let flag = format!("--clientProcessId={}", parent.id());
    let mut editors = [
        Editor::start_with(&[&flag], json!({ "capabilities": {} })),
        Editor::start_with(&[], json!({ "capabilities": {}, "processId": parent.id() })),
    ];
    parent.wait().expect("an end");
    for editor in &mut editors {
        // Waiting would close the server's input, which would end it too.
        let _input = editor.process.stdin.take();
        assert_eq!(editor.process.wait().expect("an end").code(), Some(1));
    }
}
