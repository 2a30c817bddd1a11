//! Owned, plain data for the parts of LLVM IR that a check reads, and the one toolkit for it: the operand visitor,
//! the [`Cfg`] with dominators, loops and liveness, the builder ([`Body`], [`Function::edit`]) and the printer.
//!
//! Nothing here judges. Attributes, metadata and intrinsics each have one table. What is in none of them, and an
//! unknown instruction, is carried by name, so that `semantics` can refuse it.

mod attribute;
mod builder;
mod cfg;
pub mod effects;
mod flags;
mod function;
mod instruction;
mod intrinsic;
mod liveness;
mod metadata;
mod opcode;
mod print;
mod stencil;
mod table;
#[cfg(test)]
mod tests;
mod types;
mod visit;

pub use attribute::{Attribute, AttributeKind, AttributeList, AttributeValue, Attributes, Role};
pub use builder::Body;
pub use cfg::{Cfg, Region};
pub use flags::{FastMath, IntFlags};
pub use function::{Block, Function, Global, Parameter, Target, Unit};
pub use instruction::{
    Access, BlockId, Call, Callee, Constant, Gep, GepStep, Instruction, InstructionId, Operand, Operation,
    Value,
};
pub use intrinsic::{Constrained, FixedPoint, Intrinsic, Math, Predicated, Property, Reduction};
pub use metadata::{Metadata, MetadataKind, MetadataRole, MetadataValue, TbaaTag};
pub use opcode::{AtomicOp, CastOp, FloatOp, FloatPredicate, IntOp, IntPredicate, Ordering};
pub use types::{Field, FloatKind, Type};
