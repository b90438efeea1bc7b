//! Witnesses: small calls on which a function with a type error really goes wrong. The idea is that
//! of Seidel, Jhala and Weimer, "Dynamic Witnesses for Static Type Errors" (2016).
//!
//! The function is called on holes. A run that needs one ends there, and is started again with each
//! small value of the type that it needed, smallest calls first. So an argument always has the type
//! that its first use asks for. What is found is run once more with no holes, and only then reported.

mod argument;
mod results;

use std::collections::VecDeque;

use hindsight_typeck::program::{self as core, Constant, Head, Label, Span, Type, Variable};
use hindsight_typeck::{ProgramItem, WrittenProgram};

use self::argument::{Argument, Constants, Filling};
use self::results::Finished;
use crate::stepper::{End, LocalNames, Printer, Snapshot, Stepper, Term};
use crate::trace::{self, Ending, Trace};
use crate::value::Value;

/// The steps for the definitions that a function needs, for one run of it, and for all runs of a round.
const STEPS_BEFORE: u64 = 200_000;
const STEPS_OF_A_RUN: u64 = 3_000;
const STEPS_OF_A_ROUND: u64 = 25_000;

/// What a run counts for besides its steps.
const STEPS_TO_START: u64 = 20;

/// The most arguments in a call, and the most that it may cost. See [`Argument::choices`].
const ARGUMENTS: usize = 8;
const COST: usize = 24;

/// The most constants that are taken from the program.
const CONSTANTS: usize = 12;

/// The most steps that are shown of a witness.
const SHOWN_STEPS: usize = 1_000;

#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Witness {
    pub kind: WitnessKind,
    /// OCaml expressions. There is none if the definition goes wrong by itself.
    pub calls: Vec<String>,
    pub message: String,
    /// Where the run goes wrong. Two results have no such place.
    pub span: Option<Span>,
    /// The function and the arguments of each call.
    runs: Vec<(Value, Vec<Argument>)>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum WitnessKind {
    Stuck,
    /// Two calls have results of different types.
    Results,
    Endless,
}

/// Finds the witnesses of one definition, the best first. Each that is stuck is so at another place.
pub struct Search<'a> {
    stepper: &'a mut Stepper,
    start: Snapshot,
    /// The definition's own term, to run if it has gone wrong by itself.
    own_term: Term,
    constants: Constants,
    /// The calls that are still to be tried, by their cost.
    queue: Vec<VecDeque<Candidate>>,
    first_calls: Vec<Candidate>,
    /// Whether this is the second round, in which arguments start with the types that inference found.
    /// That finds a parameter which one branch needs as an `int` and another as a `string`.
    assumes_inferred: bool,
    steps_left: u64,
    /// One call for each type that a finished run has had.
    results: Vec<Finished>,
    places: Vec<Option<Span>>,
    /// The one that comes after all others.
    last: Option<Witness>,
}

#[derive(Clone)]
struct Candidate {
    function: Value,
    /// What inference made of the function. It decides the holes that a run leaves open.
    inferred: Type,
    arguments: Vec<Argument>,
    cost: usize,
}

impl Stepper {
    /// The search for the last of `items`, which are those of the program that it needs. Any other
    /// that has an error is left out, so that no witness shows the fault of another definition.
    pub fn witnesses(
        &mut self,
        program: &WrittenProgram,
        items: &[&ProgramItem],
    ) -> Option<Search<'_>> {
        let (item, before) = items.split_last()?;
        let mut budget = STEPS_BEFORE;
        self.begin_program(program, true);
        for item in before.iter().filter(|it| !it.has_error) {
            self.define(item, &mut budget).ok()?;
        }
        let own_term = self.term_of(&item.statements);
        let before_item = self.snapshot();
        let mut search = match self.define(item, &mut { STEPS_BEFORE }) {
            Ok(()) => {
                let functions =
                    item.values.iter().filter_map(|it| Some((it.0, self.name_function(it.0)?)));
                let functions = Vec::from_iter(functions);
                let mut search = Search::new(self, own_term);
                functions.into_iter().for_each(|(variable, function)| {
                    search.add_function(program, variable, function)
                });
                search
            }
            Err(_) => {
                self.restore(&before_item);
                let mut search = Search::new(self, own_term);
                search.last = search.run_own_term();
                search
            }
        };
        item.statements.iter().for_each(|it| it.walk(&mut |term| search.note_constants(term)));
        Some(search)
    }
}

