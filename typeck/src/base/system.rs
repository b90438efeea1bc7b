//! The type systems that a file can ask for.

/// Which `let`s are polymorphic.
#[derive(
    Debug,
    Clone,
    Copy,
    Default,
    PartialEq,
    Eq,
    strum::Display,
    strum::EnumString,
    strum::VariantNames,
)]
#[strum(serialize_all = "kebab-case")]
pub enum System {
    /// Hindley–Milner, as in OCaml: every `let` is polymorphic.
    #[default]
    Hm,
    /// Only a `let` at the top level is polymorphic.
    HmLight,
    /// The simply typed λ-calculus: no `let` is polymorphic.
    Stlc,
}

impl System {
    /// The name in a first line such as `(* hindsight: hm-light *)`, with its offset. Blank lines
    /// do not count.
    pub(crate) fn directive(text: &str) -> Option<(usize, &str)> {
        let rest = text
            .trim_ascii_start()
            .strip_prefix("(*")?
            .trim_start_matches([' ', '\t'])
            .strip_prefix("hindsight:")?;
        let rest = rest.trim_start_matches([' ', '\t']);
        let name = rest.split(|c: char| c.is_whitespace() || c == '*').next()?;
        Some((text.len() - rest.len(), name))
    }
}

/// How the system of a file is chosen.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Choice {
    /// The file's first line chooses. This system is for a file whose first line names none.
    Default(System),
    Forced(System),
}

impl Default for Choice {
    fn default() -> Self {
        Self::Default(System::default())
    }
}

impl Choice {
    pub(crate) fn of(self, text: &str) -> System {
        match self {
            Self::Default(default) => {
                System::directive(text).and_then(|(_, name)| name.parse().ok()).unwrap_or(default)
            }
            Self::Forced(system) => system,
        }
    }
}
