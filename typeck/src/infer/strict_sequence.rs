//! Compares a definition with what `ocamlc -strict-sequence` makes of it.
//!
//! With that flag every statement has type `unit`, so `let twice f = f (); f ()` takes only functions that
//! return `unit`. The types that Hindsight shows stay the usual ones. A value whose type the flag changes
//! keeps its stricter type too, and a definition that uses such a value is inferred again with it.

use std::rc::Rc;

use crate::hir::ExprId;
use crate::infer::{Inference, Problem, ProblemKind, Questions, Task};
use crate::types::{Binding, Entity, Type, Value};

/// Gives the exports of a valid definition their stricter types. Returns the inference under the flag, if
/// that has an error.
pub(crate) fn compare(task: Task, inference: &mut Inference) -> Option<Inference> {
    let is_open = |it: ExprId| {
        inference.facts.exprs.get(it).is_some_and(|&ty| inference.table.is_unsolved(ty))
    };
    if !inference.facts.uses_stricter_type && !task.body.statements().any(is_open) {
        return None;
    }
    let strict = super::infer_with(task, Questions { is_strict: true, ..Questions::default() });
    for (export, other) in inference.exports.iter_mut().zip(&strict.exports) {
        if let (Entity::Value(value), Entity::Value(Value { scheme, .. })) =
            (&export.entity, &other.entity)
            && *scheme != value.scheme
            && !scheme.body.any(&mut |part| matches!(part, Type::Weak(_) | Type::Error))
        {
            let if_strict = Some(Rc::new(scheme.clone()));
            *export = Rc::new(Binding {
                entity: Entity::Value(Value { if_strict, ..value.clone() }),
                ..**export
            });
        }
    }
    // A statement that has another type already has its own warning.
    let is_discarded = |it: &Problem| matches!(it.kind, ProblemKind::DiscardedResult(_));
    let fails = strict.errors().next().is_some() && !inference.problems.iter().any(is_discarded);
    fails.then_some(strict)
}
