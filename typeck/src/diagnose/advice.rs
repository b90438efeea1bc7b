//! Decides what to say of each error: a cause that is known by name, a repair that the model
//! believes in, or only what went wrong. A cause is stated, and its fix offered, only if it is
//! likely to be right.

use hindsight_syntax::text::clipped_line;
use hindsight_syntax::{ErrorKind, SyntaxKind, TextRange};

use super::blame::{self, Blamed, Conflict, Model};
use super::causes::{self, Cause, Verdict, Verdicts};
use super::trial::Outcome;
use super::wording::Wording;
use super::{
    Code, Diagnostic, Draft, HoleFiller, Location, Related, Relation, TrialContext, repair,
};
use crate::base::limits;
use crate::hir::NodeId;
use crate::infer::{Problem, ProblemKind};

/// The confidence that a named cause needs to be stated.
const STATED: f32 = 0.6;

/// The confidence at which a named cause is preferred to any repair of the model's.
const PREFERRED: f32 = 0.8;

/// The probability that a fix needs to be offered, once its cause is stated.
const ALSO_OFFERED: f32 = 0.25;

pub(crate) struct Advice {
    pub(crate) drafts: Vec<Draft>,
    /// The other items of the passage whose errors have the same cause.
    pub(crate) explains: Vec<usize>,
}

/// The diagnostics of a definition that parses.
pub(crate) fn advise(trials: &mut TrialContext, model: &Model) -> Advice {
    let verdicts = causes::search(trials);
    let wording = trials.wording();
    let advice = Advice { drafts: Vec::new(), explains: Vec::new() };
    let open = trials.inference.problems.clone();
    let mut adviser = Adviser {
        verdicts: &verdicts,
        wording,
        advice,
        open,
        ended: Vec::new(),
        repaired: Vec::new(),
    };
    // A wrong name can cause conflicts, so it is dealt with first.
    while let Some(at) =
        adviser.open.iter().position(|it| it.kind.is_error() && Conflict::of(it).is_none())
    {
        let problem = adviser.open.remove(at);
        adviser.at_its_place(trials, &problem);
    }
    adviser.conflicts(trials, model);
    adviser.finish()
}

struct Adviser<'a> {
    verdicts: &'a Verdicts,
    wording: Wording<'a>,
    advice: Advice,
    /// The problems that have no diagnostic yet.
    open: Vec<Problem>,
    /// The places of the problems that a stated cause has ended.
    ended: Vec<NodeId>,
    repaired: Vec<Repaired>,
}

/// A draft with fixes. A fix is kept only if it leaves fewer errors than are
/// reported in the end.
struct Repaired {
    index: usize,
    /// For each fix.
    errors_left: Vec<usize>,
    /// What to say if none is kept.
    plain: Draft,
}

