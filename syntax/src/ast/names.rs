//! Views of names and paths.

use rowan::TextRange;
use smol_str::SmolStr;

use super::AstNode;
use crate::SyntaxKind::*;
use crate::SyntaxToken;

nodes! {
    /// A name where it is declared.
    Name {}
    Path {}
}

/// One name of a path. An operator's is written without its parentheses.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Segment {
    pub text: SmolStr,
    pub range: TextRange,
}

impl Segment {
    pub fn of(token: &SyntaxToken) -> Self {
        let text = if token.kind() == Star { "*" } else { token.text() };
        Self { text: text.into(), range: token.text_range() }
    }
}

/// A node whose own tokens spell a name, perhaps after the modules that lead to it.
pub trait Named: AstNode {
    fn segments(&self) -> impl Iterator<Item = Segment> {
        let mut opener: Option<TextRange> = None;
        self.tokens().filter_map(move |token| {
            let range = token.text_range();
            let empty = |text, opener: TextRange| Segment {
                text: SmolStr::new_static(text),
                range: opener.cover(range),
            };
            match (token.kind(), opener.take()) {
                (LeftParen | LeftBracket, _) => {
                    opener = Some(range);
                    None
                }
                (RightParen, Some(opener)) => Some(empty("()", opener)),
                (RightBracket, Some(opener)) => Some(empty("[]", opener)),
                (RightParen | Dot, _) => None,
                _ => Some(Segment::of(&token)),
            }
        })
    }
}

impl Named for Name {}
impl Named for Path {}
impl Named for super::NameExpr {}
impl Named for super::ConstructorExpr {}
impl Named for super::NamePattern {}

impl Path {
    /// Whether the path goes through a functor's application, as `Set.Make(Int).t` does.
    pub fn applies_functor(&self) -> bool {
        self.0.first_child().is_some()
    }
}
