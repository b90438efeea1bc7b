//! An example of a value that a match has no case for.

use std::rc::Rc;

use super::{Constructor, RowTag, TypeCon};
use crate::base::Name;
use crate::hir::Literal;

/// What the outermost part of a pattern tests for.
#[derive(Debug, Clone)]
pub(crate) enum Tag {
    Constructor(Constructor),
    /// A tag of a polymorphic variant.
    Variant(RowTag, Siblings),
    Literal(Literal),
    Tuple(usize),
    LabelledTuple(Rc<[Option<Name>]>),
    Record(TypeCon),
    Array(usize),
    Lazy,
}

/// All the tags that a polymorphic variant can have, unless it is open.
pub(crate) type Siblings = Option<Rc<[RowTag]>>;

/// A value, with `_` for the parts that do not matter.
#[derive(Debug, Clone)]
pub(crate) enum Witness {
    Any,
    Node(Tag, Vec<Witness>),
}
