//! Rules for conversions, and for arithmetic that is done in a wider format than its operands have.

use dashu_int::IBig;

use super::bounds::zero_extended_from;
use super::{signed_bounds, significant_bits, up_to_zero_sign};
use crate::term::{Arith, Dyadic, Format, Op, Relation, Rounding, Term};

super::rule::rules! {
    convert_of_widening: "(narrow (widen x))", "(other (widen x))";
    convert_of_exact_value: "(narrow (round (widen x)))", "(narrow (ite p (widen x) k))", "(narrow (abs (widen x)))",
        "(narrow (rem (widen x) (widen y)))", "(narrow (zsign (widen x) p))", "(narrow (rem (widen x) k))";
    convert_of_choice: "(narrow (ite p (widen x) w))";
    convert_of_zero_sign: "(widen (zsign x p))";
    convert_of_exact_integer: "(widen (itof i))", "(narrow (witof i))", "(narrow (witof (zext i)))",
        "(narrow (witof (zext (lshr i m))))", "(narrow (witof (and i m)))", "(narrow (witof (ashr i m)))";
    round_of_widening: "(round (widen x))";
    double_rounding: "(narrow (add (widen x) (widen y)))", "(narrow (mul (widen x) (widen y)))",
        "(narrow (div (widen x) (widen y)))", "(narrow (sqrt (widen x)))", "(narrow (add (widen x) k))",
        "(narrow (fma (widen x) (widen y) (widen z)))", "(narrow (mul (widen x) (witof i)))";
    exact_product_then_rounding: "(narrow (mul (widen x) (widen y)))", "(other (mul (widen x) (widen y)))";
    arithmetic_on_exact_integers: "(add (itof (and i m)) (itof (and j m)))", "(add (itof i) (neg (itof j)))",
        "(add (itof (and i m)) c)", "(mul (itof (and i m)) (itof (or j m)))", "(mul (itof i) c)",
        "(add (neg (itof i)) (neg (itof j)))", "(add (neg (itof i)) c)";
    compare_integer: "(cmp (itof i) c)", "(cmp (itof (zext i)) c)";
    compare_exact_integers: "(cmp (itof i) (itof (zext j)))";
    exponent_of_fraction: "(exponent (fraction x))";
    compare_widenings: "(cmp (widen x) (widen y))", "(cmp (widen x) k)", "(cmp (abs (widen x)) (neg (widen y)))";
    integer_without_extension: "(itof (sext i))", "(itof (zext i))";
    integer_of_exact_float: "(ftoi (itof i))", "(ftoi (itof (zext i)))";
    integer_ignores_detail: "(ftoi (widen x))", "(ftoi (round x))", "(ftoi (zsign x p))";
}

