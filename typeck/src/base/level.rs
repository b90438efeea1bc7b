//! Levels, which tell what a `let` may generalise without a search of the environment.

/// How many `let`s deep a variable was made, lowered whenever it meets an outer one. A variable
/// that is still deeper than its `let` when that ends occurs nowhere in Γ, and can be generalised.
///
/// Any other node's level is no lower than those inside it, so a walk can stop early.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Level(u32);

impl Level {
    pub(crate) const OUTERMOST: Self = Self(0);
    /// Quantified: each use takes a fresh copy.
    pub(crate) const GENERIC: Self = Self(u32::MAX);

    pub(crate) fn deeper(self) -> Self {
        Self(self.0 + 1)
    }

    pub(crate) fn shallower(self) -> Self {
        Self(self.0 - 1)
    }
}
