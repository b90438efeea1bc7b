//! Turns the problems that inference finds into diagnostics.
//!
//! [`describe`] puts each problem into words at the place where it was found, which is quick.
//! [`advise`] then looks for the mistake behind it: among the [`causes`] that are known by name, or
//! else by [`blame`] for the place and [`repair`] for a fix. All of these work by inferring changed
//! copies of the code, so they run only when they are asked for. [`warnings`] finds likely mistakes
//! in valid code.

mod advice;
pub mod blame;
mod causes;
mod diagnostic;
mod fill;
mod repair;
mod trial;
pub(crate) mod warnings;
pub(crate) mod wording;

pub(crate) use self::advice::{Advice, advise, advise_on_module, advise_on_syntax};
pub(crate) use self::causes::{hidden_types, likeness, with_type};
pub(crate) use self::diagnostic::Draft;
pub use self::diagnostic::{
    Code, Diagnostic, Fix, Location, ProjectFix, Related, Relation, Reported, Severity,
    UncheckedPart,
};
pub(crate) use self::fill::HoleFiller;
pub(crate) use self::repair::builtin_name;
pub use self::trial::{Accepts, Edit, Finding, Fragment, Harm, Names, ProblemChanges, Types};
pub(crate) use self::trial::{
    CheckedItem, Findings, OtherFiles, Passage, Side, TrialContext, compare,
};
use self::wording::Wording;
use crate::hir::{Body, Parents, SourceMap};
use crate::infer::{Inference, Task};

/// A diagnostic for each problem, at the place where inference found it. `written` is called only
/// if there is a problem.
pub(crate) fn describe(
    task: Task,
    inference: &Inference,
    written: impl FnOnce() -> Written,
) -> Vec<Draft> {
    if inference.problems.is_empty() {
        return Vec::new();
    }
    let written = written();
    let mut wording = Wording::new(task, inference, &written);
    inference.problems.iter().map(|problem| wording.describe(problem)).collect()
}

/// How a definition is written, which messages and fixes need and inference does not.
#[derive(Default)]
pub(crate) struct Written {
    text: String,
    map: SourceMap,
    parents: Parents,
}

impl Written {
    pub(crate) fn new(body: &Body, map: SourceMap, text: String) -> Self {
        Self { text, map, parents: Parents::of(body) }
    }
}
