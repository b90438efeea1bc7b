//! Lowering of tuples, whose components may have labels.

use hindsight_syntax::SyntaxKind;
use hindsight_syntax::ast::{self, AstNode};

use super::Lower;
use super::functions::Parameter;
use crate::hir::{Expr, NameId, Pattern, TupleLabels, TypeExpr};

impl Lower {
    pub(super) fn tuple(&mut self, node: ast::TupleExpr) -> Expr {
        let (labels, components) = split(node.components().map(|component| {
            if let ast::Expr::Labelled(it) = component
                && let Some(Expr::Labelled { label, value }) = self.labelled_argument(it)
            {
                return (Some(label.name), value);
            }
            (None, self.expr(component))
        }));
        match labels {
            Some(labels) => Expr::LabelledTuple { labels, components },
            None => Expr::Tuple(components),
        }
    }

    pub(super) fn tuple_pattern(&mut self, node: ast::TuplePattern) -> Pattern {
        let (labels, components) = split(node.components().map(|component| {
            if let ast::Pattern::Labelled(it) = component
                && let Some(Parameter::Labelled { label, pattern, .. }) =
                    self.labelled_parameter(it)
            {
                return (Some(label.name), pattern);
            }
            (None, self.pattern(component))
        }));
        let is_open = node.token(SyntaxKind::DotDot).is_some();
        match labels.or_else(|| is_open.then(|| vec![None; components.len()].into())) {
            Some(labels) => Pattern::LabelledTuple { labels, components, is_open },
            None => Pattern::Tuple(components),
        }
    }

    /// The label of the first component stands before the tuple, where that of a parameter would.
    pub(super) fn tuple_type(
        &mut self,
        mut first: Option<ast::Name>,
        node: ast::TupleType,
    ) -> TypeExpr {
        let (labels, components) = split(node.components().map(|component| match component {
            ast::Type::Labelled(it) => (self.short_name(it.name()), self.child_type(it.ty(), it)),
            _ => (self.short_name(first.take()), self.ty(component)),
        }));
        match labels {
            Some(labels) => TypeExpr::LabelledTuple { labels, components },
            None => TypeExpr::Tuple(components),
        }
    }
}

/// The labels, if there are any, and the components.
fn split<T>(parts: impl Iterator<Item = (Option<NameId>, T)>) -> (Option<TupleLabels>, Box<[T]>) {
    let (mut labels, mut components) = (Vec::new(), Vec::new());
    for (label, component) in parts {
        if label.is_some() {
            labels.resize(components.len(), None);
            labels.push(label);
        }
        components.push(component);
    }
    if !labels.is_empty() {
        labels.resize(components.len(), None);
    }
    ((!labels.is_empty()).then(|| labels.into()), components.into())
}
