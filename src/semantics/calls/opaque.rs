//! What the text of a module shows of a callee that is not inlined.
//!
//! A proof assumes a few things of unknown callees. It may not, where the module says otherwise.

use crate::ir::{Callee, Constant, FastMath, Function, Instruction, Operation, Unit, Value};

/// The functions and the intrinsics that set the rounding mode, each by the start of its name.
const ROUNDING_SETTERS: &str = "fesetround fesetenv fesetmode feupdateenv __feset fpsetround _controlfp _control87 \
    __control87 _fpreset llvm.set.rounding llvm.set.fp llvm.reset.fp llvm.x86.sse.ldmxcsr llvm.aarch64.set.fpcr \
    llvm.arm.set.fpscr llvm.ppc.setrnd llvm.ppc.setflm llvm.s390.sfpc";

fn instructions(unit: &Unit) -> impl Iterator<Item = &Instruction> {
    unit.functions.values().flat_map(|function| &function.instructions)
}

/// Whether anything that a side calls or names, at any depth, may set the rounding mode.
pub fn may_set_rounding(unit: &Unit) -> bool {
    let is_setter = |name: &String| ROUNDING_SETTERS.split(' ').any(|setter| name.starts_with(setter));
    unit.functions.keys().any(is_setter)
        || instructions(unit)
            .any(|it| matches!(&it.operation, Operation::Call(call) if call.callee == Callee::Assembly))
}

/// Whether a body has the constant `undef`, or a part of an operand is.
pub fn holds_undef(callee: &Function) -> bool {
    fn is_undef(constant: &Constant) -> bool {
        match constant {
            Constant::Undef => true,
            Constant::Aggregate(members) => members.iter().any(is_undef),
            Constant::Splat(element) => is_undef(element),
            _ => false,
        }
    }
    let mut operands = callee.instructions.iter().flat_map(|instruction| instruction.operation.operands());
    operands.any(|operand| matches!(&operand.value, Value::Constant(constant) if is_undef(constant)))
}

/// Whether a body is free to give different results each time, beyond the bits of a NaN.
pub fn makes_choices(callee: &Function) -> bool {
    let chooses = |it: &Instruction| {
        matches!(it.operation, Operation::Freeze(_)) || it.fast_math.contains(FastMath::NSZ)
    };
    holds_undef(callee) || callee.instructions.iter().any(chooses)
}
