//! Rules for bit-vectors.

use dashu_int::IBig;

use super::bounds::zero_extended_from;
use super::rule::either_order;
use super::{logic, signed_bounds};
use crate::term::{Bits, Op, Term};

super::rule::rules! {
    extract_of_extract: "(extract (extract i))";
    extract_of_concat: "(extract (concat i j))";
    extract_of_extension: "(extract (sext i))";
    extract_of_bitwise: "(extract (or i m))", "(extract (and i m))", "(extract (xor i m))", "(extract (ite p j i))";
    concat_of_neighbours: "(concat (high i) (low i))", "(concat (extract i) (extract i))";
    repeated_extension: "(sext (sext i))", "(sext (zext i))", "(zext (zext i))";
    merge_masks: "(or (or i m) m)", "(and (and i m) m)", "(xor (xor i m) m)", "(+ (+ i m) m)";
    subtract_constant: "(- i m)";
    cancel_itself: "(- i i)", "(xor i i)", "(ult i i)", "(slt i i)";
    sign_test: "(slt i 0)", "(slt -1 i)", "(slt 0 i)", "(slt i 1)";
    equality_of_concat: "(= (concat i j) m)", "(= (concat i j) (concat j i))";
    extension_of_boolean: "(sext p)", "(zext p)", "(concat m p)", "(sext i)";
    operation_on_chosen_constants: "(and (ite p m m) i)", "(+ i (ite p m m))", "(not (ite p m m))", "(sext (ite p m m))";
    shift_by_constant: "(shl i m)", "(lshr i m)", "(ashr i m)";
    decided_by_bounds: "(slt (and i m) m)", "(slt m (+ (and i m) (and j m)))", "(= (or i m) m)", "(ult (and i m) m)",
        "(slt (* (sext i) (zext j)) (sext m))", "(slt (- (lshr i m) (ashr j m)) m)", "(= (xor (and i m) (ite p m m)) m)",
        "(slt (low (zext (and i m))) m)";
    sign_by_bounds: "(top (and i m))", "(top (or i m))", "(extract (or i m))";
    arithmetic_that_cannot_wrap: "(+ (sext (and i m)) (sext (and j m)))", "(* (zext (and i m)) (sext (and j m)))",
        "(- (sext (or i m)) (zext (and j m)))", "(+ (sext (and i m)) (sext m))";
    extension_of_natural: "(sext (and i m))";
    setting_top_bit: "(or b sign)", "(or p true)";
    sign_of_packed: "(top (pack x p f))", "(extract (pack x p f))";
    pack_of_choice: "(pack (ite p x y) (ite p q (is z)) f)";
    pack_of_nan: "(pack c p f)";
    packed_equals_number: "(= (pack x p f) (bits c))", "(= (pack x p f) sign)";
    pack_of_own_bits: "(repack b)", "(pack (float b) (top b) f)";
    pack_ignores_nan_bits: "(= (pack x p f) (pack y p f))";
}

