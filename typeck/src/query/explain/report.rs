//! An explanation with all that is shown around it, and the choice of what to explain.

use std::collections::BTreeSet;

use hindsight_syntax::{TextRange, TextSize};

use super::definition::{ExplainedDefinition, Formalisms};
use super::{Algorithm, Assignment, Explanation, Reading, Refusal, Subject, Typing, WStep};
use crate::base::Slot;
use crate::diagnose::{Code, Diagnostic};
use crate::driver::FileView;

#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Report {
    pub explanation: Explanation,
    pub algorithm: Algorithm,
    /// The term of each judgement of a derivation, on one line and with its long parts left out.
    pub terms: Vec<String>,
    /// The indexes of the steps that teach nothing, such as the one for `bool = bool`.
    pub trivial_steps: BTreeSet<usize>,
    /// What each abbreviation in the inferred type stands for.
    pub abbreviations: Vec<Assignment>,
    /// For equations, which names were taken as variables.
    pub reading: Option<Reading>,
    pub error: Option<ErrorReport>,
    /// The derivation with its types solved, if it has a solution.
    pub typing: Option<Typing>,
    /// The calls of Algorithm W on the same term, or else why there are none.
    pub algorithm_w: Result<Vec<WStep>, String>,
    /// Each name with its type, if a `let` defines several.
    pub defined: Vec<Assignment>,
    /// Why the inferred type is not polymorphic in some of its variables, with types between backticks.
    pub restriction: Option<String>,
}

/// An error as the editor shows it, and where its two types come from. Ranges count from the start
/// of its own `source`.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ErrorReport {
    pub source: String,
    /// The line of the file on which `source` starts, from 1.
    pub first_line: usize,
    pub code: Code,
    pub message: String,
    /// The squiggle.
    pub range: TextRange,
    /// The title of each fix.
    pub fixes: Vec<String>,
    /// The type that a piece of code has, and then the one that it must have. Empty if the error
    /// is not a conflict of two types.
    pub chains: Vec<Chain>,
    pub stop: Option<Stop>,
}

/// How a type travels from the code that makes it to the conflict.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Chain {
    /// With code and types between backticks, as in the links.
    pub title: String,
    pub links: Vec<ChainLink>,
}

#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ChainLink {
    pub sentence: String,
    /// The code that it is about, if that is in the source.
    pub range: Option<TextRange>,
}

/// The code whose constraint the solver could not solve. It need not be the squiggle's.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Stop {
    pub term: String,
    pub range: TextRange,
}

#[derive(Debug, Clone, Copy, Default)]
#[non_exhaustive]
pub struct Options {
    pub algorithm: Algorithm,
    /// Which error to explain, from 0 and in the order of the text. It is then refused if there is
    /// no such error. With `None`, the first is explained if there is one.
    pub error: Option<usize>,
}

impl Options {
    pub fn new(algorithm: Algorithm, error: Option<usize>) -> Self {
        Self { algorithm, error }
    }

    /// The chosen one of `errors`.
    pub fn choose(self, errors: &[Diagnostic]) -> Result<Option<&Diagnostic>, Refusal> {
        match (self.error, errors.len()) {
            (None, _) => Ok(errors.first()),
            (Some(index), count) if index < count => Ok(errors.get(index)),
            (_, 0) => Err(Refusal::new("there is no error to explain")),
            (_, 1) => Err(Refusal::new("there is only 1 error")),
            (_, count) => Err(Refusal::new(format!("there are only {count} errors"))),
        }
    }
}

impl From<Explanation> for Report {
    fn from(explanation: Explanation) -> Self {
        let (algorithm, terms) = match &explanation.subject {
            Subject::Unification { algorithm, .. } => (*algorithm, Vec::new()),
            Subject::Inference(derivation) => {
                let ranges = derivation.judgements.iter().map(|it| it.range);
                let terms = ranges.map(|it| super::terms::one_line(&explanation.source, it));
                (Algorithm::UnionFind, terms.collect())
            }
        };
        let (trivial_steps, abbreviations, reading, error, typing, defined, restriction) =
            Default::default();
        let algorithm_w = Err("Algorithm W needs a term.".into());
        Self {
            explanation,
            algorithm,
            terms,
            trivial_steps,
            abbreviations,
            reading,
            error,
            typing,
            algorithm_w,
            defined,
            restriction,
        }
    }
}

impl<'a> FileView<'a> {
    /// The inference of the selected expression or, if nothing is selected, of the whole definition.
    pub fn report(self, selection: TextRange, options: Options) -> Result<Report, Refusal> {
        let definition = self.explained_at(selection)?;
        let errors = self.errors_of(&definition);
        definition.report(&errors, options.choose(&errors)?, options.algorithm, Formalisms::All)
    }

    /// Explains one of the file's [diagnostics](Self::diagnostics), with the inference that gave it.
    pub fn report_on_error(
        self,
        error: &Diagnostic,
        algorithm: Algorithm,
    ) -> Result<Report, Refusal> {
        let cursor = TextRange::empty(error.range.start());
        let definition = self.explained(self.reporter_of(error), cursor)?;
        definition.report(&self.errors_of(&definition), Some(error), algorithm, Formalisms::All)
    }

    pub(super) fn explained_at(
        self,
        selection: TextRange,
    ) -> Result<ExplainedDefinition<'a>, Refusal> {
        // A cursor just after a definition is on it.
        let offsets = [Some(selection.start()), selection.start().checked_sub(TextSize::new(1))];
        let slot = self.document().and_then(|document| {
            offsets.into_iter().flatten().flat_map(|it| document.definitions_at(it)).next()
        });
        self.explained(slot, selection)
    }

    fn explained(
        self,
        slot: Option<Slot>,
        selection: TextRange,
    ) -> Result<ExplainedDefinition<'a>, Refusal> {
        let found = self.document().zip(slot);
        let (document, slot) = found.ok_or_else(|| Refusal::new("there is no definition here"))?;
        ExplainedDefinition::new(document, slot, selection)
    }

    /// The errors that an editor shows for the part of a definition that is explained.
    fn errors_of(self, definition: &ExplainedDefinition) -> Vec<Diagnostic> {
        if definition.found_errors().next().is_none() {
            return Vec::new();
        }
        let mut errors = self.diagnostics();
        errors.retain(|it| {
            let is_own = match definition.focus {
                Some(_) => definition.shown_in_file().contains_range(it.range),
                None => self.reporter_of(it) == Some(definition.slot),
            };
            it.is_mistake() && is_own
        });
        if errors.is_empty() { definition.found_errors().collect() } else { errors }
    }
}
