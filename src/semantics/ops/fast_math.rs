//! The flags that change what an instruction computes: `nnan`, `ninf` and `nsz`.

use super::context::ValueOps;
use crate::ir::FastMath;
use crate::semantics::{CauseKind, Freedom, Lane, Release, Value};
use crate::term::{Class, Term};

/// Which operands can pass the sign of a zero on to a result that is not zero.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ZeroSigns {
    /// None can, so a flip of the result covers every flip of an operand.
    Harmless,
    /// The divisor of `fdiv`, the sign of `copysign`.
    Second,
    All,
}

impl<'t> ValueOps<'_, 't> {
    /// Applies the current instruction's flags around an operation on one lane (LangRef, "Fast-Math Flags").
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
        let flip = |(position, &lane)| {
            if flips(self.world.reading.release, position) { self.either_zero(lane) } else { lane }
        };
        let operands: Vec<Lane<'t>> = inputs.iter().enumerate().map(flip).collect();
        let result = operation(self, &operands).inheriting(inputs);
        let result =
            if self.world.reading.release == Release::Llvm23 { result } else { self.either_zero(result) };
        self.exclude_specials(result, inputs)
    }

    /// Applies the flags of a `select` or a `phi` to the value that it takes.
    pub fn passed_through(&mut self, lane: Lane<'t>) -> Lane<'t> {
        let lane = self.either_zero(lane);
        self.exclude_specials(lane, &[])
    }

    /// Applies a call's fast-math flags.
    pub fn flag_result(&mut self, result: Value<'t>, arguments: &[Value<'t>]) -> Value<'t> {
        let inputs = arguments.concat();
        let flag = |lane| {
            let lane = self.either_zero(lane);
            self.exclude_specials(lane, &inputs)
        };
        result.into_iter().map(flag).collect()
    }

    /// Under `nsz`, lets a zero have either sign (LangRef, "Fast-Math Flags").
    pub fn either_zero(&mut self, lane: Lane<'t>) -> Lane<'t> {
        if !self.flags.contains(FastMath::NSZ) || !lane.value.is_float() || lane.value.is_zero().is_false() {
            return lane;
        }
        Lane {
            value: lane.value.with_zero_sign(self.choices.choose(Freedom::ZeroSign, &[lane.value])),
            ..lane
        }
    }

    /// The lane, but poison where `when` holds; or undef, as it was before LLVM had poison in floating point.
    pub fn poison_or_undef_if(
        &mut self,
        kind: CauseKind,
        lane: Lane<'t>,
        when: Term<'t>,
        phrase: &'static str,
    ) -> Lane<'t> {
        if self.world.reading.release != Release::Llvm37 || when.is_false() {
            return self.path.poison_for(kind, lane, when, phrase);
        }
        Lane { poison: lane.poison, ..Lane::select(when, self.choices.undef(lane.value.sort()), lane) }
    }

    /// Applies `nnan` and `ninf`, which look at the result and at every input (LangRef, "Fast-Math Flags").
    pub fn exclude_specials(&mut self, result: Lane<'t>, inputs: &[Lane<'t>]) -> Lane<'t> {
        let mut lane = result;
        for (flag, class, phrase) in [
            (FastMath::NNAN, Class::NAN, "`nnan` on {} sees a NaN"),
            (FastMath::NINF, Class::INFINITE, "`ninf` on {} sees an infinity"),
        ] {
            if self.flags.contains(flag) {
                let floats = inputs.iter().chain([&result]).filter(|lane| lane.value.is_float());

                lane = self.poison_or_undef_if(
                    CauseKind::FastMath(flag),
                    lane,
                    self.terms.any(floats.map(|lane| lane.value.is(class))),
                    phrase,
                );
            }
        }
        lane
    }
}
