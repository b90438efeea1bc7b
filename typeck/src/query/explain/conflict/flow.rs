//! The shortest way by which a type got from the code that made it to a conflict.
//!
//! The search follows one part of a type, such as the `int` of `int list`. It can cross a
//! constraint from one side to the other, go down from a type to an argument, or go up from an
//! argument to a type that has it. It uses types as they were made, and not as they were solved, so
//! each constraint that matters is on the way.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::{Order, limits};
use crate::hir::{Body, NodeId};
use crate::infer::{
    Constraint, Event, Inference, InferenceTable, Instance, Rule, Solved, TypeId, TypeKind,
    UnifyAction, UnifyErrorKind, UnifyStep,
};
use crate::types::Head;

/// The deepest that the followed part can be in a type.
const MAX_DEPTH: usize = 16;

/// One step down into a type: the argument at `index` of a type with the same head as `parent`.
#[derive(Clone, Copy)]
pub(super) struct Descent {
    pub(super) parent: TypeId,
    pub(super) index: usize,
}

/// A type, and where the followed part is in it.
#[derive(Clone)]
pub(super) struct Spot {
    pub(super) ty: TypeId,
    pub(super) position: Vec<Descent>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Actual,
    Expected,
}

impl Side {
    pub(super) fn other(self) -> Self {
        if self == Self::Actual { Self::Expected } else { Self::Actual }
    }

    pub(super) fn of(self, constraint: Constraint) -> TypeId {
        if self == Self::Actual { constraint.actual } else { constraint.expected }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Crossing {
    pub(super) constraint: Constraint,
    pub(super) towards: Side,
}

/// Each spot, with the constraint that was crossed to reach it, if any.
pub(super) type Path = Vec<(Option<Crossing>, Spot)>;

/// That a type is equal to `other`.
struct Equality {
    other: TypeId,
    /// `None` for one that is not worth telling, such as that of an abbreviation and its meaning.
    crossing: Option<Crossing>,
    /// Whether it is the conflict's own, which holds only to the left of where it fails.
    is_conflict: bool,
}

pub(super) struct FlowGraph<'a> {
    body: &'a Body,
    inference: &'a Inference,
    /// With the expansions of abbreviations added.
    pub(super) table: InferenceTable,
    equalities: FxHashMap<TypeId, Vec<Equality>>,
    parents: FxHashMap<TypeId, Vec<Descent>>,
    /// The abbreviation that each type of an expansion comes from.
    abbreviations: Vec<(TypeId, TypeId)>,
    conflict: Constraint,
    /// Where in the two sides the conflict is.
    position: Vec<Descent>,
    /// If a variable would have to contain itself, the side on which it stands alone.
    lone_variable: Option<Side>,
}

impl<'a> FlowGraph<'a> {
    /// The graph of the constraints that were solved before `conflict`.
    pub(super) fn new(body: &'a Body, inference: &'a Inference, conflict: &Solved) -> Option<Self> {
        let (table, error) = (inference.table.clone(), conflict.error?);
        let lone_variable = match (error.kind, table.kind(error.left)) {
            (UnifyErrorKind::Escape(_), _) => return None,
            (UnifyErrorKind::Clash, _) => None,
            (UnifyErrorKind::Occurs, TypeKind::Variable(_)) => Some(Side::Actual),
            (UnifyErrorKind::Occurs, _) => Some(Side::Expected),
        };
        let (equalities, parents, abbreviations) = Default::default();
        let (position, constraint) = (position_of_failure(&conflict.steps), conflict.constraint);
        let mut graph = Self {
            body,
            inference,
            table,
            equalities,
            parents,
            abbreviations,
            conflict: constraint,
            position,
            lone_variable,
        };
        for event in &inference.observations.events {
            match event {
                Event::Solve(solved) if std::ptr::eq(solved, conflict) => break,
                Event::Solve(Solved { constraint, error: None, .. }) => graph.add(*constraint),
                &Event::Recover(variable, ty) => graph.equate(variable, ty, None),
                &Event::Use { name, instance: Some(instance), .. } => {
                    let binder = inference.facts.resolutions.get(name).and_then(|it| it.binder());
                    if let Some(&scheme) = binder.and_then(|it| inference.facts.names.get(it)) {
                        graph.add_instance(instance, scheme);
                    }
                }
                _ => {}
            }
        }
        graph.add(constraint);
        for side in [constraint.actual, constraint.expected] {
            graph.equalities.get_mut(&side)?.last_mut()?.is_conflict = true;
        }
        graph.add_structure();
        Some(graph)
    }

