//! What `explain` shows of real functions and of their errors.

use expect_test::{Expect, expect};
use hindsight_typeck::explain::{
    Algorithm, Derivation, Options, Report, Subject, report_on_expression,
};
use hindsight_typeck::{Choice, System};
use strum::VariantArray;

const INSERT: &str = "type 'a tree = Leaf | Node of 'a tree * 'a * 'a tree
let rec insert x t = match t with
  | Leaf -> Node (Leaf, x, Leaf)
  | Node (l, v, r) -> if x < v then Node (insert x l, v, r) else Node (l, v, insert x r)";

fn report_with(program: &str, options: Options) -> Report {
    report_on_expression(program, &[], Choice::Forced(System::Hm), options).expect("a report")
}

fn report(program: &str) -> Report {
    report_with(program, Options::default())
}

fn derivation(report: &Report) -> &Derivation {
    let Subject::Inference(derivation) = &report.explanation.subject else { panic!("no term") };
    derivation
}

/// The squiggle, its fixes, each link with the code that it marks, and where solving stopped.
#[track_caller]
fn explains_error(program: &str, index: usize, expected: Expect) {
    let options = Options::new(Algorithm::UnionFind, Some(index));
    let error = report_with(program, options).error.expect("an error");
    let mut lines = vec![format!("at {}: {:?}", &error.source[error.range], error.fixes)];
    for chain in &error.chains {
        lines.push(chain.title.clone());
        for link in &chain.links {
            let marked = &error.source[link.range.expect("a place")];
            lines.push(format!("  {} <{marked}>", link.sentence));
        }
    }
    lines.extend(error.stop.map(|it| format!("stopped at {}", it.term)));
    expected.assert_eq(&lines.join("\n"));
}

