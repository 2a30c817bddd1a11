//! Exact rationals that remember how far a compiler's own rounding could have moved them.

use dashu_base::{BitTest, EstimatedLog2, Sign, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use crate::term::{Dyadic, Format, Transcendental};

/// The bits to which an irrational constant is computed.
const PRECISION: usize = 160;

#[derive(Clone, Debug)]
pub struct Coefficient {
    pub value: RBig,
    /// The binary logarithm of the error bound, which can lie far outside the range of a double.
    error: f64,
    /// The type in which it would be folded: the widest of those of the constants that it is made from.
    pub format: Option<Format>,
}

fn wider(a: Option<Format>, b: Option<Format>) -> Option<Format> {
    a.into_iter().chain(b).max_by_key(|format| format.precision())
}

/// The logarithm of a sum, from those of its parts.
fn total(a: f64, b: f64) -> f64 {
    let (low, high) = (a.min(b), a.max(b));
    if low == f64::NEG_INFINITY { high } else { high + (1.0 + (low - high).exp2()).log2() }
}

fn log2(value: &RBig) -> f64 {
    if value.is_zero() { f64::NEG_INFINITY } else { value.log2_est().into() }
}

fn rational(number: &Dyadic) -> RBig {
    let shift = number.exponent.unsigned_abs() as usize;
    if number.exponent < 0 {
        RBig::from_parts(number.significand.clone(), UBig::ONE << shift)
    } else {
        RBig::from(&number.significand << shift)
    }
}

impl Coefficient {
    pub fn exact(value: impl Into<RBig>) -> Self {
        Self { value: value.into(), error: f64::NEG_INFINITY, format: None }
    }

    pub fn of(format: Format, number: &Dyadic) -> Self {
        Self { format: Some(format), ..Self::exact(rational(number)) }
    }

    pub fn without_error(&self) -> Self {
        Self { error: f64::NEG_INFINITY, ..self.clone() }
    }

    pub fn is_exact(&self) -> bool {
        self.error == f64::NEG_INFINITY
    }

    pub fn dyadic(&self) -> Dyadic {
        let denominator = self.value.denominator();
        let shift = PRECISION + denominator.bit_len();
        let significand = (self.value.numerator() << shift) / IBig::from(denominator.clone());
        Dyadic { significand, exponent: -(shift as i64) }
    }

    pub fn is_negative(&self) -> bool {
        self.value.sign() == Sign::Negative
    }

    pub fn is_whole(&self) -> bool {
        self.value.denominator().is_one()
    }

    /// Whether the greatest integer that is not above it is odd.
    pub fn has_odd_floor(&self) -> bool {
        self.value.floor().unsigned_abs().bit(0)
    }

    /// How many bits it takes to write down.
    pub fn size(&self) -> usize {
        self.value.numerator().unsigned_abs().bit_len() + self.value.denominator().bit_len()
    }

    /// Whether zero lies within the error.
    pub fn is_negligible(&self) -> bool {
        log2(&self.value) <= self.error
    }

    /// The error bound, roughly.
    pub fn radius(&self) -> RBig {
        if self.error.is_finite() {
            rational(&Dyadic::integer(1).scaled(self.error.ceil() as i64))
        } else {
            RBig::ZERO
        }
    }

    pub fn matches(&self, other: &Self) -> bool {
        self.value == other.value || self.plus(&other.negated()).is_negligible()
    }

    pub fn negated(&self) -> Self {
        Self { value: -&self.value, ..*self }
    }

    pub fn magnitude(&self) -> Self {
        if self.is_negative() { self.negated() } else { self.clone() }
    }

    pub fn plus(&self, other: &Self) -> Self {
        Self {
            value: &self.value + &other.value,
            error: total(self.error, other.error),
            format: wider(self.format, other.format),
        }
    }

    pub fn times(&self, other: &Self) -> Self {
        let error = total(self.error + log2(&other.value), other.error + log2(&self.value));
        Self { value: &self.value * &other.value, error, format: wider(self.format, other.format) }
    }

    /// The value must not be zero.
    pub fn reciprocal(&self) -> Self {
        Self { value: RBig::ONE / &self.value, error: self.error - 2.0 * log2(&self.value), ..*self }
    }

    /// A function's value on constants. `None` where it has none that can be written down.
    pub fn through(function: Transcendental, arguments: &[Self]) -> Option<Self> {
        let at = |arguments: &[Self]| {
            let numbers: Vec<Dyadic> = arguments.iter().map(Self::dyadic).collect();
            function.at(&numbers, PRECISION).as_ref().map(rational)
        };
        let format = arguments.iter().fold(None, |all, it| wider(all, it.format));
        let mut result = Self { format, ..Self::exact(at(arguments)?) };
        for (position, argument) in arguments.iter().enumerate().filter(|(_, it)| it.error.is_finite()) {
            let mut moved = arguments.to_vec();
            moved[position] = argument.plus(&Self::exact(argument.radius()));
            result.error = total(result.error, log2(&(at(&moved)? - &result.value)));
        }
        Some(result)
    }

    pub fn fits(&self, format: Format) -> bool {
        let (numerator, denominator) = (self.value.numerator(), self.value.denominator());
        let places = denominator.bit_len() - 1;
        let number = Dyadic { significand: numerator.clone(), exponent: -(places as i64) };
        denominator.trailing_zeros() == Some(places) && number.exactly(format).is_some()
    }

    /// With one more unit in the last place of error.
    pub fn rounded_to(self, format: Format) -> Self {
        let unit = log2(&self.value) - f64::from(format.fraction_bits());
        Self { error: total(self.error, unit.max(format.least_exponent() as f64)), ..self }
    }
}
