//! The rules for patterns. Each is checked against the type of what it matches.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::base::System;
use crate::hir::{LongName, NameId, Pattern, PatternId};
use crate::infer::{Infer, ProblemKind, Resolution, Rule, TypeId};
use crate::types::{Builtin, Head};

/// Where a pattern stands: only a case of `match` may catch an exception.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum PatternPosition {
    MatchCase,
    Elsewhere,
}

impl Infer<'_> {
    /// Checks a pattern, and adds its variables to the pending binders.
    pub(super) fn pattern(&mut self, id: PatternId, matched: TypeId) {
        self.pattern_at(id, matched, PatternPosition::Elsewhere);
    }

    /// Checks a pattern against a type of which nothing is known yet, and returns that type.
    pub(super) fn pattern_type(&mut self, id: PatternId) -> TypeId {
        match self.body[id] {
            Pattern::Annotated { inner, ty } if self.task.system != System::Stlc => {
                let annotated = self.annotation(ty);
                self.pattern(inner, annotated);
                self.facts.patterns.insert(id, annotated);
                annotated
            }
            _ => {
                let ty = self.table.fresh();
                self.pattern(id, ty);
                ty
            }
        }
    }

    pub(super) fn pattern_at(&mut self, id: PatternId, matched: TypeId, position: PatternPosition) {
        self.facts.patterns.insert(id, matched);
        self.observe_node(id, |this| this.pattern_rule(id, matched, position));
    }

    fn pattern_rule(&mut self, id: PatternId, matched: TypeId, position: PatternPosition) {
        let body = self.body;
        match &body[id] {
            Pattern::Broken => self.table.bind_to_error(&[matched]),
            Pattern::Wildcard => {}
            Pattern::Variable(name) => self.binder(*name, matched),
            Pattern::Literal(literal) => {
                let ty = self.literal(id, literal);
                self.check_pattern_type(id, ty, matched);
            }
            Pattern::Range(..) => {
                let ty = self.builtin(Builtin::Char, &[]);
                self.check_pattern_type(id, ty, matched);
            }
            Pattern::Construct { constructor, argument } => {
                self.construct_pattern(id, *constructor, *argument, matched)
            }
            Pattern::Cons { operator, head, tail } => {
                self.cons_pattern(id, *operator, [*head, *tail], matched)
            }
            Pattern::Tuple(components) => {
                let types: SmallVec<[TypeId; 4]> =
                    components.iter().map(|_| self.table.fresh()).collect();
                let tuple = self.table.apply(Head::Tuple, &types);
                self.check_pattern_type(id, tuple, matched);
                components
                    .iter()
                    .zip(types)
                    .for_each(|(&component, ty)| self.pattern(component, ty));
            }
            Pattern::List(elements) => {
                let (list, element) = self.list_type(Some(matched));
                self.container(id, list, matched, elements, element);
            }
            Pattern::Array(elements) => {
                self.builtin_container(id, Builtin::Array, matched, elements)
            }
            Pattern::Lazy(inner) => self.builtin_container(id, Builtin::Lazy, matched, &[*inner]),
            Pattern::Record(fields) => self.record_pattern(id, fields, matched),
            Pattern::Or(alternatives) => self.alternatives(alternatives, matched, position),
            Pattern::Alias { inner, name } => {
                self.pattern(*inner, matched);
                let ty = self.alias_type(*inner);
                self.binder(*name, ty);
            }
            Pattern::Exception(inner) => {
                if position != PatternPosition::MatchCase {
                    self.report(id, ProblemKind::MisplacedExceptionPattern);
                }
                let exn = self.builtin(Builtin::Exn, &[]);
                self.facts.patterns.insert(id, exn);
                self.pattern(*inner, exn);
            }
            Pattern::Open { module, inner } => {
                self.open_pattern(*module, *inner, matched, position)
            }
            Pattern::Annotated { inner, ty } => {
                let annotated = self.annotation(*ty);
                self.check_pattern_type(id, annotated, matched);
                // With a variable for each subterm, it is the variable that Γ holds.
                self.pattern_at(
                    *inner,
                    if self.task.system == System::Stlc { matched } else { annotated },
                    position,
                );
            }
        }
    }

    /// Requires what a pattern matches to have the type that its form gives it.
    pub(super) fn check_pattern_type(&mut self, id: PatternId, form: TypeId, matched: TypeId) {
        if !self.constrain(matched, form, id, Rule::Pattern) {
            self.facts.patterns.insert(id, form);
        }
    }

    fn binder(&mut self, name: NameId, ty: TypeId) {
        self.facts.names.insert(name, ty);
        self.facts.resolutions.insert(name, Resolution::Local(name));
        self.binders.push(name);
    }

    fn container(
        &mut self,
        id: PatternId,
        form: TypeId,
        matched: TypeId,
        elements: &[PatternId],
        element: TypeId,
    ) {
        self.check_pattern_type(id, form, matched);
        elements.iter().for_each(|&inner| self.pattern(inner, element));
    }

    fn builtin_container(
        &mut self,
        id: PatternId,
        which: Builtin,
        matched: TypeId,
        elements: &[PatternId],
    ) {
        let element = self.table.fresh();
        let form = self.builtin(which, &[element]);
        self.container(id, form, matched, elements, element);
    }

    fn open_pattern(
        &mut self,
        module: LongName,
        inner: PatternId,
        matched: TypeId,
        position: PatternPosition,
    ) {
        self.scoped(|this| {
            let opened = this.named_module(module);
            this.open(&opened, module.last);
            this.pattern_at(inner, matched, position);
        });
    }

    /// Every alternative must bind the same variables, at the same types. Those of the first stand
    /// for all.
    fn alternatives(
        &mut self,
        alternatives: &[PatternId],
        matched: TypeId,
        position: PatternPosition,
    ) {
        let Some((&first_alternative, others)) = alternatives.split_first() else { return };
        let start = self.binders.len();
        self.pattern_at(first_alternative, matched, position);
        let first_binders = self.binders[start..].to_vec();
        for &alternative in others {
            let start = self.binders.len();
            self.pattern_at(alternative, matched, position);
            let own = self.binders.len() - start;
            if !self.spend_fuel(first_binders.len() + own * self.binders.len() / 8) {
                self.binders.truncate(start);
                continue;
            }
            let mut unmatched: FxHashMap<_, _> =
                first_binders.iter().map(|&it| (self.body[it], it)).collect();
            let mut is_reported = false;
            for binder in self.binders.split_off(start) {
                if let Some(first) = unmatched.remove(&self.body[binder]) {
                    let (actual, expected) = (self.facts.names[binder], self.facts.names[first]);
                    self.constrain(actual, expected, binder, Rule::Alternative);
                    self.facts.resolutions.insert(binder, Resolution::Local(first));
                    continue;
                }
                // A repeat is reported when it comes into scope, and a newcomer is of use there.
                let is_repeat = first_binders.iter().any(|&it| self.body[it] == self.body[binder]);
                if !is_repeat && !std::mem::replace(&mut is_reported, true) {
                    self.report(
                        first_alternative,
                        ProblemKind::OrPatternVariables(self.body[binder]),
                    );
                }
                if is_repeat || self.binders.iter().all(|&it| self.body[it] != self.body[binder]) {
                    self.binders.push(binder);
                }
            }
            if let Some(&absent) = unmatched.values().min().filter(|_| !is_reported) {
                self.report(alternative, ProblemKind::OrPatternVariables(self.body[absent]));
            }
        }
    }

    /// Whether a case of `match` is for values, and not only for exceptions.
    pub(super) fn matches_values(&self, pattern: PatternId) -> bool {
        match &self.body[pattern] {
            Pattern::Exception(_) => false,
            Pattern::Or(alternatives) => alternatives.iter().any(|&it| self.matches_values(it)),
            Pattern::Open { inner, .. } | Pattern::Annotated { inner, .. } => {
                self.matches_values(*inner)
            }
            _ => true,
        }
    }

    /// The most general type of the values that a checked pattern matches, which is the type of the
    /// `x` in `p as x`: after `None as x`, `x` can be an option of anything.
    pub(super) fn alias_type(&mut self, id: PatternId) -> TypeId {
        let (body, checked) = (self.body, self.facts.patterns[id]);
        let loosest = match &body[id] {
            _ if self.is_tainted_by_errors || self.task.system != System::Hm => None,
            Pattern::Alias { inner, .. } | Pattern::Open { inner, .. } => {
                Some(self.alias_type(*inner))
            }
            Pattern::Tuple(components) => {
                let types: Vec<TypeId> = components.iter().map(|&it| self.alias_type(it)).collect();
                Some(self.table.apply(Head::Tuple, &types))
            }
            Pattern::Construct { constructor, argument } => {
                self.constructor_alias_type(constructor.last, argument.as_slice(), checked)
            }
            Pattern::Cons { operator, head, tail } => {
                self.constructor_alias_type(*operator, &[*head, *tail], checked)
            }
            Pattern::Record(fields) => self.record_alias_type(fields, checked),
            Pattern::Or(alternatives) => {
                let shared = self.table.fresh();
                alternatives.iter().for_each(|&it| self.constrain_alias_type(it, shared));
                Some(shared)
            }
            _ => None,
        };
        loosest.unwrap_or(checked)
    }

    pub(super) fn constrain_alias_type(&mut self, pattern: PatternId, ty: TypeId) {
        let loosest = self.alias_type(pattern);
        self.constrain(loosest, ty, pattern, Rule::Naming);
    }
}
