//! Definitions of types.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::annotation::Variables;
use crate::base::{Name, Namespace, Variance, limits};
use crate::hir;
use crate::hir::{NameId, UncheckedKind};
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
            self.link_reexported_members(constructor);
            self.bind_members(constructor);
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
        let parameter = |it: &hir::TypeParameter| Parameter {
            name: it.name.map(|name| self.body[name]),
            variance: if is_abstract {
                it.variance.unwrap_or(Variance::INVARIANT)
            } else {
                Variance::UNUSED
            },
            is_injective: it.is_injective,
        };
        let parameters = written.parameters.iter().map(parameter).collect();
        let declaration = Declaration {
            group: self.origin(first),
            ..Declaration::blank(self.origin(written.name), parameters)
        };
        self.declared.declare(path, Rc::new(declaration))
    }

    pub(super) fn define_type(&mut self, written: &hir::TypeDeclaration, constructor: &TypeCon) {
        let mut variables =
            if written.has_free_variables { Variables::unknown() } else { Variables::closed() };
        self.declare_parameters(&written.parameters, &mut variables);
        if !written.constraints.is_empty() {
            variables.forget();
        }
        written.constraints.iter().for_each(|&it| _ = self.written_type(it, &mut variables));
        let mut manifest = written.manifest.map(|it| self.written_type(it, &mut variables));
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
        constructor.update(|it| {
            (it.manifest, it.representation, it.is_private) =
                (manifest, representation, written.is_private);
        });
    }

    pub(super) fn declare_parameters(
        &mut self,
        parameters: &[hir::TypeParameter],
        variables: &mut Variables,
    ) {
        for parameter in parameters {
            let name = parameter.name.map(|name| (self.body[name], name));
            if let (Some((name, binder)), (_, earlier)) = (name, variables.add(name)) {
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
        if is_gadt {
            self.leave_unchecked(written.name, UncheckedKind::Gadts);
        }
        let variables = if is_gadt { &mut Variables::unknown() } else { variables };
        let name = self.body[written.name];
        let arguments = match &written.arguments {
            hir::Arguments::Positional(types) if types.is_empty() && self.task.has_syntax_error => {
                [Type::Error].into()
            }
            hir::Arguments::Positional(types) => {
                types.iter().map(|&it| self.written_type(it, variables)).collect()
            }
            hir::Arguments::Record(fields) => {
                let declaration = Declaration {
                    representation: Representation::InlineRecord(self.fields(fields, variables)),
                    ..Declaration::blank(
                        self.origin(written.name),
                        owner.declaration().parameters.clone(),
                    )
                };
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
        let result = written.result.map(|it| self.written_type(it, variables));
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

    /// Reports an abbreviation that contains itself, such as `type t = t list`. It becomes the
    /// error type, since expanding it would never end.
    fn break_cycles(&mut self, written: &[hir::TypeDeclaration], group: &[TypeCon]) {
        let members: FxHashSet<&Path> = group.iter().map(TypeCon::path).collect();
        for (written, start) in written.iter().zip(group) {
            let (mut pending, mut seen) = (vec![start.clone()], FxHashSet::default());
            while let Some(constructor) = pending.pop()
                && self.spend_fuel(limits::ITEM_COST)
            {
                let declaration = constructor.declaration();
                let unfolded = match &declaration.representation {
                    Representation::Private(hidden) => Some(hidden),
                    _ => declaration.manifest.as_ref(),
                };
                let mut parts = Vec::from_iter(unfolded);
                while let Some(part) = parts.pop() {
                    let used = part.constructor().filter(|it| members.contains(it.path()));
                    pending.extend(used.filter(|it| seen.insert(it.path().clone())).cloned());
                    // A type may contain itself inside an object or a polymorphic variant.
                    let meaning = |it: &TypeCon| match used {
                        Some(_) => it.manifest(),
                        None => Some(it.applied_to_parameters().expanded()),
                    };
                    if part.constructor().and_then(meaning) != Some(Type::Error) {
                        parts.extend(part.arguments());
                    }
                }
            }
            if seen.contains(start.path()) || self.table.is_exhausted() {
                self.report(written.name, ProblemKind::CyclicAbbreviation);
                start.update(|it| {
                    (it.manifest, it.representation) = (Some(Type::Error), Representation::Abstract)
                });
            }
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
