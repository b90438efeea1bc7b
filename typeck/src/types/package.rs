//! The type of a first-class module, `(module S with type t = int)`.

use crate::base::{Name, Namespace};
use crate::types::{
    Binding, Entity, Head, Key, Module, ModuleType, Signature, Type, TypeCon, are_equivalent,
};

/// The head of such a type. It has one argument for each type that is `constrained`.
#[derive(Debug, PartialEq)]
pub(crate) struct Package {
    pub(crate) module_type: ModuleType,
    /// The `t` or `M.t` of each `with type`, in alphabetical order.
    pub(crate) constrained: Box<[Box<[Name]>]>,
}

impl Package {
    /// Two module types that list the same items make the same package type.
    pub(crate) fn is_equivalent(&self, other: &Self) -> bool {
        let (ours, theirs) = (&self.module_type, &other.module_type);
        self.constrained == other.constrained
            && (ours.path == theirs.path || (self.offers(other) && other.offers(self)))
    }

    /// How many values it holds, if that is known. A coercion cannot drop any.
    pub(crate) fn value_count(&self) -> Option<usize> {
        Some(
            self.module_type
                .template
                .signature()?
                .items()
                .filter(|it| it.value().is_some())
                .count(),
        )
    }

    /// Whether its module type has every item of the other's. Types are compared by their names,
    /// so this can say yes wrongly, but never no.
    pub(crate) fn offers(&self, other: &Self) -> bool {
        let [ours, theirs] = [self, other].map(|it| it.module_type.template.signature());
        ours.zip(theirs).is_none_or(|(ours, theirs)| theirs.items().all(|it| has_like(ours, it)))
    }
}

fn has_like(signature: &Signature, wanted: &Binding) -> bool {
    let Some(offered) = signature.find(wanted.key) else { return signature.may_have(wanted.key) };
    let Some((offered, wanted)) = offered.value().zip(wanted.value()) else { return true };
    let same_head = |a: &Head, b: &Head| match (a, b) {
        (Head::Named(a), Head::Named(b)) => a.path().name() == b.path().name(),
        (Head::Package(_), Head::Package(_)) => true,
        _ => a.builds_same_types(b),
    };
    let types = [&offered.scheme.body, &wanted.scheme.body];
    // Only a type with no variables and none of the signature's own types is sure to differ.
    let is_plain = |ty: &Type| {
        !ty.any(&mut |part| match part.constructor() {
            Some(it) => !it.declaration().origin.definition.file.is_bundled(),
            None => part.arguments().is_empty(),
        })
    };
    !types.into_iter().all(is_plain) || are_equivalent(types[0], types[1], &same_head)
}

impl Module {
    /// The type that a path such as `M.t` leads to from this module.
    pub(crate) fn type_at(&self, path: &[Name]) -> Option<&TypeCon> {
        let (&name, modules) = path.split_last()?;
        let owner = modules.iter().try_fold(self, |module, &it| {
            module.signature()?.find(Key::Name(Namespace::Module, it))?.module()
        })?;
        match &owner.signature()?.find(Key::Name(Namespace::Type, name))?.entity {
            Entity::Type(constructor) => Some(constructor),
            _ => None,
        }
    }
}
