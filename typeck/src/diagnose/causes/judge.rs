//! Tries the fix of each cause, and weighs the causes of one error against each other.
//!
//! A cause starts with the odds that its file gave it. It loses some for each sign that its fix is
//! wrong: an error or a warning that is left, a variable that is no longer used, a later definition
//! that fails, a function that can return only `[]`. Its confidence is its share of the odds of all
//! the causes that end the same error, where "none of these" has odds of 1.

use hindsight_syntax::{TextRange, TextSize};

use super::{Cause, LIKELY, PLAUSIBLE, Remedy};
use crate::base::{Order, limits};
use crate::diagnose::blame::shares;
use crate::diagnose::trial::{Oddity, Outcome};
use crate::diagnose::wording::count;
use crate::diagnose::{Fix, TrialContext};
use crate::infer::Problem;

// What each sign adds to the logarithm of the odds. Each is counted twice at most.
const STILL_DOES_NOT_PARSE: f32 = -2.5;
const MORE_ERRORS_THAN_A_RIVAL: f32 = -3.0;
const NEW_ERROR: f32 = -0.7;
const ERROR_AROUND_THE_FIX: f32 = -1.5;
const NEW_WARNING: f32 = -0.8;
const NEW_UNUSED_VARIABLE: f32 = -0.7;
const EMPTY_RESULT: f32 = -2.0;
const BROKEN_DEFINITION: f32 = -1.0;
const MENDED_DEFINITION: f32 = 1.0;
const USE_THAT_CONFIRMS_A_GUESS: f32 = 0.7;

/// The causes whose edits work, and the facts.
#[derive(Default)]
pub(in crate::diagnose) struct Verdicts {
    tried: Vec<Tried>,
    facts: Vec<Cause>,
}

struct Tried {
    cause: Cause,
    outcome: Outcome,
}

pub(in crate::diagnose) struct Verdict<'a> {
    pub(in crate::diagnose) cause: &'a Cause,
    pub(in crate::diagnose) outcome: &'a Outcome,
    /// The probability that this is the mistake. One mistake may have several fixes.
    pub(in crate::diagnose) confidence: f32,
    /// The probability that this is its fix, too.
    pub(in crate::diagnose) share: f32,
}

impl Verdict<'_> {
    /// The cause's fix, unless it may have caused an error. A syntax error hides all the others of its
    /// definition, so there only one in the text that the fix writes is held against it.
    pub(in crate::diagnose) fn fix(&self, trials: &TrialContext) -> Option<Fix> {
        let (Remedy::Fix(fix), outcome) = (&self.cause.remedy, self.outcome) else { return None };
        let is_written = |error: TextRange| {
            fix.edits.iter().any(|it| !it.range.is_empty() && it.range.contains_range(error))
        };
        let may_reveal = trials.task.has_syntax_error || self.cause.may_reveal_errors;
        let adds_errors = !may_reveal && outcome.new_errors() > 0;
        (!adds_errors && !outcome.errors().any(is_written)).then(|| fix.clone())
    }
}

impl Verdicts {
    pub(super) fn has_flawless_fix(&self) -> bool {
        let is_stated = |it: &&Tried| !matches!(it.cause.remedy, Remedy::Suspicion(_));
        self.tried.iter().filter(is_stated).any(|it| is_flawless(&it.outcome))
    }

