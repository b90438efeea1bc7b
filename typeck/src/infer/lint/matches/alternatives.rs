//! The warnings about the alternatives of an or-pattern: one that nothing reaches, and two that can
//! give a guard different values for one variable.

use itertools::Itertools;

use super::{Matches, Scrutinee};
use crate::base::Name;
use crate::hir::{Case, Expr, ExprId, NameId, Pattern, PatternId};
use crate::infer::lint::usefulness::{self, Arm, SimplePattern};
use crate::infer::{Problem, ProblemKind};

/// One step from a value to a part of it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Step {
    Index(usize),
    Field(Name),
}

impl Matches<'_> {
    /// The problems from `start` on are those of these cases.
    pub(super) fn alternatives(&mut self, cases: &[Case], start: usize) -> Option<()> {
        let body = self.body;
        let has_alternatives =
            |it: &Case| body.any_pattern(it.pattern, &|it| matches!(it, Pattern::Or(_)));
        let last = cases.iter().rposition(has_alternatives)?;
        let mut earlier = Vec::new();
        for case in &cases[..=last] {
            if !self.concerns(case.pattern, Scrutinee::Values) {
                continue;
            }
            if self.problems[start..].iter().all(|it| it.node != case.pattern.into()) {
                self.search(case, case.pattern, &mut earlier)?;
            }
            let simple = self.simplify_case(case.pattern, Scrutinee::Values)?;
            earlier.push(Arm { simple, is_guarded: case.guard.is_some() });
        }
        Some(())
    }

    /// Looks at each or-pattern in `part`, which is a part of the case's pattern. Each alternative is
    /// taken for a case of its own. A guard that fails does not lead to the next, so none counts.
    fn search(&mut self, case: &Case, part: PatternId, earlier: &mut Vec<Arm>) -> Option<()> {
        let body = self.body;
        let Pattern::Or(all) = &body[part] else {
            let mut children = Vec::new();
            body[part].for_each_child(|it| children.push(it));
            return children.into_iter().try_for_each(|it| self.search(case, it, earlier));
        };
        let alternatives = all.iter().copied().filter(|&it| self.concerns(it, Scrutinee::Values));
        let (alternatives, first) = (Vec::from_iter(alternatives), earlier.len());
        for &alternative in &alternatives {
            self.chosen.push((part, alternative));
            let simple = self.simplify_case(case.pattern, Scrutinee::Values);
            self.chosen.pop();
            earlier.push(Arm { simple: simple?, is_guarded: false });
        }
        let useful = usefulness::analyse(earlier, &mut self.fuel_for_alternatives)?.useful;
        let own = earlier.split_off(first);
        if let Some(guard) = case.guard {
            self.ambiguous_guard(part, guard, &alternatives, &own, earlier);
        }
        for ((&alternative, arm), &is_useful) in alternatives.iter().zip(own).zip(&useful[first..])
        {
            if is_useful {
                self.chosen.push((part, alternative));
                let searched = self.search(case, alternative, earlier);
                self.chosen.pop();
                searched?;
            } else {
                let kind = ProblemKind::UnusedAlternative;
                self.problems.push(Problem { node: alternative.into(), kind });
            }
            earlier.push(arm);
        }
        earlier.truncate(first);
        Some(())
    }

    /// In `(x, 0) | (0, x) when x > 1`, the value `(0, 0)` fits both sides, and only the first is tried.
    fn ambiguous_guard(
        &mut self,
        or_pattern: PatternId,
        guard: ExprId,
        alternatives: &[PatternId],
        arms: &[Arm],
        earlier: &mut Vec<Arm>,
    ) {
        let Some(&first) = alternatives.first() else { return };
        let mut variables = self.body.variables_of(first);
        variables.retain(|&it| self.is_read_by(guard, it));
        for ((&a, first), (&b, second)) in alternatives.iter().zip(arms).tuple_combinations() {
            let Some(fuel) = self.fuel_for_alternatives.checked_sub(variables.len() + 1) else {
                return;
            };
            self.fuel_for_alternatives = fuel;
            let moves = |&name: &Name| {
                self.path_to(name, a).zip(self.path_to(name, b)).is_some_and(|(a, b)| a != b)
            };
            if let Some(name) = variables.iter().map(|&it| self.body[it]).find(moves)
                && self.is_reached_by_both(&first.simple, &second.simple, earlier)
            {
                let kind = ProblemKind::AmbiguousGuard(name);
                return self.problems.push(Problem { node: or_pattern.into(), kind });
            }
        }
    }

    fn is_reached_by_both(
        &mut self,
        a: &SimplePattern,
        b: &SimplePattern,
        earlier: &mut Vec<Arm>,
    ) -> bool {
        let fuel = &mut self.fuel_for_alternatives;
        let Some(simple) = usefulness::overlap(a, b, fuel) else { return false };
        earlier.push(Arm { simple, is_guarded: false });
        let verdict = usefulness::analyse(earlier, fuel);
        earlier.pop();
        verdict.is_some_and(|it| it.useful.last() == Some(&true))
    }

    fn is_read_by(&self, expr: ExprId, variable: NameId) -> bool {
        let binder = |name| self.facts.resolutions.get(name).and_then(|it| it.binder());
        let mut is_read = matches!(self.body[expr], Expr::Variable(it) if binder(it.last).is_some() && binder(it.last) == binder(variable));
        self.body[expr].for_each_child(|it| is_read = is_read || self.is_read_by(it, variable));
        is_read
    }

    /// The steps to the part of a value that `pattern` gives this name, last first.
    fn path_to(&self, name: Name, pattern: PatternId) -> Option<Vec<Step>> {
        let body = self.body;
        if body[pattern].bound_name().is_some_and(|it| body[it] == name) {
            return Some(Vec::new());
        }
        let mut children = Vec::new();
        body[pattern].for_each_child(|it| children.push(it));
        let mut inside = children.iter().enumerate();
        let (index, mut path) = inside.find_map(|(at, &it)| Some((at, self.path_to(name, it)?)))?;
        match &body[pattern] {
            // `[a; b]` is `a :: b :: []`.
            Pattern::List(_) => {
                path.push(Step::Index(0));
                path.extend(std::iter::repeat_n(Step::Index(1), index));
            }
            Pattern::Record(fields) => path.push(Step::Field(body[fields.get(index)?.0.last])),
            Pattern::LabelledTuple { .. } => return None,
            Pattern::Or(_)
            | Pattern::Alias { .. }
            | Pattern::Annotated { .. }
            | Pattern::Open { .. }
            | Pattern::Existential { .. } => {}
            _ => path.push(Step::Index(index)),
        }
        Some(path)
    }
}
