//! Lowering of first-class modules. The signature of each form becomes an ordinary annotation.

use hindsight_syntax::SyntaxKind;
use hindsight_syntax::ast::{self, AstNode};

use super::Lower;
use crate::hir::{Expr, ModuleExpr, Pattern, TypeExpr, TypeExprId};

impl Lower {
    /// `(module m : S)` is `((module m) : (module S))`.
    pub(super) fn pack(&mut self, node: ast::PackExpr) -> Expr {
        let pack = Expr::Pack(self.child_module(node.module(), node));
        let Some(signature) = node.signature() else { return pack };
        let inner = self.alloc_expr(pack, node.range());
        Expr::Annotated { inner, ty: self.package_annotation(signature) }
    }

    /// `(val e : S :> T)` is `(val (e : (module S) :> (module T)))`.
    pub(super) fn unpack(&mut self, node: ast::UnpackModule) -> ModuleExpr {
        let mut inner = self.child(node.value(), node);
        let mut is_annotation = node.token(SyntaxKind::Colon).is_some();
        for signature in node.signatures() {
            let ty = self.package_annotation(signature);
            let expr = match std::mem::take(&mut is_annotation) {
                true => Expr::Annotated { inner, ty },
                false => Expr::Coerced { inner, ty },
            };
            let range = self.read_map(|map| map.exprs[inner].outer).cover(signature.range());
            inner = self.alloc_expr(expr, range);
        }
        ModuleExpr::Unpack(inner)
    }

    /// The pattern `(module M : S)` is `((module M) : (module S))`.
    pub(super) fn unpack_pattern(&mut self, node: ast::UnpackPattern) -> Pattern {
        let unpack = Pattern::Unpack(self.short_name(node.name()));
        let Some(signature) = node.signature() else { return unpack };
        let inner = self.alloc_pattern(unpack, node.range());
        Pattern::Annotated { inner, ty: self.package_annotation(signature) }
    }

    fn package_annotation(&mut self, signature: ast::ModuleType) -> TypeExprId {
        let ty = self.package_type(signature);
        self.alloc_type(ty, signature.range())
    }

    /// Any other constraint than `type t = u` stays part of the signature, and is reported there.
    pub(super) fn package_type(&mut self, node: ast::ModuleType) -> TypeExpr {
        let is_plain = |it: ast::WithConstraint| {
            let marks = [SyntaxKind::ModuleKw, SyntaxKind::ColonEquals, SyntaxKind::PrivateKw];
            it.parameters().next().is_none() && marks.iter().all(|&mark| it.token(mark).is_none())
        };
        match node {
            ast::ModuleType::Paren(it) if let Some(inner) = it.inner() => self.package_type(inner),
            ast::ModuleType::With(with)
                if let Some(base) = with.base()
                    && with.constraints().all(is_plain) =>
            {
                let signature = self.module_type(base);
                let types = with.constraints().filter_map(|it| {
                    Some((self.long_name(it.path())?, self.child_type(it.ty(), it)))
                });
                TypeExpr::Package { signature, types: types.collect() }
            }
            _ => TypeExpr::Package { signature: self.module_type(node), types: Box::default() },
        }
    }
}
