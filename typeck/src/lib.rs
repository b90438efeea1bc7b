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

mod base;
mod diagnose;
mod driver;
mod hir;
mod infer;
mod query;
mod types;

pub use base::{Choice, FileId, System, limits};
pub use diagnose::{Code, Diagnostic, Fix, Location, Related, Relation, Severity, blame};
pub use driver::{
    Host, Isolated, Occurrence, Progress, Project, Symbol, SymbolKind, library_text, module_of,
    preload_library,
};
pub use query::{Binder, Description, Fit, Suggestion, Suggestions, Typing, explain};

/// Runs `work` on a thread whose stack holds the deepest input that the [`limits`] let through.
pub fn with_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> std::io::Result<T> {
    std::thread::scope(|scope| {
        let thread =
            std::thread::Builder::new().stack_size(limits::STACK_SIZE).spawn_scoped(scope, work)?;
        Ok(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}
