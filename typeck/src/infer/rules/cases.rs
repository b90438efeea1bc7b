//! The rules for `match`, `function` and `try`.

use super::pattern::Place;
use crate::hir::{Case, ExprId, NameId};
use crate::infer::{Hint, Infer, ProblemKind, Rule, Store, Ty};
use crate::types::Builtin;

impl Infer<'_> {
    /// As in OCaml, what is matched is generalised just as if a `let` had bound it.
    pub(super) fn match_with(
        &mut self,
        id: ExprId,
        scrutinee: ExprId,
        cases: &[Case],
        hint: Hint,
    ) -> Ty {
        if !cases.iter().any(|case| self.matches_values(case.pattern)) {
            self.report(id, ProblemKind::OnlyExceptionCases);
        }
        let ty = self.deeper(|this| this.expr(scrutinee, None));
        self.restrict_unless_value(scrutinee, ty);
        let binders = self.deeper(|this| this.case_patterns(cases, ty, Place::MatchCase));
        binders.iter().for_each(|binders| self.generalize_locally(binders));
        self.case_bodies(cases, &binders, hint, None)
    }

    pub(super) fn cases(&mut self, cases: &[Case], matched: Ty, hint: Hint) -> Ty {
        let binders = self.case_patterns(cases, matched, Place::Elsewhere);
        self.case_bodies(cases, &binders, hint, None)
    }

    pub(super) fn try_with(&mut self, body: ExprId, cases: &[Case], hint: Hint) -> Ty {
        let ty = self.expr(body, hint);
        let exn = self.builtin(Builtin::Exn, &[]);
        let binders = self.case_patterns(cases, exn, Place::Elsewhere);
        self.case_bodies(cases, &binders, hint, Some((ty, Rule::Handler)))
    }

    /// The variables that each case binds. All patterns are checked before any body is.
    fn case_patterns(&mut self, cases: &[Case], matched: Ty, place: Place) -> Vec<Vec<NameId>> {
        let check = |case: &Case| {
            let start = self.binders.len();
            self.pattern_at(case.pattern, matched, place);
            self.binders.split_off(start)
        };
        cases.iter().map(check).collect()
    }

    /// The type that all the bodies share: that of the first, unless `shared` is given.
    fn case_bodies(
        &mut self,
        cases: &[Case],
        binders: &[Vec<NameId>],
        hint: Hint,
        mut shared: Option<(Ty, Rule)>,
    ) -> Ty {
        for (case, binders) in cases.iter().zip(binders) {
            let hint = shared.map_or(hint, |(ty, _)| self.better_hint(ty, hint));
            let actual = self.scoped(|this| {
                this.bring_into_scope(binders);
                case.guard.into_iter().for_each(|guard| this.condition(guard));
                this.expr(case.body, hint)
            });
            match shared {
                Some((ty, rule)) => _ = self.constrain(actual, ty, case.body, rule),
                None => shared = Some((actual, Rule::Case)),
            }
        }
        shared.map_or(Store::ERROR, |(ty, _)| ty)
    }
}
