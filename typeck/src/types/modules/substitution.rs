//! Copying a module with some of the paths in it replaced.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Functor, Module, ModuleKind, ModuleType, Signature};
use crate::base::{Fuel, limits};
use crate::types::{
    Binding, Constructor, Declaration, DeclaredTypes, Entity, Field, Head, Package, Path, PathKind,
    Scheme, Type, TypeCon, Value,
};

/// A replacement of paths and types. A type whose path changes is declared again at the new path,
/// unless it is mapped to an existing type. Everything else is shared with the original.
#[derive(Default, Clone)]
pub(crate) struct Substitution {
    paths: FxHashMap<Path, Path>,
    types: FxHashMap<Path, TypeCon>,
    module_types: FxHashMap<Path, ModuleType>,
    /// What each of these module types is defined to be, by `with module type T = …` or by the module
    /// that it is paired with.
    definitions: FxHashMap<Path, Module>,
    /// The module that each template was paired with.
    paired: FxHashMap<Path, Module>,
    /// The path `F(X)` and the module `X`, if this applies a functor that is a parameter.
    application: Option<(Path, Module)>,
    /// For `with type t = …`: the abbreviation that the copy of each of these types is made equal
    /// to.
    manifests: FxHashMap<Path, TypeCon>,
    /// For `with module M = …`: each module that is replaced, its replacement, and the path which
    /// that gets.
    modules: FxHashMap<Path, (Module, Path)>,
    /// Types and modules that the copy has no item for.
    removed: FxHashSet<Path>,
    /// The copy of each type under this module is declared equal to the original.
    strengthened: Option<Path>,
    /// This module has no name, so the abbreviations under it are expanded wherever they are used.
    inlined: Option<Path>,
}

/// Where a copy declares its new types, and the fuel that it uses. When that runs out, the rest of
/// the copy is unknown.
pub(crate) struct SubstitutionContext<'a> {
    pub(crate) declared: &'a mut DeclaredTypes,
    pub(crate) fuel: &'a mut Fuel,
}

impl SubstitutionContext<'_> {
    /// Makes one node of a copy, if there is fuel for it.
    fn node<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> Option<T> {
        (self.fuel.spend(limits::KEPT_NODE_COST) && self.fuel.enter()).then(|| {
            let node = make(self);
            self.fuel.leave();
            node
        })
    }

    /// Spends fuel for a walk over a path, since functors can make paths grow exponentially.
    fn spend_on_path(&mut self, path: &Path) -> bool {
        self.fuel.step(path.size()) && self.fuel.spend(path.size())
    }
}

impl Substitution {
    pub(crate) fn moving(from: &Path, to: &Path) -> Self {
        let mut substitution = Self::default();
        substitution.map_path(from, to);
        substitution
    }

    pub(crate) fn map_path(&mut self, from: &Path, to: &Path) {
        self.paths.insert(from.clone(), to.clone());
    }

    pub(crate) fn map_type(&mut self, from: &TypeCon, to: &TypeCon) {
        self.types.insert(from.path().clone(), to.clone());
    }

    /// Makes the copy of `target` stand for what the abbreviation `like` stands for.
    pub(crate) fn equate(&mut self, target: &TypeCon, like: &TypeCon) {
        self.manifests.insert(target.path().clone(), like.clone());
    }

    pub(crate) fn replace_module(&mut self, from: &Module, to: &Module) {
        let path = self.path(&from.path).unwrap_or_else(|| from.path.clone());
        self.modules.insert(from.path.clone(), (to.clone(), path));
        self.pair(from, to);
    }

    /// Makes the copy of `target`, and of each module that it describes, have the items of
    /// `template`.
    pub(crate) fn define(&mut self, target: &ModuleType, template: Module) {
        self.definitions.insert(target.path.clone(), template);
    }

    pub(crate) fn remove(&mut self, path: &Path) {
        self.removed.insert(path.clone());
    }

