//! Lowering of items.

use hindsight_syntax::ast::{self, AstNode};
use hindsight_syntax::{SyntaxKind, literal};

use super::Lower;
use super::unchecked::extension_name;
use crate::base::{Availability, OcamlVersion};
use crate::hir::{Bindings, Directive, Expr, Item, Variant};

impl Lower {
    pub(super) fn items<'t>(&mut self, nodes: impl Iterator<Item = ast::Item<'t>>) -> Box<[Item]> {
        nodes.map(|node| self.item(node)).collect()
    }

    pub(super) fn item(&mut self, node: ast::Item) -> Item {
        let item = match node {
            ast::Item::Let(it) => Some(self.let_item(it)),
            ast::Item::Expr(it) => Some(Item::Expr(self.child(it.expression(), it))),
            ast::Item::Type(it) if let Some(extension) = it.extension() => {
                self.type_extension(extension)
            }
            ast::Item::Type(it) => Some(Item::Types {
                is_recursive: it.token(SyntaxKind::NonrecKw).is_none(),
                declarations: it
                    .declarations()
                    .filter_map(|it| self.type_declaration(it))
                    .collect(),
                derivers: self.derivers(it),
            }),
            ast::Item::Exception(it) => {
                it.variant().and_then(|variant| self.variant(variant)).map(|variant| {
                    Item::Exception(Variant { original: self.long_name(it.original()), ..variant })
                })
            }
            ast::Item::Val(it) => self.short_name(it.name()).map(|name| {
                let strings = it.tokens().filter(|token| token.kind().is_literal());
                let primitives = strings.map(|token| token.text()).collect::<Vec<_>>().join(" ");
                let primitives = (!primitives.is_empty()).then(|| primitives.into());
                Item::Value {
                    name,
                    ty: self.child_type(it.ty(), it),
                    primitives,
                    availability: availability(it),
                    is_optional: mark_of(it) == "optional" || mark_of(it).starts_with("since "),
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
            ast::Item::Class(it) => Some(self.classes(it)),
            ast::Item::RecursiveModule(it) => Some(self.recursive_modules(it)),
            ast::Item::Extension(it) => {
                let extension = Expr::Unchecked(self.extension(it.extension()));
                Some(Item::Extension(self.alloc_expr(extension, it.range())))
            }
            ast::Item::Directive(it) => self.directive(it).map(Item::Directive),
            ast::Item::Unsupported(_) => None,
        };
        match item.unwrap_or_default() {
            item @ (Item::Module { .. } | Item::ModuleType { .. })
                if node.token(SyntaxKind::ColonEquals).is_some() =>
            {
                Item::Substitution(Box::new(item))
            }
            item => item,
        }
    }

    fn directive(&mut self, node: ast::Directive) -> Option<Directive> {
        let Some(string) = node.token(SyntaxKind::String) else {
            return self.long_name(node.argument()).map(Directive::Mention);
        };
        let argument = String::from_utf8(literal::string(string.text())?).ok()?;
        let directive = match node.token(SyntaxKind::LowerName)?.text() {
            "use" => Directive::Use,
            "mod_use" => Directive::UseAsModule,
            "load" | "load_rec" if argument.ends_with(".cmo") => Directive::UseAsModule,
            "load" | "load_rec" | "require" => Directive::Require,
            _ => return None,
        };
        Some(directive(self.name(&argument, string.range())))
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
            let recovered = self.alloc_expr(
                Expr::Recovered { main, skipped },
                self.read_map(|map| map.range(main)),
            );
            match &mut self.body.exprs[function] {
                Expr::Fun { body, .. } => *body = recovered,
                _ => last.value = recovered,
            }
        }
        let bindings = Bindings { is_recursive: item.is_recursive(), clauses };
        let Some(name) = extension_name(item.node()) else { return Item::Let(bindings) };
        let extension = Expr::Unchecked(self.extension(None));
        Item::ExtendedLet { name: self.alloc_expr(extension, name.range()), bindings }
    }
}

/// What is inside the first attribute of a `val`.
fn mark_of(item: ast::ValItem<'_>) -> &str {
    let mut tokens = item.node().elements().filter_map(|it| it.into_token());
    tokens.find_map(|it| it.text().strip_prefix("[@")?.strip_suffix(']')).unwrap_or_default()
}

pub(crate) fn availability(item: ast::ValItem) -> Availability {
    let mark = mark_of(item);
    match mark.strip_prefix("since ").map(str::parse) {
        Some(Ok(version)) => Availability::Since(version),
        _ if mark == "dropped_without_warning" => Availability::Dropped { deprecated_in: None },
        _ if mark.starts_with("dropped") => {
            Availability::Dropped { deprecated_in: Some(OcamlVersion::new(4, 13)) }
        }
        _ => Availability::Always,
    }
}
