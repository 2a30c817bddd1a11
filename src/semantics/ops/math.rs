//! The mathematical functions that intrinsics and libm share.

use super::context::ValueOps;
use super::fast_math::ZeroSigns;
use super::integer::{self, int_binary};
use super::minmax::{Extreme, Family};
use crate::ir::{FloatOp, IntFlags, IntOp, IntPredicate, Math, Reduction, Type};
use crate::semantics::{Lane, Result, Value, lanewise, leaves, sort_of};
use crate::term::{Arith, Rounding, Term, Transcendental};

/// What `atomicrmw` or a reduction does to two values.
pub enum Combiner {
    Float(FloatOp),
    Int(IntOp),
    Math(Math),
    /// The first if the predicate holds of the two, and otherwise the second.
    Select(IntPredicate),
}

impl Combiner {
    pub fn of(operation: &Reduction) -> Self {
        match operation {
            Reduction::FAdd => Self::Float(FloatOp::Add),
            Reduction::FMul => Self::Float(FloatOp::Mul),
            Reduction::FMin => Self::Math(Math::MinNum),
            Reduction::FMax => Self::Math(Math::MaxNum),
            Reduction::FMinimum => Self::Math(Math::Minimum),
            Reduction::FMaximum => Self::Math(Math::Maximum),
            Reduction::Add => Self::Int(IntOp::Add),
            Reduction::Mul => Self::Int(IntOp::Mul),
            Reduction::And => Self::Int(IntOp::And),
            Reduction::Or => Self::Int(IntOp::Or),
            Reduction::Xor => Self::Int(IntOp::Xor),
            Reduction::SMin => Self::Select(IntPredicate::Slt),
            Reduction::SMax => Self::Select(IntPredicate::Sgt),
            Reduction::UMin => Self::Select(IntPredicate::Ult),
            Reduction::UMax => Self::Select(IntPredicate::Ugt),
        }
    }
}

