//! The variable of a last case, which is used as if the tags of the earlier cases were gone from its type.

use hindsight_syntax::text::insert;
use itertools::Itertools;

use crate::diagnose::causes::{Cause, Clues};
use crate::diagnose::wording::stray_tags;
use crate::hir::{Expr, NodeId, Pattern};
use crate::infer::{Mismatch, MismatchKind};

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    found.extend(clues.mismatches().filter_map(|it| narrowing(clues, it)));
}

fn narrowing(clues: &Clues, mismatch: &Mismatch) -> Option<Cause> {
    let (trials, body) = (clues.trials, clues.trials.body);
    let (NodeId::Expr(used), MismatchKind::Clash(a, b)) = (mismatch.reason.node, &mismatch.cause)
    else {
        return None;
    };
    let (a, b) = a.row().zip(b.row())?;
    let (has, allowed) =
        if a.is_closed && stray_tags(b, a).next().is_some() { (b, a) } else { (a, b) };
    let (stray, binder) = (stray_tags(has, allowed).next()?, trials.facts.binder_of(body, used)?);
    let is_whole_case = |expr| match &body[expr] {
        Expr::Function(cases) | Expr::Match { cases, .. } => {
            cases.iter().skip(1).any(|it| body[it.pattern] == Pattern::Variable(binder))
        }
        _ => false,
    };
    if !trials.parents.ancestors(used).any(is_whole_case) {
        return None;
    }
    let tags = allowed
        .tags
        .iter()
        .map(|it| format!("`{}{}", it.name, if it.has_argument() { " _" } else { "" }))
        .join(" | ");
    let (name, range) = (body[binder], trials.map.range(binder));
    let message = format!(
        "`{name}` keeps the tag `{}` in its type, unless its pattern lists the other tags",
        stray.name
    );
    let cause = Cause::new(range, message)
        .label(trials.bare(used), format!("so `{name}` cannot be used here"));
    Some(cause.fix("List the tags", [insert(range.start(), format!("({tags}) as "))]))
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::mends;

    #[test]
    fn passed_to_a_function_with_fewer_tags() {
        mends(
            "let f = function `A -> 1 | `B n -> n\nlet g = function `C -> 3 | «→(`A | `B _) as »x -> f x",
            "keeps the tag `C`",
        );
    }
}
