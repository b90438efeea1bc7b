//! Inference and unification, step by step, as data.
//!
//! Types, terms and equations are text here. They are in ASCII, except for names that the user
//! chose. Ranges count from the start of [`Explanation::source`].

mod derivation;
mod equations;
mod open_term;
mod replay;
mod rewriting;
mod union_find;

use std::ops::Range;

use hindsight_syntax::TextRange;

pub use self::open_term::explain_expression;
use crate::base::{FileId, System};
use crate::diagnose::Code;
use crate::driver::Project;

#[derive(Debug, Clone)]
pub struct Explanation {
    /// The expression or the equations.
    pub source: String,
    pub subject: Subject,
    pub constraints: Vec<Constraint>,
    pub steps: Vec<Step>,
    /// The steps past the limit on how many are shown.
    pub omitted_steps: usize,
    pub failure: Option<Failure>,
}

#[derive(Debug, Clone)]
pub enum Subject {
    Inference(Derivation),
    Unification {
        algorithm: Algorithm,
        /// Empty after a failure.
        unifier: Vec<Assignment>,
        /// Whether the unifier's terms use variables that it also binds, to stay small.
        is_shared: bool,
    },
}

#[derive(Debug, Clone)]
pub struct Derivation {
    pub system: System,
    /// Each judgement comes before its premises, so the first is the conclusion.
    pub judgements: Vec<Judgement>,
    pub contexts: Vec<Context>,
    /// The type before solving.
    pub root: String,
    /// The type after solving, unless there is an error.
    pub ty: Option<String>,
    /// The code and message of each error that the checker reports here.
    pub errors: Vec<(Code, String)>,
}

/// Γ ⊢ e : τ ⊣ C
#[derive(Debug, Clone)]
pub struct Judgement {
    pub rule: &'static str,
    pub depth: usize,
    pub context: usize,
    pub range: TextRange,
    pub ty: String,
    /// Its own constraints and those of its premises.
    pub constraints: Range<usize>,
}

/// An environment Γ: an earlier one, extended with more names.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Context {
    pub extends: Option<usize>,
    pub names: Vec<Assignment>,
}

/// A variable and what it stands for, or a name and its type.
pub type Assignment = (String, String);

#[derive(Debug, Clone)]
pub struct Constraint {
    pub equation: String,
    /// The source whose typing rule stated it.
    pub range: TextRange,
    pub reason: String,
}

#[derive(Debug, Clone, Default)]
pub struct Step {
    pub rule: &'static str,
    /// The equation that the rule applies to, or the scheme that is made or used.
    pub subject: String,
    /// What the step does, in words, with types and terms between backticks.
    pub effect: String,
    /// The index of the constraint that is being solved.
    pub constraint: Option<usize>,
    pub range: TextRange,
    /// The substitution after the step. Without `remaining`, only the entries that changed.
    pub substitution: Vec<Assignment>,
    /// The equations still to solve, for the algorithms that keep a list of them.
    pub remaining: Option<Vec<String>>,
    /// The program's variables whose types this step changes, with their new types.
    pub types: Vec<Assignment>,
}

#[derive(Debug, Clone)]
pub struct Failure {
    pub kind: FailureKind,
    pub equation: String,
    /// With types and terms between backticks.
    pub reason: String,
    /// The steps that led to the equation, in order.
    pub chain: Vec<Link>,
}

#[derive(Debug, Clone)]
pub struct Link {
    pub step: usize,
    pub constraint: usize,
    pub equation: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
pub enum FailureKind {
    Clash,
    Occurs,
    Escape,
}

#[derive(
    Debug,
    Clone,
    Copy,
    Default,
    PartialEq,
    Eq,
    strum::Display,
    strum::EnumString,
    strum::VariantNames,
    strum::VariantArray,
)]
#[strum(serialize_all = "kebab-case")]
pub enum Algorithm {
    Substitution,
    MartelliMontanari,
    #[default]
    UnionFind,
}

/// Why there is nothing to explain.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Refusal {
    pub message: String,
    /// The text that is malformed, and where.
    pub place: Option<(String, TextRange)>,
}

impl Refusal {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), place: None }
    }

    pub(crate) fn at(text: &str, range: TextRange, message: impl Into<String>) -> Self {
        Self { message: message.into(), place: Some((text.into(), range)) }
    }
}

impl Project {
    /// The inference of the selected expression or, if nothing is selected, of the whole definition.
    pub fn explain(&self, file: FileId, selection: TextRange) -> Result<Explanation, Refusal> {
        let nowhere = || Refusal::new("there is no definition here");
        let document = self.document(file).ok_or_else(nowhere)?;
        // A cursor just after a definition is on it.
        let offsets = [Some(selection.start()), selection.start().checked_sub(1.into())]
            .into_iter()
            .flatten();
        let slot = offsets
            .flat_map(|offset| document.definitions_at(offset))
            .next()
            .ok_or_else(nowhere)?;
        derivation::derive(document, slot, selection)
    }
}

impl Explanation {
    pub fn is_ok(&self) -> bool {
        self.failure.is_none()
            && !matches!(&self.subject, Subject::Inference(it) if it.ty.is_none())
    }
}

/// Finds a most general unifier of `equations`. If `variables` is given, just those names are
/// variables; one that ends in `*` stands for all that start so.
pub fn unify(
    equations: &str,
    variables: Option<&[String]>,
    algorithm: Algorithm,
) -> Result<Explanation, Refusal> {
    let problem = equations::parse(equations, variables)?;
    match algorithm {
        Algorithm::UnionFind => union_find::solve(&problem),
        _ => rewriting::solve(&problem, algorithm),
    }
}

/// The words that all algorithms share.
mod words {
    pub(super) const SAME: &str = "the two sides are the same already";
    pub(super) const DECOMPOSE: &str = "the forms agree, so the parts must too";

    pub(super) fn bind(variable: &str, term: &str) -> String {
        format!("`{variable}` stands for `{term}` from now on")
    }

    pub(super) fn clash(left: &str, right: &str) -> String {
        format!("{left} and {right} can never be equal")
    }

    pub(super) fn occurs(variable: &str, term: &str) -> String {
        format!("`{variable}` occurs in `{term}`, so it would have to contain itself")
    }
}