impl Iterator for Search<'_> {
    type Item = Witness;

    fn next(&mut self) -> Option<Witness> {
        while self.steps_left > 0
            && let Some(candidate) = self.queue.iter_mut().find_map(VecDeque::pop_front)
        {
            if let Some(witness) = self.try_call(candidate) {
                return Some(witness);
            }
        }
        if let Some(witness) = self.two_results() {
            return Some(witness);
        }
        if std::mem::replace(&mut self.assumes_inferred, true) {
            return self.last.take();
        }
        self.steps_left = STEPS_OF_A_ROUND;
        self.queue.iter_mut().for_each(VecDeque::clear);
        self.first_calls.clone().into_iter().for_each(|it| self.add(it));
        self.next()
    }
}

impl<'a> Search<'a> {
    fn new(stepper: &'a mut Stepper, own_term: Term) -> Self {
        stepper.take_output();
        let (constants, results, places, last) = Default::default();
        let (start, queue) = (stepper.snapshot(), vec![VecDeque::new(); COST]);
        Self {
            stepper,
            start,
            own_term,
            constants,
            queue,
            first_calls: Vec::new(),
            assumes_inferred: false,
            steps_left: STEPS_OF_A_ROUND,
            results,
            places,
            last,
        }
    }

    /// The steps of each of the witness's calls, or of the definition.
    pub fn traces(&mut self, witness: &Witness) -> Vec<Trace> {
        self.stepper.restore(&self.start);
        let mut record = |term: &dyn Fn(&mut Stepper) -> Term| {
            trace::record(self.stepper, term, SHOWN_STEPS, STEPS_BEFORE)
        };
        match &witness.runs[..] {
            [] => vec![record(&|_| self.own_term.clone())],
            runs => runs
                .iter()
                .map(|(function, arguments)| record(&|it| call(it, *function, arguments).0))
                .collect(),
        }
    }

    fn add_function(&mut self, program: &WrittenProgram, variable: Variable, function: Value) {
        let inferred = program.inferred_types.get(&variable).cloned().unwrap_or(Type::Any);
        self.add_arguments(
            Candidate { function, inferred, arguments: Vec::new(), cost: 0 },
            function,
        );
        self.first_calls = self.queue[0].iter().cloned().collect();
    }

    /// Gives a call a hole for each parameter of the function that it has come to.
    fn add_arguments(&mut self, mut candidate: Candidate, function: Value) {
        candidate.cost += usize::from(!candidate.arguments.is_empty());
        candidate
            .arguments
            .extend(self.stepper.missing_labels(function).iter().map(|_| Argument::Hole(None)));
        self.add(candidate);
    }

    fn add(&mut self, candidate: Candidate) {
        if let Some(queue) =
            self.queue.get_mut(candidate.cost).filter(|_| candidate.arguments.len() <= ARGUMENTS)
        {
            queue.push_back(candidate);
        }
    }

