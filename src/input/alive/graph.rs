//! An entry as a graph of values. Operands come before their users, so no pass needs recursion.

use super::opcode::{Operator, Signature};
use crate::input::template::{Part, Predicate};

/// A position in [`Graph::nodes`].
pub type NodeId = usize;

/// A value, and the place where it is mentioned.
#[derive(Clone, Copy, Debug)]
pub struct Use {
    pub node: NodeId,
    pub offset: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Source,
    Target,
    Precondition,
}

#[derive(Debug)]
pub struct Node<'a> {
    pub operation: Operation<'a>,
    pub operands: Vec<Use>,
    /// Without `%`.
    pub name: Option<&'a str>,
    pub side: Side,
    pub offset: usize,
}

#[derive(Debug)]
pub enum Operation<'a> {
    Input,
    Constant,
    /// A variable for the condition code of an `fcmp`.
    Code,
    Literal(Literal),
    Instruction(Instruction<'a>),
    /// An instruction written as a function, as in `fptosi(C)`.
    Function(&'a str, Signature),
    Binary(&'static Operator),
    /// `-`
    Negate,
    /// `~`
    Complement,
    /// `!`
    Not,
    Predicate(Predicate),
}

#[derive(Debug)]
pub enum Literal {
    /// In decimal. It can be a float or a condition code too.
    Integer(String),
    /// As LLVM spells it.
    Float(String),
    Boolean(bool),
    /// `undef` or `poison`.
    Undefined(String),
}

#[derive(Debug)]
pub struct Instruction<'a> {
    pub opcode: &'a str,
    pub signature: Signature,
    pub flags: Vec<&'a str>,
    pub code: Option<Code<'a>>,
}

#[derive(Clone, Copy, Debug)]
pub enum Code<'a> {
    Named(&'a str),
    Variable(NodeId),
}

/// A register of the source that the target defines anew.
#[derive(Debug)]
pub struct Replacement<'a> {
    pub name: &'a str,
    pub source: Use,
    pub target: Use,
}

#[derive(Debug, Default)]
pub struct Graph<'a> {
    pub nodes: Vec<Node<'a>>,
    /// The types that are written for a value: one beside it, or several after `Types:`.
    pub annotations: Vec<(Use, Vec<Part>)>,
    pub precondition: Option<Use>,
    /// The root comes first.
    pub replacements: Vec<Replacement<'a>>,
}

impl Node<'_> {
    /// Whether the node is computed by instructions, unlike a parameter or a literal.
    pub fn is_computed(&self) -> bool {
        use Operation::{Code, Constant, Input, Literal};
        !matches!(self.operation, Input | Constant | Code | Literal(_))
    }
}

impl Literal {
    pub fn named(word: &str) -> Option<Self> {
        Some(match word {
            "true" | "false" => Self::Boolean(word == "true"),
            "undef" | "poison" => Self::Undefined(word.to_owned()),
            "inf" => Self::Float("0x7FF0000000000000".to_owned()),
            "nan" => Self::Float("0x7FF8000000000000".to_owned()),
            _ => return None,
        })
    }
}
