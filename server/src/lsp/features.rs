//! Each request: from its parameters to a function of [`crate::ide`], and from that to its result.

pub(super) mod actions;
pub(super) mod custom;
mod dune;
pub(super) mod editing;
pub(super) mod formatting;
pub(super) mod hints;
pub(super) mod navigation;
pub(super) mod pages;
pub(super) mod tokens;
pub(super) mod whole_file;
