//! Inference and unification, step by step, as data.
//!
//! An [`Explanation`] has the derivation, the constraints and the steps. A [`Report`] adds what a
//! reader needs around them, such as the account of an error.
//!
//! Types, terms and equations are text here. They are in ASCII, except for names that the user
//! chose. Ranges count from the start of [`Explanation::source`].

mod algorithm_w;
mod conflict;
mod definition;
mod derivation;
mod equations;
mod exercise;
mod generalization;
mod marking;
mod open_term;
mod other_readings;
mod replay;
mod report;
mod rewriting;
mod rule_figures;
mod rules;
mod solving;
mod terms;
mod typing;
mod union_find;
mod variable_names;
mod words;

use std::ops::Range;

use hindsight_syntax::TextRange;

pub use self::algorithm_w::WStep;
pub use self::equations::{Convention, Names, Reading};
pub use self::exercise::{Exercise, MAX_EXERCISE_SIZE, TermNotation, TermSource, Topic, exercises};
pub use self::marking::{Conventions, Mark, Question, QuestionData, Term, right_rules, why_none};
pub use self::open_term::report_on_expression;
pub use self::report::{Chain, ChainLink, ErrorReport, Options, Report, Stop};
pub use self::rule_figures::{Figure, Formalism, typing_figure};
pub use self::rules::{solving_rules, typing_rule};
pub use self::typing::Typing;
use crate::base::{Choice, System};
use crate::diagnose::Code;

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

impl Explanation {
    pub fn is_ok(&self) -> bool {
        self.failure.is_none()
            && !matches!(&self.subject, Subject::Inference(it) if it.ty.is_none())
    }
}

/// The explanation alone of [`report_on_expression`].
pub fn explain_expression(
    text: &str,
    environment: &[String],
    system: Choice,
) -> Result<Explanation, Refusal> {
    Ok(report_on_expression(text, environment, system, Options::default())?.explanation)
}

/// The explanation alone of [`report_on_equations`].
pub fn unify(
    equations: &str,
    variables: Option<&[String]>,
    algorithm: Algorithm,
) -> Result<Explanation, Refusal> {
    Ok(report_on_equations(equations, variables, algorithm)?.explanation)
}

/// Finds a most general unifier of `equations`. If `variables` is given, just those names are
/// variables; one that ends in `*` stands for all that start so.
pub fn report_on_equations(
    equations: &str,
    variables: Option<&[String]>,
    algorithm: Algorithm,
) -> Result<Report, Refusal> {
    report_on_equations_with(equations, Names::new(None, variables), algorithm)
}

/// The same, where the convention can be chosen too.
pub fn report_on_equations_with(
    equations: &str,
    names: Names,
    algorithm: Algorithm,
) -> Result<Report, Refusal> {
    let mut report = solve_equations(equations, names, algorithm)?;
    if let Names { convention: None, variables: None } = names {
        other_readings::add(&mut report);
    }
    Ok(report)
}

/// The convention that equations seem to be written in.
pub fn convention_of(equations: &str) -> Option<Convention> {
    equations::convention_of(equations)
}

fn solve_equations(equations: &str, names: Names, algorithm: Algorithm) -> Result<Report, Refusal> {
    let (problem, reading) = equations::parse(equations, names)?;
    let explanation = match algorithm {
        Algorithm::UnionFind => union_find::solve(&problem),
        _ => rewriting::solve(&problem, algorithm),
    }?;
    Ok(Report { reading: Some(reading), ..Report::from(explanation) })
}

/// Prints a type or a term.
type Show<'a> = &'a mut dyn FnMut(&crate::types::Type) -> String;

/// What an algorithm did with a list of constraints.
struct Solution {
    steps: Vec<Step>,
    omitted_steps: usize,
    failure: Option<Failure>,
}

impl Solution {
    fn explain(self, source: &str, subject: Subject, constraints: Vec<Constraint>) -> Explanation {
        let Self { steps, omitted_steps, failure } = self;
        Explanation { source: source.into(), subject, constraints, steps, omitted_steps, failure }
    }
}
