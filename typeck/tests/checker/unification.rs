//! The worked unifications of lecture notes, and that the three algorithms agree.

use std::collections::HashMap;

use hindsight_typeck::explain::{
    Algorithm, Convention, Explanation, FailureKind, Subject, report_on_equations, unify,
};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use strum::VariantArray;

fn solve(equations: &str, algorithm: Algorithm) -> Explanation {
    unify(equations, None, algorithm).expect("well-formed equations")
}

fn unifier(explanation: &Explanation) -> &[(String, String)] {
    let Subject::Unification { unifier, .. } = &explanation.subject else { panic!("no unifier") };
    unifier
}

/// Every algorithm finds this unifier, in whichever order.
#[track_caller]
fn unifies(equations: &str, expected: &str) {
    for &algorithm in Algorithm::VARIANTS {
        let mut found: Vec<_> = unifier(&solve(equations, algorithm))
            .iter()
            .map(|(variable, term)| format!("{variable}: {term}"))
            .collect();
        found.sort();
        assert_eq!(found.join(", "), expected, "{algorithm}");
    }
}

#[track_caller]
fn fails(equations: &str, kind: FailureKind) {
    for &algorithm in Algorithm::VARIANTS {
        assert_eq!(
            solve(equations, algorithm).failure.map(|it| it.kind),
            Some(kind),
            "{algorithm}"
        );
    }
}

#[test]
fn worked_examples_that_unify() {
    assert_eq!(
        unifier(&solve("t_{1}=t_{2 }", Algorithm::Substitution)),
        [("t_{1}".into(), "t_{2 }".into())]
    );
    unifies(
        "a ≐ d → e\nc ≐ int → d\nint → int → int ≐ b → c",
        "a: int -> e, b: int, c: int -> int, d: int",
    );
    unifies(
        "[t9 = t10 -> t8, t7 = t8 -> t6, t10 = t5, t5 = Bool, t4 = t5 -> t6, t7 = t3, t3 = Bool -> Bool, \
          t2 = t3 -> t5 -> t6, t9 = t1, t1 = Bool -> Bool, t0 = t1 -> t3 -> t5 -> t6]",
        "t0: (Bool -> Bool) -> (Bool -> Bool) -> Bool -> Bool, t10: Bool, t1: Bool -> Bool, t2: (Bool -> Bool) -> Bool -> Bool, \
         t3: Bool -> Bool, t4: Bool -> Bool, t5: Bool, t6: Bool, t7: Bool -> Bool, t8: Bool, t9: Bool -> Bool",
    );
}

#[test]
fn worked_examples_that_fail() {
    for equations in [
        "Int = Bool",
        "T-list = T_1 → T_2",
        "(T1 × T2) = (T3 → T4)",
        "x ≡ TFun(TInt, TInt), y ≡ TFun(x, TBool), y ≡ TFun(TInt, x)",
    ] {
        fails(equations, FailureKind::Clash);
    }
    for equations in [
        "t1 = t2→t1",
        "t1 = t2→(t3→t1)→t4",
        "{α₁ → α₂ = int → β, β = α2 → α2}",
        "a ≐ b → c, b ≐ a → int",
    ] {
        fails(equations, FailureKind::Occurs);
    }
}

#[test]
fn martelli_and_montanari_name_their_rules() {
    let explanation = solve("g(Y) = X, f(X,h(X),Y) = f(g(Z),W,Z)", Algorithm::MartelliMontanari);
    let rules: Vec<_> = explanation.steps.iter().map(|it| it.rule).collect();
    assert_eq!(
        rules,
        [
            "orient",
            "eliminate",
            "decompose",
            "decompose",
            "eliminate",
            "orient",
            "eliminate",
            "delete"
        ]
    );
    let found: Vec<_> = unifier(&explanation)
        .iter()
        .map(|(variable, term)| (variable.as_str(), term.as_str()))
        .collect();
    assert_eq!(found, [("X", "g(Z)"), ("Y", "Z"), ("W", "h(g(Z))")]);
}

#[test]
fn substitution_shows_what_remains_after_each_step() {
    let steps = solve("t9 = t10 -> t8, t10 = t5, t9 = t1", Algorithm::Substitution).steps;
    assert_eq!(
        steps[1].substitution,
        [("t9".into(), "t5 -> t8".into()), ("t10".into(), "t5".into())]
    );
    assert_eq!(steps[1].remaining, Some(vec!["t5 -> t8 = t1".into()]));
}

#[test]
fn a_failures_chain_has_only_its_causes() {
    for &algorithm in Algorithm::VARIANTS {
        let failure = solve("a = b list, x = int, b = c -> c, y = x, c = a", algorithm)
            .failure
            .expect("a failure");
        assert_eq!(
            failure.chain.iter().map(|it| it.constraint).collect::<Vec<_>>(),
            [0, 2, 4],
            "{algorithm}"
        );
    }
}

#[test]
fn logic_texts_have_the_last_letters_as_variables() {
    unifies("f(x,a) = f(b,y)", "x: b, y: a");
    unifies("P(x', g(z1)) = P(a, g(f(x')))", "x': a, z1: f(a)");
    fails("f(x) = x", FailureKind::Occurs);
    fails("f(a) = f(b)", FailureKind::Clash);
}

#[test]
fn prolog_has_capitals_as_variables_and_its_own_lists() {
    unifies("[H|T] = [a, b]", "H: a, T: [b]");
    unifies("p(X, x) = p(y, Y)", "X: y, Y: x");
    fails("[X] = [a, b]", FailureKind::Clash);
}

#[test]
fn words_beside_capitals_are_prolog_atoms() {
    fails("X = mia, X = vincent", FailureKind::Clash);
    unifies("Food = bread", "Food: bread");
    unifies("?- Who = jo.", "Who: jo");
}

