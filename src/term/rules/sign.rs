//! Rules that move and cancel the signs of floats.

use crate::term::{Arith, Class, Op, Sort, Term};

super::rule::rules! {
    repeated_sign: "(neg (neg x))", "(abs (neg x))", "(abs (abs x))", "(abs (zsign x p))";
    magnitude_of_choice: "(abs (ite p x (neg x)))", "(abs (ite p (neg (abs x)) (abs x)))", "(abs (ite p c c))";
    magnitude_of_square: "(abs (mul x x))", "(mul (abs x) (abs x))";
    negation_out_of_operation: "(mul (neg x) y)", "(mul x c)", "(div x (neg y))", "(div c x)", "(narrow (neg w))",
        "(widen (neg x))", "(round (neg x))", "(scale (neg x) i)", "(rem (neg x) y)", "(rem c x)";
    magnitude_out_of_operation: "(mul (abs x) (abs y))", "(div (abs x) c)", "(narrow (abs w))", "(widen (abs x))",
        "(round (abs x))", "(scale (abs x) i)";
    remainder_ignores_divisor_sign: "(rem x (neg y))", "(rem x (abs y))", "(rem x c)", "(rem x (zsign y p))";
    negation_onto_second_factor: "(fma (neg x) (neg y) z)", "(fma (neg x) c z)", "(fma x (neg y) z)";
    negation_of_choice: "(neg (ite p c x))", "(neg (ite p (neg x) y))";
    negation_of_zero_sign: "(neg (zsign x p))";
    zero_sign_hides_inner_ones: "(zsign (add (zsign x q) y) p)", "(zsign (add x c) p)", "(zsign (div x (zsign y q)) p)",
        "(zsign (div (zsign x q) y) p)", "(zsign (mul (add x c) y) p)", "(zsign (sqrt (zsign x q)) p)",
        "(zsign (ite q c (neg (zsign x q))) p)", "(zsign (fma (zsign x q) y (zsign z q)) p)", "(zsign (add (neg x) y) p)",
        "(zsign (add (neg x) (neg y)) p)", "(zsign (add x (neg y)) p)", "(zsign (rem (zsign x q) y) p)",
        "(zsign (round (zsign x q)) p)", "(zsign (scale (zsign x q) i) p)", "(zsign (narrow (zsign w q)) p)";
    own_zero_sign: "(zsign x (is x))", "(zsign x (is (zsign x p)))";
    float_of_own_bits: "(float (pack x p f))";
    float_of_changed_sign_bit: "(float (xor b sign))", "(float (and b (not sign)))", "(float (or b sign))";
}

