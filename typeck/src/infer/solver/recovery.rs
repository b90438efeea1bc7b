//! Keeps one mistake from causing more errors.
//!
//! A type that took part in a failed constraint is marked, and a later conflict with a marked type
//! is not reported. It keeps its form, so hovers and blame can still use it. A variable has no form
//! to keep, and becomes the error type.

use super::{InferenceTable, TypeId, TypeKind};

impl InferenceTable {
    pub(crate) fn suppresses_errors(&self, ty: TypeId) -> bool {
        self.node(self.representative(ty)).suppresses_errors
    }

    /// Marks the outermost node of `ty`.
    pub(crate) fn suppress_errors(&mut self, ty: TypeId) {
        let ty = self.representative(ty);
        if matches!(self.kind(ty), TypeKind::Apply(..) | TypeKind::Rigid(_)) {
            self.node_mut(ty).suppresses_errors = true;
        }
    }

    /// Marks every node that `ty` was made with, but not the solutions of its variables.
    pub(crate) fn suppress_errors_within(&mut self, ty: TypeId) {
        self.begin_walk();
        let mut pending = vec![self.representative(ty)];
        while let Some(ty) = pending.pop() {
            if matches!(self.kind(ty), TypeKind::Apply(..))
                && self.fuel.step(0)
                && self.first_visit(ty)
            {
                self.suppress_errors(ty);
                pending.extend(self.arguments(ty));
            }
        }
    }

    /// Binds each unsolved variable in `types` to the error type.
    pub(crate) fn bind_to_error(&mut self, types: &[TypeId]) {
        for ty in self.reachable(types) {
            if (self.is_unsolved(ty) || self.is_flexible_row(ty)) && !self.is_generic(ty) {
                self.change(ty, |node| node.link = Self::ERROR);
            }
        }
    }
}
