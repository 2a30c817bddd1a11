//! Operands and constants.

use dashu_int::UBig;

use super::{InstructionId, Operation, Type};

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
