//! The `llvm.vp.*` intrinsics on fixed vectors (LangRef, "Vector Predication Intrinsics").
//!
//! A lane is on if its mask is true and its number is below the explicit vector length. One that is off is poison, and
//! its operation does not run.

use super::constrained::words;
use super::context::ValueOps;
use super::integer::{icmp, int_binary};
use super::masks::first_nonzero;
use super::math::{Combiner, last_width};
use super::vector::extract_element;
use crate::ir::{
    Call, CastOp, FloatOp, FloatPredicate, IntFlags, IntOp, IntPredicate, Intrinsic, Math, Predicated,
    Reduction, Type,
};
use crate::semantics::{Lane, Result, Scope, Value, refuse};
use crate::term::{Dyadic, Rounding};
use crate::verdict::Reason;

/// What one lane does.
enum Scalar {
    Int(IntOp),
    Float(FloatOp),
    Cast(CastOp),
    ICmp(IntPredicate),
    FCmp(FloatPredicate),
    FNeg,
    Intrinsic(Intrinsic),
}

impl Scalar {
    /// `None` for an operation that does not work lane by lane.
    fn of(operation: &Predicated, call: &Call) -> Option<Self> {
        use Predicated as P;
        Some(match operation {
            P::Add => Self::Int(IntOp::Add),
            P::Sub => Self::Int(IntOp::Sub),
            P::Mul => Self::Int(IntOp::Mul),
            P::SDiv => Self::Int(IntOp::SDiv),
            P::UDiv => Self::Int(IntOp::UDiv),
            P::SRem => Self::Int(IntOp::SRem),
            P::URem => Self::Int(IntOp::URem),
            P::Shl => Self::Int(IntOp::Shl),
            P::LShr => Self::Int(IntOp::LShr),
            P::AShr => Self::Int(IntOp::AShr),
            P::And => Self::Int(IntOp::And),
            P::Or => Self::Int(IntOp::Or),
            P::Xor => Self::Int(IntOp::Xor),
            P::FAdd => Self::Float(FloatOp::Add),
            P::FSub => Self::Float(FloatOp::Sub),
            P::FMul => Self::Float(FloatOp::Mul),
            P::FDiv => Self::Float(FloatOp::Div),
            P::FRem => Self::Float(FloatOp::Rem),
            P::FNeg => Self::FNeg,
            P::Trunc => Self::Cast(CastOp::Trunc),
            P::ZExt => Self::Cast(CastOp::ZExt),
            P::SExt => Self::Cast(CastOp::SExt),
            P::FpTrunc => Self::Cast(CastOp::FpTrunc),
            P::FpExt => Self::Cast(CastOp::FpExt),
            P::FpToUi => Self::Cast(CastOp::FpToUi),
            P::FpToSi => Self::Cast(CastOp::FpToSi),
            P::UiToFp => Self::Cast(CastOp::UiToFp),
            P::SiToFp => Self::Cast(CastOp::SiToFp),
            P::ICmp => Self::ICmp(words(call).next()?.parse().ok()?),
            P::FCmp => Self::FCmp(FloatPredicate::named(words(call).next()?)?),
            P::RoundToZero => Self::Intrinsic(Intrinsic::Math(Math::Trunc)),
            P::Math(_)
            | P::Abs
            | P::SMin
            | P::SMax
            | P::UMin
            | P::UMax
            | P::BitReverse
            | P::BSwap
            | P::CtPop
            | P::Ctlz
            | P::Cttz
            | P::SAddSat
            | P::UAddSat
            | P::SSubSat
            | P::USubSat
            | P::FShl
            | P::FShr
            | P::IsFpClass => Self::Intrinsic(Intrinsic::named(&operation.to_string())),
            P::Select | P::Merge | P::CttzElements | P::Reduce(_) => return None,
            P::Load | P::Gather | P::Store | P::Scatter => return None,
        })
    }
}

/// What a lane that is off adds to a reduction. A float is its own minimum and maximum, whatever the flags rule out.
fn neutral<'t>(operation: &Reduction, total: Lane<'t>) -> Lane<'t> {
    let like = total.value;
    let number =
        |value: u8| like.terms().number(like.format(), &Dyadic::integer(value), Rounding::NearestEven);
    let greatest = || like.int(crate::term::all_ones(like.width()) >> 1);
    Lane::new(match operation {
        Reduction::Add | Reduction::Or | Reduction::Xor | Reduction::UMax => like.int(0),
        Reduction::Mul => like.int(1),
        Reduction::And | Reduction::UMin => like.int(-1),
        Reduction::SMin => greatest(),
        Reduction::SMax => !greatest(),
        Reduction::FAdd => -number(0),
        Reduction::FMul => number(1),
        Reduction::FMin | Reduction::FMax | Reduction::FMinimum | Reduction::FMaximum => return total,
    })
}

