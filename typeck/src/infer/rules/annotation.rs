//! Converts the types that a program writes, in annotations and declarations, to the checker's
//! types.

use std::rc::Rc;

use super::type_variables::{FreeVariable, Variables};
use crate::base::{Level, Name, Namespace};
use crate::hir::{LongName, NameId, TypeExpr, TypeExprId};
use crate::infer::{Infer, InferenceTable, Instance, ProblemKind, Resolution, Rule, TypeId};
use crate::types::{Binding, Entity, Head, Type, TypeCon};

/// In the annotations of one item, `'a` is one unknown throughout. It is not quantified: it may
/// turn out to be `int`, and no `let` inside the item generalises it.
#[derive(Default)]
pub(in crate::infer) struct Annotations {
    variables: Variables,
    instance: Instance,
    pub(in crate::infer) level: Level,
}

impl Annotations {
    pub(super) fn at(level: Level) -> Self {
        Self { level, ..Self::default() }
    }
}

impl Infer<'_> {
    pub(super) fn annotation(&mut self, id: TypeExprId) -> TypeId {
        if let Some(&known) = self.facts.annotations.get(id) {
            return known;
        }
        self.annotations.variables.collect_equations();
        let written = self.written_annotation(id);
        let ty =
            self.observe_node(id, |this| this.import_annotation(&written, &mut |_, _, _| None));
        for (at, sides) in self.annotations.variables.take_equations() {
            let [a, b] = sides.map(|it| self.import_annotation(&it, &mut |_, _, _| None));
            self.constrain(a, b, at, Rule::Parent);
        }
        self.record_annotation(id, ty);
        ty
    }

    /// For `'a. t`: the scheme, and `t` with a rigid variable for `'a`.
    pub(super) fn polymorphic_annotation(&mut self, id: TypeExprId) -> (TypeId, TypeId) {
        let first = self.annotations.variables.count;
        let quantified = match &self.body[id] {
            TypeExpr::Forall { variables, .. }
            | TypeExpr::ForallAbstract { names: variables, .. } => {
                first..first + variables.len() as u32
            }
            _ => first..first,
        };
        let written = self.written_annotation(id);
        let mut import = |make: fn(&mut InferenceTable, Option<Name>) -> TypeId| {
            let mut own = Instance::default();
            self.import_annotation(&written, &mut |table, index, name| {
                quantified.contains(&index).then(|| own.get_or(index - first, || make(table, name)))
            })
        };
        let (scheme, rigid) = (
            import(|table, name| table.variable(name, Level::GENERIC)),
            import(InferenceTable::rigid),
        );
        self.record_annotation(id, rigid);
        (scheme, rigid)
    }

    fn written_annotation(&mut self, id: TypeExprId) -> Type {
        let mut variables = std::mem::take(&mut self.annotations.variables);
        let written = self.written_type(id, &mut variables);
        variables.forget_local_aliases();
        self.annotations.variables = variables;
        written
    }

    /// Copies `written` into the table. A variable becomes what `own` returns for it, or else the
    /// item's one unknown of that name.
    fn import_annotation(
        &mut self,
        written: &Type,
        own: &mut impl FnMut(&mut InferenceTable, u32, Option<Name>) -> Option<TypeId>,
    ) -> TypeId {
        let Annotations { instance, level, .. } = &mut self.annotations;
        self.table.import_with(written, &mut |table, leaf| {
            let &Type::Variable(index, name) = leaf else { return InferenceTable::ERROR };
            own(table, index, name).unwrap_or_else(|| {
                let level = if name.is_some() { *level } else { table.level() };
                instance.get_or(index, || table.variable(name, level))
            })
        })
    }

    /// Records the type of each part of an annotation, for hovers. `ty` has the same structure as
    /// the annotation.
    fn record_annotation(&mut self, id: TypeExprId, ty: TypeId) {
        self.facts.annotations.insert(id, ty);
        let parts: Vec<TypeExprId> = match &self.body[id] {
            TypeExpr::Alias { inner, .. }
            | TypeExpr::Open { inner, .. }
            | TypeExpr::Forall { body: inner, .. } => {
                return self.record_annotation(*inner, ty);
            }
            TypeExpr::Arrow(_, parameter, result) => vec![*parameter, *result],
            TypeExpr::Tuple(parts)
            | TypeExpr::LabelledTuple { components: parts, .. }
            | TypeExpr::Named { arguments: parts, .. } => parts.to_vec(),
            _ => return,
        };
        for (part, ty) in parts.into_iter().zip(self.table.arguments(ty).to_vec()) {
            self.record_annotation(part, ty);
        }
    }

    pub(super) fn written_type(&mut self, id: TypeExprId, variables: &mut Variables) -> Type {
        let body = self.body;
        let mut all = |this: &mut Self, parts: &[TypeExprId]| -> Rc<[Type]> {
            parts.iter().map(|&part| this.written_type(part, variables)).collect()
        };
        match &body[id] {
            TypeExpr::Broken => Type::Error,
            TypeExpr::Arrow(written, parameter, result) => {
                let label = written.map(|it| self.declared_label(it));
                if let Some((written, label)) = written.zip(label) {
                    self.facts.resolutions.insert(written.name, Resolution::Label(label));
                }
                Type::Apply(Head::arrow(label), all(self, &[*parameter, *result]))
            }
            TypeExpr::Open { module, inner } => self.scoped(|this| {
                let opened = this.named_module(*module);
                this.open(&opened, module.last);
                this.written_type(*inner, variables)
            }),
            TypeExpr::ForallAbstract { names, body: inner } => self.scoped(|this| {
                let mut replaced = Vec::new();
                for &name in names {
                    replaced.push((this.local_type(name), variables.add_unnamed(body[name])));
                }
                replace_types(&this.written_type(*inner, variables), &replaced)
            }),
            TypeExpr::Unchecked(unchecked) => {
                self.unchecked_with(id.into(), unchecked, variables);
                Type::Error
            }
            TypeExpr::Package { signature, types } => {
                self.package_type(*signature, types, variables)
            }
            TypeExpr::Tuple(components) => Type::Apply(Head::Tuple, all(self, components)),
            TypeExpr::LabelledTuple { labels, components } => {
                Type::Apply(self.tuple_head(labels), all(self, components))
            }
            TypeExpr::Named { name, arguments } => {
                let arguments = all(self, arguments);
                let binding = self.resolve_item(Namespace::Type, *name);
                self.applied_type(id, name.last, binding, arguments, variables)
            }
            TypeExpr::Member { module, name, arguments } => {
                let arguments = all(self, arguments);
                let module = self.module(*module, &self.anonymous());
                let found = self.as_container(module, id).and_then(|container| {
                    self.resolve_in(&container, Namespace::Type, LongName::short(*name))?
                        .item()
                        .cloned()
                });
                self.applied_type(id, *name, found, arguments, variables)
            }
            TypeExpr::Wildcard => self.new_variable(id, None, variables),
            TypeExpr::Variable(name) => match variables.named.get(&body[*name]) {
                Some((known, binder)) => {
                    self.facts.resolutions.insert(*name, Resolution::Local(*binder));
                    known.clone()
                }
                None => self.new_variable(id, Some(*name), variables),
            },
            TypeExpr::Alias { inner, variable } => {
                self.alias_of_type(id, *inner, *variable, variables)
            }
            TypeExpr::Tags(tags) => self.tags_type(id, tags, None, variables),
            TypeExpr::Forall { variables: quantified, body: inner } => {
                variables.quantified.extend((variables.count..).take(quantified.len()));
                let hidden: Vec<_> =
                    quantified.iter().map(|&it| variables.add(Some((body[it], it))).1).collect();
                let ty = self.written_type(*inner, variables);
                for (&name, hidden) in quantified.iter().zip(hidden).rev() {
                    self.facts.resolutions.insert(name, Resolution::Local(name));
                    match hidden {
                        Some(outer) => variables.named.insert(body[name], outer),
                        None => variables.named.remove(&body[name]),
                    };
                }
                ty
            }
        }
    }

    /// The variable of `t as 'name`, and whether this is its first mention.
    pub(super) fn aliased_variable(
        &mut self,
        name: NameId,
        variables: &mut Variables,
    ) -> (Type, bool) {
        let known = variables.named.get(&self.body[name]).cloned();
        self.facts
            .resolutions
            .insert(name, Resolution::Local(known.as_ref().map_or(name, |it| it.1)));
        known.map_or_else(
            || (variables.add(Some((self.body[name], name))).0, true),
            |it| (it.0, false),
        )
    }

    fn new_variable(
        &mut self,
        id: TypeExprId,
        name: Option<NameId>,
        variables: &mut Variables,
    ) -> Type {
        if name.is_some_and(|it| self.body[it].as_str().starts_with("'_")) {
            self.report(id, ProblemKind::WeakVariableName);
        }
        if variables.free == FreeVariable::Unbound {
            self.report(id, ProblemKind::UnboundTypeVariable);
        } else if let Some(name) = name {
            self.facts.resolutions.insert(name, Resolution::Local(name));
        }
        if variables.free != FreeVariable::New {
            variables.named.extend(name.map(|name| (self.body[name], (Type::Error, name))));
            return Type::Error;
        }
        variables.add(name.map(|name| (self.body[name], name))).0
    }

    fn applied_type(
        &mut self,
        id: TypeExprId,
        name: NameId,
        binding: Option<Rc<Binding>>,
        arguments: Rc<[Type]>,
        variables: &mut Variables,
    ) -> Type {
        let Some(Entity::Type(constructor)) = binding.as_ref().map(|it| &it.entity) else {
            return Type::Error;
        };
        let (expected, given) = (constructor.arity(), arguments.len());
        let arguments = match arguments[..] {
            _ if given == expected => arguments,
            // `_ t` stands for any number of arguments.
            [Type::Variable(_, None)] if expected > 1 => {
                (0..expected).map(|_| variables.add(None).0).collect()
            }
            [Type::Error] if expected > 1 && variables.free == FreeVariable::Unknown => {
                vec![Type::Error; expected].into()
            }
            _ => {
                self.report(id, ProblemKind::TypeArity { name, expected, given });
                return Type::Error;
            }
        };
        if constructor.has_constraints() {
            self.require_constraints(id, constructor, &arguments, variables);
        }
        let ty = Type::Apply(Head::Named(constructor.clone()), arguments);
        // After `type t := …`, the name `t` is in no signature.
        if constructor.declaration().is_local { ty.unfolded().unwrap_or(ty) } else { ty }
    }
}

/// `ty` with each of some types that have no parameters replaced by another.
fn replace_types(ty: &Type, replaced: &[(TypeCon, Type)]) -> Type {
    let Type::Apply(head, arguments) = ty else { return ty.clone() };
    match replaced.iter().find(|(old, _)| ty.constructor() == Some(old)) {
        Some((_, new)) => new.clone(),
        None => Type::Apply(
            head.clone(),
            arguments.iter().map(|it| replace_types(it, replaced)).collect(),
        ),
    }
}