#[test]
fn a_function_may_be_applied_with_no_parentheses() {
    unifies("f x = f int", "x: int");
    unifies("f (g x) y = f (g int) x", "x: int, y: int");
    unifies("f t = int t", "f: int");
}

#[test]
fn another_result_in_another_convention_is_mentioned() {
    let others = |text, convention| {
        let names = hindsight_typeck::explain::Names::new(convention, None);
        let report =
            hindsight_typeck::explain::report_on_equations_with(text, names, Algorithm::UnionFind)
                .expect("equations");
        report.reading.expect("a reading").other_results
    };
    assert_eq!(
        others("X = mia, X = vincent", None),
        ["Read as types, with the variables `X`, `mia` and `vincent`, it has a unifier."]
    );
    for (text, convention) in [
        ("f(X, g(Y)) = f(g(Z), X)", None),
        ("a -> b = int -> a", None),
        ("X = a", Some(hindsight_typeck::explain::Convention::Types)),
    ] {
        assert_eq!(others(text, convention), [""; 0], "{text}");
    }
}

#[test]
fn types_are_read_in_ml_haskell_and_prefix_form() {
    unifies("a list -> b = int list -> a", "a: int, b: int");
    unifies("[a] -> (a, b) = [Int] -> (Int, Maybe a)", "a: Int, b: Maybe Int");
    unifies("list(a) = list(int)", "a: int");
    fails("a = [a]", FailureKind::Occurs);
}

#[test]
fn the_reading_of_each_name_is_reported() {
    let report = report_on_equations("f(x,a) = f(b,y)", None, Algorithm::UnionFind);
    let reading = report.expect("a result").reading.expect("a reading");
    assert_eq!(reading.convention, Convention::Logic);
    assert_eq!(
        (reading.variables.join(" "), reading.constants.join(" ")),
        ("x y".into(), "a b".into())
    );
    assert_eq!(reading.alternative.map(|it| it.len()), Some(4));
}

#[test]
fn a_decomposition_lists_its_equations() {
    for &algorithm in Algorithm::VARIANTS {
        let effect = &solve("a -> int = bool -> b", algorithm).steps[0].effect;
        assert!(effect.ends_with("`a = bool` and `int = b`"), "{algorithm}: {effect}");
    }
}

#[test]
fn variables_can_be_chosen() {
    fails("f(n1) = f(a)", FailureKind::Clash);
    let chosen =
        unify("f(x, n1) = f(a, x)", Some(&["x".into(), "n*".into()]), Algorithm::UnionFind)
            .expect("a result");
    assert_eq!(unifier(&chosen), [("x".into(), "a".into()), ("n1".into(), "a".into())]);
}

#[test]
fn malformed_input_is_pointed_at() {
    for (equations, at) in
        [("a = (b -> , c", ","), ("a = b # c", "#"), ("a -> b", ""), ("", ""), ("[a = b", "")]
    {
        let (text, range) = unify(equations, None, Algorithm::UnionFind)
            .expect_err(equations)
            .place
            .expect("a place");
        assert_eq!(&text[range], at);
    }
}

#[test]
fn only_union_find_shares_terms() {
    let family: Vec<_> = (1..=10_000).map(|k| format!("x{k} = f(x{0},x{0})", k - 1)).collect();
    let explanation = solve(&family.join(", "), Algorithm::UnionFind);
    assert_eq!(unifier(&explanation).last(), Some(&("x10000".into(), "f(x9999, x9999)".into())));
    for algorithm in [Algorithm::Substitution, Algorithm::MartelliMontanari] {
        assert!(
            unify(&family[..40].join(", "), None, algorithm)
                .expect_err("too large")
                .message
                .contains("union-find")
        );
    }
}

fn term() -> impl Strategy<Value = String> {
    "[U-Z]|[U-Z]|[U-Z]|[ab]".prop_recursive(3, 8, 2, |inner| {
        prop_oneof![
            inner.clone().prop_map(|a| format!("g({a})")),
            (inner.clone(), inner).prop_map(|(a, b)| format!("f({a}, {b})"))
        ]
    })
}

/// Every name is one letter, so substituting is replacing letters.
fn apply(unifier: &[(String, String)], term: &str) -> String {
    let replace = |c: char| {
        unifier
            .iter()
            .find(|(variable, _)| variable.starts_with(c))
            .map_or(c.into(), |(_, term)| term.clone())
    };
    term.chars().map(replace).collect()
}

fn up_to_renaming(term: &str) -> String {
    let mut numbers = HashMap::new();
    let rename = |c: char| {
        let next = numbers.len();
        if c.is_uppercase() { numbers.entry(c).or_insert(next).to_string() } else { c.into() }
    };
    term.chars().map(rename).collect()
}

proptest! {
    #![proptest_config(Config { cases: 1000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn the_algorithms_agree_and_each_result_unifies(equations in prop::collection::vec((term(), term()), 1..4)) {
        let text = equations.iter().map(|(a, b)| format!("g({a}) = g({b})")).collect::<Vec<_>>().join(", ");
        let results = Algorithm::VARIANTS.iter().map(|&algorithm| {
            let explanation = solve(&text, algorithm);
            let unifier = explanation.failure.as_ref().map_or(Ok(unifier(&explanation)), |failure| Err(failure.kind))?;
            equations.iter().for_each(|(a, b)| assert_eq!(apply(unifier, a), apply(unifier, b), "{algorithm}: {text}"));
            Ok(up_to_renaming(&apply(unifier, &text)))
        });
        let results: Vec<Result<String, FailureKind>> = results.collect();
        prop_assert!(results.iter().all(|it| *it == results[0]), "{text}: {results:?}");
    }
}
