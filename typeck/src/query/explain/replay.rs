//! Turns the unifier's log into the steps of an explanation.
//!
//! Each binding of a variable is kept with the step that made it. So a type can be shown as it was
//! known at any step, and a failure can be traced back to the steps that caused it.

use std::collections::BTreeSet;

use hindsight_syntax::TextRange;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Assignment, Failure, FailureKind, Link, Show, Solution, Step, words};
use crate::base::limits;
use crate::infer::{
    InferenceTable, TypeId, TypeKind, UnifyAction, UnifyError, UnifyErrorKind, UnifyStep,
};
use crate::types::Type;

/// Whether a variable inside a term is shown by its solution, or by its name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sharing {
    WrittenOut,
    Shared,
}

pub(super) struct Replay<'a> {
    table: &'a InferenceTable,
    /// The index under which a variable is shown, where that differs from its index in the table.
    indexes: FxHashMap<TypeId, u32>,
    sharing: Sharing,
    /// What each variable was bound to, and at which step. The step is `None` if it was bound
    /// before the first.
    links: FxHashMap<TypeId, (TypeId, Option<usize>)>,
    /// For each step that the unifier took: its log entry, its constraint, and the step that it is
    /// a part of.
    unify_steps: FxHashMap<usize, (UnifyStep, usize, Option<usize>)>,
    /// The variables solved so far, each with its solution as it was last shown.
    solved: Vec<(TypeId, String)>,
    steps: Vec<Step>,
    count: usize,
    /// How many more characters of types may be printed for steps.
    room: usize,
    pub(super) failure: Option<Failure>,
}

impl<'a> Replay<'a> {
    pub(super) fn new(
        table: &'a InferenceTable,
        indexes: FxHashMap<TypeId, u32>,
        sharing: Sharing,
    ) -> Self {
        let (links, unify_steps, solved, steps) = Default::default();
        Self {
            table,
            indexes,
            sharing,
            links,
            unify_steps,
            solved,
            steps,
            count: 0,
            room: limits::STEPS_TEXT,
            failure: None,
        }
    }

    pub(super) fn take_solution(&mut self) -> Solution {
        let omitted_steps = self.count - self.steps.len();
        let (steps, failure) = (std::mem::take(&mut self.steps), self.failure.take());
        Solution { steps, omitted_steps, failure }
    }

    /// Takes the bindings that these steps made as known from the start.
    pub(super) fn assume(&mut self, unify_steps: &[UnifyStep]) {
        for unify_step in unify_steps {
            if let Some(UnifyAction::Bind { variable, ty }) = unify_step.action {
                self.assume_binding(variable, ty);
            }
        }
    }

    pub(super) fn assume_binding(&mut self, variable: TypeId, ty: TypeId) {
        self.links.insert(variable, (ty, None));
    }

    /// `ty` before any step.
    pub(super) fn stated(&self, ty: TypeId) -> Type {
        self.export(ty, 0, &mut { limits::SHOWN_TYPE_SIZE })
    }

    /// `ty` after the steps so far.
    fn known(&self, ty: TypeId) -> Type {
        self.known_at(ty, self.count)
    }

    /// `ty` before the step with this number.
    pub(super) fn known_at(&self, ty: TypeId, step: usize) -> Type {
        let inside = if self.sharing == Sharing::Shared { 0 } else { step };
        self.export(self.follow(ty, step, &mut drop), inside, &mut { limits::SHOWN_TYPE_SIZE })
    }

    /// Follows the links made before `step`, and calls `on_link` with the step that made each.
    fn follow(&self, mut ty: TypeId, step: usize, on_link: &mut dyn FnMut(usize)) -> TypeId {
        while let Some(&(target, made_at)) =
            self.links.get(&ty).filter(|(_, made_at)| *made_at < Some(step))
        {
            made_at.into_iter().for_each(&mut *on_link);
            ty = target;
        }
        ty
    }

    fn export(&self, ty: TypeId, step: usize, budget: &mut usize) -> Type {
        let Some(rest) = budget.checked_sub(1) else { return Type::Error };
        *budget = rest;
        let ty = self.follow(ty, step, &mut drop);
        match self.table.kind(ty) {
            TypeKind::Variable(name) | TypeKind::Rigid(name) => self
                .indexes
                .get(&ty)
                .map_or(ty.as_variable(*name), |&index| Type::Variable(index, None)),
            TypeKind::Apply(head, _) => Type::Apply(
                head.clone(),
                self.table.arguments(ty).iter().map(|&it| self.export(it, step, budget)).collect(),
            ),
            TypeKind::Error => Type::Error,
        }
    }

    /// Adds the steps that the unifier took for one constraint. After a failure, no more are added.
    pub(super) fn solve(
        &mut self,
        constraint: usize,
        range: TextRange,
        unify_steps: &[UnifyStep],
        failure: Option<UnifyError>,
        show: Show,
    ) {
        let mut enclosing: Vec<usize> = Vec::new();
        for &unify_step in if self.failure.is_some() { &[] } else { unify_steps } {
            let number = self.count;
            enclosing.truncate(unify_step.depth);
            self.unify_steps.insert(number, (unify_step, constraint, enclosing.last().copied()));
            enclosing.push(number);
            if let Some(UnifyAction::Bind { variable, ty }) = unify_step.action {
                self.links.insert(variable, (ty, Some(number)));
                self.solved.push((variable, String::new()));
            }
            if let (None, Some(failure)) = (unify_step.action, failure) {
                self.failure = Some(self.explain_failure(failure, show));
            }
            // Past the limits, a step is only counted.
            let is_shown = self.steps.len() < limits::SHOWN_STEPS && self.room > 0;
            let described = is_shown.then(|| self.describe(unify_step, show));
            self.count += 1;
            if let Some((rule, effect)) = described {
                let (subject, substitution) =
                    (self.equation(number, show), self.changed_solutions(show));
                let constraint = Some(constraint);
                self.steps.push(Step {
                    rule,
                    effect,
                    subject,
                    constraint,
                    range,
                    substitution,
                    ..Step::default()
                });
            }
        }
    }

