//! From the problems that inference finds to diagnostics: their words, their likeliest cause, and
//! their fixes.

pub mod blame;
mod diagnostic;
mod fill;
pub(crate) mod repair;
mod trial;
pub(crate) mod wording;

pub(crate) use self::diagnostic::Draft;
pub use self::diagnostic::{Code, Diagnostic, Fix, Location, Related, Relation, Severity};
pub(crate) use self::fill::HoleFiller;
pub(crate) use self::trial::{CheckedRepair, TrialContext};
