//! Trying an edit on one definition, without making it.

mod context;
mod edits;
mod overlay;
mod passage;

use hindsight_syntax::SourceKind;

pub(crate) use self::context::TrialContext;
pub(crate) use self::edits::{parenthesizing, rebracketing};
pub(crate) use self::passage::{CheckedItem, Outcome, Passage};
use crate::hir::{Body, lower};
use crate::infer::{self, Inference, ProblemKind, Task};
use crate::types::{Binding, is_renaming};

/// An edited copy of a definition, inferred in the scope of the original.
pub(crate) struct Trial {
    body: Body,
    inference: Inference,
}

impl Trial {
    /// `None` if the `edited` text has a syntax error, or is no longer one definition.
    ///
    /// It is the text that is checked, so what is tried is exactly what the user would get.
    pub(crate) fn run(original: Task, edited: String, kind: SourceKind) -> Option<Self> {
        let body = lower::only_item(edited, kind)?;
        let inference = infer::infer(Task { body: &body, has_syntax_error: false, ..original });
        Some(Self { body, inference })
    }

    /// Whether the copy has no more errors than the `original`, and no more missing cases.
    pub(crate) fn adds_no_problem(mut self, task: Task, original: &Inference) -> bool {
        let incomplete = |it: &Inference| {
            it.problems
                .iter()
                .filter(|it| matches!(it.kind, ProblemKind::NonExhaustive { .. }))
                .count()
        };
        if self.inference.errors().count() > original.errors().count() {
            return false;
        }
        infer::lint::warn(Task { body: &self.body, ..task }, &mut self.inference);
        incomplete(&self.inference) <= incomplete(original)
    }

    /// Whether the copy has no more errors than the `original`, and exports the same names at the
    /// same types. Holes do not count as errors, and a definition that has one may change its type.
    pub(crate) fn preserves(&self, original: &Inference) -> bool {
        let edited = &self.inference;
        let holes =
            |it: &Inference| it.errors().filter(|it| matches!(it, ProblemKind::Hole(_))).count();
        let errors = |it: &Inference| it.errors().count() - holes(it);
        let has_holes = holes(original) + holes(edited) > 0;
        let have_same_type = |a: &Binding, b: &Binding| {
            a.value()
                .zip(b.value())
                .is_none_or(|(a, b)| is_renaming(&a.scheme.body, &b.scheme.body))
        };
        errors(edited) <= errors(original)
            && edited.exports.len() == original.exports.len()
            && (edited.exports.iter().zip(&original.exports))
                .all(|(a, b)| a.key == b.key && (has_holes || have_same_type(a, b)))
    }
}

/// The budget is charged one node for this many steps of the solver, as large types are slow.
const SOLVER_STEPS_PER_NODE: usize = 48;

/// What inferring a definition once costs, in the steps of the budget.
fn cost_of(body: &Body, inference: &Inference) -> usize {
    body.size() + 8 + inference.table.fuel.spent() / SOLVER_STEPS_PER_NODE
}
