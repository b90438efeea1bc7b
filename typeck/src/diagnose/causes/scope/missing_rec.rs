//! A function that calls itself with no `rec`. The name is then unbound, or means an earlier one.

use hindsight_syntax::SyntaxKind::*;
use hindsight_syntax::SyntaxNode;
use hindsight_syntax::text::insert;

use super::misspelling::lacks_recursive_call;
use crate::diagnose::causes::{CERTAIN, Cause, Clues, LIKELY, PLAUSIBLE};

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    let bindings =
        clues.item.descendants().filter(|it| it.kind() == Binding && clues.error.is_none());
    found.extend(bindings.filter_map(|it| cause(clues, &it)));
}

fn cause(clues: &Clues, binding: &SyntaxNode) -> Option<Cause> {
    let group = binding.parent()?;
    let keyword = group.first_token().filter(|it| it.kind() == LetKw)?.text_range();
    let head = binding.first_child().filter(|it| it.kind() == NamePattern)?.text_range();
    let is_function = binding.children().count() > 2
        || matches!(binding.last_child()?.kind(), FunExpr | FunctionExpr);
    if !is_function || group.children_with_tokens().any(|it| it.kind() == RecKw) {
        return None;
    }
    let name = clues.text(head);
    let mut uses =
        group.children().filter(|it| it.kind() == Binding).flat_map(|it| it.descendants());
    let call =
        uses.find(|it| it.kind() == NameExpr && clues.text(it.text_range()) == name)?.text_range();
    let is_unbound = clues.unbound.iter().any(|it| it.ranges.contains(&call));
    // A local function that is never called, or never calls itself, is as likely to be meant.
    let is_inside = |name| binding.text_range().contains_range(clues.trials.map.range(name));
    let has_rival =
        clues.unbound.iter().filter_map(|it| it.first_use.as_ref()).any(|(expr, probe)| {
            let mut functions =
                probe.locals.iter().filter(|it| it.1.as_arrow().is_some() && is_inside(it.0));
            functions.any(|it| {
                clues.trials.uses.is_unused(it.0)
                    || lacks_recursive_call(clues, *expr, it.0) == Some(true)
            })
        });
    // A line that starts at the margin may not be part of the definition at all.
    let (tokens, index) = (&clues.tokens, clues.tokens.index_at(call.start()));
    let is_at_margin = tokens[index].indentation <= clues.margin(index)
        && clues.text(head.cover(call)).contains('\n');
    let label = if is_unbound {
        "without `rec`, it is not defined yet"
    } else {
        "without `rec`, this is the earlier one"
    };
    Some(
        Cause::new(head, format!("`{}` calls itself, so its `let` needs `rec`", clues.quote(head)))
            .label(call, label)
            .fix("Write `let rec`", [insert(keyword.end(), " rec")])
            .odds(if has_rival {
                PLAUSIBLE
            } else if is_unbound && !is_at_margin {
                CERTAIN
            } else {
                LIKELY
            }),
    )
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::mends;

    #[test]
    fn unbound_or_hidden() {
        mends("let «→rec »f n = if n = 0 then 1 else f (n - 1)", "needs `rec`");
        mends(
            "let f l = let «→rec »go l = match l with [] -> 0 | _ :: t -> go t in go l",
            "needs `rec`",
        );
        mends(
            "let «→rec »min l = match l with [] -> 0 | h :: t -> if h < min t then h + 0 else min t",
            "needs `rec`",
        );
    }
}
