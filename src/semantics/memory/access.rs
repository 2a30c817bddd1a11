//! The record of how a side uses pointers, which promises may forbid.

use super::pointer::Pointer;
use super::state::MemoryState;
use crate::semantics::Promise;
use crate::term::Term;

/// What is given away about a pointer, in the bits of LLVM's `captures`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Capture(pub u64);

impl Capture {
    pub const NULLNESS: Self = Self(0x10);
    pub const ADDRESS: Self = Self(0x30);
    pub const ALL: Self = Self(0xF0);
    pub const RETURNED: Self = Self(0x0F);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AccessKind {
    Read,
    Write,
    Capture(Capture),
}

/// A use of a pointer that an attribute or metadata may forbid.
pub struct Access<'t> {
    pub when: Term<'t>,
    pub at: Pointer<'t>,
    /// In bytes, for an access that the function makes itself.
    pub size: Option<Term<'t>>,
    pub kind: AccessKind,
    /// It is volatile or atomic.
    pub is_ordered: bool,
    pub state: MemoryState,
    pub tags: Vec<Promise>,
}
