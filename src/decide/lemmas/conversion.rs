//! Lemmas about conversions and rounding to integers.

use dashu_int::IBig;

use super::sum::fits_significand;
use super::{Application, one, order, rounded_between};
use crate::term::{Arith, Class, Dyadic, Op, Rounding, Term};

super::lemmas! {
    First One special_conversions: "(narrow w)", "(widen x)", "(other x)";
    OnDemand One order_of_conversion: "(narrow w)", "(widen x)", "(other x)";
    OnDemand One conversion_keeps_fraction: "(narrow w)", "(widen x)", "(other x)";
    First One special_roundings: "(round x)";
    First One rounding_has_direction: "(round x)";
    First One sign_of_converted_integer: "(itof i)";
    OnDemand One converted_integer_converts_back: "(ftoi (itof i))", "(ftoi (neg (itof i)))", "(ftoi (widen (itof i)))";
    First One sign_of_truncated_float: "(ftoi x)";
}

/// A conversion keeps NaN, the sign, the zeros and the infinities. Widening makes no new ones.
fn special_conversions<'t>(conversion: &Application<'t>) -> Option<Term<'t>> {
    let (r, [a], _) = conversion.rounded(Arith::Convert)?;
    let widens = r.format().contains(a.format());
    let kept = |class| if widens { a.is(class).same(r.is(class)) } else { a.is(class).implies(r.is(class)) };
    Some(
        r.is_nan().same(a.is_nan())
            & r.is_negative().same(a.is_negative())
            & kept(Class::ZERO)
            & kept(Class::INFINITE),
    )
}

/// A conversion keeps the exponent, but for rounding.
fn order_of_conversion<'t>(conversion: &Application<'t>) -> Option<Term<'t>> {
    let (r, [a], rounding) = conversion.rounded(Arith::Convert)?;
    Some(a.is(Class::ORDINARY).implies(rounded_between(r, order(a) - order(a).int(1), order(a), rounding)))
}

/// A normal number that the new format has as a normal number keeps its exponent and its fraction.
fn conversion_keeps_fraction<'t>(conversion: &Application<'t>) -> Option<Term<'t>> {
    let (r, [a], _) = conversion.rounded(Arith::Convert)?;
    let (from, to) = (a.format().fraction_bits(), r.format().fraction_bits());
    let common = from.min(to);
    let high = |float: Term<'t>, bits: u32| float.bits().extract(bits - common, common);
    let no_low = |float: Term<'t>, bits: u32| {
        if bits > common { float.bits().extract(0, bits - common).equals(0) } else { r.terms().boolean(true) }
    };
    let within =
        order(a).is_between((r.format().min_exponent() + 1).into(), (r.format().max_exponent() + 1).into());
    let kept =
        r.is(Class::NORMAL) & order(r).same(order(a)) & high(r, to).same(high(a, from)) & no_low(r, to);
    Some((a.is(Class::NORMAL) & within & no_low(a, from)).implies(kept))
}

/// The least magnitude from which every float is an integer.
fn all_integers(like: Term<'_>) -> Term<'_> {
    let power = Dyadic::integer(1).scaled(like.format().fraction_bits().into());
    like.terms().number(like.format(), &power, Rounding::NearestEven)
}

/// Rounding keeps the sign and all that is large, zero or NaN. It gives nothing between zero and one.
fn special_roundings<'t>(rounded: &Application<'t>) -> Option<Term<'t>> {
    let (Op::Round(_), r, &[a]) = (rounded.op, rounded.result, &rounded.operands[..]) else { return None };
    let changes = a.abs().less(all_integers(a)) & !a.is_zero();
    let whole =
        (r.is_zero() & a.abs().less(one(a)) | one(r).at_most(r.abs())) & r.abs().at_most(all_integers(r));
    Some(changes.ite(r.is_negative().same(a.is_negative()) & whole, r.same(a)))
}

/// A directed rounding does not move the other way, and no rounding moves an integer.
fn rounding_has_direction<'t>(rounded: &Application<'t>) -> Option<Term<'t>> {
    let (Op::Round(rounding), r, &[a]) = (rounded.op, rounded.result, &rounded.operands[..]) else {
        return None;
    };
    match rounding {
        Rounding::Up => Some(!r.less(a)),
        Rounding::Down => Some(!a.less(r)),
        Rounding::TowardZero => Some(!a.abs().less(r.abs())),
        Rounding::NearestEven | Rounding::NearestAway => None,
    }
}

/// An integer converts to +0 or to at least one in magnitude, with its own sign, and within its type's range.
fn sign_of_converted_integer<'t>(conversion: &Application<'t>) -> Option<Term<'t>> {
    let (r, [i], rounding) = conversion.rounded(Arith::FromInt)?;
    let limit = IBig::ONE << crate::term::rules::significant_bits(i) as usize;
    let bound = |value: IBig| r.terms().number(r.format(), &Dyadic::integer(value), rounding);
    let within = bound(-&limit).at_most(r) & r.at_most(bound(limit - 1));
    Some(r.is_negative().same(i.top_bit()) & i.equals(0).ite(r.is_zero(), one(r).at_most(r.abs())) & within)
}

/// Converting an integer to a float and back gives it again if it fits the significand.
fn converted_integer_converts_back<'t>(back: &Application<'t>) -> Option<Term<'t>> {
    let (Op::ToInt, &[float]) = (back.op, &back.operands[..]) else { return None };
    let (_, [i], _) = Application::of(float).rounded(Arith::FromInt)?;
    Some(fits_significand(i, float).implies(back.result.same(i.saturated_to(back.result.width()))))
}

/// A float truncates to zero if it is NaN or below one in magnitude, and otherwise keeps its sign.
fn sign_of_truncated_float<'t>(truncated: &Application<'t>) -> Option<Term<'t>> {
    let (Op::ToInt, i, &[a]) = (truncated.op, truncated.result, &truncated.operands[..]) else { return None };
    (i.width() > 1)
        .then(|| one(a).at_most(a.abs()).ite(!i.equals(0) & i.top_bit().same(a.is_negative()), i.equals(0)))
}
