//! Lowering of items.

use hindsight_syntax::SyntaxKind;
use hindsight_syntax::ast::{self, AstNode};

use super::Lower;
use crate::hir::{Availability, Bindings, Expr, Item};

impl Lower {
    pub(super) fn items<'t>(&mut self, nodes: impl Iterator<Item = ast::Item<'t>>) -> Box<[Item]> {
        nodes.map(|node| self.item(node)).collect()
    }

    pub(super) fn item(&mut self, node: ast::Item) -> Item {
        let item = match node {
            ast::Item::Let(it) => Some(self.let_item(it)),
            ast::Item::Expr(it) => Some(Item::Expr(self.child(it.expression(), it))),
            ast::Item::Type(it) => Some(Item::Types {
                is_recursive: it.token(SyntaxKind::NonrecKw).is_none(),
                declarations: it
                    .declarations()
                    .filter_map(|it| self.type_declaration(it))
                    .collect(),
            }),
            ast::Item::Exception(it) => it.variant().and_then(|variant| {
                let variant = self.variant(variant)?;
                Some(Item::Exception { variant, original: self.long_name(it.original()) })
            }),
            ast::Item::Val(it) => self.short_name(it.name()).map(|name| {
                let strings = it.tokens().filter(|token| token.kind() == SyntaxKind::String);
                let primitives = strings.map(|token| token.text()).collect::<Vec<_>>().join(" ");
                let primitives = (!primitives.is_empty()).then(|| primitives.into());
                Item::Value {
                    name,
                    ty: self.child_type(it.ty(), it),
                    primitives,
                    availability: availability(it),
                }
            }),
            ast::Item::Module(it) => self.module_item(it),
            ast::Item::ModuleType(it) => self.short_name(it.name()).map(|name| Item::ModuleType {
                name,
                body: it.body().map(|body| self.module_type(body)),
            }),
            ast::Item::Open(it) => Some(Item::Open(self.child_module(it.module(), it))),
            ast::Item::Include(it) => Some(match it.signature() {
                Some(signature) => Item::IncludeSignature(self.module_type(signature)),
                None => Item::Include(self.child_module(it.module(), it)),
            }),
            ast::Item::Error(it) => {
                let found = Expr::Broken(self.exprs(it.expressions()));
                Some(Item::Expr(self.alloc_expr(found, super::end_of(it))))
            }
            ast::Item::Directive(_) | ast::Item::Unsupported(_) => None,
        };
        item.unwrap_or_default()
    }

    /// Expressions in skipped text at the end are put in the last function's body, where its
    /// parameters are in scope.
    fn let_item(&mut self, item: ast::LetItem) -> Item {
        let mut clauses = self.clauses(item.bindings());
        let skipped = self.exprs(item.skipped().flat_map(|skipped| skipped.expressions()));
        if let Some(last) = clauses.last_mut()
            && !skipped.is_empty()
        {
            let function = last.value;
            let main = match self.body[function] {
                Expr::Fun { body, .. } => body,
                _ => function,
            };
            let recovered =
                self.alloc_expr(Expr::Recovered { main, skipped }, self.map.range(main));
            match &mut self.body.exprs[function] {
                Expr::Fun { body, .. } => *body = recovered,
                _ => last.value = recovered,
            }
        }
        Item::Let(Bindings { is_recursive: item.is_recursive(), clauses })
    }
}

fn availability(item: ast::ValItem) -> Availability {
    let mut tokens = item.node().elements().filter_map(|it| it.into_token());
    // The parser skips a label, and a value's label comes on one of its outermost arrows.
    let arrows = std::iter::successors(item.ty(), |ty| match ty {
        ast::Type::Arrow(arrow) => arrow.result(),
        _ => None,
    });
    let mut parts = arrows.filter_map(|ty| ty.node().first_child());
    if parts.any(|part| part.kind() == SyntaxKind::Error) {
        Availability::NeedsLabel
    } else if tokens.any(|token| token.text() == "[@newer]") {
        Availability::Newer
    } else {
        Availability::Always
    }
}
