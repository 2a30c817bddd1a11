//! Names for the states of memory, and what is noted on the way through them.

use super::pointer::Pointer;
use crate::term::Term;

/// The width of an event's number. The first is number one.
pub const CLOCK_BITS: u32 = 32;

/// A state of memory: a position in a [`super::Memory`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct MemoryState(pub(super) usize);

/// An alloca is made, or its lifetime starts.
#[derive(Clone, Copy)]
pub struct Birth<'t> {
    pub when: Term<'t>,
    pub block: Term<'t>,
    /// Memory just after it.
    pub state: MemoryState,
}

/// What a side has made of addresses.
#[derive(Default)]
pub struct Addresses<'t> {
    /// The latest pointers that have become integers, each with when it has.
    pub(super) observed: Vec<(Term<'t>, Pointer<'t>)>,
    /// Conditions on the unknowns that no real state meets, such as that two live objects overlap.
    pub impossible: Vec<Term<'t>>,
    /// The conditions under which two of this side's live allocas would overlap.
    pub overlapping_allocas: Vec<Term<'t>>,
    /// It has handed on a pointer for which null is an address like any other.
    pub may_use_null: bool,
    pub may_test_for_null: bool,
}
