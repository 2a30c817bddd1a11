//! Lemmas that relate two applications.

use super::Application;
use super::product::as_order;
use crate::term::{Arith, Class, Dyadic, Op, Relation, Rounding, Term};

super::lemmas! {
    First Two congruence: "(add x y) (add z x)", "(div x y) (div z x)", "(fma x y z) (fma y x z)", "(* i j) (* j m)",
        "(round x) (round y)";
    First Two equal_magnitudes: "(mul x y) (mul z x)", "(div x y) (div z y)", "(rem x y) (rem z x)", "(narrow w) (narrow v)",
        "(round x) (round y)", "(scale x i) (scale y i)";
    First Two mirrored_sums: "(add x y) (add z x)", "(add x y) (add (neg x) z)", "(fma x y z) (fma (neg x) y c)",
        "(fma x y z) (fma (abs y) (abs x) z)", "(fma x y z) (fma (neg x) (neg y) (neg z))", "(add x y) (add w v)";
    First Two equal_integers: "(itof i) (itof (sext j))", "(itof (zext i)) (itof j)", "(ftoi x) (ftoi y)",
        "(scale x i) (scale y (sext j))", "(* (sext i) (sext j)) (* i j)", "(* (sext i) (sext j)) (* (zext i) (zext j))",
        "(scale x i) (scale w j)", "(itof i) (witof j)", "(ftoi x) (ftoi w)";
    OnDemand Two monotone_function: "(itof i) (itof (zext j))", "(narrow w) (narrow v)", "(widen x) (widen y)",
        "(round x) (round y)", "(sqrt x) (sqrt y)", "(ftoi x) (ftoi y)";
    OnDemand Two monotone_sum: "(add x y) (add z x)", "(add x c) (add y c)";
    OnDemand Two monotone_magnitude: "(mul x y) (mul z x)", "(div x y) (div z x)", "(scale x i) (scale y j)";
    OnDemand Two conversion_there_and_back: "(widen x) (narrow w)";
}

/// Whether both are the same operation, with results and operands of the same sorts.
fn alike(a: &Application<'_>, b: &Application<'_>) -> bool {
    let sorts = |application: &Application<'_>| {
        application.operands.iter().map(|operand| operand.sort()).collect::<Vec<_>>()
    };
    a.op == b.op && a.result.sort() == b.result.sort() && sorts(a) == sorts(b)
}

/// That `related` holds of the operands pair by pair, in either order if the operation commutes.
fn pairwise<'t>(
    a: &Application<'t>,
    b: &Application<'t>,
    related: impl Fn(Term<'t>, Term<'t>) -> Term<'t>,
) -> Term<'t> {
    let in_order = |others: &[Term<'t>]| {
        a.result.terms().all(a.operands.iter().zip(others).map(|(&x, &y)| related(x, y)))
    };
    if !a.op.commutes() {
        return in_order(&b.operands);
    }
    let mut swapped = b.operands.clone();
    swapped.swap(0, 1);
    in_order(&b.operands) | in_order(&swapped)
}

/// The same operands give the same result.
pub fn congruence<'t>(a: &Application<'t>, b: &Application<'t>) -> Option<Term<'t>> {
    alike(a, b).then(|| pairwise(a, b, Term::same).implies(a.result.same(b.result)))
}

fn same_magnitude<'t>(x: Term<'t>, y: Term<'t>) -> Term<'t> {
    if x.is_float() { x.abs().same(y.abs()) } else { x.same(y) }
}

/// Where rounding is symmetric, operands of equal magnitudes give results of equal magnitudes.
fn equal_magnitudes<'t>(a: &Application<'t>, b: &Application<'t>) -> Option<Term<'t>> {
    let symmetric = match a.op {
        Op::Rounded(Arith::Mul | Arith::Div | Arith::Convert | Arith::Scale, rounding)
        | Op::Round(rounding) => rounding.is_symmetric(),
        op => op == Op::Rem,
    };
    (symmetric && alike(a, b))
        .then(|| pairwise(a, b, same_magnitude).implies(same_magnitude(a.result, b.result)))
}

