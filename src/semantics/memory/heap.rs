//! The objects that calls allocate and free (LangRef, `allockind`, `allocsize` and `noalias`).
//!
//! An allocation is an event, so both sides get the same answer from it. Its block is numbered by that event.

use super::graph::Change;
use super::ops::MemoryOps;
use super::pointer::{HEAP, Pointer, REMOVED, same_block};
use super::region::{Allocation, Contents, Kept, Room};
use super::state::CLOCK_BITS;
use crate::ir::Type;
use crate::semantics::{Result, Scope, Side, refuse};
use crate::term::Term;
use crate::verdict::Reason;

/// How many bits of a block's number tell allocations apart.
const NUMBER_BITS: u32 = 12;

/// What is asked of an allocator.
#[derive(Clone, Copy)]
pub struct Request<'t> {
    pub room: Option<Room<'t>>,
    /// The size does not fit in an address.
    pub overflows: Term<'t>,
    pub align: Option<Term<'t>>,
    pub contents: Contents,
}

impl<'t> Request<'t> {
    /// Whether the object can lie at an address (LangRef, "Allocated Objects").
    fn can_lie_at(&self, address: Term<'t>) -> Term<'t> {
        let mut can = !self.overflows;
        if let Some(Room { size, .. }) = self.room {
            can &= !size.top_bit() & address.ule(!size);
        }
        if let Some(align) = self.align {
            let mask = align - align.int(1);
            can &= (!align.equals(0) & (align & mask).equals(0)).implies((address & mask).equals(0));
        }
        can
    }
}

impl<'t> MemoryOps<'_, 't> {
    /// The object that the event with this number gives, at the address that the callee chose, or null.
    pub fn allocate(
        &mut self,
        number: Term<'t>,
        address: Term<'t>,
        request: Request<'t>,
        kept: Option<Kept<'t>>,
    ) -> Pointer<'t> {
        let is_late = !number.ult(number.int(1 << NUMBER_BITS));
        self.path.cut_off_if(is_late, Reason::Memory, "an allocation comes after too many calls");
        if !number.is_constant() {
            let message = "a callee may not know an object that was allocated after a conditional call";
            for scope in [Scope::Memory, Scope::Exit] {
                self.path.overapproximate_if(self.terms.boolean(true), scope, Reason::Memory, message);
            }
        }
        let range = self.terms.integer(u16::BITS - NUMBER_BITS, HEAP >> NUMBER_BITS);
        let address = request.can_lie_at(address).ite(address, address.int(0));
        let at = Pointer::new(range.concat(number.extract(0, NUMBER_BITS)), address);
        self.add_allocation(at, number, request, kept)
    }

    /// An object of the source that the target does without. The source may have it succeed if any can.
    pub fn allocate_unseen(&mut self, width: u32, request: Request<'t>) -> Result<Pointer<'t>> {
        let Some(number) =
            u16::try_from(self.memory.heap.len()).ok().and_then(|rank| REMOVED.checked_add(rank))
        else {
            return refuse("so many allocations");
        };
        let any = self.world.oracle.answer("address", self.terms.integer(u16::BITS, number), width);
        let least = request.align.map_or(any.int(1), |align| align.equals(0).ite(any.int(1), align));
        let address = [least, any].into_iter().fold(any.int(0), |otherwise, address| {
            (!address.equals(0) & request.can_lie_at(address)).ite(address, otherwise)
        });
        let epoch = self.terms.integer(CLOCK_BITS, 0);
        Ok(self.add_allocation(Pointer::into_block(number, address), epoch, request, None))
    }

    fn add_allocation(
        &mut self,
        at: Pointer<'t>,
        number: Term<'t>,
        Request { room, contents, .. }: Request<'t>,
        kept: Option<Kept<'t>>,
    ) -> Pointer<'t> {
        self.world.oracle.note_base(at);
        self.memory.heap.push(Allocation { when: self.path.reached(), at, room });
        self.change(self.terms.boolean(true), Change::Allocate { at, number, contents, kept });
        at
    }

    /// What `realloc` takes over from the object that a pointer is the start of.
    pub fn kept_from(&mut self, pointer: Pointer<'t>, ty: &Type) -> Result<Option<Kept<'t>>> {
        let cases = pointer.cases()?;
        let Some((_, from)) = cases.iter().copied().find(|(_, case)| !case.block.is_false()) else {
            return Ok(None);
        };
        let is_one_object = cases.iter().all(|(_, case)| case.block.is_false() || *case == from);
        if !is_one_object {
            return refuse("a reallocation that chooses between objects");
        }
        let [_, end] = self.bounds(from, ty);
        let size = self.is_null(pointer).ite(end.int(0), end - from.address);
        self.stop_at_copy_of_undef(&[(self.terms.boolean(true), from)], size);
        Ok(Some(Kept { state: self.memory.state(), from: from.place(), size }))
    }

    /// The C library may be given only null, or what it allocated and has not freed.
    pub fn check_free(&mut self, pointer: Pointer<'t>, ty: &Type) -> Result<()> {
        for (when, case) in self.places(pointer, ty)? {
            let mut is_wrong = self.is_named(case.block) | !self.fits(case, case.address.int(0), ty);
            for (is_it, allocation) in self.memory.allocations_of(case) {
                // A result that is only `noalias` may point into the middle of what was allocated.
                let is_start = self.terms.boolean(allocation.bounds().is_some());
                is_wrong |= is_it & is_start & !allocation.at.address.same(case.address);
            }
            let when = when & !self.is_null(case);
            self.path.undefined_if(when & is_wrong, "{} frees what was not allocated");
            self.path.undefined_if(when & self.is_freed(case), "{} frees memory that has been freed");
        }
        Ok(())
    }

    /// Frees the object of a pointer that is not null, where `active` holds.
    pub fn free(&mut self, active: Term<'t>, pointer: Pointer<'t>, ty: &Type) -> Result<()> {
        for (when, case) in self.places(pointer, ty)? {
            self.change(active & when & !self.is_null(case), Change::Free { block: case.block });
        }
        Ok(())
    }

    /// A pointer from outside is not into a new object that the source has shown to nobody.
    pub(super) fn note_stranger(&mut self, when: Term<'t>, pointer: Pointer<'t>) {
        let memory = &*self.memory;
        let is_own = |own: &Allocation<'t>| own.at.block == pointer.block;
        if self.side == Side::Target || pointer.number().is_some() || memory.heap.iter().any(is_own) {
            return;
        }
        let hidden =
            memory.heap.iter().filter(|own| own.at.number().is_some_and(|n| !memory.shown.contains(&n)));
        let is_hidden = self.terms.any(hidden.map(|own| own.when & same_block(own.at.block, pointer.block)));
        let state = self.path.reached() & when & is_hidden;
        if self.is_about_state(state) {
            self.memory.addresses.impossible.push(state);
        }
    }
}
