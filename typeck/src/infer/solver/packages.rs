//! Two package types that constrain different types can still be equal: `(module S with type t = int)`
//! is `(module T)`, if `T` is `S` with `type t = int` written in it.

use super::{InferenceTable, Instance, TypeId, TypeKind};
use crate::base::Name;
use crate::types::{Head, Package, Type};

impl InferenceTable {
    /// Unifies what each says of every type that either constrains, and returns whether that worked.
    #[cold]
    pub(super) fn unify_packages(&mut self, left: TypeId, right: TypeId) -> bool {
        let (TypeKind::Apply(Head::Package(a), _), TypeKind::Apply(Head::Package(b), _)) =
            (self.kind(left).clone(), self.kind(right).clone())
        else {
            return false;
        };
        a.offers(&b)
            && b.offers(&a)
            && a.constrained.iter().chain(&b.constrained).all(|path| {
                let types = self.member(&a, left, path).zip(self.member(&b, right, path));
                types.is_some_and(|(x, y)| self.unify_within(x, y).is_ok())
            })
    }

    /// The type at `path` in the modules of type `ty`, unless it is abstract.
    fn member(&mut self, package: &Package, ty: TypeId, path: &[Name]) -> Option<TypeId> {
        if let Some(at) = package.constrained.iter().position(|it| **it == *path) {
            return Some(self.arguments(ty)[at]);
        }
        let template = &package.module_type.template;
        let is_own = |part: &Type| {
            part.constructor()
                .is_some_and(|it| it.path().ancestors().any(|it| *it == template.path))
        };
        let manifest =
            template.type_at(path)?.manifest()?.map(&mut |it| is_own(it).then_some(Type::Error));
        Some(self.import(&manifest, &mut Instance::default()))
    }
}
