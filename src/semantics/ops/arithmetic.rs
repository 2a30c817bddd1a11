//! Floating-point arithmetic, rounding to integers, and taking floats apart.

use super::context::ValueOps;
use super::denormal::Flow;
use super::fast_math::ZeroSigns;
use crate::ir::FloatOp;
use crate::semantics::{Freedom, Lane};
use crate::term::{Arith, Class, Format, Op, Rounding, Sort, Term};

impl<'t> ValueOps<'_, 't> {
    /// Computes on the inputs' values, with the optional flushing and the NaN bits of all arithmetic (LangRef,
    /// "Floating-Point Semantics").
    pub fn compute(
        &mut self,
        inputs: &[Lane<'t>],
        operation: impl FnOnce(&mut Self, &[Term<'t>]) -> Term<'t>,
    ) -> Lane<'t> {
        let values: Vec<Term<'t>> =
            inputs.iter().map(|input| self.maybe_flushed(input.value, Flow::In)).collect();
        let exact = operation(self, &values);
        let value = self.maybe_flushed(exact, Flow::Out);
        self.computed(value, inputs)
    }

    /// An operation that rounds once, to `format`, without the current instruction's flags.
    pub fn round_once(&mut self, arith: Arith, format: Format, inputs: &[Lane<'t>]) -> Lane<'t> {
        self.compute(inputs, |this, values| {
            let result = match arith {
                Arith::Convert => values[0].convert(format, this.control.rounding),
                _ => this.terms.build(Op::Rounded(arith, this.control.rounding), Sort::Float(format), values),
            };
            this.raise_for_rounding(arith, inputs, values, result);
            result
        })
    }

    /// An operation that rounds once, to the format of its first input.
    pub fn arithmetic(&mut self, arith: Arith, inputs: &[Lane<'t>]) -> Lane<'t> {
        let zero_signs = if arith == Arith::Div { ZeroSigns::Second } else { ZeroSigns::Harmless };
        self.flagged(inputs, zero_signs, |this, inputs| {
            this.round_once(arith, inputs[0].value.format(), inputs)
        })
    }

    /// `fadd`, `fsub`, `fmul` and `fdiv` are IEEE 754's, and `frem` is C's `fmod` (LangRef, "Binary Operations").
    pub fn float_binary(&mut self, op: FloatOp, inputs: &[Lane<'t>]) -> Lane<'t> {
        match op {
            FloatOp::Add => self.arithmetic(Arith::Add, inputs),
            FloatOp::Mul => self.arithmetic(Arith::Mul, inputs),
            FloatOp::Div => self.arithmetic(Arith::Div, inputs),
            // The subtrahend is negated after it is flushed, since a flush can lose its sign.
            FloatOp::Sub => self.flagged(inputs, ZeroSigns::Harmless, |this, inputs| {
                this.compute(inputs, |this, values| {
                    let addends = [values[0], -values[1]];
                    let result = addends[0].plus(addends[1], this.control.rounding);
                    this.raise_for_rounding(Arith::Add, inputs, &addends, result);
                    result
                })
            }),
            FloatOp::Rem => self.exact(inputs, |values| values[0].binary(Op::Rem, values[1])),
        }
    }

    /// An operation that needs no rounding.
    pub fn exact(
        &mut self,
        inputs: &[Lane<'t>],
        operation: impl FnOnce(&[Term<'t>]) -> Term<'t>,
    ) -> Lane<'t> {
        let result = self.flagged(inputs, ZeroSigns::Harmless, |this, inputs| {
            this.compute(inputs, |_, values| operation(values))
        });
        self.raise_if_invalid(inputs, result.value);
        result
    }

    /// Either fused, or a rounded product and a sum (LangRef, "'llvm.fmuladd.*' Intrinsic").
    pub fn fmuladd(&mut self, inputs: &[Lane<'t>]) -> Lane<'t> {
        self.flagged(inputs, ZeroSigns::Harmless, |this, inputs| {
            this.compute(inputs, |this, values| {
                let fused = this.terms.build(
                    Op::Rounded(Arith::Fma, this.control.rounding),
                    values[0].sort(),
                    values,
                );
                let product = values[0].times(values[1], this.control.rounding);
                let addends = [this.maybe_flushed(product, Flow::Out), values[2]];
                let addends = [this.maybe_flushed(addends[0], Flow::In), addends[1]];
                let sum = addends[0].plus(addends[1], this.control.rounding);
                let (fuses, reached) = (this.choices.choose(Freedom::Variant, &[fused]), this.path.reached());
                this.path.set_reached(reached & fuses);
                this.raise_for_rounding(Arith::Fma, inputs, values, fused);
                this.path.set_reached(reached & !fuses);
                this.raise_for_rounding(Arith::Mul, &inputs[..2], &values[..2], product);
                this.raise_for_rounding(Arith::Add, &inputs[2..], &addends, sum);
                this.path.set_reached(reached);
                fuses.ite(fused, sum)
            })
        })
    }

    pub fn round_to_integral(&mut self, rounding: Rounding, inputs: &[Lane<'t>]) -> Lane<'t> {
        self.exact(inputs, |values| values[0].round(rounding))
    }

    /// As `nearbyint`, but it raises inexact if it changes the value (LangRef, "'llvm.rint.*' Intrinsic").
    pub fn rint(&mut self, inputs: &[Lane<'t>]) -> Lane<'t> {
        let (value, rounding) = (inputs[0].value, self.control.rounding);
        self.raise_if_inexact(inputs, || !value.round(rounding).same(value));
        self.round_to_integral(rounding, inputs)
    }

    /// Always quiets a NaN, and always flushes a subnormal in a mode that has flushing (LangRef,
    /// "'llvm.canonicalize.*' Intrinsic").
    pub fn canonicalize(&mut self, inputs: &[Lane<'t>]) -> Lane<'t> {
        self.flagged(inputs, ZeroSigns::Harmless, |this, inputs| {
            let value = this.flushed(this.flushed(inputs[0].value, Flow::In), Flow::Out);
            this.computed(value, inputs).quieted()
        })
    }

    /// The fraction and the exponent. For an infinity or NaN, the exponent is any value (LangRef, "'llvm.frexp.*'
    /// Intrinsic").
    pub fn frexp(&mut self, input: Lane<'t>, width: u32) -> [Lane<'t>; 2] {
        let mut exponent = input.value;
        let fraction = self.exact(&[input], |values| {
            exponent = values[0].exponent();
            values[0].scale(-exponent, Rounding::NearestEven)
        });
        let unspecified = self.choices.arbitrary(Sort::Bits(width), &[input.value]);
        let exponent =
            Lane::select(input.value.is(Class::FINITE), Lane::new(exponent.signed_to(width)), unspecified);
        [fraction, exponent.inheriting(&[input])]
    }

    /// The fractional and the integral part, both with the input's sign (LangRef, "'llvm.modf.*' Intrinsic").
    pub fn modf(&mut self, input: Lane<'t>) -> [Lane<'t>; 2] {
        let fractional = self.exact(&[input], |values| {
            let (value, zero) = (values[0], values[0].float(|_| 0));
            let rest = value.plus(-value.round(Rounding::TowardZero), Rounding::NearestEven);
            value.is_infinite().ite(zero, rest).with_zero_sign(value.is_negative())
        });
        [fractional, self.round_to_integral(Rounding::TowardZero, &[input])]
    }
}