    /// Maps `template`, and each type and module that it declares, to the item of the same name in
    /// `actual`.
    pub(crate) fn pair(&mut self, template: &Module, actual: &Module) {
        self.map_path(&template.path, actual.identity());
        self.paired.insert(template.path.clone(), actual.clone());
        let (Some(wanted), Some(offered)) = (template.signature(), actual.signature()) else {
            return;
        };
        let is_own =
            |binding: &&Rc<Binding>| binding.path().and_then(Path::parent) == Some(&template.path);
        for binding in wanted.items().filter(is_own) {
            match (&binding.entity, offered.find(binding.key).map(|it| &it.entity)) {
                (Entity::Type(from), Some(Entity::Type(to))) if from.arity() == to.arity() => {
                    self.map_type(from, to)
                }
                (Entity::Module(from), Some(Entity::Module(to))) => self.pair(from, to),
                (Entity::ModuleType(from), Some(Entity::ModuleType(to))) => {
                    self.map_path(&from.path, &to.path);
                    self.module_types.insert(from.path.clone(), to.clone());
                    if !from.template.is_concrete() && to.template.is_concrete() {
                        self.define(
                            from,
                            Module { described_by: Some(to.path.clone()), ..to.template.clone() },
                        );
                    }
                }
                _ => {}
            }
        }
    }

    pub(crate) fn strengthening(self, module: &Path) -> Self {
        Self { strengthened: Some(module.clone()), ..self }
    }

    pub(crate) fn applying_parameter(self, application: &Path, argument: &Module) -> Self {
        Self { application: Some((application.clone(), argument.clone())), ..self }
    }

    pub(crate) fn inlining(self, module: &Path) -> Self {
        Self { inlined: Some(module.clone()), ..self }
    }

    /// `None` if the path does not change.
    fn path(&self, path: &Path) -> Option<Path> {
        self.paths.get(path).cloned().or_else(|| match path.kind() {
            PathKind::Root(_) => None,
            PathKind::Member(parent, name) => Some(path.under(&self.path(parent)?, *name)),
            PathKind::Apply(functor, argument) => match (self.path(functor), self.path(argument)) {
                (None, None) => None,
                (f, a) => Some(f.as_ref().unwrap_or(functor).apply(a.as_ref().unwrap_or(argument))),
            },
        })
    }

    pub(crate) fn module(&mut self, module: &Module, context: &mut SubstitutionContext) -> Module {
        if let Some((replacement, path)) = self.modules.get(&module.path) {
            let copy = Self::moving(&replacement.path, path)
                .strengthening(&replacement.path)
                .module(replacement, context);
            return Module { alias_of: None, ..copy };
        }
        let Some(path) = self.path(&module.path) else { return module.clone() };
        let copy = context
            .spend_on_path(&path)
            .then(|| context.node(|it| self.module_at(path.clone(), module, it)));
        copy.flatten().unwrap_or(Module::new(path, ModuleKind::Unknown))
    }

    /// A copy of the module's contents, at `path`.
    fn module_at(
        &mut self,
        path: Path,
        module: &Module,
        context: &mut SubstitutionContext,
    ) -> Module {
        if !module.is_concrete()
            && let Some(template) =
                module.described_by.as_ref().and_then(|it| self.definitions.get(it))
        {
            return Self::moving(&template.path, &path).module(template, context);
        }
        let kind = match &module.kind {
            ModuleKind::Structure(signature) => {
                context.fuel.spend((1 + signature.bindings().len()) * limits::ITEM_COST);
                let kept: Vec<_> =
                    signature.bindings().iter().filter(|it| !self.removes(it)).collect();
                ModuleKind::Structure(Rc::new(Signature::new(
                    kept.into_iter().map(|it| self.binding(it, context)),
                )))
            }
            ModuleKind::Functor(functor) => ModuleKind::Functor(Rc::new(Functor {
                parameter: functor.parameter.as_ref().map(|it| self.template(it, context)),
                result: self.template(&functor.result, context),
            })),
            ModuleKind::Abstract(name) => self.abstract_kind(name),
            ModuleKind::Unknown => ModuleKind::Unknown,
        };
        let gains_equations = module.is_concrete()
            && ((self.manifests.keys().chain(self.modules.keys()).chain(&self.removed))
                .chain(self.definitions.keys())
                .any(|refined| is_under(refined, Some(&module.path)))
                || is_under(&module.path, self.strengthened.as_ref()));
        let described_by = module
            .described_by
            .as_ref()
            .filter(|it| !gains_equations && !self.removed.contains(it));
        let described_by = described_by.map(|name| self.path(name).unwrap_or_else(|| name.clone()));
        let alias_of = match &module.alias_of {
            Some(original) if self.strengthened.is_some() => Some(original.clone()),
            Some(original) => Some(self.path(original).unwrap_or_else(|| original.clone())),
            None => Some(module.path.clone()).filter(|it| is_under(it, self.strengthened.as_ref())),
        };
        Module { path, kind, described_by, alias_of, group: module.group }
    }

