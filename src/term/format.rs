//! Floating-point formats, and what their bit patterns mean.

use super::{Class, Relation};

/// A binary interchange format: a sign, an exponent field and a fraction with a hidden leading bit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Format {
    Half,
    BFloat,
    Single,
    Double,
    /// The canonical values of `x86_fp80`, in 79 bits: the explicit integer bit is left out.
    Extended,
    Quad,
    /// Eight-bit formats, on which tests can try every value.
    #[cfg(test)]
    E4M3,
    #[cfg(test)]
    E5M2,
}

impl Format {
    /// Those that LLVM has a type for.
    pub const REAL: [Self; 6] =
        [Self::Half, Self::BFloat, Self::Single, Self::Double, Self::Extended, Self::Quad];

    pub const fn exponent_bits(self) -> u32 {
        self.fields().0
    }

    pub const fn fraction_bits(self) -> u32 {
        self.fields().1
    }

    const fn fields(self) -> (u32, u32) {
        match self {
            Self::Half => (5, 10),
            Self::BFloat => (8, 7),
            Self::Single => (8, 23),
            Self::Double => (11, 52),
            Self::Extended => (15, 63),
            Self::Quad => (15, 112),
            #[cfg(test)]
            Self::E4M3 => (4, 3),
            #[cfg(test)]
            Self::E5M2 => (5, 2),
        }
    }

    pub const fn precision(self) -> u32 {
        self.fraction_bits() + 1
    }

    pub const fn width(self) -> u32 {
        1 + self.exponent_bits() + self.fraction_bits()
    }

    /// The exponent of the largest finite value, which is also the bias.
    pub fn max_exponent(self) -> i64 {
        (1 << (self.exponent_bits() - 1)) - 1
    }

    /// The exponent of the smallest normal value.
    pub fn min_exponent(self) -> i64 {
        1 - self.max_exponent()
    }

    /// The exponent of the smallest subnormal value.
    pub fn least_exponent(self) -> i64 {
        self.min_exponent() - i64::from(self.fraction_bits())
    }

    /// Whether every value of `other` is a value of this format.
    pub fn contains(self, other: Self) -> bool {
        self.exponent_bits() >= other.exponent_bits() && self.fraction_bits() >= other.fraction_bits()
    }

    pub fn sign_bit(self) -> u128 {
        1 << (self.width() - 1)
    }

    pub fn quiet_bit(self) -> u128 {
        1 << (self.fraction_bits() - 1)
    }

    pub fn min_normal(self) -> u128 {
        1 << self.fraction_bits()
    }

    pub fn one(self) -> u128 {
        (self.max_exponent() as u128) << self.fraction_bits()
    }

    pub fn largest(self) -> u128 {
        self.infinity() - 1
    }

    pub fn infinity(self) -> u128 {
        self.sign_bit() - self.min_normal()
    }

    /// The bits that stand for NaN.
    pub fn nan(self) -> u128 {
        self.infinity() | self.quiet_bit()
    }

    pub fn magnitude(self, bits: u128) -> u128 {
        bits & (self.sign_bit() - 1)
    }

    pub fn is_nan(self, bits: u128) -> bool {
        self.magnitude(bits) > self.infinity()
    }

    pub fn is_negative(self, bits: u128) -> bool {
        bits & self.sign_bit() != 0
    }

    /// Maps every NaN to [`Self::nan`].
    pub fn canonical(self, bits: u128) -> u128 {
        if self.is_nan(bits) { self.nan() } else { bits }
    }

    pub fn with_sign(self, bits: u128, negative: bool) -> u128 {
        self.canonical(self.magnitude(bits) | if negative { self.sign_bit() } else { 0 })
    }

    /// 2 to the power `exponent`, if the format has that value.
    pub fn power_of_two(self, exponent: i64) -> Option<u128> {
        if exponent < self.least_exponent() || exponent > self.max_exponent() {
            None
        } else if exponent < self.min_exponent() {
            Some(1 << (exponent - self.least_exponent()))
        } else {
            Some(((exponent + self.max_exponent()) as u128) << self.fraction_bits())
        }
    }

    /// The position of a value that is not NaN among all such values. -0 is -1 and +0 is 0.
    pub fn ordinal(self, bits: u128) -> i128 {
        let magnitude = self.magnitude(bits) as i128;
        if self.is_negative(bits) { -1 - magnitude } else { magnitude }
    }

    /// The inverse of [`Self::ordinal`], which stops at the infinities.
    pub fn at_ordinal(self, ordinal: i128) -> u128 {
        let magnitude = if ordinal < 0 { !ordinal } else { ordinal } as u128;
        self.with_sign(magnitude.min(self.infinity()), ordinal < 0)
    }

    pub fn class(self, bits: u128) -> Class {
        let kind = match self.magnitude(bits) {
            0 => Class::ZERO,
            magnitude if magnitude < self.min_normal() => Class::SUBNORMAL,
            magnitude if magnitude < self.infinity() => Class::NORMAL,
            magnitude if magnitude == self.infinity() => Class::INFINITE,
            _ => return Class::NAN,
        };
        kind & if self.is_negative(bits) { Class::NEGATIVE } else { Class::POSITIVE }
    }

    pub fn compare(self, left: u128, right: u128) -> Relation {
        if self.is_nan(left) || self.is_nan(right) {
            Relation::UNORDERED
        } else if left == right || self.magnitude(left | right) == 0 {
            Relation::EQUAL
        } else if self.ordinal(left) < self.ordinal(right) {
            Relation::LESS
        } else {
            Relation::GREATER
        }
    }
}

impl Class {
    /// The least and the greatest magnitude in a single class.
    pub fn magnitudes(self, format: Format) -> (u128, u128) {
        if Self::ZERO.contains(self) {
            (0, 0)
        } else if Self::SUBNORMAL.contains(self) {
            (1, format.min_normal() - 1)
        } else if Self::NORMAL.contains(self) {
            (format.min_normal(), format.largest())
        } else if Self::INFINITE.contains(self) {
            (format.infinity(), format.infinity())
        } else {
            (format.nan(), format.nan())
        }
    }
}