    pub(super) fn try_all(&mut self, trials: &mut TrialContext, mut causes: Vec<Cause>) {
        let Self { tried, facts } = self;
        facts.extend(causes.extract_if(.., |it| matches!(it.remedy, Remedy::Fact(_))));
        // The likeliest are tried first, in case the budget runs out.
        causes.order_by(|a, b| b.log_odds.total_cmp(&a.log_odds));
        for cause in &causes {
            // Past this a cause could not change the verdict on a syntax error, of which there is one.
            let is_outweighed =
                |it: &Tried| is_flawless(&it.outcome) && it.cause.log_odds > cause.log_odds + 3.0;
            if trials.task.has_syntax_error && tried.iter().any(is_outweighed) {
                break;
            }
            let is_known = |it: &Tried| {
                cause.edits().iter().all(|edit| it.cause.edits().contains(edit))
                    && (is_flawless(&it.outcome) || !cause.is_guess)
            };
            if tried.iter().any(is_known) {
                continue;
            }
            let alone =
                try_cause(trials, cause).map(|outcome| Tried { cause: cause.clone(), outcome });
            let Some(new) = alone.or_else(|| try_all_alike(trials, cause, &causes)) else {
                continue;
            };
            let new = join_others(trials, new, &causes);
            let is_same = |it: &Tried| {
                new.outcome.stuck_at.is_none()
                    && (&it.outcome.rewritten, &it.outcome.bodies)
                        == (&new.outcome.rewritten, &new.outcome.bodies)
            };
            if !tried.iter().any(is_same) {
                tried.push(new);
            }
        }
    }
}

fn is_flawless(outcome: &Outcome) -> bool {
    outcome.stuck_at.is_none() && outcome.all_errors == 0 && outcome.broken.is_empty()
}

/// The outcome of a cause's edits, if they end an error or get the parser further.
fn try_cause(trials: &mut TrialContext, cause: &Cause) -> Option<Outcome> {
    let (passage, problems, all_errors) =
        (trials.passage, &trials.inference.problems, trials.all_errors);
    let error = passage.source.entries()[passage.failing].errors().first();
    let was_stuck_at =
        error.map(|it| it.due_after.unwrap_or(it.range).end() + trials.range().start());
    let was_stuck_at = was_stuck_at.filter(|_| trials.task.has_syntax_error);
    let (map, edited_to) = (trials.map, cause.edits().last()?.range.end());
    let is_promising = |outcome: &Outcome| match (was_stuck_at, outcome.stuck_at) {
        (Some(before), Some(after)) => cause.log_odds > PLAUSIBLE && after > before.max(edited_to),
        (Some(_), None) => true,
        (None, Some(_)) => false,
        (None, None) => {
            let is_ended = |it: &Problem| {
                ends(outcome, it, map.range(it.node), cause.errors_to_beat(all_errors))
            };
            problems.iter().any(is_ended) && outcome.broken.iter().all(|&it| it > passage.failing)
        }
    };
    let adds_no_error = |it: &Outcome| {
        it.stuck_at.is_none()
            && it.new_errors() == 0
            && it.all_errors < all_errors
            && it.broken.is_empty()
            && it.unchecked == 0
    };
    let outcome = trials.try_edits(cause.edits(), |it| {
        is_promising(it) && (!cause.is_guess || adds_no_error(it))
    })?;
    (outcome.mended.len() >= cause.others_to_mend).then_some(outcome)
}

/// Whether the problem at `range` is gone. Giving a name its meaning may reveal a conflict, but
/// an edit that only moves a conflict elsewhere has not ended it.
fn ends(outcome: &Outcome, problem: &Problem, range: TextRange, all_errors: usize) -> bool {
    // All the mismatches of a module are at one place.
    let meets_a_member = problem.kind.rejected_members().any(|it| !outcome.rejected.contains(&it));
    problem.kind.is_error()
        && (meets_a_member || outcome.errors().all(|it| it.start() != range.start()))
        && (outcome.all_errors < all_errors || problem.kind.is_unbound())
}

/// Tries at once every place where the mistake of `first` is made. One missing `;` of two, say,
/// leaves the error as it was.
fn try_all_alike(trials: &mut TrialContext, first: &Cause, causes: &[Cause]) -> Option<Tried> {
    let Remedy::Fix(Fix { title, .. }) = &first.remedy else { return None };
    let is_alike = |it: &&Cause| it.is_strong() && it.message == first.message;
    let alike: Vec<&Cause> = causes.iter().filter(is_alike).take(limits::JOINED_CAUSES).collect();
    let [earliest, _, ..] = alike[..] else { return None };
    if earliest.range != first.range || alike[1..].iter().any(|it| it.overlaps(first)) {
        return None;
    }
    let edits = alike.iter().flat_map(|it| it.edits()).cloned();
    let cause = first.clone().fix(with_more(title, alike.len() - 1), edits);
    Some(Tried { outcome: try_cause(trials, &cause)?, cause })
}