    /// The kind of the copy of a module whose type is the abstract module type `name`. It is unknown
    /// if this substitution may give that type a definition.
    fn abstract_kind(&self, name: &Path) -> ModuleKind {
        match self.path(name) {
            Some(_) if !self.paired.is_empty() || !self.definitions.is_empty() => {
                ModuleKind::Unknown
            }
            Some(moved) if !self.keeps_meaning(name) => ModuleKind::Abstract(moved),
            _ => ModuleKind::Abstract(name.clone()),
        }
    }

    pub(crate) fn changes(&self, path: &Path) -> bool {
        self.path(path).is_some()
    }

    fn removes(&self, binding: &Binding) -> bool {
        binding.declared_path().is_some_and(|path| self.removed.contains(path))
    }

    /// Copies a module type or a functor's parameter or result. It gets a new root, so that all of
    /// its types are copied too.
    pub(crate) fn template(
        &mut self,
        module: &Module,
        context: &mut SubstitutionContext,
    ) -> Module {
        if let PathKind::Root(root) = module.path.kind()
            && !self.paths.contains_key(&module.path)
        {
            self.map_path(&module.path, &Path::root(*root, module.path.scope()));
        }
        self.module(module, context)
    }

    pub(crate) fn binding(
        &mut self,
        binding: &Rc<Binding>,
        context: &mut SubstitutionContext,
    ) -> Rc<Binding> {
        let entity = match &binding.entity {
            Entity::Value(value) => match self.changed_type(&value.scheme.body, context) {
                None if value.in_hm.is_none() && value.if_strict.is_none() => {
                    return binding.clone();
                }
                body => Entity::Value(Value {
                    scheme: body.map_or_else(|| value.scheme.clone(), |body| Scheme { body }),
                    in_hm: None,
                    if_strict: value
                        .if_strict
                        .as_ref()
                        .map(|it| Rc::new(Scheme { body: self.ty(&it.body, context) })),
                    ..value.clone()
                }),
            },
            Entity::Constructor(Constructor { owner, index }) => Entity::Constructor(Constructor {
                owner: self.constructor(owner, context),
                index: *index,
            }),
            Entity::Field(Field { owner, index }) => {
                Entity::Field(Field { owner: self.constructor(owner, context), index: *index })
            }
            Entity::Type(constructor) => Entity::Type(self.constructor(constructor, context)),
            Entity::Module(module) => Entity::Module(self.module(module, context)),
            Entity::ModuleType(named) => Entity::ModuleType(self.module_type(named, context)),
            Entity::Solution(_)
            | Entity::Reserve(_)
            | Entity::Class(_)
            | Entity::File(_)
            | Entity::Unreadable(_)
            | Entity::OutOfReach(_)
            | Entity::Cyclic(_)
            | Entity::Applicative
            | Entity::Unknown => {
                return binding.clone();
            }
        };
        Rc::new(Binding { entity, ..**binding })
    }