/// Negating both terms of a sum, with the rounding mirrored, keeps its magnitude and inverts its sign unless it is zero.
/// The factors of a fused sum matter only by their magnitudes and the product's sign.
fn mirrored_sums<'t>(a: &Application<'t>, b: &Application<'t>) -> Option<Term<'t>> {
    let (Op::Rounded(arith @ (Arith::Add | Arith::Fma), rounding), Op::Rounded(other, other_rounding)) =
        (a.op, b.op)
    else {
        return None;
    };
    if arith != other || a.result.sort() != b.result.sort() {
        return None;
    }
    let when = |modes_fit: bool| a.result.terms().boolean(modes_fit);
    let mirrored = when(rounding.mirrored() == other_rounding);
    let opposite = same_magnitude(a.result, b.result)
        & (a.result.is(Class::ZERO | Class::NAN) | a.result.is_negative() ^ b.result.is_negative());
    if arith == Arith::Add {
        return Some((mirrored & pairwise(a, b, |x, y| x.same(-y))).implies(opposite));
    }
    let factors =
        |fused: &Application<'t>| Application { operands: fused.operands[..2].to_vec(), ..fused.clone() };
    let negative =
        |fused: &Application<'t>| fused.operands[0].is_negative() ^ fused.operands[1].is_negative();
    let (c, d) = (a.operands[2], b.operands[2]);
    let negated = (mirrored & c.same(-d)).implies(opposite);
    let unchanged = (when(rounding == other_rounding) & c.same(d)).implies(a.result.same(b.result));
    Some(
        pairwise(&factors(a), &factors(b), same_magnitude)
            .implies((negative(a) ^ negative(b)).ite(negated, unchanged)),
    )
}

/// Two signed integers at one width.
fn aligned<'t>(i: Term<'t>, j: Term<'t>) -> (Term<'t>, Term<'t>) {
    let width = i.width().max(j.width());
    (i.signed_to(width), j.signed_to(width))
}

/// An integer's width matters only where it limits the result.
fn equal_integers<'t>(a: &Application<'t>, b: &Application<'t>) -> Option<Term<'t>> {
    if a.op != b.op {
        return None;
    }
    let (narrow, wide) = if a.result.width() <= b.result.width() { (a, b) } else { (b, a) };
    let width = narrow.result.width();
    match a.op {
        Op::Rounded(Arith::Scale, _) if a.result.sort() == b.result.sort() => {
            let equal =
                a.operands[0].same(b.operands[0]) & as_order(a.operands[1]).same(as_order(b.operands[1]));
            Some(equal.implies(a.result.same(b.result)))
        }
        _ if alike(a, b) => None,
        Op::Rounded(Arith::FromInt, _) if a.result.sort() == b.result.sort() => {
            let (i, j) = aligned(a.operands[0], b.operands[0]);
            Some(i.same(j).implies(a.result.same(b.result)))
        }
        Op::ToInt if a.operands[0].sort() == b.operands[0].sort() => {
            let (x, limit) = (a.operands[0], Dyadic::integer(1).scaled(i64::from(width) - 1));
            let limit = x.terms().number(x.format(), &limit, Rounding::Up);
            let fits = x.less(limit) & (-limit).at_most(x) & x.is(Class::FINITE);
            let extended = fits.implies(wide.result.same(narrow.result.signed_to(wide.result.width())));
            Some(
                x.same(b.operands[0]).implies(narrow.result.same(wide.result.saturated_to(width)) & extended),
            )
        }
        Op::Mul => Some(
            pairwise(narrow, wide, |x, y| x.same(y.extract(0, width)))
                .implies(narrow.result.same(wide.result.extract(0, width))),
        ),
        _ => None,
    }
}

/// x is at most y, and neither is NaN.
fn at_most<'t>(x: Term<'t>, y: Term<'t>) -> Term<'t> {
    if x.is_float() { x.at_most(y) } else { aligned(x, y).0.sle(aligned(x, y).1) }
}

