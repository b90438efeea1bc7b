//! Constraints: two types that must be equal, and the reason why.

use super::{Event, Expectation, Infer};
use crate::hir::{ExprId, NodeId};
use crate::infer::{
    Mismatch, MismatchKind, ProblemKind, Reason, Rule, TypeId, TypeKind, UnifyError, UnifyErrorKind,
};

/// actual ≐ expected
#[derive(Debug, Clone, Copy)]
pub(crate) struct Constraint {
    /// The type of the reason's node, or of the function that it is given to, or of the value
    /// that it is matched against.
    pub(crate) actual: TypeId,
    pub(crate) expected: TypeId,
    pub(crate) reason: Reason,
}

impl Infer<'_> {
    /// Infers the type of `expr` and requires it to be `expected`.
    pub(super) fn check(&mut self, expr: ExprId, expected: TypeId, rule: Rule) -> bool {
        let actual = self.expr(expr, Expectation::Some(expected));
        self.constrain(actual, expected, expr, rule)
    }

    /// States a constraint and solves it. If it fails, it is reported and has no effect, except
    /// that the type that was expected is doubted from then on.
    pub(super) fn constrain(
        &mut self,
        actual: TypeId,
        expected: TypeId,
        node: impl Into<NodeId>,
        rule: Rule,
    ) -> bool {
        let constraint =
            Constraint { actual, expected, reason: Reason { node: node.into(), rule } };
        let failure = self.table.unify(actual, expected).err();
        self.trace(|this| Event::Solve {
            constraint,
            unify_steps: this.table.take_steps(),
            failure,
        });
        let Some(failure) = failure else { return true };
        if !self.is_follow_on_error(constraint, failure) {
            let mismatch = self.mismatch(constraint, failure);
            self.report(constraint.reason.node, ProblemKind::Mismatch(Box::new(mismatch)));
        }
        self.is_tainted_by_errors = true;
        self.failures.push(constraint.reason.node);
        match rule {
            Rule::Argument { .. } | Rule::Pattern => self.table.suppress_errors(failure.left),
            Rule::Branch { .. } => [failure.left, failure.right]
                .into_iter()
                .for_each(|ty| self.table.suppress_errors(ty)),
            _ => self.table.suppress_errors(failure.right),
        }
        if failure.kind == UnifyErrorKind::Occurs {
            let variable =
                if self.table.is_unknown(failure.left) { failure.left } else { failure.right };
            self.table.bind_to_error(&[variable]);
        }
        false
    }

    /// Whether a failure is likely to follow from a mistake that is already reported.
    fn is_follow_on_error(&self, constraint: Constraint, failure: UnifyError) -> bool {
        let Constraint { actual, expected, reason } = constraint;
        let parts = [failure.left, failure.right, actual, expected];
        self.is_tainted_by_errors && reason.rule == Rule::Naming
            || parts.iter().any(|&ty| self.table.suppresses_errors(ty))
    }

    pub(super) fn mismatch(&self, constraint: Constraint, failure: UnifyError) -> Mismatch {
        let show = |ty| self.table.to_type(ty);
        let UnifyError { kind, left, right } = failure;
        let cause = match kind {
            UnifyErrorKind::Clash => MismatchKind::Clash(show(left), show(right)),
            UnifyErrorKind::Escape(ty) => MismatchKind::Escape(show(ty)),
            UnifyErrorKind::Occurs if matches!(self.table.kind(left), TypeKind::Variable(_)) => {
                MismatchKind::Occurs { variable: show(left), within: show(right) }
            }
            UnifyErrorKind::Occurs => {
                MismatchKind::Occurs { variable: show(right), within: show(left) }
            }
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
