//! Typed views of the tree. Any child may be missing, since any text has a tree.

use rowan::TextRange;

use crate::{SyntaxKind, SyntaxNode, SyntaxToken};

pub trait AstNode: Sized {
    fn cast(node: SyntaxNode) -> Option<Self>;

    fn syntax(&self) -> &SyntaxNode;

    fn range(&self) -> TextRange {
        self.syntax().text_range()
    }

    /// The node's own tokens, without trivia.
    fn tokens(&self) -> impl Iterator<Item = SyntaxToken> + use<Self> {
        let tokens = self.syntax().children_with_tokens().filter_map(|child| child.into_token());
        tokens.filter(|token| !token.kind().is_trivia())
    }

    fn token(&self, kind: SyntaxKind) -> Option<SyntaxToken> {
        self.tokens().find(|token| token.kind() == kind)
    }
}

/// The first child of type `N` after the token `start`, if it comes before any further token.
fn child_after<N: AstNode>(parent: &SyntaxNode, start: &[SyntaxKind]) -> Option<N> {
    let later = parent.children_with_tokens().skip_while(|child| !start.contains(&child.kind()));
    let solid = later.skip(1).filter(|child| !child.kind().is_trivia());
    solid.map_while(|child| child.into_node()).find_map(N::cast)
}

/// Declares a view for each kind of node, with its accessors. `name: T` is the first child of type
/// `T`, `name: [T]` all of them, and `name: T after K` the one that follows the token `K`.
macro_rules! nodes {
    ($($(#[$doc:meta])* $node:ident { $($field:ident: $type:tt $(after $($start:ident)|+)?),* $(,)? })*) => {$(
        $(#[$doc])*
        #[derive(Debug, Clone, PartialEq, Eq)]
        pub struct $node($crate::SyntaxNode);

        impl $crate::ast::AstNode for $node {
            fn cast(node: $crate::SyntaxNode) -> Option<Self> {
                (node.kind() == $crate::SyntaxKind::$node).then(|| Self(node))
            }

            fn syntax(&self) -> &$crate::SyntaxNode {
                &self.0
            }
        }

        impl $node {
            $(accessor!($field: $type $(after $($start)|+)?);)*
        }
    )*};
}

macro_rules! accessor {
    ($field:ident: [$type:ident]) => {
        pub fn $field(&self) -> impl Iterator<Item = $type> + use<> {
            self.0.children().filter_map($type::cast)
        }
    };
    ($field:ident: $type:ident) => {
        pub fn $field(&self) -> Option<$type> {
            self.0.children().find_map($type::cast)
        }
    };
    ($field:ident: $type:ident after $($start:ident)|+) => {
        pub fn $field(&self) -> Option<$type> {
            $crate::ast::child_after(&self.0, &[$($crate::SyntaxKind::$start),+])
        }
    };
}

/// Declares a view that is one of several kinds of node.
macro_rules! choice {
    ($choice:ident { $($variant:ident($node:ident)),* $(,)? }) => {
        #[derive(Debug, Clone, PartialEq, Eq)]
        pub enum $choice {
            $($variant($node)),*
        }

        impl $crate::ast::AstNode for $choice {
            fn cast(node: $crate::SyntaxNode) -> Option<Self> {
                match node.kind() {
                    $($crate::SyntaxKind::$node => $node::cast(node).map(Self::$variant),)*
                    _ => None,
                }
            }

            fn syntax(&self) -> &$crate::SyntaxNode {
                match self {
                    $(Self::$variant(node) => node.syntax()),*
                }
            }
        }
    };
}

mod expressions;
mod items;
mod names;
mod patterns;
mod types;

pub use self::{expressions::*, items::*, names::*, patterns::*, types::*};

nodes! {
    /// Text that the parser skipped, with the expressions that it found there.
    Error { expressions: [Expr] }
    /// A construct that the language leaves out.
    Unsupported {}
}
