//! Signature matching: checks that a module has everything that a signature lists.

use std::rc::Rc;

use crate::base::{Name, Namespace, Origin, limits};
use crate::hir::{NameId, NodeId};
use crate::infer::{Infer, InferenceTable, Instance, ItemMismatch, ProblemKind, SignatureMismatch};
use crate::types::{
    Binding, Declaration, Entity, FieldDeclaration, Module, ModuleKind, Representation, Scheme,
    Signature, Substitution, Type, TypeCon, Value, Variant,
};

/// Where a mismatch is reported.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::infer) enum ReportAt {
    /// At the item of the module, which was written for this signature.
    Item,
    /// At the place where the module is used.
    Use,
}

type ItemMismatches = Vec<(Vec<Name>, ItemMismatch)>;

impl Infer<'_> {
    /// Reports each way in which `actual` does not match `expected`. If it matches, returns the
    /// substitution that turns the types of `expected` into those of `actual`.
    pub(in crate::infer) fn require_signature(
        &mut self,
        actual: &Module,
        expected: &Module,
        node: NodeId,
        report_at: ReportAt,
    ) -> Option<Substitution> {
        let actual = &self.with_files_read(actual, expected);
        let mut substitution = Substitution::default();
        substitution.pair(expected, actual);
        // An installed library has compiled, so its modules match their signatures.
        let mismatches = match self.task.definition.file.is_installed() {
            true => Vec::new(),
            false => self.compare_modules(actual, expected, &mut substitution),
        };
        let is_match = mismatches.is_empty() && actual.kind != ModuleKind::Unknown;
        for (within, mismatch) in mismatches {
            let signature_mismatch =
                SignatureMismatch { within, mismatch, blames_item: report_at == ReportAt::Item };
            self.report(node, ProblemKind::SignatureMismatch(Box::new(signature_mismatch)));
        }
        is_match.then_some(substitution)
    }

    /// `actual`, with each of its members that is an unread file read, if `expected` says what
    /// is in it.
    fn with_files_read(&self, actual: &Module, expected: &Module) -> Module {
        let (Some(offered), Some(wanted)) = (actual.signature(), expected.signature()) else {
            return actual.clone();
        };
        let is_needed = |it: &Binding| {
            matches!(it.entity, Entity::File(_))
                && wanted.find(it.key).is_some_and(|it| it.module().is_some())
        };
        if !offered.bindings().iter().any(|it| is_needed(it)) {
            return actual.clone();
        }
        let read = |it: &Rc<Binding>| match is_needed(it) {
            true => Rc::new(Binding {
                entity: self.task.scope.read_file(it.clone()).entity.clone(),
                ..**it
            }),
            false => it.clone(),
        };
        let signature = Signature::new(offered.bindings().iter().map(read));
        Module { kind: ModuleKind::Structure(Rc::new(signature)), ..actual.clone() }
    }

    fn compare_modules(
        &mut self,
        actual: &Module,
        expected: &Module,
        substitution: &mut Substitution,
    ) -> ItemMismatches {
        match (&actual.kind, &expected.kind) {
            (ModuleKind::Unknown, _) | (_, ModuleKind::Unknown) => Vec::new(),
            (_, ModuleKind::Abstract(name)) if substitution.changes(name) => Vec::new(),
            (ModuleKind::Abstract(offered), ModuleKind::Abstract(wanted)) if offered == wanted => {
                Vec::new()
            }
            (ModuleKind::Abstract(_), _) | (_, ModuleKind::Abstract(_)) => {
                vec![(Vec::new(), ItemMismatch::Abstract)]
            }
            (ModuleKind::Structure(offered), ModuleKind::Structure(wanted)) => {
                self.compare_signatures(offered, wanted, substitution)
            }
            (ModuleKind::Functor(offered), ModuleKind::Functor(wanted)) => {
                // Functors are contravariant: `actual` may need less of its argument, and give more
                // in its result.
                let wanted_parameter = wanted
                    .parameter
                    .as_ref()
                    .map(|it| substitution.template(it, &mut self.substitution_context()));
                let wanted_result =
                    substitution.template(&wanted.result, &mut self.substitution_context());
                let mut inner = Substitution::default();
                let mut mismatches = match (&wanted_parameter, &offered.parameter) {
                    (Some(given), Some(needed)) => {
                        inner.pair(needed, given);
                        self.compare_modules(given, needed, &mut inner)
                    }
                    (None, None) => Vec::new(),
                    _ => return vec![(Vec::new(), ItemMismatch::WrongKind)],
                };
                let result = inner.template(&offered.result, &mut self.substitution_context());
                mismatches.extend(self.compare_templates(&result, &wanted_result));
                mismatches
            }
            _ => vec![(Vec::new(), ItemMismatch::WrongKind)],
        }
    }

    fn compare_templates(&mut self, actual: &Module, expected: &Module) -> ItemMismatches {
        let mut substitution = Substitution::default();
        substitution.pair(expected, actual);
        self.compare_modules(actual, expected, &mut substitution)
    }

    fn compare_signatures(
        &mut self,
        offered: &Signature,
        wanted: &Signature,
        substitution: &mut Substitution,
    ) -> ItemMismatches {
        let (mut mismatches, mut missing) = (ItemMismatches::new(), Vec::new());
        let mut is_type_wrong = false;
        if !self.spend_fuel(wanted.bindings().len()) {
            return mismatches;
        }
        for expected in wanted.items() {
            let Some((namespace, name)) = expected.name() else { continue };
            let Some(actual) = offered.find(expected.key) else {
                is_type_wrong |= matches!(namespace, Namespace::Type | Namespace::Module);
                missing.extend((!offered.may_have(expected.key)).then(|| expected.clone()));
                continue;
            };
            self.facts.links.extend(linked(actual, expected));
            if let (Entity::Module(inner), Entity::Module(wanted)) =
                (&actual.entity, &expected.entity)
            {
                for (mut within, mismatch) in self.compare_modules(inner, wanted, substitution) {
                    within.insert(0, name);
                    mismatches.push((within, mismatch));
                }
            } else if !is_type_wrong && !self.item_matches(actual, &expected.entity, substitution) {
                // Later items that mention this type would mismatch too, so they are not compared.
                is_type_wrong |= namespace == Namespace::Type;
                if lacks_a_parameter(actual, expected) {
                    continue;
                }
                let (actual, expected) = (actual.clone(), expected.clone());
                mismatches.push((Vec::new(), ItemMismatch::Differs { actual, expected }));
            }
        }
        mismatches
            .extend((!missing.is_empty()).then(|| (Vec::new(), ItemMismatch::Missing(missing))));
        mismatches
    }

    fn item_matches(
        &mut self,
        binding: &Binding,
        expected: &Entity,
        substitution: &mut Substitution,
    ) -> bool {
        match (&binding.entity, expected) {
            (Entity::Value(actual), Entity::Value(expected)) => {
                let wanted = Scheme {
                    body: substitution.ty(&expected.scheme.body, &mut self.substitution_context()),
                };
                // The bundled library does not say which of its values are primitives.
                let is_primitive_kept = expected.primitives.is_none()
                    || binding.origin.is_some_and(|it| it.definition.file.is_bundled())
                    || expected.primitives == actual.primitives;
                is_primitive_kept && self.is_as_general(actual, &wanted)
                    || expected.suppresses_errors
            }
            (Entity::Type(actual), Entity::Type(expected)) => {
                let wanted = substitution
                    .declaration(&expected.declaration(), &mut self.substitution_context());
                let identity = substitution
                    .ty(&expected.applied_to_parameters(), &mut self.substitution_context());
                self.type_matches(actual, &wanted)
                    && self.constraints_match(&actual.declaration(), &wanted)
                    && self.are_equal(&actual.applied_to_parameters(), &identity)
            }
            (Entity::Constructor(actual), Entity::Constructor(expected)) => {
                let wanted = substitution
                    .declaration(&expected.owner.declaration(), &mut self.substitution_context());
                self.variants_match(actual.owner.declaration().variants(), wanted.variants())
            }
            (Entity::ModuleType(actual), Entity::ModuleType(expected)) => {
                let wanted =
                    substitution.template(&expected.template, &mut self.substitution_context());
                self.compare_templates(&actual.template, &wanted).is_empty()
                    && self.compare_templates(&wanted, &actual.template).is_empty()
                    && actual.template.has_same_order(&wanted)
            }
            _ => true,
        }
    }

    /// Whether `wanted` is an instance of the value's scheme. The variables of `wanted` are made
    /// rigid, so the value must work for all types in their place.
    fn is_as_general(&mut self, value: &Value, wanted: &Scheme) -> bool {
        let fits = self.at_deeper_level(|this| {
            let (actual, wanted) =
                (this.instance_of(value), this.import_scheme(wanted, InferenceTable::rigid));
            this.table.unify(actual, wanted).is_ok()
        });
        self.is_tainted_by_errors |= !fits;
        fits || value.suppresses_errors
    }

    /// Whether two types over the same parameters are equal, once abbreviations are expanded.
    fn are_equal(&mut self, a: &Type, b: &Type) -> bool {
        let mut parameters = Instance::default();
        let [a, b] = [a, b].map(|ty| {
            self.table.import_with(ty, &mut |table, leaf| match leaf {
                Type::Variable(index, name) => parameters.get_or(*index, || table.rigid(*name)),
                _ => InferenceTable::ERROR,
            })
        });
        self.table.unify(a, b).is_ok()
    }

    /// Whether a type is a row within the `bounds` of a private one.
    fn is_within(&mut self, actual: &TypeCon, bounds: &Type) -> bool {
        let parameters = Vec::from_iter((0..actual.arity()).map(|_| self.table.rigid(None)));
        let bounds = self.table.import(bounds, &mut Instance::of(&parameters));
        let actual = self.table.named(actual, &parameters);
        self.table.unify(actual, bounds).is_ok()
    }

    fn type_matches(&mut self, actual: &TypeCon, wanted: &Declaration) -> bool {
        let offered = actual.declaration();
        if offered.manifest == Some(Type::Error) || wanted.manifest == Some(Type::Error) {
            return true;
        }
        let is_abstract =
            wanted.manifest.is_none() && matches!(wanted.representation, Representation::Abstract);
        let mut variances = offered.parameters.iter().zip(&wanted.parameters);
        offered.parameters.len() == wanted.parameters.len()
            && (!is_abstract
                || variances.all(|(found, claimed)| found.variance.is_allowed_by(claimed.variance)))
            && wanted
                .manifest
                .as_ref()
                .is_none_or(|manifest| self.are_equal(&actual.applied_to_parameters(), manifest))
            && self.representation_matches(actual, wanted)
    }

    fn representation_matches(&mut self, actual: &TypeCon, wanted: &Declaration) -> bool {
        let offered = actual.declaration();
        let may_be_shown = wanted.is_private || !offered.is_private;
        match (&offered.representation, &wanted.representation) {
            (_, Representation::Abstract) => true,
            (Representation::Extensible, Representation::Extensible) => may_be_shown,
            _ if let Some(bounds) = wanted.private_row() => self.is_within(actual, bounds),
            (Representation::Private(a), Representation::Private(b)) => self.are_equal(a, b),
            (_, Representation::Private(hidden)) => {
                let revealed = |ty: &Type| {
                    let ty = ty.expanded();
                    match &ty.constructor()?.declaration().representation {
                        Representation::Private(inner) => {
                            Some(inner.substitute(ty.arguments()).clipped())
                        }
                        _ => None,
                    }
                };
                let forms = std::iter::successors(Some(actual.applied_to_parameters()), revealed);
                forms.take(limits::UNFOLDINGS).any(|it| self.are_equal(&it, hidden))
            }
            (Representation::Variants(a), Representation::Variants(b)) => {
                may_be_shown && self.variants_match(a, b)
            }
            (Representation::Record(a), Representation::Record(b)) => {
                may_be_shown && self.fields_match(a, b)
            }
            _ => false,
        }
    }

    fn variants_match(&mut self, offered: &[Variant], wanted: &[Variant]) -> bool {
        all_pairs(offered, wanted, |a, b| {
            a.name == b.name
                && a.result.is_some() == b.result.is_some()
                && a.result
                    .as_ref()
                    .zip(b.result.as_ref())
                    .is_none_or(|(a, b)| self.are_equal(a, b))
                && match (a.inline_record(), b.inline_record()) {
                    (Some(a), Some(b)) => {
                        self.fields_match(a.declaration().fields(), b.declaration().fields())
                    }
                    _ => all_pairs(&a.arguments, &b.arguments, |a, b| self.are_equal(a, b)),
                }
        })
    }

    fn fields_match(&mut self, offered: &[FieldDeclaration], wanted: &[FieldDeclaration]) -> bool {
        all_pairs(offered, wanted, |a, b| {
            a.name == b.name && a.is_mutable == b.is_mutable && self.are_equal(&a.ty, &b.ty)
        })
    }

    /// In `type t = u = A | B`, the type `u` must have the same parameters and those constructors.
    pub(super) fn reexport_matches(&mut self, constructor: &TypeCon) -> bool {
        let declaration = constructor.declaration();
        let (Some(manifest), false) =
            (&declaration.manifest, matches!(declaration.representation, Representation::Abstract))
        else {
            return true;
        };
        if manifest.expanded() == Type::Error {
            return true;
        }
        let parameters = constructor.applied_to_parameters();
        all_pairs(manifest.arguments(), parameters.arguments(), |a, b| self.are_equal(a, b))
            && manifest
                .constructor()
                .is_some_and(|original| self.representation_matches(original, &declaration))
    }

    /// In `S with type t = …`, the new equation must agree with what `S` says of `t`.
    pub(super) fn require_refinement(
        &mut self,
        like: &TypeCon,
        original: &TypeCon,
        expected: &Rc<Binding>,
        name: NameId,
    ) -> Option<()> {
        let mut wanted = Declaration::clone(&original.declaration());
        let revealed = like.manifest().and_then(|it| it.constructor().cloned());
        let keeps_representation = match (&wanted.representation, revealed) {
            (
                Representation::Variants(_)
                | Representation::Record(_)
                | Representation::Extensible,
                Some(revealed),
            ) => {
                let mut substitution = Substitution::default();
                substitution.map_type(original, &revealed);
                let wanted = substitution.declaration(&wanted, &mut self.substitution_context());
                self.representation_matches(&revealed, &wanted)
            }
            _ => self.representation_matches(like, &wanted),
        };
        wanted.representation = Representation::Abstract;
        if keeps_representation && self.type_matches(like, &wanted) {
            return Some(());
        }
        let actual = self.new_binding(Namespace::Type, name, Entity::Type(like.clone()));
        let mismatch = ItemMismatch::Differs { actual, expected: expected.clone() };
        self.report(
            name,
            ProblemKind::SignatureMismatch(Box::new(SignatureMismatch {
                within: Vec::new(),
                mismatch,
                blames_item: false,
            })),
        );
        None
    }
}

/// The pairs of declarations that must keep the same name, because `actual` implements `expected`.
fn linked(actual: &Binding, expected: &Binding) -> Vec<[Origin; 2]> {
    let mut pairs = Vec::from_iter(actual.origin.zip(expected.origin).map(<[Origin; 2]>::from));
    if let Some((actual, expected)) = actual.declaration().zip(expected.declaration()) {
        let alike =
            actual.members().into_iter().zip(expected.members()).filter(|(a, b)| a.1 == b.1);
        pairs.extend(alike.map(|(a, b)| [a.2, b.2]));
    }
    pairs
}

/// Whether a type has too few parameters and an error in its definition, which is then the report.
fn lacks_a_parameter(actual: &Binding, expected: &Binding) -> bool {
    actual.declaration().zip(expected.declaration()).is_some_and(|(actual, expected)| {
        actual.parameters.len() < expected.parameters.len() && actual.types().any(Type::has_unknown)
    })
}

fn all_pairs<T>(a: &[T], b: &[T], mut test: impl FnMut(&T, &T) -> bool) -> bool {
    a.len() == b.len() && a.iter().zip(b).all(|(a, b)| test(a, b))
}
