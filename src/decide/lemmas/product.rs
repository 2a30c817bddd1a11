//! Lemmas about products, quotients, square roots and scalings.

use super::{Application, ORDER_WIDTH, one, order, rounded_between};
use crate::term::{Arith, Class, Term};

super::lemmas! {
    First One special_products: "(mul x y)", "(mul x x)";
    OnDemand One product_against_one: "(mul x y)";
    OnDemand One order_of_product: "(mul x y)";
    First One special_quotients: "(div x y)";
    OnDemand One quotient_against_one: "(div x y)";
    OnDemand One order_of_quotient: "(div x y)";
    First One special_roots: "(sqrt x)";
    OnDemand One root_is_nearer_one: "(sqrt x)";
    First One special_scalings: "(scale x i)";
    OnDemand One order_of_scaling: "(scale x i)";
    OnDemand One scalings_compose: "(scale (scale x i) j)";
    OnDemand One scaling_keeps_fraction: "(scale x i)", "(mul x y)";
}

/// A result that is NaN just where `nan` holds, and otherwise has the product's sign and these special values.
fn specials<'t>(
    r: Term<'t>,
    [a, b]: [Term<'t>; 2],
    nan: Term<'t>,
    zero: Term<'t>,
    infinite: Term<'t>,
) -> Term<'t> {
    let sign = r.is_negative().same(a.is_negative() ^ b.is_negative());
    let nan = nan | a.is_nan() | b.is_nan();
    r.is_nan().same(nan) & (nan | sign & zero.implies(r.is_zero()) & infinite.implies(r.is_infinite()))
}

/// When a * b is NaN, zero or infinite because a factor is, and its sign.
fn special_products<'t>(product: &Application<'t>) -> Option<Term<'t>> {
    let (r, [a, b], _) = product.rounded(Arith::Mul)?;
    let (zero, infinite) = (a.is_zero() | b.is_zero(), a.is_infinite() | b.is_infinite());
    Some(specials(r, [a, b], zero & infinite, zero, infinite))
}

/// If x is at least `pivot`, then y is at least `bound`, and the same for at most.
fn same_side<'t>(x: Term<'t>, pivot: Term<'t>, y: Term<'t>, bound: Term<'t>) -> Term<'t> {
    pivot.at_most(x).implies(!y.less(bound)) & x.at_most(pivot).implies(!bound.less(y))
}

/// |a * b| is at least |a| if |b| is at least one, and at most |a| if |b| is at most one.
fn product_against_one<'t>(product: &Application<'t>) -> Option<Term<'t>> {
    let (r, [a, b], _) = product.rounded(Arith::Mul)?;
    let [r, a, b] = [r, a, b].map(Term::abs);
    Some(same_side(b, one(b), r, a) & same_side(a, one(a), r, b))
}

fn both_ordinary<'t>(a: Term<'t>, b: Term<'t>) -> Term<'t> {
    a.is(Class::ORDINARY) & b.is(Class::ORDINARY)
}

/// Exponents add.
fn order_of_product<'t>(product: &Application<'t>) -> Option<Term<'t>> {
    let (r, [a, b], rounding) = product.rounded(Arith::Mul)?;
    let high = order(a) + order(b);
    Some(both_ordinary(a, b).implies(rounded_between(r, high - high.int(2), high, rounding)))
}

/// When a / b is NaN, zero or infinite because an operand is, and its sign.
fn special_quotients<'t>(quotient: &Application<'t>) -> Option<Term<'t>> {
    let (r, [a, b], _) = quotient.rounded(Arith::Div)?;
    let (zero, infinite) = (a.is_zero() | b.is_infinite(), a.is_infinite() | b.is_zero());
    Some(specials(r, [a, b], zero & infinite, zero, infinite))
}

/// |a / b| stands to one as |a| does to |b|, and to |a| as one does to |b|.
fn quotient_against_one<'t>(quotient: &Application<'t>) -> Option<Term<'t>> {
    let (r, [a, b], _) = quotient.rounded(Arith::Div)?;
    let [r, a, b] = [r, a, b].map(Term::abs);
    Some(same_side(a, b, r, one(r)) & same_side(one(b), b, r, a))
}

