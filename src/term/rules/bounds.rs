//! Bounds on an integer, from the way it was made. Rules use them in side conditions.

use std::cell::OnceCell;

use dashu_base::BitTest;
use dashu_int::IBig;

use crate::term::{Op, Term};

/// How far into a term to look.
const DEPTH: u32 = 5;

/// The least and the greatest value that a signed integer can have.
pub fn signed_bounds(term: Term<'_>) -> (IBig, IBig) {
    bounds(term, DEPTH)
}

/// A bound `n` such that this signed integer lies between -2^n and 2^n - 1.
pub fn significant_bits(term: Term<'_>) -> u32 {
    let (least, greatest) = signed_bounds(term);
    (!least).max(greatest).bit_len() as u32
}

fn bounds(term: Term<'_>, depth: u32) -> (IBig, IBig) {
    if let Some(value) = term.signed_value() {
        return (value.clone(), value);
    }
    let limit = IBig::ONE << (term.width() as usize - 1);
    let found = depth.checked_sub(1).and_then(|depth| from_operands(term, depth));
    // Bounds that do not fit mean that the operation may wrap.
    found.filter(|(least, greatest)| *least >= -&limit && *greatest < limit).unwrap_or((-&limit, limit - 1))
}

/// Bounds on the result of the term's operation, had it no limit to its width.
fn from_operands(term: Term<'_>, depth: u32) -> Option<(IBig, IBig)> {
    let operands = term.operands();
    let known: [OnceCell<(IBig, IBig)>; 3] = Default::default();
    let of = |position: usize| known[position].get_or_init(|| bounds(operands[position], depth)).clone();
    let natural = |position: usize| Some(of(position)).filter(|(least, _)| *least >= IBig::ZERO);
    let unsigned = |position: usize| {
        natural(position).unwrap_or((IBig::ZERO, (IBig::ONE << operands[position].width() as usize) - 1))
    };
    let shift = || Some(operands[1].small_value()?.min(term.width().into()) as usize);
    Some(match term.op() {
        Op::SignExtend | Op::Extract(0) => of(0),
        Op::Concat => zero_extended_from(term).map(|_| unsigned(1))?,
        Op::Ite => (of(1).0.min(of(2).0), of(1).1.max(of(2).1)),
        Op::And => (IBig::ZERO, unsigned(0).1.min(unsigned(1).1)),
        Op::Or if of(1).1 < IBig::ZERO => (of(1).0, IBig::NEG_ONE),
        Op::Or | Op::Xor => (IBig::ZERO, (IBig::ONE << natural(0)?.1.max(natural(1)?.1).bit_len()) - 1),
        Op::LShr => (IBig::ZERO, unsigned(0).1 >> shift()?),
        Op::AShr => (of(0).0 >> shift()?, of(0).1 >> shift()?),
        Op::Add | Op::Sub | Op::Mul => {
            let ((a, b), (c, d)) = (of(0), of(1));
            let corners = [(&a, &c), (&a, &d), (&b, &c), (&b, &d)].map(|(x, y)| match term.op() {
                Op::Add => x + y,
                Op::Sub => x - y,
                _ => x * y,
            });
            (corners.iter().min()?.clone(), corners.iter().max()?.clone())
        }
        _ => return None,
    })
}

/// The narrower term of which this is a zero extension.
pub fn zero_extended_from(term: Term<'_>) -> Option<Term<'_>> {
    term.of(Op::Concat).filter(|[high, _]| high.is_false()).map(|[_, low]| low)
}
