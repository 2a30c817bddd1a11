//! Lemmas about sums, fused sums and remainders.

use dashu_int::IBig;

use super::{Application, one};
use crate::term::{Arith, Class, Dyadic, Op, Rounding, Term};

super::lemmas! {
    First One special_sums: "(add x y)", "(add x c)";
    OnDemand One sum_moves_with_addend: "(add x y)";
    OnDemand One sum_is_near_larger_addend: "(add x y)";
    OnDemand One arithmetic_on_integers: "(add (itof i) (itof j))", "(add (itof i) (neg (itof j)))", "(add (itof i) c)",
        "(mul (itof i) (itof j))", "(mul (itof i) c)";
    First One special_fused_sums: "(fma x y z)";
    OnDemand One fused_sum_of_trivial_terms: "(fma x y z)";
    First One special_remainders: "(rem x y)";
    OnDemand One remainder_is_smaller: "(rem x y)";
}

/// Whether an exact zero sum is -0, given the signs of its addends.
fn zero_is_negative<'t>(a: Term<'t>, b: Term<'t>, rounding: Rounding) -> Term<'t> {
    if rounding == Rounding::Down { a | b } else { a & b }
}

/// When a + b is NaN, infinite, zero or an addend, and its sign.
fn special_sums<'t>(sum: &Application<'t>) -> Option<Term<'t>> {
    let (r, [a, b], rounding) = sum.rounded(Arith::Add)?;
    let opposite = a.is_negative() ^ b.is_negative();
    let nan = a.is_nan() | b.is_nan() | a.is_infinite() & b.is_infinite() & opposite;
    let zero = a.abs().same(b.abs()) & (opposite | a.is_zero());
    let dominates =
        |a: Term<'t>, b: Term<'t>| (a.is_infinite() | b.is_zero() & !a.is_zero()).implies(r.same(a));
    let larger_is_negative = a.abs().less(b.abs()).ite(b.is_negative(), a.is_negative());
    let negative = zero.ite(zero_is_negative(a.is_negative(), b.is_negative(), rounding), larger_is_negative);
    let otherwise =
        dominates(a, b) & dominates(b, a) & r.is_zero().same(zero) & r.is_negative().same(negative);
    Some(r.is_nan().same(nan) & (nan | otherwise))
}

/// a + b is at least a if b is positive, and at most a if b is negative.
fn sum_moves_with_addend<'t>(sum: &Application<'t>) -> Option<Term<'t>> {
    let (r, [a, b], _) = sum.rounded(Arith::Add)?;
    let moves = |a: Term<'t>, b: Term<'t>| b.is_negative().ite(!a.less(r), !r.less(a));
    Some(moves(a, b) & moves(b, a))
}

/// The exponent field, with room to add to it.
fn exponent_field(float: Term<'_>) -> Term<'_> {
    let format = float.format();
    float
        .bits()
        .extract(format.fraction_bits(), format.exponent_bits())
        .unsigned_to(format.exponent_bits() + 4)
}

/// A sum's exponent is at most one above the larger addend's, and at most one below if the other is much
/// smaller. To nearest, an addend that is smaller still is lost.
fn sum_is_near_larger_addend<'t>(sum: &Application<'t>) -> Option<Term<'t>> {
    let (r, [a, b], rounding) = sum.rounded(Arith::Add)?;
    let near = |a: Term<'t>, b: Term<'t>| {
        let [r_field, a_field, b_field] = [r, a, b].map(exponent_field);
        let below = |small: Term<'t>, gap: u32, large: Term<'t>| (small + small.int(gap)).ule(large);
        let lost =
            below(b_field, r.format().precision() + 3, a_field) & r.terms().boolean(rounding.is_nearest());
        b_field.ule(a_field).implies(!below(a_field, 2, r_field))
            & below(b_field, 2, a_field).implies(!below(r_field, 2, a_field))
            & lost.implies(r.same(a))
    };
    Some((a.is(Class::FINITE) & b.is(Class::FINITE)).implies(near(a, b) & near(b, a)))
}

/// That a signed integer converts exactly to this float's format, by its size alone.
pub fn fits_significand<'t>(integer: Term<'t>, float: Term<'t>) -> Term<'t> {
    let limit = IBig::ONE << float.format().precision() as usize;
    integer.is_between(-&limit, limit)
}

