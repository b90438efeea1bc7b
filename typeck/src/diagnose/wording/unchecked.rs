//! The words for what is not checked.

use crate::hir::UncheckedKind;

pub(crate) fn unchecked(kind: UncheckedKind) -> String {
    let what = match kind {
        UncheckedKind::Objects => "the types of objects and classes",

        UncheckedKind::Extensions => "what an extension node expands to",
        UncheckedKind::PolymorphicParameters => "the type of a polymorphic parameter",
        UncheckedKind::DependentFunctions => "a function type that may depend on a module",
        UncheckedKind::Deriving => "the values that a deriver defines",
        UncheckedKind::RecursiveTypes => {
            "`as` on a type variable that is already in use, in a polymorphic annotation or a GADT"
        }
        UncheckedKind::Unreadable(hint) => return hint.to_string(),
        UncheckedKind::Module(name) => {
            return format!(
                "Hindsight has no signature for `{name}`, so it does not check its uses"
            );
        }
    };
    format!("Hindsight does not check {what}")
}
