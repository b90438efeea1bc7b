//! The language server.
//!
//! ```text
//! message ─ transport ─▶ dispatch ─▶ tower-lsp ─▶ backend ─▶ worker: session ─▶ ide
//! ```
//!
//! Messages reach the worker in the order in which they arrive, so no request overtakes an edit.
//! A [`Server`] runs all of this on one thread, and [`serve`] connects one to standard input and output.

mod backend;
mod capabilities;
mod chunks;
mod convert;
mod dispatch;
mod documents;
mod features;
mod interruption;
mod library_files;
mod live_values;
mod long_replies;
mod server;
mod session;
mod settings;
#[cfg(not(target_family = "wasm"))]
mod stdio;
pub mod transport;
mod uri;
mod watching;
mod worker;

pub use self::dispatch::Exit;
pub use self::server::Server;
#[cfg(not(target_family = "wasm"))]
pub use self::stdio::serve;
