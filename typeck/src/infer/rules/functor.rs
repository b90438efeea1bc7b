//! The rules for making and applying functors.

use std::rc::Rc;

use super::conformance::ReportAt;
use crate::base::{Level, Namespace};
use crate::hir::{FunctorParameter, ModuleExpr, ModuleId};
use crate::infer::env::Found;
use crate::infer::{Infer, ProblemKind};
use crate::types::{
    Binding, BindingKind, Entity, Key, Module, ModuleKind, Path, Root, Substitution, TypeCon,
};

impl Infer<'_> {
    /// ```text
    /// Γ ⊢ F : functor (X : Σ₁) → Σ₂    Γ ⊢ A : Σ    Σ matches Σ₁
    /// ──────────────────────────────────────────────────────────
    ///                    Γ ⊢ F (A) : [A/X]Σ₂
    /// ```
    ///
    /// If `F` and `A` both have paths, the result is at the path `F(A)`. So applying `F` to `A`
    /// again gives the same types.
    pub(super) fn apply_functor(
        &mut self,
        functor_id: ModuleId,
        argument_id: Option<ModuleId>,
        at: &Path,
    ) -> Option<Module> {
        let module = self.module(functor_id, &self.anonymous());
        let argument = argument_id.map(|id| (id, self.module(id, &self.anonymous())));
        let ModuleKind::Functor(functor) = &module.kind else {
            if self.as_container(module, functor_id).is_some() {
                self.report(functor_id, ProblemKind::NotAFunctor);
            }
            return None;
        };
        let empty = Module::structure(self.anonymous(), []);
        let (mut substitution, argument) = match (&functor.parameter, &argument) {
            (None, None) => (Substitution::default(), &empty),
            (None, Some((id, _))) if self.body[*id] == ModuleExpr::Structure(Box::default()) => {
                (Substitution::default(), &empty)
            }
            (None, Some((id, _))) => {
                self.report(*id, ProblemKind::WrongFunctorArgument);
                return None;
            }
            (Some(parameter), _) => {
                let (node, argument) =
                    argument.as_ref().map_or((functor_id, &empty), |(id, it)| (*id, it));
                (self.require_signature(argument, parameter, node.into(), ReportAt::Use)?, argument)
            }
        };
        if functor.parameter.is_none() {
            self.forbid_new_types_in_functor(functor_id, &functor.result);
        }
        if argument.path.is_anonymous() {
            substitution = substitution.inlining(&argument.path);
        }
        let is_nameless = argument.path.is_anonymous() || module.path.is_anonymous();
        let path =
            if is_nameless { at.clone() } else { module.identity().apply(argument.identity()) };
        substitution.map_path(&functor.result.path, &path);
        if !is_nameless && !module.identity().is_aliasable() {
            substitution = substitution.applying_parameter(&path, argument);
        }
        let count = self.declared.count();
        let result = substitution.module(&functor.result, &mut self.substitution_context());
        self.break_cycles_in_result(functor_id.into(), &result, count);
        if let Some(id) =
            argument_id.filter(|&it| matches!(self.body[it], ModuleExpr::Structure(_)))
        {
            self.forbid_nameless_types(id, argument, &result);
        }
        Some(result)
    }

    /// No value of a functor's `result` can have a type that only its nameless `argument` declares.
    fn forbid_nameless_types(
        &mut self,
        node: ModuleId,
        argument: &Module,
        result: &Module,
    ) -> Option<()> {
        let items = result.signature()?;
        // Where the result has another name for such a type, OCaml may have given the value that name.
        let aliases = Vec::from_iter(result.types().filter_map(|it| it.manifest()));
        let named = |ty: &TypeCon| aliases.iter().any(|it| it.constructor() == Some(ty));
        let needed = argument.own_types().find(|it| {
            self.spend_fuel(items.bindings().len() + aliases.len())
                && !named(it)
                && items.value_mentioning(it).is_some()
        })?;
        self.report(node, ProblemKind::NamelessArgumentType(needed.path().name()?));
        Some(())
    }

    /// ```text
    ///      S stands for Σ₁    Γ, X : Σ₁ ⊢ m : Σ₂
    /// ────────────────────────────────────────────────
    /// Γ ⊢ functor (X : S) -> m : functor (X : Σ₁) → Σ₂
    /// ```
    pub(super) fn functor(
        &mut self,
        parameter: FunctorParameter,
        body: ModuleId,
        at: &Path,
    ) -> Module {
        self.scoped(|this| {
            let parameter = this.functor_parameter(parameter);
            let root = this.anonymous();
            let result = this.module(body, &root);
            Module::functor(
                at.clone(),
                parameter,
                Module { alias_of: None, ..this.copy_to(result, &root) },
            )
        })
    }

    /// Applying a functor twice to one module gives the same types. So unless its last parameter is
    /// `()`, its body cannot make types that are new each time.
    pub(super) fn forbid_new_types_in_functor(&mut self, node: ModuleId, made: &Module) {
        let marker = self.env.find(Key::Functor);
        let is_applicative = marker
            .as_ref()
            .and_then(Found::item)
            .is_some_and(|it| it.entity == Entity::Applicative);
        if is_applicative && !self.is_in_expression() && made.own_types().next().is_some() {
            self.report(node, ProblemKind::NewTypesInFunctor);
        }
    }

    pub(super) fn is_in_expression(&self) -> bool {
        self.table.level() > Level::OUTERMOST
    }

    /// Evaluates a functor's parameter and brings it into scope.
    pub(super) fn functor_parameter(
        &mut self,
        FunctorParameter { name, ty }: FunctorParameter,
    ) -> Option<Module> {
        let entity = if ty.is_some() { Entity::Applicative } else { Entity::Unknown };
        self.env.bind(Rc::new(Binding {
            key: Key::Functor,
            entity,
            origin: None,
            kind: BindingKind::Opened,
        }));
        let root = name.map_or(Root::Anonymous, |name| Root::Parameter(self.body[name]));
        let module = self.module_of_type(ty?, &Path::root(root, self.current_path_scope()));
        if let Some(name) = name {
            self.declare_locally(Namespace::Module, name, Entity::Module(module.clone()));
        }
        Some(module)
    }
}
