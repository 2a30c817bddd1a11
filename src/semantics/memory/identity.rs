//! What addresses tell of objects: comparisons, casts, and pointers as the outside sees them.

use super::access::{AccessKind, Capture};
use super::layout::address_bits;
use super::object::Storage;
use super::ops::MemoryOps;
use super::pointer::{FOREIGN, FRESH, HEAP, Pointer, REMOVED, arms, difference, number_of};
use super::read::{Reader, Use};
use crate::ir::{IntFlags, IntPredicate, Type};
use crate::semantics::ops::icmp;
use crate::semantics::world::Input;
use crate::semantics::{Lane, Result, Scope, Side};
use crate::term::Term;
use crate::verdict::{Assumption, Reason};

/// With how many earlier pointers one that becomes an integer is kept apart.
const MAX_OBSERVED: usize = 6;
/// Nor is a pointer that chooses between more objects than this kept apart from any.
const MAX_CHOICES: usize = 4;
/// Blocks of unknown extent are kept apart only if their pointers are this near. The usual extent of such a block is
/// most of the address space, so that no ordinary run would be left otherwise.
const NEAR: u64 = 1 << 14;

/// What a side finds out about two pointers.
#[derive(Clone, Copy)]
enum Seen {
    Equality,
    Addresses,
}

/// A type for a pointer whose address space is not known, and whose object may therefore lie at null.
fn anywhere(pointer: Pointer<'_>) -> Type {
    let bits = pointer.address.width();
    Type::Pointer { space: 1, bits, index_bits: bits }
}

