//! Reading the type that an expression is expected to have. It guides inference, and never
//! constrains it.

use crate::base::System;
use crate::infer::{Expectation, Infer, InferenceTable, TypeId};

impl Infer<'_> {
    /// The expected parameter and result, if a function is expected.
    pub(super) fn split_arrow(&mut self, expectation: Expectation) -> (Expectation, Expectation) {
        let unknown = self.unknown_expectation(expectation);
        expectation
            .and_then(|expectation| self.table.as_arrow(expectation))
            .or(unknown.zip(unknown))
            .unzip()
    }

    /// The expectation itself if it is the unknown type of something unchecked. OCaml knows that
    /// type, and may use it to choose a constructor or a field, so what is expected of each part is
    /// unknown too.
    pub(super) fn unknown_expectation(&mut self, expectation: Expectation) -> Expectation {
        let is_unknown = self.table.is_unknown(expectation?)
            && (!self.is_tainted_by_errors || !self.facts.unchecked.is_empty());
        is_unknown.then_some(InferenceTable::ERROR)
    }

    /// The expected type if that is known, and otherwise a fresh variable. The variable would be
    /// unified with the expected type later anyway, and using it now lets it guide the choice of
    /// constructors and fields.
    pub(super) fn expected_or_fresh(&mut self, expectation: Expectation) -> TypeId {
        self.usable_expectation(expectation).unwrap_or_else(|| self.table.fresh())
    }

    /// The expected type, if it is more than a variable. The weaker systems never use it, so that
    /// their constraints are exactly those of the lectures.
    pub(super) fn usable_expectation(&self, expectation: Expectation) -> Expectation {
        expectation.filter(|&expectation| {
            self.task.system == System::Hm && !self.table.is_unsolved(expectation)
        })
    }

    /// The expectation for an expression that must agree both with an earlier sibling and with its
    /// context.
    pub(super) fn sibling_expectation(&self, sibling: TypeId, context: Expectation) -> Expectation {
        let has_fewer_tags =
            self.table.is_flexible_row(sibling) && self.usable_expectation(context).is_some();
        if self.table.is_unsolved(sibling) || has_fewer_tags { context } else { Some(sibling) }
    }
}
