//! What a reader has to be told besides the steps: the meaning of the symbols and rules, and how
//! the names of a problem were read. The page and the printed formats share these words.

use hindsight_typeck::explain::{Convention, Reading, Report, Subject, typing_rule};

/// A symbol or the name of a rule, and what it means.
pub(super) type Entry = (&'static str, &'static str);

/// The names that are listed before the rest are only counted.
const LISTED_NAMES: usize = 30;

pub(super) fn symbols(report: &Report) -> Vec<Entry> {
    let of_inference = [
        ("Γ", "the types that are assumed for the names in scope"),
        ("Γ ⊢ e : τ", "under Γ, the term e has the type τ, or the pattern e matches it"),
        ("⊣ C", "provided that the constraints C hold; ∅ is none"),
        ("∀t. τ", "τ for every type t, chosen anew at each use"),
    ];
    let of_solving =
        [("a ≐ b", "a and b must be made the same"), ("x ↦ a", "the variable x stands for a")];
    match report.explanation.subject {
        Subject::Inference(_) => [&of_inference[..], &of_solving].concat(),
        Subject::Unification { .. } => of_solving.into(),
    }
}

/// The rules that the derivation uses, in the order of their first use.
pub(super) fn typing_rules(report: &Report) -> Vec<Entry> {
    let Subject::Inference(derivation) = &report.explanation.subject else { return Vec::new() };
    let mut entries = Vec::new();
    for entry in derivation.judgements.iter().map(|it| (it.rule, typing_rule(it.rule))) {
        if !entries.contains(&entry) {
            entries.push(entry);
        }
    }
    entries
}

/// Which names are variables and which are constants, with the names between backticks.
pub(super) fn names(reading: &Reading) -> String {
    let convention = match reading.convention {
        _ if reading.is_chosen => "Read as --vars says.",
        Convention::Types => "Read as types.",
        Convention::Prolog => "Read as Prolog, where variables start with a capital.",
        Convention::Logic => "Read as in logic texts, where u to z are variables.",
    };
    let [variables, constants] = [&reading.variables, &reading.constants].map(|it| listed(it));
    format!("{convention} Variables: {variables}. Constants: {constants}.")
}

/// How to ask for the other plausible reading, if there is one.
pub(super) fn other_reading(reading: &Reading) -> Option<String> {
    let names = reading.alternative.as_ref().filter(|it| it.len() <= LISTED_NAMES)?.join(",");
    let is_plain = names.chars().all(|c| c.is_alphanumeric() || "_,".contains(c));
    let quote = if is_plain { "" } else { "\"" };
    Some(format!("For another reading, name the variables, as in `--vars {quote}{names}{quote}`."))
}

fn listed(names: &[String]) -> String {
    let shown: Vec<_> = names.iter().take(LISTED_NAMES).map(|it| format!("`{it}`")).collect();
    match names.len() - shown.len() {
        _ if names.is_empty() => "none".into(),
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}
