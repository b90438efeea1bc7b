//! Lowering of polymorphic variants, first-class modules, extension nodes and derivers.

use hindsight_syntax::ast::{self, AstNode};
use hindsight_syntax::{SyntaxKind, TextRange, TextSize};

use super::Lower;
use crate::hir::{Expr, Inner, ModuleExpr, ModuleTypeId, NameId, Unchecked, UncheckedKind};

/// The `%name` after a node's keyword, if it has one.
pub(super) fn extension_name(node: ast::Node) -> Option<ast::ExtensionName> {
    node.children().find_map(ast::ExtensionName::cast)
}

impl Lower {
    pub(super) fn tag(&mut self, argument: Option<ast::Expr>) -> Expr {
        let argument = argument.map(|it| Inner::Expr(self.expr(it)));
        Expr::Unchecked(Unchecked::new(UncheckedKind::PolymorphicVariants, argument))
    }

    pub(super) fn tags_type(&mut self, node: ast::TagsType) -> Unchecked {
        let types =
            self.inner_types(node.tags().flat_map(|it| it.arguments()).chain(node.included()));
        Unchecked::new(UncheckedKind::PolymorphicVariants, types)
    }

    /// `(module m : S)`. The module is checked against its signature, as in `(m : S)`.
    pub(super) fn pack(&mut self, node: ast::PackExpr) -> Expr {
        let mut module = self.child_module(node.module(), node);
        if let Some(ty) = self.package_type(node.signature()) {
            module = self.alloc_module(ModuleExpr::Sealed { inner: module, ty }, node.range());
        }
        Expr::Unchecked(Unchecked::new(UncheckedKind::FirstClassModules, [Inner::Module(module)]))
    }

    /// `(val e : S)` or `(val e : S :> T)`
    pub(super) fn unpack(&mut self, node: ast::UnpackModule) -> ModuleExpr {
        let mut parts = vec![Inner::Expr(self.child(node.value(), node))];
        let mut types: Vec<_> =
            node.signatures().filter_map(|it| self.package_type(Some(it))).collect();
        let ty = types.pop();
        parts.extend(types.into_iter().map(Inner::ModuleType));
        ModuleExpr::Unchecked(Unchecked::new(UncheckedKind::FirstClassModules, parts), ty)
    }

    pub(super) fn package_type(&mut self, node: Option<ast::ModuleType>) -> Option<ModuleTypeId> {
        let outer = std::mem::replace(&mut self.is_in_package, true);
        let ty = node.map(|it| self.module_type(it));
        self.is_in_package = outer;
        ty
    }

    pub(super) fn type_constraint(&mut self, node: ast::TypeConstraint) -> Unchecked {
        Unchecked::new(UncheckedKind::TypeConstraints, self.inner_types(node.sides()))
    }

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
