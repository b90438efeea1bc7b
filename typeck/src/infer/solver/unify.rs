//! Unification, with the occurs check.
//!
//! [`apply_rule`](InferenceTable::apply_rule) is the algorithm of the textbooks. OCaml adds three
//! things to it: an abbreviation is replaced by what it stands for, the error type agrees with
//! everything, and a local type may not escape from its scope. Polymorphic variants have rules of
//! their own, in [`rows`](super::rows).

use super::{InferenceTable, TypeId, TypeKind, UnifyAction, scope_level};
use crate::base::Level;
use crate::types::Head;

/// Why two types cannot be made equal, and the parts of them where that shows.
#[derive(Debug, Clone, Copy)]
pub(crate) struct UnifyError {
    pub(crate) kind: UnifyErrorKind,
    pub(crate) left: TypeId,
    pub(crate) right: TypeId,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum UnifyErrorKind {
    /// The two parts have different heads.
    Clash,
    /// One part is a variable that occurs in the other.
    Occurs,
    /// One part is a variable from outside the scope of this type, which is in the other.
    Escape(TypeId),
}

/// How two types came to agree.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Agreement {
    /// They are now the same tree.
    Exact,
    /// They agree only through an abbreviation or the error type.
    Loose,
}

impl InferenceTable {
    /// Makes the two types equal, or else leaves them as they were.
    pub(crate) fn unify(&mut self, left: TypeId, right: TypeId) -> Result<(), UnifyError> {
        self.transaction(|table| table.equate(left, right).map(drop))
    }

    /// The same, as a part of the current unification if there is one.
    pub(super) fn unify_within(&mut self, left: TypeId, right: TypeId) -> Result<(), UnifyError> {
        if self.is_unifying { self.equate(left, right).map(drop) } else { self.unify(left, right) }
    }

    /// Why the two types could not be made equal. It leaves them as they were.
    pub(crate) fn conflict(&mut self, left: TypeId, right: TypeId) -> Option<UnifyError> {
        self.transaction(|table| Err(table.equate(left, right).err())).err().flatten()
    }

    /// Applies a rule to `left ≐ right`, and then solves the equations that the rule leaves.
    fn equate(&mut self, left: TypeId, right: TypeId) -> Result<Agreement, UnifyError> {
        self.within_limits(Ok(Agreement::Exact), |table| {
            match table.logged(left, right, Self::apply_rule)? {
                UnifyAction::Delete | UnifyAction::Bind { .. } => Ok(Agreement::Exact),
                UnifyAction::Decompose(left, right) => table.decompose(left, right),
                UnifyAction::MergeRows(left, right) => {
                    let mut equations = table.merge_rows(left, right)?.into_iter();
                    equations.try_for_each(|[a, b]| table.equate(a, b).map(drop))?;
                    Ok(Agreement::Exact)
                }
                UnifyAction::Unfold(a, b) => {
                    if table.has_rows {
                        table.note_row_name(left, right);
                        table.note_row_name(right, left);
                    }
                    table.equate(a, b).and(Ok(Agreement::Loose))
                }
                UnifyAction::Skip => Ok(Agreement::Loose),
            }
        })
    }

    /// ```text
    /// τ ≐ τ                        delete
    /// α ≐ τ,  τ ≐ α                bind α to τ, or fail if α occurs in τ
    /// f(σ₁ … σₙ) ≐ f(τ₁ … τₙ)      decompose
    /// f(…) ≐ g(…)                  fail
    /// ```
    fn apply_rule(&mut self, left: TypeId, right: TypeId) -> Result<UnifyAction, UnifyError> {
        let (left, right) = (self.find(left), self.find(right));
        let action = match (self.kind(left), self.kind(right)) {
            _ if left == right => Ok(UnifyAction::Delete),
            (TypeKind::Variable(_), _) if !self.has_better_name(left, right) => {
                self.bind(left, right)
            }
            (_, TypeKind::Variable(_)) => self.bind(right, left),
            (TypeKind::Error, _) | (_, TypeKind::Error) => Ok(self.skip(left, right)),
            (TypeKind::Apply(Head::Row(_), _), TypeKind::Apply(Head::Row(_), _)) => {
                Ok(UnifyAction::MergeRows(left, right))
            }
            _ => match (self.unfold(left), self.unfold(right)) {
                (None, None) if !self.have_same_head(left, right) => self.clash(left, right),
                (None, None) if self.arguments(left).is_empty() => Ok(UnifyAction::Delete),
                (None, None) => Ok(UnifyAction::Decompose(left, right)),
                (a, b) => Ok(UnifyAction::Unfold(a.unwrap_or(left), b.unwrap_or(right))),
            },
        };
        action.map_err(|kind| UnifyError { kind, left, right })
    }

