//! From the place where unification failed to the place that is likeliest to be wrong.
//!
//! 1. `search` finds the suspects: each expression that ends the conflict if a hole replaces it.
//! 2. `repair` proposes small edits at each suspect, and those that remove an error are kept.
//! 3. `features` describes each suspect and each repair, and a [`Model`] ranks them.
//! 4. A hole replaces the likeliest suspect. Whatever still fails is another mistake.
//!
//! The work is counted against a budget, so the result does not depend on the machine.

mod features;
mod model;
mod search;

use hindsight_syntax::TextRange;

use self::features::Features;
pub use self::model::Model;
use self::search::{Conflict, Suspect};
use super::trial::{CheckedRepair, TrialContext};
use crate::base::limits;
use crate::diagnose::wording::Wording;
use crate::diagnose::{Draft, Fix, HoleFiller, repair};
use crate::hir::{Expr, ExprId, NodeId};
use crate::infer::{Problem, ProblemKind};

/// The input of the model for a definition's first conflict. The trainer learns from these too.
#[derive(Debug, Clone, Default)]
pub struct Evidence {
    pub suspects: Vec<Candidate<TextRange>>,
    /// Each repair that removes an error, with the index of its suspect.
    pub repairs: Vec<Candidate<(usize, Fix)>>,
}

#[derive(Debug, Clone)]
pub struct Candidate<T> {
    pub value: T,
    pub features: Vec<String>,
}

/// A diagnostic, and the repairs from which its fixes will be chosen, likeliest first.
type Finding = (Draft, Vec<CheckedRepair>);

/// The diagnostics of a definition that parses, each at its likeliest cause and with its fixes.
pub(crate) fn diagnose(trials: &mut TrialContext, model: &Model) -> Vec<Draft> {
    let (problems, wording) = (&trials.inference.problems, &mut trials.wording());
    let (conflicts, others): (Vec<&Problem>, Vec<&Problem>) =
        problems.iter().partition(|it| Conflict::of(it).is_some());
    let mut findings: Vec<Finding> = others
        .into_iter()
        .map(|it| match it.kind {
            ProblemKind::Unbound(..) | ProblemKind::Hole(_) if !trials.spend_on_names() => {
                (wording.describe(it), Vec::new())
            }
            _ => (
                with_fitting_names(wording.describe(it), it, trials),
                repair::of_problem(trials, it),
            ),
        })
        .collect();
    let mut remaining: Vec<Problem> = conflicts.into_iter().cloned().collect();
    // A hole can reveal a failure whose report was suppressed, but there are never more diagnostics
    // than there were problems. So a repair that leaves fewer problems surely leaves fewer
    // diagnostics.
    let unrelated = findings.iter().filter(|(draft, _)| draft.diagnostic.is_error()).count();
    let most = findings.len() + remaining.len();
    while let Some(conflict) = Conflict::first(&remaining)
        && findings.len() < most
    {
        let Some((finding, culprit)) = blame(trials, &conflict, model, wording) else { break };
        // Conflicts that the likeliest repair ends all at once are one mistake.
        let is_all = finding.1.first().is_some_and(|best| best.reported_errors <= unrelated);
        findings.push(finding);
        if is_all {
            remaining.clear();
            break;
        }
        remaining = trials
            .replace_with_hole(culprit)
            .into_iter()
            .filter(|it| Conflict::of(it).is_some())
            .collect();
    }
    let unsearched = remaining.iter().take(most - findings.len());
    findings.extend(unsearched.map(|problem| (wording.describe(problem), Vec::new())));

    let errors = findings.iter().filter(|(draft, _)| draft.diagnostic.is_error()).count();
    let with_fixes = |(mut draft, checked): Finding| {
        let sound = checked.into_iter().filter(|it| it.reported_errors < errors);
        draft.diagnostic.fixes =
            sound.map(|it| it.repair.fix).take(limits::OFFERED_FIXES).collect();
        draft
    };
    findings.into_iter().map(with_fixes).collect()
}

/// Adds to the message about a hole the names in scope that have its type.
fn with_fitting_names(mut draft: Draft, problem: &Problem, trials: &mut TrialContext) -> Draft {
    if let (ProblemKind::Hole(_), NodeId::Expr(hole)) = (&problem.kind, problem.node)
        && let Some(probe) = trials.probe(hole)
    {
        let names = HoleFiller::new(trials.body, trials.task.scope, &probe).names(&probe.wanted);
        if !names.is_empty() {
            draft.diagnostic.message +=
                &format!("; in scope with that type: `{}`", names.join("`, `"));
        }
    }
    draft
}

