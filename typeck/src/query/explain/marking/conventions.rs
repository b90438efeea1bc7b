//! The tables by which answers are read, and the words of each mark.

use strum::VariantArray;

use super::Mark;
use crate::query::explain::Convention;
use crate::query::explain::equations::{BASE_TYPES, TYPE_CONSTRUCTORS, spellings};

/// The most characters of an answer, of a term in a mark, and of the text that a mark quotes.
pub(super) const ANSWER_LENGTH: usize = 2_000;
pub(super) const SHOWN_LENGTH: usize = 80;
pub(super) const QUOTED_LENGTH: usize = 24;

/// The most symbols to which an answer's bindings are written out in each other.
pub(super) const RESOLVED_SIZE: usize = 5_000;

/// What word processors, Markdown and LaTeX make of plain characters.
pub(super) const RESPELLINGS: &[(&str, &str)] = &[
    ("’", "'"),
    ("‘", "'"),
    ("´", "'"),
    ("–", "-"),
    ("—", "-"),
    ("−", "-"),
    ("-->", "->"),
    ("\u{A0}", " "),
    ("\u{FEFF}", ""),
    ("\t", " "),
    ("\r", "\n"),
    ("`", ""),
    ("$", ""),
    ("\\{", "{"),
    ("\\}", "}"),
    ("\\mapsto", "↦"),
];

/// How an answer starts that says there is no type or no unifier, in small letters.
pub(super) const NO_SOLUTION: &[&str] = &[
    "none",
    "no",
    "not",
    "there is no",
    "there is none",
    "it has no",
    "it has none",
    "has no",
    "fail",
    "fails",
    "failure",
    "clash",
    "occurs",
    "error",
    "type error",
    "untypable",
    "untypeable",
    "ill-typed",
    "ill typed",
    "impossible",
    "unsolvable",
    "cannot",
    "false",
    "⊥",
];

pub(super) const QUANTIFIERS: &[&str] = &["∀", "forall ", "\\forall"];

/// The names that an answer may give to its unifier, in small letters.
pub(super) const LABELS: &[&str] =
    &["σ", "θ", "s", "u", "mgu", "unifier", "answer", "sigma", "theta"];

/// The empty substitution, in small letters.
pub(super) const EMPTY: &[&str] = &["∅", "ε", "empty", "id", "identity", "true", "yes"];

pub(super) const SEPARATORS: &[&str] = &["\n", ",", ";", " and ", "∧", "∘"];

/// The ways to write that a variable stands for a term, with those that could be misread last.
pub(super) const SIGNS: &[&str] =
    &["↦", "|->", ":=", "<-", "←", "=>", "≐", "≡", "=", "/", ":", "->", "→"];

/// Those of them that may have the variable on the right.
pub(super) const EITHER_WAY: &[&str] = &["=", "≐", "≡", "/"];

#[derive(Clone, Copy, PartialEq, Eq, strum::IntoStaticStr, VariantArray)]
pub(super) enum Words {
    RightType,
    RightWeakType,
    RightUnifier,
    RightNone,
    HasType,
    HasUnifier,
    NoType,
    TypeFixed,
    TypeMerged,
    TypeTooFree,
    TypeTooSeparate,
    MoreArguments,
    FewerArguments,
    WrongArgument,
    WrongResult,
    NoUnifier,
    UnifierFixed,
    UnifierMerged,
    Empty,
    TooLong,
    Unreadable,
    UnreadableAfter,
    NoBinding,
    NotAVariable,
    BoundTwice,
}

