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

    /// The system that a file's first line asks for.
    pub fn of(text: &str) -> Option<Self> {
        Self::directive(text)?.1.parse().ok()
    }
}
