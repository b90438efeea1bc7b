//! The rules for modules and module types.
//!
//! Each is evaluated to a [`Module`] at a path that its context chooses. A module that is merely
//! named is copied there, with each of its types equal to the original's.

use std::rc::Rc;

use super::conformance::ReportAt;
use crate::base::{Namespace, limits};
use crate::hir::{
    FunctorParameter, LongName, ModuleExpr, ModuleId, ModuleTypeExpr, ModuleTypeId, NameId, NodeId,
    Refinement,
};
use crate::infer::env::Found;
use crate::infer::resolve::Container;
use crate::infer::{Infer, ProblemKind};
use crate::types::{
    Binding, BindingKind, Entity, Header, Key, Module, ModuleKind, Path, Root, Signature,
    Substitution, infer_variances,
};

impl Infer<'_> {
    pub(super) fn anonymous(&self) -> Path {
        Path::root(Root::Anonymous, self.current_path_scope())
    }

    pub(in crate::infer) fn unknown_module(&self) -> Module {
        Module::new(self.anonymous(), ModuleKind::Unknown)
    }

    pub(super) fn module(&mut self, id: ModuleId, at: &Path) -> Module {
        let body = self.body;
        let found = match &body[id] {
            ModuleExpr::Broken => None,
            ModuleExpr::Unchecked(unchecked) => {
                self.with_own_annotations(|this| _ = this.unchecked(id, unchecked));
                None
            }
            ModuleExpr::Unpack(value) => self.unpack(id, *value, at),
            ModuleExpr::Path(name) => Some(self.named_module(*name)),
            ModuleExpr::Structure(items) => Some(self.structure(items, at)),
            ModuleExpr::Functor { parameter, body } => Some(self.functor(*parameter, *body, at)),
            ModuleExpr::Apply { functor, argument } => self.apply_functor(*functor, *argument, at),
            ModuleExpr::Member { module, name } => {
                let outer = self.module(*module, &self.anonymous());
                self.as_container(outer, id)
                    .and_then(|it| self.module_in(&it, LongName::short(*name)))
            }
            ModuleExpr::Sealed { inner, ty } => {
                let actual = self.module(*inner, &self.anonymous());
                let node = if let ModuleExpr::Structure(_) = body[*inner] {
                    NodeId::from(*ty)
                } else {
                    (*inner).into()
                };
                Some(self.seal(&actual, *ty, at, node))
            }
        };
        let module = match found {
            Some(module) if at.is_anonymous() => module,
            Some(module) => self.copy_to(module, at),
            None => Module::new(at.clone(), ModuleKind::Unknown),
        };
        self.facts.modules.insert(id, module.clone());
        module
    }

    /// A copy of the module at `path`, whose types are equal to the original's. This is called
    /// strengthening.
    pub(super) fn copy_to(&mut self, module: Module, path: &Path) -> Module {
        if module.path == *path {
            return module;
        }
        Substitution::moving(&module.path, path)
            .strengthening(&module.path)
            .module(&module, &mut self.substitution_context())
    }

    /// ```text
    /// Γ ⊢ m : Σ₁    S stands for Σ₂    Σ₁ matches Σ₂
    /// ──────────────────────────────────────────────
    ///                Γ ⊢ (m : S) : Σ₂
    /// ```
    ///
    /// Each type that `S` leaves abstract is a new type in the result.
    fn seal(&mut self, actual: &Module, ty: ModuleTypeId, at: &Path, node: NodeId) -> Module {
        let expected = self.module_of_type(ty, at);
        let report_at = if actual.path.is_anonymous() { ReportAt::Item } else { ReportAt::Use };
        self.require_signature(actual, &expected, node, report_at);
        expected
    }

    /// A module at the path `at`, of which nothing is known but that it has this module type.
    pub(super) fn module_of_type(&mut self, id: ModuleTypeId, at: &Path) -> Module {
        let body = self.body;
        let found = match &body[id] {
            ModuleTypeExpr::Broken => None,
            ModuleTypeExpr::Unchecked(unchecked) => {
                self.unchecked(id, unchecked);
                None
            }
            ModuleTypeExpr::Path(name) => {
                let template =
                    self.qualifier(*name).and_then(|it| self.named_module_type(&it, *name));
                template.map(|it| self.instance_of_template(&it, at))
            }
            ModuleTypeExpr::Member { module, name } => {
                let outer = self.module(*module, &self.anonymous());
                let template = self
                    .as_container(outer, id)
                    .and_then(|it| self.named_module_type(&it, LongName::short(*name)));
                template.map(|it| self.instance_of_template(&it, at))
            }
            ModuleTypeExpr::Signature(items) => {
                let signature = self.structure(items, at);
                self.forbid_hidden_types(id, &signature);
                Some(signature)
            }
            ModuleTypeExpr::Functor { parameter, result } => Some(self.scoped(|this| {
                let parameter = this.functor_parameter(*parameter);
                Module::functor(
                    at.clone(),
                    parameter,
                    this.module_of_type(*result, &this.anonymous()),
                )
            })),
            ModuleTypeExpr::With { base, refinement } => {
                let base = self.module_type_for_copying(*base);
                let count = self.declared.count();
                let refined = self.refine(&base, refinement, at);
                refined.inspect(|it| self.break_cycles_in_result(id.into(), it, count))
            }
            ModuleTypeExpr::TypeOf(module) => {
                let module = self.module(*module, &self.anonymous());
                Some(Module { alias_of: None, ..self.move_to(&module, at) })
            }
        };
        found.unwrap_or_else(|| Module::new(at.clone(), ModuleKind::Unknown))
    }

    /// An included type may be hidden by a later one of the same name, unless a value needs it.
    fn forbid_hidden_types(&mut self, node: ModuleTypeId, module: &Module) {
        let Some(signature) = module.signature() else { return };
        for binding in signature.bindings() {
            let Entity::Type(hidden) = &binding.entity else { continue };
            let is_hidden = signature.find(binding.key).is_some_and(|it| !Rc::ptr_eq(it, binding));
            if !is_hidden || binding.kind != BindingKind::Included || hidden.is_abbreviation() {
                continue;
            }
            let user = signature.value_mentioning(hidden);
            if let Some(((_, name), (_, value))) = binding.name().zip(user.and_then(|it| it.name()))
            {
                return self.report(node, ProblemKind::HiddenType { name, value });
            }
        }
    }

    /// As [`module_of_type`](Self::module_of_type), for a caller that makes its own copy. So a
    /// named module type need not be copied first.
    pub(super) fn module_type_for_copying(&mut self, id: ModuleTypeId) -> Module {
        let ModuleTypeExpr::Path(name) = self.body[id] else {
            return self.module_of_type(id, &self.anonymous());
        };
        let template = self.qualifier(name).and_then(|it| self.named_module_type(&it, name));
        template.unwrap_or_else(|| self.unknown_module())
    }

    /// The template of the module type that `name` refers to.
    fn named_module_type(&mut self, container: &Container, name: LongName) -> Option<Module> {
        let found = self.resolve_in(container, Namespace::ModuleType, name)?;
        let Entity::ModuleType(named) = &found.item()?.entity else { return None };
        Some(Module { described_by: Some(named.path.clone()), ..named.template.clone() })
    }

    fn instance_of_template(&mut self, template: &Module, at: &Path) -> Module {
        Module { described_by: template.described_by.clone(), ..self.move_to(template, at) }
    }

    /// A copy of the module at `path`, whose abstract types are new ones.
    fn move_to(&mut self, module: &Module, path: &Path) -> Module {
        Substitution::moving(&module.path, path).module(module, &mut self.substitution_context())
    }

    /// `S with type t = …` and `S with module M = …`, each also with `:=`.
    fn refine(&mut self, base: &Module, refinement: &Refinement, at: &Path) -> Option<Module> {
        if let Some(rest) = self.without_unread_file(base, refinement) {
            return Some(if at.is_anonymous() { rest } else { self.move_to(&rest, at) });
        }
        let mut substitution = Substitution::moving(&base.path, at);
        match refinement {
            Refinement::Type { target, declaration } => {
                let root = self.anonymous();
                let like = self.undefined_type(
                    root.member(self.body[target.last], self.current_path_scope()),
                    declaration,
                    target.last,
                );
                self.define_type(declaration, &like);
                infer_variances(std::slice::from_ref(&like), &mut self.table.fuel);
                let binding = self.refined_item(base, Namespace::Type, *target)?;
                let Entity::Type(original) = &binding.entity else { return None };
                self.require_refinement(&like, original, &binding, target.last)?;
                if declaration.is_substitution {
                    substitution = substitution.inlining(&root);
                    substitution.map_type(original, &like);
                    substitution.remove(original.path());
                } else {
                    substitution.equate(original, &like);
                }
            }
            Refinement::ModuleType { target, ty, is_substitution } => {
                let template = self.module_of_type(*ty, &self.anonymous());
                let binding = self.refined_item(base, Namespace::ModuleType, *target)?;
                let Entity::ModuleType(original) = &binding.entity else { return None };
                let node = (*ty).into();
                if original.template.is_concrete()
                    && self
                        .require_signature(&template, &original.template, node, ReportAt::Use)
                        .is_some()
                {
                    self.require_signature(&original.template, &template, node, ReportAt::Use);
                }
                substitution.define(original, template);
                if *is_substitution {
                    substitution.remove(&original.path);
                }
            }
            Refinement::Module { target, module, is_substitution } => {
                let replacement = self.module(*module, &self.anonymous());
                let binding = self.refined_item(base, Namespace::Module, *target)?;
                let Entity::Module(original) = &binding.entity else { return None };
                self.require_signature(&replacement, original, (*module).into(), ReportAt::Use)?;
                substitution.replace_module(original, &replacement);
                if *is_substitution {
                    substitution.remove(&original.path);
                }
            }
        }
        Some(substitution.module(base, &mut self.substitution_context()))
    }

    /// `S with module M := …`, where `M` is only an alias of a file that is not read yet. No type of
    /// `S` is declared under such an `M`, so nothing else changes. Base removes most of the standard
    /// library in this way.
    fn without_unread_file(&self, base: &Module, refinement: &Refinement) -> Option<Module> {
        let Refinement::Module { target, is_substitution: true, .. } = refinement else {
            return None;
        };
        let (signature, key) =
            (base.signature()?, Key::Name(Namespace::Module, self.body[target.last]));
        let is_unread =
            !target.is_qualified() && matches!(signature.find(key)?.entity, Entity::File(_));
        let others = signature.bindings().iter().filter(|it| it.key != key);
        is_unread.then(|| Module::structure(base.path.clone(), others.cloned()))
    }

    pub(super) fn refined_item(
        &mut self,
        base: &Module,
        namespace: Namespace,
        target: LongName,
    ) -> Option<Rc<Binding>> {
        let mut container: Container = self.as_container(base.clone(), target.first)?;
        for last in target.qualifiers() {
            let module = self.module_in(&container, LongName { last, ..target })?;
            container = self.as_container(module, last)?;
        }
        self.resolve_in(&container, namespace, target)?.item().cloned()
    }

    /// ```text
    ///   Γ ⊢ m : Σ
    /// ──────────────
    /// Γ ⊢ open m ⇒ Σ
    /// ```
    ///
    /// The names are in scope, but are not part of the enclosing structure's signature.
    pub(super) fn open(&mut self, module: &Module, node: impl Into<NodeId>) {
        match &module.kind {
            ModuleKind::Structure(signature) if self.spend_fuel_on_copy(signature) => {
                for binding in signature.bindings() {
                    let opened = binding.with_kind(BindingKind::Opened);
                    match self.name_that_stays(binding) {
                        None => self.env.bind(opened),
                        // A constructor goes behind the other, where an expected type can find it.
                        Some(Found::Item(other))
                            if matches!(other.entity, Entity::Constructor(_)) =>
                        {
                            self.env.bind(opened);
                            self.env.bind(other.with_kind(BindingKind::Opened));
                        }
                        Some(_) => {}
                    }
                }
                // Those of `Stdlib` hide the user's files of the same names.
                for binding in self.library().submodules(module) {
                    if binding.kind != BindingKind::Optional {
                        self.env.bind(binding);
                    }
                }
            }
            _ => self.open_unknown(module, node.into(), BindingKind::Opened),
        }
    }

    fn spend_fuel_on_copy(&mut self, signature: &Signature) -> bool {
        self.spend_fuel(signature.bindings().len() * limits::ITEM_COST)
    }

    /// What the name of a [`BindingKind::Optional`] binding means already, and goes on meaning.
    fn name_that_stays(&self, binding: &Binding) -> Option<Found> {
        if binding.kind == BindingKind::Optional { self.env.find(binding.key) } else { None }
    }

    fn open_unknown(&mut self, module: &Module, node: NodeId, kind: BindingKind) {
        // This says why it cannot be opened, unless an earlier error does.
        self.as_container(module.clone(), node);
        self.env.bind(Binding::unknown(Key::Anything, kind));
        self.env.bind(Binding::unknown(Key::HidesLibrary, kind));
    }

    /// ```text
    ///     Γ ⊢ m : Σ
    /// ─────────────────
    /// Γ ⊢ include m ⇒ Σ
    /// ```
    ///
    /// The items become part of the enclosing structure. If `m` has a path, their types stay equal
    /// to the originals, and their submodules are aliases of the originals.
    pub(super) fn include(&mut self, module: &Module, node: impl Into<NodeId>) {
        let node = node.into();
        let Some(signature) = module.signature().filter(|it| self.spend_fuel_on_copy(it)) else {
            return self.open_unknown(module, node, BindingKind::Included);
        };
        let (structure_path, mut substitution) = (self.structure_path(), Substitution::default());
        for binding in signature.bindings() {
            if let Some(path) =
                binding.declared_path().filter(|it| it.parent() == Some(&module.path))
                && let Some(name) = path.name()
            {
                substitution
                    .map_path(path, &structure_path.member(name, self.current_path_scope()));
            }
        }
        if !module.path.is_anonymous() {
            substitution = substitution.strengthening(&module.path);
        }
        for binding in signature.bindings() {
            if self.name_that_stays(binding).is_none() {
                let copy = substitution.binding(binding, &mut self.substitution_context());
                let kind = if matches!(binding.kind, BindingKind::Optional | BindingKind::Implied) {
                    binding.kind
                } else {
                    BindingKind::Included
                };
                self.add_to_structure(copy.with_kind(kind), node);
            }
        }
        self.library().submodules(module).into_iter().for_each(|it| self.env.bind(it));
    }

    /// Starts a module whose items are definitions of their own, and binds its parameters.
    pub(super) fn header(
        &mut self,
        name: Option<NameId>,
        parameters: &[FunctorParameter],
        is_sealed: bool,
    ) {
        let path = self.path_for(name);
        let structure_path =
            if parameters.is_empty() && !is_sealed { path.clone() } else { self.anonymous() };
        let parameters = parameters.iter().map(|&it| self.functor_parameter(it)).collect();
        self.header = Some(Header { path, structure_path, parameters });
    }

    /// Ends such a module: builds it from its items, and binds its name.
    pub(super) fn footer(&mut self, name: Option<NameId>, signatures: &[ModuleTypeId]) {
        let Some((Header { path, structure_path, parameters }, members)) =
            self.task.scope.enclosed()
        else {
            return;
        };
        // Each signature and each parameter wraps the module once more. Only the outermost result
        // has the module's path.
        let mut remaining = signatures.len() + parameters.len();
        let mut next_path = |this: &Self| {
            remaining -= 1;
            if remaining == 0 { path.clone() } else { this.anonymous() }
        };
        let mut module = Module::structure(structure_path, members);
        for &ty in signatures {
            let at = next_path(self);
            module = self.seal(&module, ty, &at, name.map_or(ty.into(), NodeId::from));
        }
        for parameter in parameters.into_iter().rev() {
            module = Module::functor(next_path(self), parameter, module);
        }
        self.declare_module(name, module);
    }
}
