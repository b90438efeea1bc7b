//! A value that is computed now where it has to wait, as the tail of a stream does, or the reverse.

use super::{Cause, Clues, LIKELY};
use crate::base::limits;
use crate::diagnose::repair::builtin_name;
use crate::hir::{Expr, ExprId, NodeId, Role};
use crate::infer::Mismatch;
use crate::types::{Type, may_unify};

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    for mismatch in clues.mismatches().take(limits::SUSPECTS) {
        let NodeId::Expr(expr) = mismatch.reason.node else { continue };
        let causes = delay(
            clues,
            recursive_call_in(clues, expr, &mismatch.expected).unwrap_or(expr),
            mismatch,
        );
        found.extend(causes.map(|it| it.odds(LIKELY).guess()));
    }
}

/// In `let rec from n = Cons (n, from (n + 1))`, the call comes first, and decides what `from` is to return.
fn recursive_call_in(clues: &Clues, expr: ExprId, ty: &Type) -> Option<ExprId> {
    let (trials, range) = (clues.trials, clues.trials.bare(expr));
    let mut calls =
        trials.body.exprs.iter().filter(|(_, it)| matches!(it, Expr::Apply { .. })).map(|it| it.0);
    calls.find(|&it| {
        it != expr
            && range.contains_range(trials.bare(it))
            && matches!(trials.parents.role(it), Role::ConstructorArgument { .. })
            && trials.type_of(it).expanded() == ty.expanded()
    })
}

fn delay(
    clues: &Clues,
    expr: ExprId,
    Mismatch { actual, expected, .. }: &Mismatch,
) -> Option<Cause> {
    let (trials, range) = (clues.trials, clues.trials.bare(expr));
    let is_lazy = |outer: &Type, inner: &Type| {
        let outer = outer.expanded();
        builtin_name(&outer) == Some("lazy_t")
            && outer.arguments().iter().all(|it| may_unify(it, inner))
    };
    let is_thunk = expected.as_arrow().is_some_and(|(parameter, result)| {
        builtin_name(&parameter) == Some("unit") && may_unify(&result, actual)
    });
    if is_lazy(actual, expected) {
        let cause = Cause::new(range, "this is a lazy value, and `Lazy.force` gives what is in it");
        Some(cause.fix("Force it", trials.applying("Lazy.force", expr)))
    } else if is_lazy(expected, actual) {
        let cause = Cause::new(
            range,
            "a lazy value is needed here, which is computed only when it is forced",
        );
        Some(cause.fix("Make it `lazy`", trials.applying("lazy", expr)))
    } else if is_thunk && matches!(trials.body[expr], Expr::Apply { .. } | Expr::Construct { .. }) {
        let is_enclosed = range != trials.outer(expr)
            || matches!(trials.parents.role(expr), Role::FunctionBody | Role::LetValue(_));
        let (before, after) = if is_enclosed { ("fun () -> ", "") } else { ("(fun () -> ", ")") };
        let cause =
            Cause::new(range, "a function is needed here, so that the value is computed later");
        Some(cause.fix("Put `fun () ->` before it", trials.surrounding(range, before, after)))
    } else {
        None
    }
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::mends;

    #[test]
    fn behind_a_function() {
        let stream = "type 'a stream = Cons of 'a * (unit -> 'a stream)\n";
        mends(
            &format!("{stream}let rec from n = Cons (n, «→(fun () -> »from (n + 1)«→)»)"),
            "computed later",
        );
        mends("let d = Domain.spawn («→fun () -> »print_int 1)", "computed later");
    }

    #[test]
    fn behind_lazy() {
        let stream = "type 'a stream = Cons of 'a * 'a stream Lazy.t\n";
        mends(
            &format!("{stream}let rec from n = Cons (n, «→lazy (»from (n + 1)«→)»)"),
            "a lazy value is needed",
        );
        mends(
            &format!("{stream}let tail (Cons (_, t)) : int stream = «→Lazy.force »t"),
            "`Lazy.force`",
        );
    }
}
