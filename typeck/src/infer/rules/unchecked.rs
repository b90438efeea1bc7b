//! The parts of OCaml that are read but not checked.
//!
//! Such a part has the unknown type, which agrees with every other. The names in it are resolved,
//! and the plain code in it is checked. Each is noted with [`Infer::leave_unchecked`].

use super::annotation::Variables;
use super::conformance::ReportAt;
use crate::base::{Level, Namespace};
use crate::hir::{
    Bindings, Case, Expr, ExprId, Inner, ModuleTypeId, NameId, NodeId, PatternId, RecursiveModule,
    Unchecked, UncheckedKind,
};
use crate::infer::{Infer, InferenceTable, TypeId};
use crate::types::{Binding, BindingKind, Entity, Key, Module, Path, PathScope, Root, Type};

const UNKNOWN: TypeId = InferenceTable::ERROR;

impl Infer<'_> {
    /// Notes a construct that is not checked, unless the definition has one of that kind already.
    pub(in crate::infer) fn leave_unchecked(
        &mut self,
        node: impl Into<NodeId>,
        kind: UncheckedKind,
    ) {
        if !self.is_silent && !self.facts.has_unchecked(kind) {
            self.facts.unchecked.push((node.into(), kind));
        }
    }

    /// ```text
    ///   Γ ⊢ eᵢ : τᵢ for each eᵢ inside
    /// ──────────────────────────────────
    /// Γ ⊢ an unchecked construct : unknown
    /// ```
    pub(super) fn unchecked(&mut self, node: impl Into<NodeId>, unchecked: &Unchecked) -> TypeId {
        self.unchecked_with(node.into(), unchecked, &mut Variables::unknown())
    }

    /// `variables` are those that the types inside it can name.
    pub(super) fn unchecked_with(
        &mut self,
        node: NodeId,
        Unchecked { kind, parts }: &Unchecked,
        variables: &mut Variables,
    ) -> TypeId {
        self.leave_unchecked(node, *kind);
        if *kind != UncheckedKind::Extensions {
            parts.iter().for_each(|part| self.unchecked_part(part, variables));
            return UNKNOWN;
        }
        // A payload need not be OCaml that would check, so only its names are resolved.
        let start = self.binders.len();
        self.silently(|this| {
            this.scoped(|this| parts.iter().for_each(|part| this.unchecked_part(part, variables)));
        });
        if !matches!(node, NodeId::Pattern(_)) {
            self.binders.truncate(start);
        }
        UNKNOWN
    }

    fn unchecked_part(&mut self, part: &Inner, variables: &mut Variables) {
        match part {
            Inner::Expr(expr) => _ = self.check(*expr, UNKNOWN),
            Inner::Pattern(pattern) => self.pattern(*pattern, UNKNOWN),
            Inner::Type(ty) => _ = variables.allowing_unknown(|it| self.written_type(*ty, it)),
            Inner::Module(module) => _ = self.module(*module, &self.anonymous()),
            Inner::ModuleType(ty) => _ = self.module_of_type(*ty, &self.anonymous()),
            Inner::Item(item) => self.local_item(item),
            Inner::Name(namespace, name) => _ = self.resolve(*namespace, *name),
        }
    }

    /// Runs `inside` so that it states no constraint and reports nothing.
    pub(super) fn silently<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        let before = (std::mem::replace(&mut self.is_silent, true), self.is_tainted_by_errors);
        let result = inside(self);
        (self.is_silent, self.is_tainted_by_errors) = before;
        result
    }

    /// From here on, no name is reported as unbound.
    pub(super) fn allow_any_name(&mut self) {
        self.env.bind(Binding::unknown(Key::Anything, BindingKind::Implied));
    }

    /// `let%name`, `match%name` and the like. The extension decides how the types of the parts are
    /// related, so each part is checked alone.
    pub(super) fn extended(&mut self, id: ExprId, inner: ExprId) -> TypeId {
        self.leave_unchecked(id, UncheckedKind::Extensions);
        self.facts.exprs.insert(inner, UNKNOWN);
        let body = self.body;
        match &body[inner] {
            Expr::Let { bindings, body } => self.scoped(|this| {
                let binders = this.extended_bindings(bindings);
                this.bring_into_scope(&binders);
                this.check(*body, UNKNOWN);
            }),
            Expr::Match { scrutinee: first, cases } | Expr::Try { body: first, cases } => {
                self.check(*first, UNKNOWN);
                self.extended_cases(cases);
            }
            Expr::Function(cases) => self.extended_cases(cases),
            Expr::For { .. } => _ = self.silently(|this| this.expr(inner, None)),
            other => other.for_each_child(|child| _ = self.check(child, UNKNOWN)),
        }
        UNKNOWN
    }

    /// Returns the variables that the bindings define. An extension may put more names in scope in
    /// their values.
    pub(super) fn extended_bindings(&mut self, bindings: &Bindings) -> Vec<NameId> {
        let binders = self.extended_patterns(bindings.clauses.iter().map(|it| it.pattern));
        self.scoped(|this| {
            this.allow_any_name();
            if bindings.is_recursive {
                this.bring_into_scope(&binders);
            }
            bindings.clauses.iter().for_each(|it| _ = this.check(it.value, UNKNOWN));
        });
        binders
    }

    fn extended_cases(&mut self, cases: &[Case]) {
        for case in cases {
            let binders = self.extended_patterns([case.pattern]);
            self.scoped(|this| {
                this.allow_any_name();
                this.bring_into_scope(&binders);
                case.guard
                    .into_iter()
                    .chain([case.body])
                    .for_each(|it| _ = this.check(it, UNKNOWN));
            });
        }
    }

    fn extended_patterns(&mut self, patterns: impl IntoIterator<Item = PatternId>) -> Vec<NameId> {
        let start = self.binders.len();
        self.silently(|this| patterns.into_iter().for_each(|it| this.pattern(it, UNKNOWN)));
        let binders = self.binders.split_off(start);
        binders.iter().for_each(|&it| _ = self.facts.names.insert(it, UNKNOWN));
        binders
    }

    /// The pattern `(module M : S)`. `M` comes into scope with the pattern's variables.
    pub(super) fn unpack_pattern(
        &mut self,
        id: PatternId,
        name: Option<NameId>,
        ty: Option<ModuleTypeId>,
        matched: TypeId,
    ) {
        self.leave_unchecked(id, UncheckedKind::FirstClassModules);
        self.table.bind_to_error(&[matched]);
        // The pattern may be at a deeper level than the code that uses the module's types.
        let scope = PathScope { level: Level::OUTERMOST, ..self.current_path_scope() };
        let path =
            Path::root(name.map_or(Root::Anonymous, |it| Root::Parameter(self.body[it])), scope);
        let module = match ty {
            Some(ty) => self.at_outermost_level(|this| this.module_of_type(ty, &path)),
            None => self.unknown_module(),
        };
        if let Some(name) = name {
            let binding = self.new_binding(Namespace::Module, name, Entity::Module(module));
            self.record_resolution(name, &binding.with_kind(BindingKind::Opened));
            self.facts.names.insert(name, UNKNOWN);
            self.binders.push(name);
        }
    }

    /// The `(type a) p` after a GADT's constructor. `a` comes into scope with the pattern's
    /// variables.
    pub(super) fn existential_pattern(&mut self, names: &[NameId], inner: PatternId) {
        self.scoped(|this| {
            for &name in names {
                this.local_type(name, Some(Type::Error));
                this.facts.names.insert(name, UNKNOWN);
                this.binders.push(name);
            }
            this.pattern(inner, UNKNOWN);
        });
    }

    fn at_outermost_level<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.table.replace_level(Level::OUTERMOST);
        let result = inside(self);
        self.table.replace_level(outer);
        result
    }

    /// `module rec`. The signatures can name each other, so they are read twice: first with the
    /// modules unknown, and then with the first reading in scope. Their types agree with every
    /// type.
    pub(super) fn recursive_modules(&mut self, modules: &[RecursiveModule]) {
        let Some(first) = modules.first() else { return };
        self.leave_unchecked(
            first.name.map_or(NodeId::from(first.ty), NodeId::from),
            UncheckedKind::RecursiveModules,
        );
        let known_types = self.declared.count();
        let signatures = self.scoped(|this| {
            let unknown = vec![this.unknown_module(); modules.len()];
            this.assume_modules(modules, unknown);
            // Reading twice at each depth of nested `module rec` would take exponential time.
            if !this.is_silent {
                let first_reading = this.silently(|this| this.signatures_of(modules));
                this.declared.leave_unchecked_after(known_types);
                this.assume_modules(modules, first_reading);
            }
            this.signatures_of(modules)
        });
        self.declared.leave_unchecked_after(known_types);
        modules
            .iter()
            .zip(&signatures)
            .for_each(|(it, module)| self.declare_module(it.name, module.clone()));
        for (module, signature) in modules.iter().zip(&signatures) {
            if let Some(body) = module.body {
                let actual = self.module(body, &self.anonymous());
                self.require_signature(&actual, signature, module.ty.into(), ReportAt::Item);
            }
        }
    }

    fn signatures_of(&mut self, modules: &[RecursiveModule]) -> Vec<Module> {
        modules.iter().map(|it| self.module_of_type(it.ty, &self.path_for(it.name))).collect()
    }

    fn assume_modules(&mut self, modules: &[RecursiveModule], assumed: Vec<Module>) {
        for (name, module) in
            modules.iter().zip(assumed).filter_map(|(it, module)| Some((it.name?, module)))
        {
            self.env.bind(
                self.new_binding(Namespace::Module, name, Entity::Module(module))
                    .with_kind(BindingKind::Opened),
            );
        }
    }
}
