//! Compares a definition in `hm-light` or `stlc` with the same one in `hm`.
//!
//! If `hm` accepts what the file's system rejects, then the cause is a `let` that is not
//! polymorphic, and the error should say so.

use std::rc::Rc;

use crate::base::{Origin, System};
use crate::hir::{Expr, ExprId, NodeId};
use crate::infer;
use crate::infer::{Inference, MonomorphicLet, ProblemKind, Resolution, Task};
use crate::types::{Binding, Entity, Type, Value};

pub(super) fn compare_with_hm(task: Task, inference: &mut Inference) {
    if task.system == System::Hm {
        return;
    }
    let in_hm = infer::infer(Task { system: System::Hm, ..task });
    for (export, other) in inference.exports.iter_mut().zip(&in_hm.exports) {
        if let (Entity::Value(value), Entity::Value(Value { scheme, .. })) =
            (&export.entity, &other.entity)
            && *scheme != value.scheme
            && !scheme.body.any(&mut |part| matches!(part, Type::Weak(_) | Type::Error))
        {
            let entity = Entity::Value(Value { in_hm: Some(scheme.clone()), ..value.clone() });
            *export = Rc::new(Binding { entity, ..**export });
        }
    }
    if !in_hm.is_tainted_by_errors {
        for problem in inference.problems.iter_mut() {
            if let ProblemKind::Mismatch(mismatch) = &mut problem.kind {
                mismatch.monomorphic = culprit(task, &in_hm, problem.node);
            }
        }
    }
}

/// The last variable, up to the end of `failed`, that is polymorphic only in `hm`.
fn culprit(task: Task, in_hm: &Inference, failed: NodeId) -> Option<MonomorphicLet> {
    let polymorphic = |(id, expr): (ExprId, &Expr)| {
        let Expr::Variable(name) = expr else { return None };
        let origin = match in_hm.facts.resolutions.get(name.last)? {
            &Resolution::Local(binder) => {
                let is_generic = in_hm.facts.names.get(name.last) != in_hm.facts.names.get(binder);
                is_generic.then_some(Origin { definition: task.definition, name: binder })
            }
            Resolution::Item(binding)
                if matches!(binding.entity, Entity::Value(Value { in_hm: Some(_), .. })) =>
            {
                binding.origin
            }
            _ => None,
        };
        Some((
            id,
            MonomorphicLet { name: task.body[name.last], origin: origin?, system: task.system },
        ))
    };
    let uses: Vec<_> = task.body.exprs.iter().filter_map(polymorphic).collect();
    let before =
        uses.iter().rfind(|(id, _)| !matches!(failed, NodeId::Expr(failed) if *id > failed));
    before.or(uses.first()).map(|(_, monomorphic)| *monomorphic)
}
