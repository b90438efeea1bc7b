//! `hindsight trace`.

use std::io::{self, Write};
use std::path::PathBuf;

use hindsight_eval::Outcome;
use hindsight_typeck::Choice;

use super::explain::{or_standard_input, refuse};
use super::input::Checker;
use super::output::FormatFlags;
use super::{Status, print_error};
use crate::show::{self, Format, View};
use crate::stepping;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The file whose definitions the expression may use
    file: Option<PathBuf>,
    /// The expression to evaluate, or `-` to read it from standard input
    #[arg(short, long, allow_hyphen_values = true)]
    expression: String,
    /// What to print, such as 'calls,tree' [default: steps]
    #[arg(long, value_enum, value_delimiter = ',')]
    view: Vec<View>,
    /// Stop after so many steps
    #[arg(long, value_name = "STEPS", default_value_t = stepping::STEPS as u32, value_parser = clap::value_parser!(u32).range(1..=10_000))]
    limit: u32,
    #[command(flatten)]
    format: FormatFlags,
}

pub(super) fn run(
    Arguments { file, expression, mut view, limit, format }: Arguments,
) -> io::Result<Status> {
    let (style, expression) = (format.style()?, or_standard_input(expression)?);
    if matches!(style.format, Format::Json | Format::Html) && !view.is_empty() {
        return Err(io::Error::other(
            "`--view` is for text, Markdown and LaTeX; JSON and HTML have them all",
        ));
    }
    view.extend(view.is_empty().then_some(View::Steps));
    let mut checker = Checker::new(Choice::default());
    let file = checker.check_or_empty(file.as_deref()).map_err(io::Error::other)?;
    let (project, workspace) = checker.parts();
    let traced =
        match stepping::of_expression(project, file, workspace, &expression, limit as usize) {
            Ok(traced) => traced,
            Err(refusal) => return refuse(refusal),
        };
    io::stdout().write_all(show::render_trace(&traced, &view, &style).as_bytes())?;
    Ok(match traced.type_error {
        Some(error) => {
            print_error(&format!("OCaml would not run this, since it has a type error: {error}"));
            Status::Errors
        }
        None if traced.trace.ending.outcome == Outcome::Unsupported => Status::Failed,
        None => Status::Clean,
    })
}
