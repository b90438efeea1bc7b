//! Repairs of a name that is in scope, but is not the one that was meant.

use std::cmp::Reverse;
use std::rc::Rc;

use super::{Proposals, Slip, may_unify, replace};
use crate::base::Namespace;
use crate::hir::{Expr, ExprId, Role};
use crate::infer::{Probe, Resolution};
use crate::types::{Binding, Key, Type};

/// Library functions that do one job for different types, or in a different order.
const FAMILIES: [&[&str]; 15] = [
    &["print_int", "print_float", "print_string", "print_char"],
    &["string_of_int", "string_of_float", "string_of_bool"],
    &["int_of_float", "int_of_string", "int_of_char"],
    &["float_of_int", "float_of_string"],
    &["float_of_int", "int_of_float"],
    &["string_of_int", "int_of_string"],
    &["abs", "abs_float"],
    &["fst", "snd"],
    &["List.hd", "List.tl"],
    &["List.length", "String.length", "Array.length"],
    &["List.fold_left", "List.fold_right"],
    &["List.map", "List.iter", "Array.map", "Array.iter"],
    &["List.append", "List.combine", "List.cons"],
    &["List.find", "List.find_opt", "List.filter", "List.exists"],
    &["List.assoc", "List.assoc_opt"],
];

/// The names that are tried in one place.
const MAX_NAMES: usize = 6;

impl Proposals<'_> {
    pub(super) fn variables(&mut self, expr: ExprId, Probe { wanted, locals, .. }: &Probe) {
        let (range, written) = (self.trials.bare(expr), self.trials.slice(self.trials.bare(expr)));
        // Nobody means to match on a constant.
        if matches!(self.trials.body[expr], Expr::Literal(_))
            && self.trials.parents.role(expr) == Role::Scrutinee
        {
            for (name, _) in
                locals.iter().filter(|it| self.trials.uses.is_unused(it.0)).take(MAX_NAMES)
            {
                let name = self.trials.body[*name].standalone();
                self.propose(
                    Slip::OtherVariable,
                    format!("Match on `{name}`"),
                    [replace(range, name)],
                );
            }
        }
        if !self.is_written_expression(expr) || !written.starts_with(char::is_alphabetic) {
            return;
        }
        let Expr::Variable(name) = self.trials.body[expr] else { return };
        let is_local =
            matches!(self.trials.facts.resolutions.get(name.last), Some(Resolution::Local(_)));
        let others = locals
            .iter()
            .filter(|(_, ty)| is_local && may_unify(ty, wanted) && !self.trials.is_unknown(ty))
            .map(|(name, _)| self.trials.body[*name]);
        for other in others
            .filter(|it| it.as_str() != written && !it.as_str().starts_with('_'))
            .take(MAX_NAMES)
        {
            self.propose(
                Slip::OtherVariable,
                format!("Use `{other}` in place of `{written}`"),
                [replace(range, other.standalone())],
            );
        }
        for other in FAMILIES
            .iter()
            .filter(|it| it.contains(&written))
            .flat_map(|it| *it)
            .filter(|it| **it != written)
        {
            self.propose(Slip::OtherFunction, format!("Use `{other}`"), [replace(range, *other)]);
            let uses =
                self.trials.body.exprs.iter().filter(|(_, it)| matches!(it, Expr::Variable(_)));
            let uses = uses
                .map(|(it, _)| self.trials.bare(it))
                .filter(|&it| self.trials.slice(it) == written);
            let edits: Vec<_> = uses.map(|it| replace(it, *other)).collect();
            if edits.len() > 1 {
                let title = format!("Use `{other}` in all {} places", edits.len());
                self.propose(Slip::OtherFunction, title, edits);
            }
        }
    }

    /// Proposes to pass a variable through a function that the user has defined, as in
    /// `sum (digits n)` for `sum n`.
    pub(super) fn missing_call(&mut self, expr: ExprId, Probe { has, wanted, .. }: &Probe) {
        let trials = self.trials;
        let is_operand = matches!(
            trials.parents.role(expr),
            Role::Argument { .. } | Role::Left(_) | Role::Right(_)
        );
        if !is_operand || !matches!(trials.body[expr], Expr::Variable(_)) || may_unify(has, wanted)
        {
            return;
        }
        let converts = |ty: &Type| {
            ty.as_arrow().is_some_and(|(from, to)| {
                let is_known = |it: &Type| matches!(it, Type::Apply(..));
                is_known(&from) && is_known(&to) && may_unify(&from, has) && may_unify(&to, wanted)
            })
        };
        let (scope, mut names) = (trials.task.scope, trials.task.scope.names(Namespace::Value));
        let is_own =
            |it: &Rc<Binding>| it.origin.is_some_and(|it| !it.definition.file.is_library());
        names.retain(|&name| {
            let binding =
                scope.find_without_files(Key::Name(Namespace::Value, name)).filter(is_own);
            !name.is_operator()
                && binding.is_some_and(|it| it.value().is_some_and(|it| converts(&it.scheme.body)))
        });
        names.sort_by_cached_key(|it| {
            (Reverse(trials.text.matches(it.as_str()).count()), it.as_str())
        });
        for name in names.into_iter().take(3) {
            let title = format!("Pass it through `{name}`");
            self.rewrite(
                Slip::MissingCall,
                trials.outer(expr),
                &title,
                trials.applying(name.as_str(), expr),
            );
        }
    }
}