    /// `f(σ₁ … σₙ) ≐ f(τ₁ … τₙ)` becomes `σ₁ ≐ τ₁, …, σₙ ≐ τₙ`.
    fn decompose(&mut self, left: TypeId, right: TypeId) -> Result<Agreement, UnifyError> {
        self.merge_arrows(left, right);
        let mut agreement = Agreement::Exact;
        for index in 0..self.arguments(left).len() {
            if self.equate(self.arguments(left)[index], self.arguments(right)[index])?
                == Agreement::Loose
            {
                agreement = Agreement::Loose;
            }
        }
        // Linking the two means that a shared part is compared once, however often it occurs.
        // If they agree only loosely, one may contain the other, and a link would make a cycle.
        if agreement == Agreement::Exact {
            let (left, right) = (self.find(left), self.find(right));
            self.link(left.max(right), left.min(right));
        }
        Ok(agreement)
    }

    /// `α ≐ τ` is solved by `α ↦ τ`, unless τ is only an abbreviation for α.
    fn bind(&mut self, variable: TypeId, ty: TypeId) -> Result<UnifyAction, UnifyErrorKind> {
        if self.expand(ty) == variable {
            return Ok(UnifyAction::Delete);
        }
        self.begin_walk();
        self.occurs_check_and_adjust_levels(variable, ty)?;
        self.link(variable, ty);
        Ok(UnifyAction::Bind { variable, ty })
    }

    /// Fails if `ty` contains `variable`, or a type that is declared in a deeper scope. Otherwise
    /// lowers every level in `ty` to the variable's, since Γ may now mention all of `ty`.
    fn occurs_check_and_adjust_levels(
        &mut self,
        variable: TypeId,
        ty: TypeId,
    ) -> Result<(), UnifyErrorKind> {
        let (ty, level) = (self.find(ty), self.node(variable).level);
        if self.node(ty).level < level || self.is_visited(ty) {
            return Ok(());
        }
        if self.node(ty).is_fixed && self.node(ty).level > level {
            return Err(UnifyErrorKind::Escape(ty));
        }
        self.within_limits(Ok(()), |table| {
            let lowered = match table.kind(ty) {
                TypeKind::Variable(_) if ty == variable => Err(UnifyErrorKind::Occurs),
                TypeKind::Rigid(_) if table.node(ty).level > level => {
                    Err(UnifyErrorKind::Escape(ty))
                }
                TypeKind::Apply(head, _) if scope_level(head) > level => {
                    Err(UnifyErrorKind::Escape(ty))
                }
                TypeKind::Apply(Head::Row(_), _) => table.lower_levels(ty, level).and(Ok(level)),
                TypeKind::Apply(..) => table.occurs_check_arguments(variable, ty),
                TypeKind::Variable(_) | TypeKind::Rigid(_) | TypeKind::Error => Ok(level),
            };
            match lowered {
                Ok(level) => table.change(ty, |node| node.level = node.level.min(level)),
                // With `type 'a t = int`, the variable of `'a t` is gone once that is unfolded.
                Err(error) => {
                    let unfolded = table.unfold(ty).ok_or(error)?;
                    table.occurs_check_and_adjust_levels(variable, unfolded)?;
                    table.change(ty, |node| node.link = unfolded);
                }
            }
            table.first_visit(ty);
            Ok(())
        })
    }

    /// Checks each argument of `ty`, and returns the level that `ty` has afterwards.
    fn occurs_check_arguments(
        &mut self,
        variable: TypeId,
        ty: TypeId,
    ) -> Result<Level, UnifyErrorKind> {
        for index in 0..self.arguments(ty).len() {
            self.occurs_check_and_adjust_levels(variable, self.arguments(ty)[index])?;
        }
        Ok(self.level_of_parts(ty))
    }

    /// `f(…) ≐ g(…)` has no solution, unless they are one package type written in two ways, or a
    /// row and the private type that it is to be.
    fn clash(&mut self, left: TypeId, right: TypeId) -> Result<UnifyAction, UnifyErrorKind> {
        let is_solved = self.unify_packages(left, right) || self.unify_private_row(left, right);
        if is_solved { Ok(UnifyAction::Skip) } else { Err(UnifyErrorKind::Clash) }
    }

    /// Nothing is learnt from an unknown type, so whatever it would have solved is unknown too.
    fn skip(&mut self, left: TypeId, right: TypeId) -> UnifyAction {
        self.bind_to_error(&[left, right]);
        UnifyAction::Skip
    }

    pub(super) fn have_same_head(&self, left: TypeId, right: TypeId) -> bool {
        matches!((self.kind(left), self.kind(right)), (TypeKind::Apply(a, _), TypeKind::Apply(b, _)) if a.builds_same_types(b))
            && self.arguments(left).len() == self.arguments(right).len()
    }

    /// Whether both are variables, and `a` is the one to keep. A variable that the user named is
    /// kept before one with no name, and otherwise the older is.
    fn has_better_name(&self, a: TypeId, b: TypeId) -> bool {
        matches!((self.kind(a), self.kind(b)), (TypeKind::Variable(x), TypeKind::Variable(y)) if (x.is_none(), a) < (y.is_none(), b))
    }
}
