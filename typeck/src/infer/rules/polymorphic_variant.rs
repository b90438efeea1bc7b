//! The rules for the tags of polymorphic variants, in expressions and in patterns.

use std::collections::BTreeMap;
use std::rc::Rc;

use crate::base::{Name, Namespace};
use crate::hir::{ExprId, LongName, NameId, PatternId};
use crate::infer::{Expectation, Infer, InferenceTable, ProblemKind, RowField, Rule, TypeId, lint};
use crate::types::{Entity, RowTag};

/// The tags that the patterns of one match have tested so far. Whether their type allows other tags
/// is known only after the last pattern, so their constraints wait until then.
#[derive(Default)]
pub(in crate::infer) struct TagPatterns {
    /// Whether a pattern is being checked.
    is_open: bool,
    /// For each matched type, its tags by name, and the first pattern that has each.
    waiting: BTreeMap<TypeId, BTreeMap<&'static str, (RowField, PatternId)>>,
}

impl Infer<'_> {
    /// ```text
    ///         Γ ⊢ e : τ
    /// ───────────────────────────
    /// Γ ⊢ `A e : [> `A of τ ]
    /// ```
    pub(super) fn tag(
        &mut self,
        name: NameId,
        argument: Option<ExprId>,
        expectation: Expectation,
    ) -> TypeId {
        let expected = self.expected_for_tag(expectation, self.body[name]);
        let argument = argument.map(|it| match self.usable_expectation(expected) {
            // The parent would state this later. Stated now, a mismatch is reported at the argument.
            Some(expected) => {
                self.check(it, expected);
                expected
            }
            None => self.expr(it, expected),
        });
        self.observe_tag(name, expectation);
        let ty = self.row_with(self.body[name], argument);
        self.facts.names.insert(name, argument.map_or(ty, |it| self.table.arrow(it, ty)));
        ty
    }

    /// ``[> `name of argument ]``
    pub(super) fn row_with(&mut self, name: Name, argument: Option<TypeId>) -> TypeId {
        let tag = RowTag::new(name, argument.is_some(), true);
        self.table.row(vec![(tag, Vec::from_iter(argument))], false)
    }

    /// ```text
    /// α fresh    Γ ⊢ p : α ⇒ Δ
    /// ────────────────────────  τ ≐ [< `A of α | … ], or τ ≐ [> `A of α ] if another case takes any tag
    ///    Γ ⊢ `A p : τ ⇒ Δ
    /// ```
    pub(super) fn tag_pattern(
        &mut self,
        id: PatternId,
        name: NameId,
        argument: Option<PatternId>,
        matched: TypeId,
    ) {
        self.observe_tag(name, Some(matched));
        let ty = self.match_tag(id, self.body[name], argument.is_some(), matched);
        self.facts.names.insert(name, ty.map_or(matched, |it| self.table.arrow(it, matched)));
        argument.into_iter().zip(ty).for_each(|(pattern, ty)| self.pattern(pattern, ty));
    }

    /// `#t` is the or-pattern of all the tags of `t`.
    pub(super) fn tags_pattern(&mut self, id: PatternId, name: LongName, matched: TypeId) {
        let binding = self.resolve_item(Namespace::Type, name);
        let ty = match binding.as_ref().map(|it| &it.entity) {
            Some(Entity::Type(constructor)) => self.instance_of_type(constructor, None).0,
            _ => InferenceTable::ERROR,
        };
        let Some(fields) = self.table.fields_of(ty) else {
            if !self.table.is_error(ty) {
                self.report(name.last, ProblemKind::NotTags(self.table.to_type(ty)));
            }
            self.facts.patterns.insert(id, InferenceTable::ERROR);
            return self.table.bind_to_error(&[matched]);
        };
        self.facts.tag_sets.push((id, ty));
        for (tag, types) in fields {
            if let Some(argument) = self.match_tag(id, tag.name, tag.has_argument(), matched) {
                types
                    .into_iter()
                    .for_each(|it| _ = self.constrain(argument, it, id, Rule::Pattern));
            }
        }
    }

    /// Notes that a pattern tests for a tag, and returns the type of its argument.
    fn match_tag(
        &mut self,
        id: PatternId,
        name: Name,
        has_argument: bool,
        matched: TypeId,
    ) -> Option<TypeId> {
        let expanded = self.table.expand(matched);
        let is_open = self.table.is_unsolved(expanded) || self.table.is_flexible_row(expanded);
        let known = (self.table.field_of(expanded, name))
            .filter(|(tag, _)| tag.has_argument() == has_argument && (tag.is_required || !is_open));
        let argument = known.map_or_else(|| has_argument.then(|| self.table.fresh()), |it| it.1);
        if !is_open {
            if known.is_none() {
                let form = self.row_with(name, argument);
                self.check_pattern_type(id, form, matched);
            }
            return argument;
        }
        let field = (RowTag::new(name, has_argument, true), Vec::from_iter(argument));
        let tags = self.tag_patterns.waiting.entry(expanded).or_default();
        let earlier = tags.entry(name.as_str()).or_insert((field, id)).0.1.first().copied();
        if earlier.is_some() == has_argument {
            return earlier;
        }
        let [before, form] = [earlier, argument].map(|it| self.row_with(name, it));
        self.check_pattern_type(id, form, before);
        argument
    }

    /// Runs `check`, which checks the `patterns` of one match, and then states what their tags require.
    #[inline]
    pub(super) fn with_tags_of<T>(
        &mut self,
        patterns: impl Iterator<Item = PatternId>,
        check: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let is_part = std::mem::replace(&mut self.tag_patterns.is_open, true);
        let result = check(self);
        self.tag_patterns.is_open = is_part;
        if !is_part && !self.tag_patterns.waiting.is_empty() {
            self.constrain_tags(patterns);
        }
        result
    }

    #[cold]
    fn constrain_tags(&mut self, patterns: impl Iterator<Item = PatternId>) {
        let patterns = &Vec::from_iter(patterns);
        let mut waiting: BTreeMap<TypeId, BTreeMap<_, (RowField, PatternId)>> = BTreeMap::new();
        for (matched, tags) in std::mem::take(&mut self.tag_patterns.waiting) {
            // The variables of an or-pattern may have made two matched types one.
            let all = waiting.entry(self.table.expand(matched)).or_default();
            for (name, (field, id)) in tags {
                let earlier = all.entry(name).or_insert((field.clone(), id)).0.1.clone();
                for (a, b) in earlier.into_iter().zip(field.1).filter(|(a, b)| a != b) {
                    self.constrain(a, b, id, Rule::Pattern);
                }
            }
        }
        // A tag that the matched value may have stays in its type, even if no pattern has it.
        for (&matched, tags) in &mut waiting {
            let Some(first) = tags.values().map(|it| it.1).min() else { continue };
            for field in
                self.table.fields_of(matched).into_iter().flatten().filter(|it| it.0.is_required)
            {
                tags.entry(field.0.name.as_str()).or_insert((field, first));
            }
        }
        let rows =
            waiting.iter().map(|(&ty, tags)| (ty, Rc::from_iter(tags.values().map(|it| it.0.0))));
        let closed =
            lint::closed_rows(self.body, &self.facts, &mut self.table, patterns, rows.collect());
        for (matched, tags) in waiting {
            let Some(first) = tags.values().map(|it| it.1).min() else { continue };
            let mut fields: Vec<RowField> = tags.into_values().map(|it| it.0).collect();
            let is_closed = closed.as_ref().is_some_and(|it| it.contains(&matched));
            fields.iter_mut().for_each(|it| it.0.is_required = !is_closed);
            let form = self.table.row(fields, is_closed);
            match closed {
                Some(_) => self.check_pattern_type(first, form, matched),
                None => self.table.bind_to_error(&[matched]),
            }
        }
    }

    /// The type of the `x` in `#t as x`: any that has the tags of `t`.
    pub(super) fn tags_alias_type(&mut self, id: PatternId) -> Option<TypeId> {
        let fields = self.table.fields_of(self.facts.tag_set(id)?)?;
        Some(self.table.row(fields, false))
    }
}
