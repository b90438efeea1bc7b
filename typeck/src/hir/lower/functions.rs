//! Lowering of parameters and labelled arguments.
//!
//! A run of plain parameters becomes one `Fun`. Each labelled parameter, and each `(type a)`,
//! becomes a node of its own around the rest of the function.

use hindsight_syntax::ast::{self, AstNode};
use hindsight_syntax::{SyntaxKind, TextRange};
use smallvec::SmallVec;

use super::Lower;
use crate::hir::{Expr, ExprId, Label, NameId, PatternId};

pub(super) enum Parameter {
    Plain(PatternId),
    Labelled { label: Label, pattern: PatternId, default: Option<ExprId> },
    Abstract(Box<[NameId]>),
}

type Parameters = SmallVec<[(Parameter, TextRange); 4]>;

impl Lower {
    pub(super) fn fun(&mut self, node: ast::FunExpr) -> Expr {
        let parameters = self.parameters(node.parameters());
        let body = self.child(node.body(), node);
        let body = self.annotated(body, node.annotation(), None);
        self.function(&parameters, body)
    }

    /// The annotation of `λx y:T. e` is that of its last parameter.
    pub(super) fn lambda(&mut self, node: ast::LambdaExpr) -> Expr {
        let mut parameters = self.parameters(node.parameters());
        if let Some((Parameter::Plain(last), _)) = parameters.last_mut() {
            *last = self.annotated_pattern(*last, node.annotation(), None);
        }
        let body = self.child(node.body(), node);
        self.function(&parameters, body)
    }

    /// The function that the parameters of a definition make. It reaches from the first to `end`.
    pub(super) fn function_of(
        &mut self,
        parameters: &[(Parameter, TextRange)],
        body: ExprId,
        end: TextRange,
    ) -> ExprId {
        let Some((_, first)) = parameters.first() else { return body };
        let function = self.function(parameters, body);
        self.alloc_expr(function, first.cover(end))
    }

    fn function(&mut self, parameters: &[(Parameter, TextRange)], body: ExprId) -> Expr {
        let plain: SmallVec<[PatternId; 8]> = parameters
            .iter()
            .map_while(|(it, _)| if let Parameter::Plain(it) = it { Some(*it) } else { None })
            .collect();
        let rest = parameters.get(plain.len().max(1)..).unwrap_or_default();
        let body = self.function_of(rest, body, self.read_map(|map| map.exprs[body].outer));
        match parameters.first() {
            Some(&(Parameter::Labelled { label, pattern, default }, _)) => {
                Expr::LabelledFun { label, pattern, default, body }
            }
            Some((Parameter::Abstract(names), _)) => Expr::Abstract { names: names.clone(), body },
            _ => Expr::Fun { parameters: plain[..].into(), body },
        }
    }

    pub(super) fn parameters<'t>(
        &mut self,
        nodes: impl Iterator<Item = ast::Pattern<'t>>,
    ) -> Parameters {
        let lower = |node: ast::Pattern| {
            let parameter = match node {
                ast::Pattern::Labelled(it) if let Some(labelled) = self.labelled_parameter(it) => {
                    labelled
                }
                ast::Pattern::AbstractTypes(it) => {
                    Parameter::Abstract(self.short_names(it.names()))
                }
                _ => Parameter::Plain(self.pattern(node)),
            };
            (parameter, node.range())
        };
        nodes.map(lower).collect()
    }

    pub(super) fn labelled_parameter(&mut self, node: ast::LabelledPattern) -> Option<Parameter> {
        let label = self.label(node, node.name())?;
        let pattern = if node.token(SyntaxKind::Colon).is_some() {
            self.child_pattern(node.pattern(), node)
        } else {
            self.punned_pattern(label.name)
        };
        let pattern = self.annotated_parameter(pattern, node.annotation(), None);
        let default = node.token(SyntaxKind::Equals).map(|_| self.child(node.default(), node));
        Some(Parameter::Labelled { label, pattern, default })
    }

    pub(super) fn labelled_argument(&mut self, node: ast::LabelledExpr) -> Option<Expr> {
        let label = self.label(node, node.name())?;
        let value = if node.token(SyntaxKind::Colon).is_some() {
            self.child(node.value(), node)
        } else {
            self.punned_value(label.name)
        };
        Some(Expr::Labelled { label, value: self.annotated(value, node.annotation(), None) })
    }

    pub(super) fn label<'t>(
        &mut self,
        node: impl AstNode<'t>,
        name: Option<ast::Name>,
    ) -> Option<Label> {
        let is_optional = node.token(SyntaxKind::Label).is_some_and(|it| it.text() == "?");
        Some(Label { name: self.short_name(name)?, is_optional })
    }

    pub(super) fn short_names<'t>(
        &mut self,
        names: impl Iterator<Item = ast::Name<'t>>,
    ) -> Box<[NameId]> {
        names.filter_map(|it| self.short_name(Some(it))).collect()
    }
}
