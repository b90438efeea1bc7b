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

        Legend
        ──────
                Γ  the types that are assumed for the names in scope
        Γ ⊢ e : τ  under Γ, the term e has the type τ, or the pattern e matches it
              ⊣ C  provided that the constraints C hold; ∅ is none
            ∀t. τ  τ for every type t, chosen anew at each use
            a ≐ b  a and b must be made the same
            x ↦ a  the variable x stands for a
            (fun)  each parameter joins Γ; the type is an arrow from it to the body
            (add)  both operands fit the type of +
            (app)  the function's type is an arrow from its argument's type to a new
                       variable
            (var)  a name has its type in Γ, with new variables for those under ∀
            (int)  a constant has its own type

          t new   Γ, x : t ⊢ e : τ
          ──────────────────────── (fun)
             Γ ⊢ λx. e : t → τ

          Γ ⊢ e1 : τ1   Γ ⊢ e2 : τ2   τ1 ≐ int   τ2 ≐ int
          ─────────────────────────────────────────────── (add)
                         Γ ⊢ e1 + e2 : int

          Γ ⊢ e1 : τ1   Γ ⊢ e2 : τ2   t new   τ1 ≐ τ2 → t
          ─────────────────────────────────────────────── (app)
                           Γ ⊢ e1 e2 : t

          x : ∀α. τ ∈ Γ   t new
          ───────────────────── (var)
            Γ ⊢ x : τ[α ↦ t]

          ─────────── (int)
          Γ ⊢ n : int

        Constraints
        ───────────
        C1  t1 ≐ int → t2
              `f 1`: the function takes its argument
        C2  t2 ≐ int
              `f 1`: the operand fits its operator
        C3  int ≐ int
              `2`: the operand fits its operator

        Solving, by union-find
        ──────────────────────
        1.  t1 ≐ int → t2
              bind, from C1: t1 stands for int → t2 from now on
        2.  t2 ≐ int
              bind, from C2: t2 stands for int from now on

        Trivial steps, such as those between equal types, are left out: 1.

        Result
        ──────
        Solved, t1 → int is the type (int → int) → int
    "#]]
    .assert_eq(&run(&["explain", "-e", "λf. f 1 + 2"], "").out);
}

