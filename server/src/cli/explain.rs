//! `hindsight explain` and `hindsight unify`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use hindsight_eval::Stepper;
use hindsight_syntax::TextRange;
use hindsight_typeck::Choice;
use hindsight_typeck::explain::{self, Algorithm, Convention, Names, Options, Refusal, Report};

use super::input::{CheckedFile, Checker};
use super::output::OutputFlags;
use super::{Status, SystemFlag, one_of};
use crate::disk;
use crate::show::{self, Format, Section, Style};
use crate::stepping::{self, Witnessed};
use crate::terminal;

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
    /// The file that defines NAME. With no NAME, an error of the file is explained
    file: Option<PathBuf>,
    /// The definition to explain, such as `rev` or `Stack.push`
    name: Option<String>,
    /// Types for the expression's free variables, such as 'f : ∀α. α -> α, x : int'
    #[arg(long, value_name = "ASSUMPTIONS", conflicts_with = "file")]
    env: Vec<String>,
    /// Explain this error, counting from 1, and print only its section
    #[arg(long, value_name = "NUMBER", value_parser = clap::value_parser!(u16).range(1..))]
    error: Option<u16>,
    #[command(flatten)]
    system: SystemFlag,
    /// How the constraints are solved
    #[arg(long, default_value_t, value_parser = one_of::<Algorithm>())]
    algorithm: Algorithm,
    #[command(flatten)]
    output: OutputFlags,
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
    /// The convention that says which names are variables [default: as the equations are written]
    #[arg(long, value_parser = one_of::<Convention>())]
    reading: Option<Convention>,
    #[command(flatten)]
    output: OutputFlags,
}

pub(super) fn explain(arguments: Explain) -> io::Result<Status> {
    let Explain { expression, file, name, env, error, system, algorithm, output } = arguments;
    let error = error.or((file.is_some() && name.is_none()).then_some(1));
    let options = Options::new(algorithm, error.map(|it| usize::from(it) - 1));
    let mut style = output.style()?;
    let is_error_alone = error.is_some() && style.sections.is_empty();
    if is_error_alone {
        style.sections.push(Section::Error);
    }
    let (report, witness) = match file {
        Some(path) => report_on_file(&path, name.as_deref(), system.choice(), options)?,
        None => {
            let text = or_standard_input(expression.unwrap_or_default())?;
            (explain::report_on_expression(&text, &env, system.choice(), options), None)
        }
    };
    let status = print(report, witness.as_ref(), &style)?;
    if is_error_alone && style.format == Format::Text && status == Status::Errors {
        let run = if witness.is_some() {
            "\nFor the steps of that run, add `--sections witness`."
        } else {
            ""
        };
        writeln!(io::stdout(), "\nFor the whole inference, add `--sections all`.{run}")?;
    }
    Ok(status)
}

fn report_on_file(
    path: &Path,
    name: Option<&str>,
    system: Choice,
    options: Options,
) -> io::Result<(Result<Report, Refusal>, Option<Witnessed>)> {
    let mut checker = Checker::new(system);
    let CheckedFile { project, file, .. } =
        checker.check_program(path).map_err(io::Error::other)?.0;
    let Some(name) = name else {
        let mut errors = project.view(file).diagnostics();
        errors.retain(|it| it.is_mistake());
        let error = options.choose(&errors).map_err(|it| io::Error::other(it.message))?;
        let error = error.ok_or(io::ErrorKind::NotFound)?;
        let witness = stepping::witness_of(
            &mut Stepper::default(),
            project,
            (file, error),
            Rc::new(|| false),
            Witnessed::new,
        );
        return Ok((project.view(file).report_on_error(error, options.algorithm), witness));
    };
    let place = project.view(file).definition_of(name);
    let place = place
        .ok_or_else(|| io::Error::other(format!("{} does not define `{name}`", path.display())))?;
    Ok((project.view(file).report(TextRange::empty(place.range.start()), options), None))
}

pub(super) fn unify(
    Unify { equations, algorithm, vars, reading, output }: Unify,
) -> io::Result<Status> {
    let style = output.style()?;
    let text = or_standard_input(equations.join("\n"))?;
    print(
        explain::report_on_equations_with(&text, Names::new(reading, vars.as_deref()), algorithm),
        None,
        &style,
    )
}

pub(super) fn or_standard_input(argument: String) -> io::Result<String> {
    if argument == "-" {
        disk::read(io::stdin().lock()).map_err(io::Error::other)
    } else {
        Ok(argument)
    }
}

fn print(
    report: Result<Report, Refusal>,
    witness: Option<&Witnessed>,
    style: &Style,
) -> io::Result<Status> {
    match report {
        Ok(report) => {
            io::stdout().write_all(show::render_witnessed(&report, witness, style).as_bytes())?;
            Ok(if report.explanation.is_ok() { Status::Clean } else { Status::Errors })
        }
        Err(refusal) => refuse(refusal),
    }
}

pub(super) fn refuse(Refusal { message, place }: Refusal) -> io::Result<Status> {
    let Some((text, range)) = place else { return Err(io::Error::other(message)) };
    anstream::stderr().write_all(terminal::pointed(&message, &text, range).as_bytes())?;
    Ok(Status::Failed)
}
