//! Unification of the user's equations by the checker's own solver.

use rustc_hash::FxHashMap;

use super::equations::EquationSet;
use super::replay::{Replay, Sharing};
use super::{Algorithm, Assignment, Explanation, Refusal, Subject};
use crate::base::{Fuel, limits};
use crate::infer::{InferenceTable, TypeId, TypeKind};
use crate::types::Type;

pub(super) fn solve(problem: &EquationSet) -> Result<Explanation, Refusal> {
    let size = problem.source.len();
    let fuel = Fuel::new(limits::RESERVE_PER_DEFINITION + size * limits::STEPS_PER_NODE);
    let mut table =
        InferenceTable::new(size, fuel.with_depth(limits::depth_limit(limits::SOLUTION_DEPTH)))
            .logging();
    // Each variable is one level deeper than those before it. The occurs check skips a term whose
    // level is lower than its variable's, so it never walks a term that is made of older variables.
    let variables: Vec<TypeId> =
        problem.variables.iter().map(|_| (table.enter_level(), table.fresh()).1).collect();
    let mut solved = Vec::new();
    for equation in &problem.equations {
        let [left, right] = [&equation.left, &equation.right].map(|term| {
            table.import_with(term, &mut |_, leaf| match leaf {
                Type::Variable(index, _) => variables[*index as usize],
                _ => InferenceTable::ERROR,
            })
        });
        let failure = table.unify(left, right).err();
        solved.push((table.take_steps(), failure));
        if failure.is_some() {
            break;
        }
    }
    if table.is_exhausted() {
        return Err(Refusal::new("these equations are past the limit on the solver's work"));
    }

    let indexes: FxHashMap<TypeId, u32> = variables.iter().copied().zip(0..).collect();
    let mut budget = limits::UNSHARED_SYMBOLS;
    let mut variable = |ty, _| Type::Variable(indexes[&ty], None);
    let solutions: Vec<Type> =
        variables.iter().map(|&it| table.export(it, &mut budget, &mut variable)).collect();
    let sharing = if budget == 0 { Sharing::Shared } else { Sharing::WrittenOut };

    let mut show = |term: &Type| problem.show(term);
    let mut replay = Replay::new(&table, indexes, sharing);
    for (constraint, (unify_steps, failure)) in solved.iter().enumerate() {
        replay.solve(
            constraint,
            problem.equations[constraint].range,
            unify_steps,
            *failure,
            &mut show,
        );
    }
    let unifier = match sharing {
        _ if replay.failure.is_some() => Vec::new(),
        Sharing::WrittenOut => assignments(problem, solutions),
        Sharing::Shared => assignments(problem, shared_form(&table, &variables)),
    };
    let subject = Subject::Unification {
        algorithm: Algorithm::UnionFind,
        unifier,
        is_shared: sharing == Sharing::Shared,
    };
    Ok(replay.take_solution().explain(problem.source, subject, problem.constraints()))
}

fn assignments(problem: &EquationSet, solutions: Vec<Type>) -> Vec<Assignment> {
    let solved = (0..)
        .zip(&problem.variables)
        .zip(solutions)
        .filter(|((index, _), term)| *term != Type::Variable(*index, None));
    solved.map(|((_, name), term)| (name.clone(), problem.show(&term))).collect()
}

/// Each variable's solution, in which any part that is another variable's solution is written as
/// that variable.
fn shared_form(table: &InferenceTable, variables: &[TypeId]) -> Vec<Type> {
    let mut names: FxHashMap<TypeId, u32> = FxHashMap::default();
    for (index, &variable) in (0..).zip(variables) {
        names.entry(table.representative(variable)).or_insert(index);
    }
    fn written(
        table: &InferenceTable,
        names: &FxHashMap<TypeId, u32>,
        ty: TypeId,
        solving: Option<u32>,
    ) -> Type {
        let class = table.representative(ty);
        match (names.get(&class), table.kind(class)) {
            (name, TypeKind::Apply(head, _)) if name.is_none_or(|&name| Some(name) == solving) => {
                // A part with no name is written as it was given, so nothing is written twice.
                let arguments = table.arguments(if name.is_some() { class } else { ty });
                Type::Apply(
                    head.clone(),
                    arguments.iter().map(|&it| written(table, names, it, None)).collect(),
                )
            }
            (name, _) => name.map_or(Type::Error, |&name| Type::Variable(name, None)),
        }
    }
    (0..)
        .zip(variables)
        .map(|(index, &variable)| written(table, &names, variable, Some(index)))
        .collect()
}
