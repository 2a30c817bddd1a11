//! Rules for comparisons and class tests.

use super::{logic, up_to_zero_sign};
use crate::term::{Arith, Class, Op, Relation, Rounding, Term};

super::rule::rules! {
    trivial_test: "(is x)", "(cmp x y)";
    class_of_signed: "(is (neg x))", "(is (abs x))", "(is (zsign x p))";
    class_of_choice: "(is (ite p c x))", "(is (ite p x (neg x)))";
    class_of_exact_result: "(is (widen x))", "(is (round x))", "(is (sqrt x))", "(is (narrow w))", "(is (scale x i))";
    class_of_integer: "(is (itof i))";
    nan_of_arithmetic: "(isnan (add x c))", "(isnan (mul x c))", "(isnan (div x c))", "(isnan (div c x))",
        "(isnan (mul x x))", "(isnan (add x x))";
    order_operands: "(cmp y x)", "(cmp c x)";
    compare_with_itself: "(cmp x x)", "(cmp x (neg x))";
    compare_only_for_nan: "(cmp x y)";
    compare_with_class_edge: "(cmp x c)";
    compare_negations: "(cmp (neg x) (neg y))", "(cmp (neg x) c)";
    compare_ignores_zero_sign: "(cmp (zsign x p) y)", "(cmp (add x c) y)";
    compare_choice: "(cmp (ite p c x) c)";
    identity_with_special: "(= x c)";
    identity_of_signed: "(= (neg x) (neg y))", "(= (widen x) (widen y))";
}

