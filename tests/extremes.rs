//! Every command and request answers on extreme input. How soon is the benchmark's question.

use serde_json::json;

use crate::editor::{Editor, URI, at, range};
use crate::shapes::SHAPES;
use crate::shell::run;

const REQUESTS: &str = "hover completion signatureHelp definition typeDefinition references \
    documentHighlight codeAction selectionRange semanticTokens/full codeLens inlayHint \
    documentSymbol foldingRange";

fn deep() -> String {
    format!("{}1{}", "Some (".repeat(200_000), ")".repeat(200_000))
}

fn exponential() -> String {
    format!("let d x = (x, x) in {}d 1", "let d x = d (d x) in ".repeat(40))
}

#[test]
fn every_request_is_answered() {
    let shapes = SHAPES.iter().map(|(_, shape)| shape(600));
    let mut editor = Editor::start(json!({}));
    for text in shapes.chain([deep(), exponential()].map(|it| format!("let a = {it}"))) {
        editor.open(URI, &text);
        assert!(editor.diagnostics(URI).len() <= 501);
        let params = json!({
            "textDocument": { "uri": URI }, "uri": URI, "query": "int", "newName": "fresh",
            "position": at(0, 4), "positions": [at(0, 4)], "range": range(0, 4, 4),
            "context": { "triggerKind": 1, "isRetrigger": false, "diagnostics": [], "includeDeclaration": true },
        });
        let standard = REQUESTS.split(' ').map(|it| format!("textDocument/{it}"));
        for method in standard
            .chain(["workspace/symbol", "hindsight/explain", "hindsight/search"].map(String::from))
        {
            editor.request(&method, params.clone());
        }
        let renamed = editor.response("textDocument/rename", params);
        assert_ne!(renamed["error"]["code"], -32603, "an internal error");
    }
}

#[test]
fn explain_and_unify_name_the_limit_that_they_meet() {
    let term = format!("{}X{} = Y", "f(".repeat(200_000), ")".repeat(200_000));
    let list = format!("[{}]", "1; ".repeat(100_000));
    let explained = [deep(), exponential(), list].map(|it| run(&["explain", "-e", "-"], &it));
    for refused in explained.into_iter().chain([run(&["unify", "-"], &term)]) {
        assert_eq!(refused.status, 2);
        assert!(refused.err.contains("limit") || refused.err.contains("levels"), "{}", refused.err);
        assert!(refused.err.len() < 2_000);
    }
}
