//! Variance: whether a type parameter stands for values that are produced, consumed, or both.

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Variance {
    pub(crate) positive: bool,
    pub(crate) negative: bool,
}

impl Variance {
    pub(crate) const UNUSED: Self = Self { positive: false, negative: false };
    pub(crate) const COVARIANT: Self = Self { positive: true, negative: false };
    pub(crate) const CONTRAVARIANT: Self = Self { positive: false, negative: true };
    pub(crate) const INVARIANT: Self = Self { positive: true, negative: true };

    /// Whether a parameter that is used with this variance may be declared with the `other`.
    pub(crate) fn is_allowed_by(self, other: Self) -> bool {
        self.join(other) == other
    }

    pub(crate) fn join(self, other: Self) -> Self {
        Self {
            positive: self.positive || other.positive,
            negative: self.negative || other.negative,
        }
    }

    /// The variance of a position that has variance `inner` within a position of this variance. In
    /// `('a -> int) -> int`, two contravariant positions make `'a` covariant.
    pub(crate) fn compose(self, inner: Self) -> Self {
        Self {
            positive: (self.positive && inner.positive) || (self.negative && inner.negative),
            negative: (self.positive && inner.negative) || (self.negative && inner.positive),
        }
    }
}
