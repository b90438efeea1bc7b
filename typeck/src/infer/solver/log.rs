//! The record of what the unifier did, which `explain` shows as steps.

use super::{InferenceTable, TypeId, UnifyError};

/// One rule of unification, applied to the equation `left ≐ right`.
#[derive(Debug, Clone, Copy)]
pub(crate) struct UnifyStep {
    pub(crate) left: TypeId,
    pub(crate) right: TypeId,
    /// `None` if the equation has no solution.
    pub(crate) action: Option<UnifyAction>,
    /// 0 for a constraint itself, and one more for each equation that it was broken into.
    pub(crate) depth: usize,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum UnifyAction {
    /// The two sides are the same already.
    Delete,
    Bind {
        variable: TypeId,
        ty: TypeId,
    },
    /// These have the same head, so their arguments are unified next.
    Decompose(TypeId, TypeId),
    /// These are rows, so their bounds are merged, and the arguments of their tags are unified next.
    MergeRows(TypeId, TypeId),
    /// These are the two sides with an abbreviation replaced, and they are unified next.
    Unfold(TypeId, TypeId),
    /// One side is the error type, which agrees with everything.
    Skip,
}

impl InferenceTable {
    /// This table, set to keep the steps of each unification.
    pub(crate) fn logging(self) -> Self {
        Self { log: Some(Vec::new()), ..self }
    }

    /// The steps of the latest unification.
    pub(crate) fn take_steps(&mut self) -> Vec<UnifyStep> {
        self.log.as_mut().map(std::mem::take).unwrap_or_default()
    }

    /// Applies `rule` to an equation, and logs what it did.
    pub(super) fn logged(
        &mut self,
        left: TypeId,
        right: TypeId,
        rule: impl FnOnce(&mut Self, TypeId, TypeId) -> Result<UnifyAction, UnifyError>,
    ) -> Result<UnifyAction, UnifyError> {
        let result = rule(self, left, right);
        if let Some(log) = &mut self.log {
            log.push(UnifyStep { left, right, action: result.ok(), depth: self.fuel.depth() - 1 });
        }
        result
    }
}
