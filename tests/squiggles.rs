//! Diagnostics and hovers follow the text.

use serde_json::json;
use tower_lsp::lsp_types::Url;

use crate::editor::{Editor, URI, at, range};
use crate::shell::folder;

#[test]
fn a_squiggle_comes_and_goes() {
    let mut editor = Editor::with("let n = 1 + nowhere");
    let diagnostics = editor.diagnostics(URI);
    assert_eq!(
        (&diagnostics[0]["code"], &diagnostics[0]["range"]),
        (&json!("unbound-name"), &range(0, 12, 19))
    );
    editor.edit(URI, range(0, 12, 19), "2");
    assert_eq!(editor.diagnostics(URI), [json!(null); 0]);
    editor.edit(URI, range(0, 12, 13), "(");
    editor.await_codes(URI, &["syntax-error"]);
    editor.close(URI);
    editor.await_codes(URI, &[]);
}

#[test]
fn columns_are_in_the_negotiated_unit() {
    for (encodings, name, start) in
        [(json!(["utf-32"]), "utf-16", 15), (json!(["utf-8", "utf-16"]), "utf-8", 17)]
    {
        let mut editor = Editor::start(json!({ "general": { "positionEncodings": encodings } }));
        assert_eq!(editor.capabilities["positionEncoding"], name);
        editor.open(URI, "let a = 0\rlet s = (\"😀\", b)\r\n");
        assert_eq!(editor.diagnostics(URI)[0]["range"], range(1, start, start + 1));
        editor.edit(URI, range(1, start, start + 1), "a");
        assert_eq!(editor.hover(URI, at(1, 4)), "s : string * int");
    }
}

#[test]
fn a_hover_never_overtakes_an_edit() {
    let mut editor = Editor::with("let x = 0");
    for (literal, ty) in [("true", "bool"), ("'c'", "char")].repeat(10) {
        (0..20).for_each(|_| editor.edit(URI, range(0, 8, 99), "0"));
        editor.edit(URI, range(0, 8, 99), literal);
        assert_eq!(editor.hover(URI, at(0, 4)), format!("x : {ty}"));
    }
}

#[test]
fn markdown_and_related_places_are_for_clients_that_take_them() {
    let text = "let n = (1";
    let mut plain = Editor::with(text);
    assert_eq!(plain.diagnostics(URI)[0].get("relatedInformation"), None);
    let capabilities = json!({ "hover": { "contentFormat": ["rich", "markdown"] }, "publishDiagnostics": { "relatedInformation": true } });
    let mut rich = Editor::start(json!({ "textDocument": capabilities }));
    rich.open(URI, text);
    assert_eq!(
        rich.diagnostics(URI)[0]["relatedInformation"][0]["location"],
        json!({ "uri": URI, "range": range(0, 8, 9) })
    );
    assert_eq!(rich.hover(URI, at(0, 4)), "```ocaml\nn : int\n```");
}

#[test]
fn a_file_follows_its_neighbours_in_buffers_and_on_disk() {
    let folder = folder(&[("shape.ml", "let size = 1")]);
    let [main, shape] = ["main.ml", "shape.ml"]
        .map(|name| Url::from_file_path(folder.path().join(name)).expect("a URI").to_string());
    let mut editor = Editor::start(
        json!({ "workspace": { "didChangeWatchedFiles": { "dynamicRegistration": true } } }),
    );
    editor.open(&main, "let n = Shape.size + 1");
    editor.await_codes(&main, &[]);

    editor.open(&shape, "let size = true");
    editor.await_codes(&main, &["type-mismatch"]);
    editor.close(&shape);
    editor.await_codes(&main, &[]);
    assert_eq!(
        editor.requests[0]["params"]["registrations"][0]["method"],
        "workspace/didChangeWatchedFiles"
    );

    let changed = json!({ "changes": [{ "uri": shape, "type": 2 }] });
    std::fs::remove_file(folder.path().join("shape.ml")).expect("a file");
    editor.notify("workspace/didChangeWatchedFiles", changed.clone());
    editor.await_codes(&main, &["unbound-name"]);
    std::fs::write(folder.path().join("shape.ml"), "let size = Main.n").expect("a file");
    editor.notify("workspace/didChangeWatchedFiles", changed);
    editor.await_codes(&main, &["dependency-cycle"]);
}

#[test]
fn a_warning_goes_when_the_settings_allow_it() {
    let mut editor = Editor::with("let f s = s == \"a\"\nlet n = nowhere");
    editor.await_codes(URI, &["physical-equality", "unbound-name"]);
    let settings = json!({ "hindsight": { "allow": ["physical-equality", "unbound-name"] } });
    editor.notify("workspace/didChangeConfiguration", json!({ "settings": settings }));
    editor.await_codes(URI, &["unbound-name"]);
}