/// --a = a, and the magnitude of a forgets what was done to its sign.
fn repeated_sign(term: Term<'_>) -> Option<Term<'_>> {
    let op @ (Op::Neg | Op::Abs) = term.op() else { return None };
    let [inner] = term.split();
    match (op, inner.op()) {
        (Op::Neg, Op::Neg) => Some(inner.operands()[0]),
        (Op::Abs, Op::Neg | Op::Abs | Op::ZeroSign) => Some(inner.operands()[0].abs()),
        _ => None,
    }
}

/// |p ? a : b| = |a| if |a| is |b|, and is a choice of constants if a and b are constants.
fn magnitude_of_choice(term: Term<'_>) -> Option<Term<'_>> {
    let [inner] = term.of(Op::Abs)?;
    let [p, a, b] = inner.of(Op::Ite)?;
    let (a, b) = (a.abs(), b.abs());
    (a == b || a.is_constant() && b.is_constant()).then(|| p.ite(a, b))
}

/// |a * a| = a * a = |a| * |a|.
fn magnitude_of_square(term: Term<'_>) -> Option<Term<'_>> {
    let product = term.of(Op::Abs).map_or(term, |[product]| product);
    let Op::Rounded(Arith::Mul, rounding) = product.op() else { return None };
    match product.split() {
        [a, b] if a != b => None,
        _ if product != term => Some(product),
        [a, _] => a.of(Op::Abs).map(|[a]| a.times(a, rounding)),
    }
}

/// The term of which this is the negation, if it is written as one or is a negative constant.
fn negation_of(term: Term<'_>) -> Option<Term<'_>> {
    let Sort::Float(format) = term.sort() else { return None };
    let negative = term.small_value().is_some_and(|bits| format.is_negative(bits));
    term.of(Op::Neg).map(|[a]| a).or_else(|| negative.then(|| -term))
}

/// How many of the leading operands give the result its sign, and the operation that rounds -x as this one does x.
fn odd_operands(op: Op, term: Term<'_>) -> Option<(usize, Op)> {
    match op {
        Op::Rounded(Arith::Convert, _) if term.widened_from().is_some() => Some((1, op)),
        Op::Rounded(arith @ (Arith::Mul | Arith::Div), rounding) => {
            Some((2, Op::Rounded(arith, rounding.mirrored())))
        }
        Op::Rounded(arith @ (Arith::Convert | Arith::Scale), rounding) => {
            Some((1, Op::Rounded(arith, rounding.mirrored())))
        }
        Op::Round(rounding) => Some((1, Op::Round(rounding.mirrored()))),
        Op::Rem => Some((1, op)),
        _ => None,
    }
}

/// (-a) * b = -(a * b) with the rounding direction mirrored, and the same for the other odd operations.
fn negation_out_of_operation(term: Term<'_>) -> Option<Term<'_>> {
    let (count, mirrored) = odd_operands(term.op(), term)?;
    let mut operands = term.operands().to_vec();
    let (position, positive) =
        (0..count).find_map(|position| Some((position, negation_of(operands[position])?)))?;
    operands[position] = positive;
    Some(-term.terms().build(mirrored, term.sort(), &operands))
}

/// |a| * |b| = |a * b| when rounding is symmetric, and the same for the other odd operations.
fn magnitude_out_of_operation(term: Term<'_>) -> Option<Term<'_>> {
    let (count, _) = odd_operands(term.op(), term).filter(|&(_, mirrored)| mirrored == term.op())?;
    let mut operands = term.operands().to_vec();
    for operand in &mut operands[..count] {
        if !operand.is_constant() || negation_of(*operand).is_some() {
            [*operand] = operand.of(Op::Abs)?;
        }
    }
    (operands != *term.operands()).then(|| term.with_operands(&operands).abs())
}

/// fmod(a, -b) = fmod(a, |b|) = fmod(a, b).
fn remainder_ignores_divisor_sign(term: Term<'_>) -> Option<Term<'_>> {
    let [a, b] = term.of(Op::Rem)?;
    let unsigned = matches!(b.op(), Op::Abs | Op::ZeroSign).then(|| b.operands()[0]);
    Some(a.binary(Op::Rem, unsigned.or_else(|| negation_of(b))?))
}

/// In fma(a, b, c), the factors' negations cancel or gather on the one that sorts last.
fn negation_onto_second_factor(term: Term<'_>) -> Option<Term<'_>> {
    let Op::Rounded(Arith::Fma, _) = term.op() else { return None };
    let [a, b, c] = term.split();
    let (plain_a, plain_b) = (a.of(Op::Neg).map_or(a, |[a]| a), b.of(Op::Neg).map_or(b, |[b]| b));
    let in_order = (plain_a.is_constant(), plain_a) <= (plain_b.is_constant(), plain_b);
    let (first, second) = if in_order { (plain_a, plain_b) } else { (plain_b, plain_a) };
    let second = if (plain_a == a) == (plain_b == b) { second } else { -second };
    ([first, second] != [a, b] && [second, first] != [a, b]).then(|| term.with_operands(&[first, second, c]))
}

/// -(p ? a : b) = p ? -a : -b, where that cancels or folds a negation.
fn negation_of_choice(term: Term<'_>) -> Option<Term<'_>> {
    let [inner] = term.of(Op::Neg)?;
    let [p, a, b] = inner.of(Op::Ite)?;
    [a, b].iter().any(|arm| arm.is_constant() || arm.op() == Op::Neg).then(|| p.ite(-a, -b))
}

/// Negation moves inside the choice of a zero's sign, and inverts it.
fn negation_of_zero_sign(term: Term<'_>) -> Option<Term<'_>> {
    let [inner] = term.of(Op::Neg)?;
    let [a, negative] = inner.of(Op::ZeroSign)?;
    Some((-a).with_zero_sign(!negative))
}

/// A float that differs from this one at most in the sign of zero, and is the same for many that do.
pub fn up_to_zero_sign(term: Term<'_>) -> Term<'_> {
    term.memoized("up to zero sign", || {
        let blur = |operand| if Term::is_float(operand) { up_to_zero_sign(operand) } else { operand };
        let operands = term.operands();
        match term.op() {
            Op::Const(_) if term.is_zero().is_true() => term.abs(),
            Op::ZeroSign => blur(operands[0]),
            // The sign of a zero divisor is that of an infinite quotient.
            Op::Rounded(Arith::Div, _) => term.with_operands(&[blur(operands[0]), operands[1]]),
            Op::Rounded(Arith::Add, rounding) => {
                let [a, b] = [blur(operands[0]), blur(operands[1])];
                let plain = |term| negation_of(term).unwrap_or(term);
                let leading = if (plain(a).is_constant(), plain(a)) <= (plain(b).is_constant(), plain(b)) {
                    a
                } else {
                    b
                };
                match [a, b].map(|addend| addend.is_constant() && addend.is_zero().is_true()) {
                    [_, true] => a,
                    [true, _] => b,
                    _ if leading.op() == Op::Neg => -(-a).plus(-b, rounding.mirrored()),
                    _ => a.plus(b, rounding),
                }
            }
            Op::Ite | Op::Neg | Op::Abs | Op::Rounded(..) | Op::Rem | Op::Round(_) => {
                term.with_operands(&operands.map(blur))
            }
            _ => term,
        }
    })
}

/// Where the sign of a zero result is set anew, what only affects that sign does not matter.
fn zero_sign_hides_inner_ones(term: Term<'_>) -> Option<Term<'_>> {
    let [a, negative] = term.of(Op::ZeroSign)?;
    if a.is_constant() && a.is_zero().is_false() {
        return Some(a);
    }
    let blurred = up_to_zero_sign(a);
    (blurred != a).then(|| blurred.with_zero_sign(negative))
}

/// Giving a the zero sign of b gives b, if the two differ in nothing else.
fn own_zero_sign(term: Term<'_>) -> Option<Term<'_>> {
    let [a, negative] = term.of(Op::ZeroSign)?;
    let Op::Is(class) = negative.op() else { return None };
    let [b] = negative.split();
    let b = match class & Class::ZERO {
        zero if zero == Class::ZERO & Class::NEGATIVE => b,
        zero if zero == Class::ZERO & Class::POSITIVE => -b,
        _ => return None,
    };
    (a.sort() == b.sort() && up_to_zero_sign(a) == up_to_zero_sign(b)).then_some(b)
}

/// The bits of a float encode that float.
fn float_of_own_bits(term: Term<'_>) -> Option<Term<'_>> {
    let [bits] = term.of(Op::FromBits)?;
    bits.of::<3>(Op::Pack).map(|[float, ..]| float).filter(|float| float.sort() == term.sort())
}

/// Flipping, clearing and setting the sign bit are -a, |a| and -|a|.
fn float_of_changed_sign_bit(term: Term<'_>) -> Option<Term<'_>> {
    let [changed] = term.of(Op::FromBits)?;
    let op @ (Op::Xor | Op::And | Op::Or) = changed.op() else { return None };
    let [bits, mask] = changed.split();
    let (format, mask) = (term.format(), mask.small_value()?);
    let float = bits.as_float(format);
    match op {
        Op::Xor if mask == format.sign_bit() => Some(-float),
        Op::And if mask == format.sign_bit() - 1 => Some(float.abs()),
        Op::Or if mask == format.sign_bit() => Some(-float.abs()),
        _ => None,
    }
}
