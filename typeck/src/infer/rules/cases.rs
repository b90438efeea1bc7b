//! The rules for `match`, `function` and `try`.

use super::pattern::PatternPosition;
use crate::hir::{Case, ExprId, NameId, Pattern};
use crate::infer::{Expectation, Infer, InferenceTable, LocalScope, ProblemKind, Rule, TypeId};
use crate::types::Builtin;

/// The variables that a case's pattern binds, and the scope of its types and equations, if it has any.
type Bound = (Vec<NameId>, Option<LocalScope>);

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
        let result = self.handles_effects(cases).then(|| self.expected_or_fresh(expectation));
        let binders = self.at_deeper_level(|this| {
            this.case_patterns(cases, ty, PatternPosition::MatchCase, result)
        });
        binders.iter().for_each(|(binders, _)| self.generalize_locally(binders));
        self.case_bodies(cases, &binders, expectation, result)
    }

    /// ```text
    /// α fresh    Γ ⊢ pᵢ : α ⇒ Δᵢ    Γ, Δᵢ ⊢ eᵢ : τᵢ
    /// ─────────────────────────────────────────────  τᵢ ≐ τ₁
    /// Γ ⊢ function p₁ -> e₁ | … | pₙ -> eₙ : α → τ₁
    /// ```
    pub(super) fn function(&mut self, cases: &[Case], expectation: Expectation) -> TypeId {
        let (parameter, result) = self.split_arrow(expectation, None);
        let parameter = self.expected_for_patterns(parameter, cases.iter().map(|it| it.pattern));
        let parameter = parameter.unwrap_or_else(|| self.table.fresh());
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
        let binders = self.case_patterns(cases, matched, PatternPosition::Elsewhere, None);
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
        let binders = self.case_patterns(cases, exn, PatternPosition::Elsewhere, Some(ty));
        self.case_bodies(cases, &binders, expectation, Some(ty))
    }

    /// Checks the pattern of every case, before any body is inferred. `result` is the type of the
    /// whole, if its cases can handle effects.
    fn case_patterns(
        &mut self,
        cases: &[Case],
        matched: TypeId,
        position: PatternPosition,
        result: Option<TypeId>,
    ) -> Vec<Bound> {
        let check = |this: &mut Self, case: &Case| {
            let start = this.binders.len();
            let position = match (&this.body[case.pattern], result) {
                (Pattern::Effect { .. }, Some(result)) => PatternPosition::Handler(result),
                _ => position,
            };
            let scope =
                this.with_scope_of(|this| this.pattern_at(case.pattern, matched, position)).1;
            (this.binders.split_off(start), scope)
        };
        self.with_tags_of(cases.iter().map(|it| it.pattern), |this| {
            cases.iter().map(|it| check(this, it)).collect()
        })
    }

    /// Infers the bodies, and returns the type that all must have: `shared`, or else that of the
    /// first.
    fn case_bodies(
        &mut self,
        cases: &[Case],
        binders: &[Bound],
        expectation: Expectation,
        mut shared: Option<TypeId>,
    ) -> TypeId {
        let outer = self.table.local_scope();
        let has_scopes = binders.iter().any(|(_, scope)| scope.is_some());
        if has_scopes {
            // Each body may have a type of its own, which only its pattern makes equal to the
            // result.
            shared = shared.or_else(|| Some(self.expected_or_fresh(expectation)));
        }
        for (case, (binders, scope)) in cases.iter().zip(binders) {
            let expectation =
                shared.map_or(expectation, |ty| self.sibling_expectation(ty, expectation));
            self.table.replace_scope(scope.unwrap_or(outer));
            let actual = self.scoped(|this| {
                this.bring_into_scope(binders);
                case.guard.into_iter().for_each(|guard| this.condition(guard));
                this.expr(case.body, expectation)
            });
            match shared {
                Some(ty) => {
                    self.constrain(actual, ty, case.body, Rule::Parent);
                    if !has_scopes {
                        shared = Some(self.table.either(actual, ty));
                    }
                }
                None if self.table.level() == outer.level => shared = Some(actual),
                None => {
                    shared = Some(self.leave_local_scope(case.body, actual, expectation, outer))
                }
            }
            self.table.replace_scope(outer);
        }
        shared.unwrap_or(InferenceTable::ERROR)
    }
}
