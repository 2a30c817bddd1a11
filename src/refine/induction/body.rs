//! A function's code in a form that can be added to and rearranged.

use std::hash::{Hash, Hasher};
use std::ops::{Index, IndexMut};

use dashu_int::UBig;

use super::operation::{is_phi, operands_mut};
use crate::ir::{
    Attributes, Block, BlockId, Call, Callee, Constant, FastMath, Field, Function, Instruction,
    InstructionId, Operand, Operation, Parameter, Type, Unit, Value,
};

pub const BOOL: Type = Type::Int(1);
pub const ENTRY: BlockId = BlockId(0);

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

pub fn constant(ty: &Type, constant: Constant) -> Operand {
    Operand { ty: ty.clone(), value: Value::Constant(constant) }
}

pub fn number(ty: &Type, bits: impl Into<UBig>) -> Operand {
    constant(ty, Constant::Bits(bits.into()))
}

pub fn instruction(ty: &Type, operation: Operation) -> Instruction {
    Instruction {
        name: String::new(),
        text: String::new(),
        ty: ty.clone(),
        operation,
        fast_math: FastMath::NONE,
        metadata: Vec::new(),
    }
}

pub fn intrinsic_call(base: &str, arguments: Vec<Operand>, attributes: Attributes) -> Operation {
    Operation::Call(Call {
        callee: Callee::Intrinsic { base: base.to_owned(), name: format!("llvm.{base}") },
        arguments,
        attributes,
        bundles: Vec::new(),
        convention: 0,
        tail: false,
        variadic_after: None,
    })
}

/// A struct that is only ever returned, so that its layout does not matter.
pub fn tuple(types: impl IntoIterator<Item = Type>) -> Type {
    Type::Struct { fields: types.into_iter().map(|ty| Field { ty, offset: 0 }).collect(), size: 0 }
}

impl Body {
    pub fn of(function: &Function) -> Self {
        let ids = |block: &Block| block.instructions.clone().map(InstructionId).collect();
        Self {
            instructions: function.instructions.clone(),
            blocks: function.blocks.iter().map(ids).collect(),
        }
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

    pub fn append(&mut self, block: BlockId, instruction: Instruction) -> Operand {
        let id = self.create(instruction);
        self.blocks[block.0].push(id);
        self.result(id)
    }

    pub fn insert_before_terminator(&mut self, block: BlockId, instruction: Instruction) -> Operand {
        let (id, last) = (self.create(instruction), self.blocks[block.0].len() - 1);
        self.blocks[block.0].insert(last, id);
        self.result(id)
    }

    pub fn compute(&mut self, block: BlockId, ty: &Type, operation: Operation) -> Operand {
        self.append(block, instruction(ty, operation))
    }

    pub fn select(
        &mut self,
        block: BlockId,
        condition: Operand,
        then: Operand,
        otherwise: Operand,
    ) -> Operand {
        self.compute(block, &then.ty.clone(), Operation::Select { condition, then, otherwise })
    }

    pub fn with_lane(&mut self, block: BlockId, vector: Operand, lane: u32, element: Operand) -> Operand {
        let (ty, index) = (vector.ty.clone(), number(&Type::Int(32), lane));
        self.compute(block, &ty, Operation::InsertElement { vector, element, index })
    }

    /// The vector with every other lane poison.
    pub fn only_lane(&mut self, block: BlockId, vector: Operand, lane: u32) -> Operand {
        let (ty, index) = (vector.ty.clone(), number(&Type::Int(32), lane));
        let element = self.compute(block, ty.scalar(), Operation::ExtractElement { vector, index });
        self.with_lane(block, constant(&ty, Constant::Poison), lane, element)
    }

    /// Ends a block by returning a [`tuple`] with these members. The others are poison.
    pub fn return_members(&mut self, block: BlockId, ty: &Type, members: Vec<(usize, Operand)>) {
        let insert = |aggregate, (position, element)| {
            self.compute(
                block,
                ty,
                Operation::InsertValue { aggregate, element, path: vec![position as u32] },
            )
        };
        let result = members.into_iter().fold(constant(ty, Constant::Poison), insert);
        self.compute(block, &Type::Void, Operation::Return(Some(result)));
    }

    pub fn result(&self, id: InstructionId) -> Operand {
        Operand { ty: self[id].ty.clone(), value: Value::Instruction(id) }
    }

    pub fn terminator(&self, block: BlockId) -> &Instruction {
        &self[*self.blocks[block.0].last().expect("a block ends with its terminator")]
    }

    pub fn phis(&self, block: BlockId) -> impl Iterator<Item = InstructionId> {
        self.blocks[block.0].iter().copied().take_while(|&id| is_phi(&self[id]))
    }

    /// A unit with this code, whose callees, globals and target are those of `like`.
    pub fn into_unit(
        self,
        like: &Unit,
        parameters: Vec<Parameter>,
        attributes: Attributes,
        result: Type,
    ) -> Unit {
        let (blocks, instructions) = self.in_order();
        let function = Function {
            name: format!("{} (in part)", like.function.name),
            parameters,
            variadic: like.function.variadic,
            result,
            attributes,
            convention: like.function.convention,
            blocks,
            instructions,
            local: like.function.local,
            definitive: like.function.definitive,
            other: like.function.other.clone(),
        };
        let mut digest = Digest(blake3::Hasher::new());
        (like.identity, &function).hash(&mut digest);
        let (functions, globals, target) =
            (like.functions.clone(), like.globals.clone(), like.target.clone());
        Unit { function, functions, globals, target, identity: digest.0.finalize().into() }
    }

    fn in_order(&self) -> (Vec<Block>, Vec<Instruction>) {
        let mut positions = vec![None; self.instructions.len()];
        for (position, id) in self.blocks.iter().flatten().enumerate() {
            positions[id.0] = Some(InstructionId(position));
        }
        let (mut blocks, mut instructions) = (Vec::new(), Vec::new());
        for ids in &self.blocks {
            let start = instructions.len();
            instructions.extend(ids.iter().map(|&id| self[id].clone()));
            blocks.push(Block { name: blocks.len().to_string(), instructions: start..instructions.len() });
        }
        for operand in instructions.iter_mut().flat_map(|copy| operands_mut(&mut copy.operation)) {
            if let Value::Instruction(id) = &mut operand.value {
                *id = positions[id.0].expect("what is used has been placed");
            }
        }
        (blocks, instructions)
    }
}

struct Digest(blake3::Hasher);

impl Hasher for Digest {
    fn write(&mut self, bytes: &[u8]) {
        self.0.update(bytes);
    }

    fn finish(&self) -> u64 {
        self.0.finalize().as_bytes()[..8].iter().fold(0, |word, &byte| word << 8 | u64::from(byte))
    }
}