fn with_more(title: &str, changes: usize) -> String {
    format!("{title}, with {}", count(changes, "more change"))
}

impl Cause {
    /// The fix must leave fewer errors than this, where the definition has `all_errors`.
    fn errors_to_beat(&self, all_errors: usize) -> usize {
        all_errors.saturating_add(self.may_reveal_errors.into())
    }

    fn is_same_mistake(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
            || self.is_alternative != other.is_alternative
                && (self.range, &self.message) == (other.range, &other.message)
    }

    fn is_strong(&self) -> bool {
        matches!(self.remedy, Remedy::Fix(_))
            && self.log_odds > PLAUSIBLE
            && !self.is_alternative
            && !self.is_guess
    }

    fn overlaps(&self, other: &Self) -> bool {
        let overlap = |a: TextRange, b| a == b || a.intersect(b).is_some_and(|it| !it.is_empty());
        self.edits().iter().any(|a| other.edits().iter().any(|b| overlap(a.range, b.range)))
    }
}

/// Adds the edits of each other cause that gets further still. Those are the same mistake again or,
/// since only the first syntax error of a definition is reported, any other that is hidden behind it.
fn join_others(trials: &mut TrialContext, mut best: Tried, causes: &[Cause]) -> Tried {
    let Remedy::Fix(Fix { title, .. }) = best.cause.remedy.clone() else { return best };
    let mut others: Vec<&Cause> = causes.iter().filter(|it| it.is_strong()).collect();
    others.order_by_key(|it| it.range.start());
    let progress = |it: &Outcome| {
        (it.stuck_at.unwrap_or(TextSize::new(u32::MAX)), std::cmp::Reverse(it.all_errors))
    };
    let (mut tries, mut joined) = (0..limits::JOINED_CAUSES, 0);
    for other in others {
        let is_wanted = other.message == best.cause.message
            || best.outcome.stuck_at.is_some()
            || trials.task.has_syntax_error && other.log_odds > LIKELY;
        if !is_wanted || best.cause.is_alternative || other.overlaps(&best.cause) {
            continue;
        }
        if is_flawless(&best.outcome) || tries.next().is_none() {
            break;
        }
        let edits = best.cause.edits().iter().chain(other.edits()).cloned();
        let fix = Fix::new(with_more(&title, joined + 1), edits);
        let so_far = progress(&best.outcome);
        if let Some(outcome) = trials.try_edits(&fix.edits, |it| progress(it) > so_far) {
            best.cause.labels.extend(
                (other.message != best.cause.message).then(|| (other.range, other.message.clone())),
            );
            (best.cause.remedy, best.outcome) = (Remedy::Fix(fix), outcome);
            joined += 1;
        }
    }
    best
}

