//! Function types whose parameters have labels.

use super::{InferenceTable, TypeId, TypeKind};
use crate::types::{ArrowLabel, Head};

/// One arrow of a curried function's type.
#[derive(Clone, Copy)]
pub(crate) struct Parameter {
    pub(crate) label: Option<ArrowLabel>,
    pub(crate) ty: TypeId,
    /// What is to the right of the arrow.
    pub(crate) result: TypeId,
    /// Whether its argument may be given out of order. It may not if the function's type is known
    /// only from its calls, as that of a parameter is.
    pub(crate) commutes: bool,
}

impl InferenceTable {
    /// The type that a call needs its function to have.
    pub(crate) fn called_with(
        &mut self,
        label: Option<ArrowLabel>,
        argument: TypeId,
        result: TypeId,
    ) -> TypeId {
        let arrow = self.apply(Head::arrow(label), &[argument, result]);
        self.node_mut(arrow).is_from_call = true;
        arrow
    }

    /// The first parameter of a function type, with or without a label.
    pub(crate) fn first_parameter(&mut self, function: TypeId) -> Option<Parameter> {
        let arrow = self.expand(function);
        let commutes = !self.node(arrow).is_from_call;
        match (self.kind(arrow), self.arguments(arrow)) {
            (TypeKind::Apply(head, _), &[ty, result]) if head.is_arrow() => {
                Some(Parameter { label: head.label(), ty, result, commutes })
            }
            _ => None,
        }
    }

    /// All the parameters of a curried function type, and its final result.
    pub(crate) fn parameters(&mut self, mut function: TypeId) -> (Vec<Parameter>, TypeId) {
        let mut parameters = Vec::new();
        while let Some(parameter) = self.first_parameter(function)
            && self.fuel.step(0)
        {
            parameters.push(parameter);
            function = parameter.result;
        }
        (parameters, self.expand(function))
    }

    /// Shares what is known of two arrows that are being unified.
    pub(super) fn merge_arrows(&mut self, left: TypeId, right: TypeId) {
        if self.node(left).is_from_call != self.node(right).is_from_call {
            self.node_mut(left).is_from_call = false;
            self.node_mut(right).is_from_call = false;
        }
        if let (TypeKind::Apply(Head::Labelled(a), _), TypeKind::Apply(Head::Labelled(b), _)) =
            (self.kind(left), self.kind(right))
            && a.origin != b.origin
        {
            let (a, b) = (a.origin, b.origin);
            self.linked_labels.extend([[a, b], [b, a]]);
        }
    }
}
