//! The second half of inference: the steps that solve a derivation's constraints, and between them
//! those that make and use schemes.

use std::collections::BTreeSet;

use super::definition::ExplainedDefinition;
use super::derivation::{Derived, Task};
use super::replay::{Replay, Sharing};
use super::rewriting::{Equation, Rewriter};
use super::variable_names::{VariableNames, variables};
use super::{Algorithm, Assignment, Refusal, Solution, Step};
use crate::base::{System, limits};
use crate::infer::{Event, Inference, Solved, TypeId};
use crate::types::{Type, is_renaming};

pub(super) struct SolvedDerivation<'a> {
    pub(super) solution: Solution,
    pub(super) trivial_steps: BTreeSet<usize>,
    pub(super) solver: Solver<'a>,
}

/// The algorithm that has solved the constraints, for the types that it has found.
pub(super) struct Solver<'a> {
    pub(super) replay: Replay<'a>,
    rewriter: Option<Rewriter>,
}

impl Solver<'_> {
    pub(super) fn solved(&self, ty: TypeId) -> Type {
        self.known_at(ty, usize::MAX)
    }

    fn known_at(&self, ty: TypeId, steps: usize) -> Type {
        match &self.rewriter {
            Some(rewriter) => rewriter.known_at(&self.replay.stated(ty), steps),
            None => self.replay.known_at(ty, steps),
        }
    }
}

/// A replay that knows what inference assumed after each failure before the one to explain.
pub(super) fn replay_for<'a>(inference: &'a Inference, failed: Option<&Solved>) -> Replay<'a> {
    let mut replay = Replay::new(&inference.table, Default::default(), Sharing::WrittenOut);
    for event in &inference.observations.events {
        match (event, failed) {
            (_, None) => break,
            (Event::Solve(solved), Some(failed)) if std::ptr::eq(solved, failed) => break,
            (&Event::Recover(variable, ty), _) => replay.assume_binding(variable, ty),
            _ => {}
        }
    }
    replay
}

/// Solving stops at the constraint `failed`, or else at the first that has no solution.
pub(super) fn solve<'a>(
    definition: &ExplainedDefinition,
    derived: &Derived,
    mut replay: Replay<'a>,
    names: &mut VariableNames,
    failed: Option<&Solved>,
    algorithm: Algorithm,
) -> Result<SolvedDerivation<'a>, Refusal> {
    let mut constraints: Vec<(usize, &Solved)> = (derived.agenda.iter())
        .filter_map(|task| if let Task::Solve(at, it) = task { Some((*at, *it)) } else { None })
        .collect();
    let last =
        constraints.iter().position(|(_, it)| failed.is_some_and(|at| std::ptr::eq(*it, at)));
    constraints.retain(|(index, it)| it.error.is_none() || Some(*index) >= last);
    let range = |index: usize| derived.constraints[index].range;
    let show = &mut |ty: &Type| names.show(ty);

    let mut rewriter = None;
    let solution = if algorithm == Algorithm::UnionFind {
        for &(index, Solved { steps, error, .. }) in &constraints {
            replay.solve(index, range(index), steps, *error, show);
        }
        replay.take_solution()
    } else {
        let equation = |&(index, it): &(usize, &Solved)| {
            let [left, right] = [it.constraint.actual, it.constraint.expected];
            Equation::new(replay.stated(left), replay.stated(right), index, range(index))
        };
        let equations = constraints.iter().map(equation).collect();
        let solution = rewriter.insert(Rewriter::new(algorithm, equations)).solve(show)?;
        let stop = solution.failure.as_ref().and_then(|it| Some(it.chain.last()?.constraint));
        if stop != constraints.iter().find(|(_, it)| it.error.is_some()).map(|(index, _)| *index) {
            return Err(Refusal::new(format!(
                "`{algorithm}` would come to another verdict here than the checker, as it knows only equations; choose the algorithm `union-find`"
            )));
        }
        solution
    };
    let solver = Solver { replay, rewriter };
    let mut merger = Merger {
        known: &|ty, steps| solver.known_at(ty, steps),
        names,
        folds_renaming: definition.system() == System::Hm && algorithm == Algorithm::UnionFind,
        steps: Vec::new(),
        trivial_steps: BTreeSet::new(),
        positions: Vec::new(),
        watched: Vec::new(),
        room: limits::STEPS_TEXT,
    };
    let solution = merger.merge(derived, solution);
    let trivial_steps = merger.trivial_steps;
    Ok(SolvedDerivation { solution, trivial_steps, solver })
}

/// A variable of the program whose type the steps report on.
struct Watched {
    name: String,
    ty: TypeId,
    shown: String,
    is_reported: bool,
}

