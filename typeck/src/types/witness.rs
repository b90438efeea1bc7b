//! An example of a value that a match has no case for.

use super::{Constructor, TypeCon};
use crate::hir::Literal;

/// What the outermost part of a pattern tests for.
#[derive(Debug, Clone)]
pub(crate) enum Tag {
    Constructor(Constructor),
    Literal(Literal),
    Tuple(usize),
    Record(TypeCon),
    Array(usize),
    Lazy,
}

/// A value, with `_` for the parts that do not matter.
#[derive(Debug, Clone)]
pub(crate) enum Witness {
    Any,
    Node(Tag, Vec<Witness>),
}