/// The integer that this float is converted from, if the conversion is exact in `format` and in its own.
fn exact_integer(float: Term<'_>, format: Format) -> Option<Term<'_>> {
    let Op::Rounded(Arith::FromInt, _) = float.op() else { return None };
    let [integer] = float.split();
    (significant_bits(integer) <= format.precision().min(float.format().precision())).then_some(integer)
}

/// The same value in `format`, if the way it was made shows that the format has it.
fn narrowed(term: Term<'_>, format: Format, depth: u32) -> Option<Term<'_>> {
    if let Some(narrow) = term.widened_from() {
        return format.contains(narrow.format()).then(|| narrow.convert(format, Rounding::NearestEven));
    }
    let depth = depth.checked_sub(1)?;
    match term.op() {
        Op::Const(_) => {
            Some(term.convert(format, Rounding::Up)).filter(|&up| up == term.convert(format, Rounding::Down))
        }
        Op::Rounded(Arith::FromInt, _) => {
            Some(exact_integer(term, format)?.to_float(format, Rounding::NearestEven))
        }
        op @ (Op::Neg | Op::Abs | Op::ZeroSign | Op::Ite | Op::Round(_) | Op::Rem)
            if term.format().contains(format) =>
        {
            let operands = narrowed_operands(term, format, depth)?;
            Some(term.terms().build(op, crate::term::Sort::Float(format), &operands))
        }
        _ => None,
    }
}

/// How far [`narrowed`] looks.
const DEPTH: u32 = 5;

fn narrowed_operands(term: Term<'_>, format: Format, depth: u32) -> Option<Vec<Term<'_>>> {
    let narrow =
        |&operand| if Term::is_float(operand) { narrowed(operand, format, depth) } else { Some(operand) };
    term.operands().iter().map(narrow).collect()
}

fn conversion(term: Term<'_>) -> Option<(Term<'_>, Rounding)> {
    let Op::Rounded(Arith::Convert, rounding) = term.op() else { return None };
    Some((term.operands()[0], rounding))
}

/// An exact widening before a conversion changes nothing.
fn convert_of_widening(term: Term<'_>) -> Option<Term<'_>> {
    let (wide, rounding) = conversion(term)?;
    Some(wide.widened_from()?.convert(term.format(), rounding))
}

/// Narrowing a value that the narrow format has is exact.
fn convert_of_exact_value(term: Term<'_>) -> Option<Term<'_>> {
    narrowed(conversion(term)?.0, term.format(), DEPTH)
}

/// Narrowing moves into a choice if one arm is a widening.
fn convert_of_choice(term: Term<'_>) -> Option<Term<'_>> {
    let [p, a, b] = conversion(term)?.0.of(Op::Ite)?;
    (a.widened_from().is_some() || b.widened_from().is_some()).then(|| super::logic::split_on(term, p))
}

/// Widening keeps zeros and makes none, so the choice of a zero's sign moves out of it.
fn convert_of_zero_sign(term: Term<'_>) -> Option<Term<'_>> {
    let [a, negative] = term.widened_from()?.of(Op::ZeroSign)?;
    Some(term.with_operands(&[a]).with_zero_sign(negative))
}

/// An integer that fits the significand converts exactly, so converting it again rounds it once.
fn convert_of_exact_integer(term: Term<'_>) -> Option<Term<'_>> {
    let (float, rounding) = conversion(term)?;
    Some(exact_integer(float, float.format())?.to_float(term.format(), rounding))
}

/// Rounding to an integer commutes with widening.
fn round_of_widening(term: Term<'_>) -> Option<Term<'_>> {
    let Op::Round(rounding) = term.op() else { return None };
    Some(term.operands()[0].widened_from()?.round(rounding).convert(term.format(), rounding))
}

/// Computing on narrow operands in a wide format and then narrowing rounds as computing in the narrow one does.
///
/// That holds for any operation in one directed mode. To nearest even it holds for + * / and sqrt, if the wide
/// format has at least 2p + 2 bits, and 2p more below the least narrow subnormal. For fma it must also span the
/// whole narrow range: the wide sum is then exact unless the product is too small to bring it near a tie.
fn double_rounding(term: Term<'_>) -> Option<Term<'_>> {
    let (result, rounding) = conversion(term)?;
    let Op::Rounded(arith @ (Arith::Add | Arith::Mul | Arith::Div | Arith::Sqrt | Arith::Fma), inner) =
        result.op()
    else {
        return None;
    };
    let (narrow, wide) = (term.format(), result.format());
    let roomy = wide.precision() >= 2 * narrow.precision() + 2
        && wide.least_exponent() <= narrow.least_exponent() - 2 * i64::from(narrow.precision());
    let span =
        (narrow.max_exponent() - narrow.least_exponent() + 2).max(3 * i64::from(narrow.precision()) + 4);
    let roomy = roomy
        && (arith != Arith::Fma
            || i64::from(wide.precision()) >= span && wide.least_exponent() <= 2 * narrow.least_exponent());
    let harmless = !rounding.is_nearest() || rounding == Rounding::NearestEven && roomy;
    if inner != rounding || !wide.contains(narrow) || !harmless {
        return None;
    }
    Some(term.terms().build(result.op(), term.sort(), &narrowed_operands(result, narrow, DEPTH)?))
}

/// The format of the widening that this float is made from by changes of sign.
fn format_before_widening(term: Term<'_>) -> Option<Format> {
    match term.op() {
        Op::Neg | Op::Abs => format_before_widening(term.operands()[0]),
        _ => term.widened_from().map(Term::format),
    }
}

/// Widened floats compare as they did before. Against a constant that lies between two narrow
/// values, they are never equal, and less exactly if they are at most the lower.
fn compare_widenings(term: Term<'_>) -> Option<Term<'_>> {
    let Op::Compare(relation) = term.op() else { return None };
    let [a, b] = term.split();
    [a, b].into_iter().filter_map(format_before_widening).find_map(|format| {
        let a = narrowed(a, format, DEPTH)?;
        if let Some(b) = narrowed(b, format, DEPTH) {
            return Some(a.compare(relation, b));
        }
        Dyadic::of_float(b.format(), b.small_value()?)?;
        let equal = if relation.contains(Relation::LESS) { Relation::EQUAL } else { Relation::NONE };
        Some(a.compare(relation & !Relation::EQUAL | equal, b.convert(format, Rounding::Down)))
    })
}

/// An integer converts the same with as few leading bits as keep its sign, and in every mode if it is exact.
fn integer_without_extension(term: Term<'_>) -> Option<Term<'_>> {
    let Op::Rounded(Arith::FromInt, rounding) = term.op() else { return None };
    let [integer] = term.split();
    let short = match (integer.of(Op::SignExtend), zero_extended_from(integer)) {
        (Some([narrow]), _) => narrow,
        (_, Some(narrow)) if signed_bounds(narrow).0 >= IBig::ZERO => narrow,
        (_, Some(narrow)) => narrow.unsigned_to(narrow.width() + 1),
        _ => integer,
    };
    let mode = if exact_integer(term, term.format()).is_some() { Rounding::NearestEven } else { rounding };
    ((short, mode) != (integer, rounding)).then(|| short.to_float(term.format(), mode))
}

/// An integer that converts exactly converts back.
fn integer_of_exact_float(term: Term<'_>) -> Option<Term<'_>> {
    let [float] = term.of(Op::ToInt)?;
    Some(exact_integer(float, float.format())?.saturated_to(term.width()))
}

/// Conversion to an integer sees no widening, no truncation and no sign of zero.
fn integer_ignores_detail(term: Term<'_>) -> Option<Term<'_>> {
    let [float] = term.of(Op::ToInt)?;
    let truncated = float.of(Op::Round(Rounding::TowardZero)).map(|[a]| a);
    let plain = float.widened_from().or(truncated).unwrap_or_else(|| up_to_zero_sign(float));
    (plain != float).then(|| plain.to_int(term.width()))
}

/// A product that the wide format holds exactly is rounded only by the narrowing.
fn exact_product_then_rounding(term: Term<'_>) -> Option<Term<'_>> {
    let (product, rounding) = conversion(term)?;
    let Op::Rounded(Arith::Mul, _) = product.op() else { return None };
    let [a, b] = product.split();
    let (first, second, wide) = (a.widened_from()?.format(), b.widened_from()?.format(), product.format());
    let exact = first.precision() + second.precision() <= wide.precision()
        && first.least_exponent() + second.least_exponent() >= wide.least_exponent()
        && first.max_exponent() + second.max_exponent() < wide.max_exponent();
    let [a, b] = [narrowed(a, term.format(), DEPTH)?, narrowed(b, term.format(), DEPTH)?];
    exact.then(|| a.times(b, rounding))
}

/// The signed integer that a float is exactly, and whether the float is its negation. A zero is +0 unless negated.
fn integer_operand(float: Term<'_>) -> Option<(Term<'_>, bool)> {
    if let Some([positive]) = float.of(Op::Neg) {
        return Some((exact_integer(positive, float.format())?, true));
    }
    let Some(bits) = float.small_value() else { return Some((exact_integer(float, float.format())?, false)) };
    let number = Dyadic::of_float(float.format(), bits).filter(|number| number.order() <= 64)?;
    (number.lowest_bit()? >= 0)
        .then(|| (float.terms().integer(number.order() as u32 + 1, number.truncated()), false))
}

/// The sum or product of two exactly converted integers is the exact integer result, converted. A sum must not round
/// down, and not both addends be negated, since it could then be -0. A zero product takes the factors' signs.
fn arithmetic_on_exact_integers(term: Term<'_>) -> Option<Term<'_>> {
    let Op::Rounded(arith @ (Arith::Add | Arith::Mul), rounding) = term.op() else { return None };
    let [a, b] = term.split();
    let ((i, i_negated), (j, j_negated)) = (integer_operand(a)?, integer_operand(b)?);
    let common = if b.is_constant() { i.width() } else { i.width().max(j.width()) };
    let width = if arith == Arith::Add { common.max(j.width()) + 1 } else { common + common.max(j.width()) };
    let (x, y) = (i.signed_to(width), j.signed_to(width));
    let exact = match (arith, i_negated, j_negated) {
        (Arith::Add, ..) if rounding == Rounding::Down => return None,
        (Arith::Add, false, false) => x + y,
        (Arith::Add, false, true) => x - y,
        (Arith::Add, true, false) => y - x,
        (Arith::Mul, false, false) => x * y,
        _ => return None,
    };
    let (result, negative) = (exact.to_float(term.format(), rounding), i.top_bit() ^ j.top_bit());
    Some(if arith == Arith::Add || negative.is_false() { result } else { result.with_zero_sign(negative) })
}

/// A Boolean that says whether a comparison of two integers has one of these outcomes.
fn integer_relation<'t>(relation: Relation, less: Term<'t>, greater: Term<'t>) -> Term<'t> {
    let outcome = |outcome| less.terms().boolean(relation.contains(outcome));
    less.ite(outcome(Relation::LESS), greater.ite(outcome(Relation::GREATER), outcome(Relation::EQUAL)))
}

/// Conversion is monotone, so comparing a converted integer with a constant compares it with two thresholds.
fn compare_integer(term: Term<'_>) -> Option<Term<'_>> {
    let Op::Compare(relation) = term.op() else { return None };
    let [float, constant] = term.split();
    let Op::Rounded(Arith::FromInt, rounding) = float.op() else { return None };
    let (format, [integer]) = (float.format(), float.split());
    let constant = constant.small_value().filter(|&bits| !format.is_nan(bits) && integer.width() <= 256)?;
    // Whether the integer is below the first whose conversion has none of these outcomes.
    let below_first = |outcomes: Relation| {
        let (mut low, greatest) = signed_bounds(integer);
        let mut high = &greatest + 1;
        while low < high {
            let middle: IBig = (&low + &high) >> 1;
            if outcomes
                .contains(format.compare(Dyadic::integer(middle.clone()).round(format, rounding), constant))
            {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        if low > greatest { term.terms().boolean(true) } else { integer.slt(integer.int(low)) }
    };
    Some(integer_relation(
        relation,
        below_first(Relation::LESS),
        !below_first(Relation::LESS | Relation::EQUAL),
    ))
}

/// Exactly converted integers compare as integers.
fn compare_exact_integers(term: Term<'_>) -> Option<Term<'_>> {
    let Op::Compare(relation) = term.op() else { return None };
    let [a, b] = term.split();
    let (i, j) = (exact_integer(a, a.format())?, exact_integer(b, b.format())?);
    let [i, j] = [i, j].map(|integer| integer.signed_to(i.width().max(j.width())));
    Some(integer_relation(relation, i.slt(j), j.slt(i)))
}

/// The fraction that `frexp` gives has the exponent zero.
fn exponent_of_fraction(term: Term<'_>) -> Option<Term<'_>> {
    let [fraction] = term.of(Op::Exponent)?;
    let Op::Rounded(Arith::Scale, _) = fraction.op() else { return None };
    let [a, by] = fraction.split();
    (by == -a.exponent()).then(|| term.int(0))
}
