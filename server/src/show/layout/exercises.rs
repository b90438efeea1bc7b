//! A sheet of exercises, and its key.

use hindsight_typeck::explain::{
    Convention, Derivation, Explanation, FailureKind, Report, Subject,
};

use super::inline::{code, math, substitution, words};
use super::{Block, Line, ListEntry, trace};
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
    let entries = reports.iter().zip(1..).map(|(Report { explanation, .. }, number)| {
        let answer = (paper == Paper::Key).then(|| answer(explanation));
        ListEntry::new(format!("{number}."), [problem(explanation)].into_iter().chain(answer))
    });
    let mut blocks =
        vec![Block::Heading(format!("{title}, set {}", sanitize(seed).replace('\n', " ")))];
    blocks.extend(reports.first().map(|it| Block::Paragraph(vec![words(&task(it))])));
    blocks.push(Block::List(entries.collect()));
    if paper == Paper::Key && !style.sections.is_empty() {
        for (report, number) in reports.iter().zip(1..) {
            blocks.extend(super::of(report, style).into_iter().map(|block| match block {
                Block::Heading(title) => Block::Heading(format!("{number}. {title}")),
                other => other,
            }));
        }
    }
    blocks
}

fn task(report: &Report) -> String {
    if let Subject::Inference(Derivation { system, .. }) = &report.explanation.subject {
        return format!(
            "Give the most general type of each term in the system {system}, or say why it has none."
        );
    }
    let variables = match report.reading.as_ref().map(|it| it.convention) {
        Some(Convention::Prolog) => "The names that start with a capital are variables.",
        Some(Convention::Logic) => "The names that start with u to z are variables.",
        _ => "All names but int, bool and list are variables.",
    };
    format!(
        "Give a most general unifier of each set of equations, or say why there is none. {variables}"
    )
}

fn problem(explanation: &Explanation) -> Line {
    match explanation.subject {
        Subject::Inference(_) => vec![code(&explanation.source)],
        Subject::Unification { .. } => vec![math(&explanation.source)],
    }
}

fn answer(explanation: &Explanation) -> Line {
    match (&explanation.failure, &explanation.subject) {
        (Some(failure), _) => {
            let kind =
                if failure.kind == FailureKind::Occurs { "the occurs check" } else { "a clash" };
            [vec![words(&format!("None, by {kind}. "))], trace::no_solution(failure)].concat()
        }
        (None, Subject::Inference(Derivation { ty, .. })) => {
            vec![words("Type: "), math(ty.as_deref().unwrap_or("none"))]
        }
        (None, Subject::Unification { unifier, .. }) => {
            vec![words("Unifier: "), substitution(unifier)]
        }
    }
}
