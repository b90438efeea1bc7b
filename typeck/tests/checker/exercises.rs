//! That the key of each exercise is right, and that a seed decides the problems.

use hindsight_typeck::explain::{
    Algorithm, Convention, Exercise, FailureKind, Report, Subject, TermNotation, TermSource, Topic,
    exercises, unify,
};
use hindsight_typeck::{Choice, Code, Isolated, Project, System};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};
use strum::VariantArray;

fn made(topic: Topic, size: usize, seed: &str, count: usize) -> Vec<Report> {
    exercises(Exercise::new(topic, size, Algorithm::UnionFind), seed, count).expect("problems")
}

fn failure(report: &Report) -> Option<FailureKind> {
    report.explanation.failure.as_ref().map(|it| it.kind)
}

#[test]
fn a_seed_decides_the_problems_and_more_are_added_at_the_end() {
    let sources = |seed, count| -> Vec<String> {
        let reports = made(Topic::Inference(System::Hm), 2, seed, count);
        reports.into_iter().map(|it| it.explanation.source).collect()
    };
    assert_eq!(sources("ada", 3), sources("ada", 5)[..3]);
    assert_ne!(sources("ada", 3), sources("bob", 3));
}

#[test]
fn some_problems_clash_and_some_fail_the_occurs_check() {
    for topic in [Topic::Inference(System::Stlc), Topic::Unification(Convention::Logic)] {
        let failures: Vec<_> = made(topic, 1, "1", 30).iter().map(failure).collect();
        for wanted in [None, Some(FailureKind::Clash), Some(FailureKind::Occurs)] {
            assert!(failures.contains(&wanted), "{topic:?}: {wanted:?}");
        }
    }
}

#[test]
fn the_number_with_no_solution_can_be_fixed() {
    let kinds = [
        (Topic::Inference(System::Hm), TermSource::Abstract),
        (Topic::Inference(System::Hm), TermSource::Realistic),
        (Topic::Unification(Convention::Prolog), TermSource::Abstract),
    ];
    for ((topic, source), size) in kinds.into_iter().flat_map(|it| [(it, 1), (it, 4), (it, 10)]) {
        let mut exercise = Exercise::new(topic, size, Algorithm::UnionFind);
        (exercise.source, exercise.unsolvable) = (source, Some(2));
        let mut failures = Vec::from_iter(
            exercises(exercise, "1", 5).expect("problems").iter().filter_map(failure),
        );
        failures.sort_by_key(|&it| it as u8);
        assert_eq!(failures, [FailureKind::Clash, FailureKind::Occurs], "{topic:?} {size}");
    }
}

#[test]
fn the_notation_changes_only_how_a_term_is_written() {
    let mut exercise = Exercise::new(Topic::Inference(System::Hm), 4, Algorithm::UnionFind);
    let lambda = exercises(exercise, "1", 8).expect("problems");
    exercise.notation = TermNotation::Ocaml;
    for (lambda, ocaml) in lambda.iter().zip(exercises(exercise, "1", 8).expect("problems")) {
        assert!(
            ocaml.explanation.source.starts_with("fun ") && ocaml.explanation.source.is_ascii()
        );
        let [a, b] = [lambda, &ocaml].map(|it| it.typing.as_ref().map(|it| it.types[0].clone()));
        assert_eq!(a, b, "{}", ocaml.explanation.source);
    }
}

proptest! {
    #![proptest_config(Config { cases: 24, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn the_key_of_a_term_is_what_the_checker_says(seed: u16, size in 1..=5usize, system in select(&[System::Hm, System::HmLight, System::Stlc][..])) {
        for report in made(Topic::Inference(system), size, &seed.to_string(), 3) {
            let Subject::Inference(key) = &report.explanation.subject else { panic!("no term") };
            let mut project = Project::with_system(Choice::Forced(system));
            let file = project.set("a.hml", &format!("let it = {}", report.explanation.source));
            project.check(file, &Isolated);
            let errors: Vec<_> = project.view(file).diagnostics().iter().filter(|it| it.is_error()).map(|it| it.code).collect();
            match &key.ty {
                Some(ty) => {
                    let signature = project.view(file).signature();
                    // What `stlc` does not generalise is a weak variable, numbered from 1.
                    let named = (b'a'..=b'z').map(char::from).enumerate().rev().fold(signature, |text, (at, letter)| {
                        text.replace(&format!("'_weak{}", at + 1), &format!("'{letter}"))
                    });
                    prop_assert_eq!(errors, []);
                    prop_assert_eq!(named.split_whitespace().collect::<Vec<_>>().join(" "), format!("val it : {ty}"));
                }
                None => prop_assert!(matches!(errors[..], [Code::TypeMismatch | Code::InfiniteType])),
            }
        }
    }

    #[test]
    fn the_key_of_equations_is_a_most_general_unifier(seed: u16, size in 1..=7usize, convention in select(Convention::VARIANTS)) {
        for report in made(Topic::Unification(convention), size, &seed.to_string(), 4) {
            let source = &report.explanation.source;
            prop_assert_eq!(report.reading.as_ref().map(|it| it.convention), Some(convention));
            let other = unify(source, None, Algorithm::MartelliMontanari).expect("equations");
            prop_assert_eq!(other.failure.map(|it| it.kind), failure(&report), "{}", source);
            let Subject::Unification { unifier, .. } = &report.explanation.subject else { panic!("a term") };
            if failure(&report).is_none() {
                // The key and the problem have the same solutions if each makes the other trivial.
                let key: Vec<_> = unifier.iter().map(|(name, term)| format!("{name} = {term}")).collect();
                let variables = report.reading.as_ref().map(|it| &it.variables[..]);
                let bound = |text: String| {
                    let solved = unify(&text, variables, Algorithm::Substitution).expect("equations");
                    let Subject::Unification { unifier, .. } = solved.subject else { panic!("a term") };
                    solved.failure.is_none().then_some(unifier.len())
                };
                let both = bound(format!("{source}\n{}", key.join("\n")));
                prop_assert_eq!((both, bound(source.clone())), (Some(key.len()), Some(key.len())));
            }
        }
    }
}
