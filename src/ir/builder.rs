//! The builder: a function's code in a form that can be added to and rearranged.

use std::ops::{Index, IndexMut};

use super::stencil::fill;
use super::{
    Block, BlockId, Cfg, FastMath, Function, Instruction, InstructionId, Operand, Operation, Type, Value,
};

/// An instruction keeps its number wherever it moves. One that is in no block has been removed.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Body {
    pub instructions: Vec<Instruction>,
    pub blocks: Vec<Vec<InstructionId>>,
}

impl Index<InstructionId> for Body {
    type Output = Instruction;
    fn index(&self, id: InstructionId) -> &Instruction {
        &self.instructions[id.0]
    }
}

impl IndexMut<InstructionId> for Body {
    fn index_mut(&mut self, id: InstructionId) -> &mut Instruction {
        &mut self.instructions[id.0]
    }
}

impl Instruction {
    /// An instruction with no name, flags or metadata.
    pub fn new(ty: &Type, operation: Operation) -> Self {
        let (name, text) = Default::default();
        Self { name, text, ty: ty.clone(), operation, fast_math: FastMath::NONE, metadata: Vec::new() }
    }
}

impl Function {
    /// Lets `change` edit the header and the code, and then spells each instruction's `text` to match. `change` must
    /// name the results that it adds. It cannot see the operands of an [`Operation::Other`], which keeps its text.
    pub fn edit(&mut self, change: impl FnOnce(&mut Self, &mut Body)) {
        let (before, mut body) = (self.clone(), Body::of(self));
        change(self, &mut body);
        (self.blocks, self.instructions) = body.finish();
        self.blocks.iter_mut().zip(&before.blocks).for_each(|(block, old)| block.name.clone_from(&old.name));
        for (position, id) in body.blocks.iter().flatten().enumerate() {
            let stencil = self.stencil(&self.instructions[position]);
            let old = before.instructions.get(id.0).map(|old| (before.stencil(old), &*old.text));
            let (lifted, text) = old.unwrap_or_default();
            self.instructions[position].text =
                if stencil == lifted { text.to_owned() } else { fill(&stencil, &lifted, text) };
        }
    }
}

impl Body {
    pub fn of(function: &Function) -> Self {
        let ids = |block: &Block| block.instructions.clone().map(InstructionId).collect();
        Self {
            instructions: function.instructions.clone(),
            blocks: function.blocks.iter().map(ids).collect(),
        }
    }

    /// The graph of the [feasible](Operation::feasible_successors) edges. `None` if it is irreducible.
    pub fn cfg(&self) -> Option<Cfg> {
        let terminators = (0..self.blocks.len()).map(|block| self.terminator(BlockId(block)));
        Cfg::new(terminators.map(|terminator| terminator.operation.feasible_successors()).collect())
    }

    pub fn result(&self, id: InstructionId) -> Operand {
        Operand { ty: self[id].ty.clone(), value: Value::Instruction(id) }
    }

    pub fn terminator(&self, block: BlockId) -> &Instruction {
        &self[*self.blocks[block.0].last().expect("a block ends with its terminator")]
    }

    pub fn phis(&self, block: BlockId) -> impl Iterator<Item = InstructionId> {
        self.blocks[block.0].iter().copied().take_while(|&id| self[id].is_phi())
    }

    pub fn add_block(&mut self) -> BlockId {
        self.blocks.push(Vec::new());
        BlockId(self.blocks.len() - 1)
    }

    /// Numbers an instruction without placing it.
    pub fn create(&mut self, instruction: Instruction) -> InstructionId {
        self.instructions.push(instruction);
        InstructionId(self.instructions.len() - 1)
    }

    pub fn insert(&mut self, block: BlockId, position: usize, instruction: Instruction) -> Operand {
        let id = self.create(instruction);
        self.blocks[block.0].insert(position, id);
        self.result(id)
    }

    pub fn insert_before_terminator(&mut self, block: BlockId, instruction: Instruction) -> Operand {
        self.insert(block, self.blocks[block.0].len() - 1, instruction)
    }

    pub fn append(&mut self, block: BlockId, instruction: Instruction) -> Operand {
        self.insert(block, self.blocks[block.0].len(), instruction)
    }

    /// Appends a [bare](Instruction::new) instruction.
    pub fn compute(&mut self, block: BlockId, ty: &Type, operation: Operation) -> Operand {
        self.append(block, Instruction::new(ty, operation))
    }

    pub fn remove(&mut self, id: InstructionId) {
        self.blocks.iter_mut().for_each(|block| block.retain(|&other| other != id));
    }

    pub fn operands_mut(&mut self) -> impl Iterator<Item = &mut Operand> {
        self.instructions.iter_mut().flat_map(|instruction| instruction.operation.operands_mut())
    }

    pub fn replace_uses(&mut self, old: &Value, new: &Value) {
        self.operands_mut()
            .filter(|operand| operand.value == *old)
            .for_each(|operand| operand.value = new.clone());
    }

    /// The placed instructions, numbered in order, and their blocks, which are named by number.
    /// Whatever they read must be placed too.
    pub fn finish(&self) -> (Vec<Block>, Vec<Instruction>) {
        let mut positions = vec![None; self.instructions.len()];
        for (position, id) in self.blocks.iter().flatten().enumerate() {
            positions[id.0] = Some(InstructionId(position));
        }
        let (mut blocks, mut instructions) = (Vec::new(), Vec::new());
        for ids in &self.blocks {
            let start = instructions.len();
            instructions.extend(ids.iter().map(|&id| self[id].clone()));
            blocks.push(Block {
                name: format!("block.{}", blocks.len()),
                instructions: start..instructions.len(),
            });
        }
        for operand in instructions.iter_mut().flat_map(|copy| copy.operation.operands_mut()) {
            if let Value::Instruction(id) = &mut operand.value {
                *id = positions[id.0].expect("what is used has been placed");
            }
        }
        (blocks, instructions)
    }
}
