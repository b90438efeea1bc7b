//! The `hindsight` program: editor features in [`ide`], served by [`lsp`] and [`cli`].

pub mod cli;
mod disk;
pub mod ide;
mod lines;
pub mod lsp;
mod sanitize;
pub mod show;
