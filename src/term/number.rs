//! Exact numbers: two's complement integers, and the real values of floats.

use dashu_base::{BitTest, DivRem, Sign, SquareRootRem, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::{Bits, Format, Rounding, apfloat};

pub fn all_ones(width: u32) -> Bits {
    if width <= 128 { Bits::from(u128::MAX.unbounded_shr(128 - width)) } else { Bits::ones(width as usize) }
}

/// `value` modulo two to the `width`.
pub fn wrap(value: IBig, width: u32) -> Bits {
    value & all_ones(width)
}

/// The two's complement reading of `bits`.
pub fn signed(bits: &Bits, width: u32) -> IBig {
    let value = IBig::from(bits.clone());
    if bits.bit(width as usize - 1) { value - (IBig::ONE << width as usize) } else { value }
}

/// Quotients and roots keep this many bits, the last of them sticky: enough to round to any format.
const GUARDED_BITS: usize = 120;

/// The real number `significand` times two to the `exponent`.
#[derive(Clone, Debug)]
pub struct Dyadic {
    pub significand: IBig,
    pub exponent: i64,
}

impl Dyadic {
    pub fn integer(value: impl Into<IBig>) -> Self {
        Self { significand: value.into(), exponent: 0 }
    }

    /// The value of a finite float.
    pub fn of_float(format: Format, bits: u128) -> Option<Self> {
        let magnitude = format.magnitude(bits);
        if magnitude >= format.infinity() {
            return None;
        }
        let above_least = (magnitude >> format.fraction_bits()).saturating_sub(1);
        let significand = IBig::from(magnitude - (above_least << format.fraction_bits()));
        Some(Self {
            significand: if format.is_negative(bits) { -significand } else { significand },
            exponent: format.least_exponent() + above_least as i64,
        })
    }

    pub fn is_zero(&self) -> bool {
        self.significand.is_zero()
    }

    pub fn is_negative(&self) -> bool {
        self.significand.sign() == Sign::Negative
    }

    fn magnitude(&self) -> UBig {
        (&self.significand).unsigned_abs()
    }

    /// The least `e` for which the magnitude is below two to the `e`.
    pub fn order(&self) -> i64 {
        self.exponent + self.magnitude().bit_len() as i64
    }

    /// The greatest `e` for which this is a multiple of two to the `e`; `None` for zero.
    pub fn lowest_bit(&self) -> Option<i64> {
        Some(self.exponent + self.magnitude().trailing_zeros()? as i64)
    }

    /// The `e` for which the magnitude is two to the `e`.
    pub fn log2(&self) -> Option<i64> {
        self.lowest_bit().filter(|&lowest| lowest + 1 == self.order())
    }

    pub fn scaled(&self, by: i64) -> Self {
        Self { significand: self.significand.clone(), exponent: self.exponent + by }
    }

    /// The integer part.
    pub fn truncated(&self) -> IBig {
        let shift = self.exponent.unsigned_abs() as usize;
        let magnitude = if self.exponent < 0 { self.magnitude() >> shift } else { self.magnitude() << shift };
        IBig::from_parts(self.significand.sign(), magnitude)
    }

    pub fn plus(&self, other: &Self) -> Self {
        let exponent = self.exponent.min(other.exponent);
        let aligned = |number: &Self| &number.significand << (number.exponent - exponent) as usize;
        Self { significand: aligned(self) + aligned(other), exponent }
    }

    pub fn times(&self, other: &Self) -> Self {
        Self { significand: &self.significand * &other.significand, exponent: self.exponent + other.exponent }
    }

    /// A number that rounds as the quotient does. The divisor must not be zero.
    pub fn over(&self, other: &Self) -> Self {
        let shift = GUARDED_BITS + other.magnitude().bit_len();
        let (quotient, remainder) = (self.magnitude() << shift).div_rem(other.magnitude());
        let sign = self.significand.sign() * other.significand.sign();
        Self {
            significand: IBig::from_parts(sign, quotient | UBig::from(!remainder.is_zero())),
            exponent: self.exponent - other.exponent - shift as i64,
        }
    }

    /// A number that rounds as the square root of the magnitude does.
    pub fn sqrt(&self) -> Self {
        let shift = 2 * GUARDED_BITS as i64 + (self.exponent & 1);
        let (root, remainder) = (self.magnitude() << shift as usize).sqrt_rem();
        Self {
            significand: (root | UBig::from(!remainder.is_zero())).into(),
            exponent: (self.exponent - shift) / 2,
        }
    }

    /// The bits of the float that this rounds to. Zero gives +0.
    pub fn round(&self, format: Format, rounding: Rounding) -> u128 {
        let magnitude = self.magnitude();
        let excess = magnitude.bit_len().saturating_sub(GUARDED_BITS);
        let sticky = magnitude.trailing_zeros().is_some_and(|zeros| zeros < excess);
        let kept =
            u128::try_from(magnitude >> excess).expect("at most 120 bits are left") | u128::from(sticky);
        apfloat::round_scaled(format, self.is_negative(), kept, self.exponent + excess as i64, rounding)
    }

    /// The bits of the float that has exactly this value.
    pub fn exactly(&self, format: Format) -> Option<u128> {
        let below = self.round(format, Rounding::Down);
        (below == self.round(format, Rounding::Up)).then_some(below)
    }
}
