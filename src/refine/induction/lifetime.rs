//! Whether an alloca is certainly alive wherever it is accessed.

use rustc_hash::FxHashMap;

use super::known::{is_plain_call, is_remark};
use super::procedure::Procedure;
use crate::ir::{
    Attribute, AttributeKind, AttributeList, BlockId, Call, Callee, Function, Instruction, InstructionId,
    Intrinsic, Operation, Type,
};

/// What an instruction does to an alloca.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Use {
    Access,
    Start,
    End,
}

pub type Uses = FxHashMap<InstructionId, Use>;

impl Use {
    /// For an instruction that is given the alloca's address.
    pub fn by(user: &Instruction) -> Self {
        match user.intrinsic() {
            Some(Intrinsic::LifetimeStart) => Self::Start,
            Some(Intrinsic::LifetimeEnd) => Self::End,
            _ => Self::Access,
        }
    }
}

/// Whether an alloca, or a marker of its lifetime, says nothing that would be lost with it.
pub fn is_plain(side: &Procedure<'_>, instruction: &Instruction) -> bool {
    let is_plain_marker = |call: &Call, declared: &Function| {
        // The address of an alloca is well defined, and is null only where null is valid.
        let excludes_null = matches!(call.arguments[0].ty, Type::Pointer { space: 0, .. })
            && !side.unit.function.attributes.function.has(AttributeKind::NullPointerIsValid);
        let holds = |promise: &Attribute| match promise.kind() {
            AttributeKind::Captures | AttributeKind::NoUndef => true,
            AttributeKind::NonNull => excludes_null,
            _ => false,
        };
        // `tail` promises not to touch an alloca.
        is_plain_call(call, declared) && !call.tail && call.attributes.parameters.iter().flatten().all(holds)
    };
    instruction.metadata.iter().all(is_remark)
        && match &instruction.operation {
            Operation::Alloca { .. } => true,
            Operation::Call(call @ Call { callee: Callee::Intrinsic { name, .. }, .. }) => {
                side.unit.functions.get(name).is_some_and(|declared| is_plain_marker(call, declared))
            }
            _ => false,
        }
}

/// A marker in a block that cannot run is taken to count too: LLVM does not say that it does not.
pub fn is_only_accessed_alive(side: &Procedure<'_>, alloca: InstructionId, uses: &Uses) -> bool {
    let starts_it = |user: &Instruction| Use::by(user) == Use::Start && user.inputs().any(|id| id == alloca);
    let starts_dead = side.body.instructions.iter().any(starts_it);
    let mut dead_after = vec![false; side.body.blocks.len()];
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for &block in &side.graph.order {
            let mut dead = (block == BlockId::ENTRY && starts_dead)
                || side.graph.predecessors[block.0].iter().any(|from| dead_after[from.0]);
            for &kind in side.body.blocks[block.0].iter().filter_map(|id| uses.get(id)) {
                if kind == Use::Access && dead {
                    return false;
                }
                dead = kind == Use::End;
            }
            changed |= std::mem::replace(&mut dead_after[block.0], dead) != dead;
        }
    }
    true
}
