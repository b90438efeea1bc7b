//! The `hindsight` program: editor features in [`ide`], served by [`lsp`] and [`cli`] for the files
//! that [`workspace`] finds.

#[cfg(not(target_family = "wasm"))]
mod assignment;
#[cfg(not(target_family = "wasm"))]
pub mod cli;
pub mod console;
mod dependencies;
mod disk;
pub mod ide;
mod lines;
mod live;
pub mod lsp;
pub mod platform;
mod run;
mod sanitize;
pub mod show;
mod stepping;
mod terminal;
pub mod toplevel;
pub mod workspace;
