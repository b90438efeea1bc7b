//! Syntax errors that are one or two tokens away from a program.

mod blocks;
mod brackets;
mod functor_arguments;
mod match_shape;
mod pasted;
mod recursive_modules;
mod token_edits;

pub(super) use self::token_edits::{KEYWORDS, confusion};
use super::Finder;

pub(super) const FINDERS: &[Finder] = &[
    blocks::find,
    functor_arguments::find,
    brackets::find,
    token_edits::find,
    match_shape::find,
    pasted::find,
    recursive_modules::find,
];
