//! Syntax trees to types and diagnostics, one definition at a time, kept current through edits.
//!
//! Start at [`Project`], and ask its [`FileView`]s. This crate does no I/O, and knows nothing of editors or terminals.
//!
//! ```
//! use hindsight_typeck::{Isolated, Project};
//!
//! let mut project = Project::default();
//! let file = project.set("twice.ml", "let twice f x = f (f x)");
//! project.check(file, &Isolated);
//! assert_eq!(project.view(file).signature(), "val twice : ('a -> 'a) -> 'a -> 'a\n");
//! ```
//!
//! The passes are recursive, so deeply nested input needs [`with_deep_stack`].
//!
//! The modules are layers, and each imports only from those above it in this table.
//!
//! | layer | job |
//! | --- | --- |
//! | `base` | names, ids and limits |
//! | `program` | the core language that an evaluator runs |
//! | `hir` | a definition as arenas of nodes, lowered from its syntax tree |
//! | `types` | types, modules and scopes, and printing them |
//! | `infer` | the typing rules, the solver and the warnings |
//! | `diagnose` | messages, blame and fixes |
//! | `driver` | files, the cache of definitions and the bundled library |
//! | `query` | hovers, completion and the other questions, and `explain` |
//! | `elaborate` | from checked files to the core language |

mod base;
mod diagnose;
mod driver;
mod elaborate;
mod hir;
mod infer;
pub mod program;
mod query;
mod released;
mod types;

pub use base::{Availability, Choice, FileId, OcamlVersion, System};
pub use diagnose::{
    Accepts, Code, Diagnostic, Edit, Finding, Fix, Fragment, Harm, Location, Names, ProblemChanges,
    ProjectFix, Related, Relation, Reported, Severity, Types, UncheckedPart, blame,
};
pub use driver::{
    Build, Chunk, FileSettings, FileView, Host, Isolated, Occurrence, OtherModule, Owner, Progress,
    Project, Provider, Scratch, Symbol, SymbolKind, Wanted, library_text, module_of,
    preload_library, standard_modules,
};
pub use elaborate::{
    Answer, Elaborator, LibraryItem, Phrase, ProgramItem, Unselectable, WrittenProgram,
};
pub use infer::RecursiveCall;
pub use query::{
    Binder, Declared, DeclaredForm, Description, Domain, Domains, Effects, Exported, Fit, Notes,
    Suggestion, Suggestions, Typed, TypedNode, Typing, explain,
};
pub use released::limits;
pub use types::print::{Extent, Place, show_value, show_value_on_page};

/// Runs `work` on a thread whose stack holds the deepest input that the [`limits`] let through.
pub fn with_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> std::io::Result<T> {
    std::thread::scope(|scope| {
        let thread =
            std::thread::Builder::new().stack_size(limits::STACK_SIZE).spawn_scoped(scope, work)?;
        Ok(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}
