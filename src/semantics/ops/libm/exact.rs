//! The functions that C specifies exactly, and that have no intrinsic of the same name.

use crate::ir::{self, Call, Constant, FloatOp, Type};
use crate::semantics::ops::context::ValueOps;
use crate::semantics::ops::fast_math::ZeroSigns;
use crate::semantics::ops::minmax::{Extreme, Family};
use crate::semantics::{Freedom, Lane, Result, refuse, sort_of};
use crate::term::{Arith, Class, Format, Op, Rounding, Sort, Term};

const NEAREST: Rounding = Rounding::NearestEven;

impl<'t> ValueOps<'_, 't> {
    /// The result of the function with this name at `double`, if it is one of these.
    pub(super) fn exact_function(
        &mut self,
        name: &str,
        inputs: &[Lane<'t>],
        ty: &Type,
    ) -> Result<Option<Lane<'t>>> {
        let extreme = if name.starts_with("fmin") { Extreme::Min } else { Extreme::Max };
        Ok(Some(match name {
            "fmod" => self.float_binary(FloatOp::Rem, inputs),
            "scalbn" | "scalbln" => self.arithmetic(Arith::Scale, inputs),
            "remainder" => self.exact(inputs, |values| remainder(values[0], values[1])),
            "fdim" => self.fdim(inputs),
            "fmin" | "fmax" => {
                self.raise_if_signaling(inputs);
                let either_zero = self.pick(extreme, Family::Legacy, inputs, true);
                self.exclude_specials(either_zero, inputs)
            }
            "fminimum" | "fmaximum" | "fminimum_num" | "fmaximum_num" => {
                let family = if name.ends_with("_num") { Family::Number } else { Family::Propagating };
                self.min_or_max(extreme, family, inputs)
            }
            "logb" | "ilogb" | "nextafter" if self.control.is_constrained() => {
                return refuse(format!("strictfp {name}"));
            }
            "logb" => self.exact(inputs, |values| logb(values[0])),
            "ilogb" => self.ilogb(inputs[0], sort_of(ty)?),
            "nextafter" => self.flagged(inputs, ZeroSigns::All, |this, inputs| {
                this.compute(inputs, |_, values| next_after(values[0], values[1]))
            }),
            _ => return Ok(None),
        }))
    }

    /// The difference if it is positive, and otherwise +0.
    fn fdim(&mut self, inputs: &[Lane<'t>]) -> Lane<'t> {
        self.flagged(inputs, ZeroSigns::Harmless, |this, inputs| {
            this.compute(inputs, |this, values| {
                let (is_zero, zero) = (values[0].at_most(values[1]), values[0].float(|_| 0));
                let addends = [is_zero.ite(zero, values[0]), is_zero.ite(zero, -values[1])];
                let difference = addends[0].plus(addends[1], this.control.rounding);
                this.raise_for_rounding(Arith::Add, inputs, &addends, difference);
                difference
            })
        })
    }

    /// An infinity gives `INT_MAX`. For a zero and for NaN, C lets each library choose between two constants.
    fn ilogb(&mut self, input: Lane<'t>, sort: Sort) -> Lane<'t> {
        let exponent = input.value.exponent();
        let exponent = (exponent - exponent.int(1)).signed_to(sort.width());
        let greatest = self.terms.integer(sort.width() - 1, -1).unsigned_to(sort.width());
        let is_least = self.choices.choose(Freedom::Variant, &[input.value]) & !input.value.is_infinite();
        let extreme =
            is_least.ite(!greatest, input.value.is_zero().ite(greatest.int(0) - greatest, greatest));
        Lane::new(input.value.is(Class::ORDINARY).ite(exponent, extreme)).inheriting(&[input])
    }

    /// `nan("...")` of a constant string that is empty or spells a payload.
    pub(super) fn nan_from_string(&self, call: &Call, ty: &Type) -> Result<Option<Lane<'t>>> {
        let Sort::Float(format) = sort_of(ty)? else { return Ok(None) };
        let payload = self.constant_string(&call.arguments[0].value).as_deref().and_then(payload);
        Ok(payload.filter(|&payload| payload < format.quiet_bit()).map(|payload| {
            Lane::from_bits(self.terms.integer(format.width(), format.nan() | payload), Sort::Float(format))
        }))
    }

    fn constant_string(&self, pointer: &ir::Value) -> Option<String> {
        let ir::Value::Constant(Constant::Global(name)) = pointer else { return None };
        let global = self.unit.globals.get(name).filter(|global| global.constant)?;
        let Type::Array { len: 1.., element, .. } = &global.ty else { return None };
        let byte = |member: &Constant| match member {
            Constant::Bits(bits) => u8::try_from(bits).ok(),
            Constant::Zero => Some(0),
            _ => None,
        };
        let bytes: Vec<u8> = match global.initializer.as_ref().filter(|_| **element == Type::Int(8))? {
            Constant::Zero => vec![0],
            Constant::Aggregate(members) => members.iter().map(byte).collect::<Option<_>>()?,
            _ => return None,
        };
        Some(std::ffi::CStr::from_bytes_until_nul(&bytes).ok()?.to_str().ok()?.to_owned())
    }
}

/// The number that `strtoull` reads from the whole text, with its base taken from the prefix.
fn payload(text: &str) -> Option<u128> {
    let (digits, radix) = match text.strip_prefix("0x").or(text.strip_prefix("0X")) {
        Some(digits) => (digits, 16),
        None if text.is_empty() => return Some(0),
        None => (text, if text.starts_with('0') { 8 } else { 10 }),
    };
    u64::from_str_radix(digits, radix).ok().filter(|_| !digits.starts_with('+')).map(u128::from)
}

/// What is left after the nearest multiple of `y`, the even one in a tie. Every step is exact.
pub fn remainder<'t>(x: Term<'t>, y: Term<'t>) -> Term<'t> {
    let (twice, step) = (|value: Term<'t>| value.plus(value, NEAREST), y.abs());
    let after_even = x.abs().binary(Op::Rem, twice(step));
    let after_odd = after_even.plus(-step, NEAREST);
    let after_next = step.at_most(twice(after_odd)).ite(after_odd.plus(-step, NEAREST), after_odd);
    let rest = step.less(twice(after_even)).ite(after_next, after_even);
    x.is_negative().ite(-rest, rest)
}

fn logb(x: Term<'_>) -> Term<'_> {
    let exponent = (x.exponent() - x.exponent().int(1)).to_float(x.format(), NEAREST);
    x.is(Class::ORDINARY).ite(exponent, x.is_zero().ite(-x.float(Format::infinity), x.abs()))
}

fn next_after<'t>(x: Term<'t>, toward: Term<'t>) -> Term<'t> {
    let (bits, grows) = (x.bits(), x.less(toward) ^ x.is_negative());
    let neighbour = (bits + grows.ite(bits.int(1), bits.int(-1))).as_float(x.format());
    let moved = x.is_zero().ite(x.float(|_| 1).with_sign(toward.is_negative()), neighbour);
    (x.is_nan() | toward.is_nan()).ite(x.float(Format::nan), x.equal(toward).ite(toward, moved))
}
