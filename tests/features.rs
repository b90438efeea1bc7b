//! Editor features over the wire, for clients that can do much and clients that can do little.

use serde_json::{Value, json};
use tower_lsp::lsp_types::Url;

use crate::editor::{Editor, URI, at, range};
use crate::shell::{folder, run};

fn document() -> Value {
    json!({ "textDocument": { "uri": URI } })
}

#[test]
fn rename_reaches_files_that_are_not_open() {
    let folder =
        folder(&[("a.mli", "val x : int"), ("b #1.ml", "let y = A.x"), ("c.ml", "let x = 2")]);
    let uri =
        |name: &str| Url::from_file_path(folder.path().join(name)).expect("a URI").to_string();
    let mut editor =
        Editor::start(json!({ "workspace": { "workspaceEdit": { "documentChanges": true } } }));
    editor.open(&uri("a.ml"), "let x = 1");
    let params =
        json!({ "textDocument": { "uri": uri("a.ml") }, "position": at(0, 4), "newName": "z" });
    let edit = editor.request("textDocument/rename", params);
    let changed = edit["documentChanges"]
        .as_array()
        .expect("a list")
        .iter()
        .map(|it| it["textDocument"].clone());
    let expected = [("a.ml", json!(1)), ("a.mli", Value::Null), ("b #1.ml", Value::Null)];
    assert_eq!(
        changed.collect::<Vec<_>>(),
        expected.map(|(name, version)| json!({ "uri": uri(name), "version": version }))
    );

    let symbols = editor.request("workspace/symbol", json!({ "query": "x" }));
    assert_eq!(symbols.as_array().map(Vec::len), Some(3));
}

#[test]
fn a_plain_client_gets_flat_symbols_plain_docs_and_commands() {
    let mut editor = Editor::with("module M = struct let k = succ 1.0 end");
    let symbols = editor.request("textDocument/documentSymbol", document());
    assert_eq!((&symbols[1]["name"], &symbols[1]["containerName"]), (&json!("k"), &json!("M")));
    assert_eq!(
        editor.request_at("completion", URI, at(0, 30))["items"][0]["documentation"],
        "One more."
    );
    assert_eq!(
        editor.request_at("signatureHelp", URI, at(0, 31))["signatures"][0]["parameters"][0]["label"],
        "int"
    );

    let params = json!({ "textDocument": { "uri": URI }, "range": range(0, 26, 34), "context": { "diagnostics": [] } });
    let command = editor.request("textDocument/codeAction", params)[0].take();
    editor.ask("workspace/executeCommand", command.clone());
    assert_eq!(
        std::iter::repeat_with(|| editor.receive())
            .find(|it| it["method"] == "workspace/applyEdit")
            .map(|it| it["params"]["edit"].clone()),
        Some(command["arguments"][0].clone())
    );
}

#[test]
fn settings_choose_which_types_are_in_view() {
    let mut editor = Editor::start(json!({ "textDocument": { "codeLens": {} } }));
    editor.open(URI, "let f x = let y = x + 1 in y");
    let mut shown = |settings: Value| {
        editor.notify(
            "workspace/didChangeConfiguration",
            json!({ "settings": { "hindsight": settings } }),
        );
        let hints = json!({ "textDocument": { "uri": URI }, "range": range(0, 0, 99) });
        [
            editor.request("textDocument/codeLens", document()),
            editor.request("textDocument/inlayHint", hints),
        ]
        .map(|it| it.as_array().expect("a list").len())
    };
    assert_eq!(shown(json!({})), [1, 1]);
    assert_eq!(shown(json!({ "codeLens": false, "inlayHints": { "parameters": true } })), [0, 2]);
}

#[test]
fn semantic_tokens_count_from_the_one_before() {
    let mut editor = Editor::with("let (* 😀 *) x = 1\nlet y = succ x");
    let tokens = editor.request("textDocument/semanticTokens/full", document());
    assert_eq!(
        tokens["data"],
        json!([0, 13, 1, 0, 1, 1, 4, 1, 0, 1, 0, 4, 4, 1, 2, 0, 5, 1, 0, 0])
    );
}

#[test]
fn a_long_file_has_each_token_and_lens_once() {
    let mut editor = Editor::with(&"let x = 1\n".repeat(100));
    let tokens = editor.request("textDocument/semanticTokens/full", document());
    assert_eq!(tokens["data"], json!([vec![0, 4, 1, 0, 1], [1, 4, 1, 0, 1].repeat(99)].concat()));
    assert_eq!(
        editor.request("textDocument/codeLens", document()).as_array().map(Vec::len),
        Some(100)
    );
}

#[test]
fn search_by_type_takes_parameters_in_any_order() {
    assert!(
        run(&["search", "int list -> (int -> bool) -> int list"], "")
            .out
            .starts_with("List.filter : ")
    );
    assert!(
        run(&["search", "--file", "-", "t -> int"], "type t = A let size A = 1")
            .out
            .starts_with("size : t -> int")
    );
    assert_eq!(run(&["search", "int ->"], "").status, 2);
}
