//! The rule for `module rec`.

use rustc_hash::FxHashSet;

use super::conformance::ReportAt;
use crate::base::Namespace;
use crate::hir::{NodeId, RecursiveModule};
use crate::infer::{Infer, ProblemKind};
use crate::types::{
    BindingKind, Declaration, Entity, Module, ModuleKind, Path, Representation, Substitution, Type,
    TypeCon,
};

impl Infer<'_> {
    /// ```text
    /// Γ, X : Σ ⊢ S stands for Σ    Γ, X : Σ ⊢ m : Σ₁    Σ₁ matches Σ, if X is m
    /// ─────────────────────────────────────────────────────────────────────────
    ///                     Γ ⊢ module rec X : S = m ⇒ X : Σ
    /// ```
    pub(super) fn recursive_modules(&mut self, modules: &[RecursiveModule]) {
        let start = self.declared.count();
        let signatures = self.recursive_signatures(modules);
        let group = modules.iter().find_map(|it| it.name).map(|it| self.origin(it));
        for (written, signature) in modules.iter().zip(&signatures) {
            let Some(name) = written.name else { continue };
            self.declare(
                Namespace::Module,
                name,
                Entity::Module(Module { group, ..signature.clone() }),
            );
        }
        let mut bodies = Vec::new();
        for (written, signature) in modules.iter().zip(&signatures) {
            let Some(body) = written.body else { continue };
            let (path, hidden) = (self.anonymous(), Vec::from_iter(signature.own_types()));
            self.recursive_bodies.push((path.clone(), signature.clone()));
            bodies.push((written.ty, signature, self.module(body, &path)));
            self.recursive_bodies.pop();
            hide(&hidden);
        }
        // Each body is matched against its signature with all the types of the group revealed.
        let hidden: Vec<TypeCon> = signatures.iter().flat_map(Module::own_types).collect();
        let declared = self.paths_declared_after(start);
        for (_, signature, actual) in &bodies {
            for [promised, defined] in signature.types_shared_with(actual) {
                if !promised.is_abbreviation() {
                    reveal(&promised, &defined);
                    if self.is_cyclic(&promised, &declared) {
                        promised.update(|it| it.manifest = Some(Type::Error));
                    }
                }
            }
        }
        for (node, signature, actual) in bodies {
            // In a type such as `F(X).t`, the module `X` stays itself.
            let actual = Module { alias_of: Some(signature.path.clone()), ..actual };
            self.require_signature(&actual, signature, node.into(), ReportAt::Item);
        }
        hide(&hidden);
    }

    /// The signatures can name each other, so they are read twice. The first reading, with the
    /// modules unknown, gives an outline of each. The second reads them with the outlines in scope.
    /// Then each type of an outline becomes another name for the real one.
    fn recursive_signatures(&mut self, modules: &[RecursiveModule]) -> Vec<Module> {
        let paths: Vec<Path> = modules.iter().map(|it| self.path_for(it.name)).collect();
        let read = |this: &mut Self, assumed: &[Module]| -> Vec<Module> {
            this.scoped(|this| {
                for (name, module) in
                    modules.iter().zip(assumed).filter_map(|(it, m)| Some((it.name?, m)))
                {
                    let binding =
                        this.new_binding(Namespace::Module, name, Entity::Module(module.clone()));
                    this.env.bind(binding.with_kind(BindingKind::Opened));
                }
                modules
                    .iter()
                    .zip(&paths)
                    .map(|(it, path)| this.module_of_type(it.ty, path))
                    .collect()
            })
        };
        let (start, unknown) = (self.declared.count(), vec![self.unknown_module(); modules.len()]);
        // Reading twice at each depth of nested `module rec` would take exponential time.
        if self.is_silent {
            return read(self, &unknown);
        }
        let outlines = self.silently(|this| read(this, &unknown));
        let signatures = read(self, &outlines);
        // A copy that ran out of fuel shares types with its original, which must not be changed.
        if self.table.is_exhausted() {
            return unknown;
        }
        let declared = self.paths_declared_after(start);
        for ((outline, signature), written) in outlines.iter().zip(&signatures).zip(modules) {
            for [outlined, real] in outline.types_shared_with(signature) {
                // The types of a named signature get the same paths in both readings.
                let declaration = Declaration::clone(&real.declaration());
                outlined.update(|it| *it = declaration);
                if outlined.path() != real.path() {
                    outlined.update(|it| it.representation = Representation::Abstract);
                    reveal(&outlined, &real);
                }
                if self.is_cyclic(&outlined, &declared) {
                    let node = written.name.map_or(written.ty.into(), NodeId::from);
                    self.report(node, ProblemKind::CyclicThroughModules(real.path().clone()));
                    [outlined, real]
                        .iter()
                        .for_each(|it| it.update(|it| it.manifest = Some(Type::Error)));
                }
            }
        }
        // In a copy, the two readings of such a type are one declaration.
        let mut substitution = Substitution::default();
        paths.iter().for_each(|it| substitution.map_path(it, it));
        signatures
            .iter()
            .map(|it| substitution.module(it, &mut self.substitution_context()))
            .collect()
    }

    /// A functor's argument or a `with` can make a type of a recursive module contain itself. This
    /// looks among the types that were declared after the first `count`.
    pub(super) fn break_cycles_in_result(&mut self, node: NodeId, result: &Module, count: usize) {
        let mut pending = vec![result];
        while let Some(module) = pending.pop() {
            pending.extend(
                module
                    .signature()
                    .into_iter()
                    .flat_map(|it| it.bindings())
                    .filter_map(|it| it.module())
                    .filter(|it| it.alias_of.is_none()),
            );
            if let ModuleKind::Functor(functor) = &module.kind {
                pending.push(&functor.result);
            }
            if module.group.is_none() {
                continue;
            }
            let declared = self.paths_declared_after(count);
            for ty in module.types() {
                if self.spend_fuel(declared.len()) && self.is_cyclic(&ty, &declared) {
                    self.report(node, ProblemKind::CyclicThroughModules(ty.path().clone()));
                    ty.update(|it| it.manifest = Some(Type::Error));
                }
            }
        }
    }

    fn paths_declared_after(&self, count: usize) -> FxHashSet<Path> {
        self.declared.after(count).iter().map(|it| it.path().clone()).collect()
    }

    /// Inside the body of `X`, a variant or a record `t` that it defines is the type `X.t`.
    pub(super) fn reveal_to_recursive_body(&self, defined: &TypeCon) -> Option<()> {
        let root = defined.path().ancestors().last()?;
        let (_, signature) = self.recursive_bodies.iter().find(|it| it.0 == *root)?;
        let names = defined.path().names();
        // The signature of a `module rec` inside another may equate it with a type of the outer one.
        let promised = signature.type_at(&names)?.applied_to_parameters().expanded();
        let promised = promised.constructor().filter(|it| it.arity() == defined.arity())?;
        let is_own =
            self.recursive_bodies.iter().any(|it| it.1.own_types().any(|it| it == *promised));
        (is_own && !defined.is_abbreviation()).then(|| reveal(promised, defined))
    }
}

fn reveal(promised: &TypeCon, defined: &TypeCon) {
    if promised.path() != defined.path() {
        let manifest = defined.applied_to_parameters();
        promised.update(|it| it.manifest = Some(manifest));
    }
}

fn hide(types: &[TypeCon]) {
    types.iter().for_each(|it| it.update(|it| it.manifest = None));
}
