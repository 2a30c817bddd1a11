//! The record of how a side uses pointers, which promises may forbid.

use super::pointer::Pointer;
use super::state::MemoryState;
use crate::semantics::{Result, Tag, refuse};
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
#[derive(Clone)]
pub struct Access<'t> {
    /// The instruction that makes it.
    pub subject: &'t str,
    pub when: Term<'t>,
    pub at: Pointer<'t>,
    /// In bytes. A capture has none, and neither has the write that freeing is.
    pub size: Option<Term<'t>>,
    pub kind: AccessKind,
    /// It is volatile or atomic.
    pub is_ordered: bool,
    /// Memory before it.
    pub state: MemoryState,
    pub tags: Vec<Tag>,
}

impl<'t> Access<'t> {
    pub fn overlaps(&self, other: &Self) -> Term<'t> {
        let Some((own, size)) = self.size.zip(other.size) else { return self.at.shares_block(other.at) };
        self.at.is_among(other.at, size) & !own.equals(0) | other.at.is_among(self.at, own) & !size.equals(0)
    }
}

/// Which parameters a pointer is based on (LangRef, "Pointer Aliasing Rules").
///
/// The checked function's parameters have the first origins. A parameter of a call that makes promises gets a new one,
/// and is based on all that its argument was.
#[derive(Clone, Default)]
pub struct Origins<'t> {
    outermost: usize,
    /// For each new origin, that of the argument.
    parents: Vec<Term<'t>>,
}

impl<'t> Origins<'t> {
    pub fn reserve(&mut self, parameters: usize) {
        self.outermost = parameters;
    }

    /// A new origin, and the pointer with it.
    pub fn derive(&mut self, pointer: Pointer<'t>) -> Result<(u8, Pointer<'t>)> {
        let Ok(origin) = u8::try_from(self.outermost + self.parents.len() + 1) else {
            return refuse("promises about more than 255 pointers");
        };
        self.parents.push(pointer.origin);
        Ok((origin, Pointer { origin: pointer.origin.int(origin), ..pointer }))
    }

    /// The pointer, with the argument's origin in place of this new one.
    pub fn restore(&self, pointer: Pointer<'t>, origin: u8) -> Pointer<'t> {
        let parent = self.parents[usize::from(origin) - self.outermost - 1];
        Pointer { origin: pointer.origin.equals(origin).ite(parent, pointer.origin), ..pointer }
    }

    /// The pointer, with no origin later than this one.
    pub fn up_to(&self, pointer: Pointer<'t>, last: u8) -> Pointer<'t> {
        let later = (usize::from(last).max(self.outermost) + 1..=self.outermost + self.parents.len()).rev();
        later.fold(pointer, |pointer, origin| self.restore(pointer, origin as u8))
    }

    pub fn is_based(&self, pointer: Pointer<'t>, origin: u8) -> Term<'t> {
        self.up_to(pointer, origin).origin.equals(origin)
    }
}
