//! Values beside the code, as an editor gets them.

use serde_json::{Value, json};

use crate::editor::{Editor, URI, at, range};

fn start(settings: Value) -> Editor {
    let capabilities = json!({
        "textDocument": { "codeLens": {}, "hover": { "contentFormat": ["markdown"] } },
        "workspace": { "inlayHint": { "refreshSupport": true } },
    });
    Editor::start_with(
        &[],
        json!({ "capabilities": capabilities, "initializationOptions": settings }),
    )
}

fn with(text: &str) -> Editor {
    let mut editor = start(json!({ "liveValues": true }));
    editor.open(URI, text);
    editor
}

fn whole(uri: &str) -> Value {
    json!({ "textDocument": { "uri": uri }, "range": { "start": at(0, 0), "end": at(999, 0) } })
}

fn labels(editor: &mut Editor, uri: &str) -> Vec<String> {
    let hints = editor.request("textDocument/inlayHint", whole(uri));
    let show = |it: &Value| {
        let Value::String(label) = &it["label"] else { panic!("{it}") };
        format!("{}:{} {label}", it["position"]["line"], it["position"]["character"])
    };
    hints.as_array().expect("a list").iter().map(show).collect()
}

#[test]
fn nothing_is_run_until_the_setting_says_so() {
    let mut editor = start(json!({}));
    editor.open(URI, "let n = 1 + 1;;\nlet m = n / 0");
    assert_eq!(labels(&mut editor, URI), [""; 0]);
    let mut set = |settings| {
        editor.notify(
            "workspace/didChangeConfiguration",
            json!({ "settings": { "hindsight": settings } }),
        );
        (
            labels(&mut editor, URI).len(),
            editor.request_at("hover", URI, at(0, 0)),
            editor.diagnostics(URI).len(),
        )
    };
    assert!(matches!(set(json!({ "liveValues": true })), (2, _, 1)));
    assert!(matches!(
        set(json!({ "liveValues": true, "allow": ["uncaught-exception"] })),
        (2, _, 0)
    ));
    assert!(matches!(set(json!({})), (0, _, 0)));
}

#[test]
fn values_and_warnings_follow_an_edit_and_come_after_its_diagnostics() {
    let mut editor = with("let share n = 12 / n;;\nshare 4;; (* é *)\n");
    assert_eq!(labels(&mut editor, URI), ["1:9 ⇒ 3"]);
    editor.edit(URI, range(1, 6, 7), "0");
    assert_eq!(editor.diagnostics(URI), [Value::Null; 0]);
    editor.await_codes(URI, &["uncaught-exception"]);
    let warning = editor.diagnostics(URI).remove(0);
    assert_eq!((&warning["severity"], &warning["range"]), (&json!(2), &range(0, 14, 20)));
    assert!(
        warning["message"]
            .as_str()
            .unwrap()
            .contains("line 2, at `share 0`: in the call `share 0`")
    );
    assert_eq!(labels(&mut editor, URI), ["1:9 ▸ raises Division_by_zero"]);
    editor.edit(URI, range(1, 6, 7), "6");
    assert_eq!(labels(&mut editor, URI), ["1:9 ⇒ 2"]);
    assert_eq!(editor.diagnostics(URI), [Value::Null; 0]);
}

#[test]
fn a_hover_has_a_long_value_whole_and_as_text() {
    let mut editor =
        with("let l = List.init 300 (fun n -> if n = 299 then \"```[a](b)\" else \"\")");
    let hints = editor.request("textDocument/inlayHint", whole(URI));
    for text in [hints[0]["tooltip"]["value"].as_str().unwrap(), &editor.hover(URI, at(0, 4))] {
        assert!(text.ends_with("\"```[a](b)\"]\n````"), "{text}");
    }
}

#[test]
fn an_edit_ends_the_wait_for_values_that_it_has_made_stale() {
    let mut editor = with(&"let () = while true do () done\n".repeat(5));
    let waiting = editor.ask("textDocument/inlayHint", whole(URI));
    editor.edit(URI, json!({ "start": at(0, 0), "end": at(5, 0) }), "let n = 1");
    assert_eq!(editor.reply_to(waiting)["error"]["code"], -32801);
    assert_eq!(labels(&mut editor, URI), ["0:9 ⇒ 1"]);
}

#[test]
fn values_follow_the_unsaved_implementation_of_another_module() {
    let folder = crate::shell::folder(&[("base.mli", "val n : int"), ("base.ml", "let n = 1")]);
    let uri = |name| format!("file://{}/{name}", folder.path().display());
    let mut editor = start(json!({ "liveValues": true }));
    editor.open(&uri("base.ml"), "let n = 1");
    editor.open(&uri("main.ml"), "let m = Base.n + 1");
    assert_eq!(labels(&mut editor, &uri("main.ml")), ["0:18 ⇒ 2"]);
    editor.requests.clear();
    editor.edit(&uri("base.ml"), range(0, 8, 9), "5");
    assert_eq!(labels(&mut editor, &uri("main.ml")), ["0:18 ⇒ 6"]);
    assert!(editor.requests.iter().any(|it| it["method"] == "workspace/inlayHint/refresh"));
}

#[test]
fn no_file_is_touched() {
    let folder = crate::shell::folder(&[("kept", "text")]);
    let path = folder.path().display();
    let mut editor = with(&format!(
        "let () = Sys.remove \"{path}/kept\"\nlet _ = open_out \"{path}/made\"\nlet _ = Sys.command \"touch {path}/touched\""
    ));
    assert_eq!(labels(&mut editor, URI).len(), 3);
    let names = std::fs::read_dir(&folder).unwrap().map(|it| it.unwrap().file_name());
    assert_eq!(Vec::from_iter(names), ["kept"]);
}