/// A signed integer, and the condition under which the float has just its value.
fn as_integer(float: Term<'_>) -> Option<(Term<'_>, Term<'_>)> {
    let operands = float.operands();
    match float.op() {
        Op::Rounded(Arith::FromInt, _) => Some((operands[0], fits_significand(operands[0], float))),
        Op::ZeroSign => as_integer(operands[0]),
        Op::Neg => {
            as_integer(operands[0]).map(|(integer, exact)| (-integer.signed_to(integer.width() + 1), exact))
        }
        _ => {
            let number = Dyadic::of_float(float.format(), float.small_value()?)?;
            let width = u32::try_from(number.order()).ok().filter(|&order| order <= 128)? + 1;
            (number.lowest_bit()? >= 0)
                .then(|| (float.terms().integer(width, number.truncated()), float.terms().boolean(true)))
        }
    }
}

/// The sum or product of two exactly converted integers is the exact integer result, converted.
fn arithmetic_on_integers<'t>(application: &Application<'t>) -> Option<Term<'t>> {
    let Op::Rounded(arith @ (Arith::Add | Arith::Mul), rounding) = application.op else { return None };
    let ((i, i_exact), (j, j_exact)) =
        (as_integer(application.operands[0])?, as_integer(application.operands[1])?);
    let (op, width) = if arith == Arith::Add {
        (Op::Add, i.width().max(j.width()) + 1)
    } else {
        (Op::Mul, i.width() + j.width())
    };
    let exact = i.signed_to(width).binary(op, j.signed_to(width));
    Some(
        (i_exact & j_exact)
            .implies(application.result.equal(exact.to_float(application.result.format(), rounding))),
    )
}

/// When a * b + c is NaN or infinite, and its sign where the two terms agree.
fn special_fused_sums<'t>(fused: &Application<'t>) -> Option<Term<'t>> {
    let (r, [a, b, c], rounding) = fused.rounded(Arith::Fma)?;
    let (negative, zero, infinite) =
        (a.is_negative() ^ b.is_negative(), a.is_zero() | b.is_zero(), a.is_infinite() | b.is_infinite());
    let agree = negative.same(c.is_negative());
    let nan = a.is_nan() | b.is_nan() | c.is_nan() | infinite & (zero | c.is_infinite() & !agree);
    let otherwise = (c.is_infinite() | zero & !c.is_zero()).implies(r.same(c))
        & infinite.implies(r.is_infinite())
        & (infinite | agree | c.is_zero() & !zero).implies(r.is_negative().same(negative))
        & (zero & c.is_zero()).implies(
            r.is_zero() & r.is_negative().same(zero_is_negative(negative, c.is_negative(), rounding)),
        );
    Some(r.is_nan().same(nan) & (nan | otherwise))
}

/// a * b + c moves from c toward the product's sign. With a factor of ±1 it is a sum, and with c zero a product.
fn fused_sum_of_trivial_terms<'t>(fused: &Application<'t>) -> Option<Term<'t>> {
    let (r, [a, b, c], rounding) = fused.rounded(Arith::Fma)?;
    let moves = (a.is_negative() ^ b.is_negative()).ite(!c.less(r), !r.less(c));
    let is_sum = |a: Term<'t>, b: Term<'t>| {
        b.abs().same(one(b)).implies(r.same(b.is_negative().ite(-a, a).plus(c, rounding)))
    };
    let is_product = (c.is_zero() & !a.is_zero() & !b.is_zero()).implies(r.same(a.times(b, rounding)));
    Some(moves & is_sum(a, b) & is_sum(b, a) & is_product)
}

/// When fmod(a, b) is NaN, its sign, and that it is a for an infinite b or a zero a.
fn special_remainders<'t>(remainder: &Application<'t>) -> Option<Term<'t>> {
    let (Op::Rem, r, &[a, b]) = (remainder.op, remainder.result, &remainder.operands[..]) else {
        return None;
    };
    let nan = !a.is(Class::FINITE) | b.is(Class::NAN | Class::ZERO);
    let otherwise = r.is(Class::FINITE)
        & r.is_negative().same(a.is_negative())
        & (a.is_zero() | b.is_infinite()).implies(r.same(a));
    Some(r.is_nan().same(nan) & (nan | otherwise))
}

/// |fmod(a, b)| is below |b| and at most |a|: it is a if |a| < |b|, and zero if they are equal.
fn remainder_is_smaller<'t>(remainder: &Application<'t>) -> Option<Term<'t>> {
    let (Op::Rem, &[a, b]) = (remainder.op, &remainder.operands[..]) else { return None };
    let [r, a, b] = [remainder.result, a, b].map(Term::abs);
    Some(r.is_nan() | r.less(b) & a.less(b).ite(r.same(a), r.less(a)) & a.same(b).implies(r.is_zero()))
}