impl Verdicts {
    /// The causes that end a problem, or with no problem the syntax error, likeliest first.
    pub(in crate::diagnose) fn on<'a>(
        &'a self,
        trials: &TrialContext,
        problem: Option<&Problem>,
    ) -> Vec<Verdict<'a>> {
        let rivals: Vec<&Tried> = self
            .tried
            .iter()
            .filter(|it| !matches!(it.cause.remedy, Remedy::Suspicion(_)))
            .filter(|Tried { cause, outcome }| {
                let errors = cause.errors_to_beat(trials.all_errors);
                problem.is_none_or(|it| ends(outcome, it, trials.map.range(it.node), errors))
            })
            .collect();
        let errors = |it: &Tried| {
            if it.outcome.stuck_at.is_some() {
                usize::MAX
            } else {
                it.outcome.all_errors + it.outcome.broken.len().min(1)
            }
        };
        let fewest = rivals.iter().map(|it| errors(it)).min().unwrap_or(0);
        let scores = rivals.iter().map(|it| {
            it.cause.log_odds
                + MORE_ERRORS_THAN_A_RIVAL * up_to_two(errors(it) - fewest)
                + evidence(trials, it)
        });
        let shared =
            Vec::from_iter(rivals.iter().copied().zip(shares(scores.collect(), Some(0.0))));
        let confidence = |cause: &Cause| {
            let alike = shared.iter().filter(|it| it.0.cause.is_same_mistake(cause));
            alike.map(|it| it.1).sum()
        };
        let verdict = |&(Tried { cause, outcome }, share): &(&'a Tried, f32)| Verdict {
            cause,
            outcome,
            confidence: confidence(cause),
            share,
        };
        let mut verdicts = Vec::from_iter(shared.iter().map(verdict));
        let start = |it: &Verdict| it.cause.range.start();
        verdicts.order_by(|a, b| b.share.total_cmp(&a.share).then(start(a).cmp(&start(b))));
        verdicts
    }

    /// The places outside the usual suspects where a change would end a problem too.
    pub(in crate::diagnose) fn suspicions<'a>(
        &'a self,
        trials: &'a TrialContext,
        problem: &'a Problem,
    ) -> impl Iterator<Item = &'a Cause> {
        let suspicions =
            self.tried.iter().filter(|it| matches!(it.cause.remedy, Remedy::Suspicion(_)));
        suspicions.filter(|it| trials.is_ended_by(&it.outcome, problem)).map(|it| &it.cause)
    }

    /// A fact that explains the error in `range`.
    pub(in crate::diagnose) fn fact(&self, range: TextRange) -> Option<&Cause> {
        let is_about =
            |it: &&Cause| matches!(it.remedy, Remedy::Fact(about) if about.contains_range(range));
        self.facts.iter().find(is_about)
    }
}

impl TrialContext<'_> {
    pub(in crate::diagnose) fn is_ended_by(&self, outcome: &Outcome, problem: &Problem) -> bool {
        ends(outcome, problem, self.map.range(problem.node), self.all_errors)
    }
}

/// What the outcome of a fix adds to the logarithm of its odds.
fn evidence(trials: &TrialContext, Tried { cause, outcome }: &Tried) -> f32 {
    if outcome.stuck_at.is_some() {
        return STILL_DOES_NOT_PARSE;
    }
    let passage = trials.passage;
    let warnings: usize =
        passage.items[outcome.rewritten.clone()].iter().map(|it| it.warnings).sum();
    let unused = match outcome.rewritten == (passage.failing..passage.failing + 1) {
        true => outcome.unused_variables as f32 - trials.uses.count_unused() as f32,
        false => 0.0,
    };
    // A student's type errors are hidden behind a syntax error, but are seldom at that very place.
    let is_around = |error: &TextRange| {
        let is_short = usize::from(error.len()) <= limits::QUOTED_NAME_LENGTH;
        is_short && cause.edits().iter().any(|it| error.intersect(it.range).is_some())
    };
    let around = outcome.errors().filter(|_| trials.task.has_syntax_error).filter(is_around);
    // Behind a syntax error or an unbound name, the function may well have been unfinished already.
    let is_emptied = outcome.oddities.contains(&Oddity::EmptyResult)
        && !trials.task.has_syntax_error
        && trials.inference.errors().all(|it| !it.is_unbound());
    ERROR_AROUND_THE_FIX * up_to_two(around.count())
        + NEW_ERROR * up_to_two(outcome.new_errors())
        + NEW_WARNING * up_to_two(outcome.warnings().saturating_sub(warnings))
        + NEW_UNUSED_VARIABLE * unused.clamp(-1.0, 2.0)
        + USE_THAT_CONFIRMS_A_GUESS
            * up_to_two(if cause.is_guess { outcome.confirming.len() } else { 0 })
        + EMPTY_RESULT * up_to_two(is_emptied.into())
        + BROKEN_DEFINITION * up_to_two(outcome.broken.len())
        + MENDED_DEFINITION * up_to_two(passage.explained_by(outcome).len())
}

fn up_to_two(count: usize) -> f32 {
    count.min(2) as f32
}
