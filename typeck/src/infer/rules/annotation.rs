//! Converts the types that a program writes, in annotations and declarations, to the checker's
//! types.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::base::{Level, Name, Namespace};
use crate::hir::{LongName, NameId, TypeExpr, TypeExprId, UncheckedKind};
use crate::infer::{Infer, InferenceTable, Instance, ProblemKind, Resolution, TypeId};
use crate::types::{Binding, Entity, Head, Type, TypeCon};

/// The type variables that written types can name, each with its index.
#[derive(Default)]
pub(super) struct Variables {
    named: FxHashMap<Name, (Type, NameId)>,
    count: u32,
    free: FreeVariable,
}

/// What a type variable is when it is first met.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum FreeVariable {
    #[default]
    New,
    /// An error, as in a declaration that has no such parameter.
    Unbound,
    /// The unknown type, as in a GADT or a type of objects.
    Unknown,
}

impl Variables {
    pub(super) fn closed() -> Self {
        Self { free: FreeVariable::Unbound, ..Self::default() }
    }

    pub(super) fn unknown() -> Self {
        Self { free: FreeVariable::Unknown, ..Self::default() }
    }

    /// Runs `read` so that a variable which would be unbound is unknown instead.
    pub(super) fn allowing_unknown<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.free;
        if outer == FreeVariable::Unbound {
            self.free = FreeVariable::Unknown;
        }
        let result = read(self);
        self.free = outer;
        result
    }

    /// Makes each variable that has a name stand for the unknown type.
    pub(super) fn forget(&mut self) {
        self.named.values_mut().for_each(|(ty, _)| *ty = Type::Error);
    }

    /// Adds the variable that the `a` of `type a. t` becomes. It is printed as `'a`, but `'a` is
    /// another.
    fn add_unnamed(&mut self, shown: Name) -> Type {
        self.count += 1;
        Type::Variable(self.count - 1, Some(Name::new(&format!("'{shown}"))))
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
                    replaced.push((this.local_type(name, None), variables.add_unnamed(body[name])));
                }
                replace_types(&this.written_type(*inner, variables), &replaced)
            }),
            TypeExpr::Unchecked(unchecked) => {
                self.unchecked_with(id.into(), unchecked, variables);
                Type::Error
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
                let Some((known, binder)) = variables.named.get_mut(&body[*variable]) else {
                    self.facts.resolutions.insert(*variable, Resolution::Local(*variable));
                    variables.named.insert(body[*variable], (ty.clone(), *variable));
                    return ty;
                };
                *known = Type::Error;
                self.facts.resolutions.insert(*variable, Resolution::Local(*binder));
                if ty != Type::Error {
                    self.leave_unchecked(id, UncheckedKind::RecursiveTypes);
                }
                Type::Error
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
        Type::Apply(Head::Named(constructor.clone()), arguments)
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
