//! The flags that change what an instruction computes: `nnan`, `ninf` and `nsz`.

use crate::ir::FastMath;
use crate::semantics::encoder::Encoder;
use crate::semantics::{Freedom, Lane, Release};
use crate::term::Class;

/// Which operands can pass the sign of a zero on to a result that is not zero.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ZeroSigns {
    /// None can, so a flip of the result covers every flip of an operand.
    Harmless,
    /// The divisor of `fdiv`, the sign of `copysign`.
    Second,
    All,
}

impl<'t> Encoder<'t> {
    /// Applies the current instruction's flags around an operation on one lane.
    pub fn flagged(
        &mut self,
        inputs: &[Lane<'t>],
        zero_signs: ZeroSigns,
        operation: impl FnOnce(&mut Self, &[Lane<'t>]) -> Lane<'t>,
    ) -> Lane<'t> {
        let flips = |release: Release, position: usize| match release {
            Release::Llvm22 | Release::LangRef22 => {
                zero_signs == ZeroSigns::All || zero_signs == ZeroSigns::Second && position == 1
            }
            Release::Llvm23 => true,
            Release::Llvm37 => false,
        };
        let flip =
            |(position, &lane)| if flips(self.release(), position) { self.either_zero(lane) } else { lane };
        let operands: Vec<Lane<'t>> = inputs.iter().enumerate().map(flip).collect();
        let result = operation(self, &operands).inheriting(inputs);
        let result = if self.release() == Release::Llvm23 { result } else { self.either_zero(result) };
        self.exclude_specials(result, inputs)
    }

    /// Applies the flags of a `select` or a `phi` to the value that it takes.
    pub fn passed_through(&mut self, lane: Lane<'t>) -> Lane<'t> {
        let lane = self.either_zero(lane);
        self.exclude_specials(lane, &[])
    }

    /// Under `nsz`, lets a zero have either sign.
    pub fn either_zero(&mut self, lane: Lane<'t>) -> Lane<'t> {
        if !self.flags.contains(FastMath::NSZ) || !lane.value.is_float() || lane.value.is_zero().is_false() {
            return lane;
        }
        Lane { value: lane.value.with_zero_sign(self.choose(Freedom::ZeroSign, &[lane.value])), ..lane }
    }

    /// Applies `nnan` and `ninf`, which look at the result and at every input.
    pub fn exclude_specials(&mut self, result: Lane<'t>, inputs: &[Lane<'t>]) -> Lane<'t> {
        let mut lane = result;
        for (flag, class, phrase) in [
            (FastMath::NNAN, Class::NAN, "`nnan` on {} sees a NaN"),
            (FastMath::NINF, Class::INFINITE, "`ninf` on {} sees an infinity"),
        ] {
            if self.flags.contains(flag) {
                let floats = inputs.iter().chain([&result]).filter(|lane| lane.value.is_float());
                let first = self.behaviour.poison_causes.len();
                lane = self.spoil_if(lane, self.terms.any(floats.map(|lane| lane.value.is(class))), phrase);
                self.behaviour.poison_causes[first..]
                    .iter_mut()
                    .for_each(|cause| cause.kind = crate::semantics::CauseKind::FastMath(flag));
            }
        }
        lane
    }
}
