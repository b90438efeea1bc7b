//! Trying a changed definition, within a budget.

use hindsight_syntax::{SourceKind, TextEdit};
use rustc_hash::FxHashSet;

use crate::base::{Namespace, limits};
use crate::diagnose::repair::Repair;
use crate::hir::{Body, Expr, ExprId, NameId, NodeId, Parents, SourceMap, lower};
use crate::infer;
use crate::infer::{Facts, Inference, Probe, Problem, ProblemKind, Task};
use crate::types::DeclaredTypes;

/// A failing definition, and the means to experiment on it.
pub(crate) struct TrialContext<'a> {
    pub(crate) task: Task<'a>,
    pub(crate) body: &'a Body,
    pub(crate) map: &'a SourceMap,
    pub(crate) parents: &'a Parents,
    pub(crate) facts: &'a Facts,
    pub(crate) text: &'a str,
    kind: SourceKind,
    /// The body with a hole for each culprit so far.
    with_holes: Body,
    /// The nodes whose constraints fail in that.
    pub(super) failures: Vec<NodeId>,
    /// How much is wrong with the definition as it is written.
    all_errors: usize,
    tried: FxHashSet<String>,
    budget: usize,
    names_in_scope: Option<usize>,
    /// The types that trials have declared, which their results mention.
    declared: Vec<DeclaredTypes>,
}

/// A repair that leaves less wrong than there was.
#[derive(Debug, Clone)]
pub(crate) struct CheckedRepair {
    pub(crate) repair: Repair,
    pub(crate) all_errors: usize,
    /// The most errors that the definition will then be said to have.
    pub(super) reported_errors: usize,
    /// How many more variables it leaves unused than there were: negative if it uses some.
    pub(super) unused: isize,
}

impl<'a> TrialContext<'a> {
    pub(crate) fn new(
        task: Task<'a>,
        map: &'a SourceMap,
        parents: &'a Parents,
        inference: &'a Inference,
        text: &'a str,
        kind: SourceKind,
    ) -> Self {
        Self {
            task,
            body: task.body,
            map,
            parents,
            facts: &inference.facts,
            text,
            kind,
            with_holes: task.body.clone(),
            failures: inference.failures.clone(),
            all_errors: if task.has_syntax_error { usize::MAX } else { all_errors(inference) },
            tried: FxHashSet::default(),
            budget: limits::BLAME_STEPS,
            names_in_scope: None,
            declared: Vec::new(),
        }
    }

    /// Pays for `passes` over the definition, and says whether the budget had that much.
    fn spend(&mut self, passes: usize) -> bool {
        let size = self.body.exprs.len()
            + self.body.patterns.len()
            + self.body.types.len()
            + self.text.len() / 16
            + 8;
        self.budget = self.budget.saturating_sub(passes * size);
        self.budget > 0
    }

    /// Pays for a look at every name in scope.
    pub(super) fn spend_on_names(&mut self) -> bool {
        let count = || self.task.scope.names(Namespace::Value).len();
        self.budget = self.budget.saturating_sub(*self.names_in_scope.get_or_insert_with(count));
        self.spend(1)
    }

    /// Large types cost more than the definition's size tells.
    fn run(&mut self, body: Option<&Body>, probe: Option<ExprId>) -> Inference {
        let mut inference = infer::infer(Task {
            body: body.unwrap_or(&self.with_holes),
            probe,
            has_syntax_error: false,
            ..self.task
        });
        self.budget = self.budget.saturating_sub(inference.table.fuel.spent() / 48);
        self.declared.push(std::mem::take(&mut inference.declared));
        inference
    }

    /// The nodes whose constraints fail with a hole in place of `expr`.
    pub(super) fn failures_without(&mut self, expr: ExprId) -> Option<Vec<NodeId>> {
        self.spend(1).then(|| {
            let original = std::mem::replace(&mut self.with_holes.exprs[expr], Expr::Hole);
            let failures = self.run(None, None).failures;
            self.with_holes.exprs[expr] = original;
            failures
        })
    }

    pub(crate) fn probe(&mut self, expr: ExprId) -> Option<Probe> {
        self.spend(1).then(|| self.run(None, Some(expr)).probe.map(|probe| *probe))?
    }

    /// Makes `expr` a hole for good, and returns the problems that are left.
    pub(super) fn replace_with_hole(&mut self, expr: ExprId) -> Vec<Problem> {
        self.with_holes.exprs[expr] = Expr::Hole;
        let Inference { problems, failures, .. } = self.run(None, None);
        self.failures = failures;
        problems
    }

    /// The repairs that help, each once.
    pub(crate) fn test_all(&mut self, repairs: Vec<Repair>) -> Vec<CheckedRepair> {
        repairs.into_iter().filter_map(|repair| self.test(repair)).collect()
    }

    /// It is the edited text that is checked, so a repair is just what the user will get.
    fn test(&mut self, repair: Repair) -> Option<CheckedRepair> {
        let text = self
            .spend(limits::REPARSE_COST)
            .then(|| TextEdit::apply(self.text, &repair.fix.edits))??;
        self.tried.insert(text.clone()).then_some(())?;
        let body = lower::only_item(text, self.kind)?;
        let inference = self.run(Some(&body), None);
        let all_errors =
            Some(all_errors(&inference)).filter(|&all_errors| all_errors < self.all_errors)?;
        let unused = unused(&body, &inference.facts).len() as isize
            - unused(self.body, self.facts).len() as isize;
        let errors = inference.problems.iter().filter(|it| it.kind.is_error()).count();
        Some(CheckedRepair { repair, all_errors, reported_errors: errors, unused })
    }
}

/// The errors of a definition, with each failed constraint counted, even one that is not reported.
fn all_errors(inference: &Inference) -> usize {
    let others = inference
        .problems
        .iter()
        .filter(|it| it.kind.is_error() && !matches!(it.kind, ProblemKind::Mismatch(_)));
    inference.failures.len() + others.count()
}

/// The variables that are bound and never used.
pub(super) fn unused(body: &Body, facts: &Facts) -> FxHashSet<NameId> {
    let locals = || {
        facts.resolutions.iter().filter_map(|(name, resolution)| Some((name, resolution.binder()?)))
    };
    let mut unused: FxHashSet<_> = locals()
        .filter(|(name, binder)| name == binder && !body[*name].as_str().starts_with('_'))
        .map(|(name, _)| name)
        .collect();
    locals()
        .filter(|(name, binder)| name != binder)
        .for_each(|(_, binder)| _ = unused.remove(&binder));
    unused
}
