//! The signs and the ranges of results that are no special values. Each bound holds of both floats
//! that are next to the true value.

use super::fact::{Call, Fact, facts};
use crate::term::Transcendental::*;
use crate::term::{Class, Dyadic, Format, Rounding, Term};

pub const BOUNDS: &[Fact] = facts![
    is_a_number,
    is_finite,
    is_positive,
    keeps_the_sign,
    sign_of_power,
    sign_of_logarithm,
    is_within_one,
    side_of_one,
    is_an_angle,
];

fn is_a_number<'t>(call: &Call<'t>) -> Option<Term<'t>> {
    Some(!call.result.is_nan())
}

fn is_finite<'t>(&Call { function, result, .. }: &Call<'t>) -> Option<Term<'t>> {
    matches!(function, Log | Log2 | Log10 | Log1p | Asinh | Acosh | Atanh | Cbrt)
        .then(|| result.is(Class::FINITE))
}

fn is_positive<'t>(&Call { function, result, .. }: &Call<'t>) -> Option<Term<'t>> {
    matches!(function, Exp | Exp2 | Exp10 | Hypot | Acos | Acosh).then(|| result.is(Class::POSITIVE))
}

fn keeps_the_sign<'t>(&Call { function, x, result, .. }: &Call<'t>) -> Option<Term<'t>> {
    matches!(function, Expm1 | Log1p | Asin | Atan | Atan2 | Sinh | Tanh | Asinh | Atanh | Cbrt | Erf)
        .then(|| result.is_negative().same(x.is_negative()))
}

/// Only an odd power of a negative number is negative.
fn sign_of_power<'t>(&Call { function, x, y, result }: &Call<'t>) -> Option<Term<'t>> {
    matches!(function, Pow | Powi).then(|| result.is_negative().same(x.is_negative() & y.is_odd()))
}

/// A logarithm is below zero below one, and above zero above one.
fn sign_of_logarithm<'t>(&Call { function, x, result, .. }: &Call<'t>) -> Option<Term<'t>> {
    matches!(function, Log | Log2 | Log10)
        .then(|| x.less(x.float(Format::one)).ite(result.is(Class::BELOW_ZERO), result.is(Class::ABOVE_ZERO)))
}

fn is_within_one<'t>(&Call { function, result, .. }: &Call<'t>) -> Option<Term<'t>> {
    matches!(function, Sin | Cos | Tanh | Erf).then(|| result.abs().at_most(result.float(Format::one)))
}

/// An exponential is at most one left of zero, and at least one right of it. cosh >= 1 and expm1 >= -1.
fn side_of_one<'t>(&Call { function, x, result, .. }: &Call<'t>) -> Option<Term<'t>> {
    let one = x.float(Format::one);
    match function {
        Exp | Exp2 | Exp10 => Some(x.is_negative().ite(result.at_most(one), one.at_most(result))),
        Cosh => Some(one.at_most(result)),
        Expm1 => Some((-one).at_most(result)),
        _ => None,
    }
}

/// An inverse trigonometric function is at most pi or half of it, rounded up.
fn is_an_angle<'t>(&Call { function, result, .. }: &Call<'t>) -> Option<Term<'t>> {
    let cosine = match function {
        Asin | Atan => 0,
        Acos | Atan2 => -1,
        _ => return None,
    };
    let angle = Acos.at(&[Dyadic::integer(cosine)], 2 * result.width() as usize)?;
    Some(result.abs().at_most(result.terms().number(result.format(), &angle, Rounding::Up)))
}
