//! Proposes small edits that undo common mistakes.
//!
//! Each proposal is parsed and inferred before it is offered, so it only has to be plausible. None
//! inserts `failwith` or drops a computation, since those would type-check without being what the
//! user meant. An edit changes as few characters as it can, which keeps
//! comments and layout.

mod calls;
mod labels;
mod names;
mod operators;
mod patterns;
#[cfg(test)]
mod tests;
mod values;

use hindsight_syntax::text::{insert, replace};
use hindsight_syntax::{TextEdit, TextRange};

use crate::base::{Name, Order, limits};
use crate::diagnose::trial::Outcome;
use crate::diagnose::{Fix, TrialContext};
use crate::hir::{ExprId, NodeId};
use crate::infer::{MismatchKind, Probe, Problem, ProblemKind};
use crate::types::{Head, Type, may_unify};

#[derive(Debug, Clone)]
pub(crate) struct Repair {
    pub(crate) slip: Slip,
    pub(crate) fix: Fix,
    /// The suspect that it mends.
    pub(crate) at: Option<ExprId>,
    /// The part of the suspect to underline, if the slip is in one part.
    pub(crate) focus: Option<TextRange>,
    /// Its rank among the repairs of the same slip for this suspect, such as how far away a
    /// variable is bound.
    pub(crate) nearness: usize,
}

/// A repair that has been tried, and leaves fewer errors than there were.
#[derive(Debug, Clone)]
pub(crate) struct CheckedRepair {
    pub(crate) repair: Repair,
    pub(crate) outcome: Outcome,
}

impl CheckedRepair {
    /// Whether `other` is no rival: it is only a part of this repair, or it alone breaks the later
    /// uses of the definition.
    pub(crate) fn beats(&self, other: &Self) -> bool {
        let (mine, theirs) = (&self.outcome, &other.outcome);
        let is_part = other.repair.fix.edits.iter().all(|it| self.repair.fix.edits.contains(it));
        is_part && mine.all_errors < theirs.all_errors
            || mine.errors_left() == 0 && !theirs.broken.is_empty()
    }
}

/// The kind of mistake that a repair undoes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::IntoStaticStr, strum::VariantArray)]
#[strum(serialize_all = "kebab-case")]
pub(crate) enum Slip {
    NumberOperator,
    JoinOperator,
    ConsForAppend,
    AppendForCons,
    ConsAtTheEnd,
    SwappedOperands,
    Assignment,
    Arithmetic,
    Literal,
    Conversion,
    MissingList,
    ExtraList,
    MissingSome,
    MissingDereference,
    MissingReference,
    ExtraWrapper,
    Separator,
    NestedCall,
    OperatorInArgument,
    TupleAsArgument,
    ExtraParentheses,
    MisplacedParenthesis,
    Tupled,
    Curried,
    SwappedArguments,
    MissingArgument,
    MissingUnit,
    ExtraArgument,
    MissingOperator,
    MissingElse,
    ExtraEmptyList,
    OtherVariable,
    SwappedCall,
    MissingCall,
    EmptyValue,
    OtherFunction,
    Parameters,
    Pattern,
    Label,
}

/// The repairs to try at one suspect.
pub(crate) fn of_suspect(
    trials: &TrialContext,
    expr: ExprId,
    probe: Option<&Probe>,
) -> Vec<Repair> {
    if probe.is_some_and(|it| trials.is_unknown(&it.has) || trials.is_unknown(&it.wanted)) {
        return Vec::new();
    }
    // Any other value in place of one whose type escapes would pass too.
    let escapes = |it: &Problem| matches!(&it.kind, ProblemKind::Mismatch(it) if matches!(it.cause, MismatchKind::Escape(_) | MismatchKind::Ambiguous(_)));
    if trials.inference.problems.iter().any(escapes) {
        return Vec::new();
    }
    let mut proposals = Proposals { trials, at: Some(expr), repairs: Vec::new() };
    proposals.operators(expr);
    proposals.calls(expr, probe);
    proposals.patterns(expr);
    if let Some(probe) = probe {
        proposals.values(expr, probe);
        proposals.variables(expr, probe);
        proposals.missing_call(expr, probe);
    }
    proposals.repairs
}