#[test]
fn an_error_is_explained_at_its_squiggle_and_not_where_solving_stopped() {
    let program = "let rec total l = match l with [] -> [] | (name, price) :: rest -> \
                   if price > 0 then price + total rest else total rest";
    explains_error(
        program,
        0,
        expect![[r#"
        at []: ["Write `0`"]
        The type that `[]` has
          `[]` is a list <[]>
        The type that it must have
          `price + total rest` is an `int`, because `+` gives an `int` <price + total rest>
          so `total rest` is an `int`, because both branches of an `if` have one type <total rest>
          so `if price > 0 then … else total rest` is an `int` <if price > 0 then price + total rest else total rest>
          so `[]` must be an `int`, because all the cases have one type <[]>
        stopped at if price > 0 then … else total rest"#]],
    );
}

#[test]
fn the_second_error_of_a_definition_can_be_asked_about() {
    explains_error(
        "let f x = (x + \"one\", not 3)",
        1,
        expect![[r#"
        at 3: []
        The type that `3` has
          `3` is an `int` <3>
        The type that it must have
          `3` must be a `bool`, because `not` takes a `bool` as its first argument <3>
        stopped at 3"#]],
    );
}

#[test]
fn a_chain_follows_a_type_through_variables_and_calls() {
    explains_error(
        "let f x = let y = x in if y then x + 1 else x * 2",
        0,
        expect![[r#"
        at x: []
        The type that `x` has
          `x` is an `int`, because `+` takes an `int` on its left <x>
          so `x` is an `int` here too <x>
        The type that it must have
          `y` is a `bool`, because it is the condition of `if` <y>
          so `x` must be a `bool`, because it is the definition of `y` <x>
        stopped at x"#]],
    );
    explains_error(
        "let f l = List.map (fun s -> s ^ \"!\") (1 :: l)",
        0,
        expect![[r#"
        at 1: ["Write `\"1\"`"]
        The type that `1` has
          `1` is an `int` <1>
        The type that it must have
          `s` is a `string`, because `^` takes a `string` on its left <s>
          so `fun s -> s ^ "!"` takes a `string` as its first argument <fun s -> s ^ "!">
          so `List.map` takes a function `string -> _` as its first argument, because it is given `fun s -> s ^ "!"` <List.map>
          so `1 :: l` is a `string list` <1 :: l>
          so `1` must be a `string`, because `::` puts an element in front of a list of such elements <1>
        stopped at 1"#]],
    );
}

#[test]
fn an_infinite_type_has_chains_too() {
    let program = "let rec len = function [] -> 0 | h :: t -> 1 + len [t]";
    explains_error(
        program,
        0,
        expect![[r#"
            at [t]: []
            The type that `[t]` has
              `h` has type `'a`, where `'a` is not known yet <h>
              so `[t]` is an `'a list list` <[t]>
            The type that it must have
              `h` has type `'a`, where `'a` is not known yet <h>
              so `len` takes an `'a list` as its first argument, because of the pattern `h :: t` <len>
              so `[t]` must be an `'a list`, because it is passed to `len` <[t]>
            stopped at [t]"#]],
    );
}

#[test]
fn an_error_that_is_no_conflict_has_no_chains() {
    explains_error("let f x = y + x", 0, expect![[r#"at y: ["Write `x`"]"#]]);
}

#[test]
fn judgements_are_expressions_and_differ_from_their_premises() {
    let terms = report("let sum l = List.fold_left (fun total next -> total + next) 0 l").terms;
    expect![[r#"
        let sum l = …
        fun l -> List.fold_left (…) 0 l
        List.fold_left (…) 0 l
        List.fold_left (…) 0
        List.fold_left (…)"#]]
    .assert_eq(&terms[..5].join("\n"));
}

#[test]
fn constructors_are_assumed_and_patterns_have_premises() {
    let report = report(INSERT);
    let Derivation { contexts, judgements, .. } = derivation(&report);
    let assumed: Vec<_> = contexts[0].names.iter().map(|(name, _)| name.as_str()).collect();
    assert_eq!(assumed, ["Leaf", "Node", "( < )"]);
    let at = report.terms.iter().position(|it| it == "Node (l, v, r)").expect("the pattern");
    let rules: Vec<_> = judgements[at..at + 4].iter().map(|it| it.rule).collect();
    assert_eq!(rules, ["p-con", "p-var", "p-var", "p-var"]);
}

#[test]
fn steps_between_equal_types_are_trivial() {
    let report = report(INSERT);
    let steps = &report.explanation.steps;
    let shown = (0..steps.len()).filter(|it| !report.trivial_steps.contains(it));
    let shown: Vec<_> = shown.map(|it| steps[it].rule).collect();
    assert!(steps.iter().any(|it| it.rule == "delete"));
    assert!(!shown.contains(&"delete") && shown.len() <= 12, "{shown:?}");
}

#[test]
fn a_variable_that_is_not_generalised_has_a_reason() {
    for (program, reason) in
        [("fun x -> let y = x in y", "free in Γ"), ("let r = ref [] in r", "value restriction")]
    {
        let steps = report(program).explanation.steps;
        let effect = &steps.iter().find(|it| it.rule == "generalize").expect(program).effect;
        assert!(effect.contains(reason), "{effect}");
    }
}

#[test]
fn every_algorithm_solves_an_inference_by_its_own_rules() {
    for (&algorithm, rule) in Algorithm::VARIANTS.iter().zip(["assign", "eliminate", "bind"]) {
        let solved = report_with(INSERT, Options::new(algorithm, None));
        assert_eq!(derivation(&solved).ty.as_deref(), Some("'a -> 'a tree -> 'a tree"));
        assert!(solved.explanation.steps.iter().any(|it| it.rule == rule), "{algorithm}");
        let failed = report_with("fun x -> x x", Options::new(algorithm, None));
        assert_eq!(failed.explanation.failure.map(|it| it.kind.into()), Some("occurs"));
    }
}

#[test]
fn a_backslash_and_an_arrow_are_a_lambda() {
    let report = report(r"\f -> \x y -> f y x");
    assert_eq!(derivation(&report).ty.as_deref(), Some("('a -> 'b -> 'c) -> 'b -> 'a -> 'c"));
}
