//! Whether an instruction may be moved or repeated, and whether it resembles another.

use std::hash::{BuildHasher, Hash};
use std::mem::discriminant;

use rustc_hash::FxBuildHasher;

use super::known::is_plain_call;
use crate::ir::{
    AttributeKind, AttributeList, Body, Call, Callee, CastOp, Constant, FastMath, Function, Instruction,
    IntOp, Intrinsic, MetadataKind, Operand, Operation, Property, Type, Unit, Value,
};

pub fn is_pointer(ty: &Type) -> bool {
    matches!(ty, Type::Pointer { .. })
}

pub fn holds_pointers(ty: &Type) -> bool {
    match ty {
        Type::Vector { element, .. } | Type::Array { element, .. } => holds_pointers(element),
        Type::Struct { fields, .. } => fields.iter().any(|field| holds_pointers(&field.ty)),
        scalar => is_pointer(scalar),
    }
}

/// The instructions of a function, and of all that it may call.
pub fn with_callees(unit: &Unit) -> impl Iterator<Item = &Instruction> {
    unit.functions.values().chain([&unit.function]).flat_map(|function| &function.instructions)
}

/// Whether a name was chosen by someone, and so may be the same on the other side.
pub fn is_chosen(name: &str) -> bool {
    !name.trim_start_matches('%').bytes().all(|byte| byte.is_ascii_digit())
}

/// It only computes a value from its operands: no effect, no undefined behaviour, and memory is not read.
pub fn is_speculatable(unit: &Unit, instruction: &Instruction) -> bool {
    let is_bare = instruction
        .metadata
        .iter()
        .all(|metadata| matches!(metadata.kind(), MetadataKind::FpMath | MetadataKind::Prof));
    is_bare
        && match &instruction.operation {
            Operation::Int(IntOp::UDiv | IntOp::URem | IntOp::SDiv | IntOp::SRem, _, _, divisor) => {
                is_harmless_divisor(divisor)
            }
            Operation::Cast(op, ..) => {
                use CastOp::{Bitcast, FpExt, FpToSi, FpToUi, FpTrunc, SExt, SiToFp, Trunc, UiToFp, ZExt};
                matches!(
                    op,
                    Bitcast | FpExt | FpToSi | FpToUi | FpTrunc | SExt | SiToFp | Trunc | UiToFp | ZExt
                )
            }
            // Comparing addresses captures them.
            Operation::ICmp(_, _, compared, _) => !holds_pointers(&compared.ty),
            Operation::Call(call @ Call { callee: Callee::Intrinsic { name, intrinsic }, .. }) => {
                let promises = call.attributes.parameters.iter().flatten().chain(&call.attributes.result);
                unit.functions.get(name).is_some_and(|declared| {
                    declared.attributes.function.has(AttributeKind::Speculatable)
                        && is_plain_call(call, declared)
                }) // LLVM declares predicated operations `speculatable`, although a length can make them undefined.
&& (*intrinsic == Intrinsic::VScale || !intrinsic.has(Property::TRAPS))
&& !call.arguments.iter().any(|argument| holds_pointers(&argument.ty))
                    && promises.into_iter().all(|promise| {
                        matches!(promise.kind(), AttributeKind::NoFpClass | AttributeKind::Range)
                    })
            }
            Operation::FNeg(_)
            | Operation::Float(..)
            | Operation::FCmp(..)
            | Operation::Int(..)
            | Operation::Select { .. }
            | Operation::Freeze(_)
            | Operation::ExtractElement { .. }
            | Operation::InsertElement { .. }
            | Operation::Shuffle { .. }
            | Operation::ExtractValue { .. }
            | Operation::InsertValue { .. }
            | Operation::Gep(_) => true,
            _ => false,
        }
}

/// A constant that is neither zero nor minus one.
fn is_harmless_divisor(divisor: &Operand) -> bool {
    match (&divisor.value, &divisor.ty) {
        (Value::Constant(Constant::Bits(bits)), &Type::Int(width)) => {
            !bits.is_zero() && bits.trailing_ones() != Some(width as usize)
        }
        _ => false,
    }
}

/// How much of its result a speculatable instruction may choose, given operands that are not undef.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Nondeterminism {
    None,
    /// Only the bits of a NaN, provided that subnormals are kept.
    NanBits,
    More,
}

pub fn nondeterminism(instruction: &Instruction) -> Nondeterminism {
    if instruction.fast_math.contains(FastMath::NSZ) {
        return Nondeterminism::More;
    }
    // `reassoc` lets a reduction choose the order of its lanes.
    let more =
        Property::CHOOSES | Property::CROSS_LANE | Property::TRAPS | Property::READS | Property::WRITES;
    match &instruction.operation {
        Operation::Float(..) | Operation::Cast(CastOp::FpExt | CastOp::FpTrunc, ..) => {
            Nondeterminism::NanBits
        }
        Operation::Freeze(_) => Nondeterminism::More,
        Operation::Call(_) => match instruction.intrinsic().filter(|intrinsic| !intrinsic.has(more)) {
            Some(intrinsic) if intrinsic.has(Property::CHOOSES_NAN) => Nondeterminism::NanBits,
            Some(_) => Nondeterminism::None,
            None => Nondeterminism::More,
        },
        _ => Nondeterminism::None,
    }
}

/// A hash of how a value is computed, to some depth, that ignores flags and the order of operands.
pub fn outline(body: &Body, operand: &Operand, depth: usize) -> u64 {
    fn hash(value: impl Hash) -> u64 {
        FxBuildHasher.hash_one(value)
    }
    let Some(id) = operand.definition() else { return hash(&operand.value) };
    let operation = &body[id].operation;
    let kind = match operation {
        Operation::Float(op, ..) => hash(op),
        Operation::Int(op, ..) => hash(op),
        _ => hash(body[id].intrinsic()),
    };
    let below = operation.operands().into_iter().take(if depth == 0 { 0 } else { 4 });
    let below = below.map(|operand| outline(body, operand, depth - 1)).fold(0, u64::wrapping_add);
    hash((discriminant(operation), kind, below))
}

/// A cheap test that every function with a loop passes.
pub fn jumps_back(function: &Function) -> bool {
    function.blocks.iter().enumerate().any(|(position, block)| {
        let terminator = &function.instructions[block.instructions.end - 1].operation;
        terminator.feasible_successors().iter().any(|next| next.0 <= position)
    })
}
