//! Lifts the instructions that allocate, address and touch memory.

use super::instruction::{int_flags, keywords};
use super::{Lifter, MAX_ALIGNMENT};
use crate::ir::{Access, Gep, GepStep, Operand, Operation, Ordering, Type};
use crate::llvm::ffi::{self, AtomicOrdering, Opcode::*, TypeKind, Value, ValueKind};
use crate::llvm::lexer;

impl<'m> Lifter<'m> {
    pub(super) fn memory_operation(&self, raw: Value<'m>, text: &str) -> Operation {
        let operand = |position| self.operand(raw.operand(position));
        let access = |order| Access {
            align: alignment(raw),
            volatile: raw.is_volatile(),
            ordering: ordering(order),
            scope: scope(text),
        };
        match raw.opcode() {
            LLVMAlloca => self.alloca(raw, text),
            LLVMLoad => Operation::Load { pointer: operand(0), access: access(raw.ordering()) },
            LLVMStore => {
                Operation::Store { value: operand(0), pointer: operand(1), access: access(raw.ordering()) }
            }
            LLVMAtomicRMW => Operation::AtomicRmw {
                // The bindings' enum lacks the newest operations.
                operation: keywords(text).skip(1).find(|&word| word != "volatile").unwrap_or(text).into(),
                pointer: operand(0),
                value: operand(1),
                access: access(raw.ordering()),
            },
            LLVMAtomicCmpXchg => Operation::CmpXchg {
                pointer: operand(0),
                expected: operand(1),
                new: operand(2),
                weak: raw.is_weak(),
                failure: ordering(raw.failure_ordering()),
                access: access(raw.success_ordering()),
            },
            _ => Operation::Fence { ordering: ordering(raw.ordering()), scope: scope(text) },
        }
    }

    fn alloca(&self, raw: Value<'m>, text: &str) -> Operation {
        if let Some(keyword) = keywords(text).find(|word| matches!(*word, "inalloca" | "swifterror")) {
            return Operation::Other(keyword.to_owned());
        }
        let shape = self.shape(raw.allocated_type());
        if shape.size.is_none() && !matches!(shape.ty, Type::Vector { scalable: true, .. }) {
            return Operation::Other(format!("alloca of {}", shape.ty));
        }
        Operation::Alloca { size: shape.size, count: self.operand(raw.operand(0)), align: alignment(raw) }
    }

    pub(super) fn gep(
        &self,
        raw: Value<'m>,
        mut operands: impl Iterator<Item = Operand>,
        text: &str,
    ) -> Operation {
        if keywords(text).any(|word| word == "inrange") {
            return Operation::Other("inrange".to_owned());
        }
        match (operands.next(), self.gep_steps(raw, operands)) {
            (Some(base), Some(steps)) => Operation::Gep(Gep { base, steps, flags: int_flags(text) }),
            _ => Operation::Other(format!("getelementptr into {}", self.ty(raw.indexed_type()))),
        }
    }

    fn gep_steps(&self, raw: Value<'m>, indices: impl Iterator<Item = Operand>) -> Option<Vec<GepStep>> {
        let mut current = raw.indexed_type();
        let mut steps = Vec::new();
        for (index, position) in indices.zip(1..) {
            if position > 1 && current.kind() == TypeKind::LLVMStructTypeKind {
                let field = field_number(raw.operand(position))?;
                self.shape(current).size?;
                steps.push(GepStep::Offset(self.raw.offset_of(current, field)));
                current = current.field(field);
                continue;
            }
            let into_lanes = position > 1 && current.kind() != TypeKind::LLVMArrayTypeKind;
            if position > 1 {
                current = current.element();
            }
            let (stride, scalable) = self.stride(current)?;
            // Lanes are packed, so only those without padding have addresses that all agree on.
            if into_lanes && self.raw.bits_of(current) != stride * 8 {
                return None;
            }
            steps.push(GepStep::Index { index, stride, scalable });
        }
        Some(steps)
    }

    /// The size in bytes, and whether vscale multiplies it.
    fn stride(&self, ty: ffi::Type<'m>) -> Option<(u64, bool)> {
        let scalable = ty.kind() == TypeKind::LLVMScalableVectorTypeKind;
        Some((self.shape(if scalable { ty.minimum_vector() } else { ty }).size?, scalable))
    }
}

/// An instruction always has one.
fn alignment(instruction: Value) -> u64 {
    match instruction.alignment() {
        0 => MAX_ALIGNMENT,
        stated => stated,
    }
}

/// The index into a struct is a constant, or a vector that repeats one.
fn field_number(index: Value) -> Option<u32> {
    let scalar = match index.ty().kind() {
        TypeKind::LLVMIntegerTypeKind => index,
        _ if index.kind() == ValueKind::LLVMConstantExprValueKind => return None,
        _ => index.element(0)?,
    };
    scalar.small_integer()?.try_into().ok()
}

fn scope(text: &str) -> String {
    let name = lexer::tokens(text).skip_while(|token| token.text != "syncscope").nth(2);
    name.map(|name| name.name().into_owned()).unwrap_or_default()
}

fn ordering(ordering: AtomicOrdering) -> Ordering {
    use AtomicOrdering::*;
    match ordering {
        LLVMAtomicOrderingNotAtomic => Ordering::NotAtomic,
        LLVMAtomicOrderingUnordered => Ordering::Unordered,
        LLVMAtomicOrderingMonotonic => Ordering::Monotonic,
        LLVMAtomicOrderingAcquire => Ordering::Acquire,
        LLVMAtomicOrderingRelease => Ordering::Release,
        LLVMAtomicOrderingAcquireRelease => Ordering::AcquireRelease,
        LLVMAtomicOrderingSequentiallyConsistent => Ordering::SequentiallyConsistent,
    }
}
