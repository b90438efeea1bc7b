//! Text to a lossless syntax tree, for any text, kept current through edits.
//!
//! Start at [`Source`]. This crate knows nothing of types, files or editors.
//!
//! ```
//! use hindsight_syntax::{Source, SourceKind, TextRange};
//!
//! let mut source = Source::parse("let a = (1\nlet b = 2\n", SourceKind::Implementation);
//! assert_eq!(source.errors().count(), 1);
//! source.edit(TextRange::empty(10.into()), ")");
//! assert_eq!(source.errors().count(), 0);
//! assert_eq!(source.tree().to_string(), "let a = (1)\nlet b = 2\n");
//! ```

pub mod ast;
mod attributes;
mod backtrack_budget;
mod builder;
mod comments;
mod docs;
mod error;
pub mod format;
pub mod generators;
mod grammar;
mod kind;
mod lexer;
pub mod literal;
pub mod notation;
mod parser;
pub mod pasted;
mod source;
pub mod stack;
pub mod text;

pub use attributes::{ItemAttribute, StringAttribute};
pub use comments::CommentFault;
pub use error::{ErrorKind, Expected, Feature, SyntaxError};
pub use kind::SyntaxKind;
pub use rowan::{GreenNode, TextRange, TextSize};
pub use source::{BlockSplice, Entry, Piece, Preview, Source, SourceKind, Splice};
pub use text::TextEdit;

/// The deepest tree that the parser builds. A definition nested deeper stays a flat run of tokens.
pub const MAX_DEPTH: usize = 5_000;

/// The most tokens that a text may have, blanks aside. One with more is not parsed.
pub const MAX_TOKENS: usize = 3_000_000;

/// The marker type that ties rowan's trees to [`SyntaxKind`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Ml {}

impl rowan::Language for Ml {
    type Kind = SyntaxKind;

    fn kind_from_raw(raw: rowan::SyntaxKind) -> SyntaxKind {
        SyntaxKind::from_repr(raw.0).unwrap_or(SyntaxKind::Error)
    }

    fn kind_to_raw(kind: SyntaxKind) -> rowan::SyntaxKind {
        rowan::SyntaxKind(kind as u16)
    }
}

pub type SyntaxNode = rowan::SyntaxNode<Ml>;
pub type SyntaxToken = rowan::SyntaxToken<Ml>;
type SyntaxElement = rowan::SyntaxElement<Ml>;
