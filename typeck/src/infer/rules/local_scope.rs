//! The scope of the types and equations that a pattern declares, by matching a GADT or an effect, or by
//! unpacking a module.

use crate::hir::{Expr, ExprId};
use crate::infer::{Expectation, Infer, InferenceTable, LocalScope, Rule, TypeId};

impl Infer<'_> {
    /// ```text
    /// Γ, a, E ⊢ e : τ    no a is in σ
    /// ───────────────────────────────  τ ≐ σ, under E
    ///            Γ ⊢ e : σ
    /// ```
    ///
    /// Ends the scope of the types and equations that the patterns of `id` have declared. Its type
    /// `ty` meets the expected type while they still hold.
    pub(super) fn leave_local_scope(
        &mut self,
        id: ExprId,
        ty: TypeId,
        expectation: Expectation,
        outer: LocalScope,
    ) -> TypeId {
        let (result, rule) = match self.usable_expectation(expectation) {
            Some(expected) if self.table.has_equations() => (expected, Rule::Parent),
            _ => (self.table.variable(None, outer.level), Rule::LocalScope),
        };
        let ty = self.erase_optionals(id, ty, result);
        let fits = self.constrain(ty, result, self.escaping_part(id, rule), rule);
        self.table.replace_scope(outer);
        if fits { result } else { InferenceTable::ERROR }
    }

    /// Runs `inside` one level deeper. If its patterns have declared types or equations, this also
    /// returns their scope, to be entered by the code that they guard.
    pub(super) fn in_own_scope<T>(
        &mut self,
        inside: impl FnOnce(&mut Self) -> T,
    ) -> (T, Option<LocalScope>) {
        self.at_deeper_level(|this| this.with_scope_of(inside))
    }

    /// The same at the current level.
    pub(super) fn with_scope_of<T>(
        &mut self,
        inside: impl FnOnce(&mut Self) -> T,
    ) -> (T, Option<LocalScope>) {
        let outer = self.table.local_scope();
        let result = inside(self);
        (result, Some(self.table.replace_scope(outer)).filter(|&it| it != outer))
    }

    /// A type escapes from a function or a `let` through its body.
    fn escaping_part(&self, mut id: ExprId, rule: Rule) -> ExprId {
        use Expr::{Fun, LabelledFun, Let};
        while let (
            Rule::LocalScope,
            Fun { body, .. } | LabelledFun { body, .. } | Let { body, .. },
        ) = (rule, &self.body[id])
        {
            id = *body;
        }
        id
    }
}
