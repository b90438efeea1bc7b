//! Finds the suspects of a conflict.
//!
//! A hole removes every constraint of the expression that it replaces. So if a hole in place of an
//! expression does not end the conflict, no hole inside that expression does, and the search skips
//! it. What is left is the slice of the definition that takes part in the conflict.

use crate::diagnose::TrialContext;
use crate::hir::{Expr, ExprId, NodeId, Role};
use crate::infer::{Mismatch, Probe, Problem, ProblemKind};

/// A failed constraint whose cause is to be found.
pub(in crate::diagnose) struct Conflict<'a> {
    pub(in crate::diagnose) mismatch: &'a Mismatch,
    /// Where the definition's other conflicts are.
    others: Vec<NodeId>,
}

impl<'a> Conflict<'a> {
    /// The mismatch of a problem, if blame should search for its cause. One that is due to a weaker
    /// type system needs no search.
    pub(in crate::diagnose) fn of(problem: &Problem) -> Option<&Mismatch> {
        match &problem.kind {
            ProblemKind::Mismatch(mismatch) if mismatch.monomorphic.is_none() => Some(mismatch),
            _ => None,
        }
    }

    pub(in crate::diagnose) fn first(problems: &'a [Problem]) -> Option<Self> {
        let mut all = problems.iter().filter_map(Self::of);
        Some(Self { mismatch: all.next()?, others: all.map(|it| it.reason.node).collect() })
    }
}

pub(super) struct Suspect {
    pub(super) expr: ExprId,
    /// How many constraints still fail with a hole here.
    pub(super) failures: usize,
    pub(super) contains_other_conflict: bool,
    pub(super) probe: Option<Probe>,
}

/// In the order of the text, parents first. `None` if the budget runs out.
pub(super) fn suspects(trials: &mut TrialContext, conflict: &Conflict) -> Option<Vec<Suspect>> {
    let (body, parents) = (trials.body, trials.parents);
    let site = conflict.mismatch.reason.node;
    let failures_at = |failures: &[NodeId]| failures.iter().filter(|&&it| it == site).count();
    let (before, total) = (failures_at(&trials.failures), trials.failures.len());
    let mut pending: Vec<ExprId> = parents.roots.iter().rev().copied().collect();
    let mut suspects = Vec::new();
    while let Some(expr) = pending.pop() {
        // The `(a, b)` of `Node (a, b)` is two arguments, so a single hole cannot replace it.
        // Nor can one replace a label.
        let is_transparent = matches!(body[expr], Expr::Labelled { .. })
            || matches!(body[expr], Expr::Tuple(_))
                && matches!(parents.role(expr), Role::ConstructorArgument { constructor, .. } if trials.facts.arity_of(constructor) > 1);
        if !is_transparent {
            let failures = trials.failures_without(expr)?;
            if failures_at(&failures) >= before {
                continue;
            }
            // One slip in a formula or a call can cause two conflicts, so such an expression may be
            // blamed for both. Two conflicts in a tuple or a `match` are two mistakes.
            let holds = |node: &NodeId| {
                parents
                    .enclosing_expr(*node)
                    .is_some_and(|it| parents.ancestors(it).any(|it| it == expr))
            };
            let contains_other_conflict = holds(&site)
                && conflict.others.iter().any(holds)
                && parents.enclosing_expr(site) != Some(expr);
            let is_call_or_operation =
                matches!(body[expr], Expr::Infix { .. } | Expr::Apply { .. } | Expr::Cons { .. });
            if (is_call_or_operation || !contains_other_conflict) && failures.len() <= total {
                suspects.push(Suspect {
                    expr,
                    failures: failures.len(),
                    contains_other_conflict,
                    probe: trials.probe(expr),
                });
            }
        }
        let start = pending.len();
        body[expr].for_each_child(|child| {
            pending.extend((parents.role(child) != Role::Operator).then_some(child))
        });
        pending[start..].reverse();
    }
    Some(suspects)
}
