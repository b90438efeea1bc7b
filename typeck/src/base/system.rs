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
    /// Hindley–Milner, as in OCaml: every one.
    #[default]
    Hm,
    /// Only those at the top level.
    HmLight,
    /// The simply typed λ-calculus: none.
    Stlc,
}

impl System {
    /// The name in a first line such as `(* hindsight: hm-light *)`, with its offset.
    pub(crate) fn directive(text: &str) -> Option<(usize, &str)> {
        let rest =
            text.strip_prefix("(*")?.trim_start_matches([' ', '\t']).strip_prefix("hindsight:")?;
        let rest = rest.trim_start_matches([' ', '\t']);
        let name = rest.split(|c: char| c.is_whitespace() || c == '*').next()?;
        Some((text.len() - rest.len(), name))
    }
}

/// How the system of a file is chosen.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Choice {
    /// By its first line, or else this.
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
