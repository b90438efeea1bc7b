//! Converts the written type of a polymorphic variant, and `t as 'a`, which can make one recursive.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::type_variables::Variables;
use crate::hir::{NameId, TagsType, TypeExpr, TypeExprId, UncheckedKind};
use crate::infer::{Infer, ProblemKind};
use crate::types::{Head, Row, RowTag, Type, may_unify};

impl Infer<'_> {
    /// `name` is the variable that an `as` gives to the type.
    pub(super) fn tags_type(
        &mut self,
        id: TypeExprId,
        written: &TagsType,
        name: Option<Type>,
        variables: &mut Variables,
    ) -> Type {
        let mut fields: Vec<(RowTag, Vec<Type>)> = Vec::new();
        for it in &written.tags {
            let types: Vec<Type> =
                it.arguments.iter().map(|&it| self.written_type(it, variables)).collect();
            let (name, is_constant) = (self.body[it.name], it.is_constant);
            fields.push((
                RowTag { name, is_required: true, is_constant, arguments: types.len() },
                types,
            ));
        }
        let mut is_known = true;
        for &included in &written.included {
            let ty = self.written_type(included, variables);
            let expanded = ty.expanded();
            match expanded.row().filter(|it| it.is_exact()) {
                Some(row) if expanded.row_variable().is_none() => fields.extend(
                    row.fields(expanded.arguments()).map(|(tag, types)| (tag, types.to_vec())),
                ),
                None if expanded != Type::Error => {
                    self.report(included, ProblemKind::NotTags(ty));
                    is_known = false;
                }
                _ => is_known = false,
            }
        }
        let Some(fields) = self.distinct_tags(id, written, fields).filter(|_| is_known) else {
            return Type::Error;
        };
        let (row, mut arguments) = Row::of(fields, written.is_closed);
        let variable = match name {
            _ if !row.is_exact() && !variables.allows_row(name.as_ref()) => {
                if variables.is_closed() {
                    self.report(id, ProblemKind::OpenRowInDeclaration);
                }
                return Type::Error;
            }
            None if !row.is_exact() => Some(variables.add(None).0),
            name => name,
        };
        arguments.extend(variable);
        Type::Apply(Head::Row(Rc::new(row)), arguments.into())
    }

    /// Each tag once, and required only if `written` says so.
    fn distinct_tags(
        &mut self,
        id: TypeExprId,
        written: &TagsType,
        all: Vec<(RowTag, Vec<Type>)>,
    ) -> Option<Vec<(RowTag, Vec<Type>)>> {
        let mut fields: BTreeMap<&str, (RowTag, Vec<Type>)> = BTreeMap::new();
        for (mut tag, types) in all {
            tag.is_required = written
                .required
                .as_ref()
                .is_none_or(|it| it.iter().any(|&it| self.body[it] == tag.name));
            let first = fields.entry(tag.name.as_str()).or_insert((tag, types.clone()));
            let is_alike =
                first.0 == tag && first.1.iter().zip(&types).all(|(a, b)| may_unify(a, b));
            if !is_alike || (tag.is_required && types.len() + usize::from(tag.is_constant) > 1) {
                self.report(id, ProblemKind::TagOfTwoTypes(tag.name));
                return None;
            }
        }
        let is_listed = |name: &&NameId| fields.contains_key(self.body[**name].as_str());
        if let Some(&stray) = written.required.iter().flatten().find(|it| !is_listed(it))
            && written.included.is_empty()
        {
            self.report(stray, ProblemKind::RequiredTagNotAllowed);
        }
        Some(fields.into_values().collect())
    }

    /// `inner as 'name`
    pub(super) fn alias_of_type(
        &mut self,
        id: TypeExprId,
        inner: TypeExprId,
        name: NameId,
        variables: &mut Variables,
    ) -> Type {
        let (variable, is_new) = self.aliased_variable(name, variables);
        let is_constraint = !is_new && variables.is_parameter(&variable);
        let ty = match &self.body[inner] {
            TypeExpr::Tags(tags) if !is_constraint => {
                return self.tags_type(inner, tags, Some(variable), variables);
            }
            _ if is_constraint => variables.allowing_new(|it| self.written_type(inner, it)),
            _ => self.written_type(inner, variables),
        };
        if is_new && !ty.any(&mut |it| *it == variable) {
            variables.define(self.body[name], ty.clone());
            return ty;
        }
        match ty.expanded() {
            Type::Apply(Head::Row(row), parts)
                if row.variable(&parts).is_none() && !is_constraint =>
            {
                Type::Apply(Head::Row(row), parts.iter().cloned().chain([variable]).collect())
            }
            _ if !ty.has_unknown() && variables.equate(id, variable.clone(), ty.clone()) => {
                if is_constraint {
                    variable
                } else {
                    ty
                }
            }
            expanded => {
                if !expanded.has_unknown() {
                    self.leave_unchecked(id, UncheckedKind::RecursiveTypes);
                }
                variables.define(self.body[name], Type::Error);
                Type::Error
            }
        }
    }
}
