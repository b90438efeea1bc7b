//! The three algorithms agree on any equations, and any expression is explained or refused.
#![no_main]

use hindsight_typeck::explain::{self, Algorithm};
use hindsight_typeck::{Choice, System};

libfuzzer_sys::fuzz_target!(|input: &[u8]| hindsight_fuzz::with_text(input, unify));

fn unify(text: &str) {
    let algorithms = [Algorithm::Substitution, Algorithm::MartelliMontanari, Algorithm::UnionFind];
    let solved = algorithms.into_iter().flat_map(|it| explain::unify(text, None, it));
    let verdicts: Vec<bool> = solved.inspect(hindsight_fuzz::render).map(|it| it.is_ok()).collect();
    assert!(verdicts.windows(2).all(|pair| pair[0] == pair[1]), "{verdicts:?}");

    let (assumptions, expression) = text.split_once('⊢').unwrap_or(("", text));
    let assumptions = Vec::from_iter((!assumptions.is_empty()).then(|| assumptions.to_owned()));
    let system = [System::Hm, System::HmLight, System::Stlc][hindsight_fuzz::choice(text) % 3];
    let explanation = explain::explain_expression(expression, &assumptions, Choice::Forced(system));
    explanation.iter().for_each(hindsight_fuzz::render);
}