    fn add(&mut self, constraint: Constraint) {
        let is_told = constraint.reason.rule != Rule::Naming;
        self.equate(constraint.actual, constraint.expected, is_told.then_some(constraint));
    }

    fn equate(&mut self, actual: TypeId, expected: TypeId, constraint: Option<Constraint>) {
        for (ty, other, towards) in
            [(actual, expected, Side::Expected), (expected, actual, Side::Actual)]
        {
            let crossing = constraint.map(|constraint| Crossing { constraint, towards });
            self.equalities.entry(ty).or_default().push(Equality {
                other,
                crossing,
                is_conflict: false,
            });
        }
    }

    /// An instance has whatever its scheme has, but not the other way round.
    fn add_instance(&mut self, instance: TypeId, scheme: TypeId) {
        let equality = Equality { other: scheme, crossing: None, is_conflict: false };
        self.equalities.entry(instance).or_default().push(equality);
        self.equalities.entry(scheme).or_default();
    }

    /// Records the parents of every type that a constraint mentions, and expands abbreviations.
    fn add_structure(&mut self) {
        let mut pending: Vec<TypeId> = self.equalities.keys().copied().collect();
        pending.order_by(Ord::cmp);
        let mut seen = FxHashSet::default();
        while let Some(parent) = pending.pop().filter(|_| seen.len() < limits::ORIGIN_SEARCH) {
            if !seen.insert(parent) {
                continue;
            }
            if let TypeKind::Apply(Head::Named(name), _) = self.table.kind(parent)
                && let Some(manifest) = name.manifest()
            {
                let mut arguments = Instance::of(self.table.arguments(parent));
                self.abbreviations.push((self.table.newest(), self.as_written(parent)));
                let expansion = self.table.import(&manifest, &mut arguments);
                self.equate(parent, expansion, None);
                pending.push(expansion);
                continue;
            }
            for (index, &argument) in self.table.arguments(parent).iter().enumerate() {
                self.parents.entry(argument).or_default().push(Descent { parent, index });
                pending.push(argument);
            }
        }
    }

    /// `ty` itself, or the abbreviation whose expansion it is a part of.
    fn as_written(&self, ty: TypeId) -> TypeId {
        let earlier = self.abbreviations.partition_point(|(before, _)| *before < ty);
        self.abbreviations[..earlier].last().map_or(ty, |(_, abbreviation)| *abbreviation)
    }

    pub(super) fn is_conflict_at_top(&self) -> bool {
        self.position.is_empty()
    }

    /// Whether the conflict is that a variable would have to contain itself.
    pub(super) fn is_about_a_variable(&self) -> bool {
        self.lone_variable.is_some()
    }

    /// The ways to the side `own` of the conflict and to its other side, each from the place where
    /// its type is made. For a variable that would contain itself, both start at the spot of that
    /// variable that has the lowest `rank`.
    pub(super) fn paths(&self, own: Side, rank: &dyn Fn(&Spot) -> usize) -> Option<[Path; 2]> {
        let Some(lone) = self.lone_variable else {
            let is_origin = |it: &Spot| it.position.is_empty() && self.is_constructed(it.ty);
            let path = |side| Some(reversed(self.search(self.spot(side), &is_origin)?));
            return Some([path(own)?, path(own.other())?]);
        };
        let is_inside_other = |it: &Spot| {
            it.ty == lone.other().of(self.conflict)
                && it.position.len() > self.position.len()
                && indexes(&it.position).starts_with(&indexes(&self.position))
        };
        let cycle = self.search(self.spot(lone), &is_inside_other)?;
        let start = (0..cycle.len()).min_by_key(|&at| rank(&cycle[at].1))?;
        let (to_lone, mut to_other) = (reversed(cycle[..=start].to_vec()), cycle[start..].to_vec());
        to_other[0].0 = None;
        Some(if own == lone { [to_lone, to_other] } else { [to_other, to_lone] })
    }

    /// Continues a path across the conflict, as if that had a solution.
    pub(super) fn cross_conflict(&self, path: &mut Path, towards: Side) {
        let Some((_, Spot { position, .. })) = path.last().cloned() else { return };
        let mut crossing = Some(Crossing { constraint: self.conflict, towards });
        let first = Spot { ty: towards.of(self.conflict), position };
        for spot in std::iter::successors(Some(first), |it| self.down(it)).take(2) {
            path.push((crossing.take(), spot));
        }
    }

    fn spot(&self, side: Side) -> Spot {
        Spot { ty: side.of(self.conflict), position: self.position.clone() }
    }

