//! Answers about a whole document follow edits.

use serde_json::{Value, json};

use crate::editor::{Editor, URI, at, range};

/// Lenses, symbols and tokens are kept by chunks of definitions, so the programs span several.
#[test]
fn kept_answers_and_token_deltas_equal_fresh_ones() {
    const LINES: [&str; 16] = [
        "type t = A",
        "type u = t list",
        "let a = A",
        "let a x = x",
        "let b = [a]",
        "let f y = a",
        "let r = ref []",
        "let () = r := [a]",
        "let s = r",
        "module M = struct",
        "module N : S = struct",
        "end",
        "open M",
        "module type S = sig end",
        "let e = (1 +",
        "let é = 1 let l = λx. x",
    ];
    let mut random = fastrand::Rng::with_seed(1);
    // This client is sent no diagnostics, which spares the search for blame.
    let capabilities = json!({ "textDocument": { "diagnostic": {} } });
    let options = json!({ "pullDiagnostics": true });
    let mut editor = Editor::start_with(
        &[],
        json!({ "capabilities": capabilities, "initializationOptions": options }),
    );
    let ask = |editor: &mut Editor, uri: &str, method: &str, id: &Value| {
        let params = json!({ "textDocument": { "uri": uri }, "previousResultId": id });
        let answer = editor.request(&format!("textDocument/{method}"), params).to_string();
        serde_json::from_str::<Value>(&answer.replace(uri, "")).expect("JSON")
    };
    for _ in 0..4 {
        let mut lines: Vec<&str> = (0..100).map(|_| LINES[random.usize(..LINES.len())]).collect();
        editor.open(URI, &lines.join("\n"));
        let mut tokens = ask(&mut editor, URI, "semanticTokens/full", &Value::Null);
        for _ in 0..60 {
            let (index, line) = (random.usize(..lines.len()), LINES[random.usize(..LINES.len())]);
            lines[index] = line;
            editor.edit(URI, range(index as u32, 0, 99), line);
            editor.open("untitled:fresh", &lines.join("\n"));
            for method in ["codeLens", "documentSymbol"] {
                let [kept, fresh] =
                    [URI, "untitled:fresh"].map(|it| ask(&mut editor, it, method, &Value::Null));
                assert_eq!(kept, fresh, "{method} of\n{}", lines.join("\n"));
            }
            let delta = ask(&mut editor, URI, "semanticTokens/full/delta", &tokens["resultId"]);
            for edit in delta["edits"].as_array().expect("edits") {
                let [start, count] = ["start", "deleteCount"]
                    .map(|it| edit[it].as_u64().expect("a number") as usize);
                let new = edit["data"].as_array().expect("numbers").clone();
                tokens["data"].as_array_mut().expect("numbers").splice(start..start + count, new);
            }
            tokens["resultId"] = delta["resultId"].clone();
            let whole = json!({ "textDocument": { "uri": "untitled:fresh" }, "range": { "start": at(0, 0), "end": at(999, 0) } });
            assert_eq!(
                tokens["data"],
                editor.request("textDocument/semanticTokens/range", whole)["data"]
            );
            editor.notify(
                "textDocument/didClose",
                json!({ "textDocument": { "uri": "untitled:fresh" } }),
            );
        }
    }
    let unknown = ask(&mut editor, URI, "semanticTokens/full/delta", &json!("another"));
    assert!(unknown["data"].is_array());
}
