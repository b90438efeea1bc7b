//! The common mistakes that Hindsight knows by name, one to a file, each with its words and its fix.
//!
//! A file only proposes: it looks for the signs of its mistake, and says how likely the mistake is
//! if the fix works. [`judge`] then tries each fix, weighs it against its rivals, and lets through
//! only what is likely to be right.

mod advanced;
mod clues;
mod earlier;
mod formats;
mod habits;
mod judge;
pub(super) mod layout;
mod lists;
mod optional_value;
mod precedence;
mod scope;
mod syntax;
#[cfg(test)]
pub(super) mod tests;
mod tokens;

use hindsight_syntax::{TextEdit, TextRange};

use self::clues::Clues;
pub(super) use self::earlier::add_parameter;
pub(super) use self::formats::format_index;
pub(super) use self::judge::{Verdict, Verdicts};
pub(crate) use self::scope::likeness;
use crate::diagnose::{Fix, TrialContext};

/// Finds and tries the causes that could explain the errors of a definition.
pub(super) fn search(trials: &mut TrialContext) -> Verdicts {
    let unbound = clues::unbound_names(trials);
    let clues = Clues::new(trials, unbound);
    let mut causes = Vec::new();
    let for_any =
        [layout::FINDERS, precedence::FINDERS, habits::FINDERS, scope::FINDERS, &[formats::find]];
    let more: &[_] = match clues.error {
        Some(_) => &[syntax::FINDERS],
        None => &[lists::FINDERS, earlier::FINDERS, advanced::FINDERS, &[optional_value::find]],
    };
    for find in for_any.iter().chain(more).copied().flatten() {
        find(&clues, &mut causes);
    }
    judge::try_all(trials, causes)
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
    /// Whether it is only a second way to mend the mistake of another cause, with the same message.
    is_alternative: bool,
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
            is_alternative: false,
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
