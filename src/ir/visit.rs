//! The operand visitor: what an instruction reads, and where it goes.

use super::{
    BlockId, Call, Callee, Constant, GepStep, Instruction, InstructionId, IntFlags, Operand, Operation, Value,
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

impl Operation {
    /// Every operand, but for those of [`Operation::Other`], which are not lifted.
    pub fn operands(&self) -> Vec<&Operand> {
        operands!(self, iter)
    }

    pub fn operands_mut(&mut self) -> Vec<&mut Operand> {
        operands!(self, iter_mut, mut)
    }

    /// Where a terminator can go, once for each edge.
    pub fn successors(&self) -> Vec<BlockId> {
        match self {
            Self::Jump(next) => vec![*next],
            Self::Branch { then, otherwise, .. } => vec![*then, *otherwise],
            Self::Switch { default, cases, .. } => {
                cases.iter().map(|&(_, next)| next).chain([*default]).collect()
            }
            _ => Vec::new(),
        }
    }

    pub fn successors_mut(&mut self) -> Vec<&mut BlockId> {
        match self {
            Self::Jump(next) => vec![next],
            Self::Branch { then, otherwise, .. } => vec![then, otherwise],
            Self::Switch { default, cases, .. } => {
                cases.iter_mut().map(|(_, next)| next).chain([default]).collect()
            }
            _ => Vec::new(),
        }
    }

    /// The successors, but for the one that a branch on a constant never takes.
    pub fn feasible_successors(&self) -> Vec<BlockId> {
        if let Self::Branch { condition, then, otherwise } = self
            && let Value::Constant(Constant::Bits(bit)) = &condition.value
        {
            return vec![if bit.is_zero() { *otherwise } else { *then }];
        }
        self.successors()
    }
}

impl Instruction {
    /// The flags of an integer operation, a comparison or a cast.
    pub fn int_flags_mut(&mut self) -> Option<&mut IntFlags> {
        match &mut self.operation {
            Operation::Int(_, flags, ..) | Operation::ICmp(_, flags, ..) | Operation::Cast(_, flags, _) => {
                Some(flags)
            }
            _ => None,
        }
    }

    /// The instructions whose results this one reads, once for each use.
    pub fn inputs(&self) -> impl Iterator<Item = InstructionId> {
        self.operation.operands().into_iter().filter_map(Operand::definition)
    }

    pub fn is_phi(&self) -> bool {
        matches!(self.operation, Operation::Phi(_))
    }

    /// What a phi takes from a predecessor.
    pub fn incoming(&self, from: BlockId) -> Option<&Operand> {
        let Operation::Phi(sources) = &self.operation else { return None };
        sources.iter().find(|(source, _)| *source == from).map(|(_, operand)| operand)
    }
}
