//! Instructions and their operands, which are one recursive type: a constant can be an expression.

use dashu_int::UBig;

use super::opcode::{AtomicOp, CastOp, FloatOp, FloatPredicate, IntOp, IntPredicate, Ordering};
use super::{Attributes, FastMath, IntFlags, Intrinsic, Metadata, MetadataKind, Type};

/// A position in [`super::Function::blocks`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct BlockId(pub usize);

/// A position in [`super::Function::instructions`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct InstructionId(pub usize);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Instruction {
    /// The result as LLVM prints it, such as `%sum` or `%3`. Empty if there is none.
    pub name: String,
    /// The instruction as LLVM prints it, on one line, without `!dbg`.
    pub text: String,
    pub ty: Type,
    pub operation: Operation,
    pub fast_math: FastMath,
    /// Every attachment but `!dbg`.
    pub metadata: Vec<Metadata>,
}

impl Instruction {
    /// The intrinsic that it calls.
    pub fn intrinsic(&self) -> Option<Intrinsic> {
        if let Operation::Call(call) = &self.operation { call.callee.intrinsic() } else { None }
    }

    pub fn has_metadata(&self, kind: MetadataKind) -> bool {
        self.metadata.iter().any(|metadata| metadata.kind() == kind)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Operation {
    FNeg(Operand),
    Float(FloatOp, Operand, Operand),
    FCmp(FloatPredicate, Operand, Operand),
    Int(IntOp, IntFlags, Operand, Operand),
    ICmp(IntPredicate, IntFlags, Operand, Operand),
    Cast(CastOp, IntFlags, Operand),
    Select {
        condition: Operand,
        then: Operand,
        otherwise: Operand,
    },
    Phi(Vec<(BlockId, Operand)>),
    Freeze(Operand),
    ExtractElement {
        vector: Operand,
        index: Operand,
    },
    InsertElement {
        vector: Operand,
        element: Operand,
        index: Operand,
    },
    /// `None` is a poison lane. The mask of a scalable vector has its minimum length.
    Shuffle {
        left: Operand,
        right: Operand,
        mask: Vec<Option<u32>>,
    },
    ExtractValue {
        aggregate: Operand,
        path: Vec<u32>,
    },
    InsertValue {
        aggregate: Operand,
        element: Operand,
        path: Vec<u32>,
    },
    Call(Call),
    /// `count` elements of `size` bytes. The size of a scalable type is `None`.
    Alloca {
        size: Option<u64>,
        count: Operand,
        align: u64,
    },
    Load {
        pointer: Operand,
        access: Access,
    },
    Store {
        value: Operand,
        pointer: Operand,
        access: Access,
    },
    AtomicRmw {
        operation: AtomicOp,
        pointer: Operand,
        value: Operand,
        access: Access,
    },
    CmpXchg {
        pointer: Operand,
        expected: Operand,
        new: Operand,
        weak: bool,
        failure: Ordering,
        access: Access,
    },
    Fence {
        ordering: Ordering,
        scope: String,
    },
    Gep(Gep),
    Return(Option<Operand>),
    Jump(BlockId),
    Branch {
        condition: Operand,
        then: BlockId,
        otherwise: BlockId,
    },
    Switch {
        value: Operand,
        default: BlockId,
        cases: Vec<(UBig, BlockId)>,
    },
    Unreachable,
    /// Any other instruction, or one with a keyword that has no place here, by that name.
    Other(String),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Call {
    pub callee: Callee,
    pub arguments: Vec<Operand>,
    /// The call site's own attributes. The callee's are in [`super::Unit::functions`].
    pub attributes: Attributes,
    /// Operand bundles: the tag and its operands.
    pub bundles: Vec<(String, Vec<Operand>)>,
    pub convention: u32,
    /// Marked `tail` or `musttail`, which promises that the callee reads none of the caller's allocas.
    pub tail: bool,
    /// How many of the arguments are declared parameters, if the call's type is variadic.
    pub variadic_after: Option<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Callee {
    /// `name` is the full symbol.
    Intrinsic {
        intrinsic: Intrinsic,
        name: String,
    },
    Function(String),
    Indirect(Operand),
    /// Inline assembly.
    Assembly,
}

impl Callee {
    /// An intrinsic under a symbol that has no suffixes for types.
    pub fn from_intrinsic(intrinsic: Intrinsic) -> Self {
        Self::Intrinsic { name: format!("llvm.{intrinsic}"), intrinsic }
    }

    pub fn intrinsic(&self) -> Option<Intrinsic> {
        if let Self::Intrinsic { intrinsic, .. } = self { Some(intrinsic.clone()) } else { None }
    }
}

/// How a load, a store or an atomic operation touches memory.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Access {
    pub align: u64,
    pub volatile: bool,
    pub ordering: Ordering,
    /// The `syncscope`, or empty for the whole system.
    pub scope: String,
}

/// A `getelementptr`, with its types resolved to bytes.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Gep {
    pub base: Operand,
    pub steps: Vec<GepStep>,
    pub flags: IntFlags,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum GepStep {
    /// To a struct's member.
    Offset(u64),
    /// `index` elements of `stride` bytes, times vscale if `scalable`.
    Index { index: Operand, stride: u64, scalable: bool },
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Operand {
    pub ty: Type,
    pub value: Value,
}

impl Operand {
    pub fn constant(ty: &Type, constant: Constant) -> Self {
        Self { ty: ty.clone(), value: Value::Constant(constant) }
    }

    /// The integer or float constant with these bits.
    pub fn bits(ty: &Type, bits: impl Into<UBig>) -> Self {
        Self::constant(ty, Constant::Bits(bits.into()))
    }

    /// The instruction whose result this is.
    pub fn definition(&self) -> Option<InstructionId> {
        if let Value::Instruction(id) = self.value { Some(id) } else { None }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    /// The function's parameter at this position.
    Argument(usize),
    Instruction(InstructionId),
    Constant(Constant),
    /// A metadata argument: its text if it is a string, such as `round.upward`, and otherwise empty.
    Metadata(String),
}

/// A constant. Its type is the operand's.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Constant {
    /// An integer, or a float's exact bits as `bitcast` gives them.
    Bits(UBig),
    /// `zeroinitializer` or `null`.
    Zero,
    Undef,
    Poison,
    /// The lanes of a fixed vector, or the members of an array or struct.
    Aggregate(Vec<Constant>),
    /// The same value in every lane of a scalable vector.
    Splat(Box<Constant>),
    /// The address of the global variable or function with this name.
    Global(String),
    /// A constant expression.
    Expression(Box<Operation>),
    /// Anything else, by the name of its kind, such as `blockaddress`.
    Other(String),
}
