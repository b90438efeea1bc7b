//! Whether a module has all that a signature asks for.

use std::rc::Rc;

use crate::base::{Name, Namespace, Origin};
use crate::hir::{NameId, NodeId};
use crate::infer::{Infer, Instance, ProblemKind, Shortfall, Store, Unsatisfied};
use crate::types::{
    Binding, Declaration, Entity, FieldDeclaration, Module, Representation, Shape, Signature,
    Substitution, Type, TypeCon, Value, Variant,
};

/// Where a mismatch is to be mended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::infer) enum Blame {
    /// In the module, which was written for this signature.
    Item,
    /// Where the module is used.
    Use,
}

type Shortfalls = Vec<(Vec<Name>, Shortfall)>;

impl Infer<'_> {
    /// Reports each way in which `actual` falls short of `expected`. If there is none, returns the
    /// substitution that turns the types of `expected` into those of `actual`.
    pub(in crate::infer) fn require_signature(
        &mut self,
        actual: &Module,
        expected: &Module,
        node: NodeId,
        blame: Blame,
    ) -> Option<Substitution> {
        let mut substitution = Substitution::default();
        substitution.pair(expected, actual);
        let shortfalls = self.compare_modules(actual, expected, &mut substitution);
        let is_match = shortfalls.is_empty() && actual.shape != Shape::Unknown;
        for (within, shortfall) in shortfalls {
            let unsatisfied = Unsatisfied { within, shortfall, blames_item: blame == Blame::Item };
            self.report(node, ProblemKind::Unsatisfied(Box::new(unsatisfied)));
        }
        is_match.then_some(substitution)
    }

    fn compare_modules(
        &mut self,
        actual: &Module,
        expected: &Module,
        substitution: &mut Substitution,
    ) -> Shortfalls {
        match (&actual.shape, &expected.shape) {
            (Shape::Unknown, _) | (_, Shape::Unknown) => Vec::new(),
            (Shape::Structure(offered), Shape::Structure(wanted)) => {
                self.compare_signatures(offered, wanted, substitution)
            }
            (Shape::Functor(offered), Shape::Functor(wanted)) => {
                // A functor may ask less of its argument, and promise more of its result.
                let wanted_parameter = wanted
                    .parameter
                    .as_ref()
                    .map(|it| substitution.template(it, &mut self.supplies()));
                let wanted_result = substitution.template(&wanted.result, &mut self.supplies());
                let mut inner = Substitution::default();
                let mut shortfalls = match (&wanted_parameter, &offered.parameter) {
                    (Some(given), Some(needed)) => {
                        inner.pair(needed, given);
                        self.compare_modules(given, needed, &mut inner)
                    }
                    (None, None) => Vec::new(),
                    _ => return vec![(Vec::new(), Shortfall::WrongKind)],
                };
                let result = inner.template(&offered.result, &mut self.supplies());
                shortfalls.extend(self.compare_templates(&result, &wanted_result));
                shortfalls
            }
            _ => vec![(Vec::new(), Shortfall::WrongKind)],
        }
    }

    fn compare_templates(&mut self, actual: &Module, expected: &Module) -> Shortfalls {
        let mut substitution = Substitution::default();
        substitution.pair(expected, actual);
        self.compare_modules(actual, expected, &mut substitution)
    }

    fn compare_signatures(
        &mut self,
        offered: &Signature,
        wanted: &Signature,
        substitution: &mut Substitution,
    ) -> Shortfalls {
        let (mut shortfalls, mut missing) = (Shortfalls::new(), Vec::new());
        let mut is_type_wrong = false;
        if !self.afford(wanted.bindings().len()) {
            return shortfalls;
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
                for (mut within, shortfall) in self.compare_modules(inner, wanted, substitution) {
                    within.insert(0, name);
                    shortfalls.push((within, shortfall));
                }
            } else if !is_type_wrong
                && !self.item_matches(&actual.entity, &expected.entity, substitution)
            {
                // Whatever mentions a type that is wrong would be wrong too.
                is_type_wrong |= namespace == Namespace::Type;
                let (actual, expected) = (actual.clone(), expected.clone());
                shortfalls.push((Vec::new(), Shortfall::Differs { actual, expected }));
            }
        }
        shortfalls.extend((!missing.is_empty()).then(|| (Vec::new(), Shortfall::Missing(missing))));
        shortfalls
    }

    fn item_matches(
        &mut self,
        actual: &Entity,
        expected: &Entity,
        substitution: &mut Substitution,
    ) -> bool {
        match (actual, expected) {
            (Entity::Value(actual), Entity::Value(expected)) => {
                let wanted = substitution.ty(&expected.scheme, &mut self.supplies());
                let is_primitive_kept =
                    expected.primitives.is_none() || expected.primitives == actual.primitives;
                is_primitive_kept && self.is_as_general(actual, &wanted) || expected.is_doubted
            }
            (Entity::Type(actual), Entity::Type(expected)) => {
                let wanted =
                    substitution.declaration(&expected.declaration(), &mut self.supplies());
                let identity = substitution.ty(&expected.generic(), &mut self.supplies());
                self.type_matches(actual, &wanted) && self.are_equal(&actual.generic(), &identity)
            }
            (Entity::Constructor(actual), Entity::Constructor(expected)) => {
                let wanted =
                    substitution.declaration(&expected.owner.declaration(), &mut self.supplies());
                self.variants_match(actual.owner.declaration().variants(), wanted.variants())
            }
            (Entity::ModuleType(actual), Entity::ModuleType(expected)) => {
                let wanted = substitution.template(&expected.template, &mut self.supplies());
                self.compare_templates(&actual.template, &wanted).is_empty()
                    && self.compare_templates(&wanted, &actual.template).is_empty()
            }
            _ => true,
        }
    }

    /// Whether some instance of the value is `wanted`, whatever the variables of `wanted` are.
    fn is_as_general(&mut self, value: &Value, wanted: &Type) -> bool {
        let fits = self.deeper(|this| {
            let (actual, wanted) =
                (this.instance_of(value), this.import_scheme(wanted, Store::rigid));
            this.store.unify(actual, wanted).is_ok()
        });
        self.is_tainted |= !fits;
        fits || value.is_doubted
    }

    /// Whether two types of the same parameters are the same, once abbreviations are written out.
    fn are_equal(&mut self, a: &Type, b: &Type) -> bool {
        let mut parameters = Instance::default();
        let [a, b] = [a, b].map(|ty| {
            self.store.import_with(ty, &mut |store, leaf| match leaf {
                Type::Variable(index, name) => parameters.get_or(*index, || store.rigid(*name)),
                _ => Store::ERROR,
            })
        });
        self.store.unify(a, b).is_ok()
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
                || variances.all(|(found, claimed)| found.variance.fits(claimed.variance)))
            && wanted
                .manifest
                .as_ref()
                .is_none_or(|manifest| self.are_equal(&actual.generic(), manifest))
            && self.representation_matches(actual, wanted)
    }

    fn representation_matches(&mut self, actual: &TypeCon, wanted: &Declaration) -> bool {
        let offered = actual.declaration();
        let may_be_shown = wanted.is_private || !offered.is_private;
        match (&offered.representation, &wanted.representation) {
            (_, Representation::Abstract) => true,
            (Representation::Private(a), Representation::Private(b)) => self.are_equal(a, b),
            (_, Representation::Private(hidden)) => self.are_equal(&actual.generic(), hidden),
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
    pub(super) fn reexports_faithfully(&mut self, constructor: &TypeCon) -> bool {
        let declaration = constructor.declaration();
        let (Some(manifest), false) =
            (&declaration.manifest, matches!(declaration.representation, Representation::Abstract))
        else {
            return true;
        };
        let parameters = constructor.generic();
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
            (Representation::Variants(_) | Representation::Record(_), Some(revealed)) => {
                let mut substitution = Substitution::default();
                substitution.map_type(original, &revealed);
                let wanted = substitution.declaration(&wanted, &mut self.supplies());
                self.representation_matches(&revealed, &wanted)
            }
            _ => self.representation_matches(like, &wanted),
        };
        wanted.representation = Representation::Abstract;
        if keeps_representation && self.type_matches(like, &wanted) {
            return Some(());
        }
        let actual = self.new_binding(Namespace::Type, name, Entity::Type(like.clone()));
        let shortfall = Shortfall::Differs { actual, expected: expected.clone() };
        self.report(
            name,
            ProblemKind::Unsatisfied(Box::new(Unsatisfied {
                within: Vec::new(),
                shortfall,
                blames_item: false,
            })),
        );
        None
    }
}

/// The declarations that must keep one name because `actual` answers to `expected`.
fn linked(actual: &Binding, expected: &Binding) -> Vec<[Origin; 2]> {
    let mut pairs = Vec::from_iter(actual.origin.zip(expected.origin).map(<[Origin; 2]>::from));
    if let Some((actual, expected)) = actual.declaration().zip(expected.declaration()) {
        let alike =
            actual.members().into_iter().zip(expected.members()).filter(|(a, b)| a.1 == b.1);
        pairs.extend(alike.map(|(a, b)| [a.2, b.2]));
    }
    pairs
}

fn all_pairs<T>(a: &[T], b: &[T], mut test: impl FnMut(&T, &T) -> bool) -> bool {
    a.len() == b.len() && a.iter().zip(b).all(|(a, b)| test(a, b))
}
