//! Measures how often the whole checker blames the right place and offers the right fix.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

use hindsight_syntax::TextEdit;
use hindsight_typeck::Diagnostic;
use hindsight_typeck::blame::Model;

use crate::case::{Effect, Example, Program, first_error};

/// How many times the first fix of the first error is taken.
const ROUNDS: usize = 3;

pub(crate) struct Measurement<'a> {
    program: &'a Program,
    first_error: Option<Diagnostic>,
    /// The place of the first right suspect in the list.
    rank: Option<usize>,
    first_fix: Option<Effect>,
    repaired: Option<String>,
    /// From the text to its diagnostics, with their suspects and fixes.
    time: Duration,
}

/// With no `model`, the bundled one is measured.
pub(crate) fn measure<'a>(program: &'a Program, model: Option<&Arc<Model>>) -> Measurement<'a> {
    let first_error = |text: &str| first_error(text, model);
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
        first_fix: error
            .as_ref()
            .and_then(|it| it.fixes.first())
            .map(|it| program.effect_of(&it.edits)),
        first_error: error,
        rank,
        time,
        repaired: last.filter(|(_, error)| error.is_none()).map(|(text, _)| text),
    }
}

pub(crate) fn print(name: &str, measurements: &[Measurement], lists_misses: bool) {
    let share = |test: &dyn Fn(&Measurement) -> bool| percentage(measurements, test);
    let within = |count: usize| share(&|it| it.is_blamed_within(count));
    let length: usize = measurements.iter().map(|it| it.blamed().len()).sum();
    println!("{name}: {} programs", measurements.len());
    println!(
        "  top-1 {:.1}%, top-3 {:.1}%, {:.0} bytes a blame",
        within(1),
        within(3),
        length as f64 / measurements.len() as f64
    );

    println!(
        "  {:.1}% repaired, {:.1}% as was meant",
        share(&|it| it.repaired.is_some()),
        share(&|it| it.is_repaired_as_meant())
    );
    let offered: Vec<Effect> = measurements.iter().filter_map(|it| it.first_fix).collect();
    let of_offered = |effect| {
        100.0 * offered.iter().filter(|&&it| it == effect).count() as f64 / offered.len() as f64
    };
    println!(
        "  a fix for {:.1}%, of which {:.1}% are exact, {:.1}% part of what was meant and {:.1}% lead away",
        share(&|it| it.first_fix.is_some()),
        of_offered(Effect::Exact),
        of_offered(Effect::Towards),
        of_offered(Effect::Away)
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
        let slip = program.slip().map(str::to_owned);
        let kind = first_error.as_ref().map(|it| {
            format!("{}, {}", it.code, if it.fixes.is_empty() { "no fix" } else { "with a fix" })
        });
        let [missed, all] = misses.entry(slip.or(kind).unwrap_or_default()).or_default();
        (*missed, *all) = (*missed + usize::from(*rank != Some(0)), *all + 1);
        if lists_misses && *rank != Some(0) {
            let message = first_error.as_ref().and_then(|it| it.message.lines().next());
            println!(
                "  miss {} at rank {rank:?}: {:?}: {message:?}",
                program.name,
                measurement.blamed()
            );
        }
    }
    misses
        .iter()
        .for_each(|(kind, [missed, all])| println!("  {missed:4} of {all:4} missed: {kind}"));
}

/// For each range of probability, how often the likeliest repair was all or part of what was
/// meant, and how often it led away.
pub(crate) fn print_calibration<'a>(cases: impl Iterator<Item = (&'a Example, &'a Model)>) {
    let mut ranges = [[0_u32; 3]; 5];
    for (case, model) in cases {
        if let Some(&(best, probability)) = model.rank_repairs(&case.evidence).first() {
            let [right, away, all] = &mut ranges[((probability * 5.0) as usize).min(4)];
            *right += u32::from(case.effects[best] >= Effect::Towards);
            *away += u32::from(case.effects[best] == Effect::Away);
            *all += 1;
        }
    }
    println!("the likeliest repair, by its probability:");
    for (index, [right, away, all]) in ranges.into_iter().enumerate() {
        let [right, away] = [right, away].map(|it| 100.0 * f64::from(it) / f64::from(all.max(1)));
        let low = index * 20;
        println!(
            "  {low}% to {}%: of {all}, {right:.0}% are right and {away:.0}% lead away",
            low + 20
        );
    }
}

fn percentage(measurements: &[Measurement], test: &dyn Fn(&Measurement) -> bool) -> f64 {
    100.0 * measurements.iter().filter(|it| test(it)).count() as f64 / measurements.len() as f64
}

impl Measurement<'_> {
    /// Whether one of the first `count` suspects is right.
    fn is_blamed_within(&self, count: usize) -> bool {
        self.rank.is_some_and(|rank| rank < count)
    }

    fn is_repaired_as_meant(&self) -> bool {
        self.repaired.as_ref().is_some_and(|text| self.program.is_meant(text))
    }

    fn blamed(&self) -> &str {
        self.first_error
            .as_ref()
            .and_then(|it| it.suspects.first())
            .map_or("", |&it| &self.program.source[it])
    }
}

#[cfg(test)]
mod tests {
    use rayon::prelude::*;

    use super::*;

    /// The bundled model was trained on these slips, so this does not say how good blame is on new
    /// programs. It notices a change to the rules, the repairs or the weights that makes it worse.
    #[test]
    fn blame_and_fixes_stay_above_their_floors_on_injected_slips() {
        let programs = crate::slips::inject();
        assert!(programs.len() >= 750, "only {} slips are found", programs.len());
        let measurements: Vec<_> = programs.par_iter().map(|it| measure(it, None)).collect();
        let figures = [
            ("top-1", percentage(&measurements, &|it| it.is_blamed_within(1)), 95.5),
            ("top-3", percentage(&measurements, &|it| it.is_blamed_within(3)), 97.5),
            ("repaired as meant", percentage(&measurements, &|it| it.is_repaired_as_meant()), 85.5),
        ];
        assert!(figures.iter().all(|(_, figure, floor)| figure >= floor), "{figures:.1?}");
    }
}
