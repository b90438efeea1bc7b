//! The `hindsight` program: editor features in [`ide`], served by [`lsp`] and [`cli`] for the files
//! that [`workspace`] finds.

pub mod cli;
mod disk;
pub mod ide;
mod lines;
pub mod lsp;
mod sanitize;
pub mod show;
pub mod workspace;