impl<'t> ValueOps<'_, 't> {
    pub fn combine(&mut self, combiner: &Combiner, operands: &[Value<'t>], ty: &Type) -> Result<Value<'t>> {
        Ok(match *combiner {
            Combiner::Float(op) => lanewise(operands, |lanes| self.float_binary(op, lanes)),
            Combiner::Int(op) => {
                lanewise(operands, |lanes| int_binary(self.path, op, IntFlags::default(), lanes))
            }
            Combiner::Math(ref function) => self.math(function, operands, ty)?,
            Combiner::Select(predicate) => {
                total(operands, |v| integer::compare(predicate, v[0], v[1]).ite(v[0], v[1]))
            }
        })
    }

    /// Each is C's function of the same name, but leaves `errno` alone (LangRef, "Standard C/C++ Library Intrinsics").
    pub fn math(&mut self, function: &Math, operands: &[Value<'t>], ty: &Type) -> Result<Value<'t>> {
        let (width, mut seconds) = (last_width(ty)?, Vec::new());
        // A function with two results gives a struct of two vectors.
        let mut both = |[first, second]: [Lane<'t>; 2]| {
            seconds.push(second);
            first
        };
        let firsts = lanewise(operands, |lanes| match function {
            Math::Fabs => self.fabs(lanes),
            Math::CopySign => self.copysign(lanes),
            Math::Sqrt => self.arithmetic(Arith::Sqrt, lanes),
            Math::Fma => self.arithmetic(Arith::Fma, lanes),
            Math::Ldexp => self.arithmetic(Arith::Scale, lanes),
            Math::FMulAdd => self.fmuladd(lanes),
            Math::Floor => self.round_to_integral(Rounding::Down, lanes),
            Math::Ceil => self.round_to_integral(Rounding::Up, lanes),
            Math::Trunc => self.round_to_integral(Rounding::TowardZero, lanes),
            Math::Round => self.round_to_integral(Rounding::NearestAway, lanes),
            Math::RoundEven => self.round_to_integral(Rounding::NearestEven, lanes),
            Math::NearbyInt => self.round_to_integral(self.control.rounding, lanes),
            Math::Rint => self.rint(lanes),
            Math::LRint | Math::LLRint => self.round_to_int(lanes[0], width, self.control.rounding),
            Math::LRound | Math::LLRound => self.round_to_int(lanes[0], width, Rounding::NearestAway),
            Math::MinNum => self.min_or_max(Extreme::Min, Family::Legacy, lanes),
            Math::MaxNum => self.min_or_max(Extreme::Max, Family::Legacy, lanes),
            Math::Minimum => self.min_or_max(Extreme::Min, Family::Propagating, lanes),
            Math::Maximum => self.min_or_max(Extreme::Max, Family::Propagating, lanes),
            Math::MinimumNum => self.min_or_max(Extreme::Min, Family::Number, lanes),
            Math::MaximumNum => self.min_or_max(Extreme::Max, Family::Number, lanes),
            Math::Frexp => both(self.frexp(lanes[0], width)),
            Math::Modf => both(self.modf(lanes[0])),
            Math::SinCos => both(self.sincos(lanes[0])),
            Math::Exp => self.transcendental(Transcendental::Exp, lanes),
            Math::Exp2 => self.transcendental(Transcendental::Exp2, lanes),
            Math::Exp10 => self.transcendental(Transcendental::Exp10, lanes),
            Math::Log => self.transcendental(Transcendental::Log, lanes),
            Math::Log2 => self.transcendental(Transcendental::Log2, lanes),
            Math::Log10 => self.transcendental(Transcendental::Log10, lanes),
            Math::Pow => self.transcendental(Transcendental::Pow, lanes),
            Math::Powi => self.transcendental(Transcendental::Powi, lanes),
            Math::Sin => self.transcendental(Transcendental::Sin, lanes),
            Math::Cos => self.transcendental(Transcendental::Cos, lanes),
            Math::Tan => self.transcendental(Transcendental::Tan, lanes),
            Math::Asin => self.transcendental(Transcendental::Asin, lanes),
            Math::Acos => self.transcendental(Transcendental::Acos, lanes),
            Math::Atan => self.transcendental(Transcendental::Atan, lanes),
            Math::Atan2 => self.transcendental(Transcendental::Atan2, lanes),
            Math::Sinh => self.transcendental(Transcendental::Sinh, lanes),
            Math::Cosh => self.transcendental(Transcendental::Cosh, lanes),
            Math::Tanh => self.transcendental(Transcendental::Tanh, lanes),
        });
        Ok([firsts, seconds].concat())
    }

    pub fn sincos(&mut self, input: Lane<'t>) -> [Lane<'t>; 2] {
        [Transcendental::Sin, Transcendental::Cos].map(|part| self.transcendental(part, &[input]))
    }

    pub fn transcendental(&mut self, function: Transcendental, inputs: &[Lane<'t>]) -> Lane<'t> {
        // Only these can turn the sign of a zero into that of something else.
        let zero_signs = match function {
            Transcendental::Pow | Transcendental::Powi | Transcendental::Atan2 => ZeroSigns::All,
            _ => ZeroSigns::Harmless,
        };
        self.flagged(inputs, zero_signs, |this, inputs| {
            this.compute(inputs, |this, values| {
                this.raise_for_transcendental(function, inputs, values);
                function.apply_in(this.control.rounding, values)
            })
        })
    }
}

/// The width of a type's last scalar, or zero if it has none.
pub fn last_width(ty: &Type) -> Result<u32> {
    leaves(ty)?.pop().map_or(Ok(0), |last| Ok(sort_of(last)?.width()))
}

/// An operation on each lane that is poison only if an operand is.
pub fn total<'t>(operands: &[Value<'t>], operation: impl Fn(&[Term<'t>]) -> Term<'t>) -> Value<'t> {
    lanewise(operands, |lanes| {
        Lane::new(operation(&lanes.iter().map(|lane| lane.value).collect::<Vec<_>>())).inheriting(lanes)
    })
}
