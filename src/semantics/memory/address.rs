//! Computing with addresses: bounds, alignment, `getelementptr`, comparisons and casts.

use super::access::{AccessKind, Capture};
use super::layout::address_bits;
use super::object::{Byte, Object, Storage};
use super::ops::MemoryOps;
use super::pointer::{Pointer, Sum, same_block};
use super::read::{Reader, Use};
use crate::ir::{AttributeKind, AttributeList, Gep, GepStep, IntFlags, IntPredicate, Operation, Type};
use crate::semantics::ops::icmp;
use crate::semantics::world::Input;
use crate::semantics::{Lane, Result, Scope, Value, leaves, refuse};
use crate::term::{Op, Term};
use crate::verdict::{Assumption, Reason};

/// `index` times `stride`, in a form that is the same however a constant part of the index was spelled.
fn scaled(index: Term<'_>, stride: u64) -> Term<'_> {
    let sum = Sum::of(&[index]);
    let scale = |term| match Term::of::<2>(term, Op::Shl).filter(|[_, amount]| amount.is_constant()) {
        Some([inner, amount]) => inner * index.int(stride).binary(Op::Shl, amount),
        None if stride == 1 => term,
        None => term * index.int(stride),
    };
    let parts: Vec<_> = sum.terms.iter().copied().chain([sum.constant]).map(scale).collect();
    Sum::of(&parts).term()
}

/// Whether an index times a stride is too large for a signed offset of this width.
fn overflows_signed(index: Term<'_>, stride: u64, width: u32) -> Term<'_> {
    let narrow = index.of(Op::SignExtend).map_or(index, |[narrow]| narrow);
    let (limit, stride) = (dashu_int::IBig::ONE << (width as usize - 1), stride.max(1));
    if dashu_int::IBig::from(stride) << (narrow.width() as usize - 1) <= limit {
        return index.terms().boolean(false);
    }
    !index.is_between(-&limit / stride, (limit - 1) / stride)
}

/// The same for an unsigned offset. The index is sign-extended all the same.
fn overflows_unsigned(index: Term<'_>, stride: u64, width: u32) -> Term<'_> {
    let wide = index.signed_to(index.width().max(width));
    wide.int(crate::term::all_ones(width) / stride.max(1)).ult(wide)
}

impl<'t> MemoryOps<'_, 't> {
    /// Whether an object can lie at address zero: outside address space zero, or under `null_pointer_is_valid`
    /// (LangRef, "Function Attributes").
    pub fn is_null_valid(&self, ty: &Type) -> bool {
        !matches!(ty.scalar(), Type::Pointer { space: 0, .. })
            || self.stack.function().attributes.function.has(AttributeKind::NullPointerIsValid)
    }

    fn object(&self, pointer: Pointer<'t>) -> Option<(&Object<'t>, Term<'t>)> {
        let object = self.memory.objects.get(&pointer.number()?)?;
        Some((object, object.offset_of(pointer)?))
    }

    fn fits_object(&self, object: &Object<'t>, pointer: Pointer<'t>, size: Term<'t>) -> Term<'t> {
        let Some(offset) = object.offset_of(pointer) else { return self.terms.boolean(false) };
        let fits = |room: Term<'t>| size.ule(room) & offset.ule(room - size);
        let declared = fits(size.int(object.size));
        if !object.is_open || declared.is_true() {
            return declared;
        }
        let room = self.world.oracle.function(
            &format!("size of {}", object.name),
            self.terms.boolean(true),
            size.width(),
        );
        declared | fits(room) & !room.top_bit() & object.address.ule(!room)
    }

    /// Whether `size` bytes at a pointer with a single block lie in that block (LangRef, "Allocated Objects").
    pub(super) fn fits(&self, pointer: Pointer<'t>, size: Term<'t>, ty: &Type) -> Term<'t> {
        if let Some((object, _)) = self.object(pointer) {
            return self.fits_object(object, pointer, size);
        }
        let (address, may_hold_null) = (pointer.address, self.is_null_valid(ty));
        if pointer.block.is_false() && !may_hold_null {
            return address.equals(0) & size.equals(0);
        }
        let (start, end) = self.world.oracle.extent(pointer.block, address.width(), may_hold_null);
        let fits = start.ule(address) & address.ule(end);
        let fits = if size.is_false() { fits } else { fits & size.ule(end - address) };
        // An unknown pointer into a global has that global's bounds.
        let globals = self.world.globals.borrow();
        globals.iter().filter(|(_, object)| object.address.width() == address.width()).fold(
            fits,
            |fits, (block, object)| {
                same_block(*block, pointer.block).ite(self.fits_object(object, pointer, size), fits)
            },
        )
    }

    /// The same, for any pointer.
    fn is_in_bounds(&self, pointer: Pointer<'t>, size: u64, ty: &Type) -> Result<Term<'t>> {
        let fits = |(when, case): (Term<'t>, Pointer<'t>)| when & self.fits(case, case.address.int(size), ty);
        Ok(self.terms.any(pointer.cases()?.into_iter().map(fits)))
    }

    pub fn is_aligned(&self, pointer: Pointer<'t>, align: u64) -> Term<'t> {
        let known = self.object(pointer).filter(|(object, _)| object.align >= align);
        let mut sum = Sum::of(&[known.map_or(pointer.address, |(_, offset)| offset)]);
        let bits = align.trailing_zeros().min(pointer.address.width());
        if bits == 0 {
            return self.terms.boolean(true);
        }
        sum.terms
            .retain(|term| !term.of(Op::Mul).is_some_and(|[_, factor]| factor.extract(0, bits).is_false()));
        sum.constant = sum.constant.extract(0, bits).unsigned_to(pointer.address.width());
        sum.term().extract(0, bits).equals(0)
    }

    pub fn is_null(&self, pointer: Pointer<'t>) -> Term<'t> {
        let is_inside = self.object(pointer).is_some_and(|(object, offset)| {
            !object.may_be_null && offset.ule(offset.int(object.size)).is_true()
        });
        if is_inside { self.terms.boolean(false) } else { pointer.address.equals(0) }
    }

    /// The C string that a pointer points to, if it is in a constant.
    pub fn string_at(&self, pointer: Pointer<'t>) -> Option<Vec<u8>> {
        let (object, offset) = self.object(pointer)?;
        let bytes = object.bytes.as_ref()?.get(usize::try_from(offset.small_value()?).ok()?..)?;
        let string = &bytes[..bytes.iter().position(|&byte| byte == Byte::Known(0))?];
        string.iter().map(|&byte| if let Byte::Known(value) = byte { Some(value) } else { None }).collect()
    }

    /// Whether `size` bytes at a pointer can be read.
    pub fn is_dereferenceable(&self, pointer: Pointer<'t>, size: u64, ty: &Type) -> Result<Term<'t>> {
        let freed = pointer.cases()?.into_iter().map(|(when, case)| when & self.is_freed(case));
        Ok(self.is_in_bounds(pointer, size, ty)? & !self.terms.any(freed))
    }

    /// `operands` are the base and then each index.
    pub fn gep(&mut self, gep: &Gep, operands: &[Value<'t>], ty: &Type) -> Result<Value<'t>> {
        let lane = |value: &Value<'t>, position: usize| value[position % value.len()];
        (0..leaves(ty)?.len())
            .map(|position| {
                let lanes: Vec<_> = operands.iter().map(|value| lane(value, position)).collect();
                self.gep_lane(gep, &lanes, ty.scalar())
            })
            .collect()
    }

    /// Adds each offset in turn, and gives poison if a step breaks `inbounds`, `nusw` or `nuw` (LangRef,
    /// "'getelementptr' Instruction").
    fn gep_lane(&mut self, gep: &Gep, lanes: &[Lane<'t>], ty: &Type) -> Result<Lane<'t>> {
        let &Type::Pointer { bits, index_bits: width, .. } = ty else { return refuse(ty) };
        let IntFlags { nsw, nuw, inbounds, .. } = gep.flags;
        if width != bits && (nsw || nuw) {
            return refuse("getelementptr flags with an index narrower than the pointer");
        }
        let (mut pointer, mut indices) = (Pointer::of(lanes[0].value), lanes[1..].iter());
        let (mut total, never) = (self.terms.integer(width, 0), self.terms.boolean(false));
        let (mut wraps, mut strays) = (never, never);
        for step in &gep.steps {
            let (index, stride) = match *step {
                GepStep::Offset(offset) => (total.int(offset), 1),
                GepStep::Index { scalable, stride, .. } => {
                    let index = indices.next().expect("each index is an operand").value;
                    if scalable && !index.is_false() {
                        return refuse("getelementptr over a scalable vector");
                    }
                    (index, stride)
                }
            };
            if index.is_false() {
                continue;
            }
            let (offset, before) = (scaled(index.signed_to(width), stride), pointer);
            pointer = if width == bits {
                pointer.plus(offset)
            } else {
                let address = before.address;
                Pointer {
                    address: address.extract(width, bits - width).concat(address.extract(0, width) + offset),
                    ..before
                }
            };
            let goes_down = pointer.address.ult(before.address);
            wraps |= if nsw { overflows_signed(index, stride, width) } else { never };
            wraps |= if nuw { overflows_unsigned(index, stride, width) } else { never };
            if inbounds {
                // No object wraps or has half of the address space, so a step within one cannot overflow.
                let stays = self.is_in_bounds(before, 0, ty)? & self.is_in_bounds(pointer, 0, ty)?;
                strays |= !index.equals(0) & !stays;
                wraps |= if nuw { offset.top_bit() } else { never };
                continue;
            }
            let sum_overflows =
                total.top_bit().same(offset.top_bit()) & ((total + offset).top_bit() ^ offset.top_bit());
            wraps |= if nsw { sum_overflows | (goes_down ^ offset.top_bit()) } else { never };
            wraps |= if nuw { goes_down } else { never };
            total = total + offset;
        }
        let lane = self.path.poison_if(
            Lane::new(pointer.term()).inheriting(lanes),
            strays,
            "`inbounds` on {} leaves the object",
        );
        Ok(self.path.poison_if(lane, wraps, "the address arithmetic of {} wraps"))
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

    /// Gives the address, and captures the pointer (LangRef, "'ptrtoint .. to' Instruction").
    pub fn pointer_to_int(&mut self, lane: Lane<'t>, width: u32) -> Lane<'t> {
        let pointer = Pointer::of(lane.value);
        self.expose(pointer);
        Lane { value: pointer.address.unsigned_to(width), ..lane }
    }

    /// Notes that a pointer's address has become an integer.
    pub(super) fn expose(&mut self, pointer: Pointer<'t>) {
        self.capture(self.terms.boolean(true), pointer);
        if !pointer.address.is_constant() {
            self.memory.exposed.insert(pointer.address, pointer);
        }
        if self.object(pointer).is_some_and(|(object, _)| matches!(object.storage, Storage::Stack(_))) {
            self.path.overapproximate(
                Scope::Everything,
                Reason::Memory,
                "it may depend on where an alloca lies",
            );
        }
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
        let is_null = if self.is_null_valid(ty) { self.terms.boolean(false) } else { self.is_null(pointer) };
        Lane {
            value: Pointer::new(is_null.ite(pointer.block.int(0), pointer.block), pointer.address).term(),
            ..lane
        }
    }

    /// Makes the mutable globals of the source known to the bounds of unknown pointers.
    pub fn note_globals(&mut self) {
        let types =
            self.unit.function.instructions.iter().flat_map(|instruction| match &instruction.operation {
                Operation::Load { pointer, .. } | Operation::Store { pointer, .. } => Some(&pointer.ty),
                _ => None,
            });
        let Some(pointer) =
            types.into_iter().next().filter(|ty| matches!(ty, Type::Pointer { space: 0, .. }))
        else {
            return;
        };
        self.world.globals.borrow_mut().clear();
        for (name, _) in self.unit.globals.iter().filter(|(_, global)| !global.constant) {
            // One that has no model is refused where it is used.
            if let Ok(lane) = self.global(name, pointer) {
                let pointer = Pointer::of(lane.value);
                let object = self.object(pointer).map(|(object, _)| (pointer.block, object.clone()));
                self.world.globals.borrow_mut().extend(object);
            }
        }
    }
}
