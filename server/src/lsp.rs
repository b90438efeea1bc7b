//! The language server.
//!
//! ```text
//! message ─ transport ─▶ dispatch ─▶ tower-lsp ─▶ backend ─▶ worker: session ─▶ ide
//! ```
//!
//! Messages reach the worker in the order in which they arrive, so no request overtakes an edit.
//! [`serve`] gives reading, dispatch and the worker a thread each. [`SingleThreaded`] runs them in turn.

mod backend;
mod capabilities;
mod chunks;
mod convert;
mod dispatch;
mod documents;
mod features;
mod interruption;
mod library_files;
mod long_replies;
mod session;
mod settings;
mod single_threaded;
#[cfg(not(target_family = "wasm"))]
mod threads;
pub mod transport;
mod uri;
mod watching;
mod worker;

pub use self::dispatch::Exit;
pub use self::single_threaded::SingleThreaded;
#[cfg(not(target_family = "wasm"))]
pub use self::threads::serve;
