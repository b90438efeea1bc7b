//! The many trials that blame and repair run on one failing definition, counted against a budget.

use hindsight_syntax::{TextEdit, TextRange};

use super::passage::{all_errors, cost_of};
use super::{Accepts, Findings, Outcome, Passage, Side};
use crate::base::{Namespace, limits};
use crate::diagnose::Written;
use crate::diagnose::wording::Wording;
use crate::hir::{Body, Expr, ExprId, NodeId, Parents, SourceMap};
use crate::infer::{
    self, Facts, Inference, Probe, Problem, Questions, Resolution, Task, VariableUses,
};
use crate::types::{DeclaredTypes, Type};

/// A failing definition, with what is left of the budget for trying changes to it.
pub(crate) struct TrialContext<'a> {
    // The definition as it is written.
    pub(crate) task: Task<'a>,
    pub(crate) inference: &'a Inference,
    pub(crate) body: &'a Body,
    pub(crate) facts: &'a Facts,
    pub(crate) uses: VariableUses<'a>,
    pub(crate) map: &'a SourceMap,
    pub(crate) parents: &'a Parents,
    pub(crate) passage: &'a Passage<'a>,
    /// The text of the whole passage.
    pub(crate) text: &'a str,
    written: &'a Written,
    found: Findings,
    /// See [`Outcome::all_errors`].
    pub(crate) all_errors: usize,

    /// The body with a hole in place of each expression that has been blamed so far.
    with_holes: Body,
    /// The nodes whose constraints still fail in that body.
    pub(crate) failures: Vec<NodeId>,

    /// How many more nodes may be inferred.
    budget: usize,
    names_in_scope: Option<usize>,
    /// Keeps alive the types that trials have declared, since their results mention them.
    declared: Vec<DeclaredTypes>,
}

impl<'a> TrialContext<'a> {
    pub(crate) fn new(
        task: Task<'a>,
        inference: &'a Inference,
        written: &'a Written,
        passage: &'a Passage<'a>,
    ) -> Self {
        Self {
            task,
            inference,
            body: task.body,
            facts: &inference.facts,
            uses: VariableUses::of(task.body, &inference.facts),
            map: &written.map,
            parents: &written.parents,
            passage,
            text: &written.text,
            written,
            found: if task.has_syntax_error {
                Findings::default()
            } else {
                Findings::problems_of(task, inference, &written.map)
            },
            all_errors: if task.has_syntax_error { usize::MAX } else { all_errors(inference) },
            with_holes: task.body.clone(),
            failures: inference.observations.failures.clone(),
            budget: limits::BLAME_STEPS
                .min(limits::BASE_BLAME_STEPS + limits::BLAME_STEPS_PER_NODE * task.body.size()),
            names_in_scope: None,
            declared: Vec::new(),
        }
    }

    /// The same with the budget of the smallest definition, for a search whose result is not kept.
    pub(crate) fn with_least_budget(self) -> Self {
        Self { budget: limits::BASE_BLAME_STEPS, ..self }
    }

    pub(in crate::diagnose) fn wording(&self) -> Wording<'a> {
        Wording::new(self.task, self.inference, self.written)
    }

    pub(crate) fn type_of(&self, expr: ExprId) -> Type {
        self.facts.exprs.get(expr).map_or(Type::Error, |&it| self.inference.table.to_type(it))
    }

    /// The type that a variable was defined with, before this use of it.
    pub(crate) fn declared_type(&self, variable: ExprId) -> Option<Type> {
        let Expr::Variable(name) = self.body[variable] else { return None };
        match self.facts.resolutions.get(name.last)? {
            Resolution::Local(binder) => {
                Some(self.inference.table.to_type(*self.facts.names.get(*binder)?))
            }
            other => Some(other.item()?.value()?.scheme.body.clone()),
        }
    }

    /// Whether part of `ty` is that of something unchecked. An edit that involves such a type would pass
    /// its trial whether or not it is right.
    pub(crate) fn is_unknown(&self, ty: &Type) -> bool {
        !self.facts.unchecked.is_empty() && ty.has_unknown()
    }

    /// Where the definition is in the passage.
    pub(crate) fn range(&self) -> TextRange {
        self.passage.source.item_range(self.passage.failing)
    }

    /// The nodes whose constraints fail with a hole in place of `expr`. `None` past the budget.
    pub(crate) fn failures_without(&mut self, expr: ExprId) -> Option<Vec<NodeId>> {
        if !self.has_budget() {
            return None;
        }
        let original = std::mem::replace(&mut self.with_holes.exprs[expr], Expr::Hole);
        let questions = Questions { skips_provenance: true, ..Questions::default() };
        let failures = self.infer(questions).observations.failures;
        self.with_holes.exprs[expr] = original;
        Some(failures)
    }

    /// The type that `expr` has, and the type that its place wants.
    pub(crate) fn probe(&mut self, expr: ExprId) -> Option<Probe> {
        if !self.has_budget() {
            return None;
        }
        let questions = Questions { probe: Some(expr), ..Questions::default() };
        self.infer(questions).observations.probe.map(|probe| *probe)
    }

    /// Makes `expr` a hole in all later searches, and returns the problems that are left.
    pub(crate) fn replace_with_hole(&mut self, expr: ExprId) -> Vec<Problem> {
        self.with_holes.exprs[expr] = Expr::Hole;
        let Inference { problems, observations, .. } = self.infer(Questions::default());
        self.failures = observations.failures;
        problems
    }

    /// What `edits` do, if that `is_promising`. `None` past the budget too.
    pub(crate) fn try_edits(
        &mut self,
        edits: &[TextEdit],
        is_promising: impl Fn(&Outcome) -> bool,
    ) -> Option<Outcome> {
        if !self.has_budget() {
            return None;
        }
        let outcome = self
            .passage
            .try_edit(Side::unplaced(&self.found), &edits.into(), Accepts::ANYTHING, &is_promising)
            .ok()?;
        self.spend(outcome.cost);
        is_promising(&outcome).then_some(outcome)
    }

    fn infer(&mut self, questions: Questions) -> Inference {
        let task = Task { body: &self.with_holes, has_syntax_error: false, ..self.task };
        let mut inference = infer::infer_with(task, questions);
        self.spend(cost_of(self.body, &inference));
        self.declared.push(std::mem::take(&mut inference.declared));
        inference
    }

    fn spend(&mut self, steps: usize) {
        self.budget = self.budget.saturating_sub(steps);
    }

    pub(crate) fn has_budget(&self) -> bool {
        self.budget > 0
    }

    /// Charges for a pass over every name in scope, and returns whether any budget is left.
    pub(crate) fn spend_on_names(&mut self) -> bool {
        let count = || self.task.scope.names(Namespace::Value).len();
        let names = *self.names_in_scope.get_or_insert_with(count);
        self.spend(names + self.body.size());
        self.has_budget()
    }
}
