//! `hindsight exercise`.

use std::io::{self, Write};

use clap::value_parser;
use hindsight_typeck::System;
use hindsight_typeck::explain::{self, Algorithm, Convention, Exercise, MAX_EXERCISE_SIZE, Topic};

use super::output::OutputFlags;
use super::{Status, one_of};
use crate::show::{self, Format, Paper};

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[arg(value_enum, default_value = "inference")]
    topic: TopicName,
    /// Any text, such as a student's number. The same seed gives the same problems
    #[arg(long, default_value = "1")]
    seed: String,
    /// How many problems to make
    #[arg(long, default_value_t = 5, value_parser = value_parser!(u8).range(1..=50))]
    count: u8,
    /// How large each problem is, from 1 to 10
    #[arg(long, default_value_t = 3, value_parser = value_parser!(u8).range(1..=MAX_EXERCISE_SIZE as i64))]
    size: u8,
    /// For inference, the type system [default: hm]
    #[arg(long, value_parser = one_of::<System>())]
    system: Option<System>,
    /// For unification, how the problems are written [default: types]
    #[arg(long, value_parser = one_of::<Convention>())]
    notation: Option<Convention>,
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

pub(super) fn run(arguments: Arguments) -> io::Result<Status> {
    let Arguments { topic, seed, count, size, system, notation, algorithm, key, output } =
        arguments;
    let topic = match (topic, system, notation) {
        (TopicName::Inference, system, None) => Topic::Inference(system.unwrap_or_default()),
        (TopicName::Unification, None, notation) => {
            Topic::Unification(notation.unwrap_or_default())
        }
        (TopicName::Inference, ..) => {
            return Err(io::Error::other("`--notation` is for `hindsight exercise unification`"));
        }
        (TopicName::Unification, ..) => {
            return Err(io::Error::other("`--system` is for `hindsight exercise inference`"));
        }
    };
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
    let exercise = Exercise::new(topic, size.into(), algorithm);
    let reports = explain::exercises(exercise, &seed, count.into())
        .map_err(|it| io::Error::other(it.message))?;
    let paper = if key { Paper::Key } else { Paper::Sheet };
    io::stdout().write_all(show::render_exercises(&reports, &seed, paper, &style).as_bytes())?;
    Ok(Status::Clean)
}
