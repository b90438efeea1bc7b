//! `hindsight run`.

use std::io::{self, Write};
use std::path::PathBuf;

use hindsight_eval::{Cause, Machine, Status};
use hindsight_typeck::Elaborator;

use super::input::{CheckedFile, Checker};
use super::world::{SLICE, World};
use super::{SystemFlag, print_error, terminal};
use crate::toplevel::errors_of;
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

/// The statuses with which a shell reports Ctrl+C, and output that nothing reads.
pub(super) const INTERRUPTED: i32 = 130;
pub(super) const OUTPUT_CLOSED: i32 = 141;

const HAS_ERRORS: i32 = 1;
const FAILED: i32 = 2;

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
    let mut count = 0;
    for &file in files.iter().rev() {
        let errors = errors_of(checked.project, file);
        count += errors.len();
        complain(&terminal::diagnostics(&checked, file, &errors));
    }
    if count > 0 {
        print_error(&format!(
            "not run, because of {}",
            if count == 1 { "this error" } else { "these errors" }
        ));
        return Ok(HAS_ERRORS);
    }
    // A program knows a file by the path that leads to it from here, as under `ocamlc`.
    let name = checked.project.name(checked.file).unwrap_or_default();
    let written = arguments.file.to_string_lossy();
    let folder =
        name.strip_suffix(&*written).map_or(format!("{}/", path::parent(name)), String::from);
    let mut machine = Machine::default();
    if let Err(obstacles) =
        machine.load(Elaborator::in_folder(&folder).program(checked.project, checked.file))
    {
        complain(&terminal::obstacles(&checked, &obstacles));
        return Ok(FAILED);
    }
    let mut world = World::new([written.into()].into_iter().chain(arguments.arguments).collect())?;
    let status = to_the_end(&mut machine, &mut world, &checked);
    // The process is about to end, which frees all this far sooner than dropping it does.
    std::mem::forget((machine, checker));
    Ok(status)
}

/// As in OCaml, the functions of `at_exit` run before an uncaught exception is reported.
fn to_the_end(machine: &mut Machine, world: &mut World, checked: &CheckedFile) -> i32 {
    let (mut is_ending, mut failure) = (false, None);
    let status = loop {
        let status = machine.run(world, SLICE);
        if world.is_output_closed {
            return OUTPUT_CLOSED;
        }
        match status {
            Status::Paused | Status::Waiting if world.take_interruption() => {
                failure = Some(Box::new(machine.interrupt()));
                world.is_mid_line = true;
                break INTERRUPTED;
            }
            Status::Paused | Status::Waiting => continue,
            Status::TestFailed(report) => {
                machine.flush(world);
                world.start_line();
                complain(&terminal::failure(checked, &report));
                continue;
            }
            Status::Exited(status) => break status,
            Status::Failed(report) => {
                failure.get_or_insert(report);
                // If one function of `at_exit` has failed, the others still run.
                is_ending = false;
            }
            Status::Finished => {}
        }
        if std::mem::replace(&mut is_ending, true) {
            break failure
                .as_ref()
                .map_or(0, |it| if it.cause == Cause::Hole { HAS_ERRORS } else { FAILED });
        }
        machine.load_ending();
    };
    machine.flush(world);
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