    fn changed_solutions(&mut self, show: Show) -> Vec<Assignment> {
        // In shared form, a solution never changes once it is there.
        let is_open = |last: &String| self.sharing == Sharing::WrittenOut || last.is_empty();
        let open: Vec<usize> =
            (0..self.solved.len()).filter(|&at| is_open(&self.solved[at].1)).collect();
        let changed = |at: usize| {
            let variable = self.solved[at].0;
            let now = self.measured(show(&self.known(variable)));
            (std::mem::replace(&mut self.solved[at].1, now.clone()) != now)
                .then(|| (show(&self.stated(variable)), now))
        };
        open.into_iter().filter_map(changed).collect()
    }

    fn measured(&mut self, text: String) -> String {
        self.room = self.room.saturating_sub(text.len());
        text
    }

    fn equation(&self, step: usize, show: Show) -> String {
        let sides = self.unify_steps.get(&step).map(|(unify_step, ..)| {
            [unify_step.left, unify_step.right].map(|side| show(&self.known_at(side, step)))
        });
        sides.map(|sides| sides.join(" = ")).unwrap_or_default()
    }

    fn describe(&self, unify_step: UnifyStep, show: Show) -> (&'static str, String) {
        match (unify_step.action, &self.failure) {
            (Some(UnifyAction::Bind { variable, ty }), _) => {
                ("bind", words::bind(&show(&self.stated(variable)), &show(&self.known(ty))))
            }
            (
                Some(UnifyAction::Decompose(left, right) | UnifyAction::MergeRows(left, right)),
                _,
            ) => ("decompose", words::decompose(&self.known(left), &self.known(right), show)),
            (Some(UnifyAction::Unfold(..)), _) => ("unfold", words::UNFOLD.into()),
            (Some(UnifyAction::Skip), _) => ("skip", words::SKIP.into()),
            (None, Some(failure)) => (failure.kind.into(), failure.reason.clone()),
            (Some(UnifyAction::Delete) | None, _) => ("delete", words::SAME.into()),
        }
    }

    fn explain_failure(&self, UnifyError { kind, left, right }: UnifyError, show: Show) -> Failure {
        let (variable, term) = if matches!(self.table.kind(left), TypeKind::Variable(_)) {
            (left, right)
        } else {
            (right, left)
        };
        let mut causes = vec![self.count];
        let (kind, reason) = match kind {
            UnifyErrorKind::Clash => {
                (FailureKind::Clash, words::clash(&self.known(left), &self.known(right)))
            }
            UnifyErrorKind::Occurs => {
                causes.extend(self.route(term, variable));
                (
                    FailureKind::Occurs,
                    words::occurs(&show(&self.known(variable)), &show(&self.known(term))),
                )
            }
            UnifyErrorKind::Escape(ty) => {
                let [variable, ty] = [variable, ty].map(|it| show(&self.known(it)));
                (
                    FailureKind::Escape,
                    format!(
                        "`{variable}` is from outside the scope of `{ty}`, so it cannot mention it"
                    ),
                )
            }
        };
        let mut chain = BTreeSet::new();
        while let Some(step) = causes.pop() {
            if let Some((unify_step, _, parent)) = self.unify_steps.get(&step)
                && chain.insert(step)
            {
                causes.extend(parent);
                [unify_step.left, unify_step.right]
                    .into_iter()
                    .for_each(|side| _ = self.follow(side, step, &mut |cause| causes.push(cause)));
            }
        }
        let shown = chain.iter().skip(chain.len().saturating_sub(limits::SHOWN_CHAIN));
        let chain = shown
            .map(|&step| Link {
                step,
                constraint: self.unify_steps[&step].1,
                equation: self.equation(step, show),
            })
            .collect();
        Failure { kind, equation: self.equation(self.count, show), reason, chain }
    }

    /// The steps whose links lead from `term` down to `variable`.
    fn route(&self, term: TypeId, variable: TypeId) -> Vec<usize> {
        let (mut pending, mut seen) = (vec![term], FxHashSet::default());
        let mut came_from: FxHashMap<TypeId, (TypeId, Option<usize>)> = FxHashMap::default();
        while let Some(ty) = pending.pop() {
            let linked = self.links.get(&ty).copied();
            for (next, step) in
                linked.into_iter().chain(self.table.arguments(ty).iter().map(|&it| (it, None)))
            {
                if next != term && seen.insert(next) {
                    came_from.insert(next, (ty, step));
                    pending.push(next);
                }
            }
        }
        std::iter::successors(came_from.get(&variable), |(earlier, _)| came_from.get(earlier))
            .filter_map(|(_, step)| *step)
            .collect()
    }
}
