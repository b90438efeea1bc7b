//! Editor features, as plain functions from a checked [`Project`](hindsight_typeck::Project) and
//! an offset to plain data. Nothing here knows the protocol.

pub mod actions;
pub mod completion;
mod cursor;
pub mod definition;
pub mod docs;
#[cfg(test)]
mod fixture;
pub mod folding;
pub mod highlighting;
pub mod hover;
pub mod indent;
pub mod inferred;
pub mod markup;
pub mod references;
pub mod rename;
pub mod selection;
pub mod signature_help;
pub mod symbols;
