//! Conversions between types.

use dashu_int::IBig;

use super::context::ValueOps;
use super::denormal::Flow;
use super::fast_math::ZeroSigns;
use super::integer::Signedness;
use crate::ir::{CastOp, IntFlags, Type};
use crate::semantics::{CauseKind, Lane, Release, Result, Value, refuse, sort_of};
use crate::term::{Arith, Dyadic, Format, Rounding, Sort, Term};

/// Whether a float, truncated toward zero, fits an integer type.
fn fits(value: Term<'_>, width: u32, signedness: Signedness) -> Term<'_> {
    let (least, beyond) = match signedness {
        Signedness::Signed => (-(IBig::ONE << (width as usize - 1)), IBig::ONE << (width as usize - 1)),
        Signedness::Unsigned => (IBig::ZERO, IBig::ONE << width as usize),
    };
    let bound =
        |number: IBig, rounding| value.terms().number(value.format(), &Dyadic::integer(number), rounding);
    bound(least - 1, Rounding::Down).less(value) & value.less(bound(beyond, Rounding::Up))
}

/// Truncates toward zero and clamps. NaN gives zero (LangRef, "Saturating floating-point to integer conversions").
pub fn saturate(value: Term<'_>, width: u32, signedness: Signedness) -> Term<'_> {
    if signedness == Signedness::Signed {
        return value.to_int(width);
    }
    let wide = value.to_int(width + 1);
    wide.top_bit().ite(value.terms().integer(width, 0), wide.extract(0, width))
}

impl<'t> ValueOps<'_, 't> {
    /// Any cast between numbers but `bitcast` (LangRef, "Conversion Operations").
    pub fn cast(
        &mut self,
        op: CastOp,
        flags: IntFlags,
        operands: &[Value<'t>],
        ty: &Type,
    ) -> Result<Value<'t>> {
        let mut results = Vec::new();
        for &input in &operands[0] {
            let result = match (op, sort_of(ty.scalar())?) {
                (CastOp::Trunc, Sort::Bits(width)) => self.truncate(input, width, flags),

                (CastOp::ZExt, Sort::Bits(width)) => Lane { value: input.value.unsigned_to(width), ..input },
                (CastOp::SExt, Sort::Bits(width)) => Lane { value: input.value.signed_to(width), ..input },
                (CastOp::FpTrunc | CastOp::FpExt, Sort::Float(format)) => self.convert(input, format),
                (CastOp::FpToSi, Sort::Bits(width)) => self.float_to_int(input, width, Signedness::Signed),
                (CastOp::FpToUi, Sort::Bits(width)) => self.float_to_int(input, width, Signedness::Unsigned),
                (CastOp::SiToFp, Sort::Float(format)) => self.int_to_float(input, format),
                (CastOp::UiToFp, Sort::Float(format)) => {
                    let value = input.value.unsigned_to(input.value.width() + 1);
                    self.int_to_float(Lane { value, ..input }, format)
                }
                _ => return refuse(format!("{op:?}").to_lowercase()),
            };
            let negative = if flags.nneg { input.value.top_bit() } else { self.terms.boolean(false) };
            results.push(self.path.poison_if(result, negative, "`nneg` on {} sees a negative operand"));
        }
        Ok(results)
    }

    /// Poison if `nuw` or `nsw` is set and the value changes (LangRef, "'trunc .. to' Instruction").
    fn truncate(&mut self, input: Lane<'t>, width: u32, flags: IntFlags) -> Lane<'t> {
        let (wide, value) = (input.value, input.value.extract(0, width));
        let mut lane = Lane { value, ..input };
        if flags.nuw {
            lane = self.path.poison_if(
                lane,
                !value.unsigned_to(wide.width()).same(wide),
                "`nuw` on {} loses bits",
            );
        }
        if flags.nsw {
            lane = self.path.poison_if(
                lane,
                !value.signed_to(wide.width()).same(wide),
                "`nsw` on {} loses bits",
            );
        }
        lane
    }

    /// Rounds once, and may quiet a NaN (LangRef, "'fptrunc .. to' Instruction" and "'fpext .. to' Instruction").
    pub fn convert(&mut self, input: Lane<'t>, format: Format) -> Lane<'t> {
        self.flagged(&[input], ZeroSigns::Harmless, |this, inputs| {
            this.round_once(Arith::Convert, format, inputs)
        })
    }

    /// Rounds a signed integer once (LangRef, "'sitofp .. to' Instruction").
    fn int_to_float(&mut self, input: Lane<'t>, format: Format) -> Lane<'t> {
        let value = input.value.to_float(format, self.control.rounding);
        self.raise_for_rounding(Arith::FromInt, &[input], &[input.value], value);
        let lane = Lane::new(value).inheriting(&[input]);
        if self.world.reading.release == Release::Llvm37 {
            return self.poison_or_undef_if(
                CauseKind::Poison,
                lane,
                value.is_infinite(),
                "{} is out of range",
            );
        }
        lane
    }

    /// Truncates toward zero, and gives poison if that does not fit (LangRef, "'fptosi .. to' Instruction").
    fn float_to_int(&mut self, input: Lane<'t>, width: u32, signedness: Signedness) -> Lane<'t> {
        let fits = fits(input.value, width, signedness);
        let value =
            input.value.to_int(width + u32::from(signedness == Signedness::Unsigned)).extract(0, width);
        self.raise_for_integer(input, fits);
        self.poison_or_undef_if(
            CauseKind::Poison,
            Lane::new(value).inheriting(&[input]),
            !fits,
            "the operand of {} does not fit the integer type",
        )
    }

    /// `lrint` or `lround`. Out of range, the result is any value but not poison (LangRef, "'llvm.lrint.*'
    /// Intrinsic").
    pub fn round_to_int(&mut self, input: Lane<'t>, width: u32, rounding: Rounding) -> Lane<'t> {
        let integral = self.maybe_flushed(input.value, Flow::In).round(rounding);
        let fits = fits(integral, width, Signedness::Signed);
        self.raise_for_integer(input, fits);
        let unspecified = self.choices.arbitrary(Sort::Bits(width), &[integral]);
        Lane::select(fits, Lane::new(integral.to_int(width)), unspecified).inheriting(&[input])
    }
}
