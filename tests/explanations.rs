//! `explain` and `unify` in each format.

use expect_test::expect;
use serde_json::json;

use crate::shell::{folder, run, run_in};

#[test]
fn text_shows_derivation_constraints_steps_and_result() {
    expect![[r#"
        Inference in hm
        ───────────────
          λf. f 1 + 2

        Derivation
        ──────────
        (fun) Γ0 ⊢ λf. f 1 + 2 : t1 → int ⊣ C1…C3
        └ (add) Γ1 ⊢ f 1 + 2 : int ⊣ C1…C3
          ├ (app) Γ1 ⊢ f 1 : t2 ⊣ C1
          │ ├ (var) Γ1 ⊢ f : t1 ⊣ ∅
          │ └ (int) Γ1 ⊢ 1 : int ⊣ ∅
          └ (int) Γ1 ⊢ 2 : int ⊣ ∅

        Γ0  ∅
        Γ1  Γ0, f : t1

        Constraints
        ───────────
        C1  t1 ≐ int → t2
              `f 1`: the function takes its argument
        C2  t2 ≐ int
              `f 1`: the operand fits its operator
        C3  int ≐ int
              `2`: the operand fits its operator

        Solving
        ───────
        1.  t1 ≐ int → t2
              bind, from C1: t1 stands for int → t2 from now on
        2.  t2 ≐ int
              bind, from C2: t2 stands for int from now on
        3.  int ≐ int
              delete, from C3: the two sides are the same already

        Result
        ──────
        Solved, t1 → int is the type (int → int) → int
    "#]]
    .assert_eq(&run(&["explain", "-e", "λf. f 1 + 2"], "").out);
}

#[test]
fn text_fits_in_80_columns() {
    let long = "let rec fold f start = function [] -> start | head :: tail -> fold f (f start head) tail in fold (fun a b -> (b, b) :: a)";
    assert_eq!(
        run(&["explain", "-e", long], "").out.lines().map(|it| it.chars().count()).max(),
        Some(80)
    );
}

#[test]
fn a_definition_of_a_file_is_explained_in_the_files_system() {
    let folder = folder(&[(
        "a.ml",
        "(* hindsight: stlc *)\nmodule M = struct let f x = x + 1 and g y = not y end",
    )]);
    let shown = run_in(&folder, &["explain", "--format", "json", "a.ml", "M.g"], "").json();
    assert_eq!((&shown["system"], &shown["type"]), (&json!("stlc"), &json!("bool -> bool")));
    assert_eq!(
        run_in(&folder, &["explain", "--format", "json", "--system", "hm", "a.ml", "M.g"], "")
            .json()["system"],
        "hm"
    );
    assert_eq!(run_in(&folder, &["explain", "a.ml", "h"], "").status, 2);
}

#[test]
fn the_status_tells_no_solution_from_malformed_input() {
    let (solved, failed) = (
        run(&["unify", "--format", "json", "-"], "f(X) = f(a)"),
        run(&["unify", "--format", "json", "a = a list"], ""),
    );
    assert_eq!((solved.status, &solved.json()["unifier"]), (0, &json!({ "X": "a" })));
    assert_eq!((failed.status, &failed.json()["failure"]), (1, &json!("occurs")));
    for arguments in [
        &["unify", "a = ("][..],
        &["explain", "-e", "λx."],
        &["explain", "--env", "f :", "-e", "f"],
    ] {
        let malformed = run(arguments, "");
        assert!(malformed.status == 2 && malformed.err.contains('^'), "{}", malformed.err);
    }
}

#[test]
fn source_stays_text_in_every_format() {
    let render = |format| {
        run(
            &[
                "explain",
                "--format",
                format,
                "-e",
                "(* \x1b[2J *) \"</script> \\\\input{x} `[a](b)` \u{9b}\"",
            ],
            "",
        )
        .out
    };
    for format in ["text", "json", "markdown", "latex", "html"] {
        assert!(!render(format).contains(['\x1b', '\u{9b}']), "{format}");
    }
    assert!(!render("latex").contains("\\input"));
    assert_eq!(render("html").matches("</script>").count(), 2);
    assert!(
        run(&["explain", "--format", "markdown", "-e", "not \"`[a](b)`\""], "")
            .out
            .contains("`` not \"`[a](b)`\" ``")
    );
}
