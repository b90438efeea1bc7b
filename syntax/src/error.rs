//! What the parser reports, and its wording.

use std::fmt;

use rowan::{TextRange, TextSize};
use smol_str::SmolStr;
use thiserror::Error;

use crate::{MAX_DEPTH, SyntaxKind, stack};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct SyntaxError {
    pub kind: ErrorKind,
    pub range: TextRange,
    /// For a construct that lacks its closing token, the token after which that was expected.
    pub due_after: Option<TextRange>,
}

impl SyntaxError {
    /// The same error with each of its ranges mapped.
    pub fn moved(&self, by: impl Fn(TextRange) -> TextRange) -> Self {
        Self { kind: self.kind.clone(), range: by(self.range), due_after: self.due_after.map(by) }
    }

    /// The same error in a text that has `offset` more bytes before it.
    pub fn shifted(&self, offset: TextSize) -> Self {
        self.moved(|range| range + offset)
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Error)]
pub enum ErrorKind {
    #[error("expected {expected} after `{after}`")]
    Missing { expected: Expected, after: SmolStr },
    #[error("expected {expected}, but found `{found}`")]
    Misplaced { expected: Expected, found: SmolStr },
    #[error("`{0}` is a keyword, so it cannot be used as a name")]
    KeywordAsName(SmolStr),
    #[error("this `{opener}` is never closed: it needs a `{}`", closer.spelling())]
    Unclosed { opener: SmolStr, closer: SyntaxKind },
    #[error("this `{opener}` has no `{}`", partner.spelling())]
    Unmatched { opener: SmolStr, partner: SyntaxKind },
    #[error("this `{0}` has no `{1}` before it to belong to")]
    Orphan(SmolStr, &'static str),
    #[error(
        "this `else` has no `if` before it to belong to; a `;` ends an `if`, so several steps after `then` need `begin … end`"
    )]
    OrphanElse,
    #[error(
        "this `else` has no `if`: the `;` before it ends the `if`, so remove that, or put the `then` branch in parentheses"
    )]
    ElseAfterSemicolon,
    #[error("`{0}` cannot come here")]
    Unexpected(SmolStr),
    #[error("this `{0}` needs parentheses around it to be an argument")]
    BareArgument(SmolStr),
    #[error("this `;` joins the next `let` to this definition: remove it, or write `;;`")]
    TrailingSemicolon,
    #[error(
        "this `let … in` is outside every definition: it needs a `;` before it to continue the one above, or `;;` to stand alone"
    )]
    StrayLetIn,
    #[error("an expression at the top level needs `;;` before it")]
    StrayExpression,
    #[error("`<-` assigns to a record field or an array element; for a reference, use `:=`")]
    NotAssignable,
    #[error("`..` makes a range of characters only; for numbers, use a `when` guard")]
    RangeOfNonCharacters,
    #[error("`val` belongs in a signature; to define a value, use `let`")]
    OnlyInSignature,
    #[error("a signature lists values with `val name : type`, and cannot define them")]
    OnlyInStructure,
    #[error(
        "this comment is never closed: it needs a `*)`, and each `\"` inside it needs a partner"
    )]
    UnclosedComment,
    #[error("this `*)` closes no comment")]
    StrayCommentEnd,
    #[error("this string is never closed")]
    UnclosedString,
    #[error("this attribute is never closed: it needs a `]`")]
    UnclosedAttribute,
    #[error("`{0}` is not a number, and a name cannot start with a digit")]
    BadNumber(SmolStr),
    #[error("single quotes hold exactly one ASCII character; a string needs double quotes")]
    BadChar,
    #[error("an escape in this string names a character that does not exist")]
    BadEscape,
    #[error("{}", crate::pasted::describe(*.0))]
    BadCharacter(char),
    /// The parser never reports this. It is kept for programs that name it.
    #[error("{0} are not part of Hindsight's language")]
    Unsupported(Feature),
    #[error(
        "this definition is nested more than {} levels deep, so it is not checked",
        stack::depth_limit(MAX_DEPTH)
    )]
    TooDeep,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Expected {
    Token(SyntaxKind),
    Phrase(&'static str),
}

impl fmt::Display for Expected {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Token(kind) => write!(f, "`{}`", kind.spelling()),
            Self::Phrase(phrase) => f.write_str(phrase),
        }
    }
}

/// The argument of [`ErrorKind::Unsupported`], which the parser never reports.
#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display)]
pub enum Feature {
    #[strum(to_string = "objects and classes")]
    Objects,
    #[strum(to_string = "labelled and optional arguments")]
    Labels,
    #[strum(to_string = "polymorphic variants")]
    PolymorphicVariants,
    #[strum(to_string = "GADTs and locally abstract types")]
    Gadts,
    #[strum(to_string = "first-class modules")]
    FirstClassModules,
    #[strum(to_string = "recursive modules")]
    RecursiveModules,
    #[strum(to_string = "extension nodes")]
    Extensions,
    #[strum(to_string = "extensible variants")]
    ExtensibleVariants,
    #[strum(to_string = "binding operators")]
    BindingOperators,
    #[strum(to_string = "big arrays and user-defined indexing operators")]
    Indexing,
    #[strum(to_string = "constraints on type parameters")]
    TypeConstraints,
}
