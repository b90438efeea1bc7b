//! Problems of inference and unification for practice, the same ones for the same seed.

mod equations;
mod pipelines;
mod terms;

use oorandom::Rand32;

use super::{Algorithm, Convention, FailureKind, Names, Options, Refusal, Report};
use crate::base::{Choice, System};

/// The largest size that can be asked for.
pub const MAX_EXERCISE_SIZE: usize = 10;

/// The problems that are made and thrown away before a request is given up.
const ATTEMPTS: usize = 2_000;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Topic {
    /// The most general type of a term.
    Inference(System),
    /// A most general unifier of equations.
    Unification(Convention),
}

/// What to make.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Exercise {
    pub topic: Topic,
    /// From 1 to [`MAX_EXERCISE_SIZE`]. It is about the number of operations in a term, or of
    /// places where the two sides of the equations differ.
    pub size: usize,
    /// The algorithm of the worked answers.
    pub algorithm: Algorithm,
    pub notation: TermNotation,
    pub source: TermSource,
    /// How many of the problems have no solution. With `None`, each has one chance in three.
    pub unsolvable: Option<usize>,
}

/// How the functions of a term are written.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum TermNotation {
    #[default]
    Lambda,
    Ocaml,
}

/// What a term is made of.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum TermSource {
    /// Its own variables, and a few constants.
    #[default]
    Abstract,
    /// Lists and pairs, with the library's `map`, `fold_left` and the like.
    Realistic,
}

impl Exercise {
    pub fn new(topic: Topic, size: usize, algorithm: Algorithm) -> Self {
        let (notation, source, unsolvable) = Default::default();
        Self {
            topic,
            size: size.clamp(1, MAX_EXERCISE_SIZE),
            algorithm,
            notation,
            source,
            unsolvable,
        }
    }

    /// A problem that is given, with its worked answer.
    pub fn worked(self, problem: &str) -> Result<Report, Refusal> {
        match self.topic {
            Topic::Inference(system) => {
                let options = Options::new(self.algorithm, None);
                super::report_on_expression(problem, &[], Choice::Forced(system), options)
            }
            Topic::Unification(convention) => {
                super::solve_equations(problem, Names::new(Some(convention), None), self.algorithm)
            }
        }
    }

    /// A random problem, if this attempt gives one that ends as wanted.
    fn attempt(self, random: &mut Random, failure: Option<FailureKind>) -> Option<Report> {
        let problem = match (self.topic, self.source) {
            (Topic::Inference(system), TermSource::Abstract) => {
                terms::generate(random, system, self.size, failure)
            }
            (Topic::Inference(system), TermSource::Realistic) => {
                pipelines::generate(random, system, self.size, failure)
            }
            (Topic::Unification(convention), _) => {
                equations::generate(random, convention, self.size, failure)
            }
        }?;
        match self.notation {
            TermNotation::Lambda => self.worked(&problem),
            TermNotation::Ocaml => {
                self.worked(&problem.replace(". λ", " ").replace('λ', "fun ").replace(". ", " -> "))
            }
        }
        .ok()
    }
}

/// `count` different problems, each with its worked answer. Those with no solution have a clash or an occurs
/// failure. Unless their number is fixed, asking for more problems adds to the same list.
pub fn exercises(exercise: Exercise, seed: &str, count: usize) -> Result<Vec<Report>, Refusal> {
    let mut random = Random::new(seed);
    let mut reports: Vec<Report> = Vec::new();
    let kinds = [FailureKind::Clash, FailureKind::Occurs];
    // A fixed number of failures takes the two kinds in turn, so that all sheets are alike.
    let mut undealt = exercise.unsolvable.map(|failing| {
        Vec::from_iter((0..count).map(|at| (at < failing).then_some(kinds[at % 2])))
    });
    while reports.len() < count {
        let failure = match &mut undealt {
            Some(all) => all.swap_remove(random.below(all.len())),
            None => kinds.get(random.below(6)).copied(),
        };
        let is_new =
            |new: &Report| reports.iter().all(|it| it.explanation.source != new.explanation.source);
        let found =
            (0..ATTEMPTS).find_map(|_| exercise.attempt(&mut random, failure).filter(is_new));
        reports.push(found.ok_or_else(|| {
            Refusal::new(format!(
                "only {} different problems of this size were found; choose a larger size",
                reports.len()
            ))
        })?);
    }
    Ok(reports)
}

/// Random choices that are the same on every machine.
struct Random(Rand32);

impl Random {
    /// The seed is hashed by FNV-1a.
    fn new(seed: &str) -> Self {
        let step = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        Self(Rand32::new(seed.bytes().fold(0xcbf2_9ce4_8422_2325, step)))
    }

    fn below(&mut self, limit: usize) -> usize {
        self.0.rand_range(0..limit.max(1) as u32) as usize
    }

    fn one_of<'a, T>(&mut self, choices: &'a [T]) -> Option<&'a T> {
        choices.get(self.below(choices.len()))
    }
}
