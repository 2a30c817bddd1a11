//! Computing with addresses: bounds, alignment and `getelementptr`.

use super::object::{Byte, Object};
use super::ops::MemoryOps;
use super::pointer::{Pointer, Sum, same_block};
use crate::ir::{AttributeKind, AttributeList, Gep, GepStep, IntFlags, Operation, Type};
use crate::semantics::{Lane, Result, Value, leaves, refuse};
use crate::term::{Op, Term};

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

    pub(super) fn object(&self, pointer: Pointer<'t>) -> Option<(&Object<'t>, Term<'t>)> {
        let object = self.memory.objects.get(&pointer.number()?)?;
        Some((object, object.offset_of(pointer)?))
    }

    fn fits_object(&self, object: &Object<'t>, pointer: Pointer<'t>, size: Term<'t>) -> Term<'t> {
        let Some(offset) = object.offset_of(pointer) else { return self.terms.boolean(false) };
        let fits = |room: Term<'t>| size.ule(room) & offset.ule(room - size);
        let declared = fits(object.variable_size.unwrap_or(size.int(object.size)));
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
        let pointer = if pointer.block.is_false() { self.in_object_at_null(pointer) } else { pointer };
        let (start, end) = self.world.oracle.extent(pointer.block, address.width(), may_hold_null);
        let fits = start.ule(address) & address.ule(end);
        let fits = if size.is_false() { fits } else { fits & size.ule(end - address) };
        let allocations = self.memory.allocations_of(pointer).into_iter();
        let fits =
            allocations.fold(fits, |rest, (is_it, own)| is_it.ite(own.holds(address, size, fits), rest));
        // An unknown pointer into a global has that global's bounds.
        let globals = self.world.globals.borrow();
        globals.iter().filter(|(_, object)| object.address.width() == address.width()).fold(
            fits,
            |fits, (block, object)| {
                same_block(*block, pointer.block).ite(self.fits_object(object, pointer, size), fits)
            },
        )
    }

    /// A pointer that is based on null, as one into the object that lies there.
    pub(super) fn in_object_at_null(&self, pointer: Pointer<'t>) -> Pointer<'t> {
        Pointer { block: self.world.oracle.owner(pointer.address.int(0)), ..pointer }
    }

    /// The first address of the object of a pointer with a single block, and the one past those that it certainly has.
    pub(super) fn bounds(&self, pointer: Pointer<'t>, ty: &Type) -> [Term<'t>; 2] {
        let of_object =
            |object: &Object<'t>| [object.address, object.address + object.address.int(object.size)];
        if let Some((object, _)) = self.object(pointer) {
            return of_object(object);
        }
        let width = pointer.address.width();
        let unknown = self.world.oracle.extent(pointer.block, width, self.is_null_valid(ty)).into();
        let globals = self.world.globals.borrow();
        let globals = globals.iter().filter(|(_, object)| object.address.width() == width);
        let allocations = self.memory.allocations_of(pointer).into_iter();
        let known = globals
            .map(|(block, object)| (same_block(*block, pointer.block), of_object(object)))
            .chain(allocations.filter_map(|(is_it, own)| Some((is_it, own.bounds()?))));
        known.fold(unknown, |rest: [Term<'t>; 2], (is_it, own)| {
            [0, 1].map(|end| is_it.ite(own[end], rest[end]))
        })
    }

    /// Whether a block is an alloca, a `byval` parameter or a global, none of which is ever freed.
    pub(super) fn is_named(&self, block: Term<'t>) -> Term<'t> {
        let globals = self.world.globals.borrow();
        let is_global = self.terms.any(globals.iter().map(|&(own, _)| same_block(own, block)));
        is_global | self.terms.boolean(self.memory.storage(block).is_some())
    }

    /// Whether `size` bytes at any pointer lie in its block.
    pub(super) fn is_in_bounds(&self, pointer: Pointer<'t>, size: u64, ty: &Type) -> Result<Term<'t>> {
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

    /// Makes the mutable globals of the source known to the bounds of unknown pointers.
    pub fn note_globals(&mut self) {
        let types =
            self.unit.function.instructions.iter().flat_map(|instruction| match &instruction.operation {
                Operation::Load { pointer, .. } | Operation::Store { pointer, .. } => Some(&pointer.ty),
                _ => None,
            });
        let parameters = self.unit.function.parameters.iter().map(|parameter| &parameter.ty);
        let mut types = types.chain(parameters.filter(|ty| matches!(ty, Type::Pointer { .. })));
        let Some(pointer) = types.next().filter(|ty| matches!(ty, Type::Pointer { space: 0, .. })) else {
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