/// A test for no outcome fails, and one for every outcome holds.
fn trivial_test(term: Term<'_>) -> Option<Term<'_>> {
    match term.op() {
        Op::Is(Class::NONE) | Op::Compare(Relation::NONE) => Some(term.terms().boolean(false)),
        Op::Is(Class::ALL) | Op::Compare(Relation::ALL) => Some(term.terms().boolean(true)),
        _ => None,
    }
}

fn class_test(term: Term<'_>) -> Option<(Class, Term<'_>)> {
    let Op::Is(class) = term.op() else { return None };
    Some((class, term.operands()[0]))
}

fn comparison(term: Term<'_>) -> Option<(Relation, Term<'_>, Term<'_>)> {
    let Op::Compare(relation) = term.op() else { return None };
    let [a, b] = term.split();
    Some((relation, a, b))
}

/// The class of -a, of |a| and of a with a chosen zero sign follows from that of a.
fn class_of_signed(term: Term<'_>) -> Option<Term<'_>> {
    let (class, signed) = class_test(term)?;
    let op @ (Op::Neg | Op::Abs | Op::ZeroSign) = signed.op() else { return None };
    let a = signed.operands()[0];
    Some(match op {
        Op::Neg => a.is(class.mirrored()),
        Op::Abs => a.is(class & !Class::NEGATIVE | (class & Class::POSITIVE).mirrored()),
        _ if class.is_uniform_on(Class::ZERO) => a.is(class),
        _ => return None,
    })
}

/// A class test moves into a choice where that decides an arm or makes both the same.
fn class_of_choice(term: Term<'_>) -> Option<Term<'_>> {
    let (class, chosen) = class_test(term)?;
    let [p, a, b] = chosen.of(Op::Ite)?;
    let (a, b) = (a.is(class), b.is(class));
    let one_subject = class_test(a).zip(class_test(b)).is_some_and(|((_, a), (_, b))| a == b);
    (a.is_constant() || b.is_constant() || one_subject).then(|| p.ite(a, b))
}

/// The classes that an operation on one float can give for an operand of one class.
fn image(result: Term<'_>, class: Class) -> Option<Class> {
    let sign = if Class::NEGATIVE.contains(class) { Class::NEGATIVE } else { Class::POSITIVE };
    let ordinary = Class::ORDINARY.contains(class);
    Some(match result.op() {
        Op::Rounded(Arith::Sqrt, _) if Class::BELOW_ZERO.contains(class) => Class::NAN,
        Op::Rounded(Arith::Sqrt | Arith::Convert | Arith::Scale, _) | Op::Round(_) if !ordinary => class,
        Op::Rounded(Arith::Sqrt, _) => sign & Class::NORMAL,
        Op::Round(_) => sign & (Class::ZERO | Class::NORMAL),
        Op::Rounded(Arith::Convert | Arith::Scale, _) => match result.widened_from() {
            Some(narrow) if narrow.format().exponent_bits() == result.format().exponent_bits() => class,
            Some(narrow) if narrow.format().least_exponent() >= result.format().min_exponent() => {
                sign & Class::NORMAL
            }
            _ => sign,
        },
        _ => return None,
    })
}

/// A class test of a conversion, a rounding, a root or a scaling is one of the operand, if the operand's
/// class decides it.
fn class_of_exact_result(term: Term<'_>) -> Option<Term<'_>> {
    let (wanted, result) = class_test(term)?;
    let mut before = Class::NONE;
    for class in Class::ALL.each() {
        let after = image(result, class).filter(|&after| wanted.is_uniform_on(after))?;
        if wanted.contains(after) {
            before = before | class;
        }
    }
    Some(result.operands()[0].is(before))
}

/// An integer converts to +0, a normal number or an infinity, with its own sign.
fn class_of_integer(term: Term<'_>) -> Option<Term<'_>> {
    let (class, float) = class_test(term)?;
    let Op::Rounded(Arith::FromInt, _) = float.op() else { return None };
    let [integer] = float.split();
    let may_overflow = i64::from(super::significant_bits(integer)) > float.format().max_exponent();
    let nonzero = if may_overflow { Class::NORMAL | Class::INFINITE } else { Class::NORMAL };
    let holds_for =
        |kind: Class| class.is_uniform_on(kind).then(|| term.terms().boolean(class.contains(kind)));
    let by_sign =
        integer.top_bit().ite(holds_for(nonzero & Class::NEGATIVE)?, holds_for(nonzero & Class::POSITIVE)?);
    Some(integer.equals(0).ite(holds_for(Class::ZERO & Class::POSITIVE)?, by_sign))
}

/// a + c, a * c, a / c and c / a, for c finite and not zero, are NaN only if a is. So are a + a and a * a.
fn nan_of_arithmetic(term: Term<'_>) -> Option<Term<'_>> {
    let (class, result) = class_test(term).filter(|(class, _)| class.is_uniform_on(!Class::NAN))?;
    let Op::Rounded(arith @ (Arith::Add | Arith::Mul | Arith::Div), _) = result.op() else { return None };
    let harmless = if arith == Arith::Add { Class::FINITE } else { Class::ORDINARY };
    let (a, _) = super::rule::either_order(result.split())
        .find(|&(a, b)| a == b && arith != Arith::Div || b.is_constant() && b.is(harmless).is_true())?;
    Some(a.is(class))
}

/// The older operand of a comparison comes first, and a constant last.
fn order_operands(term: Term<'_>) -> Option<Term<'_>> {
    let (relation, a, b) = comparison(term)?;
    ((b.is_constant(), b) < (a.is_constant(), a)).then(|| b.compare(relation.swapped(), a))
}

/// a equals a unless it is NaN, and compares with -a as it does with zero.
fn compare_with_itself(term: Term<'_>) -> Option<Term<'_>> {
    let (relation, a, b) = comparison(term)?;
    if b.of(Op::Neg) == Some([a]) {
        return Some(a.compare(relation, a.float(|_| 0)));
    }
    let when = |outcome: Relation, class: Class| if relation.contains(outcome) { class } else { Class::NONE };
    (a == b).then(|| a.is(when(Relation::EQUAL, !Class::NAN) | when(Relation::UNORDERED, Class::NAN)))
}

/// Two floats are unordered exactly if one is NaN.
fn compare_only_for_nan(term: Term<'_>) -> Option<Term<'_>> {
    match comparison(term)? {
        (Relation::UNORDERED, a, b) => Some(a.is_nan() | b.is_nan()),
        (Relation::ORDERED, a, b) => Some(!a.is_nan() & !b.is_nan()),
        _ => None,
    }
}

/// A comparison with a constant that gives one answer on each whole class is a class test.
fn compare_with_class_edge(term: Term<'_>) -> Option<Term<'_>> {
    let (relation, a, constant) = comparison(term)?;
    let (format, constant) = (a.format(), constant.small_value()?);
    let mut classes = Class::NONE;
    for class in Class::ALL.each() {
        let (least, greatest) = class.magnitudes(format);
        let outcome = |magnitude| {
            format.compare(format.with_sign(magnitude, Class::NEGATIVE.contains(class)), constant)
        };
        let equal = if format.class(constant) == class && class != Class::NAN {
            Relation::EQUAL
        } else {
            Relation::NONE
        };
        let outcomes = outcome(least) | outcome(greatest) | equal;
        if relation.contains(outcomes) {
            classes = classes | class;
        } else if relation.meets(outcomes) {
            return None;
        }
    }
    Some(a.is(classes))
}

/// -a < -b is b < a.
fn compare_negations(term: Term<'_>) -> Option<Term<'_>> {
    let (relation, a, b) = comparison(term)?;
    (a.op() == Op::Neg && (b.op() == Op::Neg || b.is_constant()))
        .then(|| (-a).compare(relation.swapped(), -b))
}

/// Comparisons do not see the sign of zero.
fn compare_ignores_zero_sign(term: Term<'_>) -> Option<Term<'_>> {
    let (relation, a, b) = comparison(term)?;
    let blurred = (up_to_zero_sign(a), up_to_zero_sign(b));
    (blurred != (a, b)).then(|| blurred.0.compare(relation, blurred.1))
}

/// Comparing `p ? c : a` with a constant is decided in the first arm.
fn compare_choice(term: Term<'_>) -> Option<Term<'_>> {
    comparison(term)?;
    logic::fold_one_arm(term)
}

/// Being a zero, an infinity or NaN is a class test, and being any other constant a comparison.
fn identity_with_special(term: Term<'_>) -> Option<Term<'_>> {
    let [a, constant] = term.of(Op::Eq).filter(|[a, _]| a.is_float())?;
    let class = a.format().class(constant.small_value()?);
    Some(if Class::ORDINARY.contains(class) { a.equal(constant) } else { a.is(class) })
}

/// Negation and widening are one-to-one.
fn identity_of_signed(term: Term<'_>) -> Option<Term<'_>> {
    let [a, b] = term.of(Op::Eq)?;
    if let (Some([a]), Some([b])) = (a.of(Op::Neg), b.of(Op::Neg)) {
        return Some(a.same(b));
    }
    let (a, b) = (a.widened_from()?, b.widened_from()?);
    a.format().contains(b.format()).then(|| a.same(b.convert(a.format(), Rounding::NearestEven)))
}
