//! Name resolution: from a name as it is written to the binding that it refers to.

use std::rc::Rc;

use super::env::Found;
use super::{Infer, Resolution};
use crate::base::Namespace;
use crate::hir::{LongName, ModuleExpr, ModuleId, NameId, NodeId, UncheckedKind};
use crate::infer::ProblemKind;
use crate::types::{Binding, BindingKind, Entity, FileModule, Key, Module, ModuleKind};

/// Where the last name of a path is looked up: in scope for `x`, and in the module for `M.x`.
pub(super) enum Container {
    Scope,
    Module(Module),
}

impl Infer<'_> {
    /// The binding that `name` refers to. If there is none, an error has been reported, here or
    /// earlier.
    pub(super) fn resolve(&mut self, namespace: Namespace, name: LongName) -> Option<Found> {
        let container = self.qualifier(name)?;
        self.resolve_in(&container, namespace, name)
    }

    pub(super) fn resolve_item(
        &mut self,
        namespace: Namespace,
        name: LongName,
    ) -> Option<Rc<Binding>> {
        self.resolve(namespace, name)?.item().cloned()
    }

    pub(super) fn resolve_in(
        &mut self,
        container: &Container,
        namespace: Namespace,
        name: LongName,
    ) -> Option<Found> {
        let key = Key::Name(namespace, self.body[name.last]);
        let found = match container {
            Container::Scope => self.env.find(key),
            Container::Module(_) => self.search(container, key, &mut |_| true).map(Found::Item),
        };
        if let (Container::Scope, Some(Found::Item(binding))) = (container, &found)
            && binding.kind == BindingKind::Opened
        {
            self.facts.opened.push(key);
        }
        match found {
            Some(Found::Item(binding)) if self.may_be_hidden(container, &binding) => None,
            Some(Found::Item(binding)) => {
                let binding = self.task.scope.read_file(binding);
                self.facts.resolutions.insert(name.last, Resolution::Item(binding.clone()));
                Some(Found::Item(binding))
            }
            Some(local) => Some(local),
            None => {
                self.unbound(container, namespace, name);
                None
            }
        }
    }

    /// Whether a name of the standard library may mean something else here, since a module with
    /// unknown members is open. After `open Core`, `List.map` takes its function last. Operators
    /// and the built-in types are trusted, as libraries seldom change what they accept.
    fn may_be_hidden(&self, container: &Container, binding: &Binding) -> bool {
        let Some((namespace, name)) = binding.name() else { return false };
        matches!(container, Container::Scope)
            && binding.origin.is_some_and(|it| it.definition.file.is_bundled())
            && self.env.has_unknown_open()
            && match namespace {
                Namespace::Value => !name.is_operator(),
                Namespace::Module => name.as_str() != "Stdlib",
                _ => false,
            }
    }

    pub(super) fn search(
        &self,
        container: &Container,
        key: Key,
        accept: &mut dyn FnMut(&Binding) -> bool,
    ) -> Option<Rc<Binding>> {
        match container {
            Container::Scope => self.env.search(key, accept),
            Container::Module(module) => self.library().member(module, key, accept),
        }
    }

    /// Resolves the `M.N` of `M.N.x`.
    pub(super) fn qualifier(&mut self, name: LongName) -> Option<Container> {
        name.qualifiers().try_fold(Container::Scope, |container, last| {
            let module = self.module_in(&container, LongName { last, ..name })?;
            self.as_container(module, last)
        })
    }

    pub(super) fn as_container(
        &mut self,
        module: Module,
        node: impl Into<NodeId>,
    ) -> Option<Container> {
        match module.kind {
            ModuleKind::Structure(_) => return Some(Container::Module(module)),
            ModuleKind::Functor(_) => self.report(node, ProblemKind::NotAStructure),
            ModuleKind::Abstract(_) => self.report(node, ProblemKind::AbstractModule),
            ModuleKind::Unknown => {}
        }
        None
    }

    pub(super) fn module_in(&mut self, container: &Container, name: LongName) -> Option<Module> {
        let binding = self.resolve_in(container, Namespace::Module, name)?.item()?.clone();
        self.module_of_binding(&binding, name.last)
    }

    /// The module that is bound. If it cannot be used, that is reported or noted at `name`.
    pub(super) fn module_of_binding(&mut self, binding: &Binding, name: NameId) -> Option<Module> {
        match &binding.entity {
            Entity::Module(module) => return Some(module.clone()),
            Entity::Cyclic(modules) if !self.has_reported_cycle() => {
                self.report(name, ProblemKind::Cycle(modules.clone()))
            }
            Entity::Unreadable(hint) => {
                self.leave_unchecked(name, UncheckedKind::Unreadable(*hint))
            }
            Entity::OutOfReach(message) if !self.may_be_defined(&Container::Scope, name) => {
                self.report(name, ProblemKind::OutOfReach(*message))
            }
            _ => {}
        }
        None
    }

    fn has_reported_cycle(&self) -> bool {
        self.problems.iter().any(|it| matches!(it.kind, ProblemKind::Cycle(_)))
    }

    /// In an installed library, the other file that `module M = N` or `module M = L.N` names, if it
    /// is not read yet.
    pub(super) fn unread_alias(&mut self, module: ModuleId) -> Option<FileModule> {
        let ModuleExpr::Path(name) = self.body[module] else { return None };
        if !self.task.definition.file.is_installed() {
            return None;
        }
        let key = Key::Name(Namespace::Module, self.body[name.last]);
        let binding = match self.qualifier(name)? {
            Container::Scope => self.env.find(key)?.item()?.clone(),
            Container::Module(outer) => (outer.signature()?.find(key).cloned()).or_else(|| {
                self.library().submodules(&outer).into_iter().find(|it| it.key == key)
            })?,
        };
        match &binding.entity {
            Entity::File(file) => Some(file.clone()),
            _ => None,
        }
    }

    /// Whether an earlier error or an unchecked construct may have defined `name`.
    fn may_be_defined(&self, container: &Container, name: NameId) -> bool {
        [Key::Name(Namespace::MaybeDefined, self.body[name]), Key::Anything]
            .into_iter()
            .any(|key| self.search(container, key, &mut |_| true).is_some())
    }

    pub(super) fn named_module(&mut self, name: LongName) -> Module {
        let found = self.qualifier(name).and_then(|container| self.module_in(&container, name));
        found.unwrap_or_else(|| self.unknown_module())
    }

    /// Reports a name that was not found, unless an earlier error may be the reason.
    pub(super) fn unbound(&mut self, container: &Container, namespace: Namespace, name: LongName) {
        self.observe_unbound(container, namespace, name.last);
        let text = self.body[name.last];

        let is_in_library = match container {
            Container::Scope => true,
            Container::Module(module) => self.library().declares(&module.path),
        };
        if namespace == Namespace::Module && is_in_library && self.library().lacks_module(text) {
            return self.leave_unchecked(name.last, UncheckedKind::Module(text));
        }
        if !self.may_be_defined(container, name.last) {
            self.report(name.last, ProblemKind::Unbound(namespace, name));
        }
        self.is_tainted_by_errors = true;
    }

    pub(super) fn record_resolution(&mut self, name: NameId, binding: &Rc<Binding>) {
        let resolution = match &binding.entity {
            Entity::Constructor(constructor) => Resolution::Constructor(constructor.clone()),
            Entity::Field(field) => Resolution::Field(field.clone()),
            _ => Resolution::Item(binding.clone()),
        };
        self.facts.resolutions.insert(name, resolution);
    }
}
