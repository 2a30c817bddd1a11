//! Floating-point arithmetic on bit patterns, by LLVM's own soft float.

use dashu_int::IBig;
use rustc_apfloat::Float;
use rustc_apfloat::ieee::IeeeFloat;

use super::apfloat::{Binary, SCALE_LIMIT, mode, with_type};
use super::{Arith, Bits, Class, Dyadic, Edge, Format, Rounding, Sort, signed, wrap};

pub fn small(bits: &Bits) -> u128 {
    u128::try_from(bits).expect("a float has at most 128 bits")
}

/// An operand: its sort and its bits.
pub type Operand<'a> = (Sort, &'a Bits);

/// The real result, or a number that rounds as it does; `None` if there is none or an operand is not finite.
fn exact(arith: Arith, operands: &[Operand<'_>]) -> Option<Dyadic> {
    let number = |position: usize| match operands[position] {
        (Sort::Float(format), bits) => Dyadic::of_float(format, small(bits)),
        (Sort::Bits(width), bits) => Some(Dyadic::integer(signed(bits, width))),
    };
    let first = number(0)?;
    match arith {
        Arith::Add => Some(first.plus(&number(1)?)),
        Arith::Mul => Some(first.times(&number(1)?)),
        Arith::Div => number(1).filter(|divisor| !divisor.is_zero()).map(|divisor| first.over(&divisor)),
        Arith::Fma => Some(first.times(&number(1)?).plus(&number(2)?)),
        Arith::Sqrt => (!first.is_negative()).then(|| first.sqrt()),
        Arith::Convert | Arith::FromInt => Some(first),
        Arith::Scale => {
            let by = number(1)?.significand.clamp(IBig::from(-SCALE_LIMIT), IBig::from(SCALE_LIMIT));
            Some(first.scaled(i64::try_from(by).ok()?))
        }
    }
}

pub fn rounded(arith: Arith, rounding: Rounding, format: Format, operands: &[Operand<'_>]) -> u128 {
    let bits = |position: usize| small(operands[position].1);
    let round = mode(rounding);
    let result = match arith {
        Arith::Add => {
            with_type!(format, F => F::from_bits(bits(0)).add_r(F::from_bits(bits(1)), round).value.to_bits())
        }
        Arith::Mul => {
            with_type!(format, F => F::from_bits(bits(0)).mul_r(F::from_bits(bits(1)), round).value.to_bits())
        }
        Arith::Div => {
            with_type!(format, F => F::from_bits(bits(0)).div_r(F::from_bits(bits(1)), round).value.to_bits())
        }
        Arith::Fma => with_type!(format, F => {
            F::from_bits(bits(0)).mul_add_r(F::from_bits(bits(1)), F::from_bits(bits(2)), round).value.to_bits()
        }),
        Arith::Sqrt | Arith::Convert | Arith::FromInt | Arith::Scale => {
            match (exact(arith, operands).filter(|exact| !exact.is_zero()), operands[0].0) {
                (Some(exact), _) => exact.round(format, rounding),
                (None, Sort::Bits(_)) => 0,
                (None, Sort::Float(from)) => passed_through(arith, from.class(bits(0)), format),
            }
        }
    };
    format.canonical(result)
}

/// The result of an operation on one float that has nothing to round.
fn passed_through(arith: Arith, class: Class, format: Format) -> u128 {
    if arith == Arith::Sqrt && Class::BELOW_ZERO.contains(class) {
        return format.nan();
    }
    format.with_sign(class.magnitudes(format).0, Class::NEGATIVE.contains(class))
}

pub fn beyond(
    edge: Edge,
    arith: Arith,
    rounding: Rounding,
    format: Format,
    operands: &[Operand<'_>],
) -> bool {
    let Some(exact) = exact(arith, operands).filter(|exact| !exact.is_zero()) else { return false };
    // Rounded near 1.0, where the exponent is no limit.
    let near_one = exact.scaled(-exact.order()).round(format, rounding);
    let order = exact.order() + i64::from(format.magnitude(near_one) == format.one());
    match edge {
        Edge::Overflow => order > format.max_exponent() + 1,
        Edge::Underflow => order <= format.min_exponent(),
    }
}

/// C's `fmod`. The soft float's own takes a step for each bit of the quotient, so this divides exactly.
pub fn remainder(format: Format, dividend: u128, divisor: u128) -> u128 {
    let Some(left) = Dyadic::of_float(format, dividend) else { return format.nan() };
    let Some(right) = Dyadic::of_float(format, divisor) else {
        return if format.is_nan(divisor) { format.nan() } else { dividend };
    };
    if right.is_zero() {
        return format.nan();
    }
    let exponent = left.exponent.min(right.exponent);
    let significand = left.scaled(-exponent).truncated() % right.scaled(-exponent).truncated();
    let magnitude = Dyadic { significand, exponent }.round(format, Rounding::NearestEven);
    format.with_sign(magnitude, format.is_negative(dividend))
}

pub fn round_to_integral(format: Format, bits: u128, rounding: Rounding) -> u128 {
    format.canonical(
        with_type!(format, F => F::from_bits(bits).round_to_integral(mode(rounding)).value.to_bits()),
    )
}

pub fn to_int(format: Format, bits: u128, width: u32) -> Bits {
    let limit = IBig::ONE << (width as usize - 1);
    let value = match Dyadic::of_float(format, bits) {
        _ if format.is_nan(bits) => IBig::ZERO,
        Some(number) if number.order() < i64::from(width) => number.truncated(),
        _ if format.is_negative(bits) => -limit,
        _ => limit - 1,
    };
    wrap(value, width)
}

pub fn exponent(format: Format, bits: u128) -> i64 {
    Dyadic::of_float(format, bits).filter(|number| !number.is_zero()).map_or(0, |number| number.order())
}
