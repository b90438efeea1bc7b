//! Two calls whose arguments have the same types, and whose results do not.

use hindsight_typeck::program::{Head, Type};

use super::argument::{Argument, Filling};
use super::{Candidate, Search, Witness, WitnessKind};
use crate::stepper::{End, LocalNames, Term};
use crate::trace;
use crate::value::Value;

/// The most results that are kept, and how deep their types are compared.
const RESULTS: usize = 32;
const DEPTH: usize = 6;

/// A call that has had a result, with the types that its run has found.
#[derive(Clone)]
pub(super) struct Finished {
    candidate: Candidate,
    arguments: Vec<Type>,
    holes: Vec<Type>,
    result: Type,
}

/// What the holes of two calls may be, where their runs have not decided that.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Freedom {
    /// Anything that makes the results agree. If nothing does, that is surely the function's fault.
    Any,
    /// What inference found. Where that found nothing, no type is better than `int`.
    Inferred,
}

impl Finished {
    fn map(&self, change: &mut dyn FnMut(&Type) -> Type) -> Self {
        let [arguments, holes] =
            [&self.arguments, &self.holes].map(|it| it.iter().map(&mut *change).collect());
        Self { candidate: self.candidate.clone(), arguments, holes, result: change(&self.result) }
    }
}

impl Search<'_> {
    /// Keeps one call for each pair of types that its arguments and its result can have.
    pub(super) fn note_result(
        &mut self,
        candidate: Candidate,
        arguments: Vec<Type>,
        result: Value,
    ) {
        let (holes, result) = (self.types_of_holes(), self.stepper.type_of(result));
        let new = Finished { candidate, arguments, holes, result }
            .map(&mut |it| self.stepper.unifier.solved(it, DEPTH));
        let is_known = |old: &Finished| {
            old.candidate.function == new.candidate.function
                && are_alike(&old.arguments, &new.arguments)
                && are_alike(std::slice::from_ref(&old.result), std::slice::from_ref(&new.result))
        };
        if self.results.len() < RESULTS && !self.results.iter().any(is_known) {
            self.results.push(new);
        }
    }

    /// The arguments of the calls that have finished, with [`Filling::Integer`].
    pub(super) fn earlier_on_integers(&self, function: Value) -> Vec<Vec<Argument>> {
        let fill =
            |it: &Argument| it.map_holes(&mut |rank| Some(Argument::integer(rank.unwrap_or(0))));
        let own = self.results.iter().map(|it| &it.candidate).filter(|it| it.function == function);
        own.filter_map(|it| it.arguments.iter().map(fill).collect()).collect()
    }

    /// The smallest two of the calls so far whose results have different types.
    pub(super) fn two_results(&mut self) -> Option<Witness> {
        let all = std::mem::take(&mut self.results);
        let pairs =
            || (0..all.len()).flat_map(|later| (0..later).map(move |earlier| [earlier, later]));
        [Freedom::Any, Freedom::Inferred].into_iter().find_map(|freedom| {
            pairs().find_map(|pair| self.clash(pair.map(|it| &all[it]), freedom))
        })
    }

    fn clash(&mut self, both: [&Finished; 2], freedom: Freedom) -> Option<Witness> {
        let unifier = &mut self.stepper.unifier;
        *unifier = Default::default();
        let [first, second] = both.map(|it| {
            let mut instance = Vec::new();
            it.map(&mut |ty| unifier.instantiate(ty, &mut instance))
        });
        let [a, b] = [&first, &second].map(|it| Type::Apply(Head::Tuple, it.arguments[..].into()));
        if first.candidate.function != second.candidate.function || !unifier.unify(&a, &b) {
            return None;
        }
        if freedom == Freedom::Inferred {
            self.assume(&first.candidate.inferred, &first.arguments);
            first.holes.iter().chain(&second.holes).for_each(|it| self.stepper.unifier.ground(it));
        }
        if self.stepper.unifier.clone().unify(&first.result, &second.result) {
            return None;
        }
        let mut fill = |it: &Finished| {
            Some((
                it.candidate.function,
                self.filled(&it.candidate, &it.arguments, &it.holes, Filling::Smallest)?,
            ))
        };
        let runs = vec![fill(&first)?, fill(&second)?];
        self.confirm_results(runs)
    }

    /// Runs two calls that have no holes, and says how the types of their results differ if they do.
    fn confirm_results(&mut self, runs: Vec<(Value, Vec<Argument>)>) -> Option<Witness> {
        let (mut calls, mut values, mut types) = (Vec::new(), Vec::new(), Vec::new());
        for (function, arguments) in &runs {
            calls.push(self.text_of(*function, arguments)?);
            let (End::Value(result), _) = self.run(*function, arguments, &Type::Any) else {
                return None;
            };
            let ty = self.stepper.type_of(result);
            types.push(self.stepper.unifier.solved(&ty, DEPTH));
            values.push(self.printer(&mut LocalNames::default()).quote(&Term::Value(result)));
        }
        let [first, second] =
            [0, 1].map(|it| self.stepper.unifier.instantiate(&types[it], &mut Vec::new()));
        if self.stepper.unifier.unify(&first, &second) {
            return None;
        }
        let nouns = trace::contrast(self.stepper, [&types[0], &types[1]]);
        let [first, second] = [0, 1].map(|it| match &types[it] {
            Type::Apply(Head::Arrow, _) => format!("`{}` gives a function", calls[it]),
            _ => format!("`{}` gives `{}`, {}", calls[it], values[it], nouns[it]),
        });
        Some(Witness {
            kind: WitnessKind::Results,
            calls,
            message: format!("{first}, but {second}"),
            span: None,
            runs,
        })
    }
}

/// Whether the types are the same, whichever variables they have.
fn are_alike(first: &[Type], second: &[Type]) -> bool {
    let is_alike = |pair: (&Type, &Type)| match pair {
        (Type::Apply(a, first), Type::Apply(b, second)) => a == b && are_alike(first, second),
        (a, b) => std::mem::discriminant(a) == std::mem::discriminant(b),
    };
    first.len() == second.len() && first.iter().zip(second).all(is_alike)
}
