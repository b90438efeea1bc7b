//! Questions about a definition's form that are asked once its names are resolved, and the
//! warnings that come of them.

mod matches;

mod unused;
mod usefulness;

pub(crate) use self::matches::missing_cases;
use crate::base::limits;
use crate::hir::{Expr, ExprId};
use crate::infer::{Inference, Problem, ProblemKind, Task};
use crate::types::{Builtin, Head};

/// Adds the warnings of a definition to its problems.
pub(super) fn warn(Task { body, scope, .. }: Task, inference: &mut Inference) {
    if inference.table.is_exhausted() {
        return;
    }
    matches::warn(body, inference);
    unused::warn(body, inference);
    let unit = scope.library().builtin(Builtin::Unit).map(Head::Named);
    for (_, expr) in body.exprs.iter() {
        match expr {
            Expr::Sequence { statements, .. } => {
                statements.iter().for_each(|&it| discarded(it, unit.as_ref(), inference))
            }
            Expr::While { body, .. } | Expr::For { body, .. } => {
                discarded(*body, unit.as_ref(), inference)
            }
            _ => {}
        }
    }
    inference.problems.truncate(limits::DIAGNOSTICS + 1);
}

/// A statement may have any type, but one other than `unit` suggests a forgotten result.
fn discarded(
    statement: ExprId,
    unit: Option<&Head>,
    Inference { table, facts, problems, .. }: &mut Inference,
) {
    let Some(&ty) = facts.exprs.get(statement).filter(|&&ty| !table.suppresses_errors(ty)) else {
        return;
    };

    if table.head_and_arguments(ty).is_some_and(|(head, _)| Some(head) != unit) {
        problems.push(Problem {
            node: statement.into(),
            kind: ProblemKind::DiscardedResult(table.to_type(ty)),
        });
    }
}
