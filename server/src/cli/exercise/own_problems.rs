//! A teacher's own terms or equations, one on each line of a file.

use std::path::Path;

use hindsight_typeck::explain::{self, Exercise, Question, Refusal, Report, Topic};

use super::{MAX_COUNT, Notation, refusal};
use crate::disk;

/// `notation` is the one that was asked for, if any.
pub(super) fn read(
    path: &Path,
    mut exercise: Exercise,
    notation: Option<Notation>,
) -> Result<Vec<Report>, Refusal> {
    let name = path.display();
    let text = disk::read_file(path).map_err(|it| refusal(format!("cannot read {name}: {it}")))?;
    let text = text.replace("\r\n", "\n");
    let lines = text.split(['\n', '\r']).map(str::trim).zip(1..);
    let lines =
        Vec::from_iter(lines.filter(|(line, _)| !line.is_empty() && !line.starts_with('#')));
    if !(1..=MAX_COUNT.into()).contains(&lines.len()) {
        return Err(refusal(format!(
            "{name} must have from 1 to {MAX_COUNT} problems, one on each line"
        )));
    }
    // A sheet states one convention, so that is told from all its problems together.
    let all = Vec::from_iter(lines.iter().map(|it| it.0.trim_end_matches('.'))).join("\n");
    if let (Topic::Unification(convention), None) = (&mut exercise.topic, notation)
        && let Some(told) = explain::convention_of(&all)
    {
        *convention = told;
    }
    let work = |&(line, number): &(&str, usize)| {
        let at_line = |it: Refusal| Refusal {
            message: format!("{name}, line {number}: {}", it.message),
            ..it
        };
        let report = exercise.worked(line).map_err(at_line)?;
        match (Question::of(&report), &report.error) {
            (Some(_), _) => Ok(report),
            (None, Some(error)) => Err(at_line(Refusal {
                message: error.message.clone(),
                place: Some((error.source.clone(), error.range)),
            })),
            (None, None) => {
                Err(at_line(refusal("its answer is not one that a student could write")))
            }
        }
    };
    lines.iter().map(work).collect()
}
