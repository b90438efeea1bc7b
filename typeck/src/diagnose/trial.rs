//! Trying an edit without making it.
//!
//! A fix, an action and a rename all ask one question: with this [`Edit`], which problems come and
//! go, which exported types change, and which names refer to something else? The edited text is
//! checked, and [`compare`] sets what was found beside what was found before. The caller says which
//! answers it [`Accepts`].
//!
//! The text that is checked is a [`Passage`], if the edit stays within a few definitions. Otherwise
//! it is a copy of the project: see [`Project::try_edit`](crate::Project::try_edit).

mod common_edits;
mod comparison;
mod context;
mod edit;
mod oddities;
mod other_files;
mod overlay;
mod passage;

pub(crate) use self::common_edits::{parenthesizing, rebracketing};
pub(crate) use self::comparison::{Findings, Side, compare};
pub(crate) use self::context::TrialContext;
pub use self::edit::{Edit, Fragment};
pub(crate) use self::oddities::Oddity;
pub(crate) use self::other_files::OtherFiles;
pub(crate) use self::passage::{CheckedItem, Outcome, Passage};
use crate::diagnose::{Code, Location};

/// The answers that a caller accepts. What it accepts in any case is not worked out.
#[derive(Clone, Copy)]
pub struct Accepts<'a> {
    /// Whether the edit may add this problem.
    pub new_problem: &'a dyn Fn(&Finding) -> bool,
    pub types: Types,
    pub names: Names,
}

/// What may become of the types of the values that definitions export.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Types {
    Same,
    MayChange,
    /// The edited definition is still being written. So its type may change, and what that does to
    /// its users is not asked.
    Unfinished,
}

/// What may become of the declarations that names refer to. A signature's `val` refers to the
/// definition that meets it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Names {
    Same,
    MayChange,
}

impl Accepts<'_> {
    /// Only warnings on code that still compiles, which a weak type does not.
    pub const WARNINGS: Self = Self {
        new_problem: &|it| !it.is_error && it.code != Code::WeakType,
        types: Types::Same,
        names: Names::Same,
    };

    /// For an edit that writes holes or fills them.
    pub const UNFINISHED: Self = Self {
        new_problem: &|it| it.code == Code::TypedHole || (Self::WARNINGS.new_problem)(it),
        types: Types::Unfinished,
        names: Names::MayChange,
    };

    /// For a caller that weighs the problems itself.
    pub const ANYTHING: Self =
        Self { new_problem: &|_| true, types: Types::MayChange, names: Names::MayChange };
}

/// An error or a warning. Like every place in an answer, its place is in the text before the edit.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    pub code: Code,
    pub is_error: bool,
    pub place: Location,
}

/// The problems that come and go with an edit.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ProblemChanges {
    pub added: Vec<Finding>,
    pub ended: Vec<Finding>,
}

/// The first answer that the caller does not accept.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Harm {
    /// The edit cannot be made: its parts overlap or reach outside the text, or the file is not the
    /// user's to edit.
    Impossible,
    Problem(Finding),
    /// What is declared here gets another type.
    Type(Location),
    /// The name here refers to something else, or the item here meets another `val`.
    Name(Location),
    /// A name that the edit touches is also here, in text whose names are not resolved.
    Unread(Location),
}
