//! A type that is written wrongly, in this definition or in one that it uses.

use hindsight_syntax::SyntaxKind::*;
use hindsight_syntax::text::replace;
use hindsight_syntax::{SyntaxNode, TextRange};

use crate::diagnose::causes::{Cause, Clues, LIKELY, PLAUSIBLE, Remedy};
use crate::diagnose::trial::parenthesizing;
use crate::hir::{Expr, NodeId, Pattern, Role};
use crate::infer::Mismatch;
use crate::types::{Printer, Type};

/// The most annotations of earlier definitions that are suspected.
const MAX_SUSPECTED: usize = 6;

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    found.extend(clues.nodes_so_far(&[NamedType]).filter_map(|it| reversed(clues, it)));
    found.extend(clues.nodes_so_far(&[TupleType]).filter_map(ungrouped));
    found.extend(clues.mismatches().filter_map(|it| contradicted(clues, it)));

    let is_used = |item: &SyntaxNode| {
        let name = item
            .descendants()
            .find(|it| it.kind() == NamePattern)
            .map(|it| clues.text(it.text_range()));
        *item != clues.item
            && clues.tokens[clues.own.clone()].iter().any(|it| Some(it.text) == name)
    };
    let earlier = clues
        .items_so_far()
        .filter(is_used)
        .flat_map(|it| it.descendants())
        .filter(|it| it.kind() == Annotation);
    for ty in earlier
        .filter_map(|it| it.first_child())
        .take(MAX_SUSPECTED)
        .filter(|_| clues.mismatches().next().is_some())
    {
        let cause = Cause::new(
            ty.text_range(),
            format!("or the mistake is in the annotation `{}`", clues.quote(ty.text_range())),
        );
        found.push(cause.remedy(Remedy::Suspicion(vec![replace(ty.text_range(), "_")])));
    }
}

/// `list int` for `int list`, or `string ref list` for `string list ref`.
fn reversed(clues: &Clues, outer: &SyntaxNode) -> Option<Cause> {
    let inner =
        outer.first_child().filter(|it| it.kind() == NamedType && outer.children().count() == 2)?;
    let (a, b) = (inner.last_child()?.text_range(), outer.last_child()?.text_range());
    let message = "a type is read from the inside out: its argument comes before its name";
    let title = format!("Write `{} {}`", clues.quote(b), clues.quote(a));
    let is_container = |name| matches!(clues.text(name), "list" | "ref" | "option" | "array");
    is_container(a).then(|| {
        Cause::new(outer.text_range(), message).fix(title, clues.trials.swapping(a, b)).odds(LIKELY)
    })
}

/// `string * int list` for `(string * int) list`.
fn ungrouped(tuple: &SyntaxNode) -> Option<Cause> {
    let last = tuple.last_child().filter(|it| it.kind() == NamedType)?;
    let argument = last.first_child().filter(|it| it.kind() != Path)?;
    let edits =
        parenthesizing(TextRange::new(tuple.text_range().start(), argument.text_range().end()));
    let message =
        format!("`{}` applies only to the last part of this tuple type", last.last_child()?);
    Some(
        Cause::new(tuple.text_range(), message)
            .fix("Put the tuple in parentheses", edits)
            .odds(LIKELY),
    )
}

/// An annotation that the whole of its expression contradicts.
fn contradicted(clues: &Clues, mismatch: &Mismatch) -> Option<Cause> {
    let (trials, NodeId::Expr(expr)) = (clues.trials, mismatch.reason.node) else { return None };
    let annotation = match trials.parents.role(trials.parents.outermost_with_same_value(expr)) {
        Role::Annotated(ty) => ty,
        Role::LetValue(pattern) if let Pattern::Annotated { ty, .. } = trials.body[pattern] => ty,
        _ => return None,
    };
    let has = &mismatch.actual;
    let is_coercion = trials
        .parents
        .parent(expr)
        .is_some_and(|it| matches!(trials.body[it], Expr::Coerced { .. }));
    if is_coercion || has.as_arrow().is_some() || has.any(&mut |it| !matches!(it, Type::Apply(..)))
    {
        return None;
    }
    let (range, has) =
        (trials.map.range(annotation), Printer::in_scope(trials.task.scope, &[]).show(has));
    let message =
        format!("the annotation says `{}`, but the value has another type", clues.quote(range));
    let cause =
        Cause::new(range, message).label(trials.bare(expr), format!("this has type `{has}`"));
    Some(cause.fix(format!("Write `{has}`"), [replace(range, &has)]).odds(PLAUSIBLE - 0.5))
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::{diagnostics, mends};

    #[test]
    fn the_order_and_the_grouping() {
        mends("let l : «list int→int list» = []", "inside out");
        mends(
            "let r : string «ref list→list ref» = ref []\nlet add s = r := s :: !r",
            "inside out",
        );
        mends("type env = «→(»string * int«→)» list\nlet e : env = [(\"a\", 1)]", "last part");
    }

    #[test]
    fn a_result_of_another_type() {
        mends("let is_big n : «int→bool» = n > 100", "the annotation says `int`");
    }

    #[test]
    fn an_earlier_annotation_is_a_suspect() {
        let found = diagnostics("let first (l : int list) = List.hd l\nlet s = first [\"a\"]");
        assert!(
            found[0].related.iter().any(|it| it.message.ends_with("the annotation `int list`"))
        );
    }
}