    fn note_constants(&mut self, term: &core::Term) {
        let mut note = |constant: &Constant| {
            let next = if let Constant::Int(kind, number) = *constant {
                Some(Constant::Int(kind, number.wrapping_add(1)))
            } else {
                None
            };
            for constant in [constant.clone()].into_iter().chain(next) {
                let is_short = !matches!(&constant, Constant::String(it) if it.len() > 16);
                if is_short
                    && self.constants.0.len() < CONSTANTS
                    && !self.constants.0.contains(&constant)
                {
                    self.constants.0.push(constant);
                }
            }
        };
        let mut in_pattern = |it: &core::Pattern| {
            if let core::Pattern::Constant(constant) = it {
                note(constant)
            }
        };
        match term {
            core::Term::Match(it) => {
                it.cases.iter().for_each(|it| it.pattern.walk(&mut in_pattern))
            }
            core::Term::Constant(constant) => note(constant),
            _ => {}
        }
    }

    /// Runs a call from the start, with the function [assumed](Self::assume) to have some type. Returns how that ends, and the types of the arguments.
    fn run(&mut self, function: Value, arguments: &[Argument], assumed: &Type) -> (End, Vec<Type>) {
        self.stepper.restore(&self.start);
        let (term, types) = call(self.stepper, function, arguments);
        self.assume(assumed, &types);
        let end = self.stepper.evaluate(term, STEPS_OF_A_RUN);
        self.steps_left = self.steps_left.saturating_sub(self.stepper.clock + STEPS_TO_START);
        (end, types)
    }

    fn try_call(&mut self, candidate: Candidate) -> Option<Witness> {
        let (end, types) = self.run(
            candidate.function,
            &candidate.arguments,
            if self.assumes_inferred { &candidate.inferred } else { &Type::Any },
        );
        match end {
            End::Needs(hole) => self.refine(&candidate, hole),
            End::Stuck(_) if !self.places.contains(&place(self.stepper)) => {
                return self
                    .confirm(&candidate, &types, WitnessKind::Stuck)
                    .inspect(|it| self.places.push(it.span));
            }
            // A function that we have made up may be why it does not end.
            End::Repeats
                if self.last.is_none()
                    && !candidate.arguments.iter().any(Argument::has_function) =>
            {
                self.last = self.confirm(&candidate, &types, WitnessKind::Endless);
            }
            End::Value(result) => {
                if self.stepper.callable(result).is_some() {
                    self.add_arguments(candidate.clone(), result);
                }
                self.note_result(candidate, types, result);
            }
            _ => {}
        }
        None
    }

    fn refine(&mut self, candidate: &Candidate, hole: usize) {
        let ty = self.stepper.unifier.resolve(&self.stepper.holes[hole].ty);
        if matches!(ty, Type::Variable(_)) && self.stepper.holes[hole].rank.is_some() {
            return;
        }
        for (cost, choice) in Argument::choices(&ty, self.stepper, &self.constants) {
            let mut indexes = 0..;
            let mut replace = |rank| {
                Some(if indexes.next() == Some(hole) {
                    choice.clone()
                } else {
                    Argument::Hole(rank)
                })
            };
            let arguments =
                candidate.arguments.iter().filter_map(|it| it.map_holes(&mut replace)).collect();
            self.add(Candidate {
                arguments,
                cost: candidate.cost + cost,
                inferred: candidate.inferred.clone(),
                ..*candidate
            });
        }
    }

    /// Gives the arguments the types of the function's parameters, as far as they agree with those.
    fn assume(&mut self, function: &Type, types: &[Type]) {
        let mut inferred = self.stepper.unifier.instantiate(function, &mut Vec::new());
        for ty in types {
            let Type::Apply(Head::Arrow, parts) = self.stepper.unifier.resolve(&inferred) else {
                break;
            };
            self.stepper.unifier.unify(ty, &parts[0]);
            inferred = parts[1].clone();
        }
    }

    /// The arguments with a value for each hole. The arguments and the holes have these types.
    fn filled(
        &mut self,
        candidate: &Candidate,
        types: &[Type],
        holes: &[Type],
        filling: Filling,
    ) -> Option<Vec<Argument>> {
        self.assume(&candidate.inferred, types);
        let mut holes = holes.iter();
        let mut fill = |rank: Option<u8>| {
            Argument::filler(holes.next()?, rank.unwrap_or(0), filling, self.stepper)
        };
        candidate.arguments.iter().map(|it| it.map_holes(&mut fill)).collect()
    }

