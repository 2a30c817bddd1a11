//! Memory: pointers, the objects that they point into, and what those hold.
//!
//! # The model, and why it is sound
//!
//! A pointer is an address with a provenance: the *block* that it may access, and the parameter that it is
//! based on. Two accesses meet if they have the same block and overlapping addresses. Comparisons and
//! `ptrtoint` see only the address.
//!
//! What the caller and the callees decide is unknown, and shared by both sides: each block's extent, whether
//! it is read-only or has been freed, and what it holds at the start and after each call. Every real
//! situation is some value of these unknowns, so a proof for all values is a proof. Some values are no real
//! situation. Where a side looks at the addresses of two live objects that overlap, the state is marked impossible, and
//! counts for neither verdict. The rest can only produce a mismatch, which is then doubted.
//!
//! An `alloca` is a block that no unknown pointer can name, unless its address gets out. Those that do get
//! out are numbered in that order, and the two sides' share an address: the source may put its own wherever
//! the target puts the one that it is paired with.
//!
//! Each side's [`Memory`] is a graph of writes and joins. A read walks it backwards, and gets the very lane
//! that was stored where the places are the same term.

mod access;
mod address;
mod allocation;
mod by_value;
mod cell;
mod extended;
mod graph;
mod heap;
mod identity;
mod intrinsics;
mod layout;
mod lifetime;
mod load_store;
mod object;
mod ops;
mod oracle;
mod pointer;
mod queries;
mod read;
mod region;
mod small_copy;
mod state;

pub use access::{Access, AccessKind, Capture, Origins};
pub use by_value::ByValue;
pub use cell::{Cell, Kind, Span, align_at};
pub use graph::{ByteRange, Change, Footprint, Memory, Node};
pub use heap::Request;
pub use layout::{lanes_in_memory, size_of};
pub use object::{Object, Storage};
pub use ops::MemoryOps;
pub use oracle::Oracle;
pub use pointer::{CONSTANTS, FOREIGN, FRESH, HEAP, PROVENANCE_BITS, Pointer, REMOVED, difference};
pub use read::{Reader, Use};
pub use region::{Allocator, AllocatorCall, Contents, NewObject, Room};
pub use state::{CLOCK_BITS, MemoryState};
