//! The rules for applying functions and operators.

use crate::hir::ExprId;
use crate::infer::{Event, Infer, Rule, Shape, Store, Ty};
use crate::types::Head;

impl Infer<'_> {
    /// ```text
    /// Γ ⊢ f : τ₁    Γ ⊢ x : τ₂    α fresh
    /// ───────────────────────────────────  τ₁ ≐ τ₂ → α
    ///            Γ ⊢ f x : α
    /// ```
    pub(super) fn application(
        &mut self,
        call: ExprId,
        function: ExprId,
        arguments: &[ExprId],
    ) -> Ty {
        let instance = self.expr(function, None);
        self.apply(call, instance, arguments)
    }

    fn apply(&mut self, call: ExprId, instance: Ty, arguments: &[ExprId]) -> Ty {
        let mut function = instance;
        let mut has_failed = false;
        for (index, &argument) in arguments.iter().enumerate() {
            let (parameter, declared_result) = self.store.as_arrow(function).unzip();
            let actual = self.expr(argument, parameter);
            if function == Store::ERROR {
                continue;
            }
            if has_failed {
                // One slip, such as a missing argument, puts all the later ones out of place.
                self.store.doubt(function);
            }
            let result = self.store.fresh();
            let wanted = self.store.arrow(actual, result);
            if !self.constrain(function, wanted, argument, Rule::Argument { call, index }) {
                has_failed = true;
                self.store.doubt_throughout(instance);
                self.store.assume(result, declared_result.unwrap_or(Store::ERROR));
            }
            function = result;
            if index + 1 < arguments.len() {
                self.trace(|_| Event::Applied { argument, ty: result });
            }
        }
        function
    }

    /// ```text
    /// Γ ⊢ ⊕ : σ₁ → σ₂ → σ    Γ ⊢ a : τ₁    Γ ⊢ b : τ₂
    /// ───────────────────────────────────────────────  τ₁ ≐ σ₁, τ₂ ≐ σ₂
    ///                 Γ ⊢ a ⊕ b : σ
    /// ```
    ///
    /// Where σ₁ and σ₂ are one fresh variable, as for `=`, that comes to τ₁ ≐ τ₂.
    pub(super) fn infix(
        &mut self,
        call: ExprId,
        operator: ExprId,
        left: ExprId,
        right: ExprId,
    ) -> Ty {
        let before = self.store.newest();
        let instance = self.making(operator, |this| this.rule_for(operator, None));
        self.facts.exprs.insert(operator, instance);
        let Some([first, second, result]) = self.as_binary(instance) else {
            return self.apply(call, instance, &[left, right]);
        };
        let is_fresh = first > before && self.store.is_unknown(first) && !self.store.is_weak(first);
        if first == second && is_fresh && self.is_constant(result) {
            self.untrace_use();
            let a = self.expr(left, None);
            let b = self.expr(right, Some(a));
            self.store.assume(first, a);
            self.constrain(a, b, left, Rule::Compared { right });
            return result;
        }
        for (operand, expected) in [(left, first), (right, second)] {
            if !self.check(operand, expected, Rule::Operand) {
                self.store.doubt_throughout(instance);
            }
        }
        result
    }

    /// The parameters and result of a type that was made as `a -> b -> c`.
    fn as_binary(&self, ty: Ty) -> Option<[Ty; 3]> {
        let as_made = |ty| match (self.store.shape(ty), self.store.arguments(ty)) {
            (Shape::Apply(Head::Arrow, _), &[parameter, result]) => Some((parameter, result)),
            _ => None,
        };
        let (first, rest) = as_made(ty)?;
        let (second, result) = as_made(rest)?;
        Some([first, second, result])
    }

    fn is_constant(&self, ty: Ty) -> bool {
        matches!(self.store.shape(ty), Shape::Apply(..)) && self.store.arguments(ty).is_empty()
    }
}
