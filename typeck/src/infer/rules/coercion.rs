//! The rule for coercions.

use crate::hir::{ExprId, TypeExprId};
use crate::infer::{Infer, Rule, TypeId};

impl Infer<'_> {
    /// ```text
    /// Γ ⊢ e : τ    τ is a subtype of σ
    /// ────────────────────────────────
    ///         Γ ⊢ (e :> σ) : σ
    /// ```
    pub(super) fn coercion(&mut self, inner: ExprId, ty: TypeExprId) -> TypeId {
        let target = self.annotation(ty);
        let actual = self.expr(inner, None);
        // A type is a subtype of itself, so where the coercion fails this constraint does too.
        let is_equality =
            !self.table.has_rows_to_loosen(target) && self.table.conflict(actual, target).is_none();
        if is_equality || !self.table.coerce(actual, target) {
            self.constrain(actual, target, inner, Rule::Parent);
        }
        target
    }
}
