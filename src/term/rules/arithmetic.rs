//! Rules for sums, products, quotients and roundings.

use super::rule::either_order;
use super::{logic, up_to_zero_sign};
use crate::term::{Arith, Class, Dyadic, Format, Op, Rounding, Term};

super::rule::rules! {
    nan_operand: "(add x c)", "(div c x)", "(fma x y c)", "(rem x c)";
    add_zero: "(add x c)";
    add_to_itself: "(add x x)";
    add_own_negation: "(add x (neg x))";
    multiply_by_special: "(mul x c)";
    doubling_of_multiple: "(mul (mul x c) c)";
    divide_by_power_of_two: "(div x c)";
    divide_by_itself: "(div x x)";
    scale_by_constant: "(scale x m)", "(scale x 0)";
    fma_with_exact_product: "(fma x c y)", "(fma c c y)";
    fma_with_zero_addend: "(fma x y c)";
    round_of_integer: "(round (round x))", "(round (itof i))", "(round (abs (round x)))";
    operation_on_choices: "(add (ite p c x) c)", "(sqrt (ite p c x))", "(mul (ite p x y) (ite p y z))",
        "(mul (ite p c c) x)", "(rem (ite p c x) (ite p c y))", "(itof (ite p m i))";
}

/// The operands and the mode, if the term is this operation.
fn rounded<const N: usize>(term: Term<'_>, wanted: Arith) -> Option<([Term<'_>; N], Rounding)> {
    let Op::Rounded(arith, rounding) = term.op() else { return None };
    (arith == wanted).then(|| (term.split(), rounding))
}

fn is_constant_in(term: Term<'_>, class: Class) -> bool {
    term.is_float() && term.small_value().is_some_and(|bits| class.contains(term.format().class(bits)))
}

