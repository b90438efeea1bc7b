//! The rules for `match`, `function` and `try`.

use super::pattern::PatternPosition;
use crate::hir::{Case, ExprId, NameId};
use crate::infer::{Expectation, Infer, InferenceTable, ProblemKind, Rule, TypeId};
use crate::types::Builtin;

impl Infer<'_> {
    /// As in OCaml, what is matched is generalised just as if a `let` had bound it.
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

    pub(super) fn cases(
        &mut self,
        cases: &[Case],
        matched: TypeId,
        expectation: Expectation,
    ) -> TypeId {
        let binders = self.case_patterns(cases, matched, PatternPosition::Elsewhere);
        self.case_bodies(cases, &binders, expectation, None)
    }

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

    /// The variables that each case binds. All patterns are checked before any body is.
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

    /// The type that all the bodies share: that of the first, unless `shared` is given.
    fn case_bodies(
        &mut self,
        cases: &[Case],
        binders: &[Vec<NameId>],
        expectation: Expectation,
        mut shared: Option<TypeId>,
    ) -> TypeId {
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