/// The diagnostic for one conflict, and the expression to replace with a hole before the next
/// conflict is looked at. `None` if the budget runs out first.
fn blame(
    trials: &mut TrialContext,
    conflict: &Conflict,
    model: &Model,
    wording: &mut Wording,
) -> Option<(Finding, ExprId)> {
    let suspects = search::suspects(trials, conflict)?;
    let (evidence, checked) = gather(trials, conflict, &suspects);
    let order = model.rank_suspects(&evidence);
    let repairs: Vec<CheckedRepair> =
        model.rank_repairs(&evidence).into_iter().map(|at| checked[at].clone()).collect();
    let ranked: Vec<&Suspect> = order.iter().map(|&at| &suspects[at]).collect();
    let culprit = ranked.first()?;

    // The culprit's own type may fit its place. The message is then about a mismatch inside it, or
    // else about the nearest one around it.
    let parents = trials.parents;
    let within = ranked
        .iter()
        .copied()
        .filter(|it| parents.ancestors(it.expr).any(|above| above == culprit.expr));
    let around = parents
        .ancestors(culprit.expr)
        .filter_map(|above| suspects.iter().find(|it| it.expr == above));
    let mut mismatches = within.chain(around).filter_map(|it| it.probe.as_ref()?.mismatch.as_ref());
    let mismatch = mismatches.find(|it| wording.is_informative(it)).unwrap_or(conflict.mismatch);
    let slip = repairs.first().map(|it| &it.repair).filter(|it| it.at == Some(culprit.expr));
    let listed: Vec<ExprId> = ranked.iter().take(limits::SUSPECTS).map(|it| it.expr).collect();
    let draft = wording.blamed(mismatch, conflict.mismatch, &listed, slip);
    // A hole in place of the culprit would also hide any other conflict inside it. That is right
    // only if one repair mends them all; otherwise the hole goes on a suspect that hides no other.
    let with_holes = ranked
        .iter()
        .find(|it| !it.contains_other_conflict || (it.expr == culprit.expr && slip.is_some()))
        .unwrap_or(culprit);
    Some(((draft, repairs), with_holes.expr))
}

pub(crate) fn evidence(trials: &mut TrialContext) -> Option<Evidence> {
    let conflict = Conflict::first(&trials.inference.problems)?;
    let suspects = search::suspects(trials, &conflict)?;
    Some(gather(trials, &conflict, &suspects).0)
}

fn gather(
    trials: &mut TrialContext,
    conflict: &Conflict,
    suspects: &[Suspect],
) -> (Evidence, Vec<CheckedRepair>) {
    // Small suspects are tried first, in case the budget runs out.
    let mut order: Vec<usize> = (0..suspects.len()).collect();
    order.sort_by_key(|&at| {
        (
            matches!(trials.body[suspects[at].expr], Expr::Let { .. }),
            trials.map.range(suspects[at].expr).len(),
        )
    });
    let mut checked: Vec<(usize, CheckedRepair)> = Vec::new();
    for at in order {
        let proposed = repair::of_suspect(trials, suspects[at].expr, suspects[at].probe.as_ref());
        checked.extend(trials.test_all(proposed).into_iter().map(|it| (at, it)));
    }
    let features = Features::new(trials, conflict, suspects, &checked);
    let suspect = |(at, it): (usize, &Suspect)| Candidate {
        value: trials.map.range(it.expr),
        features: features.of_suspect(at),
    };
    let repair = |(at, it): &(usize, CheckedRepair)| Candidate {
        value: (*at, it.repair.fix.clone()),
        features: features.of_repair(*at, it),
    };
    let evidence = Evidence {
        suspects: suspects.iter().enumerate().map(suspect).collect(),
        repairs: checked.iter().map(repair).collect(),
    };
    (evidence, checked.into_iter().map(|(_, it)| it).collect())
}

impl Problem {
    /// Whether blame or repair could add anything to the report of this problem.
    pub(crate) fn may_have_fix(&self) -> bool {
        self.kind.is_error() && !matches!(self.kind, ProblemKind::Limit(_))
    }
}
