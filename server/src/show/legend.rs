//! What a reader has to be told besides the steps: the meaning of the symbols and rules, and how
//! the names of a problem were read. The page and the printed formats share these words.

use hindsight_typeck::explain::{Convention, Formalism, Reading, Report, Subject, typing_rule};

/// A symbol or the name of a rule, and what it means.
pub(super) type Entry = (&'static str, &'static str);

/// The names that are listed before the rest are only counted.
const LISTED_NAMES: usize = 30;

pub(super) fn symbols(report: &Report, formalism: Formalism) -> Vec<Entry> {
    let of_inference = [
        ("Γ", "the types that are assumed for the names in scope"),
        ("Γ ⊢ e : τ", "under Γ, the term e has the type τ, or the pattern e matches it"),
        ("⊣ C", "provided that the constraints C hold; ∅ is none"),
        ("∀t. τ", "τ for every type t, chosen anew at each use"),
    ];
    let of_solving =
        [("a ≐ b", "a and b must be made the same"), ("x ↦ a", "the variable x stands for a")];
    let Subject::Inference(derivation) = &report.explanation.subject else {
        return of_solving.into();
    };
    let mut entries = Vec::from(of_inference);
    if derivation.judgements.iter().any(|it| matches!(it.rule, "let" | "let rec")) {
        entries.push((
            "gen(Γ, τ)",
            "τ, with ∀ for each variable that is not free in Γ and may be generalised",
        ));
    }
    match formalism {
        Formalism::Constraints => entries.extend(of_solving),
        Formalism::Plain => entries.retain(|it| it.0 != "⊣ C"),
    }
    entries
}

/// The rules that the derivation uses, in the order of their first use.
pub(super) fn typing_rules(report: &Report, formalism: Formalism) -> Vec<Entry> {
    let Subject::Inference(derivation) = &report.explanation.subject else { return Vec::new() };
    let mut entries = Vec::new();
    let meaning = |rule| match (formalism, rule) {
        (Formalism::Plain, "var") => {
            "a name has its type in Γ, with any types for the variables under ∀"
        }
        (Formalism::Plain, "app") => {
            "the function's type is an arrow from its argument's type to the result"
        }
        _ => typing_rule(rule),
    };
    for entry in derivation.judgements.iter().map(|it| (it.rule, meaning(it.rule))) {
        if !entries.contains(&entry) {
            entries.push(entry);
        }
    }
    entries
}

pub(super) fn convention(reading: &Reading) -> &'static str {
    match reading.convention {
        _ if reading.is_chosen => "Read with the variables that were given.",
        Convention::Types => "Read as types.",
        Convention::Prolog => "Read as Prolog, where variables start with a capital.",
        Convention::Logic => "Read as in logic texts, where u to z are variables.",
    }
}

/// Which names are variables and which are constants, with the names between backticks.
pub(super) fn names(reading: &Reading) -> String {
    let [variables, constants] = [&reading.variables, &reading.constants].map(|it| listed(it));
    format!("{} Variables: {variables}. Constants: {constants}.", convention(reading))
}

/// How to ask on the command line for the other plausible variables, if there are any.
pub(super) fn other_variables_flag(reading: &Reading) -> Option<String> {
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