/// x is not above y.
fn not_above<'t>(x: Term<'t>, y: Term<'t>) -> Term<'t> {
    if x.is_float() { x.compare(!Relation::GREATER, y) } else { x.sle(y) }
}

/// Whether the two differ at most in the widths of integer operands.
fn comparable(a: &Application<'_>, b: &Application<'_>) -> bool {
    let floats_agree = a.operands.iter().zip(&b.operands).all(|(x, y)| !x.is_float() || x.sort() == y.sort());
    a.op == b.op && a.result.sort() == b.result.sort() && floats_agree
}

/// Conversions, roundings and roots keep the order of their operands. Widening keeps it strictly.
fn monotone_function<'t>(a: &Application<'t>, b: &Application<'t>) -> Option<Term<'t>> {
    let (Op::Rounded(Arith::Convert | Arith::FromInt | Arith::Sqrt, _) | Op::Round(_) | Op::ToInt) = a.op
    else {
        return None;
    };
    let (x, y) = (a.operands[0], *b.operands.first().filter(|_| comparable(a, b))?);
    let widens = x.is_float()
        && a.result.is_float()
        && a.result.sort() != x.sort()
        && a.result.format().contains(x.format());
    let follows = |x, y, r: Term<'t>, s| {
        if widens { at_most(x, y).same(r.at_most(s)) } else { at_most(x, y).implies(not_above(r, s)) }
    };
    Some(follows(x, y, a.result, b.result) & follows(y, x, b.result, a.result))
}

/// Larger addends give a sum that is not smaller.
fn monotone_sum<'t>(a: &Application<'t>, b: &Application<'t>) -> Option<Term<'t>> {
    a.rounded::<2>(Arith::Add).filter(|_| alike(a, b))?;
    let follows = |a: &Application<'t>, b: &Application<'t>| {
        pairwise(a, b, at_most).implies(not_above(a.result, b.result))
    };
    Some(follows(a, b) & follows(b, a))
}

/// Larger factors, a larger dividend, a smaller divisor or a larger exponent give a magnitude that is not
/// smaller, if rounding is symmetric or the results have one sign.
fn monotone_magnitude<'t>(a: &Application<'t>, b: &Application<'t>) -> Option<Term<'t>> {
    let Op::Rounded(arith @ (Arith::Mul | Arith::Div | Arith::Scale), rounding) = a.op else { return None };
    let smaller =
        |x: Term<'t>, y: Term<'t>| if x.is_float() { x.abs().at_most(y.abs()) } else { at_most(x, y) };
    let follows = |a: &Application<'t>, b: &Application<'t>| {
        let operands = match arith {
            Arith::Div => smaller(a.operands[0], b.operands[0]) & smaller(b.operands[1], a.operands[1]),
            _ => pairwise(a, b, smaller),
        };
        operands.implies(not_above(a.result.abs(), b.result.abs()))
    };
    comparable(a, b).then(|| {
        let rounds_alike = a.result.terms().boolean(rounding.is_symmetric())
            | a.result.is_negative().same(b.result.is_negative());
        rounds_alike.implies(follows(a, b) & follows(b, a))
    })
}

/// Narrowing w gives at most x if w is at most the widening of x, and at least x if it is at least that.
fn conversion_there_and_back<'t>(a: &Application<'t>, b: &Application<'t>) -> Option<Term<'t>> {
    let ((wide, [x], _), (narrow, [w], _)) =
        [(a, b), (b, a)].into_iter().find_map(|(widening, narrowing)| {
            let pair = (widening.rounded::<1>(Arith::Convert)?, narrowing.rounded::<1>(Arith::Convert)?);
            let ((wide, [x], _), (narrow, [w], _)) = pair;
            (wide.sort() == w.sort() && narrow.sort() == x.sort() && wide.format().contains(x.format()))
                .then_some(pair)
        })?;
    Some(w.at_most(wide).implies(narrow.at_most(x)) & wide.at_most(w).implies(x.at_most(narrow)))
}
