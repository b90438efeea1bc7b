//! The derivation with solved types, and Algorithm W.

use hindsight_typeck::explain::{Derivation, Options, Report, Subject, report_on_expression};
use hindsight_typeck::{Choice, System};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

fn report_in(system: System, text: &str) -> Report {
    report_on_expression(text, &[], Choice::Forced(system), Options::default()).expect("a term")
}

fn report(text: &str) -> Report {
    report_in(System::Hm, text)
}

fn derivation(report: &Report) -> &Derivation {
    let Subject::Inference(derivation) = &report.explanation.subject else { panic!("no term") };
    derivation
}

/// The type of the outermost call, with its variables named as the checker names them.
fn type_by_w(report: &Report) -> Option<String> {
    let steps = report
        .algorithm_w
        .as_ref()
        .unwrap_or_else(|why| panic!("{}: {why}", report.explanation.source));
    let (_, ty) = steps.last().filter(|it| it.depth == 0)?.result.as_ref()?;
    let mut seen = Vec::new();
    let pieces = ty.split_inclusive([' ', ')']).map(|piece| {
        let name = piece.trim_matches(['(', ')', ' ']);
        if name.strip_prefix('t').is_none_or(|it| it.parse::<u32>().is_err()) {
            return piece.to_owned();
        }
        if !seen.contains(&name) {
            seen.push(name);
        }
        let letter = char::from(b'a' + seen.iter().take_while(|it| **it != name).count() as u8);
        piece.replace(name, &format!("'{letter}"))
    });
    Some(pieces.collect())
}

#[test]
fn a_typing_has_solved_types_and_schemes() {
    let typing = report("λy. let pair = λx. (x, y) in pair 1").typing.expect("a typing");
    assert_eq!(typing.types[..3], ["'a -> int * 'a", "int * 'a", "'b -> 'b * 'a"]);
    assert_eq!(
        typing.contexts.last().unwrap().names,
        [("pair".into(), "forall 'b. 'b -> 'b * 'a".into())]
    );
    assert!(report("λx. x x").typing.is_none());
}

#[test]
fn a_computation_has_a_weak_type_and_says_why() {
    for (text, ty) in [
        ("let r = ref []", "'_weak1 list ref"),
        (
            "let twice f x = f (f x)\nlet four = twice twice",
            "('_weak1 -> '_weak1) -> '_weak1 -> '_weak1",
        ),
    ] {
        let report = report(text);
        assert_eq!(derivation(&report).ty.as_deref(), Some(ty));
        assert!(report.restriction.is_some_and(|it| it.contains("value restriction")));
    }
    assert_eq!(report("let l = List.rev []").restriction, None);
}

#[test]
fn each_name_of_a_pattern_is_given_its_type() {
    let report = report("let a, b = 1, true");
    assert_eq!(derivation(&report).ty.as_deref(), Some("int * bool"));
    assert_eq!(report.defined, [("a".into(), "int".into()), ("b".into(), "bool".into())]);
}

#[test]
fn in_stlc_a_judgement_introduces_each_variable() {
    let report = report_in(System::Stlc, "let twice f x = f (f x)");
    let Derivation { judgements, contexts, .. } = derivation(&report);
    let types = judgements
        .iter()
        .map(|it| &it.ty)
        .chain(contexts.iter().flat_map(|it| &it.names).map(|it| &it.1));
    let introduced = Vec::from_iter(types.flat_map(|it| it.split(' ')));
    for word in report.explanation.constraints.iter().flat_map(|it| it.equation.split(' ')) {
        assert!(word == "=" || introduced.contains(&word), "{word}");
    }
}

#[test]
fn w_takes_the_definitions_of_a_course() {
    for text in [
        "let rec map f = function [] -> [] | h :: t -> f h :: map f t",
        "let rec find p l = match l with [] -> None | h :: _ when p h -> Some h | _ :: t -> find p t",
        "let swap (a, b) = (b, a)",
        "λx: int. λf. f (x + 1)",
        "let r = ref [] in r := [1]; r := [true]",
        "let l = List.rev [] in (1 :: l, true :: l)",
    ] {
        let report = report(text);
        assert_eq!(type_by_w(&report), derivation(&report).ty, "{text}");
    }
}

#[test]
fn w_says_what_it_cannot_do() {
    assert!(report("λr. r.contents").algorithm_w.is_err_and(|it| it.contains("records")));
    assert!(
        report("Printf.printf \"%d\"").algorithm_w.is_err_and(|it| it.contains("another result"))
    );
}

/// Closed once `λf. λx.` is put before it and `y` is defined. Most have no type.
fn terms() -> impl Strategy<Value = String> {
    let leaf = select(&["f", "x", "x", "y", "y", "y", "1", "true", "[]", "fst", "ref"][..])
        .prop_map(String::from);
    leaf.prop_recursive(4, 10, 3, |inner| {
        let forms = select(
            &[
                "(#0 #1)",
                "(y #0)",
                "(λx. #0)",
                "(λy. #0)",
                "(#0, #1)",
                "(#0, #1)",
                "(#0 :: #1)",
                "[#0; #1]",
                "(#0 + 1)",
                "(#0 = #1)",
                "(Some #0)",
                "(if #0 = #0 then #1 else #2)",
                "(let y = #0 in #1)",
                "(let y = λx. #0 in #1)",
                "(let rec y x = #0 in #1)",
                "(let (x, y) = #0 in #1)",
                "(match [#0] with [] -> #1 | x :: _ -> #2)",
            ][..],
        );
        (forms, [inner.clone(), inner.clone(), inner]).prop_map(|(form, [a, b, c])| {
            form.replace("#0", &a).replace("#1", &b).replace("#2", &c)
        })
    })
}

proptest! {
    #![proptest_config(Config { cases: 1_000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn w_and_the_checker_agree(body in terms(), system in select(&[System::Hm, System::Hm, System::HmLight, System::Stlc][..])) {
        let report = report_in(system, &format!("λf. λx. let y = λz. z in {body}"));
        prop_assert_eq!(&type_by_w(&report), &derivation(&report).ty, "{}", body);
    }
}
