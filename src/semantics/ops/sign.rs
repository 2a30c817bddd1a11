//! Operations that touch only the sign bit, and comparisons.

use super::context::ValueOps;
use super::denormal::Flow;
use super::fast_math::ZeroSigns;
use crate::ir::FloatPredicate;
use crate::semantics::Lane;
use crate::semantics::value::NanBits;
use crate::term::{Relation, Term};

fn signed<'t>(lane: Lane<'t>, value: Term<'t>, sign: Term<'t>) -> Lane<'t> {
    Lane { value, nan: Some(NanBits { sign, ..lane.nan_bits() }), ..lane }
}

impl<'t> Lane<'t> {
    pub fn negated(self) -> Self {
        signed(self, -self.value, !self.nan_bits().sign)
    }
}

impl<'t> ValueOps<'_, 't> {
    /// Flips the sign bit and keeps the others, even of a NaN (LangRef, "'fneg' Instruction").
    pub fn fneg(&mut self, lane: Lane<'t>) -> Lane<'t> {
        self.flagged(&[lane], ZeroSigns::Harmless, |_, lanes| lanes[0].negated())
    }

    /// Clears the sign bit and keeps the others (LangRef, "'llvm.fabs.*' Intrinsic").
    pub fn fabs(&mut self, inputs: &[Lane<'t>]) -> Lane<'t> {
        let clear = self.terms.boolean(false);
        self.flagged(inputs, ZeroSigns::Harmless, |_, lanes| signed(lanes[0], lanes[0].value.abs(), clear))
    }

    /// Copies the sign bit and keeps the others (LangRef, "'llvm.copysign.*' Intrinsic").
    pub fn copysign(&mut self, inputs: &[Lane<'t>]) -> Lane<'t> {
        self.flagged(inputs, ZeroSigns::Second, |_, lanes| {
            let sign = lanes[1].sign();
            signed(lanes[0], lanes[0].value.with_sign(sign), sign)
        })
    }

    /// Unlike arithmetic, a comparison always flushes its inputs in a mode that has flushing (LangRef, "'fcmp'
    /// Instruction").
    pub fn fcmp(&mut self, predicate: FloatPredicate, inputs: &[Lane<'t>]) -> Lane<'t> {
        let [a, b] = [inputs[0], inputs[1]].map(|lane| self.flushed(lane.value, Flow::In));
        self.exclude_specials(Lane::new(a.compare(Relation(predicate.0), b)).inheriting(inputs), inputs)
    }
}
