//! Trains the model of blame, cross-validates it, and writes its weights. The same data always
//! gives the same file.

mod case;
mod learn;
mod planted;
mod report;
mod slips;
mod students;
mod trigrams;

use std::error::Error;
use std::path::PathBuf;
use std::sync::Arc;

use clap::Parser;
use hindsight_typeck::blame::Model;
use rayon::prelude::*;

use crate::case::{Example, Program};

#[derive(Parser)]
#[command(about)]
struct Arguments {
    /// A clone of github.com/ucsd-progsys/nate, of which only `data/sp14` is read. Without it,
    /// only the planted slips are measured
    data: Option<PathBuf>,
    /// Where to write the weights; without this, the model is only measured
    #[arg(long)]
    write: Option<PathBuf>,
    /// Also list each program whose first suspect is wrong, and each known slip that is not undone
    #[arg(long)]
    misses: bool,
    /// Only print how often each three tokens follow each other in these OCaml files
    #[arg(long, num_args = 1.., value_name = "FILE", exclusive = true)]
    count_tokens: Vec<PathBuf>,
}

/// Neighbouring programs are often one student's successive tries, so each fold is one block.
const FOLDS: usize = 5;

/// One in this many of the small slips is trained on. With all of them, the model is too sure of its
/// repairs of real mistakes.
const SMALL_SLIP_STEP: usize = 4;

const HEADER: &str = "\
# The weights of the model that ranks suspects and fixes, written by `hindsight-trainer`.
# A candidate's score is the sum of the weights of its features: see features.rs.
";

fn main() -> Result<(), Box<dyn Error>> {
    let arguments = Arguments::parse();
    if !arguments.count_tokens.is_empty() {
        let texts = arguments.count_tokens.iter().map(std::fs::read_to_string);
        print!("{}", trigrams::table(&texts.collect::<Result<Vec<_>, _>>()?));
        return Ok(());
    }
    println!("planted slips, of kinds that the advice was built with:");
    planted::measure(planted::KNOWN, arguments.misses);
    println!("planted slips, of kinds that are held out:");
    planted::measure(planted::HELD_OUT, false);
    let Some(data) = arguments.data else { return Ok(()) };
    let sets = [
        ("students", students::read(&data.join("data/sp14"))?),
        ("injected slips", slips::inject()),
    ];
    let cases: Vec<(usize, Example)> = sets
        .iter()
        .flat_map(|(_, programs)| {
            programs
                .par_iter()
                .enumerate()
                .filter_map(|(at, it)| Some((fold(at, programs), it.example()?)))
                .collect::<Vec<_>>()
        })
        .collect();
    // The students' pairs are mostly rewrites, so they show few of the small slips that an editor
    // sees first. Those are put into the students' correct programs, and train only the repairs.
    let students = &sets[0].1;
    let small_slips: Vec<(usize, Example)> = students
        .par_iter()
        .enumerate()
        .filter_map(|(at, it)| {
            let mut example = slips::inject_one(&it.fixed, at)?.example()?;
            example.is_changed.fill(false);
            Some((fold(at, students), example))
        })
        .collect();
    let small_slips = Vec::from_iter(small_slips.into_iter().step_by(SMALL_SLIP_STEP));
    let train_without = |held_out: usize| {
        learn::weights(
            &cases
                .iter()
                .chain(&small_slips)
                .filter(|(fold, _)| *fold != held_out)
                .collect::<Vec<_>>(),
        )
    };
    let models: Vec<Arc<Model>> =
        (0..FOLDS).into_par_iter().map(|fold| Arc::new(Model::new(train_without(fold)))).collect();
    for (name, programs) in &sets {
        let measurements: Vec<_> = programs
            .par_iter()
            .enumerate()
            .map(|(at, it)| report::measure(it, Some(&models[fold(at, programs)])))
            .collect();
        report::print(name, &measurements, arguments.misses);
    }
    let by_students = cases.iter().filter(|(_, it)| it.is_by_student);
    report::print_calibration(by_students.map(|(fold, case)| (case, &*models[*fold])));
    if let Some(path) = arguments.write {
        let weights = train_without(FOLDS);
        let lines: String =
            weights.iter().map(|(feature, weight)| format!("{weight:5.2} {feature}\n")).collect();
        std::fs::write(path, format!("{HEADER}{lines}"))?;
    }
    Ok(())
}

fn fold(index: usize, programs: &[Program]) -> usize {
    index * FOLDS / programs.len()
}
