//! The pieces of a line: words, mathematics and code.

use hindsight_typeck::explain::Assignment;

use crate::sanitize::sanitize;

pub(in crate::show) type Line = Vec<Inline>;

#[derive(Clone)]
pub(in crate::show) enum Inline {
    Words(String),
    /// A type, a term or an equation, with the symbols of a lecture.
    Math(String),
    /// A piece of the program, on one line.
    Code(String),
    /// Room for the reader to write in.
    Blank,
}

impl Inline {
    pub(in crate::show) fn text(&self) -> &str {
        match self {
            Self::Words(text) | Self::Math(text) | Self::Code(text) => text,
            Self::Blank => "________",
        }
    }
}

pub(super) fn words(text: &str) -> Inline {
    Inline::Words(sanitize(text))
}

pub(super) fn code(text: &str) -> Inline {
    Inline::Code(sanitize(text))
}

pub(super) fn math(text: &str) -> Inline {
    Inline::Math(
        sanitize(text)
            .replace("->", "→")
            .replace(" * ", " × ")
            .replace("( × )", "( * )")
            .replace(" = ", " ≐ ")
            .replace("( ≐ )", "( = )")
            .replace("forall ", "∀"),
    )
}

/// Words, with what is between backticks made into `quoted`.
pub(super) fn sentence(text: &str, quoted: fn(&str) -> Inline) -> Line {
    let parts = text.split('`').enumerate();
    parts.map(|(index, part)| if index % 2 == 0 { words(part) } else { quoted(part) }).collect()
}

pub(super) fn substitution(assignments: &[Assignment]) -> Inline {
    set(assignments.iter().map(|(variable, term)| format!("{variable} ↦ {term}")))
}

pub(super) fn set(members: impl IntoIterator<Item = String>) -> Inline {
    let members: Vec<String> = members.into_iter().collect();
    math(&if members.is_empty() { "∅".into() } else { members.join(", ") })
}
