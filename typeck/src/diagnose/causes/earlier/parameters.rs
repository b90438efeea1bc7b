//! `function` where `match` was meant, or the reverse, which changes the number of parameters.

use hindsight_syntax::SyntaxKind::*;
use hindsight_syntax::text::{insert, replace};
use hindsight_syntax::{SyntaxNode, TextRange};

use crate::diagnose::Fix;
use crate::diagnose::causes::{Cause, Clues, LIKELY, PLAUSIBLE};

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    for binding in clues.nodes_so_far(&[Binding]) {
        found.extend(parameter_and_function(clues, binding));
        found.extend(match_for_function(clues, binding));
    }
}

pub(super) fn parameters(binding: &SyntaxNode) -> Vec<SyntaxNode> {
    let last = binding.last_child();
    binding
        .children()
        .skip(1)
        .filter(|it| it.kind() != Annotation && Some(it) != last.as_ref())
        .collect()
}

/// Moves an optional parameter before those with no label, unless its default may read one of them.
pub(in crate::diagnose) fn put_optional_first(parameter: &SyntaxNode) -> Option<Fix> {
    let all = parameters(&parameter.parent().filter(|it| it.kind() == Binding)?);
    let (range, text) = (parameter.text_range(), parameter.to_string());
    let first = all.iter().find(|it| it.kind() != LabelledPattern)?.text_range();
    let is_movable = text.starts_with('?')
        && first.start() < range.start()
        && parameter.descendants().all(|it| it.kind() != NameExpr);
    let with_gap = TextRange::new(parameter.prev_sibling()?.text_range().end(), range.end());
    let edits = [insert(first.start(), format!("{text} ")), replace(with_gap, "")];
    is_movable.then(|| Fix::new("Put it first", edits))
}

/// `let f l = function …`, where `l` is never used: `function` takes an argument of its own.
fn parameter_and_function(clues: &Clues, binding: &SyntaxNode) -> Option<Cause> {
    let body = binding.last_child().filter(|it| it.kind() == FunctionExpr)?;
    let is_unused = |name: &&str| {
        let mut uses = body.descendants().filter(|it| matches!(it.kind(), NameExpr | NamePattern));
        uses.find(|it| it.text() == *name).is_none_or(|it| it.kind() == NamePattern)
    };
    let names = parameters(binding).into_iter().filter(|it| it.kind() == NamePattern);
    let names: Vec<&str> = names.map(|it| clues.text(it.text_range())).collect();
    let unused = names.iter().copied().rfind(is_unused);
    let name = unused.or(names.last().copied())?;
    let keyword = body.first_token()?.text_range();
    let message = format!("`function` takes one more argument, and does not match on `{name}`");
    let cause = Cause::new(keyword, message).fix(
        format!("Write `match {name} with`"),
        [replace(keyword, format!("match {name} with"))],
    );
    Some(cause.odds(if unused.is_some() { LIKELY } else { PLAUSIBLE - 1.0 }))
}

/// `let rec f acc = match acc with … -> f (h :: acc) t`, where the list to match has no name.
fn match_for_function(clues: &Clues, binding: &SyntaxNode) -> Option<Cause> {
    let body = binding.last_child().filter(|it| it.kind() == MatchExpr)?;
    let (name, subject, all) = (binding.first_child()?, body.first_child()?, parameters(binding));
    let has_one_more = |call: &SyntaxNode| {
        call.kind() == ApplyExpr
            && call.first_child().is_some_and(|it| it.text() == name.text())
            && call.children().skip(1).count() == all.len() + 1
    };
    let call = body.descendants().find(has_one_more)?;
    // The call that starts the recursion shows that the extra argument is meant.
    clues
        .tree
        .descendants()
        .filter(|it| it.text_range().start() >= body.text_range().end())
        .find(has_one_more)?;
    let uses = body.descendants().filter(|it| it.kind() == NameExpr && it.text() == subject.text());
    if !all.iter().any(|it| it.text() == subject.text()) || uses.count() < 2 {
        return None;
    }
    let with = body.children_with_tokens().find(|it| it.kind() == WithKw)?;
    let head = body.first_token()?.text_range().cover(with.text_range());
    let message =
        format!("`{}` has no parameter for its last argument", clues.quote(name.text_range()));
    let cause = Cause::new(head, message).label(call.text_range(), "here it is given one more");
    Some(
        cause
            .fix("Match on that argument, with `function`", [replace(head, "function")])
            .odds(LIKELY - 1.0),
    )
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::mends;

    #[test]
    fn function_after_a_parameter() {
        mends(
            "let size l = «function→match l with» [] -> 0 | _ -> 1\nlet n = size [] + 1",
            "one more argument",
        );
    }

    #[test]
    fn no_parameter_for_the_list() {
        mends(
            "let rec go acc = «match acc with→function» [] -> acc | h :: t -> go (h :: acc) t\nlet l = go [] [1]",
            "no parameter",
        );
    }
}
