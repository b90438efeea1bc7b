//! That every right answer is marked right, and that a wrong one is told why.

use hindsight_typeck::Choice;
use hindsight_typeck::explain::{
    Algorithm, Options, Question, Report, report_on_equations, report_on_expression, right_rules,
};

fn term(text: &str) -> Report {
    report_on_expression(text, &[], Choice::default(), Options::default()).expect("a term")
}

fn equations(text: &str) -> Report {
    report_on_equations(text, None, Algorithm::MartelliMontanari).expect("equations")
}

#[track_caller]
fn right(report: &Report, answers: &[&str]) {
    for answer in answers {
        let mark = Question::of(report).expect("a question").mark(answer);
        assert!(mark.is_right, "{answer}: {}", mark.words);
    }
}

#[track_caller]
fn wrong(report: &Report, answers: &[(&str, &str)]) {
    for (answer, words) in answers {
        let mark = Question::of(report).expect("a question").mark(answer);
        assert!(!mark.is_right && mark.words.contains(words), "{answer}: {}", mark.words);
    }
}

#[test]
fn a_type_may_call_its_variables_anything() {
    let twice = term("λf. λx. f (f x)");
    for name in ["tx", "t_a", "?a", "'a", "’a", "α", "T", "T1", "t₁", "alpha", "\\alpha", "B", "a'"]
    {
        right(&twice, &[&"(# -> #) -> # -> #".replace('#', name)]);
    }
}

#[test]
fn a_type_may_have_what_a_toplevel_or_a_book_puts_around_it() {
    right(&term("1 + 1"), &[": int", "- : int = 2", "Type: Int.", "`int`", "⊢ 1 + 1 : int"]);
    right(
        &term("λx. [(x, true)]"),
        &[
            "val f : 'a -> ('a * bool) list = <fun>",
            "∀α. α → (α × B) list",
            "f :: a => [(a, Bool)]",
            "a –> (a, bool) list",
            "a ->\n List (a * bool)",
        ],
    );
    right(&term("Stack.length"), &["'x Stack.t -> int"]);
    right(
        &term("type point = int * int\nlet f (p : point) = p"),
        &["point -> point", "int * int -> point"],
    );
}

#[test]
fn a_wrong_type_is_told_why() {
    wrong(
        &term("λf. λx. [f x]"),
        &[
            ("(int -> 'b) -> int -> 'b list", "a variable would do where you have `int`"),
            ("(a -> a) -> a -> a list", "`a` stands for two types"),
            ("a -> b -> c", "`a` cannot be just any type"),
            ("(a -> b) -> c -> b list", "`a` and `c` have to be the same"),
            ("(a -> b) -> b list", "fewer arguments"),
            ("(a -> b) -> a -> b option", "Look again at its result"),
            ("none", "this term has a type"),
            ("(a -> ) -> a", "cannot be read after `(a ->`: expected a type or a term"),
            (" ", "no answer"),
        ],
    );
    wrong(&term("λx. x x"), &[("a -> b", "not a type of this term")]);
}

#[test]
fn a_unifier_may_be_written_as_any_book_does() {
    let both = equations("f(X, Y) = f(a, X)");
    right(
        &both,
        &[
            "X = a, Y = a.",
            "[a/X][a/Y]",
            "[X/a, Y/a]",
            "σ = {X ↦ a, Y ↦ X}",
            "X := a\nY := a",
            "a = X and Y = a",
            "mgu: {Y -> X} ∘ {X -> a}",
        ],
    );
    right(&equations("Y = [b, b]"), &["[[b,b]/Y]", "Y = [b|[b]]"]);
    right(
        &equations("f(x, g(y)) = f(g(z), x)"),
        &["x = g(y), z = y", "[g(y)/x, z/y]", "x := g(w), y := w, z := w"],
    );
    right(&equations("f(x) = f(x)"), &["{}", "[]", "∅", "true"]);
    right(&equations("a -> b = b list -> c"), &["a = [tx], b = tx, c = tx", "a: c list; b: c"]);
}

#[test]
fn a_wrong_unifier_is_told_why() {
    wrong(
        &equations("f(X, Y) = f([b, b], Z)"),
        &[
            ("X = [b]", "`f([b], Y)` and `f([b, b], Z)`"),
            ("X = [b, b], Y = a, Z = a", "need not be `a`"),
            ("a ↦ X", "only a variable can be bound"),
            ("X = a, X = b", "bound twice"),
            ("X [b, b]", "cannot be read at `X [b, b]`"),
            ("X = f(a,,b)", "cannot be read after `f(a,`"),
            ("X = f(X, X, X, X), Y = f(X, Y, Z)", "not a unifier"),
        ],
    );
}

#[test]
fn there_are_many_ways_to_say_that_there_is_none() {
    for report in [term("λx. x x"), equations("f(x) = x")] {
        right(
            &report,
            &[
                "none",
                "No unifier.",
                "Not typable, since x occurs in its own type",
                "fails: occurs check",
                "⊥",
            ],
        );
    }
    right(&term("λx. x"), &["no -> no"]);
}

#[test]
fn what_no_student_could_write_is_not_asked() {
    for report in [term("λx. y"), term("fun ~by -> by + 1"), equations("f(_, X) = f(a, b)")] {
        assert!(Question::of(&report).is_none(), "{}", report.explanation.source);
    }
}

#[test]
fn the_rule_for_a_variable_in_its_own_term_is_occurs() {
    assert_eq!(right_rules(&equations("Z = g([Z, Z])").explanation.steps[0]), ["occurs"]);
    assert_eq!(
        right_rules(&equations("g(Z) = g(Z)").explanation.steps[0]),
        ["delete", "decompose"]
    );
}
