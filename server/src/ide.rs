//! Editor features, as plain functions from a checked [`Project`](hindsight_typeck::Project) and
//! an offset to plain data. Nothing here knows the protocol.

#[cfg(test)]
mod fixture;
pub mod hover;
pub mod markup;
