//! Constraints: two types that must be equal, and the reason why.

use super::Infer;
use crate::hir::{ExprId, NodeId};
use crate::infer::{
    Mismatch, MismatchKind, ProblemKind, Reason, Rule, TypeId, TypeKind, UnifyError, UnifyErrorKind,
};

/// actual ≐ expected
#[derive(Debug, Clone, Copy)]
pub(crate) struct Constraint {
    /// Usually the type of the reason's node. For an argument it is the type of the function, and
    /// for a pattern that of the matched value.
    pub(crate) actual: TypeId,
    pub(crate) expected: TypeId,
    pub(crate) reason: Reason,
}

impl Infer<'_> {
    /// Infers the type of `expr`, which its parent requires to be `expected`.
    pub(super) fn check(&mut self, expr: ExprId, expected: TypeId) -> bool {
        self.check_by(Rule::Parent, expr, expected)
    }

    pub(super) fn check_by(&mut self, rule: Rule, expr: ExprId, expected: TypeId) -> bool {
        let actual = self.expr(expr, Some(expected));
        let actual = self.erase_optionals(expr, actual, expected);
        self.constrain(actual, expected, expr, rule)
    }

    /// States the constraint `actual ≐ expected`, solves it, and returns whether it holds.
    pub(super) fn constrain(
        &mut self,
        actual: TypeId,
        expected: TypeId,
        node: impl Into<NodeId>,
        rule: Rule,
    ) -> bool {
        if self.is_silent {
            return true;
        }
        let constraint =
            Constraint { actual, expected, reason: Reason { node: node.into(), rule } };
        let error = self.table.unify(actual, expected).err();
        self.observe_constraint(constraint, error);
        if let Some(error) = error {
            self.recover_from(constraint, error);
        }
        error.is_none()
    }

    /// Reports a constraint that failed, and suppresses later errors about the part that was in
    /// conflict, since they would most likely be the same mistake again.
    fn recover_from(&mut self, constraint: Constraint, error: UnifyError) {
        if !self.is_follow_on_error(constraint, error) {
            let mismatch = self.mismatch(constraint, error);
            self.report(constraint.reason.node, ProblemKind::Mismatch(Box::new(mismatch)));
        }
        self.is_tainted_by_errors = true;
        let UnifyError { kind, left, right } = error;
        match constraint.reason.rule {
            Rule::Application { .. } | Rule::Pattern => self.table.suppress_errors(left),
            Rule::Branches { .. } => {
                self.table.suppress_errors(left);
                self.table.suppress_errors(right);
            }
            _ => self.table.suppress_errors(right),
        }
        if kind == UnifyErrorKind::Occurs {
            let variable = if self.table.is_unsolved(left) { left } else { right };
            self.table.bind_to_error(&[variable]);
        }
    }

    /// Whether a failure is likely to follow from a mistake that is already reported.
    fn is_follow_on_error(&self, constraint: Constraint, error: UnifyError) -> bool {
        let Constraint { actual, expected, reason } = constraint;
        let parts = [error.left, error.right, actual, expected];
        self.is_tainted_by_errors && reason.rule == Rule::Naming
            || parts.iter().any(|&ty| self.table.suppresses_errors(ty))
    }

    pub(super) fn mismatch(&self, constraint: Constraint, error: UnifyError) -> Mismatch {
        let show = |ty| self.table.to_type(ty);
        let UnifyError { kind, left, right } = error;
        let cause = match kind {
            UnifyErrorKind::Clash => MismatchKind::Clash(show(left), show(right)),
            UnifyErrorKind::Escape(ty) if self.table.is_ambiguous(ty) => {
                MismatchKind::Ambiguous(show(ty))
            }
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
            sources: [left, right].map(|it| self.source_of(it)),
            monomorphic: None,
        }
    }
}
