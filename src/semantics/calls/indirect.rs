//! A call through a pointer that is plainly one of a few functions is a direct call of each.

use crate::ir::{Call, Callee, Function, Operand, Type};
use crate::semantics::control::Frame;
use crate::semantics::encoder::Encoder;
use crate::semantics::memory::Pointer;
use crate::semantics::{Result, Value};

/// Whether a call has the type and the convention of a function.
fn fits(call: &Call, result: &Type, callee: &Function) -> bool {
    let fixed = &call.arguments[..call.variadic_after.unwrap_or(call.arguments.len())];
    callee.result == *result
        && callee.convention == call.convention
        && callee.variadic == call.variadic_after.is_some()
        && fixed
            .iter()
            .map(|argument| &argument.ty)
            .eq(callee.parameters.iter().map(|parameter| &parameter.ty))
}

impl<'t> Encoder<'t> {
    /// `None` unless the pointer only chooses between functions that fit the call.
    pub(super) fn call_by_cases(
        &mut self,
        frame: &mut Frame<'t>,
        (call, pointer): (&Call, &'t Operand),
        ty: &Type,
    ) -> Result<Option<Value<'t>>> {
        let lane = self.operand(frame, pointer)?[0];
        let is_undef = self.choices.depends_on_undef(lane.value);
        let known =
            |(when, case)| Some((when, self.function_at(case).filter(|callee| fits(call, ty, callee))?));
        let cases: Option<Vec<_>> = Pointer::of(lane.value).cases()?.into_iter().map(known).collect();
        let Some(cases) = cases.filter(|_| !is_undef) else { return Ok(None) };
        self.choices.well_defined(&mut self.path, lane, "{} calls poison or undef");
        let result = self.by_cases(cases, |this, callee| {
            let direct = Call { callee: Callee::Function(callee.name.clone()), ..call.clone() };
            this.call(frame, this.world.direct_calls.alloc(direct), ty)
        });
        result.map(Some)
    }

    fn function_at(&self, pointer: Pointer<'t>) -> Option<&'t Function> {
        let object =
            self.memory.objects.get(&pointer.number()?).filter(|object| object.address == pointer.address)?;
        self.unit.functions.get(object.name.strip_prefix('@')?)
    }
}
