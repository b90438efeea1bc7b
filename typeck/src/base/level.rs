//! Levels, which tell what a `let` may generalise without a search of the environment.

/// The number of `let`s around the place where a type variable was made. Unifying two variables
/// gives both the lower level. A variable that is still deeper than its `let` when that ends occurs
/// nowhere in Γ, and can be generalised.
///
/// A type such as `α → β` has a level too, at least as deep as every level inside it. So a walk
/// that looks for deep variables can skip a shallow type.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Level(u32);

impl Level {
    pub(crate) const OUTERMOST: Self = Self(0);
    /// The level of a quantified variable: each use takes a fresh copy of it.
    pub(crate) const GENERIC: Self = Self(u32::MAX);

    pub(crate) fn deeper(self) -> Self {
        Self(self.0 + 1)
    }

    pub(crate) fn shallower(self) -> Self {
        Self(self.0 - 1)
    }
}
