//! The words for what is not checked.

use crate::hir::UncheckedKind;

pub(crate) fn unchecked(kind: UncheckedKind) -> String {
    let what = match kind {
        UncheckedKind::Objects => "the types of objects and classes",
        UncheckedKind::PolymorphicVariants => "the types of polymorphic variants",
        UncheckedKind::Gadts => "the type arguments of GADTs",
        UncheckedKind::FirstClassModules => "the types of first-class modules",
        UncheckedKind::RecursiveModules => "the types that recursive modules declare",
        UncheckedKind::TypeConstraints => "a type's `constraint`",
        UncheckedKind::ModuleTypeConstraints => "a signature that has `with module type`",
        UncheckedKind::Effects => "the types of effects and their continuations",
        UncheckedKind::Extensions => "what an extension node expands to",
        UncheckedKind::Deriving => "the values that a deriver defines",
        UncheckedKind::RecursiveTypes => "`as` on a type variable that is already in use",
        UncheckedKind::Subtyping => "a coercion of a private type that is inside another type",
        UncheckedKind::Unreadable(hint) => return hint.to_string(),
        UncheckedKind::Module(name) => {
            return format!(
                "Hindsight has no signature for `{name}`, so it does not check its uses"
            );
        }
    };
    format!("Hindsight does not check {what}")
}
