//! Spells the extensions of an index in one way, so that equal addresses are equal terms and need no solver.
//!
//! InstCombine turns `sext` into `zext nneg` and moves constants out of it. Each step here gives exactly the value
//! that the cast gave, poison included, so it serves both sides.

use dashu_int::UBig;

use super::state::Builder;
use crate::ir::{
    BlockId, CastOp, Constant, Instruction, IntFlags, IntOp, IntPredicate, Operand, Operation, Type, Value,
};

/// How many additions are looked through.
const DEPTH: usize = 3;

fn constant_bits(operand: &Operand) -> Option<(&UBig, u32)> {
    match (&operand.value, &operand.ty) {
        (Value::Constant(Constant::Bits(bits)), &Type::Int(width)) => Some((bits, width)),
        _ => None,
    }
}

impl Builder<'_> {
    /// Appends an instruction whose operands are those of the piece.
    pub fn append_respelled(&mut self, block: BlockId, mut copy: Instruction) -> Operand {
        match &mut copy.operation {
            Operation::Cast(op @ CastOp::SiToFp, _, integer) if self.is_natural(integer, DEPTH) => {
                *op = CastOp::UiToFp;
            }
            Operation::Cast(op, _, narrow)
                if (*op == CastOp::SExt
                    && self.as_offset(narrow).is_some_and(|(_, base, _)| self.is_natural(&base, DEPTH)))
                    || (matches!(op, CastOp::SExt | CastOp::ZExt) && self.is_natural(narrow, DEPTH)) =>
            {
                let wide = self.sign_extended(block, narrow, &copy.ty, DEPTH);
                let same =
                    Operation::ICmp(IntPredicate::Eq, IntFlags::default(), narrow.clone(), narrow.clone());
                let true_or_poison = self.body.compute(block, &Type::BOOL, same);
                return self.body.select(
                    block,
                    true_or_poison,
                    wide,
                    Operand::constant(&copy.ty, Constant::Poison),
                );
            }
            _ => {}
        }
        self.body.append(block, copy)
    }

    /// An `add nsw` or a `sub nsw` of a constant.
    fn as_offset(&self, value: &Operand) -> Option<(IntOp, Operand, Operand)> {
        match &self.body[value.definition()?].operation {
            Operation::Int(op @ (IntOp::Add | IntOp::Sub), flags, base, offset) if flags.nsw => {
                constant_bits(offset).map(|_| (*op, base.clone(), offset.clone()))
            }
            _ => None,
        }
    }

    /// Whether a value is poison or else not negative.
    fn is_natural(&self, value: &Operand, depth: usize) -> bool {
        let is_natural_sum = |(op, base, offset): (IntOp, Operand, Operand)| {
            op == IntOp::Add && self.is_natural(&offset, 0) && self.is_natural(&base, depth - 1)
        };
        constant_bits(value).is_some_and(|(bits, width)| *bits < UBig::ONE << (width as usize - 1))
            || self.naturals.contains(value)
            || depth > 0 && self.as_offset(value).is_some_and(is_natural_sum)
    }

    /// The sign extension of a value, where that is not poison.
    fn sign_extended(&mut self, block: BlockId, value: &Operand, ty: &Type, depth: usize) -> Operand {
        let flags = IntFlags::default();
        let operation =
            match self.as_offset(value).filter(|(_, base, _)| depth > 0 && self.is_natural(base, DEPTH)) {
                Some((op, base, offset)) => {
                    let base = self.sign_extended(block, &base, ty, depth - 1);
                    Operation::Int(op, flags, base, self.sign_extended(block, &offset, ty, 0))
                }
                None if self.is_natural(value, DEPTH) => Operation::Cast(CastOp::ZExt, flags, value.clone()),
                None => Operation::Cast(CastOp::SExt, flags, value.clone()),
            };
        self.body.compute(block, ty, operation)
    }
}
