use expect_test::expect;
use serde_json::json;

use crate::shell::{folder, run, run_in};

const BRANCHES: &str = "let sign n =\n  if n < 0 then \"minus\" else 1\n";

#[test]
fn check_draws_a_diagnostic_with_no_colour_in_a_pipe() {
    let run = run_in(&folder(&[("sign.ml", BRANCHES)]), &["check", "sign.ml"], "");
    assert_eq!(run.status, 1);
    expect![[r#"
        error[type-mismatch]: both branches of an `if` must have one type
          ┌─ sign.ml:2:30
          │
        2 │   if n < 0 then "minus" else 1
          │                 -------      ^ this has type `int`
          │                 │             
          │                 `string` comes from here
          │
          = `1` has type `int` and the `then` branch has `string`
          = fix: Write `"1"`

        1 error, 0 warnings in 1 file
    "#]]
    .assert_eq(&run.out);
}

#[test]
fn a_folder_is_checked_in_order_without_its_build_files() {
    let files = [
        ("b.ml", "let b = x"),
        ("a/z.hml", "let z = (λx. y)"),
        ("_build/c.ml", "("),
        ("notes.txt", "("),
    ];
    let run = run_in(&folder(&files), &["check", "--format", "short", "."], "");
    let lines = "./a/z.hml:1:14: error[unbound-name]: `y` is not defined here; did you mean `x`?\n./b.ml:1:9: error[unbound-name]: `x` is not defined here\n";
    assert_eq!(run.out.replace('\\', "/"), lines);
}

#[test]
fn json_has_byte_offsets_and_character_columns() {
    let report = run(&["check", "--format", "json", "-"], "let s = (\"é\", nowhere)").json();
    let span = json!({ "start": 15, "end": 22, "line": 1, "column": 15 });
    let diagnostic = json!({
        "severity": "error", "code": "unbound-name", "message": "`nowhere` is not defined here",
        "span": span, "stops_build": false, "related": [], "suspects": [span], "fixes": [], "project_fixes": [],
    });
    assert_eq!(
        report,
        json!({ "file": "-", "signature": "val s : string * _\n", "diagnostics": [diagnostic], "unchecked": [] })
    );
}

#[test]
fn what_is_unchecked_is_an_error_only_when_strict() {
    let text = "let n = 1\nlet thing = object end";
    let lenient = run(&["check", "-"], text);
    assert_eq!(
        (lenient.status, lenient.out.as_str()),
        (0, "0 errors, 0 warnings in 1 file; 1 construct not checked, which `--strict` lists\n")
    );
    let report = run(&["check", "--format", "json", "-"], text).json();
    assert_eq!(report["unchecked"][0]["span"]["line"], 2);
    let strict = run(&["check", "--strict", "--format", "short", "-"], text);
    assert!(strict.status == 1 && strict.out.contains("unsupported"), "{}", strict.out);
}

#[test]
fn the_status_tells_errors_from_failures() {
    let folder = folder(&[("warns.ml", "let f [] = 0"), ("fails.ml", BRANCHES)]);
    let status = |arguments: &[&str]| run_in(&folder, arguments, "").status;
    assert_eq!(
        [status(&["check", "warns.ml"]), status(&["check", "."]), status(&["check"])],
        [0, 1, 2]
    );
    let run = run_in(&folder, &["check", "gone.ml", "fails.ml"], "");
    assert_eq!(run.status, 2);
    assert!(run.err.contains("cannot read gone.ml") && run.out.contains("fails.ml:2"));
}

#[test]
fn types_prints_the_signature_even_beside_errors() {
    let run = run(&["types", "-"], "let id x = x\nlet bad = nowhere");
    assert_eq!((run.status, run.out.as_str()), (1, "val id : 'a -> 'a\nval bad : _\n"));
    assert!(run.err.contains("unbound-name"));
}

#[test]
fn help_and_version() {
    assert!(run(&["--help"], "").out.contains("Exit status"));
    assert_eq!(run(&["--version"], "").out, format!("hindsight {}\n", env!("CARGO_PKG_VERSION")));
}

#[test]
fn a_stray_byte_does_not_spoil_the_lecture_notation() {
    let text = ["let id = λx. x (* caf".as_bytes(), b"\xe9 *)"].concat();
    assert_eq!(
        run_in(&folder(&[("a.hml", text)]), &["types", "a.hml"], "").out,
        "val id : 'a -> 'a\n"
    );
}

#[test]
fn allow_turns_off_warnings_and_never_errors() {
    let text = "let f s = let n = 1 in s == \"a\"";
    let codes = |flags: &[&str]| {
        let report = run(&[&["check", "--format", "json", "-"], flags].concat(), text).json();
        let diagnostics = report["diagnostics"].as_array().expect("a list").iter();
        diagnostics.map(|it| it["code"].to_string()).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(codes(&[]), r#""unused-variable" "physical-equality""#);
    assert_eq!(codes(&["--allow", "physical-equality"]), r#""unused-variable""#);
    assert_eq!(codes(&["--allow", "physical-equality,unused-variable"]), "");
    assert_eq!(run(&["check", "--allow", "type-mismatch", "-"], "").status, 2);
}

#[test]
fn a_weak_type_is_no_problem_behind_an_interface() {
    let check =
        |files: &[_]| run_in(&folder(files), &["check", "--format", "short", "a.ml"], "").out;
    let program = ("a.ml", "let seen = ref []");
    assert!(check(&[program]).contains("weak-type"));
    assert_eq!(check(&[program, ("a.mli", "val seen : int list ref")]), "");
}
