//! Lowering of polymorphic variants.

use hindsight_syntax::SyntaxKind;
use hindsight_syntax::ast::{self, AstNode, Segment};

use super::Lower;
use crate::hir::{Expr, NameId, Pattern, TagDeclaration, TagsType};

impl Lower {
    pub(super) fn tag(&mut self, node: ast::TagExpr, argument: Option<ast::Expr>) -> Expr {
        let name = self.tag_names(node).pop();
        let argument = argument.map(|it| self.expr(it));
        name.map_or_else(
            || Expr::Broken(argument.into_iter().collect()),
            |name| Expr::Tag { name, argument },
        )
    }

    pub(super) fn tag_pattern(&mut self, node: ast::TagPattern) -> Option<Pattern> {
        let name = self.tag_names(node).pop()?;
        Some(Pattern::Tag { name, argument: node.argument().map(|it| self.pattern(it)) })
    }

    pub(super) fn tags_type(&mut self, node: ast::TagsType) -> TagsType {
        let opening = node.tokens().next().map_or("", |it| it.text());
        TagsType {
            tags: node.tags().filter_map(|it| self.tag_declaration(it)).collect(),
            included: node.included().map(|it| self.ty(it)).collect(),
            is_closed: opening != "[>",
            required: (opening == "[<").then(|| self.tag_names(node).into()),
        }
    }

    fn tag_declaration(&mut self, node: ast::TagDeclaration) -> Option<TagDeclaration> {
        let name = self.tag_names(node).pop()?;
        let arguments: Box<[_]> = node.arguments().map(|it| self.ty(it)).collect();
        let ampersands = node.tokens().filter(|it| it.kind() == SyntaxKind::AndOperator).count();
        Some(TagDeclaration { name, is_constant: ampersands == arguments.len(), arguments })
    }

    /// The tags among a node's own tokens, without their backticks.
    fn tag_names<'t>(&mut self, node: impl AstNode<'t>) -> Vec<NameId> {
        let words = node
            .tokens()
            .filter(|it| matches!(it.kind(), SyntaxKind::UpperName | SyntaxKind::LowerName));
        words.map(|it| self.segment(Segment::of(it))).collect()
    }
}
