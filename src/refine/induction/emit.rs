//! The instructions that pieces and regions are padded with, and the units that they become.

use std::hash::{Hash, Hasher};

use crate::ir::{
    Attributes, BlockId, Body, Call, Callee, Constant, Field, Function, Gep, GepStep, IntFlags, Intrinsic,
    Operand, Operation, Parameter, Type, Unit,
};

pub fn intrinsic_call(intrinsic: Intrinsic, arguments: Vec<Operand>, attributes: Attributes) -> Operation {
    call(Callee::from_intrinsic(intrinsic), arguments, attributes)
}

pub fn call(callee: Callee, arguments: Vec<Operand>, attributes: Attributes) -> Operation {
    Operation::Call(Call {
        callee,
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
        let (ty, index) = (vector.ty.clone(), Operand::bits(&Type::Int(32), lane));
        self.compute(block, &ty, Operation::InsertElement { vector, element, index })
    }

    /// The vector with every other lane poison.
    pub fn only_lane(&mut self, block: BlockId, vector: Operand, lane: u32) -> Operand {
        let (ty, index) = (vector.ty.clone(), Operand::bits(&Type::Int(32), lane));
        let element = self.compute(block, ty.scalar(), Operation::ExtractElement { vector, index });
        self.with_lane(block, Operand::constant(&ty, Constant::Poison), lane, element)
    }

    /// A pointer, and the one a byte further on. A pointer that is returned with the address zero passes for `null`,
    /// whatever object it is based on, but these two cannot both have that address.
    pub fn with_neighbour(&mut self, block: BlockId, pointer: Operand, index_bits: u32) -> Operand {
        let ty = tuple([pointer.ty.clone(), pointer.ty.clone()]);
        let index = Operand::bits(&Type::Int(index_bits), 1u8);
        let steps = vec![GepStep::Index { index, stride: 1, scalable: false }];
        let gep = Gep { base: pointer.clone(), steps, flags: IntFlags::default() };
        let neighbour = self.compute(block, &pointer.ty, Operation::Gep(gep));
        self.tuple_of(block, &ty, vec![(0, pointer), (1, neighbour)])
    }

    /// Ends a block by returning a [`tuple`] with these members. The others are poison.
    pub fn return_members(&mut self, block: BlockId, ty: &Type, members: Vec<(usize, Operand)>) {
        let result = self.tuple_of(block, ty, members);
        self.compute(block, &Type::Void, Operation::Return(Some(result)));
    }

    fn tuple_of(&mut self, block: BlockId, ty: &Type, members: Vec<(usize, Operand)>) -> Operand {
        let insert = |aggregate, (position, element)| {
            self.compute(
                block,
                ty,
                Operation::InsertValue { aggregate, element, path: vec![position as u32] },
            )
        };
        members.into_iter().fold(Operand::constant(ty, Constant::Poison), insert)
    }

    /// A unit with this code, whose callees, globals and target are those of `like`.
    pub fn into_unit(
        self,
        like: &Unit,
        parameters: Vec<Parameter>,
        attributes: Attributes,
        result: Type,
    ) -> Unit {
        let (blocks, instructions) = self.finish();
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
