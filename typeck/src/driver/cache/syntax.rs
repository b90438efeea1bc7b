//! The syntax of one definition.
//!
//! A top-level item is usually one definition. A module that is written as a structure is several:
//! see [`Part`].

use std::cell::OnceCell;

use hindsight_syntax::ast::{self, AstNode, Named};
use hindsight_syntax::{Entry, GreenNode, SyntaxError, SyntaxNode, TextRange, TextSize};
use la_arena::ArenaMap;

use crate::base::Name;
use crate::hir::lower::Part;
use crate::hir::{Body, NameId, SourceMap, lower};

/// The tree of one definition, and its syntax errors.
pub(crate) struct DefinitionSyntax {
    pub(crate) part: Part,
    /// For a header or a footer, the whole module.
    green: GreenNode,
    /// Where it starts in its entry's item.
    pub(crate) offset: TextSize,
    /// Its syntax errors, with ranges from its own start.
    pub(crate) errors: Box<[SyntaxError]>,
    /// Whether its entry uses lecture notation. It is set only on the entry's last definition.
    pub(crate) uses_notation: bool,
    /// Whether its entry comes after `;;`. This too is set only on the last.
    pub(crate) is_phrase: bool,
    /// The range of each name in it, worked out when one is first asked for.
    names: OnceCell<ArenaMap<NameId, TextRange>>,
}

impl DefinitionSyntax {
    /// Adds the definitions of an entry, in order.
    pub(crate) fn split(entry: &Entry, definitions: &mut Vec<Self>) {
        let Some(item) = entry.node() else { return };
        let mut errors = entry.errors().to_vec();
        Self::split_item(item, &mut errors, definitions);
        if let Some(last) = definitions.last_mut() {
            (last.uses_notation, last.is_phrase) =
                (entry.uses_notation(), entry.follows_separator());
        }
    }

    pub(super) fn new(item: ast::Node, part: Part, errors: Box<[SyntaxError]>) -> Self {
        let (green, offset) = (item.green().to_owned(), item.range().start());
        Self {
            part,
            green,
            offset,
            errors,
            uses_notation: false,
            is_phrase: false,
            names: OnceCell::new(),
        }
    }

    /// Adds the definitions of an item. Each error goes to the innermost one that it is in.
    pub(super) fn split_item(
        item: ast::Node,
        errors: &mut Vec<SyntaxError>,
        definitions: &mut Vec<Self>,
    ) {
        let range = item.range();
        let syntax = |part, errors| Self::new(item, part, errors);
        let structure = ast::ModuleItem::cast(item).and_then(lower::enclosed_structure);
        if let Some(structure) = structure {
            definitions.push(syntax(Part::Header, Box::default()));
            structure.items().for_each(|inner| Self::split_item(inner.node(), errors, definitions));
        }
        let is_outermost = range.start() == TextSize::default();
        let own = errors.extract_if(.., |error| is_outermost || range.contains_range(error.range));
        let own =
            own.map(|error| error.moved(|it| it.checked_sub(range.start()).unwrap_or_default()));
        definitions.push(syntax(
            if structure.is_some() { Part::Footer } else { Part::Whole },
            own.collect(),
        ));
    }

    pub(crate) fn tree(&self) -> SyntaxNode {
        SyntaxNode::new_root(self.green.clone())
    }

    /// Its range within its entry's item.
    pub(crate) fn range(&self) -> TextRange {
        TextRange::at(self.offset, self.green.text_len())
    }

    /// Where it is in the order of its entry's definitions: at its start, or for a footer at its end.
    pub(crate) fn place(&self) -> TextSize {
        if self.part == Part::Footer { self.range().end() } else { self.offset }
    }

    pub(crate) fn lower(&self) -> (Body, SourceMap) {
        self.lower_at(TextSize::default())
    }

    /// The same, with ranges that count from `start`.
    pub(crate) fn lower_at(&self, start: TextSize) -> (Body, SourceMap) {
        lower::lower(ast::Node::root(&self.green).at(start), self.part)
    }

    pub(crate) fn body(&self) -> Body {
        lower::without_map(ast::Node::root(&self.green), self.part)
    }

    /// The name that it declares, if it is a `val` or an `external`.
    pub(super) fn declared_value(&self) -> Option<Name> {
        let item = ast::ValItem::cast(ast::Node::root(&self.green))?;
        Some(Name::new(item.name()?.segments().next()?.text))
    }

    /// The range of a name, from the start of the definition.
    pub(crate) fn locate(&self, name: NameId) -> Option<TextRange> {
        self.names.get_or_init(|| self.lower().1.names).get(name).copied()
    }

    pub(super) fn is_identical(&self, other: &Self) -> bool {
        let is_shared = std::ptr::eq(&*self.green, &*other.green);
        (self.part, self.is_phrase) == (other.part, other.is_phrase)
            && self.errors == other.errors
            && (is_shared || self.green == other.green)
    }

    /// Whether both parse, and differ at most in layout, comments and parentheses.
    pub(super) fn means_the_same(&self, other: &Self) -> bool {
        (self.part, self.is_phrase) == (other.part, other.is_phrase)
            && self.errors.is_empty()
            && other.errors.is_empty()
            && self.body() == other.body()
    }
}
