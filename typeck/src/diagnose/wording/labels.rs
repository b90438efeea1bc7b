//! The words for labels that are wrong or missing.

use super::{Wording, enumerate};
use crate::hir::{Expr, ExprId, Label, NodeId};
use crate::types::{ArrowLabel, Type};

impl Wording<'_> {
    pub(super) fn unknown_label(
        &self,
        call: ExprId,
        label: Label,
        labels: &[ArrowLabel],
    ) -> String {
        let (function, written) = (self.callee(call), self.label(label));
        match labels {
            [] => format!("{function} takes no labelled argument, but here it is given {written}"),
            _ if labels.iter().any(|it| it.name == self.body[label.name]) => {
                format!("{function} already has its argument {written}")
            }
            _ => format!("{function} has no parameter {written}; it has {}", listed(labels)),
        }
    }

    pub(super) fn missing_label(&self, call: ExprId, labels: &[ArrowLabel]) -> String {
        let (arguments, names) =
            if labels.len() == 1 { ("an argument", "label") } else { ("arguments", "labels") };
        format!(
            "{} needs {arguments} with the {names} {}, but here it is given too many with no label",
            self.callee(call),
            listed(labels)
        )
    }

    /// Names the labelled arguments that a call lacks, if that is why it is a function where none
    /// is wanted.
    pub(super) fn lacking_labels(&self, node: NodeId, has: &Type, wanted: &Type) -> Option<String> {
        let NodeId::Expr(call) = node else { return None };
        let required: Vec<ArrowLabel> = has.labels().filter(|it| !it.is_optional).collect();
        let is_call = matches!(self.body[call], Expr::Apply { .. } | Expr::Infix { .. });
        (is_call && !required.is_empty() && wanted.as_arrow().is_none())
            .then(|| format!("this call lacks {}", listed(&required)))
    }

    /// `~x` or `?x`, quoted.
    pub(super) fn label(&self, label: Label) -> String {
        format!("`{}{}`", if label.is_optional { '?' } else { '~' }, self.body[label.name])
    }
}

fn listed(labels: &[ArrowLabel]) -> String {
    enumerate(
        labels.iter().map(|it| format!("`{}{}`", if it.is_optional { '?' } else { '~' }, it.name)),
    )
}
