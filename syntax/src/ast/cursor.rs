//! Nodes and tokens that know where they are, but not their parents.
//!
//! rowan's own cursors can go up as well as down, and allocate at each step for that. The typed
//! views only go down, so they use these plain borrows of the green tree.

use std::borrow::Cow;

use rowan::{GreenNodeData, GreenTokenData, Language, NodeOrToken, TextRange, TextSize};

use crate::{Ml, SyntaxKind, SyntaxNode};

#[derive(Debug, Clone, Copy)]
pub struct Node<'t> {
    green: &'t GreenNodeData,
    start: TextSize,
}

#[derive(Debug, Clone, Copy)]
pub struct Token<'t> {
    green: &'t GreenTokenData,
    start: TextSize,
}

impl<'t> Node<'t> {
    pub fn root(green: &'t GreenNodeData) -> Self {
        Self { green, start: TextSize::default() }
    }

    /// The same node in a text where it starts at `start`.
    pub fn at(self, start: TextSize) -> Self {
        Self { start, ..self }
    }

    /// `None` only for a mutable tree, which this crate never makes.
    pub(super) fn of(node: &'t SyntaxNode) -> Option<Self> {
        match node.green() {
            Cow::Borrowed(green) => Some(Self { green, start: node.text_range().start() }),
            Cow::Owned(_) => None,
        }
    }

    pub fn green(self) -> &'t GreenNodeData {
        self.green
    }

    pub fn kind(self) -> SyntaxKind {
        Ml::kind_from_raw(self.green.kind())
    }

    pub fn range(self) -> TextRange {
        TextRange::at(self.start, self.green.text_len())
    }

    /// The nodes and tokens directly inside it, trivia too.
    pub fn elements(self) -> impl Iterator<Item = NodeOrToken<Self, Token<'t>>> {
        let mut end = self.start;
        self.green.children().map(move |child| {
            let start = end;
            end += child.text_len();
            match child {
                NodeOrToken::Node(green) => NodeOrToken::Node(Self { green, start }),
                NodeOrToken::Token(green) => NodeOrToken::Token(Token { green, start }),
            }
        })
    }

    pub fn children(self) -> impl Iterator<Item = Self> {
        self.elements().filter_map(NodeOrToken::into_node)
    }

    pub fn first_child(self) -> Option<Self> {
        self.children().next()
    }
}

impl<'t> Token<'t> {
    pub fn kind(self) -> SyntaxKind {
        Ml::kind_from_raw(self.green.kind())
    }

    pub fn range(self) -> TextRange {
        TextRange::at(self.start, self.green.text_len())
    }

    pub fn text(self) -> &'t str {
        self.green.text()
    }
}
