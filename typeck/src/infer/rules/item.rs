//! Items, and the bindings that they add to the environment.

use std::rc::Rc;

use super::annotation::Annotations;
use super::binding::LetPosition;
use crate::base::{Namespace, Origin};
use crate::hir::{Bindings, Item, NameId, NodeId};
use crate::infer::env::{Found, Mark};
use crate::infer::{Infer, ProblemKind, Resolution};
use crate::types::{
    Binding, BindingKind, Entity, Key, Module, ModuleKind, ModuleType, Path, Scheme, Value,
};

impl Infer<'_> {
    pub(in crate::infer) fn item(&mut self, item: &Item) {
        match item {
            Item::Nothing => {}
            Item::Let(bindings) => self.with_own_annotations(|this| this.let_definition(bindings)),
            Item::Expr(expr) => self.with_own_annotations(|this| {
                _ = this.at_deeper_level(|this| this.expr(*expr, None))
            }),
            Item::Types { is_recursive, declarations, derivers } => {
                self.type_definition(declarations, *is_recursive);
                self.derive(declarations, derivers);
            }
            Item::TypeExtension { target, parameters, variants } => {
                self.type_extension(*target, parameters, variants)
            }
            Item::Exception(variant) => self.exception_definition(variant),
            Item::Value { name, ty, primitives, availability, is_optional } => {
                let scheme = Scheme { body: self.declared_type(*name, *ty) };
                let value = Value {
                    scheme,
                    suppresses_errors: self.task.has_syntax_error,
                    availability: *availability,
                    primitives: primitives.clone(),
                    ..Value::unknown()
                };
                let kind = if *is_optional && self.task.definition.file.is_bundled() {
                    BindingKind::Optional
                } else {
                    BindingKind::Declared
                };
                let binding =
                    self.new_binding(Namespace::Value, *name, Entity::Value(value)).with_kind(kind);
                self.record_resolution(*name, &binding);
                self.env.bind(binding);
            }
            Item::Module { name: Some(name), body }
                if let Some(file) = self.unread_alias(*body) =>
            {
                self.declare(Namespace::Module, *name, Entity::File(file))
            }
            Item::Module { name, body } => {
                let path = self.path_for(*name);
                let module = self.module(*body, &path);
                self.declare_module(*name, module);
            }
            Item::ModuleDeclaration { name, ty } => {
                let path = self.path_for(Some(*name));
                let module = self.module_of_type(*ty, &path);
                if self.task.definition.file.is_bundled() && module.is_newer() {
                    let binding =
                        self.new_binding(Namespace::Module, *name, Entity::Module(module));
                    return self.env.bind(binding.with_kind(BindingKind::Optional));
                }
                self.declare_module(Some(*name), module);
            }
            Item::ModuleType { name, body } => {
                let path = self.path_for(Some(*name));
                let template = match body {
                    Some(body) => self.module_of_type(*body, &self.anonymous()),
                    None => Module::new(self.anonymous(), ModuleKind::Abstract(path.clone())),
                };
                self.declare(
                    Namespace::ModuleType,
                    *name,
                    Entity::ModuleType(ModuleType { path, template }),
                );
            }
            Item::Open(module) => {
                let opened = self.module(*module, &self.anonymous());
                self.open(&opened, *module);
            }
            Item::Include(module) => {
                let included = self.module(*module, &self.anonymous());
                self.include(&included, *module);
            }
            Item::IncludeSignature(ty) => {
                let included = self.module_type_for_copying(*ty);
                self.include(&included, *ty);
            }
            Item::Substitution(item) if let Item::Module { name: Some(name), body } = **item => {
                let module = Entity::Module(self.module(body, &self.anonymous()));
                self.declare_locally(Namespace::Module, name, module);
            }
            Item::Substitution(item) => {
                let bindings = self.scoped(|this| {
                    let start = this.env.mark();
                    this.local_item(item);
                    this.env.bindings_since(start)
                });
                bindings.iter().for_each(|it| self.env.bind(it.with_kind(BindingKind::Opened)));
            }
            Item::Classes(classes) => self.classes(classes),
            Item::RecursiveModules(modules) => self.recursive_modules(modules),
            Item::Extension(extension) => {
                self.expr(*extension, None);
                self.allow_any_name();
            }
            Item::ExtendedLet { name, bindings } => self.with_own_annotations(|this| {
                this.expr(*name, None);
                let binders = this.at_deeper_level(|this| this.extended_bindings(bindings));
                this.export(binders);
            }),
            Item::Directive(directive) => self.directive(*directive),
            Item::Header { name, parameters, is_sealed } => {
                self.header(*name, parameters, *is_sealed)
            }
            Item::Footer { name, signatures } => self.footer(*name, signatures),
        }
    }

    /// The item of `let open`, `let module` or the like. It is in no structure, so its name
    /// cannot be a duplicate.
    pub(super) fn local_item(&mut self, item: &Item) {
        let outer = self.structure.replace((self.anonymous(), self.env.mark()));
        self.item(item);
        self.structure = outer;
    }

    /// ```text
    /// Γ ⊢ item₁ ⇒ Δ₁    Γ, Δ₁ ⊢ item₂ ⇒ Δ₂    …
    /// ─────────────────────────────────────────
    ///  Γ ⊢ struct item₁ item₂ … end : Δ₁, Δ₂, …
    /// ```
    ///
    /// The items of a signature are alike. The result is a module at `path`.
    pub(super) fn structure(&mut self, items: &[Item], path: &Path) -> Module {
        self.scoped(|this| {
            let start = this.env.mark();
            let outer = this.structure.replace((path.clone(), start));
            items.iter().for_each(|item| this.item(item));
            this.structure = outer;
            Module::structure(path.clone(), this.env.bindings_since(start))
        })
    }

    pub(super) fn with_own_annotations(&mut self, inside: impl FnOnce(&mut Self)) {
        let level = self.at_deeper_level(|this| this.table.level());
        let outer = std::mem::replace(&mut self.annotations, Annotations::at(level));
        self.with_scope_of(inside);
        self.annotations = outer;
    }

    /// ```text
    ///    Γ ⊢ e : τ    Γ ⊢ p : τ ⇒ Δ
    /// ────────────────────────────────
    /// Γ ⊢ let p = e ⇒ generalize(Γ, Δ)
    /// ```
    ///
    /// A variable that the value restriction keeps from being generalised is exported as a weak
    /// one.
    fn let_definition(&mut self, bindings: &Bindings) {
        let binders = self.bindings(bindings, LetPosition::TopLevel);
        if binders.len() > 1 {
            self.with_scope_of(|this| this.scoped(|this| this.bring_into_scope(&binders)));
        }
        self.export(binders);
    }

    fn export(&mut self, binders: Vec<NameId>) {
        for binder in binders {
            if let Some(Resolution::Item(item)) = self.facts.resolutions.get(binder) {
                if item.module().is_some() {
                    self.report(binder, ProblemKind::MisplacedUnpack);
                    self.bind_unpacked(binder);
                }
                continue;
            }
            let value = self.export_value(self.facts.names[binder], binder);
            self.env.bind(self.new_binding(Namespace::Value, binder, Entity::Value(value)));
        }
    }

    /// The path of the structure that the current item is in.
    pub(super) fn structure_path(&self) -> Path {
        self.structure
            .as_ref()
            .map_or_else(|| self.task.scope.structure_path(), |(path, _)| path.clone())
    }

    /// A new path for something that the current structure declares.
    pub(super) fn path_for(&self, name: Option<NameId>) -> Path {
        name.map_or_else(
            || self.anonymous(),
            |name| self.structure_path().member(self.body[name], self.current_path_scope()),
        )
    }

    pub(super) fn declare_module(&mut self, name: Option<NameId>, module: Module) {
        if let Some(name) = name {
            self.declare(Namespace::Module, name, Entity::Module(Module { group: None, ..module }));
        }
    }

    pub(super) fn new_binding(
        &self,
        namespace: Namespace,
        name: NameId,
        entity: Entity,
    ) -> Rc<Binding> {
        let key = Key::Name(namespace, self.body[name]);
        Rc::new(Binding {
            key,
            entity,
            origin: Some(self.origin(name)),
            kind: BindingKind::Declared,
        })
    }

    pub(super) fn declare(&mut self, namespace: Namespace, name: NameId, entity: Entity) {
        let binding = self.new_binding(namespace, name, entity);
        self.record_resolution(name, &binding);
        self.add_to_structure(binding, name);
    }

    /// Brings a name into scope without making it an item of the current structure.
    pub(super) fn declare_locally(&mut self, namespace: Namespace, name: NameId, entity: Entity) {
        let binding = self.new_binding(namespace, name, entity).with_kind(BindingKind::Opened);
        self.record_resolution(name, &binding);
        self.env.bind(binding);
    }

    /// Binds an item. A value, a constructor or a field may shadow an earlier one. A type, an
    /// exception, a module or a module type must have a name of its own in its structure.
    pub(super) fn add_to_structure(&mut self, binding: Rc<Binding>, node: impl Into<NodeId>) {
        if let Some((namespace, name)) = binding.name()
            && matches!(
                namespace,
                Namespace::Type | Namespace::Exception | Namespace::Module | Namespace::ModuleType
            )
            && let Some(first) = self.sibling(binding.key)
            && !self.is_toplevel_phrase()
        {
            let is_phrase = self.task.is_phrase && self.structure.is_none();
            let kind = match is_phrase {
                true => ProblemKind::Redefinition { namespace, name, first },
                false => ProblemKind::Duplicate { namespace, name, first },
            };
            self.report(node, kind);
        }
        self.env.bind(binding);
    }

    fn sibling(&self, key: Key) -> Option<Origin> {
        let start = self.structure.as_ref().map_or(Mark::START, |(_, start)| *start);
        let earlier = self
            .env
            .since(start, key)
            .filter_map(Found::item)
            .find(|it| it.kind == BindingKind::Declared);
        match (earlier, &self.structure) {
            (None, None) => self.task.scope.sibling(key),
            (earlier, _) => earlier?.origin,
        }
    }
}
