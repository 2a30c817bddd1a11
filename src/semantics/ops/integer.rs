//! Integer instructions and intrinsics.

use crate::ir::{IntFlags, IntOp, IntPredicate};
use crate::semantics::{Lane, Path};
use crate::term::{Bits, Op, Term};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Signedness {
    Signed,
    Unsigned,
}

/// An addition, a subtraction or a multiplication, at a width where it cannot wrap, as a signed integer.
fn unbounded<'t>(op: Op, signedness: Signedness, a: Term<'t>, b: Term<'t>) -> Term<'t> {
    let width = if op == Op::Mul { 2 * a.width() } else { a.width() + 1 }
        + u32::from(signedness == Signedness::Unsigned);
    extended(a, width, signedness).binary(op, extended(b, width, signedness))
}

pub fn extended(value: Term<'_>, width: u32, signedness: Signedness) -> Term<'_> {
    if signedness == Signedness::Signed { value.signed_to(width) } else { value.unsigned_to(width) }
}

/// Whether an addition, a subtraction or a multiplication wraps.
pub fn wraps<'t>(op: Op, signedness: Signedness, a: Term<'t>, b: Term<'t>) -> Term<'t> {
    let exact = unbounded(op, signedness, a, b);
    !extended(exact.extract(0, a.width()), exact.width(), signedness).same(exact)
}

/// Clamps the exact result (LangRef, "Saturation Arithmetic Intrinsics").
pub fn saturating<'t>(op: Op, signedness: Signedness, a: Term<'t>, b: Term<'t>) -> Term<'t> {
    let exact = unbounded(op, signedness, a, b);
    match signedness {
        Signedness::Signed => exact.saturated_to(a.width()),
        Signedness::Unsigned => {
            wraps(op, signedness, a, b).ite(!exact.top_bit().signed_to(a.width()), a.binary(op, b))
        }
    }
}

/// The value of a type nearest to a wider signed integer.
pub fn clamped(exact: Term<'_>, width: u32, signedness: Signedness) -> Term<'_> {
    if signedness == Signedness::Signed {
        return exact.saturated_to(width);
    }
    let low = exact.extract(0, width);
    low.unsigned_to(exact.width()).same(exact).ite(low, !exact.top_bit().signed_to(width))
}

/// Clamps a shift that loses bits. One by the width or more is poison (LangRef, "'llvm.sshl.sat.*' Intrinsics").
pub fn saturating_shift<'t>(path: &mut Path<'t>, signedness: Signedness, inputs: &[Lane<'t>]) -> Lane<'t> {
    let (value, amount) = (inputs[0].value, inputs[1].value);
    let shifted = int_binary(path, IntOp::Shl, IntFlags::default(), inputs);
    let (undo, limit) = match signedness {
        Signedness::Signed => (Op::AShr, value.top_bit().ite(most_negative(value), !most_negative(value))),
        Signedness::Unsigned => (Op::LShr, value.int(-1)),
    };
    Lane { value: shifted.value.binary(undo, amount).same(value).ite(shifted.value, limit), ..shifted }
}

/// Long multiplication with `xor` for each addition (LangRef, "'llvm.clmul.*' Intrinsic").
pub fn carryless_product<'t>(a: Term<'t>, b: Term<'t>) -> Term<'t> {
    let row = |bit| b.bit(bit).ite(a.binary(Op::Shl, a.int(bit)), a.int(0));
    (0..a.width()).map(row).fold(a.int(0), |sum, row| sum ^ row)
}

fn most_negative(like: Term<'_>) -> Term<'_> {
    like.int(Bits::ONE << (like.width() as usize - 1))
}

pub fn population(value: Term<'_>) -> Term<'_> {
    (0..value.width()).fold(value.int(0), |count, bit| count + value.bit(bit).unsigned_to(value.width()))
}

/// The same groups of bits in the opposite order.
pub fn reversed(value: Term<'_>, group: u32) -> Term<'_> {
    (1..value.width() / group)
        .fold(value.extract(0, group), |high, next| high.concat(value.extract(next * group, group)))
}

/// The high half of `high:low` shifted left, or its low half shifted right, by an amount modulo the width.
pub fn funnel_shift<'t>(op: Op, [high, low, amount]: [Term<'t>; 3]) -> Term<'t> {
    let width = high.width();
    let amount = amount.unsigned_to(2 * width);
    let shifted = high.concat(low).binary(op, amount.binary(Op::URem, amount.int(width)));
    shifted.extract(if op == Op::Shl { width } else { 0 }, width)
}

pub fn compare<'t>(predicate: IntPredicate, a: Term<'t>, b: Term<'t>) -> Term<'t> {
    match predicate {
        IntPredicate::Eq => a.same(b),
        IntPredicate::Ne => !a.same(b),
        IntPredicate::Ugt => b.ult(a),
        IntPredicate::Uge => b.ule(a),
        IntPredicate::Ult => a.ult(b),
        IntPredicate::Ule => a.ule(b),
        IntPredicate::Sgt => b.slt(a),
        IntPredicate::Sge => b.sle(a),
        IntPredicate::Slt => a.slt(b),
        IntPredicate::Sle => a.sle(b),
    }
}

/// Wraps, and gives poison for a broken flag or a shift by the width or more (LangRef, "Binary Operations" and
/// "Bitwise Binary Operations").
pub fn int_binary<'t>(path: &mut Path<'t>, op: IntOp, flags: IntFlags, inputs: &[Lane<'t>]) -> Lane<'t> {
    let (a, b) = (inputs[0].value, inputs[1].value);
    let op = match op {
        IntOp::Add => Op::Add,
        IntOp::Sub => Op::Sub,
        IntOp::Mul => Op::Mul,
        IntOp::UDiv => Op::UDiv,
        IntOp::SDiv => Op::SDiv,
        IntOp::URem => Op::URem,
        IntOp::SRem => Op::SRem,
        IntOp::Shl => Op::Shl,
        IntOp::LShr => Op::LShr,
        IntOp::AShr => Op::AShr,
        IntOp::And => Op::And,
        IntOp::Or => Op::Or,
        IntOp::Xor => Op::Xor,
    };
    let result = a.binary(op, b);
    let mut lane = Lane::new(result).inheriting(inputs);
    match op {
        Op::Shl | Op::LShr | Op::AShr => {
            let too_far = !b.ule(b.int(a.width() - 1));
            lane = path.poison_if(lane, too_far, "{} shifts by the width or more");
        }
        Op::UDiv | Op::URem | Op::SDiv | Op::SRem => vet_division(path, op, inputs),
        _ => {}
    }
    for (set, signedness, undo, phrase) in [
        (flags.nsw, Signedness::Signed, Op::AShr, "`nsw` on {} sees a signed overflow"),
        (flags.nuw, Signedness::Unsigned, Op::LShr, "`nuw` on {} sees an unsigned overflow"),
    ] {
        if set {
            let broken =
                if op == Op::Shl { !result.binary(undo, b).same(a) } else { wraps(op, signedness, a, b) };
            lane = path.poison_if(lane, broken, phrase);
        }
    }
    if flags.exact {
        let restored = result.binary(if matches!(op, Op::LShr | Op::AShr) { Op::Shl } else { Op::Mul }, b);
        lane = path.poison_if(lane, !restored.same(a), "`exact` on {} sees a remainder");
    }
    if flags.disjoint {
        lane = path.poison_if(lane, !(a & b).equals(0), "`disjoint` on {} sees a common bit");
    }
    lane
}

/// To divide by zero, or the least integer by -1, is undefined behaviour (LangRef, "'sdiv' Instruction").
fn vet_division<'t>(path: &mut Path<'t>, op: Op, inputs: &[Lane<'t>]) {
    let (dividend, divisor) = (inputs[0], inputs[1]);
    path.undefined_if(divisor.poison | divisor.value.equals(0), "{} divides by zero or poison");
    if matches!(op, Op::SDiv | Op::SRem) {
        let least = dividend.poison | dividend.value.same(most_negative(dividend.value));
        path.undefined_if(least & divisor.value.equals(-1), "the division {} overflows");
    }
}

/// Under `samesign`, operands of different signs give poison (LangRef, "'icmp' Instruction").
pub fn icmp<'t>(
    path: &mut Path<'t>,
    predicate: IntPredicate,
    flags: IntFlags,
    inputs: &[Lane<'t>],
) -> Lane<'t> {
    let (a, b) = (inputs[0].value, inputs[1].value);
    let lane = Lane::new(compare(predicate, a, b)).inheriting(inputs);
    if !flags.samesign {
        return lane;
    }
    path.poison_if(lane, a.top_bit() ^ b.top_bit(), "`samesign` on {} sees different signs")
}

/// The second input says whether the most negative value gives poison (LangRef, "'llvm.abs.*' Intrinsic").
pub fn int_abs<'t>(path: &mut Path<'t>, inputs: &[Lane<'t>]) -> Lane<'t> {
    let value = inputs[0].value;
    let lane = Lane::new(value.top_bit().ite(-value, value)).inheriting(inputs);
    path.poison_if(
        lane,
        inputs[1].value & value.same(most_negative(value)),
        "{} sees the most negative integer",
    )
}

/// The trailing zeros of `value`. The second input says whether zero gives poison (LangRef, "'llvm.cttz.*'
/// Intrinsic").
pub fn count_zeros<'t>(path: &mut Path<'t>, value: Term<'t>, inputs: &[Lane<'t>]) -> Lane<'t> {
    let width = value.width();
    let count =
        (0..width).rev().fold(value.int(width), |count, bit| value.bit(bit).ite(value.int(bit), count));
    path.poison_if(Lane::new(count).inheriting(inputs), inputs[1].value & value.equals(0), "{} sees zero")
}
