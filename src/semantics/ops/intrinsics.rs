//! What each intrinsic computes.

use super::bitcast::load_bits;
use super::cast::saturate;
use super::constrained::{static_rounding, words};
use super::context::ValueOps;
use super::integer::{self, Signedness, count_zeros, int_abs};
use super::masks;
use super::math::{Combiner, last_width, total};
use crate::ir::{self, Call, CastOp, Constant, IntFlags, IntPredicate, Intrinsic, Reduction, Type};
use crate::semantics::{Freedom, Lane, Result, Value, lanewise, leaves, refuse};
use crate::term::{Format, Op, Sort};

/// The wrapped result and whether it wraps (LangRef, "Arithmetic with Overflow Intrinsics").
fn with_overflow<'t>(op: Op, signedness: Signedness, operands: &[Value<'t>]) -> Value<'t> {
    let wraps = total(operands, |v| integer::wraps(op, signedness, v[0], v[1]));
    [total(operands, |v| v[0].binary(op, v[1])), wraps].concat()
}

impl<'t> ValueOps<'_, 't> {
    /// A call of an intrinsic that only computes. Each arm is the section of the LangRef with that intrinsic's name.
    pub fn intrinsic(
        &mut self,
        intrinsic: &Intrinsic,
        call: &Call,
        arguments: &[Value<'t>],
        ty: &Type,
    ) -> Result<Value<'t>> {
        use Intrinsic as I;
        use Signedness::{Signed, Unsigned};
        let operands: &[Value<'t>] =
            &arguments.iter().filter(|value| !value.is_empty()).cloned().collect::<Vec<_>>();
        let (width, unsupported) = (last_width(ty)?, || refuse(format!("llvm.{intrinsic}")));
        let saturating =
            |op, signedness| total(operands, |v| integer::saturating(op, signedness, v[0], v[1]));
        let three_way = |less| {
            total(operands, |v| {
                let number = |value: i32| v[0].terms().integer(width, value);
                integer::compare(less, v[0], v[1]).ite(number(-1), v[0].same(v[1]).ite(number(0), number(1)))
            })
        };
        Ok(match intrinsic {
            I::Math(function) => self.math(function, operands, ty)?,
            I::Constrained(operation) => self.constrained(operation, call, operands, ty)?,
            I::Reduce(operation) => self.reduce(operation, &operands.concat(), ty)?,
            I::Canonicalize => lanewise(operands, |lanes| self.canonicalize(lanes)),
            I::IsFpClass => lanewise(operands, |lanes| {
                let mask = lanes[1].value.small_value().expect("the verifier demands a constant mask");
                Lane::new(lanes[0].is_fpclass(mask as u64)).inheriting(lanes)
            }),
            I::ArithmeticFence | I::SsaCopy => lanewise(operands, |lanes| self.passed_through(lanes[0])),
            I::Expect | I::ExpectWithProbability | I::Annotation | I::PointerAnnotation => {
                operands[0].clone()
            }
            I::FpToSiSat => total(operands, |v| saturate(v[0], width, Signed)),
            I::FpToUiSat => total(operands, |v| saturate(v[0], width, Unsigned)),
            I::FpTruncRound => {
                let Some(rounding) = words(call).find_map(static_rounding) else { return unsupported() };
                self.control.rounding = rounding;
                self.cast(CastOp::FpTrunc, IntFlags::default(), operands, ty)?
            }
            I::ConvertToFp16 => lanewise(operands, |lanes| {
                let half = self.convert(lanes[0], Format::Half);
                Lane::new(half.bits()).inheriting(&[half])
            }),
            I::ConvertFromFp16 => {
                let halves =
                    lanewise(operands, |lanes| load_bits(self.path, lanes[0], Sort::Float(Format::Half)));
                self.cast(CastOp::FpExt, IntFlags::default(), &[halves], ty)?
            }
            I::SMin => self.combine(&Combiner::Select(IntPredicate::Slt), operands, ty)?,
            I::SMax => self.combine(&Combiner::Select(IntPredicate::Sgt), operands, ty)?,
            I::UMin => self.combine(&Combiner::Select(IntPredicate::Ult), operands, ty)?,
            I::UMax => self.combine(&Combiner::Select(IntPredicate::Ugt), operands, ty)?,
            I::SCmp => three_way(IntPredicate::Slt),
            I::UCmp => three_way(IntPredicate::Ult),
            I::SAddSat => saturating(Op::Add, Signed),
            I::UAddSat => saturating(Op::Add, Unsigned),
            I::SSubSat => saturating(Op::Sub, Signed),
            I::USubSat => saturating(Op::Sub, Unsigned),
            I::SShlSat => lanewise(operands, |lanes| integer::saturating_shift(self.path, Signed, lanes)),
            I::UShlSat => lanewise(operands, |lanes| integer::saturating_shift(self.path, Unsigned, lanes)),
            I::ClMul => total(operands, |v| integer::carryless_product(v[0], v[1])),
            I::FixedPoint(operation) => lanewise(operands, |lanes| self.fixed_point(operation, lanes)),
            I::Predicated(operation) => self.predicated(operation, call, operands, ty)?,
            I::PredicatedReverse => self.predicated_reverse(operands),
            I::StepVector => masks::steps(self.terms, leaves(ty)?.len(), width),
            I::ActiveLaneMask => masks::active_lanes(operands[0][0], operands[1][0], leaves(ty)?.len()),
            I::CttzElements => {
                vec![masks::first_nonzero(self.path, &operands[0], None, operands[1][0], width)?]
            }
            I::ExtractLastActive => vec![self.passed_through(masks::last_active(operands))],
            I::VectorMatch => masks::matches(self.choices, operands),
            I::VectorCompress => {
                let lanes = masks::compress(self.path, self.choices, operands);
                lanes.into_iter().map(|lane| self.passed_through(lane)).collect()
            }
            I::IsConstant if matches!(call.arguments[0].value, ir::Value::Constant(Constant::Bits(_))) => {
                vec![Lane::new(self.terms.boolean(true))]
            }
            I::IsConstant | I::AllowRuntimeCheck | I::AllowUbsanCheck => {
                vec![Lane::new(self.choices.choose(Freedom::Variant, &[]))]
            }
            I::SAddOverflow => with_overflow(Op::Add, Signed, operands),
            I::UAddOverflow => with_overflow(Op::Add, Unsigned, operands),
            I::SSubOverflow => with_overflow(Op::Sub, Signed, operands),
            I::USubOverflow => with_overflow(Op::Sub, Unsigned, operands),
            I::SMulOverflow => with_overflow(Op::Mul, Signed, operands),
            I::UMulOverflow => with_overflow(Op::Mul, Unsigned, operands),
            I::Abs => lanewise(operands, |lanes| int_abs(self.path, lanes)),
            I::CtPop => total(operands, |v| integer::population(v[0])),
            I::Cttz => lanewise(operands, |lanes| count_zeros(self.path, lanes[0].value, lanes)),
            I::Ctlz => lanewise(operands, |lanes| {
                count_zeros(self.path, integer::reversed(lanes[0].value, 1), lanes)
            }),
            I::BSwap => total(operands, |v| integer::reversed(v[0], 8)),
            I::BitReverse => total(operands, |v| integer::reversed(v[0], 1)),
            I::FShl => total(operands, |v| integer::funnel_shift(Op::Shl, [v[0], v[1], v[2]])),
            I::FShr => total(operands, |v| integer::funnel_shift(Op::LShr, [v[0], v[1], v[2]])),
            I::Assume => {
                let condition =
                    self.choices.well_defined(self.path, operands[0][0], "it assumes poison or undef");
                self.path.undefined_if(!condition.value, "an assumption is false");
                Vec::new()
            }
            I::DoNothing | I::NoAliasScopeDecl | I::Prefetch | I::FakeUse | I::VariableAnnotation => {
                Vec::new()
            }
            I::VectorReverse
            | I::VectorExtract
            | I::VectorInsert
            | I::VectorSpliceLeft
            | I::VectorSpliceRight
            | I::VectorInterleave(_)
            | I::VectorDeinterleave(_)
            | I::MatrixTranspose
            | I::MatrixMultiply => {
                return self.on_whole_vectors(intrinsic, operands, ty).map_or_else(unsupported, Ok);
            }
            // These do more than compute, and `calls` has given them to other parts.
            I::VScale
            | I::ObjectSize
            | I::VaArg
            | I::VaStart
            | I::VaCopy
            | I::VaEnd
            | I::MemCpy
            | I::MemCpyInline
            | I::MemMove
            | I::MemSet
            | I::MemSetInline
            | I::LifetimeStart
            | I::LifetimeEnd
            | I::PtrMask
            | I::MaskedLoad
            | I::MaskedGather
            | I::MaskedStore
            | I::MaskedScatter
            | I::SideEffect
            | I::Trap
            | I::DebugTrap
            | I::UbsanTrap => return unsupported(),
            I::Other(_) => return unsupported(),
        })
    }

    /// Folds the start value, if there is one, and the lanes in order (LangRef, "Vector Reduction Intrinsics").
    fn reduce(&mut self, operation: &Reduction, lanes: &[Lane<'t>], ty: &Type) -> Result<Value<'t>> {
        let combiner = Combiner::of(operation);
        let first = if lanes.len() == 1 { self.passed_through(lanes[0]) } else { lanes[0] };
        lanes[1..]
            .iter()
            .try_fold(vec![first], |total, &lane| self.combine(&combiner, &[total, vec![lane]], ty))
    }
}
