//! Answers to questions about a checked file, for an editor or the command line.

mod analysis;
mod declarations;
mod domains;
pub mod explain;

pub(crate) use self::analysis::Analysis;
pub use self::analysis::{
    Binder, Description, Effects, Fit, Notes, Suggestion, Suggestions, TypedNode, Typing,
};
pub use self::domains::{Declared, DeclaredForm, Domain, Domains, Exported, Typed};
