//! The three families of floating-point minimum and maximum.

use super::context::ValueOps;
use super::fast_math::ZeroSigns;
use crate::ir::FastMath;
use crate::semantics::{Freedom, Lane, Release};
use crate::term::{Class, Format, Term};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extreme {
    Min,
    Max,
}

/// How an operation treats NaN and the two zeros.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Family {
    /// `minimum`: NaN if either is.
    Propagating,
    /// `minimumnum`: the number if one is.
    Number,
    /// `minnum`: the number if one is, with rules for signaling NaNs that vary by release.
    Legacy,
}

/// The lesser or the greater of two numbers, with -0 below +0.
fn extreme_of<'t>(extreme: Extreme, a: Term<'t>, b: Term<'t>) -> Term<'t> {
    let (a, b) = (a.min(b), a.max(b));
    let a_is_less = a.less(b) | a.is(Class::ZERO & Class::NEGATIVE) & b.is_zero();
    if extreme == Extreme::Min { a_is_less.ite(a, b) } else { a_is_less.ite(b, a) }
}

impl<'t> ValueOps<'_, 't> {
    /// The lesser or the greater, with each family's rule for NaN and for the two zeros (LangRef, "'llvm.minnum.*'
    /// Intrinsic"), and those that follow it.
    pub fn min_or_max(&mut self, extreme: Extreme, family: Family, inputs: &[Lane<'t>]) -> Lane<'t> {
        self.raise_if_signaling(inputs);
        let only_ties = self.world.reading.release == Release::Llvm23
            || family == Family::Legacy && self.world.reading.release != Release::Llvm37;
        if !only_ties {
            return self.flagged(inputs, ZeroSigns::Harmless, |this, inputs| {
                this.pick(extreme, family, inputs, false)
            });
        }
        let result = self.pick(extreme, family, inputs, self.flags.contains(FastMath::NSZ));
        self.exclude_specials(result, inputs)
    }

    /// With `free_ties`, either of two opposite zeros may be the result.
    pub fn pick(
        &mut self,
        extreme: Extreme,
        family: Family,
        inputs: &[Lane<'t>],
        free_ties: bool,
    ) -> Lane<'t> {
        let signals = inputs[0].is_signaling() | inputs[1].is_signaling();
        let gives_nan = match (family, self.world.reading.release) {
            (Family::Legacy, Release::LangRef22) => signals,
            (Family::Legacy, Release::Llvm23) => signals & self.choices.choose(Freedom::Variant, &[signals]),
            _ => self.terms.boolean(false),
        };
        let result = self.compute(inputs, |this, values| {
            let (a, b) = (values[0].min(values[1]), values[0].max(values[1]));
            let (mut number, nan) = (extreme_of(extreme, a, b), a.float(Format::nan));
            if free_ties {
                let tied = a.is_zero() & b.is_zero() & !a.same(b);
                number = tied
                    .ite(number.with_zero_sign(this.choices.choose(Freedom::ZeroSign, &[number])), number);
            }
            match family {
                Family::Propagating => (a.is_nan() | b.is_nan()).ite(nan, number),
                Family::Number | Family::Legacy => {
                    gives_nan.ite(nan, a.is_nan().ite(b, b.is_nan().ite(a, number)))
                }
            }
        });
        if family == Family::Legacy && self.world.reading.release == Release::LangRef22 {
            result.quieted()
        } else {
            result
        }
    }
}
