//! Instructions.

use dashu_int::UBig;

use super::{Attributes, FastMath, IntFlags, Intrinsic, Metadata, MetadataKind, Operand, Type};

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

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FloatOp {
    Add,
    Sub,
    Mul,
    Div,
    Rem,
}

/// An `fcmp` predicate in LLVM's numbering: the set of outcomes for which it is true.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FloatPredicate(pub u8);

impl FloatPredicate {
    pub const GREATER: u8 = 2;
    pub const LESS: u8 = 4;
    pub const UNORDERED: u8 = 8;

    /// The predicates' names, by number.
    pub const NAMES: [&str; 16] = [
        "false", "oeq", "ogt", "oge", "olt", "ole", "one", "ord", "uno", "ueq", "ugt", "uge", "ult", "ule",
        "une", "true",
    ];

    pub fn named(name: &str) -> Option<Self> {
        Self::NAMES.iter().position(|&known| known == name).map(|number| Self(number as u8))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum IntOp {
    Add,
    Sub,
    Mul,
    UDiv,
    SDiv,
    URem,
    SRem,
    Shl,
    LShr,
    AShr,
    And,
    Or,
    Xor,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum IntPredicate {
    Eq,
    Ne,
    Ugt,
    Uge,
    Ult,
    Ule,
    Sgt,
    Sge,
    Slt,
    Sle,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CastOp {
    Trunc,
    ZExt,
    SExt,
    FpTrunc,
    FpExt,
    FpToUi,
    FpToSi,
    UiToFp,
    SiToFp,
    PtrToInt,
    IntToPtr,
    Bitcast,
    AddrSpaceCast,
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
    /// `base` has neither `llvm.` nor type suffixes: `vector.reduce.fadd`. `name` is the full symbol.
    Intrinsic {
        base: String,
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
        Self::Intrinsic { base: intrinsic.to_string(), name: format!("llvm.{intrinsic}") }
    }

    pub fn intrinsic(&self) -> Option<Intrinsic> {
        if let Self::Intrinsic { base, .. } = self { Some(Intrinsic::named(base)) } else { None }
    }
}

/// The operation of `atomicrmw`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, strum::Display, strum::EnumString)]
#[strum(serialize_all = "lowercase")]
pub enum AtomicOp {
    Xchg,
    Add,
    Sub,
    And,
    Or,
    Xor,
    FAdd,
    FSub,
    FMax,
    FMin,
    FMaximum,
    FMinimum,
    #[strum(default)]
    Other(String),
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

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Ordering {
    NotAtomic,
    Unordered,
    Monotonic,
    Acquire,
    Release,
    AcquireRelease,
    SequentiallyConsistent,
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