    fn module_type(&mut self, named: &ModuleType, context: &mut SubstitutionContext) -> ModuleType {
        if let Some(known) = self.module_types.get(&named.path) {
            return known.clone();
        }
        let template = self.definitions.get(&named.path).cloned();
        let mut template = template.unwrap_or_else(|| self.template(&named.template, context));
        // The copy of an abstract module type is the same module type.
        if !template.is_concrete() && is_under(&named.path, self.strengthened.as_ref()) {
            template.described_by.get_or_insert(named.path.clone());
        }
        let path = match &template.described_by {
            Some(other) if self.removed.contains(&named.path) => other.clone(),
            _ => self.path(&named.path).unwrap_or_else(|| named.path.clone()),
        };
        let copy = ModuleType { path, template };
        self.module_types.insert(named.path.clone(), copy.clone());
        copy
    }

    pub(crate) fn ty(&mut self, ty: &Type, context: &mut SubstitutionContext) -> Type {
        self.changed_type(ty, context).unwrap_or_else(|| ty.clone())
    }

    /// `None` if the type does not change, so that the copy can share it.
    fn changed_type(&mut self, ty: &Type, context: &mut SubstitutionContext) -> Option<Type> {
        let Type::Apply(head, arguments) = ty else { return None };
        let copy = context.node(|context| {
            let new_arguments = self.changed_types(arguments, context);
            let new_head = match head {
                Head::Named(constructor) => Head::Named(self.constructor(constructor, context)),
                Head::Package(package) if self.path(&package.module_type.path).is_some() => {
                    Head::Package(Rc::new(Package {
                        module_type: self.module_type(&package.module_type, context),
                        constrained: package.constrained.clone(),
                    }))
                }
                _ => head.clone(),
            };
            if new_arguments.is_none() && new_head == *head && !self.is_hidden(ty) {
                return None;
            }
            let arguments = new_arguments.unwrap_or_else(|| arguments.clone());
            Some(self.inline(Type::Apply(new_head, arguments), context))
        });
        copy.unwrap_or(Some(Type::Error))
    }

    fn changed_types(
        &mut self,
        types: &[Type],
        context: &mut SubstitutionContext,
    ) -> Option<Rc<[Type]>> {
        let (first, changed) = types
            .iter()
            .enumerate()
            .find_map(|(at, it)| Some((at, self.changed_type(it, context)?)))?;
        let rest = types[first + 1..].iter().map(|it| self.ty(it, context));
        Some(types[..first].iter().cloned().chain([changed]).chain(rest).collect())
    }

    /// Whether the head of `ty` is declared in a module with no name.
    fn is_hidden(&self, ty: &Type) -> bool {
        self.inlined.is_some()
            && ty.constructor().is_some_and(|it| {
                let functor = it.path().ancestors().last().and_then(|root| {
                    if let PathKind::Apply(functor, _) = root.kind() { Some(functor) } else { None }
                });
                is_under(functor.unwrap_or(it.path()), self.inlined.as_ref())
            })
    }

    /// Expands the head of `ty`, if that is an abbreviation from a module with no name.
    fn inline(&self, ty: Type, context: &mut SubstitutionContext) -> Type {
        let manifest =
            if self.is_hidden(&ty) { ty.constructor().and_then(TypeCon::manifest) } else { None };
        let Some(manifest) = manifest else { return ty };
        self.inline_all(&manifest.substitute(ty.arguments()), context)
    }

    fn inline_all(&self, ty: &Type, context: &mut SubstitutionContext) -> Type {
        let Type::Apply(head, arguments) = ty else { return ty.clone() };
        let copy = context.node(|context| {
            let arguments = arguments.iter().map(|it| self.inline_all(it, context)).collect();
            self.inline(Type::Apply(head.clone(), arguments), context)
        });
        copy.unwrap_or(Type::Error)
    }

    pub(crate) fn declaration(
        &mut self,
        declaration: &Declaration,
        context: &mut SubstitutionContext,
    ) -> Declaration {
        context
            .fuel
            .spend(limits::ITEM_COST + declaration.variants().len() + declaration.parameters.len());
        declaration.map(|ty| self.ty(ty, context))
    }

