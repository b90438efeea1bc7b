//! Reading the type that an expression is expected to have. It guides inference, and never
//! constrains it.

use super::constructor::Types;
use crate::base::{Name, Namespace, System};
use crate::hir::{ExprId, NameId, Pattern, PatternId};
use crate::infer::{Expectation, Infer, InferenceTable, TypeId};
use crate::types::{Head, Key};

impl Infer<'_> {
    /// What is expected of the `count` parts of an expression whose type has a head that `is_own`
    /// accepts. There are none if no such type is expected.
    pub(super) fn expected_parts(
        &mut self,
        expectation: Expectation,
        count: usize,
        is_own: impl FnOnce(&Head) -> bool,
    ) -> Types {
        match expectation.and_then(|it| self.table.head_and_arguments(it)) {
            Some((head, parts)) if parts.len() == count && is_own(head) => parts.into(),
            Some(_) => Types::new(),
            None => Types::from_iter(self.if_unknown(expectation).into_iter().cycle().take(count)),
        }
    }

    /// The expected parameter and result, if a function is expected whose parameter has this label.
    pub(super) fn split_arrow(
        &mut self,
        expectation: Expectation,
        label: Option<Name>,
    ) -> (Expectation, Expectation) {
        let is_own = |head: &Head| head.is_arrow() && head.label().map(|it| it.name) == label;
        let parts = self.expected_parts(expectation, 2, is_own);
        (parts.first().copied(), parts.last().copied())
    }

    /// What is expected of the argument of a tag.
    pub(super) fn expected_for_tag(&mut self, expectation: Expectation, tag: Name) -> Expectation {
        let field = self.table.field_of(expectation?, tag);
        field.and_then(|it| it.1).or_else(|| self.if_unknown(expectation))
    }

    /// OCaml knows a type that is unknown here, and may use it to choose a constructor or a field. So
    /// where such a type is expected, what is expected of each part is unknown too.
    pub(super) fn if_unknown(&mut self, expectation: Expectation) -> Expectation {
        self.is_unknown(expectation?).then_some(InferenceTable::ERROR)
    }

    /// The expected type if that is known, and otherwise a fresh variable. The variable would be
    /// unified with the expected type later anyway, and using it now lets it guide the choice of
    /// constructors and fields.
    pub(super) fn expected_or_fresh(&mut self, expectation: Expectation) -> TypeId {
        self.usable_expectation(expectation).unwrap_or_else(|| self.table.fresh())
    }

    /// The type to check the `patterns` of a function against, if one is to be used. As in the lectures, they
    /// get a fresh variable and not the expected one, unless that could tell more: in
    /// `List.fold_left (fun (sum : t) x -> …)`, solving it tells the result too.
    pub(super) fn expected_for_patterns(
        &mut self,
        expectation: Expectation,
        mut patterns: impl Iterator<Item = PatternId>,
    ) -> Expectation {
        let (body, expected) = (self.body, expectation.filter(|_| self.task.system == System::Hm)?);
        let is_annotated = |it| body.any_pattern(it, &|it| matches!(it, Pattern::Annotated { .. }));
        (!self.table.is_unsolved(expected)
            || patterns.any(is_annotated)
            || self.has_names_to_choose())
        .then_some(expected)
    }

    /// Whether the definition has a constructor or a field whose name alone does not tell which it is.
    fn has_names_to_choose(&mut self) -> bool {
        let found = || {
            self.body.constructors_and_fields().into_iter().any(|(namespace, name)| {
                !name.is_qualified() && self.count_meanings(namespace, name.last) != 1
            })
        };
        let found = self.has_names_to_choose.unwrap_or_else(found);
        *self.has_names_to_choose.insert(found)
    }

    /// How many constructors or fields of this name are in scope, up to two.
    pub(super) fn count_meanings(&self, namespace: Namespace, name: NameId) -> usize {
        let mut origins = Vec::new();
        self.env.search(Key::Name(namespace, self.body[name]), &mut |it| {
            if !origins.contains(&it.origin) {
                origins.push(it.origin);
            }
            origins.len() > 1
        });
        origins.len()
    }

    /// As in OCaml, `x |> f` is the call `f x`, so the type of `f` says what is expected of `x`.
    pub(super) fn is_guided_by_right_side(
        &self,
        operator: ExprId,
        left: ExprId,
        right: ExprId,
    ) -> bool {
        self.task.system == System::Hm
            && !self.has_own_type(left)
            && self.facts.library_name_of(self.body, operator) == Some("|>")
            && self.has_own_type(right)
    }

    /// The expected type, if it is more than a variable. The weaker systems never use it, so that
    /// their constraints are exactly those of the lectures.
    pub(super) fn usable_expectation(&self, expectation: Expectation) -> Expectation {
        expectation.filter(|&expectation| {
            self.task.system == System::Hm && !self.table.is_unsolved(expectation)
        })
    }

    /// The expectation for an expression that must agree both with an earlier sibling and with its
    /// context.
    pub(super) fn sibling_expectation(&self, sibling: TypeId, context: Expectation) -> Expectation {
        let has_fewer_tags =
            self.table.is_flexible_row(sibling) && self.usable_expectation(context).is_some();
        if self.table.is_unsolved(sibling) || has_fewer_tags { context } else { Some(sibling) }
    }
}
