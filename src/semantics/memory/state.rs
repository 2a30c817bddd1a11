//! Names for the states of memory.

/// The width of an event's number. The first is number one.
pub const CLOCK_BITS: u32 = 32;

/// A state of memory: a position in a [`super::Memory`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct MemoryState(pub(super) usize);
