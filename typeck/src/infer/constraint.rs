//! Constraints: two types that must be equal, and the reason why.

use super::{Event, Hint, Infer};
use crate::hir::{ExprId, NodeId};
use crate::infer::{Cause, Conflict, Failure, Mismatch, ProblemKind, Reason, Rule, Shape, Ty};

/// actual ≐ expected
#[derive(Debug, Clone, Copy)]
pub(crate) struct Constraint {
    /// The type of the reason's node, or of the function that it is given to, or of the value
    /// that it is matched against.
    pub(crate) actual: Ty,
    pub(crate) expected: Ty,
    pub(crate) reason: Reason,
}

impl Infer<'_> {
    /// Infers the type of `expr` and requires it to be `expected`.
    pub(super) fn check(&mut self, expr: ExprId, expected: Ty, rule: Rule) -> bool {
        let actual = self.expr(expr, Hint::Some(expected));
        self.constrain(actual, expected, expr, rule)
    }

    /// States a constraint and solves it. If it fails, it is reported and has no effect, except
    /// that the type that was expected is doubted from then on.
    pub(super) fn constrain(
        &mut self,
        actual: Ty,
        expected: Ty,
        node: impl Into<NodeId>,
        rule: Rule,
    ) -> bool {
        let constraint =
            Constraint { actual, expected, reason: Reason { node: node.into(), rule } };
        let failure = self.store.unify(actual, expected).err();
        self.trace(|this| Event::Solve { constraint, moves: this.store.take_moves(), failure });
        let Some(failure) = failure else { return true };
        if !self.is_echo(constraint, failure) {
            let mismatch = self.mismatch(constraint, failure);
            self.report(constraint.reason.node, ProblemKind::Mismatch(Box::new(mismatch)));
        }
        self.is_tainted = true;
        self.failures.push(constraint.reason.node);
        match rule {
            Rule::Argument { .. } | Rule::Pattern => self.store.doubt(failure.left),
            Rule::Branch { .. } => {
                [failure.left, failure.right].into_iter().for_each(|ty| self.store.doubt(ty))
            }
            _ => self.store.doubt(failure.right),
        }
        if failure.conflict == Conflict::Occurs {
            let variable =
                if self.store.is_unknown(failure.left) { failure.left } else { failure.right };
            self.store.poison(&[variable]);
        }
        false
    }

    /// Whether a failure is likely to follow from a mistake that is already reported.
    fn is_echo(&self, constraint: Constraint, failure: Failure) -> bool {
        let Constraint { actual, expected, reason } = constraint;
        let parts = [failure.left, failure.right, actual, expected];
        self.is_tainted && reason.rule == Rule::Naming
            || parts.iter().any(|&ty| self.store.is_doubted(ty))
    }

    pub(super) fn mismatch(&self, constraint: Constraint, failure: Failure) -> Mismatch {
        let show = |ty| self.store.snapshot(ty);
        let Failure { conflict, left, right } = failure;
        let cause = match conflict {
            Conflict::Clash => Cause::Clash(show(left), show(right)),
            Conflict::Escape(ty) => Cause::Escape(show(ty)),
            Conflict::Occurs if matches!(self.store.shape(left), Shape::Variable(_)) => {
                Cause::Occurs { variable: show(left), within: show(right) }
            }
            Conflict::Occurs => Cause::Occurs { variable: show(right), within: show(left) },
        };
        let Constraint { actual, expected, reason } = constraint;
        Mismatch {
            reason,
            actual: show(actual),
            expected: show(expected),
            cause,
            sources: [left, right].map(|it| self.maker(it)),
            monomorphic: None,
        }
    }
}
