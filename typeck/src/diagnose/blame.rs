//! From the place where unification failed to the place that is likeliest to be wrong.
//!
//! 1. `search` finds the suspects: each expression that ends the conflict if a hole replaces it.
//! 2. `repair` proposes small edits at each suspect, and those that remove an error are kept.
//! 3. `features` describes each suspect and each repair. A [`Model`] ranks the suspects, and gives
//!    each repair the probability that it is what the user meant.
//!
//! The work is counted against a budget, so the result does not depend on the machine.

mod features;
mod model;
mod search;
mod token_model;

use hindsight_syntax::TextRange;

use self::features::Features;
pub use self::model::Model;
pub(super) use self::model::shares;
pub(super) use self::search::Conflict;
use self::search::Suspect;
pub use self::token_model::token_word;
pub(super) use self::token_model::{TokenModel, Word};
use crate::base::{Order, limits};
use crate::diagnose::repair::CheckedRepair;
use crate::diagnose::wording::Wording;
use crate::diagnose::{Draft, Fix, TrialContext, repair};
use crate::hir::{Expr, ExprId, Pattern};
use crate::infer::{Problem, ProblemKind};
use crate::types::Constructor;

/// The probability that a repair needs to be offered.
const OFFERED: f32 = 0.5;

/// The probability that it needs for its cause to be stated, and for the squiggle to go to it.
const STATED: f32 = 0.7;

/// The probability that another suspect needs to be shown beside the first.
const RIVAL: f32 = 0.2;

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

/// What blame makes of one conflict.
pub(super) struct Blamed {
    /// Its fixes are the first of `repairs`.
    pub(super) draft: Draft,
    /// What to say if the first repair cannot be offered after all.
    pub(super) plain: Draft,
    /// Likeliest first.
    pub(super) repairs: Vec<CheckedRepair>,
    /// The probability that the first is right.
    pub(super) confidence: f32,
    /// The expression to replace with a hole before the next conflict is looked at.
    pub(super) hole: ExprId,
}

/// `None` if the budget runs out first.
pub(super) fn blame(
    trials: &mut TrialContext,
    conflict: &Conflict,
    model: &Model,
    wording: &mut Wording,
) -> Option<Blamed> {
    let suspects = search::suspects(trials, conflict)?;
    let (evidence, checked) = gather(trials, conflict, &suspects);
    let (mut order, confidences) = (model.rank_suspects(&evidence), model.rank_repairs(&evidence));
    let repairs: Vec<CheckedRepair> =
        confidences.iter().map(|&(at, _)| checked[at].clone()).collect();
    let confidence = confidences.first().map_or(0.0, |it| it.1);
    let is_stated = |it: &&CheckedRepair| confidence >= STATED && it.outcome.new_errors() == 0;
    let slip = repairs.first().filter(is_stated).map(|it| &it.repair);
    if let Some(&(best, _)) = confidences.first().filter(|_| slip.is_some()) {
        let at = evidence.repairs[best].value.0;
        let is_on_another_line = |(first, _): &(usize, f32)| {
            let (a, b) = (evidence.suspects[*first].value, evidence.suspects[at].value);
            let between = TextRange::new(a.start().min(b.start()), a.start().max(b.start()));
            trials.slice(between).contains('\n')
        };
        if order.first().is_some_and(is_on_another_line) {
            order.order_by_key(|it| it.0 != at);
        }
    }
    let ranked: Vec<&Suspect> = order.iter().map(|&(at, _)| &suspects[at]).collect();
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
    let reliable = within.chain(around).filter(|it| !needs_its_expected_type(trials, it.expr));
    let mut mismatches = reliable.filter_map(|it| it.probe.as_ref()?.mismatch.as_ref());
    let mismatch = mismatches.find(|it| wording.is_informative(it)).unwrap_or(conflict.mismatch);
    let listed: Vec<ExprId> = ranked.iter().take(limits::SUSPECTS).map(|it| it.expr).collect();
    let is_nested =
        |a, b| parents.ancestors(a).any(|it| it == b) || parents.ancestors(b).any(|it| it == a);
    let slip = slip.filter(|it| it.at.is_some_and(|at| is_nested(at, culprit.expr)));
    let mut plain = wording.blamed(mismatch, conflict.mismatch, &listed, None);
    let is_rival = |(it, (_, share)): &(&&Suspect, &(usize, f32))| {
        *share >= RIVAL && !is_nested(it.expr, culprit.expr)
    };
    let rival = ranked.iter().zip(&order).find(is_rival).map(|(it, _)| wording.rival(it.expr));
    plain.diagnostic.related.extend(rival);
    let mut draft = match slip {
        Some(_) => wording.blamed(mismatch, conflict.mismatch, &listed, slip),
        None => plain.clone(),
    };
    let is_offered =
        |(CheckedRepair { outcome, .. }, (_, probability)): &(&CheckedRepair, &(usize, f32))| {
            *probability >= OFFERED && outcome.new_errors() == 0 && outcome.broken.is_empty()
        };
    let offered =
        repairs.iter().zip(&confidences).take(limits::OFFERED_FIXES).take_while(is_offered);
    draft.diagnostic.fixes = offered.map(|(it, _)| it.repair.fix.clone()).collect();

    // A hole in place of the culprit would also hide any other conflict inside it. That is right
    // only if one repair mends them all; otherwise the hole goes on a suspect that hides no other.
    let is_mended =
        |it: &Suspect| repairs.first().is_some_and(|best| best.repair.at == Some(it.expr));
    let hole = ranked
        .iter()
        .find(|it| !it.contains_other_conflict || (it.expr == culprit.expr && is_mended(it)));
    Some(Blamed { draft, plain, hole: hole.unwrap_or(culprit).expr, repairs, confidence })
}

/// Whether inferring `expr` apart from its place, as a probe does, can cause a mismatch that the program
/// does not have. That happens to a match on a GADT, and to the whole body of `type a.`.
fn needs_its_expected_type(trials: &TrialContext, expr: ExprId) -> bool {
    let (body, range) = (trials.body, trials.bare(expr));
    let mut inside =
        body.patterns.iter().filter(|(it, _)| range.contains_range(trials.map.range(*it)));
    trials.parents.parent(expr).is_some_and(|it| matches!(body[it], Expr::Abstract { .. }))
        || inside.any(|(it, pattern)| {
            matches!(pattern, Pattern::Construct { .. })
                && trials.facts.has_constructor(body, it, &Constructor::is_gadt)
        })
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
    order.order_by_key(|&at| {
        (
            matches!(trials.body[suspects[at].expr], Expr::Let { .. }),
            trials.map.range(suspects[at].expr).len(),
        )
    });
    let mut checked: Vec<(usize, CheckedRepair)> = Vec::new();
    for at in order {
        let proposed = repair::of_suspect(trials, suspects[at].expr, suspects[at].probe.as_ref());
        for repair in proposed {
            let known = checked.iter().map(|(_, it)| it);
            let new = repair::try_new(trials, repair, known);
            checked.extend(new.map(|it| (at, it)));
        }
    }
    let is_kept =
        |(_, it): &(usize, CheckedRepair)| !checked.iter().any(|(_, other)| other.beats(it));
    let mut kept = checked.iter().map(is_kept).collect::<Vec<_>>().into_iter();
    checked.retain(|_| kept.next() == Some(true));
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