    fn constructor(&mut self, original: &TypeCon, context: &mut SubstitutionContext) -> TypeCon {
        if let Some(known) = self.types.get(original.path()) {
            return known.clone();
        }
        let moved = context.spend_on_path(original.path()).then(|| self.path(original.path()));
        let Some(path) = moved.flatten() else { return original.clone() };
        let copy = context.declared.declare(path, original.declaration());
        self.map_type(original, &copy);
        let mut declaration = self.declaration(&original.declaration(), context);
        declaration.functor_argument = match (&self.application, &declaration.functor_argument) {
            (Some((path, argument)), _) if is_under(copy.path(), Some(path)) => {
                Some(argument.clone())
            }
            (_, Some(argument)) => Some(
                self.paired
                    .get(&argument.path)
                    .cloned()
                    .unwrap_or_else(|| self.module(argument, context)),
            ),
            (_, None) => None,
        };
        if let Some(like) = self.manifests.get(original.path()).map(TypeCon::declaration) {
            declaration.manifest.clone_from(&like.manifest);
            declaration.parameters.clone_from(&like.parameters);
            declaration.constraints.clone_from(&like.constraints);
            if like.is_private {
                (declaration.representation, declaration.is_private) =
                    (like.representation.clone(), true);
            }
        } else if declaration.manifest.is_none()
            && let Some(ty) =
                self.given_by_functor(original, declaration.functor_argument.as_ref(), context)
        {
            declaration.manifest = Some(ty);
        } else if self.keeps_meaning(original.path())
            && declaration.manifest.is_none()
            && !declaration.is_extension()
            && !original.is_inline_record()
        {
            declaration.manifest = Some(original.applied_to_parameters());
        }
        copy.update(|it| *it = declaration);
        copy
    }

    /// Whether only strengthening changes this path, so that its copy means what it does. That holds
    /// for `Set.Make(A.T).t` when `A` is copied, as it does for `A.t`.
    fn keeps_meaning(&self, path: &Path) -> bool {
        is_under(path, self.strengthened.as_ref())
            || (!self.paths.contains_key(path)
                && match path.kind() {
                    PathKind::Root(_) => true,
                    PathKind::Member(parent, _) => self.keeps_meaning(parent),
                    PathKind::Apply(functor, argument) => {
                        self.keeps_meaning(functor) && self.keeps_meaning(argument)
                    }
                })
    }

    /// For the type `F(X).t`, where `F` is a parameter or an item of a signature and has been given a
    /// functor, what that functor makes `t`. It is unknown if `F` takes several arguments, or if
    /// there is no record of the module `X`.
    fn given_by_functor(
        &self,
        original: &TypeCon,
        argument: Option<&Module>,
        context: &mut SubstitutionContext,
    ) -> Option<Type> {
        let application = original.path().ancestors().last()?;
        let PathKind::Apply(applied, argument_path) = application.kind() else { return None };
        let argument = argument.or_else(|| self.paired.get(argument_path));
        let mut heads = std::iter::successors(Some(applied), |it| {
            if let PathKind::Apply(inner, _) = it.kind() { Some(inner) } else { None }
        });
        let ModuleKind::Functor(functor) = &heads.find_map(|it| self.paired.get(it))?.kind else {
            return None;
        };
        let (Some(parameter), Some(argument), true) =
            (&functor.parameter, argument, self.paired.contains_key(applied))
        else {
            return Some(Type::Error);
        };
        let member = functor.result.type_at(&original.path().names())?;
        let mut substitution = Self::moving(&functor.result.path, &self.path(application)?);
        substitution.pair(parameter, argument);
        Some(substitution.ty(&member.applied_to_parameters(), context))
    }
}

fn is_under(path: &Path, module: Option<&Path>) -> bool {
    module.is_some_and(|module| path.ancestors().any(|ancestor| ancestor == module))
}
