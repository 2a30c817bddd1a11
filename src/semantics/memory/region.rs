//! What is known of allocators, and of the objects that they make.

use super::pointer::{Pointer, difference};
use super::state::MemoryState;
use crate::term::Term;

/// What a new object holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Contents {
    Uninitialized,
    Zeroed,
    /// Whatever the callee has put there.
    Unknown,
}

/// The first bytes of a new object are those that another had at a state.
#[derive(Clone, Copy)]
pub struct Kept<'t> {
    pub state: MemoryState,
    pub from: Pointer<'t>,
    pub size: Term<'t>,
}

#[derive(Clone, Copy)]
pub struct Room<'t> {
    pub size: Term<'t>,
    /// Otherwise the object may be larger.
    pub is_exact: bool,
}

#[derive(Clone, Copy)]
pub struct Allocation<'t> {
    pub when: Term<'t>,
    /// Its address is zero if the allocation failed.
    pub at: Pointer<'t>,
    pub room: Option<Room<'t>>,
}

impl<'t> Allocation<'t> {
    /// Whether `size` bytes at an address lie in it. `unknown` says so of a block of unknown extent.
    pub fn holds(&self, address: Term<'t>, size: Term<'t>, unknown: Term<'t>) -> Term<'t> {
        let Some(Room { size: room, is_exact }) = self.room else { return unknown };
        let asked = size.ule(room) & difference(address, self.at.address).ule(room - size);
        !self.at.address.equals(0) & if is_exact { asked } else { asked | unknown }
    }

    /// Its first address and the one past its last, if its size is known.
    pub fn bounds(&self) -> Option<[Term<'t>; 2]> {
        let (start, room) = (self.at.address, self.room.filter(|room| room.is_exact)?);
        Some([start, start.equals(0).ite(start, start + room.size)])
    }
}

/// What a callee makes. Its numbers are the positions of arguments.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct NewObject {
    /// A size, and a count that it is multiplied by.
    pub size: Option<(usize, Option<usize>)>,
    pub is_exact: bool,
    pub align: Option<usize>,
    pub contents: Contents,
}

/// A callee that allocates, frees, or does both.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Allocator {
    pub result: Option<NewObject>,
    /// The position of the pointer that it frees.
    pub frees: Option<usize>,
    /// It is the C or C++ library's.
    pub is_builtin: bool,
}

impl Allocator {
    /// The positions of its sizes and its alignment.
    pub fn integers(self) -> impl Iterator<Item = usize> {
        let of = |NewObject { size, align, .. }| [size.map(|it| it.0), size.and_then(|it| it.1), align];
        self.result.into_iter().flat_map(of).flatten()
    }
}

#[derive(Clone)]
pub struct AllocatorCall<'t> {
    pub when: Term<'t>,
    /// That of its event.
    pub number: Term<'t>,
    pub callee: String,
    pub allocator: Allocator,
    /// Where LLVM may add it or drop it.
    pub is_optional: Term<'t>,
}
