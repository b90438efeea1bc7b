//! Trying a changed definition, within a budget.

use hindsight_syntax::{SourceKind, TextEdit};
use rustc_hash::FxHashSet;

use crate::base::{Namespace, limits};
use crate::diagnose::repair::Repair;
use crate::hir::{Body, Expr, ExprId, NameId, NodeId, Outline, SourceMap, lower};
use crate::infer;
use crate::infer::{Facts, Inference, Probe, Problem, ProblemKind, Task};
use crate::types::Declared;

/// A failing definition, and the means to experiment on it.
pub(crate) struct Bench<'a> {
    pub(crate) task: Task<'a>,
    pub(crate) body: &'a Body,
    pub(crate) map: &'a SourceMap,
    pub(crate) outline: &'a Outline,
    pub(crate) facts: &'a Facts,
    pub(crate) text: &'a str,
    kind: SourceKind,
    /// The body with a hole for each culprit so far.
    excused: Body,
    /// The nodes whose constraints fail in that.
    pub(super) failures: Vec<NodeId>,
    /// How much is wrong with the definition as it is written.
    faults: usize,
    tried: FxHashSet<String>,
    budget: usize,
    names_in_scope: Option<usize>,
    /// The types that trials have declared, which their results mention.
    declared: Vec<Declared>,
}

/// A repair that leaves less wrong than there was.
#[derive(Debug, Clone)]
pub(crate) struct Tested {
    pub(crate) repair: Repair,
    pub(crate) faults: usize,
    /// The most errors that the definition will then be said to have.
    pub(super) errors: usize,
    /// How many more variables it leaves unused than there were: negative if it uses some.
    pub(super) unused: isize,
}

impl<'a> Bench<'a> {
    pub(crate) fn new(
        task: Task<'a>,
        map: &'a SourceMap,
        outline: &'a Outline,
        inference: &'a Inference,
        text: &'a str,
        kind: SourceKind,
    ) -> Self {
        Self {
            task,
            body: task.body,
            map,
            outline,
            facts: &inference.facts,
            text,
            kind,
            excused: task.body.clone(),
            failures: inference.failures.clone(),
            faults: if task.is_broken { usize::MAX } else { faults(inference) },
            tried: FxHashSet::default(),
            budget: limits::BLAME_STEPS,
            names_in_scope: None,
            declared: Vec::new(),
        }
    }

    /// Pays for `passes` over the definition, and says whether the budget had that much.
    fn afford(&mut self, passes: usize) -> bool {
        let size = self.body.exprs.len()
            + self.body.patterns.len()
            + self.body.types.len()
            + self.text.len() / 16
            + 8;
        self.budget = self.budget.saturating_sub(passes * size);
        self.budget > 0
    }

    /// Pays for a look at every name in scope.
    pub(super) fn afford_names(&mut self) -> bool {
        let count = || self.task.scope.names(Namespace::Value).len();
        self.budget = self.budget.saturating_sub(*self.names_in_scope.get_or_insert_with(count));
        self.afford(1)
    }

    /// Large types cost more than the definition's size tells.
    fn run(&mut self, body: Option<&Body>, probe: Option<ExprId>) -> Inference {
        let mut inference = infer::infer(Task {
            body: body.unwrap_or(&self.excused),
            probe,
            is_broken: false,
            ..self.task
        });
        self.budget = self.budget.saturating_sub(inference.store.fuel.spent() / 48);
        self.declared.push(std::mem::take(&mut inference.declared));
        inference
    }

    /// The nodes whose constraints fail with a hole in place of `expr`.
    pub(super) fn without(&mut self, expr: ExprId) -> Option<Vec<NodeId>> {
        self.afford(1).then(|| {
            let original = std::mem::replace(&mut self.excused.exprs[expr], Expr::Hole);
            let failures = self.run(None, None).failures;
            self.excused.exprs[expr] = original;
            failures
        })
    }

    pub(crate) fn probe(&mut self, expr: ExprId) -> Option<Probe> {
        self.afford(1).then(|| self.run(None, Some(expr)).probe.map(|probe| *probe))?
    }

    /// Makes `expr` a hole for good, and returns the problems that are left.
    pub(super) fn excuse(&mut self, expr: ExprId) -> Vec<Problem> {
        self.excused.exprs[expr] = Expr::Hole;
        let Inference { problems, failures, .. } = self.run(None, None);
        self.failures = failures;
        problems
    }

    /// The repairs that help, each once.
    pub(crate) fn test_all(&mut self, repairs: Vec<Repair>) -> Vec<Tested> {
        repairs.into_iter().filter_map(|repair| self.test(repair)).collect()
    }

    /// It is the edited text that is checked, so a repair is just what the user will get.
    fn test(&mut self, repair: Repair) -> Option<Tested> {
        let text = self
            .afford(limits::REPARSE_COST)
            .then(|| TextEdit::apply(self.text, &repair.fix.edits))??;
        self.tried.insert(text.clone()).then_some(())?;
        let body = lower::only_item(text, self.kind)?;
        let inference = self.run(Some(&body), None);
        let faults = Some(faults(&inference)).filter(|&faults| faults < self.faults)?;
        let unused = unused(&body, &inference.facts).len() as isize
            - unused(self.body, self.facts).len() as isize;
        let errors = inference.problems.iter().filter(|it| it.kind.is_error()).count();
        Some(Tested { repair, faults, errors, unused })
    }
}

/// The errors of a definition, with each failed constraint counted, even one that is not reported.
fn faults(inference: &Inference) -> usize {
    let others = inference
        .problems
        .iter()
        .filter(|it| it.kind.is_error() && !matches!(it.kind, ProblemKind::Mismatch(_)));
    inference.failures.len() + others.count()
}

/// The variables that are bound and never used.
pub(super) fn unused(body: &Body, facts: &Facts) -> FxHashSet<NameId> {
    let locals =
        || facts.meanings.iter().filter_map(|(name, meaning)| Some((name, meaning.binder()?)));
    let mut unused: FxHashSet<_> = locals()
        .filter(|(name, binder)| name == binder && !body[*name].as_str().starts_with('_'))
        .map(|(name, _)| name)
        .collect();
    locals()
        .filter(|(name, binder)| name != binder)
        .for_each(|(_, binder)| _ = unused.remove(&binder));
    unused
}
