//! The server outlives bad messages, and ends when it should.

use serde_json::{Value, json};

use crate::editor::{Editor, URI, at};

#[test]
fn a_bad_message_gets_an_error_and_the_documents_stay() {
    let mut editor = Editor::with("let x = 1");
    editor.diagnostics(URI);
    for (body, code) in
        [(&b"{not json"[..], -32700), (b"[]", -32600), (br#"{"id":7,"method":3}"#, -32600)]
    {
        editor.send(body);
        assert_eq!(editor.receive()["error"]["code"], code);
    }
    editor.notify("textDocument/didChange", json!({ "nonsense": 1 }));
    for (method, code) in
        [("no/such", -32601), ("$/noSuch", -32601), ("textDocument/hover", -32602)]
    {
        assert_eq!(editor.response(method, json!({}))["error"]["code"], code);
    }
    assert_eq!(editor.hover("untitled:never", at(0, 0)), "");
    assert_eq!(editor.hover(URI, at(0, 4)), "x : int");
}

#[test]
fn a_request_behind_a_long_check_can_be_cancelled() {
    // The check has to outlast any pause of a busy computer between the next two messages.
    let line = "let f x = List.map (fun y -> y + x) [1; 2; 3]\n";
    let mut editor = Editor::with(&line.repeat(100_000));
    let last = json!({ "textDocument": { "uri": URI }, "position": at(99_999, 4) });
    let id = editor.ask("textDocument/hover", last);
    editor.notify("$/cancelRequest", json!({ "id": id }));
    assert_eq!(editor.reply_to(id)["error"]["code"], -32800);
}

#[test]
fn the_exit_status_says_whether_there_was_a_shutdown() {
    let status = |end: fn(&mut Editor)| {
        let mut editor = Editor::with("");
        end(&mut editor);
        let input = editor.process.stdin.take();
        let status = editor.process.wait().expect("an end").code();
        drop(input);
        status
    };
    let shut_down = |editor: &mut Editor| {
        editor.request("shutdown", Value::Null);
        editor.notify("exit", Value::Null);
    };
    assert_eq!(status(shut_down), Some(0));
    assert_eq!(status(|editor| editor.notify("exit", Value::Null)), Some(1));
    assert_eq!(status(|editor| drop(editor.process.stdin.take())), Some(1));
}
