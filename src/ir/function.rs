//! Functions, and what they refer to.

use std::collections::BTreeMap;
use std::ops::Range;

use super::{Attributes, Constant, Instruction, InstructionId, Type};

/// One side of a pair: a function with everything that its meaning depends on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unit {
    pub function: Function,
    /// Every function that it calls or names, at any depth, intrinsics included.
    pub functions: BTreeMap<String, Function>,
    /// Every global variable that it or they name, at any depth.
    pub globals: BTreeMap<String, Global>,
    pub target: Target,
    /// Equal for two units only if they differ in nothing but the function's own name, the names of
    /// local values and blocks, and debug information. It covers what has no place in this module too.
    pub identity: [u8; 32],
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Target {
    pub triple: String,
    pub data_layout: String,
    pub big_endian: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Function {
    /// Without `@` or quotes.
    pub name: String,
    pub parameters: Vec<Parameter>,
    pub variadic: bool,
    pub result: Type,
    pub attributes: Attributes,
    pub convention: u32,
    /// The entry block comes first. A declaration has none.
    pub blocks: Vec<Block>,
    /// In the order of the text, without calls to `llvm.dbg.*`.
    pub instructions: Vec<Instruction>,
    /// Has `internal` or `private` linkage.
    pub local: bool,
    /// The linker cannot replace this body: it is not weak, `linkonce` or `available_externally`.
    pub definitive: bool,
    /// Parts of the header that have no place here, by name: `personality`, `gc`, `metadata !callback`.
    pub other: Vec<String>,
}

impl Function {
    pub fn instruction(&self, id: InstructionId) -> &Instruction {
        &self.instructions[id.0]
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Parameter {
    /// As LLVM prints it, such as `%x` or `%0`.
    pub name: String,
    pub ty: Type,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Block {
    /// The label, without `%`.
    pub name: String,
    /// Positions in [`Function::instructions`]. The last is the terminator.
    pub instructions: Range<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Global {
    pub ty: Type,
    /// In bytes; `None` for an opaque type.
    pub size: Option<u64>,
    /// The stated alignment, or else the one that the data layout guarantees.
    pub align: u64,
    pub constant: bool,
    /// Present only if the linker cannot replace it and it is not `externally_initialized`.
    pub initializer: Option<Constant>,
    /// A digest of the text of what `initializer` does not say: an aliasee, a resolver, or an initializer that may be
    /// replaced or has no model.
    pub unmodelled: Option<[u8; 32]>,
    /// Has `internal` or `private` linkage.
    pub local: bool,
    /// What has no place here, by name: `alias`, `ifunc`, `extern_weak`, `thread_local`.
    pub other: Vec<String>,
}
