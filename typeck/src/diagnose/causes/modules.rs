//! Mistakes with functors, and with the members that a signature asks for.

mod functors;
mod members;
mod with_type;

pub(crate) use self::with_type::{hidden_types, with_type};
use super::Finder;

pub(super) const FINDERS: &[Finder] = &[functors::find, members::find, with_type::find];
