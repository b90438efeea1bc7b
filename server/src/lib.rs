//! The `hindsight` program: editor features in [`ide`], served by [`lsp`] and [`cli`] for the files
//! that [`workspace`] finds.

#[cfg(not(target_family = "wasm"))]
pub mod cli;
mod disk;
pub mod ide;
mod lines;
pub mod lsp;
pub mod platform;
mod sanitize;
pub mod show;
pub mod toplevel;
pub mod workspace;
