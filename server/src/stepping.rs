//! Evaluations that are shown step by step: that of an expression, and those of a type error's witness.

mod witnesses;

use hindsight_eval::{Outcome, Stepper, Trace};
use hindsight_syntax::text::{line_number, words};
use hindsight_syntax::{TextRange, TextSize};
use hindsight_typeck::explain::Refusal;
use hindsight_typeck::program::Span;
use hindsight_typeck::{
    Code, Diagnostic, FileId, Host, ProgramItem, Project, Unselectable, WrittenProgram,
};

#[cfg(not(target_family = "wasm"))]
pub(crate) use self::witnesses::witnesses;
pub(crate) use self::witnesses::{Witnessed, witness_of};
use crate::dependencies::Dependencies;
use crate::workspace::path;

/// How many steps are shown unless more are asked for.
pub(crate) const STEPS: usize = 1_000;

/// What comes between a file's text and an expression that is added to it.
const SEPARATOR: &str = "\n;;\n";

pub(crate) struct Traced {
    pub(crate) trace: Trace,
    /// The first type error of the code that it runs.
    pub(crate) type_error: Option<String>,
}

pub(crate) enum Untraced {
    Refused(Refusal),
    /// The cursor is in the function with this name, and a call of it is needed.
    Function(&'static str),
}

/// Evaluates `expression` after the definitions of `file`, to whose text it is added.
pub(crate) fn of_expression(
    project: &mut Project,
    file: FileId,
    host: &dyn Host,
    expression: &str,
    limit: usize,
) -> Result<Traced, Refusal> {
    let end = project.source(file).map_or(TextSize::default(), |it| TextSize::of(it.text()));
    let expression = expression.trim().trim_end_matches(";;").trim_end();
    project.edit(file, TextRange::empty(end), &format!("{SEPARATOR}{expression}"));
    project.check_program(file, host);
    let range = TextRange::at(end + TextSize::of(SEPARATOR), TextSize::of(expression));
    let mut errors = project.view(file).diagnostics();
    errors.retain(|it| it.is_mistake() && !is_type_error(it));
    if let Some(error) = errors.iter().find(|it| it.range.start() >= range.start()) {
        let place = Some((expression.into(), error.range - range.start()));
        return Err(Refusal { message: error.headline().into(), place });
    }
    let message = match WrittenProgram::up_to(project, file, range) {
        Ok(program) if !expression.is_empty() => return trace(project, &program, limit),
        // A comment or a `struct` that is not closed has taken the expression in.
        _ if let Some(error) = errors.iter().rfind(|it| it.code == Code::SyntaxError) => {
            describe(project, file, error)
        }
        _ => "give one expression, such as `f 1` or `let x = 1 in x + 1`".into(),
    };
    Err(Refusal { message, place: None })
}

/// Evaluates a selection, or the value of the definition at a cursor. The file has to have been
/// checked as a program.
pub(crate) fn of_selection(
    project: &Project,
    file: FileId,
    selection: TextRange,
) -> Result<Traced, Untraced> {
    let message = match WrittenProgram::up_to(project, file, selection) {
        Ok(program) => return trace(project, &program, STEPS).map_err(Untraced::Refused),
        Err(Unselectable::Function(name)) => return Err(Untraced::Function(name)),
        Err(Unselectable::NoExpression) => {
            "select an expression, or put the cursor in the definition of a value".into()
        }
        Err(Unselectable::Local(name)) => {
            format!("`{name}` is bound outside the selection, so it has no value there")
        }
        Err(Unselectable::InFunctor) => {
            "code inside a functor runs only when that is applied".into()
        }
    };
    Err(Untraced::Refused(Refusal { message, place: None }))
}

fn trace(project: &Project, program: &WrittenProgram, limit: usize) -> Result<Traced, Refusal> {
    let refusal = |message: String| Refusal { message, place: None };
    let dependencies = Dependencies::of(&program.items, &|| false);
    let items =
        dependencies.map(|it| needed(program, &it, program.items.len() - 1)).unwrap_or_default();
    let broken = items.iter().filter(|it| it.has_error).map(|it| it.span);
    let errors =
        Vec::from_iter(broken.flat_map(|span| {
            mistakes_in(project, span).into_iter().map(move |it| (span.file, it))
        }));
    if let Some((file, error)) = errors.iter().find(|it| !is_type_error(&it.1)) {
        return Err(refusal(describe(project, *file, error)));
    }
    let trace = Stepper::default().trace(program, &items, limit);
    if trace.ending.outcome == Outcome::Unsupported
        && let Some(name) = trace.ending.span
        && let Some(error) = syntax_error_beside(project, name)
    {
        return Err(refusal(describe(project, name.file, &error)));
    }
    if trace.steps.is_empty() {
        let place = trace
            .ending
            .span
            .filter(|_| trace.ending.outcome == Outcome::Unsupported)
            .map(|it| place_of(project, it) + ": ");
        return Err(refusal(place.unwrap_or_default() + &trace.ending.message));
    }
    let type_error = errors.first().map(|it| it.1.headline().into());
    Ok(Traced { trace, type_error })
}

/// The syntax error of a definition that has the same name in it. Such a name is not reported as unbound,
/// though nothing may define it.
fn syntax_error_beside(project: &Project, name: Span) -> Option<Diagnostic> {
    let source = project.source(name.file)?;
    let has_name = |error: &Diagnostic| {
        let item = source.item_range(source.entry_at(error.range.start()));
        words(&source.text()[item]).any(|it| it.1 == &source.text()[name.range])
    };
    let mut errors = project.view(name.file).diagnostics().into_iter();
    errors.find(|it| {
        it.code == Code::SyntaxError && it.range.start() < name.range.start() && has_name(it)
    })
}

/// The item at `index`, after those that have to run before it.
fn needed<'p>(
    program: &'p WrittenProgram,
    dependencies: &Dependencies,
    index: usize,
) -> Vec<&'p ProgramItem> {
    dependencies.needed_by(index).into_iter().map(|it| &program.items[it]).collect()
}

/// Code with a type error can be run until it goes wrong. With any other, it is not known what it means.
fn is_type_error(error: &Diagnostic) -> bool {
    matches!(error.code, Code::TypeMismatch | Code::InfiniteType | Code::WrongArity)
}

fn describe(project: &Project, file: FileId, error: &Diagnostic) -> String {
    format!(
        "{} has an error: {}",
        place_of(project, Span { file, range: error.range }),
        error.headline()
    )
}

pub(crate) fn mistakes_in(project: &Project, span: Span) -> Vec<Diagnostic> {
    let mut errors = project.view(span.file).diagnostics();
    errors.retain(|it| it.is_mistake() && span.range.intersect(it.range).is_some());
    errors
}

fn place_of(project: &Project, Span { file, range }: Span) -> String {
    let line = project.source(file).map_or(1, |it| line_number(it.text(), range.start()));
    format!("line {line} of {}", path::base_name(project.name(file).unwrap_or_default()))
}
