//! Terms that are equal to a call. Each is so for a correctly rounded libm, at all arguments.

use super::fact::{Call, Fact, facts};
use crate::term::Transcendental::*;
use crate::term::{Arith, Dyadic, Format, Op, Rounding, Term, rules};

const NEAREST: Rounding = Rounding::NearestEven;

/// What LLVM takes for granted with no flag, and C does not promise.
pub const BELIEFS: &[Fact] =
    facts![small_power, half_power, power_of_ten, power_of_power_of_two, exp2_of_integer];

pub const SYMMETRIES: &[Fact] = facts![odd, even, odd_in_the_ordinate, unordered_legs, integer_power];

/// The value of a finite constant.
fn number(term: Term<'_>) -> Option<Dyadic> {
    if term.is_float() {
        Dyadic::of_float(term.format(), term.small_value()?)
    } else {
        term.signed_value().map(Dyadic::integer)
    }
}

fn small_integer(term: Term<'_>) -> Option<i32> {
    number(term).filter(|number| number.lowest_bit() >= Some(0))?.truncated().try_into().ok()
}

/// The `e` for which a constant is two to the `e`.
fn binary_logarithm(term: Term<'_>) -> Option<i64> {
    number(term).filter(|number| !number.is_negative())?.log2()
}

fn negated_if<'t>(condition: Term<'t>, value: Term<'t>) -> Term<'t> {
    condition.ite(-value, value)
}

/// pow(x, 1) = x, pow(x, 2) = x * x and pow(x, -1) = 1 / x, and the same for powi.
fn small_power<'t>(&Call { function, x, y, .. }: &Call<'t>) -> Option<Term<'t>> {
    match (function, small_integer(y)?) {
        (Pow | Powi, 1) => Some(x),
        (Pow | Powi, 2) => Some(x.times(x, NEAREST)),
        (Pow | Powi, -1) => Some(x.float(Format::one).over(x, NEAREST)),
        _ => None,
    }
}

/// pow(x, 0.5) = |sqrt(x)|, but +inf at -inf.
fn half_power<'t>(&Call { function, x, y, .. }: &Call<'t>) -> Option<Term<'t>> {
    (function == Pow && binary_logarithm(y)? == -1).then(|| {
        let root = x.terms().build(Op::Rounded(Arith::Sqrt, NEAREST), x.sort(), &[x]);
        x.same(-x.float(Format::infinity)).ite(x.float(Format::infinity), root.abs())
    })
}

/// pow(10, y) = exp10(y).
fn power_of_ten<'t>(&Call { function, x, y, .. }: &Call<'t>) -> Option<Term<'t>> {
    (function == Pow && small_integer(x)? == 10).then(|| Exp10.apply(&[y]))
}

/// The integer that a float was converted from, up to the sign of zero.
fn converted_from(float: Term<'_>) -> Option<Term<'_>> {
    rules::up_to_zero_sign(float).of(Op::Rounded(Arith::FromInt, NEAREST)).map(|[integer]| integer)
}

/// pow(2^k, y) = exp2(k * y), where the product is exact or the result out of range: if |k| is a power
/// of two, or y an integer.
fn power_of_power_of_two<'t>(&Call { function, x, y, .. }: &Call<'t>) -> Option<Term<'t>> {
    let k = binary_logarithm(x).filter(|&k| function == Pow && k != 0)?;
    if !k.unsigned_abs().is_power_of_two() && converted_from(y).is_none() && !y.is_integral().is_true() {
        return None;
    }
    let factor = x.terms().number(x.format(), &Dyadic::integer(k), NEAREST);
    Some(Exp2.apply(&[match k {
        1 => y,
        -1 => -y,
        _ => y.times(factor, NEAREST),
    }]))
}

/// exp2(n) = ldexp(1, n) for an integer n. One that has to be rounded is out of range either way.
fn exp2_of_integer<'t>(&Call { function, x, .. }: &Call<'t>) -> Option<Term<'t>> {
    let n = converted_from(x)?;
    (function == Exp2).then(|| x.float(Format::one).scale(n, NEAREST))
}

/// f(-x) = -f(x).
fn odd<'t>(&Call { function, x, .. }: &Call<'t>) -> Option<Term<'t>> {
    matches!(function, Sin | Tan | Asin | Atan | Sinh | Tanh | Asinh | Atanh | Cbrt | Erf)
        .then(|| negated_if(x.is_negative(), function.apply(&[x.abs()])))
}

/// f(-x) = f(x).
fn even<'t>(&Call { function, x, .. }: &Call<'t>) -> Option<Term<'t>> {
    matches!(function, Cos | Cosh).then(|| function.apply(&[x.abs()]))
}

/// atan2(-x, y) = -atan2(x, y).
fn odd_in_the_ordinate<'t>(&Call { function, x, y, .. }: &Call<'t>) -> Option<Term<'t>> {
    (function == Atan2).then(|| negated_if(x.is_negative(), Atan2.apply(&[x.abs(), y])))
}

/// hypot(x, y) = hypot(y, x) = hypot(|x|, |y|).
fn unordered_legs<'t>(&Call { function, x, y, .. }: &Call<'t>) -> Option<Term<'t>> {
    (function == Hypot).then(|| {
        let (a, b) = (x.abs(), y.abs());
        let in_order = a.less(b) | a.is_nan();
        Hypot.apply(&[in_order.ite(a, b), in_order.ite(b, a)])
    })
}

/// An even power is an even function, and an odd power an odd one.
fn integer_power<'t>(&Call { function, x, y, .. }: &Call<'t>) -> Option<Term<'t>> {
    (function == Powi || function == Pow && y.is_integral().is_true())
        .then(|| negated_if(x.is_negative() & y.is_odd(), function.apply(&[x.abs(), y])))
}
