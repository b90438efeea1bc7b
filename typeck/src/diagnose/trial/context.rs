//! The many trials that blame and repair run on one failing definition, counted against a budget.

use hindsight_syntax::{SourceKind, TextEdit};
use rustc_hash::FxHashSet;

use super::Trial;
use crate::base::{Namespace, limits};
use crate::diagnose::Written;
use crate::diagnose::repair::Repair;
use crate::diagnose::wording::Wording;
use crate::hir::{Body, Expr, ExprId, NodeId, Parents, SourceMap};
use crate::infer::{
    self, Facts, Inference, Probe, Problem, ProblemKind, Questions, Task, VariableUses,
};
use crate::types::DeclaredTypes;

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
    pub(crate) text: &'a str,
    written: &'a Written,
    kind: SourceKind,
    /// See [`CheckedRepair::all_errors`].
    all_errors: usize,

    /// The body with a hole in place of each expression that has been blamed so far.
    with_holes: Body,
    /// The nodes whose constraints still fail in that body.
    pub(crate) failures: Vec<NodeId>,

    /// The edited texts that have been tried already.
    tried: FxHashSet<String>,
    /// How many more nodes may be inferred.
    budget: usize,
    names_in_scope: Option<usize>,
    /// Keeps alive the types that trials have declared, since their results mention them.
    declared: Vec<DeclaredTypes>,
}

/// A repair that has been tried, and leaves fewer errors than there were.
#[derive(Debug, Clone)]
pub(crate) struct CheckedRepair {
    pub(crate) repair: Repair,
    /// The errors that are left, with those whose reports are suppressed.
    pub(crate) all_errors: usize,
    /// The errors that are left and reported. Blame may merge some, so this is an upper bound.
    pub(crate) reported_errors: usize,
    /// The change in the number of unused variables: negative if the repair puts one to use.
    pub(crate) unused: isize,
}

/// The budget is charged one node for this many steps of the solver, as large types are slow.
const SOLVER_STEPS_PER_NODE: usize = 48;

impl<'a> TrialContext<'a> {
    pub(crate) fn new(
        task: Task<'a>,
        inference: &'a Inference,
        written: &'a Written,
        kind: SourceKind,
    ) -> Self {
        Self {
            task,
            inference,
            body: task.body,
            facts: &inference.facts,
            uses: VariableUses::of(task.body, &inference.facts),
            map: &written.map,
            parents: &written.parents,
            text: &written.text,
            written,
            kind,
            all_errors: if task.has_syntax_error { usize::MAX } else { all_errors(inference) },
            with_holes: task.body.clone(),
            failures: inference.observations.failures.clone(),
            tried: FxHashSet::default(),
            budget: limits::BLAME_STEPS,
            names_in_scope: None,
            declared: Vec::new(),
        }
    }

    pub(in crate::diagnose) fn wording(&self) -> Wording<'a> {
        Wording::new(self.task, self.inference, self.written)
    }

    /// The nodes whose constraints fail with a hole in place of `expr`. `None` past the budget.
    pub(crate) fn failures_without(&mut self, expr: ExprId) -> Option<Vec<NodeId>> {
        if !self.spend(1) {
            return None;
        }
        let original = std::mem::replace(&mut self.with_holes.exprs[expr], Expr::Hole);
        let failures = self.infer(Questions::default()).observations.failures;
        self.with_holes.exprs[expr] = original;
        Some(failures)
    }

    /// The type that `expr` has, and the type that its place wants.
    pub(crate) fn probe(&mut self, expr: ExprId) -> Option<Probe> {
        if !self.spend(1) {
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

    /// The repairs that remove an error. Of those that give the same text, only the first is kept.
    pub(crate) fn test_all(&mut self, repairs: Vec<Repair>) -> Vec<CheckedRepair> {
        repairs.into_iter().filter_map(|repair| self.test(repair)).collect()
    }

    fn test(&mut self, repair: Repair) -> Option<CheckedRepair> {
        if !self.spend(limits::REPARSE_COST) {
            return None;
        }
        let edited = TextEdit::apply(self.text, &repair.fix.edits)?;
        if !self.tried.insert(edited.clone()) {
            return None;
        }
        let Trial { body, mut inference } = Trial::run(self.task, edited, self.kind)?;
        self.account_for(&mut inference);
        let all_errors = all_errors(&inference);
        if all_errors >= self.all_errors {
            return None;
        }
        let [before, after] = [&self.uses, &VariableUses::of(&body, &inference.facts)]
            .map(|it| it.count_unused() as isize);
        let reported_errors = inference.errors().count();
        Some(CheckedRepair { repair, all_errors, reported_errors, unused: after - before })
    }

    fn infer(&mut self, questions: Questions) -> Inference {
        let task = Task { body: &self.with_holes, has_syntax_error: false, ..self.task };
        let mut inference = infer::infer_with(task, questions);
        self.account_for(&mut inference);
        inference
    }

    fn account_for(&mut self, trial: &mut Inference) {
        self.budget = self.budget.saturating_sub(trial.table.fuel.spent() / SOLVER_STEPS_PER_NODE);
        self.declared.push(std::mem::take(&mut trial.declared));
    }

    /// Charges for so many `passes` over the definition, and returns whether any budget is left.
    fn spend(&mut self, passes: usize) -> bool {
        let Body { exprs, patterns, types, .. } = self.body;
        let size = exprs.len() + patterns.len() + types.len() + self.text.len() / 16 + 8;
        self.budget = self.budget.saturating_sub(passes * size);
        self.budget > 0
    }

    /// Charges for a pass over every name in scope, and returns whether any budget is left.
    pub(crate) fn spend_on_names(&mut self) -> bool {
        let count = || self.task.scope.names(Namespace::Value).len();
        self.budget = self.budget.saturating_sub(*self.names_in_scope.get_or_insert_with(count));
        self.spend(1)
    }
}

fn all_errors(inference: &Inference) -> usize {
    let others = inference.errors().filter(|it| !matches!(it, ProblemKind::Mismatch(_)));
    inference.observations.failures.len() + others.count()
}