    fn types_of_holes(&self) -> Vec<Type> {
        self.stepper.holes.iter().map(|it| it.ty.clone()).collect()
    }

    /// Runs the call again with no holes, and says how it goes wrong if it still does so in this way.
    fn confirm(
        &mut self,
        candidate: &Candidate,
        types: &[Type],
        kind: WitnessKind,
    ) -> Option<Witness> {
        let (holes, expected) = (self.types_of_holes(), place(self.stepper));
        let [smallest, integers, not_empty] =
            [Filling::Smallest, Filling::Integer, Filling::NotEmpty]
                .map(|it| self.filled(candidate, types, &holes, it));
        let mut all = smallest
            .into_iter()
            .chain(self.earlier_on_integers(candidate.function))
            .chain(integers)
            .chain(not_empty);
        all.find_map(|arguments| {
            let text = self.text_of(candidate.function, &arguments)?;
            let (end, _) = self.run(candidate.function, &arguments, &Type::Any);
            let witness = self
                .gone_wrong(&end, &format!("`{text}`"))
                .filter(|it| it.kind == kind && it.span == expected)?;
            Some(Witness {
                calls: vec![text],
                runs: vec![(candidate.function, arguments)],
                ..witness
            })
        })
    }

    fn run_own_term(&mut self) -> Option<Witness> {
        let end = self.stepper.evaluate(self.own_term.clone(), STEPS_BEFORE);
        self.gone_wrong(&end, "running this")
    }

    fn gone_wrong(&mut self, end: &End, subject: &str) -> Option<Witness> {
        let kind = match end {
            End::Stuck(_) => WitnessKind::Stuck,
            End::Repeats => WitnessKind::Endless,
            _ => return None,
        };
        let mut locals = LocalNames::default();
        let mut printer = self.printer(&mut locals);
        let Ending { message, span, .. } = Ending::of(self.stepper, &mut printer, end);
        // What is said of the library's insides would not help.
        if printer.has_placeholder {
            return None;
        }
        let rest = message.strip_prefix("it").unwrap_or(&message);
        // The call may itself be what is stuck, or what is repeated.
        let rest = rest
            .replacen(&format!(" reaches {subject}, and"), " goes wrong, since", 1)
            .replacen(&format!("since {subject} calls"), "since it calls", 1);
        Some(Witness {
            kind,
            calls: Vec::new(),
            message: format!("{subject}{rest}"),
            span,
            runs: Vec::new(),
        })
    }

    fn text_of(&mut self, function: Value, arguments: &[Argument]) -> Option<String> {
        self.stepper.restore(&self.start);
        let (term, _) = call(self.stepper, function, arguments);
        self.printer(&mut LocalNames::default()).whole(&term)
    }

    fn printer<'p>(&'p self, locals: &'p mut LocalNames) -> Printer<'p> {
        Printer::new(self.stepper, &self.start, locals).without_store()
    }
}

/// Where the stepper has stopped.
fn place(stepper: &Stepper) -> Option<Span> {
    stepper.redex().node().map(|it| it.span).filter(|it| *it != Span::NOWHERE)
}

/// The term for a call, and the type of each of its arguments.
fn call(stepper: &mut Stepper, function: Value, arguments: &[Argument]) -> (Term, Vec<Type>) {
    let (mut values, types): (Vec<_>, Vec<_>) =
        arguments.iter().map(|it| it.build(stepper)).unzip();
    let mut labels = stepper.missing_labels(function).to_vec();
    for (label, value) in labels.iter_mut().zip(&mut values) {
        if matches!(label, Label::Optional(_)) && *value == Value::NONE {
            *label = Label::Hidden;
        }
    }
    (Term::call(Span::NOWHERE, labels.into(), function, &values), types)
}
