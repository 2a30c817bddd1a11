//! Conversions between types.

use dashu_int::IBig;

use super::Control;
use super::denormal::Flow;
use super::fast_math::ZeroSigns;
use crate::ir::{CastOp, IntFlags, Type};
use crate::semantics::encoder::Encoder;
use crate::semantics::value::sort_of;
use crate::semantics::{Lane, Result, Value, leaves, refuse};
use crate::term::{Arith, Dyadic, Format, Rounding, Sort, Term};
use crate::verdict::Reason;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Signedness {
    Signed,
    Unsigned,
}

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

/// Truncates toward zero and clamps. NaN gives zero.
pub fn saturate(value: Term<'_>, width: u32, signedness: Signedness) -> Term<'_> {
    if signedness == Signedness::Signed {
        return value.to_int(width);
    }
    let wide = value.to_int(width + 1);
    wide.top_bit().ite(value.terms().integer(width, 0), wide.extract(0, width))
}

impl<'t> Encoder<'t> {
    /// Any cast but `bitcast`.
    pub fn cast(
        &mut self,
        op: CastOp,
        flags: IntFlags,
        operands: &[Value<'t>],
        ty: &Type,
    ) -> Result<Value<'t>> {
        self.controlled_cast(op, flags, operands, ty, Control::DEFAULT)
    }

    pub fn controlled_cast(
        &mut self,
        op: CastOp,
        flags: IntFlags,
        operands: &[Value<'t>],
        ty: &Type,
        control: Control,
    ) -> Result<Value<'t>> {
        let mut results = Vec::new();
        for &input in &operands[0] {
            let result = match (op, sort_of(ty.scalar())?) {
                (CastOp::Trunc, Sort::Bits(width)) => self.truncate(input, width, flags),
                (CastOp::PtrToInt, Sort::Bits(width)) => self.pointer_to_int(input, width),
                (CastOp::IntToPtr, _) => self.int_to_pointer(input, ty)?,
                (CastOp::ZExt, Sort::Bits(width)) => Lane { value: input.value.unsigned_to(width), ..input },
                (CastOp::SExt, Sort::Bits(width)) => Lane { value: input.value.signed_to(width), ..input },
                (CastOp::FpTrunc | CastOp::FpExt, Sort::Float(format)) => {
                    self.convert(input, format, control)
                }
                (CastOp::FpToSi, Sort::Bits(width)) => {
                    self.float_to_int(input, width, Signedness::Signed, control)
                }
                (CastOp::FpToUi, Sort::Bits(width)) => {
                    self.float_to_int(input, width, Signedness::Unsigned, control)
                }
                (CastOp::SiToFp, Sort::Float(format)) => self.int_to_float(input, format, control),
                (CastOp::UiToFp, Sort::Float(format)) => {
                    let value = input.value.unsigned_to(input.value.width() + 1);
                    self.int_to_float(Lane { value, ..input }, format, control)
                }
                _ => return refuse(format!("{op:?}").to_lowercase()),
            };
            let negative = if flags.nneg { input.value.top_bit() } else { self.terms.boolean(false) };
            results.push(self.poison_if(result, negative, "`nneg` on {} sees a negative operand"));
        }
        Ok(results)
    }

    fn truncate(&mut self, input: Lane<'t>, width: u32, flags: IntFlags) -> Lane<'t> {
        let (wide, value) = (input.value, input.value.extract(0, width));
        let mut lane = Lane { value, ..input };
        if flags.nuw {
            lane =
                self.poison_if(lane, !value.unsigned_to(wide.width()).same(wide), "`nuw` on {} loses bits");
        }
        if flags.nsw {
            lane = self.poison_if(lane, !value.signed_to(wide.width()).same(wide), "`nsw` on {} loses bits");
        }
        lane
    }

    pub fn convert(&mut self, input: Lane<'t>, format: Format, control: Control) -> Lane<'t> {
        self.flagged(&[input], ZeroSigns::Harmless, |this, inputs| {
            this.round_once(Arith::Convert, format, inputs, control)
        })
    }

    fn int_to_float(&mut self, input: Lane<'t>, format: Format, control: Control) -> Lane<'t> {
        let value = input.value.to_float(format, control.rounding);
        self.raise_for_rounding(Arith::FromInt, &[input], &[input.value], value, control);
        let lane = Lane::new(value).inheriting(&[input]);
        if self.release() == crate::semantics::Release::Llvm37 {
            return self.spoil_if(lane, value.is_infinite(), "{} is out of range");
        }
        lane
    }

    fn float_to_int(
        &mut self,
        input: Lane<'t>,
        width: u32,
        signedness: Signedness,
        control: Control,
    ) -> Lane<'t> {
        let fits = fits(input.value, width, signedness);
        let value =
            input.value.to_int(width + u32::from(signedness == Signedness::Unsigned)).extract(0, width);
        self.raise_for_integer(input, fits, control);
        self.spoil_if(
            Lane::new(value).inheriting(&[input]),
            !fits,
            "the operand of {} does not fit the integer type",
        )
    }

    /// `lrint` or `lround`. Out of range, the result is any value but not poison.
    pub fn round_to_int(
        &mut self,
        input: Lane<'t>,
        width: u32,
        rounding: Option<Rounding>,
        control: Control,
    ) -> Lane<'t> {
        let integral = self.maybe_flushed(input.value, Flow::In).round(rounding.unwrap_or(control.rounding));
        let fits = fits(integral, width, Signedness::Signed);
        self.raise_for_integer(input, fits, control);
        let unspecified = self.arbitrary(Sort::Bits(width), &[integral]);
        Lane::select(fits, Lane::new(integral.to_int(width)), unspecified).inheriting(&[input])
    }

    /// The lane of this sort that has the bits of an integer lane, as `bitcast` and `load` read them.
    pub fn load_bits(&mut self, bits: Lane<'t>, sort: Sort) -> Lane<'t> {
        if sort != Sort::Float(Format::Extended) {
            return Lane::from_bits(bits.value, sort).inheriting(&[bits]);
        }
        let odd = bits.value.bit(63).same(bits.value.extract(64, 15).equals(0));
        self.gap_if(
            odd & !bits.poison,
            Reason::X86Fp80,
            "an x86_fp80 can have an encoding that is not canonical",
        );
        Lane::from_bits(bits.value.extract(64, 16).concat(bits.value.extract(0, 63)), sort)
            .inheriting(&[bits])
    }

    /// A result lane is poison if any lane that it overlaps is.
    pub fn bitcast(&mut self, value: &[Lane<'t>], ty: &Type) -> Result<Value<'t>> {
        let (count, sort) = (leaves(ty)?.len(), sort_of(ty.scalar())?);
        if value.len() == count && value[0].value.sort() == sort {
            return Ok(value.to_vec());
        }
        for &lane in value.iter().filter(|lane| lane.value.sort() == Sort::Float(Format::Extended)) {
            let is_undef = self.volatility.reaches(lane);
            self.gap_if(
                is_undef,
                Reason::X86Fp80,
                "an undef x86_fp80 can have an encoding that is not canonical",
            );
        }
        let mut pieces: Vec<Lane<'t>> =
            value.iter().map(|&lane| Lane::new(lane.stored_bits()).inheriting(&[lane])).collect();
        if self.unit.target.big_endian {
            pieces.reverse();
        }
        let from = pieces[0].value.width();
        let to = from * pieces.len() as u32 / count as u32;
        let mut lanes = Vec::new();
        for start in (0..count as u32).map(|position| position * to) {
            let overlapping = &pieces[(start / from) as usize..=((start + to - 1) / from) as usize];
            let joined =
                overlapping[1..].iter().fold(overlapping[0].value, |low, piece| piece.value.concat(low));
            let lane =
                self.load_bits(Lane::new(joined.extract(start % from, to)).inheriting(overlapping), sort);
            lanes.push(lane);
        }
        if self.unit.target.big_endian {
            lanes.reverse();
        }
        Ok(lanes)
    }
}
