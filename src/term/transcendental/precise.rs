//! The real values of the transcendental functions, to any precision.

use dashu_base::{BitTest, UnsignedAbs};
use dashu_float::round::mode::HalfEven;
use dashu_float::{Context, FBig, Repr};
use dashu_int::IBig;

use super::Transcendental;
use crate::term::{Dyadic, Format, Rounding};

type Real = FBig<HalfEven, 2>;

/// Arguments and results whose binary exponents pass this are not computed. It is twice the widest format's range.
const MAX_ORDER: i64 = 1 << 15;
/// Bits beyond those asked for, where a value is put together from several roundings.
const GUARD_BITS: usize = 32;

impl Transcendental {
    /// The value, to `precision` bits. `None` outside the domain, at a pole, and where an argument or the
    /// value is far beyond the range of every format.
    pub fn at(self, arguments: &[Dyadic], precision: usize) -> Option<Dyadic> {
        if arguments.iter().any(|argument| !argument.is_zero() && argument.order().abs() > MAX_ORDER) {
            return None;
        }
        let context = Context::<HalfEven>::new(precision);
        let (first, last) = (arguments.first()?, arguments.last()?);
        let (x, y) = (&repr(first), &repr(last));
        let value = match self {
            Self::Exp2 => return power(&Dyadic::integer(2), first, precision),
            Self::Exp10 => return power(&Dyadic::integer(10), first, precision),
            Self::Pow | Self::Powi => return power(first, last, precision),
            Self::Erf => return erf(first, precision),
            Self::Tanh if exceeds(first, precision) => return Some(sign_of(first)),
            Self::Expm1 if first.is_negative() && exceeds(first, precision) => return Some(sign_of(first)),
            Self::Exp | Self::Expm1 | Self::Sinh | Self::Cosh if exceeds(first, MAX_ORDER as usize) => {
                return None;
            }
            Self::Exp => context.exp(x, None),
            Self::Expm1 => context.exp_m1(x, None),
            Self::Log => context.ln(x, None),
            Self::Log2 => context.log2(x, None),
            Self::Log10 => context.log10(x, None),
            Self::Log1p => context.ln_1p(x, None),
            Self::Sin => context.sin(x, None),
            Self::Cos => context.cos(x, None),
            Self::Tan => context.tan(x, None),
            Self::Asin => context.asin(x, None),
            Self::Acos => context.acos(x, None),
            Self::Atan => context.atan(x, None),
            Self::Atan2 => context.atan2(x, y, None),
            Self::Sinh => context.sinh(x, None),
            Self::Cosh => context.cosh(x, None),
            Self::Tanh => context.tanh(x, None),
            Self::Asinh => context.asinh(x, None),
            Self::Acosh => context.acosh(x, None),
            Self::Atanh => context.atanh(x, None),
            Self::Cbrt => context.cbrt(x),
            Self::Hypot => context.hypot(x, y),
        };
        dyadic(value.ok()?.value())
    }
}

fn repr(number: &Dyadic) -> Repr<2> {
    Repr::new(number.significand.clone(), if number.is_zero() { 0 } else { number.exponent as isize })
}

fn dyadic(real: Real) -> Option<Dyadic> {
    let (significand, exponent) = Some(real.into_repr()).filter(|repr| !repr.is_infinite())?.into_parts();
    Some(Dyadic { exponent: if significand.is_zero() { 0 } else { exponent as i64 }, significand })
}

fn exceeds(number: &Dyadic, limit: usize) -> bool {
    number.truncated().unsigned_abs() > limit.into()
}

fn sign_of(number: &Dyadic) -> Dyadic {
    Dyadic::integer(number.significand.signum())
}

/// For an integer, whether it is odd.
pub fn parity(number: &Dyadic) -> Option<bool> {
    number.lowest_bit().map_or(Some(false), |lowest| (lowest >= 0).then_some(lowest == 0))
}

fn power(base: &Dyadic, exponent: &Dyadic, precision: usize) -> Option<Dyadic> {
    if exponent.is_zero() {
        return Some(Dyadic::integer(1));
    }
    if base.is_zero() {
        return (!exponent.is_negative()).then(|| base.clone());
    }
    let negative = base.is_negative() && parity(exponent)?;
    let magnitude = repr(&base.times(&sign_of(base)));
    let order =
        dyadic(Context::<HalfEven>::new(GUARD_BITS).log2(&magnitude, None).ok()?.value())?.times(exponent);
    if exceeds(&order, MAX_ORDER as usize) {
        return None;
    }
    // The logarithm is so small that the power is one, to this precision.
    let value = if order.is_zero() || order.order() < -((precision + GUARD_BITS) as i64) {
        Dyadic::integer(1)
    } else {
        // dashu's `powf` never ends on a power that lies halfway between two results. No logarithm or exponential does.
        let wider = Context::<HalfEven>::new(precision + GUARD_BITS + MAX_ORDER.ilog2() as usize);
        let logarithm = dyadic(wider.ln(&magnitude, None).ok()?.value())?.times(exponent);
        dyadic(wider.exp(&repr(&logarithm), None).ok()?.value().with_precision(precision).value())?
    };
    Some(if negative { value.times(&Dyadic::integer(-1)) } else { value })
}

/// 2/sqrt(pi) * exp(-x^2) * (x + 2x^3/3 + 4x^5/15 + ...), whose terms all have one sign.
fn erf(x: &Dyadic, precision: usize) -> Option<Dyadic> {
    let square = x.times(x);
    if x.is_zero() || exceeds(&square, precision) {
        return Some(sign_of(x));
    }
    let bits = precision + GUARD_BITS;
    let (mut term, mut sum) = (IBig::ONE << bits, IBig::ZERO);
    for odd in (3u32..).step_by(2) {
        sum += &term;
        term = Dyadic::integer(term).times(&square).scaled(1).truncated() / odd;
        if term.bit_len() == 0 {
            break;
        }
    }
    let context = Context::<HalfEven>::new(bits);
    let decay = context.exp(&repr(&square.times(&Dyadic::integer(-1))), None).ok()?.value();
    let root = context.sqrt(Real::pi(bits).repr()).ok()?.value();
    Some(dyadic(decay / root)?.times(x).times(&Dyadic::integer(sum).scaled(1 - bits as i64)))
}

/// The double that lies on the same side of every power of two as this number, and is finite and not zero if it is.
pub fn rounded_to_odd(number: &Dyadic) -> f64 {
    let inexact = number.exactly(Format::Double).is_none();
    let bits = number.round(Format::Double, Rounding::TowardZero) | u128::from(inexact);
    f64::from_bits(bits as u64)
}
