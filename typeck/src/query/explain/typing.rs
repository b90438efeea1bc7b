//! The outcome of an inference as a book prints it: the derivation of Γ ⊢ e : τ with every type
//! solved, and the types of the names that are defined.

use super::definition::ExplainedDefinition;
use super::derivation::Derived;
use super::solving::Solver;
use super::variable_names::{forall, variables};
use super::{Assignment, Context};
use crate::base::System;
use crate::diagnose::wording::enumerate;
use crate::hir::NameId;
use crate::infer::{Assumption, Inference, TypeId};
use crate::types::{Printer, Type};

/// It has the judgements and the contexts of the [`Derivation`](super::Derivation), in their order.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Typing {
    pub types: Vec<String>,
    pub contexts: Vec<Context>,
}

pub(super) struct SolvedTypes<'a> {
    definition: &'a ExplainedDefinition<'a>,
    inference: &'a Inference,
    solver: &'a Solver<'a>,
    pub(super) printer: Printer<'a>,
    /// Each variable that the value restriction has left weak, with that weak variable.
    weak: Vec<(Type, Type)>,
}

impl<'a> SolvedTypes<'a> {
    pub(super) fn new(
        definition: &'a ExplainedDefinition,
        inference: &'a Inference,
        solver: &'a Solver,
    ) -> Self {
        let printer = definition.printer(inference);
        let mut types = Self { definition, inference, solver, printer, weak: Vec::new() };
        // `stlc` generalises nothing, so there a weak variable says nothing about the value.
        if definition.system() != System::Stlc {
            for (_, ty, exported) in types.exports() {
                add_weak(&solver.solved(ty), exported, &mut types.weak);
            }
        }
        types
    }

    /// The values of the `let` that is explained, each with its type here and as later code sees it.
    fn exports(&self) -> Vec<(NameId, TypeId, &'a Type)> {
        let Inference { exports, facts, .. } = self.inference;
        let values = exports.iter().filter(|_| self.definition.focus.is_none()).filter_map(|it| {
            let name = it.origin?.name;
            Some((name, *facts.names.get(name)?, &it.value()?.scheme.body))
        });
        values.collect()
    }

    pub(super) fn show(&mut self, ty: TypeId) -> String {
        let ty = self.solver.solved(ty).rewritten(&self.weak);
        self.printer.show(&ty)
    }

    pub(super) fn typing(&mut self, derived: &Derived) -> Typing {
        let types = derived.types.iter().map(|&it| self.show(it)).collect();
        let mut contexts = derived.contexts.clone();
        // The names of other definitions come last in a context, and have nothing to solve.
        for (context, assumptions) in contexts.iter_mut().zip(&derived.assumptions) {
            for ((_, shown), (name, assumption)) in context.names.iter_mut().zip(assumptions) {
                if let Some(scheme) = self.scheme(*name, assumption) {
                    *shown = scheme;
                }
            }
        }
        Typing { types, contexts }
    }

    fn scheme(&mut self, name: NameId, assumption: &Assumption) -> Option<String> {
        match assumption {
            Assumption::Monomorphic(ty) => Some(self.show(*ty)),
            Assumption::Polymorphic(_, quantified) => {
                let body = self.show(*self.inference.facts.names.get(name)?);
                let quantified = Vec::from_iter(quantified.iter().map(|&it| self.show(it)));
                Some(forall(&quantified, body))
            }
            Assumption::Closed(_) => None,
        }
    }

    pub(super) fn defined(&mut self) -> Vec<Assignment> {
        let exports = self.exports();
        if exports.len() < 2 {
            return Vec::new();
        }
        let body = &self.definition.body;
        exports.into_iter().map(|(name, ty, _)| (body[name].standalone(), self.show(ty))).collect()
    }

    pub(super) fn restriction(&mut self, ty: TypeId) -> Option<String> {
        let own = variables(&self.solver.solved(ty));
        let weak = self.weak.iter().filter(|it| own.contains(&it.0));
        let names = Vec::from_iter(weak.map(|it| format!("`{}`", self.printer.show(&it.1))));
        let stands = match names.len() {
            0 => return None,
            1 => "stands for one type, which a later use will decide",
            _ => "each stand for one type, which later uses will decide",
        };
        Some(format!(
            "{} {stands}. This is a computation, which might make a mutable cell, so the value restriction keeps it from being polymorphic.",
            enumerate(names.into_iter())
        ))
    }
}

/// Pairs each variable of `solved` with the weak variable that is in its place in `exported`.
fn add_weak(solved: &Type, exported: &Type, found: &mut Vec<(Type, Type)>) {
    if let (Type::Variable(..), Type::Weak(_)) = (solved, exported)
        && found.iter().all(|it| it.0 != *solved)
    {
        found.push((solved.clone(), exported.clone()));
    }
    for (solved, exported) in solved.arguments().iter().zip(exported.arguments()) {
        add_weak(solved, exported, found);
    }
}
