//! Views of names and paths.

use rowan::TextRange;

use super::{AstNode, Token};
use crate::SyntaxKind::*;

nodes! {
    /// A name where it is declared.
    Name {}
    Path {}
}

/// One name of a path. An operator is without its parentheses, and a raw identifier without its
/// `\#`.
#[derive(Debug, Clone, Copy)]
pub struct Segment<'t> {
    pub text: &'t str,
    pub range: TextRange,
}

impl<'t> Segment<'t> {
    pub fn of(token: Token<'t>) -> Self {
        let text = match token.kind() {
            Star => "*",
            LowerName => token.text().strip_prefix("\\#").unwrap_or(token.text()),
            _ => token.text(),
        };
        Self { text, range: token.range() }
    }
}

/// A node whose own tokens spell a name, perhaps after the modules that lead to it.
pub trait Named<'t>: AstNode<'t> {
    fn segments(self) -> impl Iterator<Item = Segment<'t>> {
        let mut opener: Option<TextRange> = None;
        self.tokens().filter_map(move |token| {
            let range = token.range();
            let empty = |text, opener: TextRange| Segment { text, range: opener.cover(range) };
            match (token.kind(), opener.take()) {
                (LeftParen | LeftBracket, _) => {
                    opener = Some(range);
                    None
                }
                (RightParen, Some(opener)) => Some(empty("()", opener)),
                (RightBracket, Some(opener)) => Some(empty("[]", opener)),
                (RightParen | Dot, _) => None,
                _ => Some(Segment::of(token)),
            }
        })
    }
}

impl<'t> Named<'t> for Name<'t> {}
impl<'t> Named<'t> for Path<'t> {}
impl<'t> Named<'t> for super::NameExpr<'t> {}
impl<'t> Named<'t> for super::ConstructorExpr<'t> {}
impl<'t> Named<'t> for super::NamePattern<'t> {}

impl Path<'_> {
    /// Whether the path goes through a functor's application, as `Set.Make(Int).t` does.
    pub fn applies_functor(self) -> bool {
        self.0.first_child().is_some()
    }
}
