//! Syntax trees to types and diagnostics, one definition at a time, kept current through edits.
//!
//! Start at [`Project`]. This crate does no I/O, and knows nothing of editors or terminals.
//!
//! ```
//! use hindsight_typeck::{Isolated, Project};
//!
//! let mut project = Project::default();
//! let file = project.set("twice.ml", "let twice f x = f (f x)");
//! project.check(file, &Isolated);
//! assert_eq!(project.signature(file), "val twice : ('a -> 'a) -> 'a -> 'a\n");
//! ```
//!
//! The passes recur on the tree and on types, so deep input needs [`with_deep_stack`].

mod analysis;
pub mod blame;
mod cache;
mod contrast;
mod diagnostic;
mod document;
pub mod explain;
mod fill;
mod fuel;
mod hir;
mod infer;
mod library;
pub mod limits;
mod lint;
mod lower;
mod matcher;
mod modules;
mod name;
mod origin;
mod outline;
mod print;
mod problem;
mod project;
mod repair;
mod scope;
mod settle;
mod solve;
mod system;
mod types;
mod wording;

pub use analysis::{
    Binder, Description, Fit, Occurrence, Suggestion, Suggestions, Symbol, SymbolKind, Typing,
};
pub use diagnostic::{Code, Diagnostic, Fix, Location, Related, Relation, Severity};
pub use document::module_of;
pub use library::{library_text, preload_library};
pub use origin::FileId;
pub use project::{Host, Isolated, Progress, Project};
pub use system::{Choice, System};

/// Runs `work` on a thread whose stack holds the deepest input that the [`limits`] let through.
pub fn with_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> std::io::Result<T> {
    std::thread::scope(|scope| {
        let thread =
            std::thread::Builder::new().stack_size(limits::STACK_SIZE).spawn_scoped(scope, work)?;
        Ok(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}
