//! What goes wrong when a program is run, drawn as the checker's diagnostics are.

use codespan_reporting::diagnostic::Diagnostic;
use hindsight_eval::{Call, Cause, Obstacle, Report};
use hindsight_syntax::{TextRange, TextSize};
use hindsight_typeck::program::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{SourceLabel, Sources, diagnostics, draw, error};
use crate::run::Refusal;
use crate::sanitize::sanitize;

/// The most obstacles that are shown. To mend one, a user has to do without Hindsight anyway.
const OBSTACLES: usize = 3;

pub(crate) fn failure(sources: &dyn Sources, report: &Report) -> String {
    let Report { cause, message, span, labels, notes, calls, .. } = report;
    let mut labels = Vec::from_iter(labels.iter().map(|(span, text)| (*span, text.as_str())));
    if labels.is_empty() {
        labels.extend(span.map(|it| (it, "")));
    }
    let places = Vec::from_iter(
        labels.into_iter().map(|(it, text)| first_line(sources.label(it.file, it.range, text))),
    );
    let calls = (!calls.is_empty()).then(|| call_list(sources, calls));
    let heading = Diagnostic::error().with_code(cause.code()).with_message(sanitize(message));
    draw(
        heading.with_notes_iter(notes.iter().chain(&calls).map(|it| sanitize(it))),
        &places,
        &mut FxHashMap::default(),
    )
}

/// From the earliest to the latest. Of a run of equal calls, only the first two are listed.
fn call_list(sources: &dyn Sources, calls: &[Call]) -> String {
    let width = calls
        .iter()
        .map(|it| it.text.chars().count())
        .filter(|&it| it <= 60)
        .max()
        .unwrap_or_default();
    let mut list =
        String::from(if calls.len() == 1 { "in the call:" } else { "the calls that led here:" });
    let (mut last, mut repeats, mut omitted) = (String::new(), 0, 0);
    for Call { text, span, omitted_before } in calls.iter().rev() {
        let place = span.map(|it| format!("from {}", line_of(sources, it))).unwrap_or_default();
        let line = format!("{text:width$}  {place}").trim_end().to_owned();
        repeats = if line == last { repeats + 1 } else { 0 };
        if repeats >= 2 {
            omitted += 1;
        } else {
            list += &format!("{}\n{line}", more(std::mem::take(&mut omitted)));
        }
        (last, omitted) = (line, omitted + omitted_before);
    }
    list + &more(omitted)
}

fn more(count: usize) -> String {
    if count == 0 { String::new() } else { format!("\n… {count} more") }
}

/// To draw all of a long `match` would only push the rest out of sight.
fn first_line(mut label: SourceLabel) -> SourceLabel {
    let line = label.text.get(std::ops::Range::from(label.range)).and_then(|it| it.lines().next());
    label.range = TextRange::at(label.range.start(), TextSize::of(line.unwrap_or_default()));
    label
}

/// `file:line`
fn line_of(sources: &dyn Sources, span: Span) -> String {
    let place = sources.label(span.file, span.range, "");
    format!("{}:{}", place.name, 1 + place.line())
}

pub(crate) fn refusal(sources: &dyn Sources, refusal: &Refusal) -> String {
    match refusal {
        Refusal::Obstacles(all) => obstacles(sources, all),
        Refusal::Errors(files) => {
            let count: usize = files.iter().map(|it| it.1.len()).sum();
            let those = if count == 1 { "this error" } else { "these errors" };
            let drawn: String =
                files.iter().map(|(file, all)| diagnostics(sources, *file, all)).collect();
            drawn + &error(&format!("not run, because of {those}"))
        }
    }
}

pub(crate) fn obstacles(sources: &dyn Sources, obstacles: &[Obstacle]) -> String {
    let mut seen = FxHashSet::default();
    let shown =
        Vec::from_iter(obstacles.iter().filter(|it| seen.insert(&it.message)).take(OBSTACLES));
    let drawn = shown.iter().enumerate().map(|(index, Obstacle { span, message })| {
        let advice =
            "nothing was run; install OCaml and use `dune exec` or `ocaml`, or do without this";
        let heading =
            Diagnostic::error().with_code(Cause::Unrunnable.code()).with_message(sanitize(message));
        let heading = heading.with_notes_iter((index + 1 == shown.len()).then(|| advice.into()));
        draw(heading, &[sources.label(span.file, span.range, "")], &mut FxHashMap::default())
    });
    drawn.collect()
}
