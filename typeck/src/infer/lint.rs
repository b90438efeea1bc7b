//! Warnings, which are looked for after inference: missing and unused cases, unused variables and
//! discarded results.

mod matches;
mod possible;
mod unused;
mod usefulness;

pub(crate) use self::matches::{closed_rows, missing_cases};
pub(crate) use self::possible::is_possible;
use crate::base::limits;
use crate::hir::{ExprId, UncheckedKind};
use crate::infer::{Inference, Problem, ProblemKind, Task};
use crate::types::{Builtin, Head, Library};

/// Adds the warnings of a definition to its problems.
pub(crate) fn warn(Task { body, scope, .. }: Task, inference: &mut Inference) {
    // An extension may use a variable, or add a case, where its text shows none.
    if inference.table.is_exhausted() || inference.facts.has_unchecked(UncheckedKind::Extensions) {
        return;
    }
    matches::warn(body, inference);
    unused::warn(body, inference);
    body.statements().for_each(|it| discarded(it, scope.library(), inference));
    inference.problems.truncate(limits::DIAGNOSTICS + 1);
}

/// A statement may have any type, but one other than `unit` suggests a forgotten result.
fn discarded(
    statement: ExprId,
    library: &dyn Library,
    Inference { table, facts, problems, .. }: &mut Inference,
) {
    let Some(&ty) = facts.exprs.get(statement).filter(|&&ty| !table.suppresses_errors(ty)) else {
        return;
    };

    let unit = library.builtin(Builtin::Unit).map(Head::Named);
    if table.head_and_arguments(ty).is_some_and(|(head, _)| Some(head) != unit.as_ref()) {
        problems.push(Problem {
            node: statement.into(),
            kind: ProblemKind::DiscardedResult(table.to_type(ty)),
        });
    }
}
