//! Bounds the error of the formula that replaces an instruction with `!fpmath`.
//!
//! Relative errors add up through products and quotients, to first order. A sum can magnify them without limit.

use rustc_hash::FxHashSet;

use super::graph::Node;
use crate::refine::error_bound;
use crate::term::{Arith, Format, Op, Term};

/// The error of a function of libm that nothing else bounds, in ULPs.
const LIBM_ERROR: f64 = 4.0;

pub struct Formula<'a, 't> {
    /// The instructions that it is made of.
    pub added: &'a [Node<'t>],
    /// What the source has too, which is exact. Any other constant may have been rounded.
    pub given: FxHashSet<Term<'t>>,
    pub has_rounded_constants: bool,
    /// The format whose ULPs are counted.
    pub format: Format,
}

impl<'t> Formula<'_, 't> {
    /// The greatest error of a value in ULPs, if it has a bound.
    pub fn error(&self, value: Term<'t>) -> Option<f64> {
        if matches!(value.op(), Op::Neg | Op::Abs | Op::ZeroSign) && self.is_added(value) {
            return self.error(value.operands()[0]);
        }
        // The last rounding is measured in the result's own binade. An earlier one can count double.
        Some(self.inherited(value)? + self.own(value))
    }

    fn is_added(&self, value: Term<'t>) -> bool {
        !self.given.contains(&value) && !value.is_constant()
    }

    fn own(&self, value: Term<'t>) -> f64 {
        let nodes = self
            .added
            .iter()
            .filter(|node| node.value.of(Op::ZeroSign).map_or(node.value, |[it]| it) == value);
        let granted = nodes.filter_map(|node| error_bound(node.instruction)).reduce(f64::max);
        let ulps = match value.op() {
            _ if self.given.contains(&value) => 0.0,
            Op::Const(_) if self.has_rounded_constants => 1.0,
            Op::Rounded(..) if value.widened_from().is_none() => granted.unwrap_or(0.5).max(0.5),
            _ if value.transcendental().is_some() => granted.unwrap_or(LIBM_ERROR),
            _ => 0.0,
        };
        ulps * 2f64.powi(self.format.precision() as i32 - value.format().precision() as i32)
    }

    /// The relative error that the operands pass on, in units of the least that one ULP can be.
    fn inherited(&self, value: Term<'t>) -> Option<f64> {
        if !self.is_added(value) {
            return Some(0.0);
        }
        let operands = value.operands();
        let floats = operands.iter().filter(|operand| operand.is_float());
        let errors: Vec<f64> =
            floats.map(|&it| Some(self.inherited(it)? + 2.0 * self.own(it))).collect::<Option<_>>()?;
        let sum: f64 = errors.iter().sum();
        match value.op() {
            Op::Neg | Op::Abs | Op::ZeroSign => Some(sum),
            Op::Rounded(Arith::Mul | Arith::Div | Arith::Convert | Arith::Scale, _) => Some(sum),
            Op::Rounded(Arith::Sqrt, _) => Some(sum / 2.0),
            Op::Ite => errors.into_iter().reduce(f64::max),
            _ => (sum == 0.0).then_some(0.0),
        }
    }
}
