//! Questions about a definition's form that are asked once its names are resolved, and the
//! warnings that come of them.

mod matches;
mod recursion;
mod unused;
mod usefulness;
mod values;

pub(crate) use self::matches::missing_cases;
pub(crate) use self::recursion::is_constructive;
pub(crate) use self::usefulness::{Tag, Witness};
pub(crate) use self::values::is_value;
use crate::hir::{Body, Expr, ExprId};
use crate::infer::Inference;
use crate::library::{Builtin, builtin};
use crate::limits;
use crate::problem::{Problem, ProblemKind};
use crate::types::Head;

/// Adds the warnings of a definition to its problems.
pub(crate) fn warn(body: &Body, inference: &mut Inference) {
    if inference.store.is_exhausted() {
        return;
    }
    matches::warn(body, inference);
    unused::warn(body, inference);
    for (_, expr) in body.exprs.iter() {
        match expr {
            Expr::Sequence { statements, .. } => {
                statements.iter().for_each(|&it| discarded(it, inference))
            }
            Expr::While { body, .. } | Expr::For { body, .. } => discarded(*body, inference),
            _ => {}
        }
    }
    inference.problems.truncate(limits::DIAGNOSTICS + 1);
}

/// A statement may have any type, but one other than `unit` suggests a forgotten result.
fn discarded(statement: ExprId, Inference { store, facts, problems, .. }: &mut Inference) {
    let Some(&ty) = facts.exprs.get(statement).filter(|&&ty| !store.is_doubted(ty)) else { return };
    let unit = builtin(Builtin::Unit).map(Head::Named);
    if store.known(ty).is_some_and(|(head, _)| Some(head) != unit.as_ref()) {
        problems.push(Problem {
            node: statement.into(),
            kind: ProblemKind::DiscardedResult(store.snapshot(ty)),
        });
    }
}