/// Exponents subtract.
fn order_of_quotient<'t>(quotient: &Application<'t>) -> Option<Term<'t>> {
    let (r, [a, b], rounding) = quotient.rounded(Arith::Div)?;
    let middle = order(a) - order(b);
    Some(both_ordinary(a, b).implies(rounded_between(
        r,
        middle - middle.int(1),
        middle + middle.int(1),
        rounding,
    )))
}

/// The root of a positive finite number is normal, that of a negative one NaN, and that of anything else itself.
fn special_roots<'t>(root: &Application<'t>) -> Option<Term<'t>> {
    let (r, [a], _) = root.rounded(Arith::Sqrt)?;
    let otherwise = a.is(Class::ORDINARY).ite(r.is(Class::NORMAL & Class::POSITIVE), r.same(a));
    Some(a.is(Class::BELOW_ZERO).ite(r.is_nan(), otherwise))
}

/// A root lies between its operand and one, and has half the exponent.
fn root_is_nearer_one<'t>(root: &Application<'t>) -> Option<Term<'t>> {
    let (r, [a], rounding) = root.rounded(Arith::Sqrt)?;
    let low = (order(a) - order(a).int(1)).extract(1, ORDER_WIDTH - 1).signed_to(ORDER_WIDTH);
    let halved = rounded_between(r, low, low + low.int(1), rounding);
    Some(
        a.is(Class::ORDINARY & Class::POSITIVE)
            .implies(same_side(a, one(a), r, one(r)) & same_side(a, one(a), a, r) & halved),
    )
}

/// Scaling keeps the sign, NaN, the zeros and the infinities, and moves the magnitude the way its exponent says.
fn special_scalings<'t>(scaling: &Application<'t>) -> Option<Term<'t>> {
    let (r, [a, n], _) = scaling.rounded(Arith::Scale)?;
    let moves = n.top_bit().ite(r.abs().at_most(a.abs()), a.abs().at_most(r.abs()));
    Some((a.is(Class::ORDINARY) & !n.equals(0)).ite(r.is_negative().same(a.is_negative()) & moves, r.same(a)))
}

/// A scaling's exponent, as an order. Any that is clamped takes every value out of range.
pub fn as_order(n: Term<'_>) -> Term<'_> {
    n.saturated_to(ORDER_WIDTH - 2).signed_to(ORDER_WIDTH)
}

/// Scaling adds to the exponent.
fn order_of_scaling<'t>(scaling: &Application<'t>) -> Option<Term<'t>> {
    let (r, [a, n], rounding) = scaling.rounded(Arith::Scale)?;
    let high = order(a) + as_order(n);
    Some(a.is(Class::ORDINARY).implies(rounded_between(r, high - high.int(1), high, rounding)))
}

/// Scaling a normal number by a power of two within the normal range changes only its exponent.
fn scaling_keeps_fraction<'t>(application: &Application<'t>) -> Option<Term<'t>> {
    let r = application.result;
    let fraction = |float: Term<'t>| float.bits().extract(0, float.format().fraction_bits());
    let scaled = |a: Term<'t>, by: Term<'t>| {
        let own = order(a) + by;
        let within =
            own.is_between((r.format().min_exponent() + 1).into(), (r.format().max_exponent() + 1).into());
        (a.is(Class::NORMAL) & within)
            .implies(r.is(Class::NORMAL) & order(r).same(own) & fraction(r).same(fraction(a)))
    };
    if let Some((_, [a, n], _)) = application.rounded(Arith::Scale) {
        return Some(scaled(a, as_order(n)));
    }
    let (_, [a, b], _) = application.rounded(Arith::Mul)?;
    let by_power = |a, b: Term<'t>| {
        (b.is(Class::NORMAL) & fraction(b).equals(0)).implies(scaled(a, order(b) - order(b).int(1)))
    };
    Some(by_power(a, b) & by_power(b, a))
}

/// Scaling up is exact until it overflows, so a second scaling up adds to the first.
fn scalings_compose<'t>(outer: &Application<'t>) -> Option<Term<'t>> {
    let (r, [inner, m], rounding) = outer.rounded(Arith::Scale)?;
    let (_, [a, n], _) = Application::of(inner).rounded(Arith::Scale).filter(|&(.., own)| own == rounding)?;
    Some((!n.top_bit() & !m.top_bit()).implies(r.same(a.scale(as_order(n) + as_order(m), rounding))))
}
