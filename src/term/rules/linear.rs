//! Rules that give wrapping sums of multiples, such as addresses, one spelling.

use std::collections::BTreeMap;

use super::bounds::zero_extended_from;
use crate::term::{Bits, Op, Term};

super::rule::rules! {
    power_of_two_operand: "(* i m)", "(udiv i m)", "(urem i m)";
    collect_multiples: "(+ (* i m) (- j i))", "(* (+ i m) m)", "(- (+ j m) (* (+ i j) m))", "(+ (padded i) i)",
        "(+ (sext j) (padded (sext i)))", "(- (padded (zext i)) (zext j))", "(+ j (padded (+ i m)))",
        "(+ (padded (low i)) (low j))",
        "(+ i (+ j (+ i (+ j (+ i (+ j (+ i (+ j (+ i (+ j (+ i (+ j (+ i (+ j (+ i j)))))))))))))))";
}

/// A sum is left alone if it is made of more parts than this.
const MAX_PARTS: usize = 24;

/// Multiplying and dividing by a power of two shift, and the remainder is a mask.
fn power_of_two_operand(term: Term<'_>) -> Option<Term<'_>> {
    let op @ (Op::Mul | Op::UDiv | Op::URem) = term.op() else { return None };
    let [a, power] = term.split();
    let value = power.value()?;
    let shift = value.trailing_zeros().filter(|&zeros| value == Bits::ONE << zeros)?;
    Some(match op {
        Op::Mul => a.binary(Op::Shl, a.int(shift)),
        Op::UDiv => a.binary(Op::LShr, a.int(shift)),
        _ => a & (power - a.int(1)),
    })
}

/// A term of the same width and a constant, of which this is the product.
fn as_multiple(term: Term<'_>) -> Option<[Term<'_>; 2]> {
    if let Some(factors) = term.of::<2>(Op::Mul) {
        return factors[1].is_constant().then_some(factors);
    }
    let [high, zeros] = term.of(Op::Concat).filter(|[_, low]| low.is_false())?;
    // The bits that the shift drops can be any, so they are those of the term that was likeliest shifted.
    let whole = match high.op() {
        Op::Extract(0) if high.operands()[0].width() == term.width() => high.operands()[0],
        Op::SignExtend => high.signed_to(term.width()),
        _ => zero_extended_from(high)?.unsigned_to(term.width()),
    };
    Some([whole, term.int(Bits::ONE << zeros.width() as usize)])
}

/// Sums, differences and constant multiples become one multiple of each term, in order, and then a constant.
fn collect_multiples(term: Term<'_>) -> Option<Term<'_>> {
    let (Op::Add | Op::Sub | Op::Mul) = term.op() else { return None };
    let (mut factors, mut constant) = (BTreeMap::new(), term.int(0));
    let mut pending = vec![(term, term.int(1))];
    for _ in 0..MAX_PARTS {
        let Some((part, factor)) = pending.pop() else { break };
        match (part.op(), as_multiple(part)) {
            (Op::Const(_), _) => constant = constant + part * factor,
            (Op::Add, _) => pending.extend(part.split::<2>().map(|addend| (addend, factor))),
            (Op::Sub, _) => pending.extend(part.split::<2>().into_iter().zip([factor, -factor])),
            (_, Some([inner, by])) => pending.push((inner, factor * by)),
            _ => drop(
                factors.entry(part).and_modify(|sum: &mut Term<'_>| *sum = *sum + factor).or_insert(factor),
            ),
        }
    }
    if !pending.is_empty() || term.width() == 1 {
        return None;
    }
    let (subtracted, added): (Vec<_>, Vec<_>) = factors
        .into_iter()
        .filter(|(_, factor)| !factor.is_false())
        .partition(|(_, factor)| factor.is_true());
    let multiples: Vec<Term<'_>> = added.into_iter().map(|(part, factor)| part * factor).collect();
    let collected = term.terms().with_rules(false, || {
        let sum = multiples.into_iter().fold(term.int(0), |sum, multiple| sum + multiple);
        subtracted.into_iter().fold(sum, |sum, (part, _)| sum - part) + constant
    });
    (collected != term).then_some(collected)
}
