//! The outline of a file. It needs only the tree.

use hindsight_syntax::ast::{self, AstNode, Named};
use hindsight_syntax::{GreenNode, Source, SyntaxKind, TextRange, TextSize};
use hindsight_typeck::SymbolKind;
use rustc_hash::FxHashMap;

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
    Outline::default().within(source, TextRange::up_to(TextSize::of(source.text())))
}

/// Makes the outline of one file again and again. An edit shares the trees of the definitions that it
/// leaves alone, so the symbols of each are kept under its tree's address.
#[derive(Default)]
pub struct Outline {
    known: FxHashMap<(usize, usize), Known>,
    /// The length of the text of all those trees, many of which may be out of date.
    length: usize,
}

struct Known {
    /// While this is kept, no other tree can have its address.
    _tree: GreenNode,
    /// Their ranges count from the start of the tree.
    symbols: Vec<Symbol>,
}

impl Outline {
    /// The symbols of the top-level items that are inside `range`.
    pub fn within(&mut self, source: &Source, range: TextRange) -> Vec<Symbol> {
        if self.length > 4 * source.text().len() {
            *self = Self::default();
        }
        let entries = source.entry_at(range.start())..=source.entry_at(range.end());
        let items = entries
            .filter_map(|at| Some(source.entries()[at].node()?.at(source.item_range(at).start())));
        items
            .filter(|it| range.contains_range(it.range()))
            .flat_map(|it| self.declared(it, MAX_DEPTH))
            .collect()
    }

    fn declared(&mut self, node: ast::Node, depth: usize) -> Vec<Symbol> {
        let kind = match node.kind() {
            _ if depth == 0 => return Vec::new(),
            SyntaxKind::LetItem => return self.of_let(node, depth),
            SyntaxKind::Binding => {
                return ast::Binding::cast(node).map_or(Vec::new(), |it| bound(it, depth));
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
            | SyntaxKind::FunctorParameter => return Vec::new(),
            _ => return self.inside(node, depth),
        };
        let name = node.children().find_map(|it| ast::Name::cast(it)?.segments().last());
        Vec::from_iter(name.map(|name| Symbol::new(name, kind, node, self.inside(node, depth - 1))))
    }

    fn inside(&mut self, node: ast::Node, depth: usize) -> Vec<Symbol> {
        node.children().flat_map(|it| self.declared(it, depth)).collect()
    }

    /// Only a `let` is worth keeping, since all of it is searched for local functions.
    fn of_let(&mut self, item: ast::Node, depth: usize) -> Vec<Symbol> {
        let key = (std::ptr::from_ref(item.green()).addr(), depth);
        if !self.known.contains_key(&key) {
            let symbols = self.inside(item.at(TextSize::default()), depth);
            self.known.insert(key, Known { _tree: item.green().to_owned(), symbols });
            self.length += usize::from(item.range().len());
        }
        self.known[&key].symbols.iter().map(|it| it.moved(item.range().start())).collect()
    }
}

impl Symbol {
    fn new(name: ast::Segment, kind: SymbolKind, node: ast::Node, children: Vec<Self>) -> Self {
        Self { name: name.text.into(), kind, range: node.range(), name_range: name.range, children }
    }

    fn moved(&self, distance: TextSize) -> Self {
        Self {
            name: self.name.clone(),
            kind: self.kind,
            range: self.range + distance,
            name_range: self.name_range + distance,
            children: self.children.iter().map(|it| it.moved(distance)).collect(),
        }
    }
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

fn bound(binding: ast::Binding, depth: usize) -> Vec<Symbol> {
    let kind = if is_function(binding) { SymbolKind::Function } else { SymbolKind::Value };
    let names = binding.patterns().take(1).flat_map(|it| variables(it.node()));
    let mut locals =
        if depth > 1 { local_functions(binding.node(), depth - 1) } else { Vec::new() };
    names.map(|name| Symbol::new(name, kind, binding.node(), std::mem::take(&mut locals))).collect()
}

fn is_function(binding: ast::Binding) -> bool {
    binding.patterns().count() > 1
        || matches!(
            binding.body(),
            Some(ast::Expr::Fun(_) | ast::Expr::Function(_) | ast::Expr::Lambda(_))
        )
}

fn local_functions(node: ast::Node, depth: usize) -> Vec<Symbol> {
    let inside = |child: ast::Node| match ast::Binding::cast(child) {
        Some(binding) if is_function(binding) => bound(binding, depth),
        _ => local_functions(child, depth),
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

    #[test]
    fn a_kept_outline_follows_edits() {
        let text =
            "let a = let f x = x in f\nmodule M = struct let b = 1 let c = 2 let d y = y end";
        let mut source = Source::parse(text, hindsight_syntax::SourceKind::Implementation);
        let mut kept = Outline::default();
        for (at, typed) in [(0, ""), (0, "let z = 0\n"), (14, "a"), (69, "cc"), (0, "(*")] {
            source.edit(TextRange::empty(at.into()), typed);
            let all = TextRange::up_to(TextSize::of(source.text()));
            assert_eq!(kept.within(&source, all), outline(&source));
        }
    }
}
