//! The rules for first-class modules.

use std::rc::Rc;

use super::conformance::ReportAt;
use super::type_variables::Variables;
use crate::base::{Name, Namespace, OcamlVersion, Order, limits};
use crate::hir::{
    ExprId, LongName, ModuleExpr, ModuleId, ModuleTypeExpr, ModuleTypeId, NameId, NodeId, Pattern,
    PatternId, TypeExprId, UncheckedKind,
};
use crate::infer::{
    Expectation, Infer, InferenceTable, Instance, ProblemKind, Resolution, Rule, TypeId,
};
use crate::types::{
    BindingKind, Declaration, Entity, Head, Module, ModuleType, Package, Path, Root, Substitution,
    Type, may_unify,
};

impl Infer<'_> {
    /// `(module S with type t = u)`
    pub(super) fn package_type(
        &mut self,
        signature: ModuleTypeId,
        types: &[(LongName, TypeExprId)],
        variables: &mut Variables,
    ) -> Type {
        let template = self.module_type_for_copying(signature);
        let mut constraints: Vec<(Box<[Name]>, Type)> = Vec::new();
        let mut is_known = true;
        for &(target, ty) in types {
            let path: Box<[Name]> =
                target.qualifiers().chain([target.last]).map(|it| self.body[it]).collect();
            let ty = self.written_type(ty, variables);
            let earlier = constraints.iter().position(|it| it.0 == path).map(|at| types[at].0.last);
            self.report_repeat(Namespace::Type, self.body[target.last], target.last, earlier);
            is_known &= earlier.is_none() && self.can_constrain(&template, target, &ty);
            constraints.push((path, ty));
        }
        if matches!(
            self.body[signature],
            ModuleTypeExpr::Signature(_)
                | ModuleTypeExpr::Functor { .. }
                | ModuleTypeExpr::With { .. }
                | ModuleTypeExpr::TypeOf(_)
        ) {
            self.report(signature, ProblemKind::UnnamedPackage);
            return Type::Error;
        }
        let Some(path) = template.described_by.clone().filter(|_| is_known) else {
            return Type::Error;
        };
        constraints.order_by_key(|(path, _)| Vec::from_iter(path.iter().map(|it| it.as_str())));
        let (constrained, arguments): (Vec<_>, Vec<_>) = constraints.into_iter().unzip();
        let package =
            Package { module_type: ModuleType { path, template }, constrained: constrained.into() };
        Type::Apply(Head::Package(Rc::new(package)), arguments.into())
    }

    /// Whether a package type can say that the `target` of its signature is `ty`. If not, that is reported.
    fn can_constrain(&mut self, template: &Module, target: LongName, ty: &Type) -> bool {
        let found = self.refined_item(template, Namespace::Type, target);
        let Some(declaration) = found.and_then(|it| it.declaration()) else { return false };
        let problem = match &declaration.manifest {
            _ if !declaration.parameters.is_empty() => ProblemKind::PackagedTypeHasParameters,
            Some(own) if !may_unify(own, ty) => ProblemKind::PackagedTypeIsDefined(own.clone()),
            _ => return true,
        };
        self.report(target.last, problem);
        false
    }

    /// ```text
    ///       Γ ⊢ m : Σ    Σ matches S
    /// ───────────────────────────────────────────  m.t ≐ τ
    /// Γ ⊢ (module m) : (module S with type t = τ)
    /// ```
    ///
    /// `S` is never inferred: it comes from the expected type.
    pub(super) fn pack(
        &mut self,
        id: ExprId,
        module: ModuleId,
        expectation: Expectation,
    ) -> TypeId {
        let ty = self.expected_or_fresh(expectation);
        let package = self.as_package(id.into(), ty);
        self.at_deeper_level(|this| {
            let actual = this.module(module, &this.anonymous());
            let Some((package, arguments)) = package else { return InferenceTable::ERROR };
            let is_written_here = matches!(this.body[module], ModuleExpr::Structure(_));
            let report_at = if is_written_here { ReportAt::Item } else { ReportAt::Use };
            let template = &package.module_type.template;
            if this.require_signature(&actual, template, module.into(), report_at).is_none() {
                this.table.bind_to_error(&arguments);
                return ty;
            }
            let own = package.constrained.iter().zip(&arguments).map(|(path, &argument)| {
                let Some(member) = actual.type_at(path) else { return InferenceTable::ERROR };
                let member =
                    this.table.import(&member.applied_to_parameters(), &mut Instance::default());
                let fits = this.constrain(member, argument, id, Rule::Packed(path[path.len() - 1]));
                if fits { argument } else { InferenceTable::ERROR }
            });
            let own: Vec<TypeId> = own.collect();
            this.table.apply(Head::Package(package), &own)
        })
    }

    /// ```text
    /// Γ ⊢ e : (module S with type t = τ)
    /// ──────────────────────────────────
    ///   Γ ⊢ (val e) : S with type t = τ
    /// ```
    ///
    /// Each type that stays abstract is a new one, since `e` may be any module.
    pub(super) fn unpack(&mut self, id: ModuleId, value: ExprId, at: &Path) -> Option<Module> {
        let mut ty = InferenceTable::ERROR;
        match self.is_in_expression() {
            true => ty = self.expr(value, None),
            false => self.with_own_annotations(|this| {
                ty = this.at_deeper_level(|this| this.expr(value, None))
            }),
        }
        let module = self.contents(value.into(), ty, at)?;
        self.forbid_new_types_in_functor(id, &module);
        Some(module)
    }

    /// The pattern `(module M)`. Its module is made when `M` comes into scope, by which time the
    /// rest of the pattern or the matched value may have told its signature.
    pub(super) fn unpack_pattern(&mut self, name: NameId, matched: TypeId) {
        let unknown =
            self.new_binding(Namespace::Module, name, Entity::Module(self.unknown_module()));
        self.facts
            .resolutions
            .insert(name, Resolution::Item(unknown.with_kind(BindingKind::Opened)));
        self.facts.names.insert(name, matched);
        self.binders.push(name);
    }

    /// Binds the `M` of such a pattern. Its types are declared at the current level.
    pub(super) fn bind_unpacked(&mut self, name: NameId) {
        let path = Path::root(Root::Parameter(self.body[name]), self.current_path_scope());
        let module = self.contents(name.into(), self.facts.names[name], &path);
        let module = module.unwrap_or_else(|| self.unknown_module());
        self.declare_locally(Namespace::Module, name, Entity::Module(module));
    }

    /// From OCaml 5.5 on, the type of a function may name the abstract types of a parameter
    /// `(module M : S)`. If this is such a parameter, notes that the function's type is not checked.
    pub(super) fn leaves_function_unchecked(&mut self, parameter: PatternId) -> bool {
        let Pattern::Annotated { inner, .. } = self.body[parameter] else { return false };
        let Pattern::Unpack(Some(name)) = self.body[inner] else { return false };
        let module = self.facts.resolutions.get(name).and_then(|it| it.item()?.module());
        let is_dependent = self.task.scope.ocaml_version() >= Some(OcamlVersion::new(5, 5))
            && module.is_some_and(|it| it.own_types().next().is_some());
        if is_dependent {
            self.leave_unchecked(parameter, UncheckedKind::DependentFunctions);
        }
        is_dependent
    }

    /// The module that is inside a value of type `ty`.
    fn contents(&mut self, node: NodeId, ty: TypeId, at: &Path) -> Option<Module> {
        let (package, arguments) = self.as_package(node, ty)?;
        let template = &package.module_type.template;
        let mut substitution = Substitution::moving(&template.path, at);
        for (path, argument) in package.constrained.iter().zip(arguments) {
            let mut has_variable = false;
            let manifest = self.table.export(argument, &mut { limits::TYPE_SIZE }, &mut |it, _| {
                has_variable |= self.table.row_of(it).is_none();
                Type::Error
            });
            if has_variable && !self.is_tainted_by_errors {
                self.report(node, ProblemKind::UnknownPackagedType(path[path.len() - 1]));
            }
            let original = template.type_at(path)?;
            let like = Declaration {
                manifest: Some(manifest),
                ..Declaration::clone(&original.declaration())
            };
            substitution.equate(original, &self.declared.declare(self.anonymous(), Rc::new(like)));
        }
        Some(substitution.module(template, &mut self.substitution_context()))
    }

    /// The parts of `ty`, which must be known by now to be a package type.
    fn as_package(&mut self, node: NodeId, ty: TypeId) -> Option<(Rc<Package>, Vec<TypeId>)> {
        if let Some((Head::Package(package), arguments)) = self.table.head_and_arguments(ty) {
            return Some((package.clone(), arguments.to_vec()));
        }
        let is_unsolved = self.table.is_unsolved(ty);
        let is_follow_on = self.table.is_error(ty)
            || self.table.suppresses_errors(ty)
            || (is_unsolved && self.is_tainted_by_errors);
        if !is_follow_on {
            let found = (!is_unsolved).then(|| self.table.to_type(ty));
            self.report(node, ProblemKind::NotAPackage(found));
        }
        if is_unsolved {
            self.table.bind_to_error(&[ty]);
        }
        None
    }
}