impl Words {
    /// `#0` stands for the first detail, and so on. The words of a right answer start with "Right".
    fn template(self) -> &'static str {
        match self {
            Self::RightType => "Right: that is the most general type.",
            Self::RightWeakType => {
                "Right, though the value restriction keeps it from being polymorphic."
            }
            Self::RightUnifier => "Right: that is a most general unifier.",
            Self::RightNone => "Right. #0",
            Self::HasType => "No, this term has a type.",
            Self::HasUnifier => "No, these equations have a unifier.",
            Self::NoType => {
                "That is not a type of this term. Work through the steps to see what each part needs."
            }
            Self::TypeFixed => {
                "The term has that type, but it is not the most general: a variable would do where you have `#1`."
            }
            Self::TypeMerged => {
                "The term has that type, but it is not the most general: `#2` stands for two types that need not be the same."
            }
            Self::TypeTooFree => {
                "That is too general, so it is not a type of this term: `#0` cannot be just any type."
            }
            Self::TypeTooSeparate => {
                "That is too general, so it is not a type of this term: `#0` and `#1` have to be the same."
            }
            Self::MoreArguments => {
                "That is not a type of this term. Yours takes more arguments than the term does."
            }
            Self::FewerArguments => {
                "That is not a type of this term. Yours takes fewer arguments than the term does."
            }
            Self::WrongArgument => "That is not a type of this term. Look again at argument #0.",
            Self::WrongResult => "That is not a type of this term. Look again at its result.",
            Self::NoUnifier => {
                "That is not a unifier: it makes the sides of equation #0 into `#1` and `#2`, which differ."
            }
            Self::UnifierFixed => {
                "That is a unifier, but not the most general: `#0` need not be `#1`."
            }
            Self::UnifierMerged => {
                "That is a unifier, but not the most general: `#0` and `#1` need not be the same."
            }
            Self::Empty => "There is no answer.",
            Self::TooLong => "That cannot be read: it is too long.",
            Self::Unreadable => "That cannot be read at its start: #0.",
            Self::UnreadableAfter => "That cannot be read after `#1`: #0.",
            Self::NoBinding => {
                "That cannot be read at `#0`: write each binding as `x = term`, with commas between."
            }
            Self::NotAVariable => {
                "That cannot be read: only a variable can be bound, and `#0` is not one."
            }
            Self::BoundTwice => "That cannot be read: a variable is bound twice.",
        }
    }

    pub(super) fn with(self, details: &[&str]) -> Mark {
        let mut pieces = self.template().split('#');
        let mut words = pieces.next().unwrap_or_default().to_owned();
        for (number, rest) in pieces.map(|it| it.split_at(1)) {
            words.extend([
                number.parse().ok().and_then(|it: usize| details.get(it)).unwrap_or(&""),
                rest,
            ]);
        }
        Mark { is_right: words.starts_with("Right"), words }
    }
}

/// All the tables and the words, for a marker that is written in another language.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Conventions {
    pub limits: Vec<(&'static str, usize)>,
    pub lists: Vec<(&'static str, &'static [&'static str])>,
    pub tables: Vec<(&'static str, Vec<(&'static str, &'static str)>)>,
    /// For each convention, a regular expression for its variables.
    pub variables: Vec<(Convention, &'static str)>,
}

impl Default for Conventions {
    fn default() -> Self {
        Self {
            limits: vec![
                ("answer", ANSWER_LENGTH),
                ("shown", SHOWN_LENGTH),
                ("quoted", QUOTED_LENGTH),
                ("resolved", RESOLVED_SIZE),
            ],
            lists: vec![
                ("base_types", &BASE_TYPES),
                ("type_constructors", &TYPE_CONSTRUCTORS),
                ("no_solution", NO_SOLUTION),
                ("quantifiers", QUANTIFIERS),
                ("labels", LABELS),
                ("empty", EMPTY),
                ("separators", SEPARATORS),
                ("signs", SIGNS),
                ("either_way", EITHER_WAY),
            ],
            tables: vec![
                ("spellings", spellings()),
                ("respellings", RESPELLINGS.into()),
                ("words", Words::VARIANTS.iter().map(|&it| (it.into(), it.template())).collect()),
            ],
            variables: Convention::VARIANTS.iter().map(|&it| (it, it.variable_pattern())).collect(),
        }
    }
}
