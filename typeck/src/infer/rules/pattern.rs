//! The rules for patterns. Each is checked against the type of what it matches.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::base::System;
use crate::hir::{Literal, LongName, NameId, Pattern, PatternId, TypeExprId};
use crate::infer::{Infer, ProblemKind, Resolution, Rule, TypeId};
use crate::types::{Builtin, Head};

/// Where a pattern is. Only a case of `match` may be an `exception` pattern.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum PatternPosition {
    MatchCase,
    /// An `effect` case of a `match` or a `try` that has this type.
    Handler(TypeId),
    Elsewhere,
}

impl Infer<'_> {
    /// Checks a pattern against the type `matched`, and adds its variables to `self.binders`.
    pub(super) fn pattern(&mut self, id: PatternId, matched: TypeId) {
        self.pattern_at(id, matched, PatternPosition::Elsewhere);
    }

    /// Checks a pattern against a fresh variable, or its own annotation, and returns that type.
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
        if self.table.has_equations() {
            self.facts.scopes.insert(id, self.table.local_scope());
        }
        self.observe_pattern(id, matched, |this| {
            this.with_tags_of([id].into_iter(), |this| this.pattern_rule(id, matched, position))
        });
    }

    fn pattern_rule(&mut self, id: PatternId, matched: TypeId, position: PatternPosition) {
        let body = self.body;
        match &body[id] {
            Pattern::Broken => self.table.bind_to_error(&[matched]),
            Pattern::Unchecked(unchecked) => {
                self.table.bind_to_error(&[matched]);
                self.unchecked(id, unchecked);
            }
            Pattern::Unpack(Some(name)) => self.unpack_pattern(*name, matched),
            Pattern::Effect { effect, continuation } => {
                let result = if let PatternPosition::Handler(result) = position {
                    Some(result)
                } else {
                    None
                };
                self.effect_pattern(id, [*effect, *continuation], result)
            }
            Pattern::Existential { inner, .. } => self.pattern(*inner, matched),
            Pattern::Wildcard | Pattern::Unpack(None) => {}
            Pattern::Variable(name) => self.binder(*name, matched),
            Pattern::Literal(literal) => self.literal_pattern(id, literal, matched),
            Pattern::Range(..) => {
                let ty = self.builtin(Builtin::Char, &[]);
                self.check_pattern_type(id, ty, matched);
            }
            Pattern::Construct { constructor, argument } => {
                self.construct_pattern(id, *constructor, *argument, matched)
            }
            Pattern::Tag { name, argument } => self.tag_pattern(id, *name, *argument, matched),
            Pattern::Tags(name) => self.tags_pattern(id, *name, matched),
            Pattern::Cons { operator, head, tail } => {
                self.cons_pattern(id, *operator, [*head, *tail], matched)
            }
            Pattern::Tuple(components) => self.tuple_pattern(id, components, matched),
            Pattern::LabelledTuple { labels, components, is_open } => {
                self.labelled_tuple_pattern(id, labels, components, *is_open, matched)
            }
            Pattern::List(elements)
                if let Some(owner) = self.list_owner(Some(matched))
                    && owner.declaration().is_gadt() =>
            {
                self.gadt_list_pattern(id, &owner, elements, matched)
            }
            Pattern::List(elements) => {
                let (list, element) = self.list_type(Some(matched));
                self.container(id, list, matched, elements, element);
            }
            Pattern::Array(elements) => {
                let kind = self.array_kind(Some(matched));
                self.builtin_container(id, kind, matched, elements)
            }
            Pattern::Lazy(inner) => self.builtin_container(id, Builtin::Lazy, matched, &[*inner]),
            Pattern::Record(fields) => self.record_pattern(id, fields, matched),
            Pattern::Or(alternatives) => self.alternatives(alternatives, matched, position),
            Pattern::Alias { inner, name } => self.alias_pattern(*inner, *name, matched),
            Pattern::Exception(inner) => self.exception_pattern(id, *inner, position),
            Pattern::Open { module, inner } => {
                self.open_pattern(*module, *inner, matched, position)
            }
            Pattern::Annotated { inner, ty } => {
                self.annotated_pattern(id, *inner, *ty, matched, position)
            }
        }
    }

    /// Requires the matched type to be `form`, the type that the pattern's constructor or literal
    /// has.
    pub(super) fn check_pattern_type(&mut self, id: PatternId, form: TypeId, matched: TypeId) {
        if !self.constrain(matched, form, id, Rule::Pattern) {
            self.facts.patterns.insert(id, form);
        }
    }

    /// ```text
    /// ─────────────────
    /// Γ ⊢ x : τ ⇒ x : τ
    /// ```
    ///
    /// The wildcard `_` is alike, and binds nothing.
    fn binder(&mut self, name: NameId, ty: TypeId) {
        self.facts.names.insert(name, ty);
        self.facts.resolutions.insert(name, Resolution::Local(name));
        self.binders.push(name);
    }

    /// ```text
    ///   Γ ⊢ c : σ
    /// ─────────────  τ ≐ σ
    /// Γ ⊢ c : τ ⇒ ∅
    /// ```
    ///
    /// A range such as `'a' .. 'z'` is alike, with `char` for σ.
    fn literal_pattern(&mut self, id: PatternId, literal: &Literal, matched: TypeId) {
        let ty = self.literal(id, literal);
        self.check_pattern_type(id, ty, matched);
    }

    /// ```text
    ///   αᵢ fresh    Γ ⊢ pᵢ : αᵢ ⇒ Δᵢ
    /// ───────────────────────────────  τ ≐ α₁ × … × αₙ
    /// Γ ⊢ (p₁, …, pₙ) : τ ⇒ Δ₁, …, Δₙ
    /// ```
    fn tuple_pattern(&mut self, id: PatternId, components: &[PatternId], matched: TypeId) {
        let types: SmallVec<[TypeId; 4]> = components.iter().map(|_| self.table.fresh()).collect();
        let tuple = self.table.apply(Head::Tuple, &types);
        self.check_pattern_type(id, tuple, matched);
        components.iter().zip(types).for_each(|(&component, ty)| self.pattern(component, ty));
    }

    /// ```text
    ///             Γ ⊢ p : τ ⇒ Δ
    /// ─────────────────────────────────────
    /// Γ ⊢ p as x : τ ⇒ Δ, x : alias_type(p)
    /// ```
    fn alias_pattern(&mut self, inner: PatternId, name: NameId, matched: TypeId) {
        self.pattern(inner, matched);
        let ty = self.alias_type(inner);
        self.binder(name, ty);
    }

    /// ```text
    ///     Γ ⊢ p : exn ⇒ Δ
    /// ───────────────────────
    /// Γ ⊢ exception p : τ ⇒ Δ
    /// ```
    fn exception_pattern(&mut self, id: PatternId, inner: PatternId, position: PatternPosition) {
        if position != PatternPosition::MatchCase {
            self.report(id, ProblemKind::MisplacedExceptionPattern);
        }
        let exn = self.builtin(Builtin::Exn, &[]);
        self.facts.patterns.insert(id, exn);
        self.pattern(inner, exn);
    }

    /// ```text
    ///    Γ ⊢ p : σ ⇒ Δ
    /// ───────────────────  τ ≐ σ
    /// Γ ⊢ (p : σ) : τ ⇒ Δ
    /// ```
    fn annotated_pattern(
        &mut self,
        id: PatternId,
        inner: PatternId,
        ty: TypeExprId,
        matched: TypeId,
        position: PatternPosition,
    ) {
        let annotated = self.annotation(ty);
        self.check_pattern_type(id, annotated, matched);
        // In `stlc` each subterm has a type variable, and Γ must hold that and not the annotation.
        let inner_type = if self.task.system == System::Stlc { matched } else { annotated };
        self.pattern_at(inner, inner_type, position);
    }

    /// ```text
    ///    α fresh    Γ ⊢ pᵢ : α ⇒ Δᵢ
    /// ───────────────────────────────  τ ≐ α list
    /// Γ ⊢ [p₁; …; pₙ] : τ ⇒ Δ₁, …, Δₙ
    /// ```
    ///
    /// `form` is `α list`, and `element` is α. The patterns `[|p₁; …; pₙ|]` and `lazy p` are alike.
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

    /// ```text
    /// Γ ⊢ M : Σ    Γ, Σ ⊢ p : τ ⇒ Δ
    /// ─────────────────────────────
    ///       Γ ⊢ M.(p) : τ ⇒ Δ
    /// ```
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

    /// ```text
    /// Γ ⊢ pᵢ : τ ⇒ Δᵢ    every Δᵢ has the same variables
    /// ──────────────────────────────────────────────────  Δᵢ(x) ≐ Δ₁(x)
    ///              Γ ⊢ p₁ | … | pₙ : τ ⇒ Δ₁
    /// ```
    fn alternatives(
        &mut self,
        alternatives: &[PatternId],
        matched: TypeId,
        position: PatternPosition,
    ) {
        let Some((&first_alternative, others)) = alternatives.split_first() else { return };
        // An equation of one alternative need not hold when another has matched.
        let (start, scope) = (self.binders.len(), self.table.local_scope());
        self.pattern_at(first_alternative, matched, position);
        self.table.forget_equations(scope);
        let first_binders = self.binders[start..].to_vec();
        for &alternative in others {
            let start = self.binders.len();
            self.pattern_at(alternative, matched, position);
            self.table.forget_equations(scope);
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
                // A variable that is bound twice is reported when it comes into scope. One that the
                // first alternative lacks is reported here, and is still bound so that its uses get
                // no error.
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
            if let Some(&absent) = unmatched.values().min()
                && !is_reported
            {
                self.report(alternative, ProblemKind::OrPatternVariables(self.body[absent]));
            }
        }
    }

    /// Whether a case of `match` is for values, and not only for exceptions.
    pub(super) fn matches_values(&self, pattern: PatternId) -> bool {
        match &self.body[pattern] {
            Pattern::Exception(_) | Pattern::Effect { .. } => false,
            Pattern::Or(alternatives) => alternatives.iter().any(|&it| self.matches_values(it)),
            Pattern::Open { inner, .. } | Pattern::Annotated { inner, .. } => {
                self.matches_values(*inner)
            }
            _ => true,
        }
    }
}
