//! The command line.

mod check;
mod input;
mod json;
mod terminal;
mod types;

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

#[derive(Parser)]
#[command(name = "hindsight", version, about, after_help = AFTER_HELP)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

const AFTER_HELP: &str = "Exit status: 0 if there is no error, 1 if the input has errors, 2 if the job could not be done.";

#[derive(Subcommand)]
enum Command {
    /// Report the errors and warnings of files
    Check(check::Arguments),
    /// Print the type of each definition of a file
    Types {
        /// A file, or `-` for standard input
        file: PathBuf,
    },
    /// Serve an editor over standard input and output
    Lsp {
        /// Accepted for the editors that pass it; there is no other transport
        #[arg(long)]
        stdio: bool,
    },
}

/// How a command ended, from best to worst. The number is the exit status.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Clean = 0,
    Errors = 1,
    Failed = 2,
}

pub fn main() -> ExitCode {
    let outcome = match Arguments::parse().command {
        Command::Lsp { .. } => return crate::lsp::serve(),
        Command::Check(arguments) => check::run(&arguments),
        Command::Types { file } => hindsight_typeck::with_deep_stack(|| types::run(file)).flatten(),
    };
    let status = outcome.unwrap_or_else(|error| {
        // A reader such as `head` has all that it wants.
        if error.kind() != io::ErrorKind::BrokenPipe {
            complain(&error.to_string());
        }
        Status::Failed
    });
    ExitCode::from(status as u8)
}

fn complain(message: &str) {
    let _ = writeln!(io::stderr(), "hindsight: {}", terminal::harmless(message));
}
