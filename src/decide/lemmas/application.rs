//! What a lemma is about, and the terms that several of them need.

use crate::term::{Arith, Bits, Class, Format, Op, Rounding, Term};

/// An operation, its operands and its result. They may all be constants.
#[derive(Clone)]
pub struct Application<'t> {
    pub op: Op,
    pub operands: Vec<Term<'t>>,
    pub result: Term<'t>,
}

impl<'t> Application<'t> {
    pub fn of(term: Term<'t>) -> Self {
        Self { op: term.op(), operands: term.operands().to_vec(), result: term }
    }

    /// The term's operation on these values.
    pub fn at(term: Term<'t>, values: &[Bits]) -> Self {
        let constant =
            |(operand, value): (&Term<'t>, &Bits)| term.terms().constant(operand.sort(), value.clone());
        let operands: Vec<Term<'t>> = term.operands().iter().zip(values).map(constant).collect();
        Self { op: term.op(), result: term.with_operands(&operands), operands }
    }

    /// The result, the operands and the mode, if this is the `wanted` operation.
    pub fn rounded<const N: usize>(&self, wanted: Arith) -> Option<(Term<'t>, [Term<'t>; N], Rounding)> {
        let Op::Rounded(arith, rounding) = self.op else { return None };
        (arith == wanted)
            .then(|| (self.result, std::array::from_fn(|position| self.operands[position]), rounding))
    }
}

pub fn one(like: Term<'_>) -> Term<'_> {
    like.float(Format::one)
}

/// The `e` for which a finite float other than zero is below two to the `e`, and at least half of that.
pub fn order(float: Term<'_>) -> Term<'_> {
    float.exponent().extract(0, ORDER_WIDTH)
}

/// Enough bits for sums of orders, as signed integers.
pub const ORDER_WIDTH: u32 = 20;

/// What rounding makes of a real number whose magnitude is at least two to the `low` and below two to the `high`.
pub fn rounded_between<'t>(result: Term<'t>, low: Term<'t>, high: Term<'t>, rounding: Rounding) -> Term<'t> {
    let format = result.format();
    let (least, greatest, own) =
        (low.int(format.least_exponent()), low.int(format.max_exponent()), order(result));
    let not_too_small = low.slt(own) | greatest.slt(own);
    let power = result.bits().extract(0, format.fraction_bits()).equals(0) | result.is(Class::SUBNORMAL);
    let not_too_large = own.sle(high) | own.same(high + high.int(1)) & power | own.same(least + least.int(1));
    let mut lemma = result.is(Class::ORDINARY).implies(not_too_small & not_too_large)
        & result.is_zero().implies(low.slt(least))
        & result.is_infinite().implies(greatest.slt(high));
    if rounding.is_nearest() {
        lemma &= greatest.slt(low).implies(result.is_infinite()) & high.slt(least).implies(result.is_zero());
    }
    lemma
}
