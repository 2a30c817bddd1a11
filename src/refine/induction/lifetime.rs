//! Whether an alloca is certainly alive wherever it is accessed.

use rustc_hash::FxHashMap;

use super::procedure::Procedure;
use crate::ir::{BlockId, Instruction, InstructionId, Intrinsic};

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
