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
    let name =
        clues.text(parameters(binding).pop().filter(|it| it.kind() == NamePattern)?.text_range());
    let uses = || {
        body.descendants()
            .filter(|it| matches!(it.kind(), NameExpr | NamePattern) && it.text() == name)
    };
    let is_unused = uses().next().is_none_or(|it| it.kind() == NamePattern);
    let keyword = body.first_token()?.text_range();
    let message = format!("`function` takes one more argument, and does not match on `{name}`");
    let cause = Cause::new(keyword, message).fix(
        format!("Write `match {name} with`"),
        [replace(keyword, format!("match {name} with"))],
    );
    Some(cause.odds(if is_unused { LIKELY } else { PLAUSIBLE - 1.0 }))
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
