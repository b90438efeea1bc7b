//! Hindsight's own requests for the step view. Each answers with an HTML page, or else with why
//! there is none.

use std::str::FromStr;

use hindsight_syntax::TextRange;
use hindsight_typeck::Diagnostic;
use hindsight_typeck::explain::{
    self, Algorithm, Exercise, MAX_EXERCISE_SIZE, Names, Options, Refusal, Report, Topic,
};
use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{Range, Url};

use crate::ide;
use crate::lsp::session::Session;
// Naming the one format keeps the others out of the WebAssembly module.
use crate::show::html;
use crate::stepping::{self, Untraced, Witnessed};

const EXERCISES_ON_A_PAGE: usize = 5;

#[derive(Deserialize)]
pub(in crate::lsp) struct ExplainParams {
    uri: Url,
    range: Range,
    /// Whether to explain the error whose squiggle is at the range, if there is one.
    #[serde(default)]
    error: bool,
}

/// Explains an error, a selection or the definition at the cursor.
pub(in crate::lsp) fn explain(session: &mut Session, params: &ExplainParams) -> Result<Value> {
    let Some(view) = session.view(&params.uri)? else { return Ok(Value::Null) };
    let (project, file) = (view.project, view.file);
    let selection = ide::cursor::trimmed(view.text(), view.text_range(params.range));
    if params.error
        && let Some(error) = error_at(project.view(file).diagnostics(), selection)
    {
        let (report, witness) = (
            project.view(file).report_on_error(&error, Algorithm::default()),
            session.witness(file, &error, Witnessed::new),
        );
        return Ok(report.map_or_else(
            refused,
            |it| json!({ "html": html::explanation(&it, witness.as_ref()) }),
        ));
    }
    let subject = if params.error { TextRange::empty(selection.start()) } else { selection };
    Ok(page_of(project.view(file).report(subject, Options::default())))
}

#[derive(Deserialize)]
pub(in crate::lsp) struct TraceParams {
    uri: Url,
    #[serde(default)]
    range: Range,
    /// What to evaluate at the end of the document, in place of the range.
    expression: Option<String>,
}

/// Evaluates a selection, the value that is defined at the cursor, or an expression. If the cursor is in
/// a function, the reply has the name of that `function`, so that the client can ask for a call of it.
pub(in crate::lsp) fn trace(session: &mut Session, params: &TraceParams) -> Result<Value> {
    let Some(view) = session.view(&params.uri)? else { return Ok(Value::Null) };
    let (file, selection) =
        (view.file, ide::cursor::trimmed(view.text(), view.text_range(params.range)));
    let documents = &mut session.documents;
    let traced = match &params.expression {
        Some(expression) => {
            let (mut copy, file) = documents.copy_of_open(file);
            stepping::of_expression(
                &mut copy,
                file,
                &documents.workspace,
                expression,
                stepping::STEPS,
            )
            .map_err(Untraced::Refused)
        }
        None => {
            documents.project.check_program(file, &documents.workspace);
            stepping::of_selection(&documents.project, file, selection)
        }
    };
    Ok(match traced {
        Ok(traced) => json!({ "html": html::evaluation(&traced) }),
        Err(Untraced::Refused(refusal)) => refused(refusal),
        Err(Untraced::Function(name)) => {
            json!({ "message": format!("`{name}` is a function, so it needs arguments"), "function": name })
        }
    })
}

/// The error with just this range, or else the shortest that touches it.
pub(super) fn error_at(diagnostics: Vec<Diagnostic>, range: TextRange) -> Option<Diagnostic> {
    let errors =
        diagnostics.into_iter().filter(|it| it.is_error() && it.range.intersect(range).is_some());
    errors.min_by_key(|it| (it.range != range, it.range.len()))
}

#[derive(Deserialize)]
pub(in crate::lsp) struct UnifyParams {
    equations: String,
    algorithm: Option<String>,
    /// The names that are variables.
    vars: Option<Vec<String>>,
    /// The convention for names. With none, it is told from the equations.
    reading: Option<String>,
}

pub(in crate::lsp) fn unify(params: &UnifyParams) -> Result<Value> {
    let UnifyParams { equations, algorithm, vars, reading } = params;
    let convention = reading.is_some().then(|| named(reading)).transpose()?;
    let names = Names::new(convention, vars.as_deref());
    Ok(page_of(explain::report_on_equations_with(equations, names, named(algorithm)?)))
}

#[derive(Deserialize)]
pub(in crate::lsp) struct ExerciseParams {
    topic: String,
    seed: String,
    size: usize,
    system: Option<String>,
    notation: Option<String>,
    algorithm: Option<String>,
}

pub(in crate::lsp) fn exercises(params: &ExerciseParams) -> Result<Value> {
    let ExerciseParams { topic, seed, size, system, notation, algorithm } = params;
    let topic = match topic.as_str() {
        "inference" => Topic::Inference(named(system)?),
        "unification" => Topic::Unification(named(notation)?),
        _ => return Err(Error::invalid_params("the topic is `inference` or `unification`")),
    };
    if !(1..=MAX_EXERCISE_SIZE).contains(size) {
        return Ok(
            json!({ "message": format!("the size has to be from 1 to {MAX_EXERCISE_SIZE}") }),
        );
    }
    let exercise = Exercise::new(topic, *size, named(algorithm)?);
    Ok(match explain::exercises(exercise, seed, EXERCISES_ON_A_PAGE) {
        Ok(reports) => {
            json!({ "html": html::exercises(&reports, seed) })
        }
        Err(refusal) => json!({ "message": refusal.message }),
    })
}

/// An option by its name on the command line, or else its default.
fn named<T: FromStr + Default>(name: &Option<String>) -> Result<T> {
    let Some(name) = name else { return Ok(T::default()) };
    name.parse().map_err(|_| Error::invalid_params(format!("there is no `{name}` to choose")))
}

fn page_of(report: std::result::Result<Report, Refusal>) -> Value {
    report.map_or_else(refused, |it| json!({ "html": html::explanation(&it, None) }))
}

fn refused(Refusal { message, place }: Refusal) -> Value {
    let Some((text, range)) = place else { return json!({ "message": message }) };
    let (before, rest) = text.split_at_checked(range.start().into()).unwrap_or_default();
    let (marked, after) = rest.split_at_checked(range.len().into()).unwrap_or_default();
    let (before, after) = (before.rsplit('\n').next(), after.split('\n').next());
    json!({ "message": message, "place": { "before": before, "marked": marked, "after": after } })
}