/// The zero that an exact cancellation gives. It is also the one that changes the other zero when added to it.
fn cancelled(like: Term<'_>, rounding: Rounding) -> Term<'_> {
    like.float(|format| format.with_sign(0, rounding == Rounding::Down))
}

/// Arithmetic on NaN gives NaN.
fn nan_operand(term: Term<'_>) -> Option<Term<'_>> {
    let (Op::Rounded(..) | Op::Rem) = term.op() else { return None };
    term.operands()
        .iter()
        .any(|&operand| is_constant_in(operand, Class::NAN))
        .then(|| term.float(Format::nan))
}

/// a + -0 = a, and a + +0 is a with a positive zero. When rounding down, the zeros change roles.
fn add_zero(term: Term<'_>) -> Option<Term<'_>> {
    let ([a, zero], rounding) = rounded(term, Arith::Add)?;
    is_constant_in(zero, Class::ZERO)
        .then(|| if zero == cancelled(a, rounding) { a.with_zero_sign(zero.is_negative()) } else { a })
}

/// a + a = a * 2.
fn add_to_itself(term: Term<'_>) -> Option<Term<'_>> {
    let ([a, b], rounding) = rounded(term, Arith::Add)?;
    (a == b).then(|| a.times(a.float(|format| format.one() + format.min_normal()), rounding))
}

/// a + -a is a zero if a is finite, and otherwise NaN.
fn add_own_negation(term: Term<'_>) -> Option<Term<'_>> {
    let (operands, rounding) = rounded(term, Arith::Add)?;
    let (a, _) = either_order(operands).find(|&(a, b)| b.of(Op::Neg) == Some([a]))?;
    Some(a.is(Class::FINITE).ite(cancelled(a, rounding), a.float(Format::nan)))
}

/// a * 1 = a. a * +0 and a * +infinity take the sign of a, unless they are NaN.
fn multiply_by_special(term: Term<'_>) -> Option<Term<'_>> {
    let ([a, constant], _) = rounded(term, Arith::Mul)?;
    let invalid = match constant.small_value()? {
        one if one == a.format().one() => return Some(a),
        0 => Class::INFINITE,
        infinity if infinity == a.format().infinity() => Class::ZERO,
        _ => return None,
    };
    Some(a.is(invalid | Class::NAN).ite(a.float(Format::nan), constant.with_sign(a.is_negative())))
}

/// a / c = a * (1 / c) if the reciprocal is exact, as it is for zero and infinity too.
fn divide_by_power_of_two(term: Term<'_>) -> Option<Term<'_>> {
    let ([a, divisor], rounding) = rounded(term, Arith::Div)?;
    let reciprocal = |rounding| a.float(Format::one).over(divisor, rounding);
    (divisor.is_constant() && reciprocal(Rounding::Up) == reciprocal(Rounding::Down))
        .then(|| a.times(reciprocal(rounding), rounding))
}

/// a / a is one if a is finite and not zero, and otherwise NaN.
fn divide_by_itself(term: Term<'_>) -> Option<Term<'_>> {
    let ([a, b], _) = rounded(term, Arith::Div)?;
    (up_to_zero_sign(a) == up_to_zero_sign(b))
        .then(|| a.is(Class::ORDINARY).ite(a.float(Format::one), a.float(Format::nan)))
}

/// ldexp(a, n) = a * 2^n if the format has that constant.
fn scale_by_constant(term: Term<'_>) -> Option<Term<'_>> {
    let ([a, exponent], rounding) = rounded(term, Arith::Scale)?;
    let factor = a.format().power_of_two(exponent.signed_value()?.try_into().ok()?)?;
    Some(a.times(a.float(|_| factor), rounding))
}

/// fma(a, b, c) = a * b + c if the product needs no rounding: b is ±1, a zero or an infinity, or it is an exact constant.
fn fma_with_exact_product(term: Term<'_>) -> Option<Term<'_>> {
    let ([a, b, c], rounding) = rounded(term, Arith::Fma)?;
    let format = term.format();
    let factor = Dyadic::of_float(format, b.small_value()?);
    let trivial = factor.is_none_or(|factor| factor.is_zero() || factor.log2() == Some(0));
    let exact = trivial || a.is_constant() && a.times(b, Rounding::Up) == a.times(b, Rounding::Down);
    exact.then(|| a.times(b, rounding).plus(c, rounding))
}

/// fma(a, b, -0) = a * b. When rounding down, the neutral zero is +0.
fn fma_with_zero_addend(term: Term<'_>) -> Option<Term<'_>> {
    let ([a, b, zero], rounding) = rounded(term, Arith::Fma)?;
    (zero == -cancelled(a, rounding)).then(|| a.times(b, rounding))
}

/// Whether a float is an integer, an infinity or NaN, by the way it was made.
pub fn is_integral(term: Term<'_>) -> bool {
    match term.op() {
        Op::Round(_) | Op::Rounded(Arith::FromInt, _) => true,
        Op::Neg | Op::Abs | Op::ZeroSign | Op::Rounded(Arith::Convert, _) => is_integral(term.operands()[0]),
        _ => false,
    }
}

/// Rounding an integer changes nothing.
fn round_of_integer(term: Term<'_>) -> Option<Term<'_>> {
    let Op::Round(_) = term.op() else { return None };
    Some(term.operands()[0]).filter(|&a| is_integral(a))
}

/// Arithmetic moves into a choice if that folds one arm, if an operand is a choice of constants, or if two
/// operands are chosen by one condition from plain values.
fn operation_on_choices(term: Term<'_>) -> Option<Term<'_>> {
    let (Op::Rounded(..) | Op::Rem | Op::Round(_)) = term.op() else { return None };
    logic::fold_one_arm(term).or_else(|| {
        let operands = term.operands();
        let choices: Vec<[Term<'_>; 3]> = operands.iter().filter_map(|operand| operand.of(Op::Ite)).collect();
        // Splitting nested choices could double the term at every step.
        let flat = choices.iter().flat_map(|[_, a, b]| [a, b]).all(|arm| arm.op() != Op::Ite);
        let condition = match choices[..] {
            [[p, a, b]] if a.is_constant() && b.is_constant() => p,
            [[p, ..], [q, ..]] if p == q && flat => p,
            _ => return None,
        };
        Some(logic::split_on(term, condition))
    })
}

/// (a * n) * 2^k = a * (n * 2^k) for an integer n and k >= 0. Where a * n is subnormal it is exact, so both round alike.
fn doubling_of_multiple(term: Term<'_>) -> Option<Term<'_>> {
    let ([product, power], rounding) = rounded(term, Arith::Mul)?;
    let ([a, multiple], _) = rounded(product, Arith::Mul).filter(|&(_, inner)| inner == rounding)?;
    let number = |constant: Term<'_>| {
        Dyadic::of_float(term.format(), constant.small_value()?).filter(|number| !number.is_negative())
    };
    let (multiple, shift) = (number(multiple)?, number(power)?.log2()?);
    let factor = multiple.scaled(shift).exactly(term.format())?;
    (shift >= 0 && multiple.lowest_bit()? >= 0).then(|| a.times(a.float(|_| factor), rounding))
}
