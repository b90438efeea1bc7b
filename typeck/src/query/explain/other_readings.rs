//! Says where another convention for the names of a problem would give another result.

use super::{Algorithm, Convention, Names, Reading, Report, Subject, equations, solve_equations};
use crate::diagnose::wording::enumerate;

/// A longer problem is solved in only one convention.
const MAX_LENGTH: usize = 2_000;

pub(super) fn add(report: &mut Report) {
    let (explanation, Some(reading)) = (&report.explanation, &mut report.reading) else { return };
    let source = &explanation.source;
    if source.len() > MAX_LENGTH {
        return;
    }
    let mut seen = vec![reading.variables.clone()];
    for &convention in equations::possible_conventions(source) {
        let names = Names::new(Some(convention), None);
        let Ok(other) = solve_equations(source, names, Algorithm::UnionFind) else { continue };
        let Some(Reading { variables, .. }) = other.reading else { continue };
        if variables.is_empty() || seen.contains(&variables) {
            continue;
        }
        let result = match (explanation.is_ok(), other.explanation.is_ok()) {
            (false, false) => continue,
            (false, true) => "has a unifier",
            (true, false) => "has no unifier",
            (true, true) if is_same_unifier(&explanation.subject, &other.explanation.subject) => {
                continue;
            }
            (true, true) => "has another unifier",
        };
        let how = match convention {
            Convention::Types => "as types",
            Convention::Prolog => "as Prolog",
            Convention::Logic => "as in logic texts",
        };
        let names = enumerate(variables.iter().map(|it| format!("`{it}`")));
        let noun = if variables.len() == 1 { "variable" } else { "variables" };
        reading.other_results.push(format!("Read {how}, with the {noun} {names}, it {result}."));
        seen.push(variables);
    }
}

/// `x ↦ y` and `y ↦ x` are taken for one binding.
fn is_same_unifier(a: &Subject, b: &Subject) -> bool {
    let (Subject::Unification { unifier: a, .. }, Subject::Unification { unifier: b, .. }) = (a, b)
    else {
        return false;
    };
    a.len() == b.len()
        && a.iter().all(|it| b.contains(it) || b.contains(&(it.1.clone(), it.0.clone())))
}