    /// The node whose rule made `ty`.
    pub(super) fn source_of(&self, ty: TypeId) -> Option<NodeId> {
        self.inference.observations.provenance.source_of(self.as_written(ty))
    }

    /// Whether a rule made `ty` with its head. An abbreviation, and the copy that is made for a use
    /// of a local name, have theirs from elsewhere.
    fn is_constructed(&self, ty: TypeId) -> bool {
        let is_copy = matches!(self.source_of(ty), Some(NodeId::Expr(it)) if self.inference.facts.binder_of(self.body, it).is_some());
        match self.table.kind(ty) {
            _ if is_copy => false,
            TypeKind::Apply(Head::Named(name), _) => !name.is_abbreviation(),
            TypeKind::Apply(..) | TypeKind::Rigid(_) => true,
            TypeKind::Variable(_) | TypeKind::Error => false,
        }
    }

    /// A breadth-first search in which only a crossing counts as a step.
    fn search(&self, start: Spot, is_goal: &dyn Fn(&Spot) -> bool) -> Option<Path> {
        let mut reached: Vec<(Option<usize>, Option<Crossing>, Spot)> = vec![(None, None, start)];
        let (mut queue, mut seen) = (VecDeque::from([0]), FxHashSet::default());
        while let Some(at) = queue.pop_front().filter(|_| reached.len() < limits::ORIGIN_SEARCH) {
            let spot = reached[at].2.clone();
            if is_goal(&spot) {
                let back = std::iter::successors(Some(at), |&it| reached[it].0);
                let mut path: Path =
                    back.map(|it| (reached[it].1, reached[it].2.clone())).collect();
                path.reverse();
                return Some(path);
            }
            if spot.ty == InferenceTable::ERROR || !seen.insert((spot.ty, indexes(&spot.position)))
            {
                continue;
            }
            for (crossing, next) in self.neighbours(&spot) {
                if crossing.is_some() {
                    queue.push_back(reached.len());
                } else {
                    queue.push_front(reached.len());
                }
                reached.push((Some(at), crossing, next));
            }
        }
        None
    }

    fn neighbours(&self, spot: &Spot) -> Path {
        let (here, conflict) = (indexes(&spot.position), indexes(&self.position));
        let is_solved_part = here < conflict && !conflict.starts_with(&here);
        let equalities = self.equalities.get(&spot.ty).into_iter().flatten();
        let across = equalities
            .filter(|it| !it.is_conflict || is_solved_part)
            .map(|it| (it.crossing, Spot { ty: it.other, position: spot.position.clone() }));
        let parents = self.parents.get(&spot.ty).filter(|_| here.len() < MAX_DEPTH);
        let up = parents.into_iter().flatten().map(|&descent| Spot {
            ty: descent.parent,
            position: [&[descent], &spot.position[..]].concat(),
        });
        across.chain(up.chain(self.down(spot)).map(|it| (None, it))).collect()
    }

    fn down(&self, spot: &Spot) -> Option<Spot> {
        let (first, rest) = spot.position.split_first()?;
        match (self.table.kind(spot.ty), self.table.kind(first.parent)) {
            (TypeKind::Apply(a, _), TypeKind::Apply(b, _)) if a.builds_same_types(b) => {
                let ty = *self.table.arguments(spot.ty).get(first.index)?;
                Some(Spot { ty, position: rest.to_vec() })
            }
            _ => None,
        }
    }
}

/// The position in a constraint of the equation that has no solution, from the solver's steps.
fn position_of_failure(steps: &[UnifyStep]) -> Vec<Descent> {
    // The steps that enclose the current one, each with how many of its equations have started.
    let mut enclosing: Vec<(UnifyStep, usize)> = Vec::new();
    for &step in steps {
        enclosing.truncate(step.depth);
        if let Some((_, started)) = enclosing.last_mut() {
            *started += 1;
        }
        enclosing.push((step, 0));
    }
    let descent = |&(step, started): &(UnifyStep, usize)| match step.action? {
        UnifyAction::Decompose(parent, _) => {
            Some(Descent { parent, index: started.checked_sub(1)? })
        }
        _ => None,
    };
    enclosing.iter().filter_map(descent).collect()
}

fn indexes(position: &[Descent]) -> Vec<usize> {
    position.iter().map(|it| it.index).collect()
}

fn reversed(path: Path) -> Path {
    let turned = |it: Crossing| Crossing { towards: it.towards.other(), ..it };
    let crossings = path.iter().skip(1).rev().map(|(crossing, _)| crossing.map(turned));
    [None].into_iter().chain(crossings).zip(path.iter().rev().map(|(_, it)| it.clone())).collect()
}