impl<'t> ValueOps<'_, 't> {
    /// The mask, with false from the explicit vector length on. A length beyond the vector's is undefined behaviour.
    pub fn enabled_lanes(&mut self, mask: &[Lane<'t>], length: Lane<'t>) -> Value<'t> {
        // The LangRef does not say what a poison length does.
        self.path.overapproximate_if(
            length.poison,
            Scope::Everything,
            Reason::Call,
            "a vector length is poison",
        );
        let is_too_long = length.poison | length.value.int(mask.len()).ult(length.value);
        self.path.undefined_if(is_too_long, "the vector length of {} is too large");
        self.below(mask, Lane::new(length.value))
    }

    fn below(&self, mask: &[Lane<'t>], length: Lane<'t>) -> Value<'t> {
        let off = Lane::new(self.terms.boolean(false));
        let cut = |(number, &on): (usize, _)| {
            Lane::select(length.value.int(number).ult(length.value), on, off).inheriting(&[length])
        };
        mask.iter().enumerate().map(cut).collect()
    }

    fn poison_unless(&mut self, on: Lane<'t>, lane: Lane<'t>) -> Lane<'t> {
        self.path.poison_if(lane.inheriting(&[on]), !on.value, "a lane of {} is off")
    }

    /// Any of them that does not touch memory.
    pub fn predicated(
        &mut self,
        operation: &Predicated,
        call: &Call,
        operands: &[Value<'t>],
        ty: &Type,
    ) -> Result<Value<'t>> {
        let [data @ .., mask, length] = operands else { unreachable!("the verifier counts operands") };
        let length = length[0];
        match operation {
            // These two have a condition and two arms, and no mask. The pivot of a merge may be any number.
            Predicated::Merge => {
                let condition = self.below(&operands[0], length);
                return Ok(self.select(&[condition, operands[1].clone(), operands[2].clone()]));
            }
            Predicated::Select => {
                let on = self.enabled_lanes(&vec![Lane::new(self.terms.boolean(true)); mask.len()], length);
                let selected = self.select(&operands[..3]);
                return Ok(on
                    .into_iter()
                    .zip(selected)
                    .map(|(on, lane)| self.poison_unless(on, lane))
                    .collect());
            }
            _ => {}
        }
        let enabled = self.enabled_lanes(mask, length);
        match (operation, Scalar::of(operation, call)) {
            (_, Some(scalar)) => {
                let lane = |(number, on)| {
                    let inputs: Value<'t> = data.iter().map(|value| value[number % value.len()]).collect();
                    self.predicated_lane(&scalar, call, on, &inputs, ty.scalar())
                };
                enabled.into_iter().enumerate().map(lane).collect()
            }
            (Predicated::Reduce(reduction), _) => {
                data[1].iter().zip(enabled).try_fold(data[0].clone(), |total, (&lane, on)| {
                    let lane = Lane::select(on.value, lane, neutral(reduction, total[0])).inheriting(&[on]);
                    self.combine(&Combiner::of(reduction), &[total, vec![lane]], ty)
                })
            }
            (Predicated::CttzElements, _) => {
                let zero = Lane::new(data[0][0].value.int(0));
                let seen = |(&lane, on): (_, Lane<'t>)| Lane::select(on.value, lane, zero).inheriting(&[on]);
                let lanes: Value<'t> = data[0].iter().zip(enabled).map(seen).collect();
                Ok(vec![first_nonzero(self.path, &lanes, Some(length.value), data[1][0], last_width(ty)?)?])
            }
            _ => refuse(format!("llvm.vp.{operation}")),
        }
    }

    fn predicated_lane(
        &mut self,
        scalar: &Scalar,
        call: &Call,
        on: Lane<'t>,
        inputs: &[Lane<'t>],
        ty: &Type,
    ) -> Result<Lane<'t>> {
        let (reached, flags) = (self.path.reached(), IntFlags::default());
        // A lane whose mask is poison may be on.
        self.path.set_reached(reached & (on.value | on.poison));
        let operands: Vec<Value<'t>> = inputs.iter().map(|&lane| vec![lane]).collect();
        let lane = match *scalar {
            Scalar::Int(op) => int_binary(self.path, op, flags, inputs),
            Scalar::Float(op) => self.float_binary(op, inputs),
            Scalar::Cast(op) => self.cast(op, flags, &operands, ty)?[0],
            Scalar::ICmp(predicate) => icmp(self.path, predicate, flags, inputs),
            Scalar::FCmp(predicate) => self.fcmp(predicate, inputs),
            Scalar::FNeg => self.fneg(inputs[0]),
            Scalar::Intrinsic(ref intrinsic) => self.intrinsic(intrinsic, call, &operands, ty)?[0],
        };
        self.path.set_reached(reached);
        Ok(self.poison_unless(on, lane))
    }

    /// Reverses the lanes below the vector length (LangRef, "'llvm.experimental.vp.reverse' Intrinsic").
    pub fn predicated_reverse(&mut self, operands: &[Value<'t>]) -> Value<'t> {
        let length = operands[2][0];
        let enabled = self.enabled_lanes(&operands[1], length);
        let lane = |(number, on): (usize, _)| {
            let index = Lane::new(length.value - length.value.int(number + 1));
            let lane = extract_element(self.path, &operands[0], index);
            let lane = self.passed_through(lane);
            self.poison_unless(on, lane)
        };
        enabled.into_iter().enumerate().map(lane).collect()
    }
}