impl Adviser<'_> {
    /// An error whose place is certain, such as an unbound name.
    fn at_its_place(&mut self, trials: &mut TrialContext, problem: &Problem) {
        let mut draft = self.wording.describe(problem);
        let verdicts = self.verdicts.on(trials, Some(problem));
        if is_confident(&verdicts, STATED) {
            return self.state(trials, problem, draft, &verdicts);
        }
        draft.diagnostic.fixes.extend(repair::of_problem(trials, problem));
        if let Some(fact) = self.verdicts.fact(draft.diagnostic.range) {
            restate(&mut draft.diagnostic, fact, trials);
        }
        add_fitting_names(&mut draft.diagnostic, problem, trials);
        self.advice.drafts.push(draft);
    }

    /// Each conflict is blamed in turn. A hole then replaces the culprit, and whatever still fails
    /// is another mistake.
    fn conflicts(&mut self, trials: &mut TrialContext, model: &Model) {
        let mut remaining: Vec<Problem> =
            self.open.extract_if(.., |it| Conflict::of(it).is_some()).collect();
        // A hole can reveal a failure whose report was suppressed, but there are never more
        // diagnostics than there were problems. So a repair that leaves fewer problems surely
        // leaves fewer diagnostics.
        let unrelated = self.advice.drafts.len();
        let most = unrelated + remaining.len();
        while let Some(conflict) = Conflict::first(&remaining)
            && self.advice.drafts.len() < most
        {
            let verdicts = self.verdicts.on(trials, remaining.first());
            let blamed = blame::blame(trials, &conflict, model, &mut self.wording);
            let to_beat = blamed.as_ref().map_or(0.0, |it| it.confidence).clamp(STATED, PREFERRED);
            if is_confident(&verdicts, to_beat) {
                let mut draft = self.wording.describe(&remaining[0]);
                if let Some(blamed) = blamed {
                    draft.diagnostic.suspects = blamed.draft.diagnostic.suspects;
                }
                self.state(trials, &remaining[0], draft, &verdicts);
                remaining.remove(0);
            } else {
                let Some(Blamed { mut draft, plain, repairs, hole, .. }) = blamed else { break };
                if draft.diagnostic.message == plain.diagnostic.message
                    && let Some(message) = self.wording.accumulator(conflict.mismatch, trials)
                {
                    draft.diagnostic.message = message;
                }
                self.add_what_is_known(trials, &mut draft.diagnostic, &remaining[0]);
                // Conflicts that the likeliest repair ends all at once are one mistake.
                let is_all =
                    repairs.first().is_some_and(|it| it.outcome.errors().count() <= unrelated);
                let offered = repairs.iter().take(draft.diagnostic.fixes.len());
                let errors_left = offered.map(|it| it.outcome.errors_left()).collect();
                self.repaired.push(Repaired {
                    index: self.advice.drafts.len(),
                    errors_left,
                    plain,
                });
                self.advice.drafts.push(draft);
                remaining = if is_all { Vec::new() } else { trials.replace_with_hole(hole) };
            }
            remaining.retain(|it| Conflict::of(it).is_some() && !self.ended.contains(&it.node));
        }
        let unsearched = remaining.iter().take(most - self.advice.drafts.len());
        self.advice.drafts.extend(unsearched.map(|it| self.wording.describe(it)));
    }

    /// A fact about a conflict takes the place of the model's guess. With no fact and no fix, one
    /// more suspect may be added.
    fn add_what_is_known(
        &mut self,
        trials: &TrialContext,
        diagnostic: &mut Diagnostic,
        problem: &Problem,
    ) {
        let is_new = |fact: &&Cause| {
            self.advice.drafts.iter().all(|it| it.diagnostic.message != fact.message)
        };
        if let Some(fact) = self.verdicts.fact(trials.map.range(problem.node)).filter(is_new) {
            diagnostic.fixes.clear();
            restate(diagnostic, fact, trials);
        } else if diagnostic.fixes.is_empty() {
            let suspect = |it: &Cause| Related {
                relation: Relation::Suspect,
                ..label(it.range, &it.message, trials)
            };
            diagnostic
                .related
                .extend(self.verdicts.suspicions(trials, problem).take(1).map(suspect));
        }
    }

    fn state(
        &mut self,
        trials: &TrialContext,
        problem: &Problem,
        mut draft: Draft,
        verdicts: &[Verdict],
    ) {
        let Some(outcome) = state(&mut draft, verdicts, trials) else { return };
        // A name that gets its meaning may well reveal an error. Any other fix has to leave fewer,
        // though its cause stands either way.
        if !problem.kind.is_unbound() && !verdicts[0].cause.may_reveal_errors {
            let (index, mut plain) = (self.advice.drafts.len(), draft.clone());
            let offered = verdicts.iter().take(plain.diagnostic.fixes.drain(..).count());
            let errors_left = offered.map(|it| it.outcome.errors().count()).collect();
            self.repaired.push(Repaired { index, errors_left, plain });
        }
        self.advice.drafts.push(draft);
        let problems = trials.inference.problems.iter();
        self.ended.extend(problems.filter(|it| trials.is_ended_by(outcome, it)).map(|it| it.node));
        // The warnings of code that was misread are as misleading as its errors.
        self.open.retain(|it| {
            if it.kind.is_error() { !self.ended.contains(&it.node) } else { outcome.warnings() > 0 }
        });
        // A new error may be another item's own, in the place to which the fix has moved it.
        if outcome.new_errors() == 0 {
            self.advice.explains.extend(trials.passage.explained_by(outcome));
        }
    }

    fn finish(mut self) -> Advice {
        let errors = self.advice.drafts.len();
        for Repaired { index, errors_left, plain } in self.repaired {
            let sound = errors_left.iter().take_while(|&&it| it < errors).count();
            self.advice.drafts[index].diagnostic.fixes.truncate(sound);
            if sound == 0 && !errors_left.is_empty() {
                self.advice.drafts[index] = plain;
            }
        }
        self.advice.drafts.extend(self.open.iter().map(|it| self.wording.describe(it)));
        self.advice
    }
}

