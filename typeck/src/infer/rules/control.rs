//! The rules for `if`, `;`, loops and `assert`.

use crate::hir::{Expr, ExprId, PatternId};
use crate::infer::{Expectation, Infer, Rule, TypeId};
use crate::types::Builtin;

impl Infer<'_> {
    /// ```text
    /// Γ ⊢ c : τ₁    Γ ⊢ a : τ₂    Γ ⊢ b : τ₃
    /// ──────────────────────────────────────  τ₁ ≐ bool, τ₂ ≐ τ₃
    ///      Γ ⊢ if c then a else b : τ₃
    ///
    /// Γ ⊢ c : τ₁    Γ ⊢ a : τ₂
    /// ────────────────────────  τ₁ ≐ bool, τ₂ ≐ unit
    ///  Γ ⊢ if c then a : unit
    /// ```
    pub(super) fn conditional(
        &mut self,
        condition: ExprId,
        then: ExprId,
        otherwise: Option<ExprId>,
        expectation: Expectation,
    ) -> TypeId {
        self.condition(condition);
        let Some(otherwise) = otherwise else {
            let unit = self.builtin(Builtin::Unit, &[]);
            self.check(then, unit);
            return unit;
        };
        let first = self.expr(then, expectation);
        let second = self.expr(otherwise, self.sibling_expectation(first, expectation));
        self.constrain(first, second, then, Rule::Branches { otherwise });
        self.table.either(first, second)
    }

    pub(super) fn condition(&mut self, condition: ExprId) {
        let bool = self.builtin(Builtin::Bool, &[]);
        self.check(condition, bool);
    }

    /// ```text
    /// Γ ⊢ a : τ₁    Γ ⊢ b : τ₂
    /// ────────────────────────
    ///      Γ ⊢ a; b : τ₂
    /// ```
    ///
    /// As in OCaml, a τ₁ other than `unit` gets only a warning.
    pub(super) fn sequence(
        &mut self,
        statements: &[ExprId],
        last: ExprId,
        expectation: Expectation,
    ) -> TypeId {
        for &statement in statements {
            self.statement(statement);
        }
        self.expr(last, expectation)
    }

    /// Under `-strict-sequence`, τ₁ is `unit` if it can be.
    fn statement(&mut self, statement: ExprId) {
        let ty = self.expr(statement, None);
        if self.is_strict && self.table.is_unsolved(ty) {
            let unit = self.builtin(Builtin::Unit, &[]);
            _ = self.table.unify(ty, unit);
        }
    }

    /// ```text
    ///   Γ ⊢ c : τ₁    Γ ⊢ e : τ₂
    /// ────────────────────────────  τ₁ ≐ bool
    /// Γ ⊢ while c do e done : unit
    /// ```
    pub(super) fn while_loop(&mut self, condition: ExprId, body: ExprId) -> TypeId {
        self.condition(condition);
        self.statement(body);
        self.builtin(Builtin::Unit, &[])
    }

    /// ```text
    /// Γ ⊢ a : τ₁    Γ ⊢ b : τ₂    Γ, i : int ⊢ e : τ₃
    /// ───────────────────────────────────────────────  τ₁ ≐ int, τ₂ ≐ int
    ///       Γ ⊢ for i = a to b do e done : unit
    /// ```
    pub(super) fn for_loop(
        &mut self,
        counter: PatternId,
        bounds: [ExprId; 2],
        body: ExprId,
    ) -> TypeId {
        for bound in bounds {
            let int = self.builtin(Builtin::Int, &[]);
            self.check(bound, int);
        }
        self.scoped(|this| {
            let int = this.builtin(Builtin::Int, &[]);
            this.parameter(counter, Some(int));
            this.statement(body);
        });
        self.builtin(Builtin::Unit, &[])
    }

    /// ```text
    ///      Γ ⊢ c : τ
    /// ───────────────────  τ ≐ bool
    /// Γ ⊢ assert c : unit
    ///
    ///       α fresh
    /// ────────────────────
    /// Γ ⊢ assert false : α
    /// ```
    ///
    /// `assert false` never returns, so it can have any type.
    pub(super) fn assertion(&mut self, condition: ExprId) -> TypeId {
        self.condition(condition);
        match self.body[condition] {
            Expr::Construct { constructor, .. }
                if self.body[constructor.last].as_str() == "false" =>
            {
                self.table.fresh()
            }
            _ => self.builtin(Builtin::Unit, &[]),
        }
    }
}
