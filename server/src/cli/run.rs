//! `hindsight run`.

use std::io::{self, Write};
use std::path::PathBuf;

use hindsight_eval::{Cause, Machine};

use super::SystemFlag;
use super::input::{CheckedFile, Checker};
use super::world::{SLICE, World};
use crate::run::{Ending, Progress, Run};
use crate::terminal;
use crate::workspace::path;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The file to run, after the modules that it uses
    file: PathBuf,
    /// The program's own arguments, for `Sys.argv`
    #[arg(last = true, value_name = "ARG")]
    arguments: Vec<String>,
    #[command(flatten)]
    system: SystemFlag,
}

/// The status with which a shell reports output that nothing reads.
pub(super) const OUTPUT_CLOSED: i32 = 141;

/// Returns the exit status.
pub(super) fn run(arguments: Arguments) -> io::Result<i32> {
    if arguments
        .file
        .extension()
        .is_some_and(|it| ["mli", "mll", "mly"].iter().any(|other| it == *other))
    {
        return Err(io::Error::other(format!(
            "{} is no program; name a .ml file",
            arguments.file.display()
        )));
    }
    let mut checker = Checker::new(arguments.system.choice());
    let (checked, files) = checker.check_program(&arguments.file).map_err(io::Error::other)?;
    // A program knows a file by the path that leads to it from here, as under `ocamlc`.
    let name = checked.project.name(checked.file).unwrap_or_default();
    let written = arguments.file.to_string_lossy();
    let folder =
        name.strip_suffix(&*written).map_or(format!("{}/", path::parent(name)), String::from);
    let mut run = match Run::new(checked.project, &files, &folder, Machine::default()) {
        Ok(run) => run,
        Err(refusal) => {
            complain(&terminal::refusal(&checked, &refusal));
            return Ok(refusal.status());
        }
    };
    let mut world = World::new([written.into()].into_iter().chain(arguments.arguments).collect())?;
    let status = to_the_end(&mut run, &mut world, &checked);
    // The process is about to end, which frees all this far sooner than dropping it does.
    std::mem::forget((run, checker));
    Ok(status)
}

fn to_the_end(run: &mut Run, world: &mut World, checked: &CheckedFile) -> i32 {
    let Ending { status, failure } = loop {
        match run.step(world, SLICE) {
            Progress::Ended(ending) => break ending,
            _ if world.is_output_closed => return OUTPUT_CLOSED,
            Progress::TestFailed(report) => {
                world.start_line();
                complain(&terminal::failure(checked, &report));
            }
            Progress::Busy | Progress::Waiting if world.take_interruption() => {
                world.is_mid_line = true;
                break run.interrupt(world);
            }
            Progress::Busy | Progress::Waiting => {}
        }
    };
    if world.is_output_closed {
        return OUTPUT_CLOSED;
    }
    if let Some(mut report) = failure {
        let code = report.span.and_then(|it| checked.text(it.file).get(it.range.start().into()..));
        if report.cause == Cause::Exception && code.is_some_and(|it| it.starts_with("Sys.argv.(")) {
            let command =
                format!("hindsight run {} -- one two", checked.display_name(checked.file));
            report.notes.push(format!(
                "index 0 is the program's name; to give it arguments, write `{command}`"
            ));
        }
        world.start_line();
        complain(&terminal::failure(checked, &report));
    }
    status
}

/// Writes drawn diagnostics to standard error.
pub(super) fn complain(text: &str) {
    let _ = anstream::stderr().write_all(text.as_bytes());
}