/// The fix for a problem whose place is certain, such as a wrong label, if one repair does better
/// than any other.
pub(crate) fn of_problem(trials: &mut TrialContext, problem: &Problem) -> Option<Fix> {
    let mut proposals = Proposals { trials, at: None, repairs: Vec::new() };
    match (&problem.kind, problem.node) {
        (ProblemKind::ConstructorArity { .. }, NodeId::Expr(expr)) => {
            trials.parents.ancestors(expr).take(2).for_each(|it| proposals.calls(it, None));
        }
        (ProblemKind::UnknownLabel { label, labels, .. }, _) => {
            proposals.unknown_label(label.name, labels)
        }
        (ProblemKind::MissingLabel { call, labels }, _) => proposals.missing_label(*call, labels),
        _ => {}
    }
    let mut checked: Vec<CheckedRepair> = Vec::new();
    for repair in proposals.repairs {
        checked.extend(try_new(trials, repair, checked.iter()));
    }
    checked.retain(|it| trials.is_ended_by(&it.outcome, problem) && it.outcome.new_errors() == 0);
    checked.order_by_key(|it| it.outcome.all_errors);
    let (best, others) = checked.split_first()?;
    let is_alone = others.iter().all(|it| it.outcome.all_errors > best.outcome.all_errors);
    is_alone.then(|| best.repair.fix.clone())
}

/// Tries a repair, and returns it if it removes an error and gives another program than the
/// `known` ones do.
pub(crate) fn try_new<'a>(
    trials: &mut TrialContext,
    repair: Repair,
    mut known: impl Iterator<Item = &'a CheckedRepair>,
) -> Option<CheckedRepair> {
    let before = trials.all_errors;
    let is_better =
        |it: &Outcome| it.stuck_at.is_none() && it.bodies.len() == 1 && it.all_errors < before;
    let outcome = trials.try_edits(&repair.fix.edits, is_better)?;
    known.all(|it| it.outcome.bodies != outcome.bodies).then_some(CheckedRepair { repair, outcome })
}

struct Proposals<'a> {
    trials: &'a TrialContext<'a>,
    at: Option<ExprId>,
    repairs: Vec<Repair>,
}

impl Proposals<'_> {
    fn propose(
        &mut self,
        slip: Slip,
        title: String,
        edits: impl IntoIterator<Item = TextEdit>,
    ) -> &mut Repair {
        let edits = edits.into_iter().filter(|it| self.trials.slice(it.range) != it.text);
        let nearness = self.repairs.iter().filter(|it| it.slip == slip).count();
        self.repairs.push_mut(Repair {
            slip,
            fix: Fix::new(title, edits),
            at: self.at,
            focus: None,
            nearness,
        })
    }

    /// Proposes edits inside `around`. The title is `otherwise`, followed by the new text if that
    /// is short.
    fn rewrite(
        &mut self,
        slip: Slip,
        around: TextRange,
        otherwise: &str,
        edits: impl IntoIterator<Item = TextEdit>,
    ) -> &mut Repair {
        let text = self.trials.text;
        let repair = self.propose(slip, otherwise.into(), edits);
        let around = repair.fix.edits.iter().fold(around, |range, edit| range.cover(edit.range));
        let shifted: Vec<TextEdit> = repair
            .fix
            .edits
            .iter()
            .map(|it| replace(it.range - around.start(), &it.text))
            .collect();
        let result = text
            .get(std::ops::Range::<usize>::from(around))
            .filter(|it| it.len() < 200)
            .and_then(|it| TextEdit::apply(it, &shifted));
        if let Some(result) = result
            .filter(|it| it.chars().count() <= limits::QUOTED_LENGTH && !it.contains(['\n', '\r']))
        {
            repair.fix.title = format!("{otherwise}: `{result}`");
        }
        repair
    }
}

/// The name of a type of the library, such as `list`.
pub(crate) fn builtin_name(ty: &Type) -> Option<&'static str> {
    let Type::Apply(Head::Named(constructor), _) = ty.expanded() else { return None };
    let is_library = constructor.declaration().origin.definition.file.is_bundled();
    if is_library { constructor.path().name().map(Name::as_str) } else { None }
}
