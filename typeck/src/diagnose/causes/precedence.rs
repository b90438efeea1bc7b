//! Arguments that OCaml groups otherwise than they were meant.

mod constructor_arguments;
mod negative_argument;
mod operator_in_argument;

use super::Finder;

pub(super) const FINDERS: &[Finder] =
    &[negative_argument::find, operator_in_argument::find, constructor_arguments::find];