/// The diagnostics of a definition that does not parse, from the parser's own.
pub(crate) fn advise_on_syntax(trials: &mut TrialContext, mut drafts: Vec<Draft>) -> Advice {
    let (found, mut explains) = (causes::search(trials), Vec::new());
    let verdicts = found.on(trials, None);
    let Some(first) = drafts.first_mut() else { return Advice { drafts, explains } };
    let fact = found.fact(first.diagnostic.range);
    let is_partial = verdicts.first().is_some_and(|it| it.outcome.stuck_at.is_some());
    if is_confident(&verdicts, STATED)
        && !(is_partial && fact.is_some())
        && let Some(outcome) = state(first, &verdicts, trials)
    {
        explains = trials.passage.explained_by(outcome);
        drafts.truncate(if outcome.stuck_at.is_none() { 1 } else { usize::MAX });
    } else if let Some(fact) = fact {
        restate(&mut first.diagnostic, fact, trials);
    } else {
        point_at_the_gap(&mut first.diagnostic, trials);
    }
    Advice { drafts, explains }
}

/// The diagnostics of the end of a structure, which are about the module as a whole.
pub(crate) fn advise_on_module(trials: &mut TrialContext, mut drafts: Vec<Draft>) -> Advice {
    let (found, mut explains) = (causes::search(trials), Vec::new());
    let mut ended: Vec<&Outcome> = Vec::new();
    // The whole module is inferred here, so its items' problems are among these too.
    let mut problems =
        Vec::from_iter(trials.inference.problems.iter().filter(|it| it.kind.is_error()));
    drafts.retain_mut(|draft| {
        let is_its_own = |it: &&Problem| match it.kind {
            ProblemKind::SignatureMismatch(_) => draft.diagnostic.code == Code::SignatureMismatch,
            _ => trials.map.range(it.node) == draft.diagnostic.range,
        };
        let Some(at) = problems.iter().position(is_its_own) else { return true };
        let problem = problems.remove(at);
        if ended.iter().any(|it| trials.is_ended_by(it, problem)) {
            return false;
        }
        let verdicts = found.on(trials, Some(problem));
        if is_confident(&verdicts, STATED) {
            let detail = std::mem::take(&mut draft.diagnostic.message);
            let outcome = state(draft, &verdicts, trials);
            explains.extend(outcome.iter().flat_map(|it| trials.passage.explained_by(it)));
            ended.extend(outcome);
            draft.diagnostic.message += &format!("\n{detail}");
        } else if let Some(fact) = found.fact(draft.diagnostic.range) {
            restate(&mut draft.diagnostic, fact, trials);
        }
        true
    });
    Advice { drafts, explains }
}

fn is_confident(verdicts: &[Verdict], threshold: f32) -> bool {
    verdicts.first().is_some_and(|it| it.confidence >= threshold)
}

/// Makes a diagnostic speak of its likeliest cause, and returns the outcome of that cause's fix.
fn state<'a>(
    draft: &mut Draft,
    verdicts: &[Verdict<'a>],
    trials: &TrialContext,
) -> Option<&'a Outcome> {
    let Verdict { cause, outcome, .. } = verdicts.first()?;
    draft.anchor = None;
    let diagnostic = &mut draft.diagnostic;
    let (found_at, found) = (diagnostic.range, diagnostic.message.clone());
    restate(diagnostic, cause, trials);
    if !trials.range().contains_range(cause.range) && cause.labels.is_empty() && !found.is_empty() {
        diagnostic.related.push(label(
            found_at,
            &format!("so here {}", found.lines().next().unwrap_or_default()),
            trials,
        ));
    }
    let likely = verdicts.iter().take(limits::OFFERED_FIXES).filter(|it| it.share >= ALSO_OFFERED);
    diagnostic.fixes = likely.map_while(|it| it.fix(trials)).collect();
    Some(outcome)
}

