//! The functions that give results through pointers: `frexp`, `modf`, `remquo` and `sincos`.

use itertools::Itertools;

use super::exact::remainder;
use super::prototype::int_width;
use crate::ir::effects::{ARGUMENTS, WRITES};
use crate::ir::{AttributeKind, AttributeList, Attributes, Call, Function, Type};
use crate::semantics::ops::context::ValueOps;
use crate::semantics::{Lane, Result, refuse};
use crate::term::{Op, Rounding, Sort, Term};

const NEAREST: Rounding = Rounding::NearestEven;
/// How many low bits of the quotient C promises from `remquo`.
const QUOTIENT_BITS: u32 = 3;

/// Whether the call or its callee promises not to write through one of the pointers that it is given.
pub fn are_forbidden(call: &Call, callee: &Function) -> bool {
    let forbids = |set: &Attributes, position: usize| {
        let mut promises = set.parameters.get(position).into_iter();
        set.function.memory_effects() & (WRITES & ARGUMENTS) == 0
            || promises.any(|own| own.has(AttributeKind::ReadOnly) || own.has(AttributeKind::ReadNone))
    };
    let mut pointers =
        call.arguments.iter().positions(|argument| matches!(argument.ty, Type::Pointer { .. }));
    pointers.any(|position| forbids(&call.attributes, position) || forbids(&callee.attributes, position))
}

/// A result that is stored through the pointer at this position among the arguments.
pub struct Output<'t> {
    pub argument: usize,
    pub lane: Lane<'t>,
    pub ty: Type,
    pub align: u64,
}

impl<'t> ValueOps<'_, 't> {
    /// Runs the function with this name at `double`, if it is one of these, and gives its first result.
    pub(super) fn function_with_outputs(
        &mut self,
        name: &str,
        call: &Call,
        inputs: &[Lane<'t>],
        outputs: &mut Vec<Output<'t>>,
    ) -> Result<Option<Lane<'t>>> {
        let (real, int_width) = (&call.arguments[0].ty, int_width(&self.unit.target.triple));
        let (int, last) = (&Type::Int(int_width), inputs.len() - 1);
        // Every ABI aligns a real at least as it does an `int`.
        let align = u64::from(int_width / 8);
        let ([first, second], ty) = match name {
            "frexp" | "modf" | "remquo" if self.control.is_constrained() => {
                return refuse(format!("strictfp {name}"));
            }
            "frexp" => (self.frexp(inputs[0], int_width), int),
            "modf" => (self.modf(inputs[0]), real),
            "remquo" => (self.remquo(&inputs[..2], int_width), int),
            "sincos" => {
                let parts = self.sincos(inputs[0]);
                outputs.push(Output { argument: 1, lane: parts[0], ty: real.clone(), align });
                (parts, real)
            }
            _ => return Ok(None),
        };
        outputs.push(Output { argument: last, lane: second, ty: ty.clone(), align });
        Ok(Some(first))
    }

    /// The remainder, and an integer with the sign and the low bits of the quotient.
    fn remquo(&mut self, inputs: &[Lane<'t>], width: u32) -> [Lane<'t>; 2] {
        let mut operands = [inputs[0].value, inputs[1].value];
        let rest = self.exact(inputs, |values| {
            operands = [values[0], values[1]];
            remainder(values[0], values[1])
        });
        let [x, y] = operands;
        let any = self.choices.arbitrary(Sort::Bits(width), &operands).value;
        let high = any.extract(QUOTIENT_BITS, width - 1 - QUOTIENT_BITS);
        let magnitude = high.concat(low_quotient_bits(x.abs(), y.abs())).unsigned_to(width);
        let quotient = (x.is_negative() ^ y.is_negative()).ite(-magnitude, magnitude);
        [rest, Lane::new(rest.value.is_nan().ite(any, quotient)).inheriting(inputs)]
    }
}

/// The low bits of the integer nearest to `x / y`, by long division, in which every step is exact.
fn low_quotient_bits<'t>(x: Term<'t>, y: Term<'t>) -> Term<'t> {
    let multiple = |shift: u32| y.scale(y.terms().integer(32, shift), NEAREST);
    let (mut rest, mut bits) =
        (x.binary(Op::Rem, multiple(QUOTIENT_BITS)), y.terms().integer(QUOTIENT_BITS, 0));
    for shift in (0..QUOTIENT_BITS).rev() {
        let fits = multiple(shift).at_most(rest);
        rest = fits.ite(rest.plus(-multiple(shift), NEAREST), rest);
        bits |= fits.ite(bits.int(1 << shift), bits.int(0));
    }
    let twice = rest.plus(rest, NEAREST);
    let rounds_up = y.less(twice) | y.same(twice) & !y.is_infinite() & bits.bit(0);
    bits + rounds_up.unsigned_to(QUOTIENT_BITS)
}
