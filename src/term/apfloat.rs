//! LLVM's own soft float, at each of our formats.

use rustc_apfloat::ieee::{IeeeFloat, Semantics};
use rustc_apfloat::{Float, FloatConvert, Round};

use super::{Format, Rounding};

/// An interchange format with `BITS` bits, `EXPONENT` of them in the exponent field.
pub struct Binary<const BITS: usize, const EXPONENT: usize>;

impl<const BITS: usize, const EXPONENT: usize> Semantics for Binary<BITS, EXPONENT> {
    const BITS: usize = BITS;
    const EXP_BITS: usize = EXPONENT;
}

/// Holds any 120-bit significand at any scale that matters, on its way to a real format.
pub type Wide = IeeeFloat<Binary<140, 20>>;

/// Beyond this, scaling takes every value out of every format's range.
pub const SCALE_LIMIT: i64 = 100_000;

/// Evaluates `$body` with `$float` as the soft-float type of `$format`.
macro_rules! with_type {
    ($format:expr, $float:ident => $body:expr) => {
        match $format {
            Format::Half => with_type!(16, 5, $float, $body),
            Format::BFloat => with_type!(16, 8, $float, $body),
            Format::Single => with_type!(32, 8, $float, $body),
            Format::Double => with_type!(64, 11, $float, $body),
            Format::Extended => with_type!(79, 15, $float, $body),
            Format::Quad => with_type!(128, 15, $float, $body),
            #[cfg(test)]
            Format::E4M3 => with_type!(8, 4, $float, $body),
            #[cfg(test)]
            Format::E5M2 => with_type!(8, 5, $float, $body),
        }
    };
    ($bits:literal, $exponent:literal, $float:ident, $body:expr) => {{
        type $float = IeeeFloat<Binary<$bits, $exponent>>;
        $body
    }};
}

pub(super) use with_type;

pub fn mode(rounding: Rounding) -> Round {
    match rounding {
        Rounding::NearestEven => Round::NearestTiesToEven,
        Rounding::NearestAway => Round::NearestTiesToAway,
        Rounding::Up => Round::TowardPositive,
        Rounding::Down => Round::TowardNegative,
        Rounding::TowardZero => Round::TowardZero,
    }
}

/// Rounds `magnitude`, of at most 120 bits, times two to the `exponent`.
pub fn round_scaled(
    format: Format,
    negative: bool,
    magnitude: u128,
    exponent: i64,
    rounding: Rounding,
) -> u128 {
    let exact = Wide::from_u128(magnitude).value.scalbn(exponent.clamp(-SCALE_LIMIT, SCALE_LIMIT) as i32);
    let exact = if negative { -exact } else { exact };
    with_type!(format, F => FloatConvert::<F>::convert_r(exact, mode(rounding), &mut false).value.to_bits())
}
