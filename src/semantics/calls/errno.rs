//! The calls that find `errno`, and those that write it.

use super::site::Site;
use crate::ir::{Type, Unit};
use crate::semantics::encoder::Encoder;
use crate::semantics::errno::{ERRNO, has_errno, is_location};
use crate::semantics::ops::int_width;
use crate::semantics::{Freedom, Lane, LibmError, Result, Scope, Value};
use crate::term::Term;
use crate::verdict::Reason;

/// These have the same values in all common libraries.
const EDOM: u32 = 33;
const ERANGE: u32 = 34;

/// How many floats below infinity the result of an overflow may be: the error that a counterexample allows libm.
const NEAR_INFINITY: u128 = 4;

/// The type that a side gives to pointers in address space zero.
fn pointer_type(unit: &Unit) -> Option<&Type> {
    let instructions = unit.functions.values().chain([&unit.function]).flat_map(|it| &it.instructions);
    let operands = instructions.flat_map(|instruction| instruction.operation.operands());
    let results = unit.functions.values().map(|function| &function.result);
    results.chain(operands.map(|operand| &operand.ty)).find(|ty| matches!(ty, Type::Pointer { space: 0, .. }))
}

impl<'t> Encoder<'t> {
    /// The address of `errno`, if that is what a call gives.
    pub(super) fn errno_location(&mut self, site: &Site<'_>, ty: &Type) -> Result<Option<Value<'t>>> {
        let callee = self.unit.functions.get(site.name);
        if !has_errno(self.unit) || !callee.is_some_and(|callee| is_location(callee) && callee.result == *ty)
        {
            return Ok(None);
        }
        Ok(Some(vec![self.memory_ops().global(ERRNO, ty)?]))
    }

    /// Lets the call of libm that has just run report its error.
    pub(super) fn report_error(&mut self, name: &str, arguments: &[Value<'t>]) -> Result<()> {
        let Some(error) = self.status.take_error() else { return Ok(()) };
        if !has_errno(self.unit) {
            let (position, made) = (self.memory.accesses().len(), self.path.reached());
            self.trace.errno.note_call(position, made, error.any() & !error.poison);
            return Ok(());
        }
        let (writes, is_domain) = self.reported(error, name, arguments);
        let width = int_width(&self.unit.target.triple);
        let code = is_domain.ite(self.terms.integer(width, EDOM), self.terms.integer(width, ERANGE));
        let usual = Type::Pointer { space: 0, bits: 64, index_bits: 64 };
        let ty = pointer_type(self.unit).unwrap_or(&usual);
        // The library makes this store, so no promise about the function's own accesses bears on it.
        let mut ops = self.memory_ops();
        let variable = ops.global(ERRNO, ty)?;
        let target = ops.resolve(writes, variable, ty, (width / 8).into())?;
        ops.write_value(&target, &[Lane::new(code)], &Type::Int(width))
    }

    /// Whether the library writes `errno`, and whether what it writes is `EDOM`.
    fn reported(
        &mut self,
        error: LibmError<'t>,
        name: &str,
        arguments: &[Value<'t>],
    ) -> (Term<'t>, Term<'t>) {
        let mut writes = error.domain | error.range;
        let key = arguments.iter().flatten().fold(writes.int(1), |key, lane| key.concat(lane.bits()));
        let fact = |fact: &str| self.world.oracle.unusual_fact(&format!("{name} {fact}"), key);
        let reports = error.optional & fact("reports");
        let message = format!("a library need not report this error of @{name} in errno");
        self.path.overapproximate_if(reports & !error.poison, Scope::Everything, Reason::Libm, &message);
        writes |= reports;
        // A library that overflows says so, even if its result falls a few floats short of infinity.
        if let Some(result) = error.unbounded {
            let is_huge = |value: Term<'t>| {
                value.float(|format| format.infinity() - NEAR_INFINITY).at_most(value.abs())
            };
            let falls_short = is_huge(result) & !result.is_infinite() & !is_huge(arguments[0][0].value);
            let reports = falls_short & !fact("has not overflowed");
            self.path.overapproximate_if(reports & !error.poison, Scope::Errno, Reason::Libm, message);
            writes |= reports;
        }
        if error.poison.is_false() {
            return (writes, error.domain);
        }
        let mut unless_poison = |fact| error.poison.ite(self.choices.choose(Freedom::Variant, &[fact]), fact);
        (unless_poison(writes), unless_poison(error.domain))
    }
}
