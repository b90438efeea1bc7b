//! The common mistakes that Hindsight knows by name, one to a file, each with its words and its fix.
//!
//! A file only proposes: it looks for the signs of its mistake, and says how likely the mistake is
//! if the fix works. [`judge`] then tries each fix, weighs it against its rivals, and lets through
//! only what is likely to be right. If no cause mends the definition, [`outvoted`] and
//! [`token_search`] look for a mistake that has no name.

mod advanced;
mod calls;
mod clues;
mod delayed;
mod earlier;
mod exceptions;
mod formats;
mod habits;
mod judge;
pub(super) mod layout;
mod lists;
mod modules;
mod optional;
mod outvoted;
mod precedence;
mod recursion;
mod scope;
mod state;
mod syntax;
#[cfg(test)]
pub(super) mod tests;
mod token_search;
mod tokens;
mod wrapped;

use hindsight_syntax::{TextEdit, TextRange};

use self::clues::Clues;
pub(super) use self::earlier::{add_parameter, put_optional_first};
pub(super) use self::formats::format_index;
pub(super) use self::judge::{Verdict, Verdicts};
pub(crate) use self::modules::{hidden_types, with_type};
pub(crate) use self::scope::likeness;
use crate::diagnose::{Fix, TrialContext};

/// Finds and tries the causes that could explain the errors of a definition.
pub(super) fn search(trials: &mut TrialContext) -> Verdicts {
    let unbound = clues::unbound_names(trials);
    let clues = Clues::new(trials, unbound);
    let mut causes = Vec::new();
    let for_any = [
        layout::FINDERS,
        precedence::FINDERS,
        habits::FINDERS,
        scope::FINDERS,
        &[formats::find, state::find],
    ];
    let more: &[_] = match clues.error {
        Some(_) => &[syntax::FINDERS],
        None => &[
            lists::FINDERS,
            earlier::FINDERS,
            advanced::FINDERS,
            modules::FINDERS,
            &[
                wrapped::find,
                delayed::find,
                optional::find,
                calls::find,
                exceptions::find,
                recursion::find,
            ],
        ],
    };
    for find in for_any.iter().chain(more).copied().flatten() {
        find(&clues, &mut causes);
    }
    let (mut verdicts, error) = (Verdicts::default(), clues.error.as_ref().map(|it| it.range));
    verdicts.try_all(trials, causes);
    let is_explained = error.is_some_and(|it| verdicts.fact(it).is_some());
    if !verdicts.has_flawless_fix() && !is_explained && trials.has_budget() {
        let mut guesses = Vec::new();
        let clues = Clues::new(trials, Vec::new());
        outvoted::find(&clues, &mut guesses);
        token_search::find(&clues, &mut guesses);
        verdicts.try_all(trials, guesses);
    }
    verdicts
}

/// Adds the causes of one kind that the clues allow.
type Finder = fn(&Clues, &mut Vec<Cause>);

/// A possible reason for an error.
#[derive(Debug, Clone)]
pub(super) struct Cause {
    /// What to underline.
    pub(super) range: TextRange,
    /// One line that names the mistake.
    pub(super) message: String,
    pub(super) labels: Vec<(TextRange, String)>,
    pub(super) remedy: Remedy,
    /// The logarithm of the odds that this is the mistake, if its edits work.
    log_odds: f32,
    /// Whether the fix counts even if another error takes the place of the one that it ends.
    pub(super) may_reveal_errors: bool,
    /// Whether it is a usual way to an infinite type, so that this code still fits its error.
    pub(super) makes_infinite_type: bool,
    /// Whether it is only a second way to mend the mistake of another cause, with the same message.
    is_alternative: bool,
    /// Whether so little speaks for it that it counts only if its fix adds no error anywhere.
    is_guess: bool,
    /// The other definitions that its fix has to mend too, for it to count.
    others_to_mend: usize,
}

#[derive(Debug, Clone)]
pub(super) enum Remedy {
    Fix(Fix),
    /// Edits that prove the cause if they end the error, but that the user would not want.
    Proof(Vec<TextEdit>),
    /// Edits that show that the mistake could be here. The place is listed as another suspect.
    Suspicion(Vec<TextEdit>),
    /// The cause is a plain fact about the error in this range, and needs no trial.
    Fact(TextRange),
}

// The usual values of `Cause::log_odds`. With no rival they are 99.8%, 95%, 73% and 38%.
const CERTAIN: f32 = 6.0;
const LIKELY: f32 = 3.0;
const PLAUSIBLE: f32 = 1.0;
const POSSIBLE: f32 = -0.5;

impl Cause {
    /// A fact about the error at `range`, until it is given a fix.
    fn new(range: TextRange, message: impl Into<String>) -> Self {
        let (message, remedy) = (message.into(), Remedy::Fact(range));
        Self {
            range,
            message,
            labels: Vec::new(),
            remedy,
            log_odds: LIKELY,
            may_reveal_errors: false,
            makes_infinite_type: false,
            is_alternative: false,
            is_guess: false,
            others_to_mend: 0,
        }
    }

    fn fix(self, title: impl Into<String>, edits: impl IntoIterator<Item = TextEdit>) -> Self {
        self.remedy(Remedy::Fix(Fix::new(title, edits)))
    }

    /// The same mistake with another fix, which is a little less likely to be wanted.
    fn or_fix(&self, title: impl Into<String>, edits: impl IntoIterator<Item = TextEdit>) -> Self {
        let log_odds = self.log_odds - 0.8;
        Self { is_alternative: true, log_odds, ..self.clone() }.fix(title, edits)
    }

    fn remedy(self, remedy: Remedy) -> Self {
        Self { remedy, ..self }
    }

    /// Adds edits to its fix.
    fn also(mut self, edits: impl IntoIterator<Item = TextEdit>) -> Self {
        if let Remedy::Fix(fix) = &mut self.remedy {
            *fix = Fix::new(&fix.title, fix.edits.drain(..).chain(edits));
        }
        self
    }

    /// A fact about the errors in `range`, wherever its own place is.
    fn about(self, range: TextRange) -> Self {
        self.remedy(Remedy::Fact(range))
    }

    fn guess(self) -> Self {
        Self { is_guess: true, ..self }
    }

    /// A guess that counts only if it mends this many other definitions.
    fn mending(self, others_to_mend: usize) -> Self {
        Self { others_to_mend, ..self.guess() }
    }

    fn odds(self, log_odds: f32) -> Self {
        Self { log_odds, ..self }
    }

    fn label(mut self, range: TextRange, message: impl Into<String>) -> Self {
        self.labels.push((range, message.into()));
        self
    }

    pub(super) fn edits(&self) -> &[TextEdit] {
        match &self.remedy {
            Remedy::Fix(Fix { edits, .. }) | Remedy::Proof(edits) | Remedy::Suspicion(edits) => {
                edits
            }
            Remedy::Fact(_) => &[],
        }
    }
}
