//! The command line.

mod check;
mod examples;
mod exercise;
mod explain;
mod format;
mod grade;
mod help;
mod input;
mod json;
mod new;
mod output;
mod parallel;
mod repl;
mod run;
mod search;
mod trace;
mod types;
mod world;

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::str::FromStr;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};
use hindsight_typeck::{Choice, System, with_deep_stack};
use strum::VariantNames;

use crate::platform::{Native, Platform};

#[derive(Parser)]
#[command(name = "hindsight", version, about, after_help = AFTER_HELP, disable_help_subcommand = true)]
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
        #[command(flatten)]
        system: SystemFlag,
    },
    /// Run a program, with no OCaml installed
    ///
    /// The exit status is the program's own, 2 if it fails or cannot be run, and 1 if it has errors.
    Run(run::Arguments),
    /// Start a toplevel, which evaluates each phrase that you type
    Repl {
        /// A file to load first, as `#use` does
        file: Option<PathBuf>,
    },
    /// Show how an expression is evaluated, step by step
    Trace(trace::Arguments),
    /// Make a Dune project with a library, a program and a test
    New {
        /// A folder that is new or empty. The library gets its name
        folder: PathBuf,
    },
    /// Indent files in place
    Format(format::Arguments),
    /// Show how a type is inferred: the derivation, the constraints and each solving step
    Explain(explain::Explain),
    /// Find a most general unifier of equations between types or terms, step by step
    Unify(explain::Unify),
    /// Make problems of inference or unification, as a sheet and its key or as a page to practise on
    Exercise(exercise::Arguments),
    /// Mark submissions against a solution
    ///
    /// The exit status is 0 whatever the marks are, and 2 if they could not be given.
    Grade(grade::Grade),
    /// Print the handout of a solution: what is given, and a typed stub for each item
    Template(grade::Template),
    /// Find values by their type, with parameters in any order
    Search {
        /// Such as "'a list -> int"
        #[arg(value_name = "TYPE")]
        query: String,
        /// Search this file as well as the library
        #[arg(long)]
        file: Option<PathBuf>,
    },
    /// Serve an editor over standard input and output
    Lsp {
        /// Accepted for the editors that pass it; there is no other transport
        #[arg(long)]
        stdio: bool,
        /// The editor's process. The server ends when that does
        #[arg(long = "clientProcessId", value_name = "ID")]
        client_process: Option<u32>,
        /// The type system of the files whose first line names none
        #[arg(long, default_value_t, value_parser = one_of::<System>())]
        system: System,
    },
    /// Explain a diagnostic's code, such as `type-mismatch`, or a command
    Help { topic: Option<String> },
}

#[derive(clap::Args)]
struct SystemFlag {
    /// The type system, whatever a file's first line says [default: hm]
    #[arg(long, value_parser = one_of::<System>())]
    system: Option<System>,
}

impl SystemFlag {
    fn choice(&self) -> Choice {
        self.system.map(Choice::Forced).unwrap_or_default()
    }
}

/// Parses an enum of the checker's by its names, which `--help` then lists.
fn one_of<T>() -> impl TypedValueParser<Value = T>
where
    T: VariantNames + FromStr<Err = strum::ParseError> + Clone + Send + Sync + 'static,
{
    PossibleValuesParser::new(T::VARIANTS).try_map(|name| name.parse())
}

/// How a command ended, from best to worst. The number is the exit status.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Clean = 0,
    Errors = 1,
    Failed = 2,
}

pub fn main() -> ExitCode {
    with_deep_stack(run_command).unwrap_or_else(|error| ExitCode::from(failed(error) as u8))
}

fn run_command() -> ExitCode {
    let arguments =
        Arguments::from_arg_matches(&program().get_matches()).unwrap_or_else(|it| it.exit());
    let outcome = match arguments.command {
        Command::Lsp { system, client_process, .. } => {
            client_process.into_iter().for_each(|id| Native.exit_with_process(id));
            return crate::lsp::serve(system);
        }
        Command::Run(arguments) => return own_status(run::run(arguments)),
        Command::Repl { file } => {
            return own_status(repl::run(file.as_deref()));
        }
        Command::Help { topic } => help::run(topic.as_deref()),
        Command::New { folder } => new::run(&folder),
        Command::Check(arguments) => check::run(&arguments),
        Command::Grade(arguments) => grade::grade(&arguments),
        Command::Template(arguments) => grade::template(&arguments),
        Command::Types { file, system } => types::run(&file, system.choice()),
        Command::Format(arguments) => format::run(&arguments),
        Command::Search { query, file } => search::run(&query, file.as_deref()),
        Command::Explain(arguments) => explain::explain(arguments),
        Command::Trace(arguments) => trace::run(arguments),
        Command::Unify(arguments) => explain::unify(arguments),
        Command::Exercise(arguments) => exercise::run(arguments),
    };
    ExitCode::from(outcome.unwrap_or_else(failed) as u8)
}

fn program() -> clap::Command {
    examples::added_to(Arguments::command())
}

/// The status of a program that has been run. As on Unix, only its low byte counts.
fn own_status(outcome: io::Result<i32>) -> ExitCode {
    ExitCode::from(outcome.map_or_else(|it| failed(it) as u8, |it| it as u8))
}

fn failed(error: io::Error) -> Status {
    // A reader such as `head` has all that it wants.
    if error.kind() != io::ErrorKind::BrokenPipe {
        print_error(&error.to_string());
    }
    Status::Failed
}

fn print_error(message: &str) {
    let _ = writeln!(io::stderr(), "hindsight: {}", crate::sanitize::sanitize(message));
}
