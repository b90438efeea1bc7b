//! Runs the earlier layers on whole files, and after an edit runs them again only where needed.
//!
//! A [`Project`] holds a [`Document`] for each file, and a document holds the [`cache`] of its
//! definitions. The bundled library is a set of documents too.

pub(crate) mod cache;
mod document;
mod host;
mod library;
mod occurrence;
mod project;

pub use self::cache::Chunk;
pub(crate) use self::document::Document;
pub use self::document::module_of;
pub use self::host::{Build, FileSettings, Host, Isolated, OtherModule, Owner, Provider, Wanted};
pub use self::library::{library_text, preload_library, standard_modules};
pub use self::occurrence::{Occurrence, Symbol, SymbolKind};
pub use self::project::{FileView, Progress, Project, Scratch};
