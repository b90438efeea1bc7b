//! The rule for `let*`, `and*` and the other binding operators.

use crate::hir::{ExprId, OperatorClause};
use crate::infer::{Expectation, Infer, InferenceTable, Rule, TypeId};
use crate::types::Head;

impl Infer<'_> {
    /// ```text
    /// α, β, γ, δ fresh    Γ ⊢ ( let* ) : σ    Γ ⊢ a : τ₁    Γ, x : β ⊢ b : τ₂
    /// ───────────────────────────────────────────────────────────────────────  σ ≐ α → (β → γ) → δ, τ₁ ≐ α, τ₂ ≐ γ
    ///                       Γ ⊢ let* x = a in b : δ
    /// ```
    ///
    /// `let* x = a and* y = b in c` is `let* (x, y) = ( and* ) a b in c`.
    pub(super) fn let_operator(
        &mut self,
        id: ExprId,
        clauses: &[OperatorClause],
        body: ExprId,
        expectation: Expectation,
    ) -> TypeId {
        let Some((first, others)) = clauses.split_first() else { return InferenceTable::ERROR };
        let matched: Vec<TypeId> = clauses.iter().map(|_| self.table.fresh()).collect();
        let pairs = matched[1..]
            .iter()
            .fold(matched[0], |left, &right| self.table.apply(Head::Tuple, &[left, right]));
        let continued = self.table.fresh();
        let continuation = self.table.arrow(pairs, continued);
        let (mut value, result) = (self.table.fresh(), self.table.fresh());
        self.check_operator(first.operator, [value, continuation, result]);
        if let Some(expected) = self.usable_expectation(expectation) {
            // The parent would state this later. Stated now, it guides the choice of constructors.
            self.constrain(result, expected, id, Rule::Parent);
        }
        let mut values = Vec::new();
        for clause in others.iter().rev() {
            let (left, right) = (self.table.fresh(), self.table.fresh());
            self.check_operator(clause.operator, [left, right, value]);
            values.push((clause.value, right));
            value = left;
        }
        values.push((first.value, value));
        values.into_iter().rev().for_each(|(value, ty)| _ = self.check(value, ty));
        self.scoped(|this| {
            let start = this.binders.len();
            clauses.iter().zip(matched).for_each(|(clause, ty)| this.pattern(clause.pattern, ty));
            let binders = this.binders.split_off(start);
            this.bring_into_scope(&binders);
            this.check(body, continued);
        });
        result
    }

    fn check_operator(&mut self, operator: ExprId, [first, second, result]: [TypeId; 3]) {
        let rest = self.table.arrow(second, result);
        let wanted = self.table.arrow(first, rest);
        if !self.check(operator, wanted) {
            self.table.bind_to_error(&[wanted]);
        }
    }
}
