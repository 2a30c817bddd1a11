//! What an instruction reads, where it goes, and whether it may be moved or repeated.

use crate::ir::{
    Attribute, BlockId, Call, Callee, CastOp, Constant, FastMath, GepStep, Instruction, InstructionId, IntOp,
    Operand, Operation, Type, Unit, Value,
};

/// One walk serves both shared and mutable references.
macro_rules! operands {
    ($operation:expr, $iter:ident $(, $mutable:tt)?) => {
        match $operation {
            Operation::FNeg(a) | Operation::Cast(_, _, a) | Operation::Freeze(a) => vec![a],
            Operation::ExtractValue { aggregate: a, .. }
            | Operation::Alloca { count: a, .. }
            | Operation::Load { pointer: a, .. }
            | Operation::Branch { condition: a, .. }
            | Operation::Switch { value: a, .. } => vec![a],
            Operation::Float(_, a, b)
            | Operation::FCmp(_, a, b)
            | Operation::Int(_, _, a, b)
            | Operation::ICmp(_, _, a, b)
            | Operation::ExtractElement { vector: a, index: b }
            | Operation::Shuffle { left: a, right: b, .. }
            | Operation::InsertValue { aggregate: a, element: b, .. }
            | Operation::Store { value: a, pointer: b, .. }
            | Operation::AtomicRmw { value: a, pointer: b, .. } => vec![a, b],
            Operation::Select { condition: a, then: b, otherwise: c }
            | Operation::InsertElement { vector: a, element: b, index: c }
            | Operation::CmpXchg { pointer: a, expected: b, new: c, .. } => vec![a, b, c],
            Operation::Phi(incoming) => incoming.$iter().map(|(_, operand)| operand).collect(),
            Operation::Call(Call { callee, arguments, bundles, .. }) => {
                let callee = if let Callee::Indirect(callee) = callee { Some(callee) } else { None };
                let bundled = bundles.$iter().flat_map(|(_, operands)| operands);
                arguments.$iter().chain(bundled).chain(callee).collect()
            }
            Operation::Gep(gep) => {
                let indices = gep.steps.$iter().filter_map(|step| match step {
                    GepStep::Index { index, .. } => Some(index),
                    GepStep::Offset(_) => None,
                });
                std::iter::once(& $($mutable)? gep.base).chain(indices).collect()
            }
            Operation::Return(operand) => operand.$iter().collect(),
            Operation::Fence { .. } | Operation::Jump(_) | Operation::Unreachable | Operation::Other(_) => {
                Vec::new()
            }
        }
    };
}

pub fn operands(operation: &Operation) -> Vec<&Operand> {
    operands!(operation, iter)
}

pub fn operands_mut(operation: &mut Operation) -> Vec<&mut Operand> {
    operands!(operation, iter_mut, mut)
}

/// The instruction whose result an operand is.
pub fn definition(operand: &Operand) -> Option<InstructionId> {
    if let Value::Instruction(id) = operand.value { Some(id) } else { None }
}

/// The instructions whose results an instruction reads, once for each use.
pub fn inputs(instruction: &Instruction) -> impl Iterator<Item = InstructionId> {
    operands(&instruction.operation).into_iter().filter_map(definition)
}

/// Where a terminator can go. A branch on a constant has one way.
pub fn successors(terminator: &Operation) -> Vec<BlockId> {
    match terminator {
        Operation::Jump(next) => vec![*next],
        Operation::Branch { condition, then, otherwise } => match &condition.value {
            Value::Constant(Constant::Bits(bit)) => vec![if bit.is_zero() { *otherwise } else { *then }],
            _ => vec![*then, *otherwise],
        },
        Operation::Switch { default, cases, .. } => {
            cases.iter().map(|&(_, next)| next).chain([*default]).collect()
        }
        _ => Vec::new(),
    }
}

pub fn successors_mut(terminator: &mut Operation) -> Vec<&mut BlockId> {
    match terminator {
        Operation::Jump(next) => vec![next],
        Operation::Branch { then, otherwise, .. } => vec![then, otherwise],
        Operation::Switch { default, cases, .. } => {
            cases.iter_mut().map(|(_, next)| next).chain([default]).collect()
        }
        _ => Vec::new(),
    }
}

/// The name of the intrinsic that an instruction calls, without `llvm.` or types.
pub fn intrinsic(instruction: &Instruction) -> Option<&str> {
    match &instruction.operation {
        Operation::Call(Call { callee: Callee::Intrinsic { base, .. }, .. }) => Some(base),
        _ => None,
    }
}

pub fn is_phi(instruction: &Instruction) -> bool {
    matches!(instruction.operation, Operation::Phi(_))
}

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

pub fn has(attributes: &[Attribute], name: &str) -> bool {
    attributes.iter().any(|attribute| attribute.name == name)
}

/// Whether a name was chosen by someone, and so may be the same on the other side.
pub fn is_chosen(name: &str) -> bool {
    !name.trim_start_matches('%').bytes().all(|byte| byte.is_ascii_digit())
}

/// It only computes a value from its operands: no effect, no undefined behaviour, and memory is not read.
pub fn is_speculatable(unit: &Unit, instruction: &Instruction) -> bool {
    let is_bare = instruction.metadata.iter().all(|metadata| matches!(&*metadata.kind, "fpmath" | "prof"));
    is_bare
        && match &instruction.operation {
            Operation::Int(IntOp::UDiv | IntOp::URem | IntOp::SDiv | IntOp::SRem, _, _, divisor) => {
                is_harmless_divisor(divisor)
            }
            Operation::Cast(op, ..) => {
                !matches!(op, CastOp::PtrToInt | CastOp::IntToPtr | CastOp::AddrSpaceCast)
            }
            // Comparing addresses captures them.
            Operation::ICmp(_, _, compared, _) => !holds_pointers(&compared.ty),
            Operation::Call(call @ Call { callee: Callee::Intrinsic { name, .. }, .. }) => {
                let declared = unit.functions.get(name).filter(|callee| callee.convention == call.convention);
                let promises = call.attributes.parameters.iter().flatten().chain(&call.attributes.result);
                declared.is_some_and(|declared| has(&declared.attributes.function, "speculatable"))
                    && call.bundles.is_empty()
                    && !has(&call.attributes.function, "noreturn")
                    && !call.arguments.iter().any(|argument| holds_pointers(&argument.ty))
                    && promises.into_iter().all(|promise| matches!(&*promise.name, "nofpclass" | "range"))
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
pub enum Latitude {
    None,
    /// Only the bits of a NaN, provided that subnormals are kept.
    NanBits,
    More,
}

pub fn latitude(instruction: &Instruction) -> Latitude {
    if instruction.fast_math.contains(FastMath::NSZ) {
        return Latitude::More;
    }
    match &instruction.operation {
        Operation::Float(..) | Operation::Cast(CastOp::FpExt | CastOp::FpTrunc, ..) => Latitude::NanBits,
        Operation::Freeze(_) => Latitude::More,
        Operation::Call(_) => match intrinsic(instruction).unwrap_or_default() {
            "fabs" | "copysign" | "is.fpclass" | "smin" | "smax" | "umin" | "umax" | "abs" | "ctpop"
            | "ctlz" | "cttz" | "bswap" | "fshl" | "fshr" => Latitude::None,
            "sqrt" | "fma" | "floor" | "ceil" | "trunc" | "round" | "roundeven" | "rint" | "nearbyint" => {
                Latitude::NanBits
            }
            _ => Latitude::More,
        },
        _ => Latitude::None,
    }
}