impl<'t> MemoryOps<'_, 't> {
    /// Whether a condition is one on the state alone, which can be ruled out for both sides.
    pub(super) fn is_about_state(&self, condition: Term<'t>) -> bool {
        !condition.is_false() && !self.world.oracle.depends_on_source_choice(condition)
    }

    /// Whether a pointer with a single block is into a live object that no other block stands for. The caller's blocks
    /// may stand for constants, and for what a `noalias` parameter points to.
    fn is_distinct(&self, pointer: Pointer<'t>) -> Term<'t> {
        let (block, state) = (pointer.block, self.memory.state());
        match self.memory.storage(block) {
            Some(Storage::Constant) => self.terms.boolean(false),
            Some(Storage::Global | Storage::Copy) => self.terms.boolean(true),
            Some(Storage::Stack(_)) => !self.memory.is_dead(state, block),
            None => {
                let is_own = !block.ult(block.int(FOREIGN)) & block.ult(block.int(FRESH))
                    | !block.ult(block.int(HEAP));
                // The block of an integer is the same at all times, though its address can be given out again.
                let is_known = self.terms.boolean(!self.memory.has_casts);
                is_known & is_own & !self.memory.is_freed(state, block)
            }
        }
    }

    /// Rules out the states in which two pointers are into live objects that overlap (LangRef, "Allocated Objects").
    fn keep_apart(&mut self, when: Term<'t>, pointers: [Pointer<'t>; 2], seen: Seen, ty: &Type) {
        let [Ok(first), Ok(second)] = pointers.map(Pointer::cases) else { return };
        let bits = pointers[0].address.width();
        if first.len().max(second.len()) > MAX_CHOICES || bits != pointers[1].address.width() {
            return;
        }
        // Objects in different address spaces may have one number for their addresses.
        let mut operands = self.unit.function.instructions.iter().flat_map(|it| it.operation.operands());
        if matches!(seen, Seen::Addresses)
            && operands.any(|it| matches!(it.ty.scalar(), Type::Pointer { space: 1.., .. }))
        {
            return;
        }
        for (&(is_a, a), &(is_b, b)) in itertools::iproduct!(&first, &second) {
            let are_two = !a.shares_block(b) & self.is_distinct(a) & self.is_distinct(b);
            if are_two.is_false() {
                continue;
            }
            let storages = [a, b].map(|pointer| self.memory.storage(pointer.block));
            let overlap = match seen {
                Seen::Equality => {
                    // Both have the byte at that address, or both have the one before it.
                    let have = |offset: i8| {
                        let [own, other] =
                            [a, b].map(|at| self.fits(at.offset_by(offset), at.address.int(1), ty));
                        own & other
                    };
                    a.address.same(b.address) & (have(0) | have(-1))
                }
                Seen::Addresses => {
                    let ([a_start, a_end], [b_start, b_end]) = (self.bounds(a, ty), self.bounds(b, ty));
                    let is_near = if storages.contains(&None) && bits > NEAR.ilog2() + 1 {
                        (difference(a.address, b.address) + a.address.int(NEAR)).ult(a.address.int(2 * NEAR))
                    } else {
                        self.terms.boolean(true)
                    };
                    is_near
                        & a_start.ult(b_end)
                        & b_start.ult(a_end)
                        & a_start.ult(a_end)
                        & b_start.ult(b_end)
                }
            };
            let state = self.path.reached() & when & is_a & is_b & are_two & overlap;
            if self.is_about_state(state) {
                let addresses = &mut self.memory.addresses;
                match storages {
                    [Some(Storage::Stack(_)), Some(Storage::Stack(_))] => {
                        addresses.overlapping_allocas.push(state)
                    }
                    _ => addresses.impossible.push(state),
                }
            }
        }
    }

    /// Notes that the bits of an address bear on what a side does. The source may put its own objects anywhere.
    pub(super) fn look_at(&mut self, pointer: Pointer<'t>) {
        self.memory.share(pointer);
        let is_own =
            |&block: &Term<'t>| matches!(self.memory.storage(block), Some(Storage::Stack(_) | Storage::Copy));
        if arms(pointer.block).iter().any(is_own) {
            self.path.overapproximate(
                Scope::Everything,
                Reason::Memory,
                "it may depend on where an alloca lies",
            );
        }
    }

    /// An access that asks more alignment of an alloca than it has is defined only where that happens to lie, and the
    /// source may put it elsewhere.
    pub(super) fn note_lucky_alignment(&mut self, when: Term<'t>, pointer: Pointer<'t>, align: u64) {
        let is_lucky = self
            .object(pointer)
            .is_some_and(|(object, _)| matches!(object.storage, Storage::Stack(_)) && object.align < align);
        if is_lucky && self.side == Side::Source {
            let message = "the source asks more alignment of an alloca than it has, and may be undefined";
            self.path.overapproximate_if(when, Scope::Everything, Reason::Memory, message);
        }
    }

    /// Clears bits of the address, and keeps the provenance (LangRef, "'llvm.ptrmask' Intrinsic").
    pub(super) fn mask_pointer(&mut self, lanes: &[Lane<'t>]) -> Lane<'t> {
        let pointer = Pointer::of(lanes[0].value);
        self.look_at(pointer);
        let address = pointer.address & !(!lanes[1].value).unsigned_to(pointer.address.width());
        Lane::new(Pointer { address, ..pointer }.term()).inheriting(lanes)
    }

    /// Compares addresses. Two pointers that are strictly inside different objects are not equal (LangRef, "'icmp'
    /// Instruction").
    pub fn compare_pointers(
        &mut self,
        predicate: IntPredicate,
        flags: IntFlags,
        lanes: &[Lane<'t>],
        ty: &Type,
    ) -> Result<Lane<'t>> {
        let (a, b) = (Pointer::of(lanes[0].value), Pointer::of(lanes[1].value));
        let addresses = [a, b].map(|pointer| Lane::new(pointer.address).inheriting(lanes));
        let mut result = icmp(self.path, predicate, flags, &addresses);
        let is_null = |pointer: Pointer<'t>| pointer.term().is_false();
        let is_equality = matches!(predicate, IntPredicate::Eq | IntPredicate::Ne);
        if is_equality && (is_null(a) || is_null(b)) {
            let other = if is_null(a) { b } else { a };
            let equal = self.is_null(other);
            if !self.is_null_valid(ty) {
                self.note_test_for_null(other, equal);
            }
            // At an offset from a parameter, the test is one for another address than null.
            let mut inputs = self.world.arguments.iter().flatten().filter_map(Input::pointer);
            let capture = if inputs.any(|input| input.address == other.address) {
                Capture::NULLNESS
            } else {
                Capture::ADDRESS
            };
            self.note_access(self.terms.boolean(true), other, None, AccessKind::Capture(capture));
            return Ok(Lane { value: if predicate == IntPredicate::Eq { equal } else { !equal }, ..result });
        }
        if a.block == b.block && a.origin == b.origin && is_equality {
            return Ok(result);
        }
        let tells_address = !a.origin.same(b.origin) | self.terms.boolean(!is_equality);
        for pointer in [a, b] {
            self.note_access(tells_address, pointer, None, AccessKind::Capture(Capture::ADDRESS));
            self.memory.share(pointer);
        }
        self.keep_apart(
            self.terms.boolean(true),
            [a, b],
            if is_equality { Seen::Equality } else { Seen::Addresses },
            ty,
        );
        let (apart, inside) =
            (!a.block.same(b.block), self.is_in_bounds(a, 1, ty)? & self.is_in_bounds(b, 1, ty)?);
        let is_stack = |pointer| {
            self.object(pointer).is_some_and(|(object, _)| matches!(object.storage, Storage::Stack(_)))
        };
        let is_own =
            |pointer| self.object(pointer).is_some_and(|(object, _)| object.storage != Storage::Constant);
        let unsure =
            apart & a.address.same(b.address) & (inside | self.terms.boolean(is_stack(a) || is_stack(b)));
        if is_equality && is_own(a) && is_own(b) {
            let dead = |pointer: Pointer<'t>| self.memory.is_dead(self.memory.state(), pointer.block);
            let differ = apart & inside & !dead(a) & !dead(b);
            result.value =
                if predicate == IntPredicate::Eq { result.value & !differ } else { result.value | differ };
        }
        self.path.overapproximate_if(
            unsure,
            Scope::Everything,
            Reason::Memory,
            "it depends on where two objects lie",
        );
        Ok(result)
    }

    /// LLVM puts null in place of a pointer that it has compared with null, even of one that was moved there.
    fn note_test_for_null(&mut self, pointer: Pointer<'t>, is_null: Term<'t>) {
        self.memory.addresses.may_test_for_null = true;
        if arms(pointer.block).into_iter().filter_map(number_of).any(|number| number >= REMOVED) {
            self.path.overapproximate(
                Scope::Everything,
                Reason::Libc,
                "an allocation that the target removes may fail",
            );
        }
        let is_moved = is_null & !self.world.oracle.with_plain_null(pointer).block.equals(0);
        let message = "a pointer into an object is compared with null, and has its address";
        self.path.overapproximate_if(is_moved, Scope::Everything, Reason::Memory, message);
    }

    /// Gives the address, and captures the pointer (LangRef, "'ptrtoint .. to' Instruction").
    pub fn pointer_to_int(&mut self, lane: Lane<'t>, width: u32) -> Lane<'t> {
        let pointer = Pointer::of(lane.value);
        self.expose(pointer);
        self.note_address(pointer);
        Lane { value: pointer.address.unsigned_to(width), ..lane }
    }

    /// Notes that a side can tell where a pointer lies among the others whose addresses it has taken.
    pub(super) fn note_address(&mut self, pointer: Pointer<'t>) {
        let observed = std::mem::take(&mut self.memory.addresses.observed);
        for &(when, earlier) in &observed {
            self.keep_apart(when, [earlier, pointer], Seen::Addresses, &anywhere(pointer));
        }
        let others = observed.into_iter().filter(|&(_, earlier)| earlier != pointer).take(MAX_OBSERVED - 1);
        self.memory.addresses.observed = [(self.path.reached(), pointer)].into_iter().chain(others).collect();
        self.memory.addresses.may_test_for_null = true;
    }

    /// Keeps an access apart from the other objects whose addresses its own was computed from.
    pub(super) fn keep_access_apart(&mut self, when: Term<'t>, pointer: Pointer<'t>) {
        let mut others = self.memory.addresses.observed.clone();
        others.retain(|(_, other)| other.block != pointer.block);
        if others.is_empty() {
            return;
        }
        let parts = crate::term::reachable(vec![pointer.address]);
        for (is_known, other) in others.into_iter().filter(|(_, other)| parts.contains(&other.address)) {
            self.keep_apart(when & is_known, [other, pointer], Seen::Addresses, &anywhere(pointer));
        }
    }

    /// Notes that a pointer's address has become an integer.
    pub(super) fn expose(&mut self, pointer: Pointer<'t>) {
        self.capture(self.terms.boolean(true), pointer);
        if !pointer.address.is_constant() {
            // A later pointer with the same address was made from this one's integer.
            self.memory.exposed.entry(pointer.address).or_insert(pointer);
        }
        self.look_at(pointer);
    }

    /// The result may be based on any pointer that the integer was computed from (LangRef, "Pointer Aliasing
    /// Rules").
    pub fn int_to_pointer(&mut self, lane: Lane<'t>, ty: &Type) -> Result<Lane<'t>> {
        let address = lane.value.unsigned_to(address_bits(ty)?);
        Ok(Lane { value: self.reading(|reader| reader.pointer_at(address)), ..lane })
    }

    /// Runs a reader, and takes note of the casts that it made.
    pub(super) fn reading<R>(&mut self, work: impl FnOnce(&mut Reader<'_, 't>) -> R) -> R {
        let mut reader = Reader::new(self.memory, Use::First);
        let result = work(&mut reader);
        let Reader { exposed, has_casts, has_round_trips, .. } = reader;
        exposed.into_iter().for_each(|pointer| self.expose(pointer));
        self.memory.has_casts |= has_casts;
        if has_round_trips {
            self.path.assume(Assumption::PointersRoundTrip);
        }
        result
    }

    /// A lane as the outside sees it: there a pointer is based on nothing, and null has no block.
    pub fn published(&mut self, lane: Lane<'t>, ty: &Type) -> Lane<'t> {
        if !matches!(ty, Type::Pointer { .. }) {
            return lane;
        }
        let pointer = Pointer::of(lane.value);
        self.memory.share(pointer);
        self.memory.addresses.may_use_null |= self.is_null_valid(ty);
        let seen =
            if self.is_null_valid(ty) { pointer.place() } else { self.world.oracle.with_plain_null(pointer) };
        Lane { value: seen.term(), ..lane }
    }
}