#[test]
fn the_formalisms_of_textbooks_are_sections() {
    expect![[r#"
        Typing derivation
        ─────────────────
        (fun) Γ0 ⊢ λf. f 1 : (int → 'a) → 'a
        └ (app) Γ1 ⊢ f 1 : 'a
          ├ (var) Γ1 ⊢ f : int → 'a
          └ (int) Γ1 ⊢ 1 : int

        Γ0  ∅
        Γ1  Γ0, f : int → 'a

        Fill in the types
        ─────────────────
        (fun) Γ0 ⊢ λf. f 1 : [1] ________
        └ (app) Γ1 ⊢ f 1 : [2] ________
          ├ (var) Γ1 ⊢ f : [3] ________
          └ (int) Γ1 ⊢ 1 : [4] ________

        Γ0  ∅
        Γ1  Γ0, f : int → 'a

        The types in the blanks
        ───────────────────────
        [1]  `λf. f 1` : (int → 'a) → 'a
        [2]  `f 1` : 'a
        [3]  `f` : int → 'a
        [4]  `1` : int

        Legend
        ──────
                Γ  the types that are assumed for the names in scope
        Γ ⊢ e : τ  under Γ, the term e has the type τ, or the pattern e matches it
            ∀t. τ  τ for every type t, chosen anew at each use
            (fun)  each parameter joins Γ; the type is an arrow from it to the body
            (app)  the function's type is an arrow from its argument's type to the
                       result
            (var)  a name has its type in Γ, with any types for the variables under ∀
            (int)  a constant has its own type

          Γ, x : τ1 ⊢ e : τ2
          ─────────────────── (fun)
          Γ ⊢ λx. e : τ1 → τ2

          Γ ⊢ e1 : τ1 → τ2   Γ ⊢ e2 : τ1
          ────────────────────────────── (app)
                  Γ ⊢ e1 e2 : τ2

           x : ∀α. τ ∈ Γ
          ──────────────── (var)
          Γ ⊢ x : τ[α ↦ σ]

          ─────────── (int)
          Γ ⊢ n : int

        Algorithm W
        ───────────
        W({}, λf. f 1)
        │ f gets the new variable t1
        │ W({f : t1}, f 1)
        │ │ W({f : t1}, f) = ([], t1)
        │ │ W({f : t1}, 1) = ([], int)
        │ │ the result gets the new variable t2
        │ │ unifying t1 ≐ int → t2 gives [t1 ↦ int → t2]
        │ = ([t1 ↦ int → t2], t2)
        = ([t1 ↦ int → t2], (int → t2) → t2)
    "#]]
    .assert_eq(
        &run(&["explain", "-e", "λf. f 1", "--sections", "typing,blanks,key,legend,w"], "").out,
    );
}

#[test]
fn overlays_reveal_each_judgement_and_each_step() {
    let slides = run(
        &["explain", "-e", "λf. λx. f (f x)", "--overlays", "--sections", "derivation,solving"],
        "",
    )
    .out;
    // Seven judgements, three contexts and four steps.
    assert_eq!(slides.matches("\\uncover<+->").count(), 7 + 3 + 4);
    assert!(!slides.contains("allowframebreaks"));
}

#[test]
fn text_fits_in_80_columns() {
    let long = "let rec fold f start = function [] -> start | head :: tail -> fold f (f start head) tail in fold (fun a b -> (b, b) :: a)";
    let widest = run(&["explain", "-e", long], "").out.lines().map(|it| it.chars().count()).max();
    assert!(matches!(widest, Some(70..=80)), "{widest:?}");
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

#[test]
fn an_error_is_shown_with_its_chains_and_the_trace_on_request() {
    let folder = folder(&[("a.ml", "let a = 1 + \"λ\"\nlet f x = (\"λ\", x + 1, not x)")]);
    expect![[r#"
        Error: type-mismatch
        ────────────────────
          the left side of `+` should have type `int`, but `x` has type `bool`
            2 │ let f x = ("λ", x + 1, not x)
                                ^^^^^

        The type that `x` has:

        1.  `x` is a `bool`, because `not` takes a `bool` as its first argument
              2 │ let f x = ("λ", x + 1, not x)
                                             ^
        2.  so `x` is a `bool` here too
              2 │ let f x = ("λ", x + 1, not x)
                                  ^

        The type that it must have:

        1.  `x` must be an `int`, because `+` takes an `int` on its left
              2 │ let f x = ("λ", x + 1, not x)
                                  ^

        Solving itself stopped at `not x`, on line 2.

        What goes wrong: `f false` reaches `false + 1`, and `false` is no number.

        For the whole inference, add `--sections all`.
        For the steps of that run, add `--sections witness`.
    "#]]
    .assert_eq(&run_in(&folder, &["explain", "a.ml", "--error", "2"], "").out);
    let all = run_in(&folder, &["explain", "a.ml", "--error", "2", "--sections", "all"], "");
    assert!(all.out.contains("Derivation") && all.status == 1);
    assert_eq!(run_in(&folder, &["explain", "a.ml", "--error", "3"], "").status, 2);
}

#[test]
fn unify_says_how_it_read_the_names() {
    expect![[r#"
        Equations
        ─────────
        C1  f(x, a) ≐ f(b, y)

        Read as in logic texts, where u to z are variables. Variables: x, y. Constants:
        a, b.

        For another reading, name the variables, as in `--vars x,y,a,b`.
    "#]]
    .assert_eq(&run(&["unify", "--sections", "problem", "f(x,a) = f(b,y)"], "").out);
}

#[test]
fn slides_have_no_preamble_and_only_the_chosen_sections() {
    let latex = |form| {
        let flags = ["--format", "latex", form, "--sections", "constraints,result"];
        run(&[&["explain", "-e", "λf. f 1"], &flags[..]].concat(), "").out
    };
    let (fragment, frames) = (latex("--fragment"), latex("--beamer"));
    assert_eq!(frames.matches("\\begin{frame}").count(), 2);
    assert!(fragment.contains("Constraints") && !fragment.contains("frame"));
    for unwanted in ["\\documentclass", "\\newcommand", "Derivation"] {
        assert!(!fragment.contains(unwanted) && !frames.contains(unwanted), "{unwanted}");
    }
}

#[test]
fn a_sheet_of_exercises_has_its_answers_only_in_the_key() {
    let sheet = ["exercise", "--seed", "ada", "--count", "2", "--size", "1"];
    expect![[r#"
        Exercises, set ada
        ──────────────────
        Give the most general type of each term in the system hm, or say why it has
        none.

        1.  `λx. λz. (λw. w z) x`
        2.  `λx. (let h = λz. (z, x) in (h x, h x)) true`
    "#]]
    .assert_eq(&run(&sheet, "").out);
    expect![[r#"
        Answers, set ada
        ────────────────
        Give the most general type of each term in the system hm, or say why it has
        none.

        1.  `λx. λz. (λw. w z) x`
              Type: ('a → 'b) → 'a → 'b
        2.  `λx. (let h = λz. (z, x) in (h x, h x)) true`
              None, by a clash. At `(let h = λz. (z, x) in (h x, h x)) true`, where the
                function takes its argument, the types come to `('a * 'a) * ('a * 'a) =
                bool -> 'b`, and a product of 2 and a function type can never be equal.
    "#]]
    .assert_eq(&run(&[&sheet[..], &["--key"]].concat(), "").out);
}

#[test]
fn the_server_makes_the_same_pages_as_the_commands() {
    let mut editor = crate::editor::Editor::start(json!({}));
    let params = json!({ "equations": "f(a) = f(b)", "vars": ["a"], "algorithm": "substitution" });
    let command = ["unify", "f(a) = f(b)", "--vars=a", "--algorithm=substitution", "--format=html"];
    assert_eq!(editor.request("hindsight/unify", params)["html"], run(&command, "").out);
    let params = json!({ "topic": "inference", "system": "stlc", "seed": "7", "size": 2 });
    let command = ["exercise", "--system=stlc", "--seed=7", "--size=2", "--format=html"];
    assert_eq!(editor.request("hindsight/exercises", params)["html"], run(&command, "").out);

    let refused = editor.request("hindsight/unify", json!({ "equations": "a = b\nf(a,,b) = X" }));
    assert_eq!(refused["place"], json!({ "before": "f(a,", "marked": ",", "after": "b) = X" }));
    let params = json!({ "topic": "inference", "seed": "7", "size": 12 });
    assert_eq!(
        editor.request("hindsight/exercises", params)["message"],
        "the size has to be from 1 to 10"
    );
    let unknown = editor.response("hindsight/unify", json!({ "equations": "", "algorithm": "w" }));
    assert_eq!(unknown["error"]["code"], -32602);
}
