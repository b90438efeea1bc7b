//! How the whole checker does, with a model that was not trained on the program at hand.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

use hindsight_syntax::TextEdit;
use hindsight_typeck::blame::Model;
use hindsight_typeck::{Diagnostic, Isolated, Project};

use crate::case::Program;

/// How many times the first fix of the first error is taken.
const ROUNDS: usize = 3;

pub(crate) struct Measurement<'a> {
    program: &'a Program,
    first_error: Option<Diagnostic>,
    /// The place of the first right suspect in the list.
    rank: Option<usize>,
    repaired: Option<String>,
    /// From the text to its diagnostics, with their suspects and fixes.
    time: Duration,
}

pub(crate) fn measure<'a>(program: &'a Program, model: &Arc<Model>) -> Measurement<'a> {
    let first_error = |text: &str| {
        let mut project = Project::with_model(model.clone());
        let file = project.set("case.ml", text);
        project.check(file, &Isolated);
        project.diagnostics(file).into_iter().find(Diagnostic::is_error)
    };
    let fixed = |(text, error): &(String, Option<Diagnostic>)| {
        let text = TextEdit::apply(text, &error.as_ref()?.fixes.first()?.edits)?;
        Some((text.clone(), first_error(&text)))
    };
    let started = Instant::now();
    let (error, time) = (first_error(&program.source), started.elapsed());
    let last = std::iter::successors(Some((program.source.clone(), error.clone())), fixed)
        .take(ROUNDS + 1)
        .last();
    let rank = error.iter().flat_map(|it| &it.suspects).position(|&it| program.is_changed(it));
    Measurement {
        program,
        first_error: error,
        rank,
        time,
        repaired: last.filter(|(_, error)| error.is_none()).map(|(text, _)| text),
    }
}

pub(crate) fn print(name: &str, measurements: &[Measurement], lists_misses: bool) {
    let share = |test: &dyn Fn(&Measurement) -> bool| {
        100.0 * measurements.iter().filter(|it| test(it)).count() as f64 / measurements.len() as f64
    };
    let within = |count: usize| share(&|it| it.rank.is_some_and(|rank| rank < count));
    let length: usize = measurements.iter().map(|it| it.blamed().len()).sum();
    println!("{name}: {} programs", measurements.len());
    println!(
        "  top-1 {:.1}%, top-3 {:.1}%, {:.0} bytes a blame",
        within(1),
        within(3),
        length as f64 / measurements.len() as f64
    );
    let is_exact =
        |it: &Measurement| it.repaired.as_ref().is_some_and(|text| it.program.is_meant(text));
    println!(
        "  {:.1}% repaired, {:.1}% as was meant",
        share(&|it| it.repaired.is_some()),
        share(&is_exact)
    );
    let mut times: Vec<Duration> = measurements.iter().map(|it| it.time).collect();
    times.sort();
    let percentile =
        |share: usize| times.get(times.len() * share / 100).copied().unwrap_or_default();
    println!(
        "  {:.1?} at the median, {:.1?} at the 99th percentile",
        percentile(50),
        percentile(99)
    );

    let mut misses: BTreeMap<String, [usize; 2]> = BTreeMap::new();
    for measurement @ Measurement { program, first_error, rank, .. } in measurements {
        let slip = program.name.split_once(' ').map(|(_, slip)| slip.to_owned());
        let kind = first_error.as_ref().map(|it| {
            format!("{}, {}", it.code, if it.fixes.is_empty() { "no fix" } else { "with a fix" })
        });
        let [missed, all] = misses.entry(slip.or(kind).unwrap_or_default()).or_default();
        (*missed, *all) = (*missed + usize::from(*rank != Some(0)), *all + 1);
        if lists_misses && *rank != Some(0) {
            println!("  miss {} at rank {rank:?}: {:?}", program.name, measurement.blamed());
        }
    }
    misses
        .iter()
        .for_each(|(kind, [missed, all])| println!("  {missed:4} of {all:4} missed: {kind}"));
}

impl Measurement<'_> {
    fn blamed(&self) -> &str {
        self.first_error
            .as_ref()
            .and_then(|it| it.suspects.first())
            .map_or("", |&it| &self.program.source[it])
    }
}
