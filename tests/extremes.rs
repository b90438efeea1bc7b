//! Every command and request gives the right answer on extreme input. The benchmark times them.

use serde_json::{Value, json};

use crate::editor::{Editor, URI, at, range};
use crate::shapes::SHAPES;
use crate::shell::run;
use crate::shell::{folder, run_in};

const SIZE: usize = 600;

/// What the server should say of one program.
struct Expected {
    /// The first name that it declares, and how the hover on that starts.
    name: &'static str,
    hover: &'static str,
    /// How many times that name is written.
    references: usize,
    /// The top-level symbols of its outline.
    symbols: usize,
    /// The code of its first diagnostic, and how many it has.
    diagnostics: Option<(&'static str, usize)>,
}

/// In the order of [`SHAPES`]. A file gets 500 diagnostics, and then one that says so.
#[rustfmt::skip]
const EXPECTED: [Expected; SHAPES.len()] = [
    Expected { name: "f0", hover: "f0 : int -> int", references: 1, symbols: SIZE, diagnostics: None },
    Expected { name: "a", hover: "a : int list", references: 1, symbols: 1, diagnostics: None },
    Expected { name: "t", hover: "type t = C0 | C1 |", references: 1, symbols: 2, diagnostics: None },
    Expected { name: "t", hover: "type t = { f0 : int; f1 : int;", references: 1, symbols: 2, diagnostics: None },
    Expected { name: "f", hover: "f : 'a -> 'a", references: SIZE + 1, symbols: SIZE + 1, diagnostics: None },
    Expected { name: "M0", hover: "module M0 : sig type t = A end", references: 1, symbols: SIZE, diagnostics: None },
    Expected { name: "M", hover: "module M : sig val f0 : 'a -> 'a", references: 1, symbols: 1, diagnostics: None },
    Expected { name: "a", hover: "a : int", references: 1, symbols: SIZE, diagnostics: Some(("type-mismatch", 501)) },
    Expected { name: "a", hover: "a : int", references: 1, symbols: SIZE, diagnostics: Some(("syntax-error", 501)) },
    Expected { name: "a", hover: "a : int", references: 1, symbols: SIZE, diagnostics: Some(("syntax-error", 501)) },
    Expected { name: "a", hover: "a : int", references: 1, symbols: 1, diagnostics: None },
    Expected { name: "d", hover: "d : 'a -> 'a * 'a", references: 3, symbols: SIZE + 1, diagnostics: Some(("limit-exceeded", 1)) },
];

fn deep() -> String {
    format!("{}1{}", "Some (".repeat(200_000), ")".repeat(200_000))
}

fn exponential() -> String {
    format!("let d x = (x, x) in {}d 1", "let d x = d (d x) in ".repeat(40))
}

#[test]
fn a_long_program_gets_the_right_answers() {
    let mut editor = Editor::start(json!({}));
    for ((title, generate), expected) in SHAPES.iter().zip(EXPECTED) {
        check(&mut editor, title, &generate(SIZE), &expected);
    }
}

#[test]
fn a_definition_past_a_limit_gets_one_error_and_the_next_is_checked() {
    let mut editor = Editor::start(json!({}));
    // A definition that is too deep has no tree, so it has no symbol.
    for (title, value, symbols) in [("deep", deep(), 1), ("exponential", exponential(), 2)] {
        let (hover, diagnostics) = ("b : int", Some(("limit-exceeded", 1)));
        let expected = Expected { name: "b", hover, references: 1, symbols, diagnostics };
        check(&mut editor, title, &format!("let a = {value}\nlet b = 1"), &expected);
    }
}

#[test]
fn a_file_past_the_limit_on_tokens_is_refused_and_its_users_get_no_error() {
    let long = format!("let a = [{}]", "1;".repeat(hindsight_syntax::MAX_TOKENS / 2));
    let folder = folder(&[("long.ml", &*long), ("main.ml", "let n = Long.a")]);
    let report = run_in(&folder, &["check", "--format", "short", "."], "");
    assert_eq!((report.status, report.out.lines().count()), (1, 1), "{}", report.out);
    assert!(report.out.contains("long.ml:1:1") && report.out.contains("limit on tokens"));
}

/// Sends every kind of request, with the cursor on the expected name.
fn check(editor: &mut Editor, title: &str, text: &str, expected: &Expected) {
    editor.open(URI, text);
    let diagnostics = editor.diagnostics(URI);
    let first =
        diagnostics.first().map(|it| (it["code"].as_str().expect("a code"), diagnostics.len()));
    assert_eq!(first, expected.diagnostics, "{title}");

    let find = |(line, text): (u32, &str)| {
        Some((line, text.find(&format!(" {} ", expected.name))? as u32 + 1))
    };
    let (line, column) = (0..).zip(text.lines()).find_map(find).expect("the name");
    let name = range(line, column, column + expected.name.len() as u32);
    let params = json!({
        "textDocument": { "uri": URI }, "uri": URI, "query": "int", "newName": if expected.name.starts_with('M') { "New" } else { "fresh" },
        "position": at(line, column), "positions": [at(line, column)], "range": range(line, column, column),
        "context": { "triggerKind": 1, "isRetrigger": false, "diagnostics": [], "includeDeclaration": true },
    });
    // A definition that is past a limit has this name in it, and may use it unseen.
    let renamed = editor.response("textDocument/rename", params.clone());
    match expected.name {
        "d" => assert!(renamed["error"]["message"].to_string().contains("unchecked"), "{title}"),
        _ => assert_eq!(
            renamed["result"]["changes"][URI].as_array().map(Vec::len),
            Some(expected.references),
            "{title}"
        ),
    }
    let mut ask = |method: &str| editor.request(&format!("textDocument/{method}"), params.clone());
    let count = |list: &Value| list.as_array().map(Vec::len);

    let hover = ask("hover")["contents"]["value"]
        .as_str()
        .expect("a hover")
        .split_whitespace()
        .collect::<Vec<_>>()
        .join(" ");
    assert!(hover.starts_with(expected.hover), "{title}: {hover}");
    assert_eq!(ask("definition")["range"], name, "{title}");
    assert_eq!(ask("selectionRange")[0]["range"], name, "{title}");
    assert_eq!(count(&ask("references")), Some(expected.references), "{title}");
    assert_eq!(count(&ask("documentHighlight")), Some(expected.references), "{title}");
    assert_eq!(ask("signatureHelp"), Value::Null, "{title}");
    let symbols = ask("documentSymbol");
    let outermost =
        symbols.as_array().expect("symbols").iter().filter(|it| it["containerName"].is_null());
    assert_eq!(outermost.count(), expected.symbols, "{title}");
    assert!(count(&ask("semanticTokens/full")["data"]) >= Some(5), "{title}");
    assert!(count(&ask("completion")["items"]).is_some_and(|it| it <= 500), "{title}");
    for method in ["typeDefinition", "codeAction", "codeLens", "inlayHint", "foldingRange"] {
        assert!(ask(method).is_array(), "{title}: {method}");
    }

    assert!(editor.request("workspace/symbol", params.clone()).is_array(), "{title}");
    let values = editor.request("hindsight/search", params.clone())["values"].take();
    assert!(values.as_array().expect("values").iter().any(|it| it["name"] == "max_int"), "{title}");
    let explained = editor.request("hindsight/explain", params);
    assert!(explained["html"].is_string() != explained["message"].is_string(), "{title}");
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
