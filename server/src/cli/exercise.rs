//! `hindsight exercise`.

mod answer_file;
mod marks;
mod own_problems;

use std::io::{self, Write};
use std::path::PathBuf;

use clap::value_parser;
use hindsight_typeck::System;
use hindsight_typeck::explain::{
    self, Algorithm, Convention, Exercise, MAX_EXERCISE_SIZE, Refusal, Report, TermNotation,
    TermSource, Topic,
};

use super::explain::refuse;
use super::output::OutputFlags;
use super::{Status, one_of};
use crate::show::{self, Format, Paper};

/// The most problems of a sheet.
const MAX_COUNT: u8 = 50;

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[arg(value_enum, default_value = "inference")]
    topic: TopicName,
    /// Any text, such as a student's number. The same seed gives the same problems
    #[arg(long, default_value = "1")]
    seed: String,
    /// How many problems to make
    #[arg(long, default_value_t = 5, value_parser = value_parser!(u8).range(1..=i64::from(MAX_COUNT)))]
    count: u8,
    /// How large each problem is, from 1 to 10
    #[arg(long, default_value_t = 3, value_parser = value_parser!(u8).range(1..=MAX_EXERCISE_SIZE as i64))]
    size: u8,
    /// For inference, the type system [default: hm]
    #[arg(long, value_parser = one_of::<System>())]
    system: Option<System>,
    /// How the problems are written [default: lambda, or types]
    #[arg(long, value_enum)]
    notation: Option<Notation>,
    /// For inference, terms over lists and pairs, with `map` and folds
    #[arg(long)]
    realistic: bool,
    /// Exactly this many of the problems have no solution [default: about one in three]
    #[arg(long, value_name = "COUNT")]
    unsolvable: Option<u8>,
    /// Take the problems from this file, one on each line
    #[arg(long, value_name = "FILE", conflicts_with_all = ["count", "size", "realistic", "unsolvable", "seed_from_name"])]
    from: Option<PathBuf>,
    /// Mark a file of answers to the sheet, or a folder of them, and print CSV
    #[arg(long, value_name = "PATH", conflicts_with_all = ["key", "FormatFlags", "sections", "all_steps"])]
    mark: Option<PathBuf>,
    /// The seed of each marked file is its name, without the extension
    #[arg(long, requires = "mark", conflicts_with = "seed")]
    seed_from_name: bool,
    /// The algorithm whose steps the page asks for, and the key shows
    #[arg(long, default_value_t, value_parser = one_of::<Algorithm>())]
    algorithm: Algorithm,
    /// Print the answers to the sheet. With --sections, they are worked
    #[arg(long)]
    key: bool,
    #[command(flatten)]
    output: OutputFlags,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum TopicName {
    /// The most general type of a term
    Inference,
    /// A most general unifier of equations
    Unification,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Notation {
    /// For inference: λx. x
    Lambda,
    /// For inference: fun x -> x
    Ocaml,
    /// For unification: t1 -> int
    Types,
    /// For unification: f(X, a)
    Prolog,
    /// For unification: f(x, a)
    Logic,
}

impl Arguments {
    fn exercise(&self) -> Result<Exercise, &'static str> {
        let (convention, notation) = match self.notation {
            Some(Notation::Types) => (Some(Convention::Types), None),
            Some(Notation::Prolog) => (Some(Convention::Prolog), None),
            Some(Notation::Logic) => (Some(Convention::Logic), None),
            Some(Notation::Lambda) => (None, Some(TermNotation::Lambda)),
            Some(Notation::Ocaml) => (None, Some(TermNotation::Ocaml)),
            None => (None, None),
        };
        let topic = match self.topic {
            _ if self.unsolvable > Some(self.count) => {
                return Err("`--unsolvable` cannot be more than `--count`");
            }
            TopicName::Inference if convention.is_some() => {
                return Err("that `--notation` is for `hindsight exercise unification`");
            }
            TopicName::Inference => Topic::Inference(self.system.unwrap_or_default()),
            _ if self.system.is_some() => {
                return Err("`--system` is for `hindsight exercise inference`");
            }
            _ if self.realistic => {
                return Err("`--realistic` is for `hindsight exercise inference`");
            }
            _ if notation.is_some() => {
                return Err("that `--notation` is for `hindsight exercise inference`");
            }
            TopicName::Unification => Topic::Unification(convention.unwrap_or_default()),
        };
        let mut exercise = Exercise::new(topic, self.size.into(), self.algorithm);
        exercise.notation = notation.unwrap_or_default();
        exercise.source = if self.realistic { TermSource::Realistic } else { TermSource::Abstract };
        exercise.unsolvable = self.unsolvable.map(usize::from);
        Ok(exercise)
    }

    fn problems(&self, seed: &str) -> Result<Vec<Report>, Refusal> {
        let exercise = self.exercise().map_err(refusal)?;
        match &self.from {
            Some(path) => own_problems::read(path, exercise, self.notation),
            None => explain::exercises(exercise, seed, self.count.into()),
        }
    }
}

fn refusal(message: impl Into<String>) -> Refusal {
    Refusal { message: message.into(), place: None }
}

pub(super) fn run(arguments: Arguments) -> io::Result<Status> {
    let reports = match arguments.problems(&arguments.seed) {
        Ok(reports) => reports,
        Err(refusal) => return refuse(refusal),
    };
    if let Some(path) = &arguments.mark {
        return marks::write(path, reports.len(), |name| match arguments.seed_from_name {
            true => arguments.problems(name).map_err(|it| it.message),
            false => Ok(reports.clone()),
        });
    }
    let Arguments { seed, key, output, .. } = arguments;
    let style = output.style()?;
    if key && style.format == Format::Html {
        return Err(io::Error::other(
            "the page checks answers by itself; `--key` is for a printed sheet",
        ));
    }
    if !key && !style.sections.is_empty() {
        return Err(io::Error::other(
            "`--sections` chooses the worked parts of the answers, so it needs `--key`",
        ));
    }
    let paper = if key { Paper::Key } else { Paper::Sheet };
    io::stdout().write_all(show::render_exercises(&reports, &seed, paper, &style).as_bytes())?;
    Ok(Status::Clean)
}
