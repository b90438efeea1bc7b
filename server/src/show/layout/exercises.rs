//! A sheet of exercises, and its key.

use hindsight_typeck::explain::{
    Convention, Derivation, Explanation, FailureKind, Report, Subject, why_none,
};

use itertools::Itertools;

use super::inline::{code, math, sentence, substitution, words};
use super::{Block, Line, ListEntry};
use crate::sanitize::sanitize;
use crate::show::{Paper, Style};

/// If the style chooses any sections, a key has them for each problem, as its worked answer.
pub(in crate::show) fn of_exercises(
    reports: &[Report],
    seed: &str,
    paper: Paper,
    style: &Style,
) -> Vec<Block> {
    let title = if paper == Paper::Sheet { "Exercises" } else { "Answers" };
    let entries = reports.iter().zip(1..).map(|(report @ Report { explanation, .. }, number)| {
        let answer = (paper == Paper::Key).then(|| answer(report));
        ListEntry::new(format!("{number}."), [problem(explanation)].into_iter().chain(answer))
    });
    let mut blocks =
        vec![Block::Heading(format!("{title}, set {}", sanitize(seed).replace('\n', " ")))];
    blocks.extend(task(reports).map(|it| Block::Paragraph(vec![words(&it)])));
    blocks.extend(assumptions(reports));
    blocks.push(Block::List(entries.collect()));
    if paper == Paper::Key && !style.sections.is_empty() {
        for (report, number) in reports.iter().zip(1..) {
            blocks.extend(super::of(report, None, style).into_iter().map(|block| match block {
                Block::Heading(title) => Block::Heading(format!("{number}. {title}")),
                other => other,
            }));
        }
    }
    blocks
}

fn task(reports: &[Report]) -> Option<String> {
    let first = reports.first()?;
    if let Subject::Inference(Derivation { system, .. }) = &first.explanation.subject {
        return Some(format!(
            "Give the most general type of each term in the system {system}, or say why it has none."
        ));
    }
    let variables = match first.reading.as_ref()?.convention {
        Convention::Prolog => "The names that start with a capital are variables.".into(),
        Convention::Logic => "The names that start with u to z are variables.".into(),
        Convention::Types => {
            let constants = reports.iter().flat_map(|it| &it.reading).flat_map(|it| &it.constants);
            let constants =
                ["int", "bool"].into_iter().chain(constants.map(String::as_str)).unique();
            format!("All names but {} and list are variables.", constants.format(", "))
        }
    };
    Some(format!(
        "Give a most general unifier of each set of equations, or say why there is none. {variables}"
    ))
}

/// The types of the library's values that the terms use.
fn assumptions(reports: &[Report]) -> Option<Block> {
    let outermost = reports.iter().filter_map(|it| match &it.explanation.subject {
        Subject::Inference(derivation) => derivation.contexts.first(),
        Subject::Unification { .. } => None,
    });
    let names = outermost.flat_map(|it| &it.names).sorted().dedup();
    let entries = Vec::from_iter(
        names.map(|(name, ty)| ListEntry::new("", [vec![code(name), math(&format!(" : {ty}"))]])),
    );
    (!entries.is_empty()).then_some(Block::List(entries))
}

fn problem(explanation: &Explanation) -> Line {
    match explanation.subject {
        Subject::Inference(_) => vec![code(&explanation.source)],
        Subject::Unification { .. } => vec![math(&explanation.source)],
    }
}

fn answer(report @ Report { explanation, .. }: &Report) -> Line {
    match (&explanation.failure, &explanation.subject) {
        (Some(failure), subject) => {
            let kind =
                if failure.kind == FailureKind::Occurs { "the occurs check" } else { "a clash" };
            let quoted = if matches!(subject, Subject::Inference(_)) { code } else { math };
            sentence(&format!("None, by {kind}. {}", why_none(report).unwrap_or_default()), quoted)
        }
        (None, Subject::Inference(Derivation { ty, .. })) => {
            vec![words("Type: "), math(ty.as_deref().unwrap_or("none"))]
        }
        (None, Subject::Unification { unifier, .. }) => {
            vec![words("Unifier: "), substitution(unifier)]
        }
    }
}
