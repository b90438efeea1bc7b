//! Explaining an expression that is in no file, under assumptions such as `f : ∀α. α → α`.

use hindsight_syntax::{Source, SourceKind, SyntaxKind, TextRange, TextSize, notation};

use super::definition::Formalisms;
use super::{Algorithm, Explanation, Options, Refusal, Report};
use crate::base::Choice;
use crate::driver::{Isolated, Project};

/// Each assumption becomes `let f : t = _ in` around the expression, which is then explained as a
/// selection is. So a variable that no `∀` binds is one unknown throughout, as in any annotation.
/// With no assumptions, the text may be several definitions, of which the last is explained.
pub fn report_on_expression(
    text: &str,
    environment: &[String],
    system: Choice,
    options: Options,
) -> Result<Report, Refusal> {
    let source = well_formed(text, "", "")?;
    let items: Vec<_> = source.tree().children().collect();
    let last = items.last().ok_or_else(|| Refusal::new("there is no expression to explain"))?;
    let mut program = String::new();
    for assumption in environment.iter().flat_map(|it| assumptions(it)) {
        let tree = well_formed(&assumption, "let ", " = _")?.tree();
        if !tree.descendants().any(|node| node.kind() == SyntaxKind::Annotation) {
            return Err(Refusal::at(
                &assumption,
                TextRange::up_to(TextSize::of(&assumption)),
                "expected `name : type`",
            ));
        }
        program += &format!("let {assumption} = _ in ");
    }
    let is_expression = last.kind() == SyntaxKind::ExprItem;
    if !program.is_empty() && (items.len() > 1 || !is_expression) {
        return Err(Refusal::new("assumptions go with one expression, not with definitions"));
    }
    let start = TextSize::of(&program);
    let selection =
        if is_expression { last.text_range() } else { TextRange::empty(last.text_range().start()) };
    let mut project = Project::with_system(system);
    let file = project.set("", &(program + text));
    project.check(file, &Isolated);
    if let Some(error) = project
        .view(file)
        .diagnostics()
        .iter()
        .find(|it| it.is_mistake() && it.range.end() <= start)
    {
        return Err(Refusal::new(format!("in the assumptions, {}", error.message)));
    }
    project.view(file).report(selection + start, options)
}

/// The inference of a closed expression, with its errors where solving found them. Finding the
/// likeliest mistake would take several times as long.
pub(super) fn explain_without_blame(text: &str, system: Choice) -> Option<Explanation> {
    let mut project = Project::with_system(system);
    let file = project.set("", text);
    project.check(file, &Isolated);
    let definition = project.view(file).explained_at(TextRange::default()).ok()?;
    let errors: Vec<_> = definition.found_errors().collect();
    Some(
        definition
            .report(&errors, None, Algorithm::UnionFind, Formalisms::OnlyConstraints)
            .ok()?
            .explanation,
    )
}

/// Parses `text` between `before` and `after`, or points at its first error.
fn well_formed(text: &str, before: &str, after: &str) -> Result<Source, Refusal> {
    let source = Source::parse([before, text, after].concat(), SourceKind::Implementation);
    let Some(error) = source.errors().next() else { return Ok(source) };
    let whole = TextRange::up_to(TextSize::of(text));
    let range = error.range.checked_sub(TextSize::of(before)).and_then(|it| it.intersect(whole));
    Err(Refusal::at(text, range.unwrap_or(whole), error.kind.to_string()))
}

/// The parts of `{f : α → Int, x : α}`, with OCaml's names for the base types.
fn assumptions(list: &str) -> Vec<String> {
    let list = list.trim();
    let list = list.strip_prefix('{').and_then(|it| it.strip_suffix('}')).unwrap_or(list);
    let mut depth = 0;
    let parts = list.split(|c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth == 0 && matches!(c, ',' | ';')
    });
    let is_boundary = |c: char| !c.is_alphanumeric() && !"_'".contains(c);
    let respell = |piece: &str| {
        let word = piece.trim_end_matches(is_boundary);
        let base = if piece.ends_with('.') { None } else { notation::base_type(word) };
        format!("{}{}", base.unwrap_or(word), &piece[word.len()..])
    };
    parts
        .map(str::trim)
        .filter(|it| !it.is_empty())
        .map(|it| it.split_inclusive(is_boundary).map(respell).collect())
        .collect()
}
