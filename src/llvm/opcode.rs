//! What the name of an instruction says about it, for code that reads text which LLVM has not parsed.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    /// Without flags it gives a value for any values, and it is poison if an operand is.
    Total,
    /// The same, but for some values it is poison or undef. LLVM 3.7 makes an integer that is too large for a
    /// float undef.
    Partial,
    /// It is undefined behaviour for some values.
    Division,
    /// It gives one of its operands, or a part of one.
    Selection,
    Memory,
    Terminator,
    /// Any other instruction, or a word that names none.
    Other,
}

impl Class {
    pub fn of(opcode: &str) -> Self {
        match opcode {
            "fneg" | "fadd" | "fsub" | "fmul" | "fdiv" | "frem" | "fcmp" | "fpext" | "fptrunc" | "add"
            | "sub" | "mul" | "and" | "or" | "xor" | "icmp" | "trunc" | "zext" | "sext" | "bitcast" => {
                Self::Total
            }
            "fptosi" | "fptoui" | "sitofp" | "uitofp" | "shl" | "lshr" | "ashr" => Self::Partial,
            "udiv" | "sdiv" | "urem" | "srem" => Self::Division,
            "select" | "extractvalue" => Self::Selection,
            "alloca" | "load" | "store" | "fence" | "atomicrmw" | "cmpxchg" | "va_arg" => Self::Memory,
            "ret" | "br" | "switch" | "indirectbr" | "invoke" | "callbr" | "resume" | "catchswitch"
            | "catchret" | "cleanupret" | "unreachable" => Self::Terminator,
            _ => Self::Other,
        }
    }
}