/// Gives a diagnostic the place and the words of a cause.
fn restate(diagnostic: &mut Diagnostic, cause: &Cause, trials: &TrialContext) {
    (diagnostic.range, diagnostic.label) = (cause.range, None);
    if diagnostic.code == Code::InfiniteType && !cause.makes_infinite_type {
        diagnostic.code = Code::TypeMismatch;
    }
    diagnostic.message.clone_from(&cause.message);
    diagnostic.related = labels(cause, trials).collect();
    let suspects = &mut diagnostic.suspects;
    if !suspects.first().is_some_and(|it| it.contains_range(cause.range)) {
        let ranges = trials.body.exprs.iter().map(|(it, _)| trials.bare(it));
        let around = ranges.filter(|it| it.contains_range(cause.range)).min_by_key(|it| it.len());
        let first = around.filter(|_| !trials.task.has_syntax_error).unwrap_or(cause.range);
        suspects.retain(|it| *it != first);
        suspects.insert(0, first);
        suspects.truncate(limits::SUSPECTS);
    }
}

fn labels<'a>(cause: &'a Cause, trials: &'a TrialContext) -> impl Iterator<Item = Related> {
    cause.labels.iter().map(|(range, message)| label(*range, message, trials))
}

fn label(range: TextRange, message: &str, trials: &TrialContext) -> Related {
    Related::cause(Location { file: trials.task.definition.file, range }, message.into())
}

/// The parser reports a keyword that lacks its partner at that keyword. If it stopped at some other
/// token, the partner may well come later, and only that token is surely out of place.
fn point_at_the_gap(diagnostic: &mut Diagnostic, trials: &TrialContext) {
    let source = &trials.passage.source;
    let Some(error) = source.entries()[trials.passage.failing].errors().first() else { return };
    let error = error.shifted(trials.range().start());
    let (ErrorKind::Unmatched { opener, partner }, Some(last)) = (&error.kind, error.due_after)
    else {
        return;
    };
    let tree = source.tree();
    let tokens = tree
        .descendants_with_tokens()
        .filter_map(|it| it.into_token())
        .filter(|it| !it.kind().is_trivia());
    let mut rest = tokens.filter(|it| {
        it.text_range().start() >= last.end() && trials.range().contains_range(it.text_range())
    });
    let next = rest.next();
    let due = partner.spelling();
    (diagnostic.range, diagnostic.message) = match next {
        Some(next) if rest.any(|it| it.kind() == *partner) => {
            let found = clipped_line(next.text(), limits::QUOTED_NAME_LENGTH);
            (
                next.text_range(),
                format!("`{found}` cannot come here, between `{opener}` and its `{due}`"),
            )
        }
        _ if *partner == SyntaxKind::InKw => (
            last,
            "a local `let` needs `in` after its definition, and then the code that uses it".into(),
        ),
        _ => return,
    };
    diagnostic.suspects = vec![diagnostic.range];
    diagnostic.related = vec![label(error.range, &format!("this is the `{opener}`"), trials)];
}

/// Adds to the message about a hole the names in scope that have its type.
fn add_fitting_names(diagnostic: &mut Diagnostic, problem: &Problem, trials: &mut TrialContext) {
    if let (ProblemKind::Hole(_), NodeId::Expr(hole)) = (&problem.kind, problem.node)
        && trials.spend_on_names()
        && let Some(probe) = trials.probe(hole)
    {
        let names = HoleFiller::new(trials.body, trials.task.scope, &probe).names(&probe.wanted);
        if !names.is_empty() {
            diagnostic.message += &format!("; in scope with that type: `{}`", names.join("`, `"));
        }
    }
}
