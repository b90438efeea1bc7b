//! Accounts for a squiggle by two chains through the code: one for the type that the underlined
//! code has, and one for the type that its place needs.
//!
//! The squiggle is often not where solving failed. So the definition is inferred again with the
//! underlined expression apart from its place, which moves the conflict there. [`flow`] then finds
//! the shortest way from each of the two types back to the code that made it, and [`chain`] puts
//! that way into words.

mod chain;
mod flow;
mod phrases;
mod places;
mod reasons;

use hindsight_syntax::TextRange;

use self::chain::ChainWriter;
use self::flow::{FlowGraph, Side};
use super::Chain;
use super::definition::{ExplainedDefinition, constraints};
use crate::base::Order;
use crate::diagnose::{Code, Diagnostic};
use crate::hir::{ExprId, NodeId, Role};
use crate::infer::{Inference, ProblemKind, Rule, Solved};

/// The expressions inside a squiggle, and around it, that are tried as the place where the chains
/// meet.
const PROBED_NEIGHBOURS: usize = 12;

pub(super) struct Conflict<'a> {
    /// The constraint at which solving stopped because of this error.
    pub(super) failed: &'a Solved,
    /// Their ranges count from the start of the definition.
    pub(super) chains: Vec<Chain>,
}

/// The conflict behind `error`, which is one of the definition's `errors`.
pub(super) fn find<'a>(
    definition: &ExplainedDefinition,
    inference: &'a Inference,
    errors: &[Diagnostic],
    error: &Diagnostic,
) -> Option<Conflict<'a>> {
    if !is_conflict(error) {
        return None;
    }
    let failures = reported_failures(inference);
    let range_of = |it: &Solved| definition.map.range(it.constraint.reason.node) + definition.start;
    if let Some(suspect) = suspect(definition, error) {
        // If the suspect fits its place, the message is about another suspect inside it, or else
        // about the nearest code around it that does not fit.
        let parents = &definition.parents;
        let listed: Vec<_> =
            error.suspects.iter().filter_map(|&it| expr_at(definition, it)).collect();
        let mut within: Vec<_> = definition.map.exprs.iter().map(|(it, _)| it).collect();
        within.retain(|&it| parents.ancestors(it).any(|above| above == suspect));
        within.order_by_key(|it| {
            let rank = listed.iter().position(|other| other == it).unwrap_or(listed.len());
            (rank, parents.ancestors(*it).count())
        });
        let within = within.into_iter().take(PROBED_NEIGHBOURS);
        let around = parents.ancestors(suspect).skip(1).take(PROBED_NEIGHBOURS);
        let is_inside = |it: &&&Solved| {
            (definition.map.range(suspect) + definition.start).contains_range(range_of(it))
        };
        let mut failed = failures.iter().find(is_inside);
        for expr in within.chain(around) {
            let apart = definition.infer(Some(expr));
            let ended = failures.iter().find(|it| is_ended(it, &apart));
            if expr == suspect {
                failed = ended.or(failed);
            }
            let is_this_conflict = |it: &&&Solved| expr == suspect || is_ended(it, &apart);
            if let Some(failed) = failed.or(ended).filter(is_this_conflict)
                && let Some(chains) = chains_at(definition, expr, &apart)
            {
                return Some(Conflict { failed, chains });
            }
        }
        if let Some(failed) = failed {
            return Some(Conflict { failed, chains: chains(definition, inference, failed, None) });
        }
    }
    let touches = |it: &&&Solved| range_of(it).intersect(error.range).is_some();
    let earlier = errors.iter().filter(|it| is_conflict(it)).take_while(|it| *it != error).count();
    let failed = match errors.iter().filter(|it| is_conflict(it)).count() {
        1 => failures.first(),
        _ => failures.iter().find(touches).or(failures.get(earlier)),
    }?;
    Some(Conflict { failed, chains: chains(definition, inference, failed, None) })
}

pub(super) fn is_conflict(error: &Diagnostic) -> bool {
    matches!(error.code, Code::TypeMismatch | Code::InfiniteType | Code::EscapingType)
}

/// Whether a constraint that failed holds in an inference with one expression `apart`.
fn is_ended(failure: &Solved, apart: &Inference) -> bool {
    !apart.observations.failures.contains(&failure.constraint.reason.node)
}

/// The chains that meet at `expr`, if it does not fit its place. Of a function that is called, the
/// argument that does not fit says more.
fn chains_at(
    definition: &ExplainedDefinition,
    expr: ExprId,
    apart: &Inference,
) -> Option<Vec<Chain>> {
    apart.observations.probe.as_ref()?.mismatch.as_ref()?;
    let conflict = constraints(apart).next_back()?;
    (definition.parents.role(expr) != Role::Callee)
        .then(|| chains(definition, apart, conflict, Some(expr)))
}

/// The constraints that failed, except those that only follow from an earlier failure.
fn reported_failures(inference: &Inference) -> Vec<&Solved> {
    let is_reported = |node: NodeId| {
        let mut problems = inference.problems.iter();
        problems.any(|it| it.node == node && matches!(it.kind, ProblemKind::Mismatch(_)))
    };
    let failures = constraints(inference).filter(|it| it.error.is_some());
    failures.filter(|it| is_reported(it.constraint.reason.node)).collect()
}

/// The expression that the squiggle is on, or that it is the telling part of.
fn suspect(definition: &ExplainedDefinition, error: &Diagnostic) -> Option<ExprId> {
    expr_at(definition, *error.suspects.first().filter(|it| it.contains_range(error.range))?)
}

fn expr_at(definition: &ExplainedDefinition, range_in_file: TextRange) -> Option<ExprId> {
    let range = range_in_file.checked_sub(definition.start)?;
    definition.map.exprs.iter().rfind(|(_, span)| span.bare == range).map(|(id, _)| id)
}

/// The two chains that meet at the constraint `conflict`. If that is the one between a `probed`
/// expression and its place, it is no part of the program.
fn chains(
    definition: &ExplainedDefinition,
    inference: &Inference,
    conflict: &Solved,
    probed: Option<ExprId>,
) -> Vec<Chain> {
    let Some(graph) = FlowGraph::new(&definition.body, inference, conflict) else {
        return Vec::new();
    };
    // The side that is the type of the code which the checker's own message speaks of.
    let own = match conflict.constraint.reason.rule {
        Rule::Application { .. } if graph.is_conflict_at_top() => Side::Actual,
        Rule::Application { .. }
        | Rule::Comparison { .. }
        | Rule::Branches { .. }
        | Rule::Pattern => Side::Expected,
        _ => Side::Actual,
    };
    let probe = probed.map(|it| (it, conflict.constraint.expected));
    let writer = ChainWriter::new(definition, inference, &graph, probe);
    let Some([has, mut needed]) = graph.paths(own, &|spot| writer.depth_in_a_variable(spot)) else {
        return Vec::new();
    };
    if probed.is_none() {
        graph.cross_conflict(&mut needed, own);
    }
    writer.chains(conflict.constraint, own, &has, &needed).unwrap_or_default()
}
