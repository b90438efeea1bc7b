//! Pointing at a part of the definition, and naming it in a sentence.

use hindsight_syntax::{TextRange, TextSize};

use super::Wording;
use crate::base::limits;
use crate::diagnose::{Location, Related};
use crate::hir::{Expr, ExprId, NodeId, Role};

impl Wording<'_> {
    /// The range of a node, or only of its operator or first word if the node is long.
    pub(super) fn short_range(&self, node: NodeId) -> TextRange {
        let range = self.map.range(node);
        let text = self.source(range);
        match node {
            _ if text.len() <= limits::QUOTED_LENGTH && !text.contains(['\n', '\r']) => range,
            NodeId::Expr(expr) if let Expr::Infix { operator, .. } = self.body[expr] => {
                self.map.range(operator)
            }
            NodeId::Expr(expr) if let Expr::Cons { operator, .. } = self.body[expr] => {
                self.map.range(operator)
            }
            _ => TextRange::at(
                range.start(),
                TextSize::of(text.split_whitespace().next().unwrap_or(text)),
            ),
        }
    }

    pub(super) fn related(&self, range: TextRange, message: String) -> Related {
        Related::cause(Location { file: self.file, range }, message)
    }

    pub(super) fn source(&self, range: TextRange) -> &str {
        self.text.get(std::ops::Range::<usize>::from(range)).unwrap_or_default()
    }

    /// The node's text if that is short, and otherwise "this".
    pub(super) fn quote(&self, node: NodeId) -> String {
        // The text of the `fun` in `let f x = e` is `x = e`, which is no expression.
        if let NodeId::Expr(expr) = node
            && let (Expr::Fun { body, .. }, Role::LetValue(_)) =
                (&self.body[expr], self.parents.role(expr))
        {
            return self.function_of(*body);
        }
        let text = self.source(match node {
            NodeId::Expr(tuple) if matches!(self.body[tuple], Expr::Tuple(_)) => {
                self.map.exprs[tuple].outer
            }
            _ => self.map.range(node),
        });
        let is_quotable =
            (1..=24).contains(&text.len()) && !text.contains(|c: char| c.is_control() || c == '`');
        if is_quotable { format!("`{text}`") } else { "this".into() }
    }

    pub(super) fn callee(&self, call: ExprId) -> String {
        match self.body[call] {
            Expr::Apply { function, .. } | Expr::Infix { operator: function, .. } => {
                self.named(function)
            }
            _ => self.named(call),
        }
    }

    pub(super) fn named(&self, expr: ExprId) -> String {
        match self.body[expr] {
            Expr::Variable(name) => format!("`{}`", self.body.spell(name).trim_start_matches('~')),
            _ => self.quote(expr.into()),
        }
    }

    /// The name of the function whose body this is, or else "this function".
    pub(super) fn function_of(&self, body: ExprId) -> String {
        match self.parents.parent(body).map(|function| self.parents.role(function)) {
            Some(Role::LetValue(pattern)) if let Some(name) = self.body.simple_name(pattern) => {
                format!("`{}`", self.body[name])
            }
            _ => "this function".into(),
        }
    }
}
