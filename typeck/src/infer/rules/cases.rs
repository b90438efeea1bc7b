//! The rules for `match`, `function` and `try`.

use super::pattern::PatternPosition;
use crate::hir::{Case, ExprId, NameId};
use crate::infer::{Expectation, Infer, InferenceTable, ProblemKind, Rule, TypeId};
use crate::types::Builtin;

impl Infer<'_> {
    /// ```text
    /// Γ ⊢ e : τ    Γ ⊢ pᵢ : τ ⇒ Δᵢ    Γ, generalize(Γ, Δᵢ) ⊢ eᵢ : τᵢ
    /// ──────────────────────────────────────────────────────────────  τᵢ ≐ τ₁
    ///         Γ ⊢ match e with p₁ -> e₁ | … | pₙ -> eₙ : τ₁
    /// ```
    ///
    /// As in OCaml, the matched value is generalised just as if a `let` had bound it. In every kind
    /// of case, a guard `when c` adds the premise `Γ, Δᵢ ⊢ c : bool`.
    pub(super) fn match_with(
        &mut self,
        id: ExprId,
        scrutinee: ExprId,
        cases: &[Case],
        expectation: Expectation,
    ) -> TypeId {
        if !cases.iter().any(|case| self.matches_values(case.pattern)) {
            self.report(id, ProblemKind::OnlyExceptionCases);
        }
        let ty = self.at_deeper_level(|this| this.expr(scrutinee, None));
        self.restrict_if_expansive(scrutinee, ty);
        let binders =
            self.at_deeper_level(|this| this.case_patterns(cases, ty, PatternPosition::MatchCase));
        binders.iter().for_each(|binders| self.generalize_locally(binders));
        self.case_bodies(cases, &binders, expectation, None)
    }

    /// ```text
    /// α fresh    Γ ⊢ pᵢ : α ⇒ Δᵢ    Γ, Δᵢ ⊢ eᵢ : τᵢ
    /// ─────────────────────────────────────────────  τᵢ ≐ τ₁
    /// Γ ⊢ function p₁ -> e₁ | … | pₙ -> eₙ : α → τ₁
    /// ```
    pub(super) fn function(&mut self, cases: &[Case], expectation: Expectation) -> TypeId {
        let (parameter, result) = self.split_arrow(expectation);
        let parameter = self.expected_or_fresh(parameter);
        let result = self.cases(cases, parameter, result);
        self.table.arrow(parameter, result)
    }

    /// Checks cases against the type `matched`, and returns the type of their bodies.
    pub(super) fn cases(
        &mut self,
        cases: &[Case],
        matched: TypeId,
        expectation: Expectation,
    ) -> TypeId {
        let binders = self.case_patterns(cases, matched, PatternPosition::Elsewhere);
        self.case_bodies(cases, &binders, expectation, None)
    }

    /// ```text
    /// Γ ⊢ e : τ    Γ ⊢ pᵢ : exn ⇒ Δᵢ    Γ, Δᵢ ⊢ eᵢ : τᵢ
    /// ─────────────────────────────────────────────────  τᵢ ≐ τ
    ///     Γ ⊢ try e with p₁ -> e₁ | … | pₙ -> eₙ : τ
    /// ```
    pub(super) fn try_with(
        &mut self,
        body: ExprId,
        cases: &[Case],
        expectation: Expectation,
    ) -> TypeId {
        let ty = self.expr(body, expectation);
        let exn = self.builtin(Builtin::Exn, &[]);
        let binders = self.case_patterns(cases, exn, PatternPosition::Elsewhere);
        self.case_bodies(cases, &binders, expectation, Some(ty))
    }

    /// Checks the pattern of every case, before any body is inferred. Returns the variables that
    /// each binds.
    fn case_patterns(
        &mut self,
        cases: &[Case],
        matched: TypeId,
        position: PatternPosition,
    ) -> Vec<Vec<NameId>> {
        let check = |case: &Case| {
            let start = self.binders.len();
            self.pattern_at(case.pattern, matched, position);
            self.binders.split_off(start)
        };
        cases.iter().map(check).collect()
    }

    /// Infers the bodies, and returns the type that all must have: `shared`, or else that of the
    /// first.
    fn case_bodies(
        &mut self,
        cases: &[Case],
        binders: &[Vec<NameId>],
        expectation: Expectation,
        mut shared: Option<TypeId>,
    ) -> TypeId {
        if self.table.has_local_equations
            && cases.iter().any(|it| self.facts.matches_gadt(self.body, it.pattern))
        {
            // Each body may have a type of its own, which only its pattern makes equal to the
            // result.
            shared =
                shared.or(self.usable_expectation(expectation)).or(Some(InferenceTable::ERROR));
        }
        for (case, binders) in cases.iter().zip(binders) {
            let expectation =
                shared.map_or(expectation, |ty| self.sibling_expectation(ty, expectation));
            let actual = self.scoped(|this| {
                this.bring_into_scope(binders);
                case.guard.into_iter().for_each(|guard| this.condition(guard));
                this.expr(case.body, expectation)
            });
            match shared {
                Some(ty) => _ = self.constrain(actual, ty, case.body, Rule::Parent),
                None => shared = Some(actual),
            }
        }
        shared.unwrap_or(InferenceTable::ERROR)
    }
}
