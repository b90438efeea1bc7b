//! The outline of a file. It needs only the tree.

use hindsight_syntax::ast::{self, AstNode, Named};
use hindsight_syntax::{Source, SyntaxKind, TextRange, TextSize};
use hindsight_typeck::SymbolKind;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Symbol {
    pub name: String,
    pub kind: SymbolKind,
    pub range: TextRange,
    pub name_range: TextRange,
    pub children: Vec<Symbol>,
}

/// Deeper modules are left out, since editors read the outline by recursion.
const MAX_DEPTH: usize = 32;

pub fn outline(source: &Source) -> Vec<Symbol> {
    let entries = source.entries().iter().enumerate();
    let items = entries.filter_map(|(at, it)| Some((it.node()?, source.item_range(at).start())));
    items.flat_map(|(item, start)| declared(item, start, MAX_DEPTH)).collect()
}

/// Every symbol of an outline, with the name of the one that it is in.
pub fn flatten(symbols: &[Symbol]) -> Vec<(&Symbol, Option<&str>)> {
    let mut all = Vec::new();
    for symbol in symbols {
        all.push((symbol, None));
        let inner = flatten(&symbol.children).into_iter();
        all.extend(inner.map(|(it, container)| (it, container.or(Some(&*symbol.name)))));
    }
    all
}

fn declared(node: ast::Node, start: TextSize, depth: usize) -> Vec<Symbol> {
    let inside = |depth| node.children().flat_map(|it| declared(it, start, depth)).collect();
    let symbol = |name: ast::Segment, kind, children| Symbol {
        name: name.text.into(),
        kind,
        range: node.range() + start,
        name_range: name.range + start,
        children,
    };
    let kind = match node.kind() {
        _ if depth == 0 => return Vec::new(),
        SyntaxKind::Binding => {
            let Some(binding) = ast::Binding::cast(node) else { return Vec::new() };
            let kind = if is_function(binding) { SymbolKind::Function } else { SymbolKind::Value };
            let names = binding.patterns().take(1).flat_map(|it| variables(it.node()));
            let mut locals = local_functions(node, start, depth - 1);
            return names.map(|name| symbol(name, kind, std::mem::take(&mut locals))).collect();
        }
        SyntaxKind::ValItem if node.children().any(|it| it.kind() == SyntaxKind::ArrowType) => {
            SymbolKind::Function
        }
        SyntaxKind::ValItem => SymbolKind::Value,
        SyntaxKind::TypeDeclaration | SyntaxKind::ClassDeclaration => SymbolKind::Type,
        SyntaxKind::Variant => SymbolKind::Constructor,
        SyntaxKind::FieldDeclaration => SymbolKind::Field,
        SyntaxKind::ModuleItem => SymbolKind::Module,
        SyntaxKind::ModuleTypeItem => SymbolKind::ModuleType,
        SyntaxKind::ExprItem
        | SyntaxKind::ExtensionItem
        | SyntaxKind::ObjectExpr
        | SyntaxKind::Error
        | SyntaxKind::FunctorParameter => {
            return Vec::new();
        }
        _ => return inside(depth),
    };
    let name = node.children().find_map(|it| ast::Name::cast(it)?.segments().last());
    Vec::from_iter(name.map(|name| symbol(name, kind, inside(depth - 1))))
}

fn is_function(binding: ast::Binding) -> bool {
    binding.patterns().count() > 1
        || matches!(
            binding.body(),
            Some(ast::Expr::Fun(_) | ast::Expr::Function(_) | ast::Expr::Lambda(_))
        )
}

fn local_functions(node: ast::Node, start: TextSize, depth: usize) -> Vec<Symbol> {
    let inside = |child: ast::Node| match ast::Binding::cast(child) {
        Some(binding) if is_function(binding) => declared(child, start, depth),
        _ => local_functions(child, start, depth),
    };
    node.children().flat_map(inside).collect()
}

fn variables(pattern: ast::Node) -> Vec<ast::Segment> {
    match ast::NamePattern::cast(pattern) {
        Some(name) => Vec::from_iter(name.segments().last()),
        None => pattern.children().flat_map(variables).collect(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ide::fixture::Fixture;

    #[test]
    fn items_their_members_and_local_functions() {
        let text = "type t = A | B of { n : int }\nlet a, b = (1,\nexception E\n\
            module M = struct let f x = let y = x in let rec go n = y in go end";
        let outline = outline(Fixture::new(text).source());
        let shown = flatten(&outline).into_iter().map(|(it, within)| {
            format!("{}/{}:{:?}", within.unwrap_or_default(), it.name, it.kind)
        });
        assert_eq!(
            shown.collect::<Vec<_>>().join(" "),
            "/t:Type t/A:Constructor t/B:Constructor B/n:Field /a:Value /b:Value /E:Constructor /M:Module M/f:Function f/go:Function"
        );
    }
}
