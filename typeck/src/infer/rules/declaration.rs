//! Definitions of types.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::type_variables::Variables;
use crate::base::{Name, Namespace, Variance};
use crate::hir;
use crate::hir::NameId;
use crate::infer::{Infer, ProblemKind, Resolution};
use crate::types::{BindingKind, Entity, *};

impl Infer<'_> {
    /// `type … and …`. The types exist before their definitions are read, since those may use them.
    pub(super) fn type_definition(&mut self, written: &[hir::TypeDeclaration], is_recursive: bool) {
        let Some(first) = written.first() else { return };
        let is_recursive = is_recursive && !first.is_substitution;
        let declare = |it: &hir::TypeDeclaration| {
            self.undefined_type(self.path_for(Some(it.name)), it, first.name)
        };
        let group: Vec<TypeCon> = written.iter().map(declare).collect();
        let bind = |this: &mut Self| {
            for (written, constructor) in written.iter().zip(&group) {
                let entity = Entity::Type(constructor.clone());
                match written.is_substitution {
                    true => this.env.bind(
                        this.new_binding(Namespace::Type, written.name, entity)
                            .with_kind(BindingKind::Opened),
                    ),
                    false => this.declare(Namespace::Type, written.name, entity),
                }
            }
        };
        if is_recursive {
            bind(self);
        }
        written
            .iter()
            .zip(&group)
            .for_each(|(written, constructor)| self.define_type(written, constructor));
        if !is_recursive {
            bind(self);
        }
        self.break_cycles(written, &group);
        self.check_variances(written, &group);
        for (written, constructor) in written.iter().zip(&group).rev() {
            if !self.is_tainted_by_errors && !self.reexport_matches(constructor) {
                self.report(written.name, ProblemKind::ReexportMismatch);
            }
            self.check_results(written, constructor);
            self.check_gadt_variances(written, constructor);
            self.link_reexported_members(constructor);
            self.reveal_to_recursive_body(constructor);
            self.bind_members(constructor);
        }
    }

    fn check_results(&mut self, written: &hir::TypeDeclaration, owner: &TypeCon) {
        let hir::Representation::Variants(variants) = &written.representation else { return };
        for (written, variant) in variants.iter().zip(owner.declaration().variants()) {
            if let Some((at, result)) = written.result.zip(variant.result.as_ref()) {
                self.require_result(at, result, owner);
                self.require_deducible(at, variant, result);
            }
        }
    }

    /// In `type b = a = P | Q`, the constructors must keep the names that they have in `a`.
    fn link_reexported_members(&mut self, constructor: &TypeCon) {
        let declaration = constructor.declaration();
        if let Some(original) = declaration.manifest.as_ref().and_then(|it| it.constructor()) {
            let pairs = declaration.members().into_iter().zip(original.declaration().members());
            self.facts.links.extend(pairs.filter(|(a, b)| a.1 == b.1).map(|(a, b)| [a.2, b.2]));
        }
    }

    /// Declares a type with the parameters of `written`, to be defined later by
    /// [`define_type`](Self::define_type).
    pub(super) fn undefined_type(
        &mut self,
        path: Path,
        written: &hir::TypeDeclaration,
        first: NameId,
    ) -> TypeCon {
        let is_abstract = written.manifest.is_none()
            && matches!(
                written.representation,
                hir::Representation::Abstract | hir::Representation::Extensible
            );
        let is_gadt = matches!(&written.representation, hir::Representation::Variants(all) if all.iter().any(|it| it.result.is_some()));
        let parameter = |it: &hir::TypeParameter| Parameter {
            name: it.name.map(|name| self.body[name]),
            variance: if is_abstract || is_gadt {
                it.variance.unwrap_or(Variance::INVARIANT)
            } else {
                Variance::UNUSED
            },
            is_injective: it.is_injective,
        };
        let parameters = written.parameters.iter().map(parameter).collect();
        let declaration = Declaration {
            group: self.origin(first),
            is_private: written.is_private,
            is_local: written.is_substitution,
            ..Declaration::blank(self.origin(written.name), parameters)
        };
        self.declared.declare(path, Rc::new(declaration))
    }

    pub(super) fn define_type(&mut self, written: &hir::TypeDeclaration, constructor: &TypeCon) {
        let mut variables = Variables::closed();
        self.declare_parameters(&written.parameters, &mut variables);
        self.declare_constraints(&written.constraints, &mut variables);
        let mut manifest = written.manifest.map(|it| match self.body[self.body.unaliased(it)] {
            // The row of a private type is the one variable that need not be a parameter.
            hir::TypeExpr::Tags(_) if written.is_private => {
                variables.allowing_new(|all| self.written_type(it, all))
            }
            _ => self.written_type(it, &mut variables),
        });
        let representation = match &written.representation {
            hir::Representation::Variants(variants) => {
                self.require_distinct(Namespace::Constructor, variants.iter().map(|it| it.name));
                let variants =
                    variants.iter().map(|it| self.variant(it, constructor, &mut variables));
                Representation::Variants(variants.collect())
            }
            hir::Representation::Record(fields) => {
                Representation::Record(self.fields(fields, &mut variables))
            }
            hir::Representation::Extensible => Representation::Extensible,
            hir::Representation::Abstract if self.task.has_syntax_error => {
                manifest = Some(Type::Error);
                Representation::Abstract
            }
            hir::Representation::Abstract => manifest
                .take_if(|it| written.is_private && *it != Type::Error)
                .map_or(Representation::Abstract, Representation::Private),
        };
        if let (Representation::Private(hidden), Some(at)) = (&representation, written.manifest)
            && matches!(&self.body[at], hir::TypeExpr::Tags(it) if it.required.is_some())
            && hidden.row().is_some_and(Row::is_exact)
        {
            self.report(at, ProblemKind::ExactPrivateRow);
        }
        constructor.update(|it| {
            (it.manifest, it.representation, it.is_private) =
                (manifest, representation, written.is_private);
        });
        self.keep_constraints(written, constructor, &mut variables);
    }

    pub(super) fn declare_parameters(
        &mut self,
        parameters: &[hir::TypeParameter],
        variables: &mut Variables,
    ) {
        for parameter in parameters {
            let name = parameter.name.map(|name| (self.body[name], name));
            if let (Some((name, binder)), (_, earlier)) = (name, variables.add(name)) {
                if name.as_str().starts_with("'_") {
                    self.report(binder, ProblemKind::WeakVariableName);
                }
                self.facts.resolutions.insert(binder, Resolution::Local(binder));
                self.report_repeat(Namespace::Type, name, binder, earlier.map(|(_, first)| first));
            }
        }
    }

    pub(super) fn invariant(&self, parameters: &[hir::TypeParameter]) -> Box<[Parameter]> {
        let parameter = |it: &hir::TypeParameter| Parameter {
            name: it.name.map(|name| self.body[name]),
            variance: Variance::INVARIANT,
            is_injective: false,
        };
        parameters.iter().map(parameter).collect()
    }

    pub(super) fn variant(
        &mut self,
        written: &hir::Variant,
        owner: &TypeCon,
        variables: &mut Variables,
    ) -> Variant {
        let is_gadt = written.result.is_some();
        let variables = if is_gadt { &mut Variables::default() } else { variables };
        let name = self.body[written.name];
        let mut result = written.result.map(|it| self.written_type(it, variables));
        let arguments = match &written.arguments {
            hir::Arguments::Positional(types) if types.is_empty() && self.task.has_syntax_error => {
                [Type::Error].into()
            }
            hir::Arguments::Positional(types) => {
                types.iter().map(|&it| self.written_type(it, variables)).collect()
            }
            hir::Arguments::Record(fields) => {
                let mut declaration = Declaration {
                    representation: Representation::InlineRecord(self.fields(fields, variables)),
                    is_private: owner.declaration().is_private,
                    ..Declaration::blank(
                        self.origin(written.name),
                        owner.declaration().parameters.clone(),
                    )
                };
                // The record of a GADT's constructor has that constructor's variables as parameters.
                if is_gadt {
                    let (names, renumbered) = variables.free_first(&declaration);
                    let parameter = |name| Parameter {
                        name,
                        variance: Variance::INVARIANT,
                        is_injective: false,
                    };
                    declaration = declaration.map(|it| it.substitute(&renumbered));
                    declaration.parameters = names.into_iter().map(parameter).collect();
                    result = result.map(|it| it.substitute(&renumbered));
                }
                let record = self.declared.declare(
                    owner.path().member(name, self.current_path_scope()),
                    Rc::new(declaration),
                );
                for (index, field) in fields.iter().enumerate() {
                    self.facts.resolutions.insert(
                        field.name,
                        Resolution::Field(Field { owner: record.clone(), index }),
                    );
                }
                [record.applied_to_parameters()].into()
            }
        };
        Variant { name, arguments, result, is_gadt, origin: self.origin(written.name) }
    }

    fn fields(
        &mut self,
        written: &[hir::FieldDeclaration],
        variables: &mut Variables,
    ) -> Box<[FieldDeclaration]> {
        self.require_distinct(Namespace::Field, written.iter().map(|it| it.name));
        let field = |it: &hir::FieldDeclaration| FieldDeclaration {
            name: self.body[it.name],
            is_mutable: it.is_mutable,
            ty: self.written_type(it.ty, variables),
            origin: self.origin(it.name),
        };
        written.iter().map(field).collect()
    }

    fn require_distinct(&mut self, namespace: Namespace, names: impl Iterator<Item = NameId>) {
        let mut seen = FxHashMap::default();
        for id in names {
            self.report_repeat(namespace, self.body[id], id, seen.insert(self.body[id], id));
        }
    }

    pub(super) fn report_repeat(
        &mut self,
        namespace: Namespace,
        name: Name,
        at: NameId,
        first: Option<NameId>,
    ) {
        if let Some(first) = first {
            self.report(at, ProblemKind::Duplicate { namespace, name, first: self.origin(first) });
        }
    }

    fn check_variances(&mut self, written: &[hir::TypeDeclaration], group: &[TypeCon]) {
        let mut all = group.to_vec();
        for constructor in group {
            all.extend(
                constructor
                    .declaration()
                    .variants()
                    .iter()
                    .filter_map(Variant::inline_record)
                    .cloned(),
            );
        }
        infer_variances(&all, &mut self.table.fuel);
        for (written, constructor) in written.iter().zip(group) {
            for (claimed, found) in
                written.parameters.iter().zip(&constructor.declaration().parameters)
            {
                if claimed.variance.is_some_and(|claimed| !found.variance.is_allowed_by(claimed)) {
                    self.report(claimed.name.unwrap_or(written.name), ProblemKind::WrongVariance);
                }
            }
        }
    }

    /// Brings a type's constructors or fields into scope.
    pub(super) fn bind_members(&mut self, owner: &TypeCon) {
        let declaration = owner.declaration();
        for (index, variant) in declaration.variants().iter().enumerate() {
            let constructor = Constructor { owner: owner.clone(), index };
            self.declare(
                Namespace::Constructor,
                variant.origin.name,
                Entity::Constructor(constructor),
            );
        }
        for (index, field) in declaration.fields().iter().enumerate() {
            self.declare(
                Namespace::Field,
                field.origin.name,
                Entity::Field(Field { owner: owner.clone(), index }),
            );
        }
    }
}