/// A slice of a slice is one slice.
fn extract_of_extract(term: Term<'_>) -> Option<Term<'_>> {
    let Op::Extract(low) = term.op() else { return None };
    let [inner] = term.split();
    let Op::Extract(base) = inner.op() else { return None };
    Some(inner.operands()[0].extract(base + low, term.width()))
}

/// A slice of a concatenation comes from its parts.
fn extract_of_concat(term: Term<'_>) -> Option<Term<'_>> {
    let Op::Extract(start) = term.op() else { return None };
    let [high, low] = term.operands()[0].of(Op::Concat)?;
    let (end, seam) = (start + term.width(), low.width());
    Some(if end <= seam {
        low.extract(start, end - start)
    } else if start >= seam {
        high.extract(start - seam, end - start)
    } else {
        high.extract(0, end - seam).concat(low.extract(start, seam - start))
    })
}

/// A slice of a sign extension is a sign extension of a slice.
fn extract_of_extension(term: Term<'_>) -> Option<Term<'_>> {
    let Op::Extract(start) = term.op() else { return None };
    let [narrow] = term.operands()[0].of(Op::SignExtend)?;
    let start = start.min(narrow.width() - 1);
    Some(narrow.extract(start, narrow.width() - start).signed_to(term.width()))
}

/// A slice moves into a bitwise operation with a constant or a concatenation, and into a choice.
fn extract_of_bitwise(term: Term<'_>) -> Option<Term<'_>> {
    let Op::Extract(low) = term.op() else { return None };
    let [inner] = term.split();
    let op @ (Op::And | Op::Or | Op::Xor) = inner.op() else {
        return inner.of::<3>(Op::Ite).map(|[p, ..]| logic::split_on(term, p));
    };
    let [a, b] = inner.split();
    let comes_apart = |operand: Term<'_>| operand.is_constant() || operand.op() == Op::Concat;
    (comes_apart(a) || comes_apart(b))
        .then(|| a.extract(low, term.width()).binary(op, b.extract(low, term.width())))
}

/// Neighbouring slices of one term join.
fn concat_of_neighbours(term: Term<'_>) -> Option<Term<'_>> {
    let [high, low] = term.of(Op::Concat)?;
    let (Op::Extract(seam), Op::Extract(start)) = (high.op(), low.op()) else { return None };
    let [whole] = low.split();
    (high.split() == [whole] && seam == start + low.width()).then(|| whole.extract(start, term.width()))
}

/// Two extensions are one. What was extended with zeros has a clear sign bit.
fn repeated_extension(term: Term<'_>) -> Option<Term<'_>> {
    let signed = term.of(Op::SignExtend).map(|[inner]| inner);
    if let Some([narrow]) = signed.and_then(|inner| inner.of(Op::SignExtend)) {
        return Some(narrow.signed_to(term.width()));
    }
    Some(zero_extended_from(signed.or_else(|| zero_extended_from(term))?)?.unsigned_to(term.width()))
}

/// (a | m) | n = a | (m | n), and the same for &, ^ and +.
fn merge_masks(term: Term<'_>) -> Option<Term<'_>> {
    let op @ (Op::And | Op::Or | Op::Xor | Op::Add) = term.op() else { return None };
    let [inner, n] = term.split();
    let [a, m] = inner.of(op)?;
    (m.is_constant() && n.is_constant()).then(|| a.binary(op, m.binary(op, n)))
}

/// a - m = a + -m.
fn subtract_constant(term: Term<'_>) -> Option<Term<'_>> {
    let [a, m] = term.of(Op::Sub)?;
    m.is_constant().then(|| a + -m)
}

/// a - a = 0, a ^ a = 0, and a is not less than a.
fn cancel_itself(term: Term<'_>) -> Option<Term<'_>> {
    let (Op::Sub | Op::Xor | Op::Ult | Op::Slt) = term.op() else { return None };
    let [a, b] = term.split();
    (a == b).then(|| term.int(0))
}

/// a < 0 and -1 < a read the sign bit, and 0 < a and a < 1 also test for zero.
fn sign_test(term: Term<'_>) -> Option<Term<'_>> {
    let [a, b] = term.of(Op::Slt)?;
    match (a.signed_value().map(i8::try_from), b.signed_value().map(i8::try_from)) {
        (_, Some(Ok(0))) => Some(a.top_bit()),
        (_, Some(Ok(1))) => Some(a.top_bit() | a.equals(0)),
        (Some(Ok(-1)), _) => Some(!b.top_bit()),
        (Some(Ok(0)), _) => Some(!b.top_bit() & !b.equals(0)),
        _ => None,
    }
}

/// A concatenation equals a constant, or another with the same seam, part by part.
fn equality_of_concat(term: Term<'_>) -> Option<Term<'_>> {
    either_order(term.of(Op::Eq)?).find_map(|(joined, other)| {
        let [high, low] = joined.of(Op::Concat)?;
        let seam = low.width();
        let aligned = other.is_constant() || other.of(Op::Concat).is_some_and(|[_, low]| low.width() == seam);
        aligned.then(|| high.same(other.extract(seam, high.width())) & low.same(other.extract(0, seam)))
    })
}

/// Packing a float with the sign and fraction of the bits that it came from gives those bits.
fn pack_of_own_bits(term: Term<'_>) -> Option<Term<'_>> {
    let [float, sign, fraction] = term.of(Op::Pack)?;
    let [bits] = float.of(Op::FromBits)?;
    (sign == bits.top_bit() && fraction == bits.extract(0, fraction.width())).then_some(bits)
}

/// Floats packed with the same NaN bits have equal bits exactly if they are the same.
fn pack_ignores_nan_bits(term: Term<'_>) -> Option<Term<'_>> {
    let [a, b] = term.of(Op::Eq)?;
    let ([a, a_sign, a_fraction], [b, b_sign, b_fraction]) = (a.of(Op::Pack)?, b.of(Op::Pack)?);
    ((a_sign, a_fraction) == (b_sign, b_fraction)).then(|| a.same(b))
}

/// An extended Boolean is a choice of constants.
fn extension_of_boolean(term: Term<'_>) -> Option<Term<'_>> {
    let signed = term.of(Op::SignExtend).map(|[p]| (p, -1));
    let (p, when_set) =
        signed.or_else(|| Some((zero_extended_from(term)?, 1))).filter(|(p, _)| p.width() == 1)?;
    Some(p.ite(term.int(when_set), term.int(0)))
}

/// An operation moves into a choice of two constants.
fn operation_on_chosen_constants(term: Term<'_>) -> Option<Term<'_>> {
    let operands = term.operands();
    if matches!(term.op(), Op::Ite | Op::Pack | Op::Apply(_)) {
        return None;
    }
    let choices = operands.iter().filter_map(|operand| operand.of(Op::Ite));
    let [p, ..] = choices.into_iter().find(|[_, a, b]| a.is_constant() && b.is_constant())?;
    Some(logic::split_on(term, p))
}

/// A shift by a constant is a slice, extended or padded.
fn shift_by_constant(term: Term<'_>) -> Option<Term<'_>> {
    let op @ (Op::Shl | Op::LShr | Op::AShr) = term.op() else { return None };
    let ([a, amount], width) = (term.split(), term.width());
    let amount = u32::try_from(amount.value()?).ok().filter(|&amount| amount < width)?;
    Some(match op {
        _ if amount == 0 => a,
        Op::Shl => a.extract(0, width - amount).concat(term.terms().integer(amount, 0)),
        Op::LShr => a.extract(amount, width - amount).unsigned_to(width),
        _ => a.extract(amount, width - amount).signed_to(width),
    })
}

/// A comparison of integers is decided if their bounds do not overlap.
fn decided_by_bounds(term: Term<'_>) -> Option<Term<'_>> {
    let op @ (Op::Eq | Op::Slt | Op::Ult) = term.op() else { return None };
    let [a, b] = Some(term.split()).filter(|[a, _]| !a.is_float())?;
    let ((a_least, a_greatest), (b_least, b_greatest)) = (signed_bounds(a), signed_bounds(b));
    let value = match op {
        Op::Eq => (a_greatest < b_least || b_greatest < a_least).then_some(false)?,
        Op::Ult if a_least < IBig::ZERO || b_least < IBig::ZERO => return None,
        _ => (a_greatest < b_least || a_least >= b_greatest).then_some(a_greatest < b_least)?,
    };
    Some(term.terms().boolean(value))
}

/// The sign bit of an integer is known if its bounds have one sign.
fn sign_by_bounds(term: Term<'_>) -> Option<Term<'_>> {
    let Op::Extract(low) = term.op() else { return None };
    let (least, greatest) =
        Some(term.operands()[0]).filter(|whole| whole.width() == low + 1).map(signed_bounds)?;
    (least >= IBig::ZERO || greatest < IBig::ZERO).then(|| term.terms().boolean(greatest < IBig::ZERO))
}

/// Arithmetic on extended integers is done before the extension, if its bounds fit the narrow width.
fn arithmetic_that_cannot_wrap(term: Term<'_>) -> Option<Term<'_>> {
    let op @ (Op::Add | Op::Sub | Op::Mul) = term.op() else { return None };
    let [a, b] = term.split();
    let narrow = |operand: Term<'_>| {
        zero_extended_from(operand).or(operand.of(Op::SignExtend).map(|[inner]| inner)).map(Term::width)
    };
    let width = narrow(a)?.max(if b.is_constant() { 0 } else { narrow(b)? });
    let (least, greatest) = signed_bounds(term);
    let (result, limit) = (a.extract(0, width).binary(op, b.extract(0, width)), IBig::ONE << width as usize);
    if least >= IBig::ZERO && greatest < limit {
        return Some(result.unsigned_to(term.width()));
    }
    (least * 2 >= -&limit && greatest * 2 < limit).then(|| result.signed_to(term.width()))
}

/// An integer that is not negative is extended with zeros.
fn extension_of_natural(term: Term<'_>) -> Option<Term<'_>> {
    let [narrow] = term.of(Op::SignExtend)?;
    (signed_bounds(narrow).0 >= IBig::ZERO).then(|| narrow.unsigned_to(term.width()))
}

/// Setting the top bit, as quieting a NaN does, joins a one to the other bits.
fn setting_top_bit(term: Term<'_>) -> Option<Term<'_>> {
    let ([a, mask], rest) = (term.of(Op::Or)?, term.width() - 1);
    (rest > 0 && mask.value()? == Bits::ONE << rest as usize)
        .then(|| term.terms().boolean(true).concat(a.extract(0, rest)))
}

/// The top bit of a float's bits is its sign.
fn sign_of_packed(term: Term<'_>) -> Option<Term<'_>> {
    let Op::Extract(low) = term.op() else { return None };
    let [float, nan_sign, _] = term.operands()[0].of(Op::Pack)?;
    (low + 1 == float.width()).then(|| float.is_nan().ite(nan_sign, float.is_negative()))
}

/// The bits of a constant float are its own, or for NaN are spelt out.
fn pack_of_nan(term: Term<'_>) -> Option<Term<'_>> {
    let [float, sign, fraction] = term.of(Op::Pack)?;
    let (format, bits) = (float.format(), float.small_value()?);
    if !format.is_nan(bits) {
        return Some(term.int(bits));
    }
    let fraction = fraction.equals(0).ite(fraction.int(format.quiet_bit()), fraction);
    Some(sign.concat(term.terms().integer(format.exponent_bits(), -1).concat(fraction)))
}

/// A float has the bits of a number exactly if it is that number.
fn packed_equals_number(term: Term<'_>) -> Option<Term<'_>> {
    let [packed, constant] = term.of(Op::Eq)?;
    let [float, ..] = packed.of::<3>(Op::Pack)?;
    let bits = constant.small_value().filter(|&bits| !float.format().is_nan(bits))?;
    Some(float.same(float.float(|_| bits)))
}

/// The bits of a choice between floats, whose NaN bits are chosen alike, are a choice between their bits.
fn pack_of_choice(term: Term<'_>) -> Option<Term<'_>> {
    let [float, sign, fraction] = term.of(Op::Pack)?;
    let [p, ..] = float.of::<3>(Op::Ite)?;
    let is_alike = |bits: &Term<'_>| bits.of::<3>(Op::Ite).is_some_and(|[q, ..]| q.id() == p.id());
    [sign, fraction].iter().any(is_alike).then(|| logic::split_on(term, p))
}
