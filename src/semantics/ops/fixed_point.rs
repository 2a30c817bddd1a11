//! Products and quotients of fixed-point numbers.

use super::context::ValueOps;
use super::integer::{Signedness, clamped, extended};
use crate::ir::FixedPoint;
use crate::semantics::{Freedom, Lane};
use crate::term::{Op, Term};

/// The floor of `a / b`, and whether that is not exact.
fn floor_of_quotient<'t>(a: Term<'t>, b: Term<'t>) -> (Term<'t>, Term<'t>) {
    let is_inexact = !a.binary(Op::SRem, b).equals(0);
    let was_rounded_up = is_inexact & (a.top_bit() ^ b.top_bit());
    (a.binary(Op::SDiv, b) - was_rounded_up.unsigned_to(a.width()), is_inexact)
}

impl<'t> ValueOps<'_, 't> {
    /// Rounds up or down by choice. A result that does not fit is clamped or is undefined behaviour, as a divisor of
    /// zero always is (LangRef, "Fixed Point Arithmetic Intrinsics"). The third input is the scale.
    pub fn fixed_point(&mut self, operation: &FixedPoint, inputs: &[Lane<'t>]) -> Lane<'t> {
        use FixedPoint::{SDiv, SDivSat, SMul, SMulSat, UDiv, UDivSat, UMul, UMulSat};
        let signedness = match operation {
            SMul | SMulSat | SDiv | SDivSat => Signedness::Signed,
            UMul | UMulSat | UDiv | UDivSat => Signedness::Unsigned,
        };
        // The verifier keeps the scale within the width, so nothing wraps at this one.
        let width = inputs[0].value.width();
        let [a, b] = [0, 1].map(|position| extended(inputs[position].value, 2 * width + 2, signedness));
        let scale = inputs[2].value.unsigned_to(a.width());
        let (floor, is_inexact) = match operation {
            SMul | SMulSat | UMul | UMulSat => {
                let floor = (a * b).binary(Op::AShr, scale);
                (floor, !floor.binary(Op::Shl, scale).same(a * b))
            }
            SDiv | SDivSat | UDiv | UDivSat => {
                self.path.undefined_if(inputs[1].poison | b.equals(0), "{} divides by zero or poison");
                floor_of_quotient(a.binary(Op::Shl, scale), b)
            }
        };
        let rounds_up = is_inexact & self.choices.choose(Freedom::Variant, &[floor]);
        let rounded = floor + rounds_up.unsigned_to(floor.width());
        if matches!(operation, SMulSat | UMulSat | SDivSat | UDivSat) {
            return Lane::new(clamped(rounded, width, signedness)).inheriting(inputs);
        }
        let lane = Lane::new(rounded.extract(0, width)).inheriting(inputs);
        let fits = extended(lane.value, rounded.width(), signedness).same(rounded);
        self.path.undefined_if(!lane.poison & !fits, "the result of {} does not fit its type");
        lane
    }
}
