//! An exception that is returned and not raised, or matched as if it were a value.

use hindsight_syntax::SyntaxKind::{ApplyExpr, Case, ConstructorExpr, IfExpr, ParenExpr};
use hindsight_syntax::SyntaxNode;
use hindsight_syntax::text::insert;

use super::{Cause, Clues, LIKELY};
use crate::base::limits;
use crate::diagnose::repair::builtin_name;
use crate::hir::{Expr, NodeId};
use crate::infer::Mismatch;
use crate::types::Type;

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    found.extend(clues.mismatches().filter_map(|it| unmarked(clues, it)));
    let has_exception = |ty: &Type| ty.any(&mut |it| builtin_name(it) == Some("exn"));
    let is_about_one =
        clues.mismatches().any(|it| has_exception(&it.actual) || has_exception(&it.expected))
            || clues
                .rejected_members()
                .any(|it| it.0.value().is_some_and(|it| has_exception(&it.scheme.body)));
    if is_about_one {
        let names = clues.nodes_so_far(&[ConstructorExpr]).rev();
        found.extend(names.filter_map(|it| returned(clues, it)).take(limits::SUSPECTS));
    }
}

/// `[] -> Not_found` is valid, so the error may come only where its function is used.
fn returned(clues: &Clues, constructor: &SyntaxNode) -> Option<Cause> {
    clues.is_exception(clues.text(constructor.text_range())).then_some(())?;
    let is_part = |it: &SyntaxNode| {
        it.parent().is_some_and(|parent| match parent.kind() {
            ApplyExpr => it == constructor && parent.first_child().as_ref() == Some(it),
            kind => kind == ParenExpr,
        })
    };
    let whole = constructor.ancestors().find(|it| !is_part(it))?;
    matches!(whole.parent()?.kind(), Case | IfExpr).then_some(())?;
    let (range, is_call) = (whole.text_range(), whole.kind() == ApplyExpr);
    let (before, after) = if is_call { ("raise (", ")") } else { ("raise ", "") };
    let cause = Cause::new(range, "an exception is only a value until it is given to `raise`");
    Some(
        cause
            .fix("Add `raise`", clues.trials.surrounding(range, before, after))
            .odds(LIKELY + 1.0)
            .guess(),
    )
}

fn unmarked(clues: &Clues, mismatch: &Mismatch) -> Option<Cause> {
    let (trials, NodeId::Pattern(pattern)) = (clues.trials, mismatch.reason.node) else {
        return None;
    };
    let Expr::Match { cases, .. } = &trials.body[trials.parents.enclosing_expr(pattern.into())?]
    else {
        return None;
    };
    let is_exception =
        [&mismatch.actual, &mismatch.expected].iter().any(|it| builtin_name(it) == Some("exn"));
    (is_exception && cases.iter().any(|it| it.pattern == pattern)).then(|| {
        let range = trials.map.patterns[pattern].outer;
        Cause::new(
            range,
            "a `match` catches an exception only in a case that starts with `exception`",
        )
        .fix("Add `exception`", [insert(range.start(), "exception ")])
        .odds(LIKELY + 1.0)
        .guess()
    })
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::mends;

    #[test]
    fn returned() {
        mends(
            "exception Empty\nlet first = function [] -> «→raise »Empty | h :: _ -> h + 1",
            "only a value",
        );
        mends(
            "let div a b = if b = 0 then «→raise (»Failure \"zero\"«→)» else a / b",
            "only a value",
        );
        mends(
            "let first = function [] -> «→raise »Not_found | h :: _ -> h\nlet n = first [ 1 ] + 1",
            "only a value",
        );
    }

    #[test]
    fn after_the_cases_for_values() {
        mends(
            "let f l = match List.assoc 1 l with true -> 1 | false -> 2 | «→exception »Not_found -> 0",
            "catches",
        );
    }
}
