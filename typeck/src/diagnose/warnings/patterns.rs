//! Patterns that match, and still say too little or too much: a record with fields left out, `_` after
//! a constructor that has no argument, and the text of a standard exception.

use hindsight_syntax::text::{insert, replace};
use hindsight_syntax::{SyntaxKind, TextRange};
use rustc_hash::FxHashSet;

use super::{MAX_WARNINGS, Valid, numbered};
use crate::base::{Name, Warning};
use crate::diagnose::{Code, Draft, Fix, wording};
use crate::hir::{LongName, Pattern, PatternId};
use crate::infer::Resolution;

/// The exceptions whose arguments may change from one version of OCaml to the next.
const WITH_UNSTABLE_ARGUMENTS: [&str; 6] = [
    "Failure",
    "Invalid_argument",
    "Sys_error",
    "Match_failure",
    "Assert_failure",
    "Undefined_recursive_module",
];

pub(super) fn arguments(valid: &Valid) -> Vec<Draft> {
    let found = valid.body.patterns.values().filter_map(|pattern| {
        let Pattern::Construct { constructor, argument: Some(argument) } = *pattern else {
            return None;
        };
        needless_wildcard(valid, constructor, argument)
            .or_else(|| fragile(valid, constructor, argument))
    });
    found.take(MAX_WARNINGS).collect()
}

fn needless_wildcard(valid: &Valid, name: LongName, argument: PatternId) -> Option<Draft> {
    let Resolution::Constructor(constructor) = valid.inference.facts.resolutions.get(name.last)?
    else {
        return None;
    };
    (constructor.arity() == 0).then_some(())?;
    let range = valid.written.map.patterns[argument].outer;
    let removed = TextRange::new(valid.range(name.last).end(), range.end());
    let message = format!("`{}` has no argument for this `_` to match", valid.body[name.last]);
    let fix = valid.harmless(Fix::new("Remove the `_`", [replace(removed, "")]));
    Some(numbered(Warning::WildcardArgToConstantConstr, Code::RedundantCode, range, message, fix))
}

fn fragile(valid: &Valid, name: LongName, argument: PatternId) -> Option<Draft> {
    let (body, text) = (valid.body, valid.body[name.last]);
    let origin = valid.inference.facts.resolutions.get(name.last)?.origin(valid.task.definition)?;
    if !origin.definition.file.is_bundled()
        || !WITH_UNSTABLE_ARGUMENTS.contains(&text.as_str())
        || !body.any_pattern(argument, &|it| matches!(it, Pattern::Literal(_)))
    {
        return None;
    }
    let range = valid.written.map.patterns[argument].outer;
    let message = format!(
        "what a `{text}` holds is only for people to read, and may change with OCaml's version"
    );
    let wildcard = if range.start() == valid.range(name.last).end() { " _" } else { "_" };
    let fix = valid.harmless(Fix::new(format!("Match every `{text}`"), [replace(range, wildcard)]));
    Some(numbered(Warning::FragileLiteralPattern, Code::FragilePattern, range, message, fix))
}

/// The record patterns that name only some fields, each with the others. Whether one ends in `_` is
/// in its text alone.
pub(super) fn partial_records(valid: &Valid) -> Vec<(PatternId, Vec<Name>)> {
    let partial = valid.body.patterns.iter().filter_map(|(id, pattern)| {
        let Pattern::Record(written) = pattern else { return None };
        let first = valid.inference.facts.resolutions.get(written.first()?.0.last)?;
        let Resolution::Field(field) = first else { return None };
        let declaration = field.owner.declaration();
        (written.len() < declaration.fields().len()).then_some(())?;
        let names = FxHashSet::from_iter(written.iter().map(|it| valid.body[it.0.last]));
        let others = declaration.fields().iter().map(|it| it.name).filter(|it| !names.contains(it));
        Some((id, others.collect()))
    });
    partial.collect()
}

pub(super) fn missing_fields(valid: &Valid, pattern: PatternId, others: &[Name]) -> Option<Draft> {
    let range = valid.range(pattern);
    let node = (valid.tree)().covering_element(range).into_node()?;
    if node.children_with_tokens().any(|it| it.kind() == SyntaxKind::Underscore) {
        return None;
    }
    let noun = if others.len() == 1 { "field" } else { "fields" };
    let names = wording::enumerate(others.iter().map(|it| format!("`{it}`")));
    let message = format!("this pattern leaves out the {noun} {names}, and does not end in `; _`");
    let end = node.last_child()?.text_range().end();
    let fix = Fix::new("End the pattern with `; _`", [insert(end, "; _")]);
    let (warning, code) = (Warning::MissingRecordFieldPattern, Code::IncompleteRecordPattern);
    Some(numbered(warning, code, range, message, Some(fix)))
}

#[cfg(test)]
mod tests {
    use crate::diagnose::warnings::tests::{builds, stops_and_is_mended};

    #[test]
    fn fields_that_are_left_out() {
        stops_and_is_mended("type t = { x : int; y : int } let f { x«→; _» } = x", 9);
        stops_and_is_mended("type t = A of { x : int; y : int } let f (A { y = z«→; _»; }) = z", 9);
        builds("type t = { x : int; y : int } let f { x; y } = x + y");
    }

    #[test]
    fn a_wildcard_with_nothing_to_match() {
        stops_and_is_mended("let f = function None« _→» -> 0 | Some _ -> 1", 28);
    }

    #[test]
    fn the_text_of_a_standard_exception() {
        stops_and_is_mended("let f l = try List.hd l with Failure «\"hd\"→_» -> 0", 52);
        stops_and_is_mended("let f l = try List.hd l with Failure«(\"hd\")→ _» -> 0", 52);
        builds("exception Failure of string let f g = try g () with Failure \"mine\" -> 0");
    }
}
