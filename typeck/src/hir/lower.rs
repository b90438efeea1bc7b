//! Lowering: from the syntax tree of one definition to its [`Body`]. A child that is missing from
//! the tree becomes a `Broken` node, so later passes need not handle missing children.

mod classes;
mod expressions;
mod functions;
mod items;
mod modules;
mod operators;
mod packages;
mod patterns;
mod tags;
mod tuples;
mod types;
mod unchecked;

use hindsight_syntax::ast::{self, AstNode, Named, Segment};
use hindsight_syntax::{SyntaxKind, TextRange, literal};
use la_arena::Arena;

pub(crate) use self::items::availability;
pub(crate) use self::modules::enclosed_structure;
use crate::base::Name;
use crate::hir::{
    Body, Expr, ExprId, Item, Literal, LongName, NameId, Pattern, PatternId, SourceMap,
};

/// Which part of an item a definition is. A module that is written as a structure is split into a
/// header, its items and a footer, so that an edit inside it rechecks little.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Part {
    Whole,
    Header,
    Footer,
}

pub(crate) fn lower(syntax: ast::Node, part: Part) -> (Body, SourceMap) {
    let Lower { body, map, .. } = Lower::run(syntax, part, Some(SourceMap::default()));
    (body, map.unwrap_or_default())
}

/// A definition with no problem is checked without ever needing its [`SourceMap`].
pub(crate) fn without_map(syntax: ast::Node, part: Part) -> Body {
    Lower::run(syntax, part, None).body
}

struct Lower {
    body: Body,
    map: Option<SourceMap>,
}

impl Lower {
    fn run(syntax: ast::Node, part: Part, map: Option<SourceMap>) -> Self {
        // The size of the arenas is guessed from the length of the text, so that few have to grow.
        let length = if part == Part::Whole { usize::from(syntax.range().len()) } else { 0 };
        let (exprs, patterns) =
            ((length / 4).min(256).next_power_of_two(), (length / 8).min(128).next_power_of_two());
        let body = Body {
            exprs: Arena::with_capacity(exprs),
            patterns: Arena::with_capacity(patterns),
            names: Arena::with_capacity(exprs),
            ..Body::default()
        };
        let mut lower = Self { body, map };
        lower.body.item = match (ast::Item::cast(syntax), part) {
            (Some(ast::Item::Module(module)), Part::Header) => lower.header(module),
            (Some(ast::Item::Module(module)), Part::Footer) => lower.footer(module),
            (Some(item), _) => lower.item(item),
            (None, _) => Item::Nothing,
        };
        lower
    }

    /// It does nothing if no map is being made.
    fn write_map<T>(&mut self, write: impl FnOnce(&mut SourceMap) -> T) {
        self.map.as_mut().map(write);
    }

    /// If no map is being made, ranges do not matter.
    fn read_map(&self, read: impl FnOnce(&SourceMap) -> TextRange) -> TextRange {
        self.map.as_ref().map(read).unwrap_or_default()
    }

    fn name(&mut self, text: &str, range: TextRange) -> NameId {
        let id = self.body.names.alloc(Name::new(text));
        self.write_map(|map| map.names.insert(id, range));
        id
    }

    /// The literal itself, once the body knows whether it holds a backslash.
    fn noted(&mut self, literal: Literal) -> Literal {
        self.body.has_backslash |= matches!(&literal, Literal::String(it) if it.contains(&b'\\'));
        literal
    }

    fn segment(&mut self, segment: Segment) -> NameId {
        if segment.text.starts_with('.') {
            // The name of an indexing operator can be written with blanks in it.
            return self.name(&segment.text.replace(char::is_whitespace, ""), segment.range);
        }
        self.name(segment.text, segment.range)
    }

    fn long_name<'t>(&mut self, node: Option<impl Named<'t>>) -> Option<LongName> {
        let mut names = node?.segments().map(|segment| self.segment(segment));
        let first = names.next()?;
        Some(LongName { first, last: names.last().unwrap_or(first) })
    }

    fn short_name<'t>(&mut self, node: Option<impl Named<'t>>) -> Option<NameId> {
        self.long_name(node).map(|name| name.last)
    }

    /// The variable that a punned `{ x }` or `~x` stands for: a second name at the same range.
    fn pun(&mut self, name: NameId) -> (NameId, TextRange) {
        let range = self.read_map(|map| map.range(name));
        (self.name(self.body[name].as_str(), range), range)
    }

    fn punned_value(&mut self, name: NameId) -> ExprId {
        let (variable, range) = self.pun(name);
        self.alloc_expr(Expr::Variable(LongName::short(variable)), range)
    }

    fn punned_pattern(&mut self, name: NameId) -> PatternId {
        let (variable, range) = self.pun(name);
        self.alloc_pattern(Pattern::Variable(variable), range)
    }
}

/// Where a child that is missing from `parent` is taken to be.
fn end_of<'t>(parent: impl AstNode<'t>) -> TextRange {
    TextRange::empty(parent.range().end())
}

fn literal(token: ast::Token) -> Option<Literal> {
    let text = token.text();
    Some(match token.kind() {
        SyntaxKind::Int => {
            let (kind, value) = literal::int(text);
            Literal::Int(kind, value)
        }
        SyntaxKind::Float => Literal::Float(literal::float(text)?.to_bits()),
        SyntaxKind::Char => Literal::Char(literal::char(text)?),
        _ => Literal::String(literal::string(text)?.into()),
    })
}

/// The literal that `sign` and `literal` make together, if they do: `- 1.5` is a float.
fn signed(sign: &str, literal: &Literal) -> Option<Literal> {
    match (sign, literal) {
        ("-", &Literal::Int(kind, value)) => Some(Literal::Int(kind, value.map(i64::wrapping_neg))),
        ("-" | "-.", &Literal::Float(bits)) => {
            Some(Literal::Float((-f64::from_bits(bits)).to_bits()))
        }
        ("+", Literal::Int(..)) | ("+" | "+.", Literal::Float(_)) => Some(literal.clone()),
        _ => None,
    }
}
