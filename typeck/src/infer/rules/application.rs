//! The rules for applying functions and operators.

use crate::hir::ExprId;
use crate::infer::{Infer, InferenceTable, Rule, TypeId, TypeKind};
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
    ) -> TypeId {
        let before = self.table.newest();
        let instance = self.expr(function, None);
        let result = self.apply(call, instance, arguments);
        if self.table.has_equations() {
            self.result_under_equations(instance, before, arguments, result)
        } else {
            result
        }
    }

    fn apply(&mut self, call: ExprId, instance: TypeId, arguments: &[ExprId]) -> TypeId {
        if self.involves_labels(instance, arguments) {
            return self.apply_with_labels(call, instance, arguments, 0);
        }
        let mut function = instance;
        let mut has_failed = false;
        for (index, &argument) in arguments.iter().enumerate() {
            let (parameter, declared_result) = self.table.as_arrow(function).unzip();
            if parameter.is_none()
                && (self.involves_labels(function, &[argument]) || self.is_unknown(function))
            {
                return self.apply_with_labels(call, function, arguments, index);
            }
            let actual = self.expr(argument, parameter);
            let actual = parameter.map_or(actual, |it| self.erase_optionals(argument, actual, it));
            if function == InferenceTable::ERROR {
                continue;
            }
            if has_failed {
                // One mistake, such as a missing argument, makes all the later arguments wrong too.
                self.table.suppress_errors(function);
            }
            let result = self.table.fresh();
            let wanted = self.table.called_with(None, actual, result);
            if !self.constrain(function, wanted, argument, Rule::Application { call, index }) {
                has_failed = true;
                self.table.suppress_errors_within(instance);
                let assumed = declared_result.unwrap_or(InferenceTable::ERROR);
                self.table.bind_fresh(result, assumed);
                self.observe_recovery(result, assumed);
            }
            function = result;
            if index + 1 < arguments.len() {
                self.observe_partial_application(argument, result);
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
    ) -> TypeId {
        let before = self.table.newest();
        let instance = self.observe_node(operator, |this| this.rule_for(operator, None));
        self.facts.exprs.insert(operator, instance);
        let Some([first, second, result]) = self.as_binary(instance) else {
            return self.apply(call, instance, &[left, right]);
        };
        let is_fresh =
            first > before && self.table.is_unsolved(first) && !self.table.is_weak(first);
        if first == second && is_fresh && self.is_constant(result) {
            self.observe_unneeded_instance();
            let a = self.expr(left, None);
            let b = self.expr(right, Some(a));
            self.table.bind_fresh(first, a);
            self.constrain(a, b, left, Rule::Comparison { right });
            return result;
        }
        let mut operands = [(left, first), (right, second)];
        if self.is_guided_by_right_side(operator, left, right) {
            operands.reverse();
        }
        for (operand, expected) in operands {
            if !self.check_operand(operator, operand, operand == left, expected) {
                self.table.suppress_errors_within(instance);
            }
        }
        result
    }

    /// The parameters and result of a type that is written `a -> b -> c`, with no abbreviation or
    /// solved variable in the way.
    fn as_binary(&self, ty: TypeId) -> Option<[TypeId; 3]> {
        let as_made = |ty| match (self.table.kind(ty), self.table.arguments(ty)) {
            (TypeKind::Apply(Head::Arrow, _), &[parameter, result]) => Some((parameter, result)),
            _ => None,
        };
        let (first, rest) = as_made(ty)?;
        let (second, result) = as_made(rest)?;
        Some([first, second, result])
    }

    fn is_constant(&self, ty: TypeId) -> bool {
        matches!(self.table.kind(ty), TypeKind::Apply(..)) && self.table.arguments(ty).is_empty()
    }
}
