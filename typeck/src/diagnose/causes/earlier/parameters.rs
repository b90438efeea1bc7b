//! A function whose parameters are not those that its calls or its signature expect.

use hindsight_syntax::SyntaxKind::*;
use hindsight_syntax::SyntaxNode;
use hindsight_syntax::text::{insert, replace};

use crate::diagnose::causes::{Cause, Clues, LIKELY, PLAUSIBLE};
use crate::diagnose::trial::rebracketing;

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    for binding in
        clues.items_so_far().flat_map(|it| it.descendants()).filter(|it| it.kind() == Binding)
    {
        found.extend(parameter_and_function(clues, &binding));
        found.extend(match_for_function(clues, &binding));
        let is_exported = binding.parent().is_some_and(|it| it.kind() == LetItem);
        if clues.item.kind() == ModuleItem
            && is_exported
            && binding.ancestors().any(|it| it == clues.item)
        {
            found.extend(regrouped(clues, &binding));
        }
    }
}

fn parameters(binding: &SyntaxNode) -> Vec<SyntaxNode> {
    let last = binding.last_child();
    binding
        .children()
        .skip(1)
        .filter(|it| it.kind() != Annotation && Some(it) != last.as_ref())
        .collect()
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

fn regrouped(clues: &Clues, binding: &SyntaxNode) -> Option<Cause> {
    let all = parameters(binding);
    let whole = all.first()?.text_range().cover(all.last()?.text_range());
    if let [only] = &all[..] {
        let parts: Vec<_> = only
            .first_child()
            .filter(|it| it.kind() == TuplePattern)?
            .children()
            .map(|it| it.text_range())
            .collect();
        let edits =
            [rebracketing(whole, "", ""), clues.trials.reseparating(&parts, ",", "")].concat();
        let cause =
            Cause::new(whole, "the signature takes these arguments one by one, and not as a tuple");
        return Some(cause.fix("Take the parameters one by one", edits).odds(LIKELY));
    }
    let commas = all.iter().rev().skip(1).map(|it| insert(it.text_range().end(), ","));
    let edits = clues.trials.surrounding(whole, "(", ")").into_iter().chain(commas);
    let cause = Cause::new(whole, "the signature takes these arguments together, as a tuple");
    Some(cause.fix("Take the parameters as a tuple", edits).odds(LIKELY))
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

    #[test]
    fn against_a_signature() {
        mends(
            "module M : sig val f : int -> int -> int end = struct let f «(a, b)→a b» = a + b end",
            "one by one",
        );
        mends(
            "module M : sig val f : int * int -> int end = struct let f «a b→(a, b)» = a + b end",
            "as a tuple",
        );
    }
}
