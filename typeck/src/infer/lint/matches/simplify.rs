//! Reduces a pattern to what it tests.

use super::{Matches, Scrutinee};
use std::rc::Rc;

use crate::base::{Name, limits};
use crate::hir::{Literal, NameId, Pattern, PatternId};
use crate::infer::lint::usefulness::SimplePattern;
use crate::infer::{InferenceTable, Resolution, RowField, TypeId};
use crate::types::{Head, RowTag, Siblings, Tag, TypeCon};

impl Matches<'_> {
    /// The part of a case's pattern that applies to the scrutinee: either its `exception`
    /// alternatives or the others.
    pub(super) fn simplify_case(
        &mut self,
        id: PatternId,
        scrutinee: Scrutinee,
    ) -> Option<SimplePattern> {
        let body = self.body;
        match &body[id] {
            Pattern::Exception(inner) => self.simplify(*inner),
            Pattern::Or(_) if let Some(one) = self.choice_in(id) => {
                self.simplify_case(one, scrutinee)
            }
            Pattern::Or(alternatives) => {
                let relevant: Vec<_> =
                    alternatives.iter().filter(|&&it| self.concerns(it, scrutinee)).collect();
                relevant
                    .into_iter()
                    .map(|&it| self.simplify_case(it, scrutinee))
                    .collect::<Option<_>>()
                    .map(SimplePattern::Or)
            }
            _ => self.simplify(id),
        }
    }

    /// `None` if the pattern has an error in it. Its match then gets no warning.
    pub(super) fn simplify(&mut self, id: PatternId) -> Option<SimplePattern> {
        let body = self.body;
        if self
            .facts
            .patterns
            .get(id)
            .is_some_and(|&ty| self.table.suppresses_errors(ty) || self.table.is_error(ty))
        {
            return None;
        }
        let leaf = |literal: Literal| SimplePattern::Node(Tag::Literal(literal), Box::default());
        Some(match &body[id] {
            Pattern::Broken
            | Pattern::Exception(_)
            | Pattern::Effect { .. }
            | Pattern::Unchecked(_) => return None,
            Pattern::Wildcard | Pattern::Variable(_) | Pattern::Unpack(_) => SimplePattern::Any,
            Pattern::Alias { inner, .. }
            | Pattern::Open { inner, .. }
            | Pattern::Annotated { inner, .. } => self.simplify(*inner)?,
            Pattern::Existential { inner, .. } => self.simplify(*inner)?,
            Pattern::Literal(literal) => leaf(literal.clone()),
            Pattern::Range(low, high) => {
                SimplePattern::Or((*low..=*high).map(|it| leaf(Literal::Char(it))).collect())
            }
            Pattern::Or(_) if let Some(one) = self.choice_in(id) => self.simplify(one)?,
            Pattern::Or(alternatives) => SimplePattern::Or(self.simplify_all(alternatives)?),
            Pattern::Tuple(parts) => {
                SimplePattern::Node(Tag::Tuple(parts.len()), self.simplify_all(parts)?)
            }
            Pattern::LabelledTuple { .. } => {
                let parts = self.facts.tuple_patterns.get(&id)?;
                let tag = match self.table.head_and_arguments(*self.facts.patterns.get(id)?)? {
                    (Head::LabelledTuple(labels), _) => Tag::LabelledTuple(labels.clone()),
                    _ => Tag::Tuple(parts.len()),
                };
                let simple = parts
                    .iter()
                    .map(|it| it.map_or(Some(SimplePattern::Any), |it| self.simplify(it)));
                SimplePattern::Node(tag, simple.collect::<Option<_>>()?)
            }
            Pattern::Array(parts) => {
                SimplePattern::Node(Tag::Array(parts.len()), self.simplify_all(parts)?)
            }
            Pattern::Tag { name, argument } => {
                let tag = RowTag::new(body[*name], argument.is_some(), true);
                SimplePattern::Node(
                    Tag::Variant(tag, self.siblings(id)?),
                    self.simplify_all(argument.as_slice())?,
                )
            }
            Pattern::Tags(_) => {
                let (fields, siblings) =
                    (self.table.fields_of(self.facts.tag_set(id)?)?, self.siblings(id)?);
                let node = |(tag, types): RowField| {
                    SimplePattern::Node(
                        Tag::Variant(tag, siblings.clone()),
                        types.iter().map(|_| SimplePattern::Any).collect(),
                    )
                };
                SimplePattern::Or(fields.into_iter().map(node).collect())
            }
            Pattern::Lazy(inner) => SimplePattern::Node(Tag::Lazy, self.simplify_all(&[*inner])?),
            Pattern::Cons { operator, head, tail } => self.construct(*operator, &[*head, *tail])?,
            Pattern::Construct { constructor, argument } => {
                self.construct(constructor.last, argument.as_slice())?
            }
            Pattern::List(elements)
                if elements.len() > limits::depth_limit(limits::MATCH_DEPTH) =>
            {
                return None;
            }
            Pattern::List(elements) => {
                let list = self.named_type_of(id)?;
                let [nil, cons] = ["[]", "::"]
                    .map(|name| list.constructor(Name::new(name)).map(Tag::Constructor));
                let (nil, cons) = (SimplePattern::Node(nil?, Box::default()), cons?);
                let prepend = |tail, head| SimplePattern::Node(cons.clone(), [head, tail].into());
                self.simplify_all(elements)?.into_iter().rfold(nil, prepend)
            }
            Pattern::Record(fields) => {
                let record = self.named_type_of(id)?;
                let mut parts: Box<[SimplePattern]> =
                    record.declaration().fields().iter().map(|_| SimplePattern::Any).collect();
                for (label, pattern) in fields {
                    let Resolution::Field(field) = self.facts.resolutions.get(label.last)? else {
                        return None;
                    };
                    *parts.get_mut(field.index)? = self.simplify(*pattern)?;
                }
                SimplePattern::Node(Tag::Record(record), parts)
            }
        })
    }

    fn choice_in(&self, or_pattern: PatternId) -> Option<PatternId> {
        self.chosen.iter().find(|it| it.0 == or_pattern).map(|it| it.1)
    }

    fn siblings(&mut self, id: PatternId) -> Option<Siblings> {
        let ty = self.at_pattern(id, InferenceTable::expand_to_row)?;
        if let Some(known) = self.rows.get(&ty) {
            return Some(Some(known.clone()));
        }
        let row = self.table.row_of(ty)?;
        let tags = row.is_closed.then(|| Rc::from(&*row.tags));
        if self.table.is_flexible_row(ty) {
            self.rows.extend(tags.clone().map(|it| (ty, it)));
        }
        Some(tags)
    }

    fn named_type_of(&mut self, id: PatternId) -> Option<TypeCon> {
        self.at_pattern(id, |table, ty| table.as_named(ty))?
    }

    /// Asks about the type of a pattern, under the equations that hold there.
    pub(super) fn at_pattern<T>(
        &mut self,
        id: PatternId,
        ask: impl FnOnce(&mut InferenceTable, TypeId) -> T,
    ) -> Option<T> {
        let ty = *self.facts.patterns.get(id)?;
        let outer =
            self.table.replace_scope(self.facts.scopes.get(id).copied().unwrap_or_default());
        let answer = ask(self.table, ty);
        self.table.replace_scope(outer);
        Some(answer)
    }

    fn simplify_all(&mut self, patterns: &[PatternId]) -> Option<Box<[SimplePattern]>> {
        patterns.iter().map(|&it| self.simplify(it)).collect()
    }

    fn construct(&mut self, name: NameId, given: &[PatternId]) -> Option<SimplePattern> {
        let body = self.body;
        let Resolution::Constructor(constructor) = self.facts.resolutions.get(name)? else {
            return None;
        };
        let arity = constructor.arity();
        let mut inner = given.first().copied();
        while let Some(
            Pattern::Existential { inner: next, .. } | Pattern::Annotated { inner: next, .. },
        ) = inner.map(|it| &body[it]).filter(|_| given.len() == 1 && arity > 1)
        {
            inner = Some(*next);
        }
        let given = if given.len() == 1 { inner.as_slice() } else { given };
        let arguments = match given {
            [only] if body[*only] == Pattern::Wildcard => {
                (0..arity).map(|_| SimplePattern::Any).collect()
            }
            [only]
                if let Pattern::Tuple(parts) = &body[*only]
                    && arity > 1 =>
            {
                self.simplify_all(parts)?
            }
            _ => self.simplify_all(given)?,
        };
        (arguments.len() == arity)
            .then(|| SimplePattern::Node(Tag::Constructor(constructor.clone()), arguments))
    }
}
