//! What arithmetic and comparison compute, for the machine and the stepper alike.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum IntegerOperator {
    Multiply,
    Divide,
    Remainder,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
    ShiftRightSigned,
}

impl IntegerOperator {
    pub(crate) fn of_primitive(key: &str) -> Option<Self> {
        Some(match key {
            "%*" => Self::Multiply,
            "%/" => Self::Divide,
            "%mod" => Self::Remainder,
            "%land" => Self::And,
            "%lor" => Self::Or,
            "%lxor" => Self::Xor,
            "%lsl" => Self::ShiftLeft,
            "%lsr" => Self::ShiftRight,
            "%asr" => Self::ShiftRightSigned,
            _ => return None,
        })
    }

    /// The result for integers of so many `bits`. `None` for a division by zero.
    #[inline(always)]
    pub(crate) fn apply(self, a: i64, b: i64, bits: u32) -> Option<i64> {
        Some(match self {
            Self::Divide | Self::Remainder if b == 0 => return None,
            Self::Multiply => a.wrapping_mul(b),
            Self::Divide => a.wrapping_div(b),
            Self::Remainder => a.wrapping_rem(b),
            Self::And => a & b,
            Self::Or => a | b,
            Self::Xor => a ^ b,
            Self::ShiftLeft => a.wrapping_shl(b as u32),
            Self::ShiftRight => (a as u64 & u64::MAX >> (64 - bits)).wrapping_shr(b as u32) as i64,
            Self::ShiftRightSigned => a.wrapping_shr(b as u32),
        })
    }
}

#[derive(Debug, Clone, Copy)]
pub(crate) enum FloatOperator {
    Add,
    Subtract,
    Multiply,
    Divide,
}

impl FloatOperator {
    pub(crate) fn of_primitive(key: &str) -> Option<Self> {
        Some(match key {
            "%+." => Self::Add,
            "%-." => Self::Subtract,
            "%*." => Self::Multiply,
            "%/." => Self::Divide,
            _ => return None,
        })
    }

    #[inline(always)]
    pub(crate) fn apply(self, a: f64, b: f64) -> f64 {
        match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide => a / b,
        }
    }
}

/// A set of the ways in which two values can be ordered. The fourth way is that of a NaN.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Comparison(u8);

impl Comparison {
    pub(crate) const LESS: Self = Self(0b0001);
    pub(crate) const EQUAL: Self = Self(0b0010);
    pub(crate) const GREATER: Self = Self(0b0100);
    pub(crate) const AT_MOST: Self = Self(0b0011);
    pub(crate) const AT_LEAST: Self = Self(0b0110);
    pub(crate) const UNEQUAL: Self = Self::EQUAL.negated();

    pub(crate) fn of_primitive(key: &str) -> Option<Self> {
        Some(match key {
            "%=" => Self::EQUAL,
            "%<>" => Self::UNEQUAL,
            "%<" => Self::LESS,
            "%>" => Self::GREATER,
            "%<=" => Self::AT_MOST,
            "%>=" => Self::AT_LEAST,
            _ => return None,
        })
    }

    pub(crate) const fn negated(self) -> Self {
        Self(self.0 ^ 0b1111)
    }

    #[inline(always)]
    pub(crate) fn holds(self, order: Option<std::cmp::Ordering>) -> bool {
        self.0 >> order.map_or(3, |it| it as i8 + 1) & 1 == 1
    }
}
