//! Converts the types that a program writes, in annotations and declarations, to the checker's
//! types.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::base::{Level, Name, Namespace};
use crate::hir::{LongName, NameId, TypeExpr, TypeExprId};
use crate::infer::{Infer, InferenceTable, Instance, ProblemKind, Resolution, TypeId, Unsupported};
use crate::types::{Binding, Entity, Head, Type};

/// The type variables that written types can name, each with its index.
#[derive(Default)]
pub(super) struct Variables {
    named: FxHashMap<Name, (Type, NameId)>,
    count: u32,
    /// In a declaration, a variable that is no parameter is an error. Elsewhere it is a new one.
    is_closed: bool,
}

impl Variables {
    pub(super) fn closed() -> Self {
        Self { is_closed: true, ..Self::default() }
    }

    /// Adds a variable. Returns it, and the earlier variable of the same name that it shadows.
    pub(super) fn add(&mut self, name: Option<(Name, NameId)>) -> (Type, Option<(Type, NameId)>) {
        let variable = Type::Variable(self.count, name.map(|(name, _)| name));
        self.count += 1;
        let hidden =
            name.and_then(|(name, binder)| self.named.insert(name, (variable.clone(), binder)));
        (variable, hidden)
    }
}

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
        let written = self.written_annotation(id);
        let ty =
            self.observe_node(id, |this| this.import_annotation(&written, &mut |_, _, _| None));
        self.record_annotation(id, ty);
        ty
    }

    /// For `'a. t`: the scheme, and `t` with a rigid variable for `'a`.
    pub(super) fn polymorphic_annotation(&mut self, id: TypeExprId) -> (TypeId, TypeId) {
        let first = self.annotations.variables.count;
        let quantified = match &self.body[id] {
            TypeExpr::Forall { variables, .. } => first..first + variables.len() as u32,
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
            TypeExpr::Alias { inner, .. } | TypeExpr::Forall { body: inner, .. } => {
                return self.record_annotation(*inner, ty);
            }
            TypeExpr::Arrow(parameter, result) => vec![*parameter, *result],
            TypeExpr::Tuple(parts) | TypeExpr::Named { arguments: parts, .. } => parts.to_vec(),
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
            TypeExpr::Arrow(parameter, result) => {
                Type::Apply(Head::Arrow, all(self, &[*parameter, *result]))
            }
            TypeExpr::Tuple(components) => Type::Apply(Head::Tuple, all(self, components)),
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
                let ty = self.written_type(*inner, variables);
                if variables.named.insert(body[*variable], (ty.clone(), *variable)).is_some() {
                    self.unsupported(id, Unsupported::RecursiveTypeAlias);
                    return Type::Error;
                }
                ty
            }
            TypeExpr::Forall { variables: quantified, body: inner } => {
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

    fn new_variable(
        &mut self,
        id: TypeExprId,
        name: Option<NameId>,
        variables: &mut Variables,
    ) -> Type {
        if variables.is_closed {
            self.report(id, ProblemKind::UnboundTypeVariable);
            variables.named.extend(name.map(|name| (self.body[name], (Type::Error, name))));
            return Type::Error;
        }
        name.into_iter()
            .for_each(|name| _ = self.facts.resolutions.insert(name, Resolution::Local(name)));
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
            _ => {
                self.report(id, ProblemKind::TypeArity { name, expected, given });
                return Type::Error;
            }
        };
        Type::Apply(Head::Named(constructor.clone()), arguments)
    }
}
