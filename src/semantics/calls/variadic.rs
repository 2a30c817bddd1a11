//! Variable arguments (LangRef, "Variable Argument Handling Intrinsics" and "'va_arg' Instruction").
//!
//! What a `va_list` holds is the target's business, so its bytes are one unknown integer, the *cursor*. The argument
//! at a cursor, whether there is one, and the next cursor are unknown functions of it that both sides share.

use super::site::Site;
use crate::ir::{Call, Intrinsic, Type};
use crate::semantics::encoder::Encoder;
use crate::semantics::{Lane, Result, Value, refuse};

/// The size of a `va_list` in bits, by the target's ABI. Without a triple it is one pointer, as in the LangRef.
fn cursor_bits(triple: &str, pointer: u32) -> Option<u32> {
    let architecture = triple.split('-').next().unwrap_or_default();
    let is = |names: &[&str]| names.iter().any(|name| architecture.starts_with(name));
    let is_on = |systems: &[&str]| systems.iter().any(|system| triple.contains(system));
    if triple.is_empty()
        || is(&["i386", "i686", "armv", "thumb", "riscv", "wasm", "powerpc64"])
        || is(&["x86_64", "aarch64"]) && is_on(&["windows"])
        || is(&["aarch64", "arm64"]) && is_on(&["apple"])
    {
        Some(pointer)
    } else if is(&["x86_64"]) && is_on(&["linux", "apple", "bsd"]) {
        Some(64 + 2 * pointer)
    } else if is(&["aarch64"]) && is_on(&["linux", "bsd"]) {
        Some(64 + 3 * pointer)
    } else {
        None
    }
}

impl<'t> Encoder<'t> {
    pub(super) fn variadic(
        &mut self,
        name: &Intrinsic,
        call: &Call,
        arguments: &[Value<'t>],
        ty: &Type,
    ) -> Result<Value<'t>> {
        let (pointer, always, oracle) = (&call.arguments[0].ty, self.terms.boolean(true), &self.world.oracle);
        let &Type::Pointer { bits, .. } = pointer else { return refuse(format!("{name} of {pointer}")) };
        // A calling convention can have a list of another kind than its target's.
        let is_native = self.stack.function().convention == 0;
        let Some(bits) = cursor_bits(&self.unit.target.triple, bits).filter(|_| is_native) else {
            return refuse("variable arguments on this target");
        };
        let (list, mut result) = (Type::Int(bits), Vec::new());
        let next = match name {
            Intrinsic::VaStart => Lane::new(oracle.answer("first cursor", always, bits)),
            Intrinsic::VaCopy => self.cursor(arguments[1][0], pointer, &list)?,
            Intrinsic::VaArg => {
                let cursor = self.cursor(arguments[0][0], pointer, &list)?;
                let cursor =
                    self.choices.well_defined(&mut self.path, cursor, "{} reads a list that is not started");
                let is_missing = oracle.unusual_answer(&format!("no {ty:?} is left"), cursor.value);
                self.path.undefined_if(is_missing, "{} reads an argument that was not passed");
                let signature = Site { name: "llvm.va_arg", call, attributes: &[] }.signature(ty);
                result = self.answer(&signature, cursor.value, ty)?;
                Lane::new(oracle.answer(&format!("cursor after {ty:?}"), cursor.value, bits))
            }
            _ => Lane::new(self.terms.integer(bits, 0)).poisoned(always),
        };
        self.memory_ops().store(always, (arguments[0][0], pointer), 1, &[next], &list)?;
        Ok(result)
    }

    fn cursor(&mut self, lane: Lane<'t>, pointer: &Type, list: &Type) -> Result<Lane<'t>> {
        let (always, mut ops) = (self.terms.boolean(true), self.memory_ops());
        let target = ops.resolve_load(always, (lane, pointer), 1, list)?;
        Ok(ops.read_value(&target, list)?[0])
    }
}
