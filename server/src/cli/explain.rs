//! `hindsight explain` and `hindsight unify`.

use std::io::{self, Write};
use std::path::PathBuf;

use hindsight_syntax::TextRange;
use hindsight_typeck::explain::{self, Algorithm, Explanation, Refusal};

use super::input::Checker;
use super::{Status, SystemFlag, one_of, terminal};
use crate::disk;
use crate::show::{self, Format};

#[derive(clap::Args)]
pub(super) struct Explain {
    /// The expression to explain, or `-` to read it from standard input
    #[arg(
        short,
        long,
        required_unless_present = "file",
        conflicts_with = "file",
        allow_hyphen_values = true
    )]
    expression: Option<String>,
    /// The file that defines NAME
    #[arg(requires = "name")]
    file: Option<PathBuf>,
    /// The definition to explain, such as `rev` or `Stack.push`
    name: Option<String>,
    /// Types for the expression's free variables, such as 'f : ∀α. α -> α, x : int'
    #[arg(long, value_name = "ASSUMPTIONS", conflicts_with = "file")]
    env: Vec<String>,
    #[command(flatten)]
    system: SystemFlag,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

#[derive(clap::Args)]
pub(super) struct Unify {
    /// Equations such as 'a -> b = int -> a', or `-` to read them from standard input
    #[arg(required = true)]
    equations: Vec<String>,
    #[arg(long, default_value_t, value_parser = one_of::<Algorithm>())]
    algorithm: Algorithm,
    /// The names that are variables, such as 'x,y' or 'x*'; all others are constants
    #[arg(long, value_delimiter = ',', value_name = "NAMES")]
    vars: Option<Vec<String>>,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

pub(super) fn explain(arguments: Explain) -> io::Result<Status> {
    let Explain { expression, file, name, env, system, format } = arguments;
    let (Some(path), Some(name)) = (file, name) else {
        let text = or_standard_input(expression.unwrap_or_default())?;
        return print(explain::explain_expression(&text, &env, system.choice()), format);
    };
    let mut checker = Checker::new(system.choice());
    let checked = checker.check(&path).map_err(io::Error::other)?;
    let place = checked.project.definition_of(checked.file, &name);
    let place = place
        .ok_or_else(|| io::Error::other(format!("{} does not define `{name}`", path.display())))?;
    print(checked.project.explain(checked.file, TextRange::empty(place.range.start())), format)
}

pub(super) fn unify(Unify { equations, algorithm, vars, format }: Unify) -> io::Result<Status> {
    let text = or_standard_input(equations.join("\n"))?;
    print(explain::unify(&text, vars.as_deref(), algorithm), format)
}

fn or_standard_input(argument: String) -> io::Result<String> {
    if argument == "-" {
        disk::read(io::stdin().lock()).map_err(io::Error::other)
    } else {
        Ok(argument)
    }
}

fn print(explanation: Result<Explanation, Refusal>, format: Format) -> io::Result<Status> {
    match explanation {
        Ok(explanation) => {
            io::stdout().write_all(show::render(&explanation, format).as_bytes())?;
            Ok(if explanation.is_ok() { Status::Clean } else { Status::Errors })
        }
        Err(Refusal { message, place: None }) => Err(io::Error::other(message)),
        Err(Refusal { message, place: Some((text, range)) }) => {
            anstream::stderr().write_all(terminal::pointed(&message, &text, range).as_bytes())?;
            Ok(Status::Failed)
        }
    }
}
