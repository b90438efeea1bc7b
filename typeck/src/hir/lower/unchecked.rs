//! Lowering of extension nodes and derivers.

use hindsight_syntax::ast::{self, AstNode};
use hindsight_syntax::{SyntaxKind, TextRange, TextSize};

use super::Lower;
use crate::hir::{Inner, NameId, Unchecked, UncheckedKind};

/// The `%name` after a node's keyword, if it has one.
pub(super) fn extension_name(node: ast::Node) -> Option<ast::ExtensionName> {
    node.children().find_map(ast::ExtensionName::cast)
}

impl Lower {
    pub(super) fn inner_types<'t>(
        &mut self,
        nodes: impl Iterator<Item = ast::Type<'t>>,
    ) -> Vec<Inner> {
        nodes.map(|it| Inner::Type(self.ty(it))).collect()
    }

    pub(super) fn extension(&mut self, node: Option<ast::Extension>) -> Unchecked {
        let mut parts = Vec::new();
        if let Some(node) = node {
            parts.extend(node.items().map(|it| Inner::Item(self.item(it))));
            parts.extend(self.inner_types(node.ty().into_iter()));
            parts.extend(node.pattern().map(|it| Inner::Pattern(self.pattern(it))));
            parts.extend(node.guard().map(|it| Inner::Expr(self.child(it.condition(), it))));
        }
        Unchecked::new(UncheckedKind::Extensions, parts)
    }

    /// The names in each `[@@deriving show { options }, sexp ~option]`, without their options.
    pub(super) fn derivers(&mut self, item: ast::TypeItem) -> Box<[NameId]> {
        let tokens = item.declarations().flat_map(AstNode::tokens);
        let mut names = Vec::new();
        for attribute in tokens.filter(|it| it.kind() == SyntaxKind::Deriving) {
            let is_word = |c: char| c.is_alphanumeric() || c == '_';
            let mut rest = &attribute.text()["[@@deriving".len()..];
            while let Some(start) = rest.find(is_word) {
                rest = &rest[start..];
                let word = &rest[..rest.find(|c| !is_word(c)).unwrap_or(rest.len())];
                let offset = attribute.range().end() - TextSize::of(rest);
                names.push(self.name(word, TextRange::at(offset, TextSize::of(word))));
                rest = rest.split_once(',').map_or("", |(_, after)| after);
            }
        }
        names.into()
    }
}
