//! Typed views of the tree. Any child may be missing, since text with syntax errors has a tree too.

pub use rowan::NodeOrToken;
use rowan::TextRange;

use crate::{SyntaxKind, SyntaxNode};

pub trait AstNode<'t>: Copy {
    fn cast(node: Node<'t>) -> Option<Self>;

    fn node(self) -> Node<'t>;

    /// The view of a node that was reached by one of rowan's cursors.
    fn of(node: &'t SyntaxNode) -> Option<Self> {
        Self::cast(Node::of(node)?)
    }

    fn range(self) -> TextRange {
        self.node().range()
    }

    /// The node's own tokens, without trivia.
    fn tokens(self) -> impl Iterator<Item = Token<'t>> {
        let tokens = self.node().elements().filter_map(NodeOrToken::into_token);
        tokens.filter(|token| !token.kind().is_trivia())
    }

    /// Whether one of the node's own tokens is `[@name]`.
    fn has_attribute(self, name: &str) -> bool {
        let tokens = self.node().elements().filter_map(NodeOrToken::into_token);
        tokens.filter(|it| it.kind() == SyntaxKind::Attribute).any(|it| {
            let inside = it.text().trim_matches(['[', '@', ']', ' ']);
            inside.strip_prefix("ocaml.").unwrap_or(inside) == name
        })
    }

    fn token(self, kind: SyntaxKind) -> Option<Token<'t>> {
        self.tokens().find(|token| token.kind() == kind)
    }
}

/// The first child of type `N` after the token `start`, if it comes before any further token.
fn child_after<'t, N: AstNode<'t>>(parent: Node<'t>, start: &[SyntaxKind]) -> Option<N> {
    let mut elements = parent.elements();
    elements.find(|it| it.as_token().is_some_and(|token| start.contains(&token.kind())))?;
    let non_trivia =
        elements.filter(|it| it.as_token().is_none_or(|token| !token.kind().is_trivia()));
    non_trivia.map_while(NodeOrToken::into_node).find_map(N::cast)
}

/// Declares a view for each kind of node, with its accessors. `name: T` is the first child of type
/// `T`, `name: [T]` all of them, and `name: T after K` the one that follows the token `K`.
macro_rules! nodes {
    ($($(#[$doc:meta])* $node:ident {
        $($field:ident: $type:tt $(after $($start:ident)|+)?),* $(,)?
    })*) => {$(
        $(#[$doc])*
        #[derive(Debug, Clone, Copy)]
        pub struct $node<'t>($crate::ast::Node<'t>);

        impl<'t> $crate::ast::AstNode<'t> for $node<'t> {
            fn cast(node: $crate::ast::Node<'t>) -> Option<Self> {
                (node.kind() == $crate::SyntaxKind::$node).then_some(Self(node))
            }

            fn node(self) -> $crate::ast::Node<'t> {
                self.0
            }
        }

        impl<'t> $node<'t> {
            $(accessor!($field: $type $(after $($start)|+)?);)*
        }
    )*};
}

macro_rules! accessor {
    ($field:ident: [$type:ident]) => {
        pub fn $field(self) -> impl Iterator<Item = $type<'t>> {
            self.0.children().filter_map($type::cast)
        }
    };
    ($field:ident: $type:ident) => {
        pub fn $field(self) -> Option<$type<'t>> {
            self.0.children().find_map($type::cast)
        }
    };
    ($field:ident: $type:ident after $($start:ident)|+) => {
        pub fn $field(self) -> Option<$type<'t>> {
            $crate::ast::child_after(self.0, &[$($crate::SyntaxKind::$start),+])
        }
    };
}

/// Declares a view that is one of several kinds of node.
macro_rules! choice {
    ($choice:ident { $($variant:ident($node:ident)),* $(,)? }) => {
        #[derive(Debug, Clone, Copy)]
        pub enum $choice<'t> {
            $($variant($node<'t>)),*
        }

        impl<'t> $crate::ast::AstNode<'t> for $choice<'t> {
            fn cast(node: $crate::ast::Node<'t>) -> Option<Self> {
                match node.kind() {
                    $($crate::SyntaxKind::$node => $node::cast(node).map(Self::$variant),)*
                    _ => None,
                }
            }

            fn node(self) -> $crate::ast::Node<'t> {
                match self {
                    $(Self::$variant(view) => view.node()),*
                }
            }
        }
    };
}

mod classes;
mod cursor;
mod expressions;
mod extensions;
mod items;
mod names;
mod patterns;
mod types;

pub use self::{
    classes::*, cursor::*, expressions::*, extensions::*, items::*, names::*, patterns::*, types::*,
};

nodes! {
    /// Text that the parser skipped, with the expressions that it found there.
    Error { expressions: [Expr] }
    /// No tree has this node. It is kept for programs that name it.
    Unsupported {}
}
