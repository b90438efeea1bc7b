//! Constraints: two types that must be equal, and the reason why.

use super::{Event, Hint, Infer};
use crate::hir::{ExprId, NodeId};
use crate::name::Name;
use crate::problem::{Cause, Mismatch, ProblemKind};
use crate::solve::{Conflict, Failure, Shape, Ty};

/// actual ≐ expected
#[derive(Debug, Clone, Copy)]
pub(crate) struct Constraint {
    /// The type of the reason's node, or of the function that it is given to, or of the value
    /// that it is matched against.
    pub(crate) actual: Ty,
    pub(crate) expected: Ty,
    pub(crate) reason: Reason,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Reason {
    pub(crate) node: NodeId,
    pub(crate) rule: Rule,
}

/// What a node is to its parent, which is why its type is constrained.
#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub(crate) enum Rule {
    /// The argument at `index` of the application `call`.
    Argument {
        call: ExprId,
        index: usize,
    },
    Operand,
    /// The left operand of an operator that wants two of a kind, such as `=`.
    Compared {
        right: ExprId,
    },
    ConstructorArgument,
    /// A later element of a list or an array.
    Element,
    FieldValue,
    /// The `r` of `r.f` and of `{ r with … }`.
    Record,
    /// A field that `{ r with … }` takes over from `r`.
    FieldKept(Name),
    Collection,
    /// An index, or the bound of a loop.
    Integer,
    /// The `v` of `a.(i) <- v`.
    Stored,
    /// Of `if`, `while`, `assert` or `when`.
    Condition,
    /// The `then` branch of an `if`, which must agree with the other.
    Branch {
        otherwise: ExprId,
    },
    /// The `then` branch of an `if` that has no other.
    LoneBranch,
    /// The body of a later case.
    Case,
    /// The body of a case of `try`.
    Handler,
    Annotation,
    /// The value of a `let`, which its pattern takes apart.
    Bound,
    /// The result of a recursive function, which its own calls have made use of.
    Recursion,
    /// A pattern, which must fit what it is matched against.
    Pattern,
    /// A variable in a later alternative of an or-pattern.
    Alternative,
    /// A local module's body, whose type must make sense without the module.
    LocalScope,
    /// Only names a type: it cannot fail unless something else has.
    Naming,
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
