//! Exceptions, and the constructors that `+=` adds to an extensible type.

use std::rc::Rc;

use super::type_variables::Variables;
use crate::base::{Name, Namespace, limits};
use crate::hir::{self, LongName, NameId, TypeParameter};
use crate::infer::{Infer, ProblemKind};
use crate::types::{
    Builtin, Constructor, Declaration, Entity, Head, Key, Representation, Type, TypeCon, Variant,
};

impl Infer<'_> {
    /// `exception E of …` is `type exn += E of …`.
    pub(super) fn exception_definition(&mut self, written: &hir::Variant) {
        let exn = self.library().builtin(Builtin::Exn).or_else(|| {
            // This is the library's own file that declares `exn`.
            match &self.env.find(Key::Name(Namespace::Type, Name::new("exn")))?.item()?.entity {
                Entity::Type(exn) => Some(exn.clone()),
                _ => None,
            }
        });
        self.extension_constructor(exn.as_ref(), &[], written, written.name);
    }

    /// `type 'a t += A | B of 'a`
    pub(super) fn type_extension(
        &mut self,
        name: LongName,
        parameters: &[TypeParameter],
        variants: &[hir::Variant],
    ) {
        let target = self.extensible_type(name, parameters.len());
        let is_exn = target == self.library().builtin(Builtin::Exn);
        for variant in variants {
            self.extension_constructor(
                target.as_ref(),
                parameters,
                variant,
                if is_exn { variant.name } else { variants[0].name },
            );
        }
    }

    fn extensible_type(&mut self, name: LongName, given: usize) -> Option<TypeCon> {
        let binding = self.resolve_item(Namespace::Type, name)?;
        let Entity::Type(target) = &binding.entity else { return None };
        let (declaration, expected) = (target.declaration(), target.arity());
        if !matches!(declaration.representation, Representation::Extensible)
            && declaration.manifest != Some(Type::Error)
        {
            self.report(name.last, ProblemKind::NotExtensible);
        } else if expected != given {
            self.report(name.last, ProblemKind::TypeArity { name: name.last, expected, given });
        } else {
            return Some(target.clone());
        }
        None
    }

    fn extension_constructor(
        &mut self,
        target: Option<&TypeCon>,
        parameters: &[TypeParameter],
        written: &hir::Variant,
        first: NameId,
    ) {
        let declaration = Declaration {
            group: self.origin(first),
            ..Declaration::blank(self.origin(written.name), self.invariant(parameters))
        };
        let owner = self.declared.declare(self.path_for(Some(written.name)), Rc::new(declaration));
        let mut variables = Variables::closed();
        self.declare_parameters(parameters, &mut variables);
        let mut variant = self.variant(written, &owner, &mut variables);
        let extended = target.map_or(Type::Error, |it| {
            Type::Apply(Head::Named(it.clone()), owner.applied_to_parameters().arguments().into())
        });
        if let (Some(at), Some(result), Some(target)) = (written.result, &variant.result, target) {
            self.require_result(at, result, target);
        }
        variant.result.get_or_insert(extended);
        if let Some(original) = written.original {
            variant = match self.rebound(original, target) {
                Some(Variant { arguments, result, is_gadt, .. }) => {
                    Variant { arguments, result, is_gadt, ..variant }
                }
                None => Variant { arguments: [Type::Error].into(), ..variant },
            };
        }
        owner.update(|it| it.representation = Representation::Extension(variant));
        self.bind_members(&owner);
        self.declare(
            Namespace::Exception,
            written.name,
            Entity::Constructor(Constructor { owner, index: 0 }),
        );
    }

    /// The `F` of `exception E = F`, which gives `F` a second name.
    fn rebound(&mut self, name: LongName, target: Option<&TypeCon>) -> Option<Variant> {
        let binding = self.resolve_item(Namespace::Constructor, name)?;
        self.record_resolution(name.last, &binding);
        match &binding.entity {
            Entity::Constructor(it)
                if it.owner.declaration().is_extension() && self.may_extend(it, target?) =>
            {
                it.with(Variant::clone)
            }
            _ => {
                self.report(name.last, ProblemKind::NotAnException);
                None
            }
        }
    }

    /// Whether an extension constructor builds values of the type `target`.
    pub(super) fn may_extend(&self, constructor: &Constructor, target: &TypeCon) -> bool {
        let original = |start: &TypeCon| {
            let aliased = |it: &TypeCon| it.manifest()?.constructor().cloned();
            std::iter::successors(Some(start.clone()), aliased)
                .take(limits::UNFOLDINGS)
                .last()
                .map(|it| it.path().clone())
        };
        let built = constructor.with(|it| it.result.as_ref()?.constructor().cloned()).flatten();
        built.is_none_or(|it| original(&it) == original(target))
    }
}
