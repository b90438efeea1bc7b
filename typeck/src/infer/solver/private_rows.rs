//! Private rows, such as ``type t = private [> `A ]``. Such a type is abstract, but it is known to be
//! some row within those bounds.

use super::{InferenceTable, Instance, TypeId, TypeKind};
use crate::types::{Head, Type};

impl InferenceTable {
    /// As `expand`, but a private row becomes its bounds, which cannot change.
    pub(crate) fn expand_to_row(&mut self, ty: TypeId) -> TypeId {
        let ty = self.expand(ty);
        let Some(bounds) = self.bounds_of(ty) else { return ty };
        self.node_mut(bounds).is_fixed = true;
        bounds
    }

    /// A new row for the bounds of a private one. Where that contains itself, it has the private type.
    fn bounds_of(&mut self, ty: TypeId) -> Option<TypeId> {
        let TypeKind::Apply(Head::Named(constructor), _) = self.kind(ty) else { return None };
        let declaration = constructor.declaration();
        let Type::Apply(head, parts) = declaration.private_row()? else { return None };
        let (&Type::Variable(own, _), parts) = parts.split_last()? else { return None };
        let mut instance = Instance::of(self.arguments(ty));
        instance.get_or(own, || ty);
        Some(self.import(&Type::Apply(head.clone(), parts.into()), &mut instance))
    }

    /// A row that can still change becomes a private one, if it allows every row within those bounds.
    /// Returns whether the two types are such a pair.
    #[cold]
    pub(super) fn unify_private_row(&mut self, left: TypeId, right: TypeId) -> bool {
        let (row, private) = if self.is_flexible_row(left) { (left, right) } else { (right, left) };
        if !self.is_flexible_row(row) || self.reachable(&[private]).contains(&row) {
            return false;
        }
        let (Some(bounds), level) = (self.bounds_of(private), self.node(row).level) else {
            return false;
        };
        if [private, bounds].into_iter().any(|it| self.lower_levels(it, level).is_err()) {
            return false;
        }
        self.node_mut(bounds).is_fixed = true;
        let Ok(equations) = self.merge_rows(row, bounds) else { return false };
        self.link(bounds, private);
        equations.into_iter().all(|[a, b]| self.unify_within(a, b).is_ok())
    }
}
