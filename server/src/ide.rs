//! Editor features, as plain functions from a checked [`Project`](hindsight_typeck::Project) and
//! an offset to plain data. Nothing here knows the protocol.

pub mod actions;
pub mod completion;
pub(crate) mod cursor;
pub mod definition;
pub mod docs;
#[cfg(test)]
mod fixture;
pub mod folding;
pub mod highlighting;
pub mod holes;
pub mod hover;
pub mod indent;
pub mod inferred;
pub mod interface;
pub mod markup;
pub mod references;
pub mod rename;
pub mod running;
pub mod selection;
pub mod signature_help;
pub mod symbols;