/// Puts the solver's steps and the other tasks of the agenda in one order.
struct Merger<'a, 'n> {
    /// A type as it is known after a number of the solver's steps.
    known: &'a dyn Fn(TypeId, usize) -> Type,
    names: &'a mut VariableNames<'n>,
    /// Whether a constraint that only renames variables is trivial. It is not where the steps are
    /// to be those of a lecture.
    folds_renaming: bool,
    steps: Vec<Step>,
    trivial_steps: BTreeSet<usize>,
    /// The index in `steps` of each of the solver's steps so far.
    positions: Vec<usize>,
    watched: Vec<Watched>,
    /// How many more characters of types may be printed.
    room: usize,
}

impl Merger<'_, '_> {
    fn merge(&mut self, derived: &Derived, solution: Solution) -> Solution {
        let Solution { steps, omitted_steps, mut failure } = solution;
        let is_cut_short = failure.is_some() || omitted_steps > 0;
        let mut steps = steps.into_iter().peekable();
        for task in &derived.agenda {
            if is_cut_short && steps.peek().is_none() {
                break;
            }
            match task {
                Task::Solve(index, solved) => {
                    let is_own = |step: &Step| step.constraint == Some(*index);
                    let own: Vec<Step> = std::iter::from_fn(|| steps.next_if(is_own)).collect();
                    if own.is_empty() && solved.error.is_some() {
                        self.add(set_aside(derived, *index));
                    }
                    self.add_solving_steps(solved, own);
                }
                Task::Watch(name, ty) => {
                    let shown = self.names.show(&self.known_now(*ty));
                    self.watched.push(Watched {
                        name: name.clone(),
                        ty: *ty,
                        shown,
                        is_reported: false,
                    });
                }
                Task::Generalize(it) => {
                    if variables(&self.known_now(it.ty)).is_empty() {
                        self.trivial_steps.insert(self.steps.len());
                    }
                    let (known, taken) = (self.known, self.positions.len());
                    let step = it.step(&|ty| known(ty, taken), self.names);
                    self.add(step);
                }
                Task::Instantiate(step) => _ = self.add(step.clone()),
                Task::InstantiateBuiltin(step) => {
                    self.trivial_steps.insert(self.steps.len());
                    self.add(step.clone());
                }
            }
        }
        let added = self.steps.len() - self.positions.len();
        for link in failure.iter_mut().flat_map(|it| &mut it.chain) {
            link.step = self.positions.get(link.step).copied().unwrap_or(link.step + added);
        }
        Solution { steps: std::mem::take(&mut self.steps), omitted_steps, failure }
    }

    fn add_solving_steps(&mut self, Solved { constraint, error, .. }: &Solved, steps: Vec<Step>) {
        let [actual, expected] =
            [constraint.actual, constraint.expected].map(|it| self.known_now(it));
        let mut only_renames =
            self.folds_renaming && error.is_none() && is_renaming(&actual, &expected);
        let first = self.steps.len();
        for step in steps {
            let has_equal_sides = step.subject.split_once(" = ").is_some_and(|(a, b)| a == b);
            if step.rule == "delete" || (step.rule == "decompose" && has_equal_sides) {
                self.trivial_steps.insert(self.steps.len());
            }
            self.positions.push(self.steps.len());
            only_renames &= self.add(step) == 0;
        }
        if only_renames {
            self.trivial_steps.extend(first..self.steps.len());
        }
    }

    /// Adds a step, and returns how many of the program's variables it changes the type of.
    fn add(&mut self, step: Step) -> usize {
        let (mut types, mut changes) = (Vec::<Assignment>::new(), 0);
        for watched in self.watched.iter_mut().take(if self.room > 0 { usize::MAX } else { 0 }) {
            let now = self.names.show(&(self.known)(watched.ty, self.positions.len()));
            self.room = self.room.saturating_sub(now.len());
            changes += usize::from(now != watched.shown);
            if now != watched.shown || !watched.is_reported {
                types.push((watched.name.clone(), now.clone()));
            }
            (watched.shown, watched.is_reported) = (now, true);
        }
        self.steps.push(Step { types, ..step });
        changes
    }

    fn known_now(&self, ty: TypeId) -> Type {
        (self.known)(ty, self.positions.len())
    }
}

/// The step for a constraint that fails before the one that is to be explained.
fn set_aside(derived: &Derived, index: usize) -> Step {
    let constraint = &derived.constraints[index];
    Step {
        rule: "set aside",
        subject: constraint.equation.clone(),
        effect: "this has no solution either, but it belongs to another error".into(),
        constraint: Some(index),
        range: constraint.range,
        ..Step::default()
    }
}
