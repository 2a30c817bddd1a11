//! Loads and stores, and when they are undefined.

use super::access::{AccessKind, Capture};
use super::cell::{Cell, Kind, Span, align_at};
use super::graph::Change;
use super::layout::{address_bits, bits_of, layout, packed, size_of};
use super::object::Storage;
use super::ops::MemoryOps;
use super::pointer::{CONSTANTS, FOREIGN, Pointer, arms};
use super::read::{Reader, Use};
use crate::ir::{AttributeKind, AttributeList, Type};
use crate::semantics::ops::bitcast;
use crate::semantics::{Lane, Result, Scope, Side, Tag, Value, format_of, leaves, sort_of};
use crate::term::{Format, Sort, Term};
use crate::verdict::{Assumption, Reason};

/// A pointer that is about to be used: the blocks that it may have, each with its condition.
pub struct Resolved<'t> {
    pub cases: Vec<(Term<'t>, Pointer<'t>)>,
    pub align: u64,
}

impl<'t> Resolved<'t> {
    fn span(&self, pointer: Pointer<'t>, offset: u64, ty: &Type) -> Result<Span<'t>> {
        let kind = match *ty {
            Type::Float(kind) => Kind::Float(format_of(kind)),
            Type::Pointer { .. } => Kind::Pointer,
            _ => Kind::Integer,
        };
        let (at, align) = (pointer.place().offset_by(offset), align_at(self.align, offset));
        Ok(Span { at, size: bits_of(ty)?.div_ceil(8), align, kind })
    }
}

impl<'t> MemoryOps<'_, 't> {
    /// Whether a pointer with a single block is based on a parameter to which the source gives an attribute.
    fn is_promised(&self, pointer: Pointer<'t>, kinds: &[AttributeKind]) -> Term<'t> {
        let promised = self.world.promised.iter().zip(1..256);
        let has_one = promised.filter(|(attributes, _)| kinds.iter().any(|kind| attributes.has(kind)));
        self.terms.any(has_one.map(|(_, origin): (_, u16)| self.origins.is_based(pointer, origin as u8)))
    }

    /// LLVM takes a `dereferenceable` parameter to stay so until the function returns.
    fn lasts(&self, pointer: Pointer<'t>) -> Term<'t> {
        self.is_promised(
            pointer,
            &[AttributeKind::Dereferenceable, AttributeKind::DereferenceableOrNull, AttributeKind::SRet],
        )
    }

    /// Whether the source promises that no callee frees the parameter that a pointer is based on (LangRef, `nofree`).
    fn is_spared(&self, pointer: Pointer<'t>) -> Term<'t> {
        if self.world.frees_nothing {
            return !pointer.origin.equals(0);
        }
        self.is_promised(pointer, &[AttributeKind::NoFree])
            & self.is_promised(pointer, &[AttributeKind::NoAlias])
    }

    pub(super) fn is_freed(&self, pointer: Pointer<'t>) -> Term<'t> {
        if self.memory.storage(pointer.block).is_some() || pointer.block.is_false() {
            return self.terms.boolean(false);
        }
        !self.is_named(pointer.block)
            & self.memory.is_freed_by(
                self.memory.state(),
                pointer.block,
                !(self.lasts(pointer) | self.is_spared(pointer)),
            )
    }

    fn is_read_only(&self, pointer: Pointer<'t>) -> Term<'t> {
        let dead = self.memory.is_dead(self.memory.state(), pointer.block);
        dead | match self.memory.storage(pointer.block) {
            Some(storage) => self.terms.boolean(storage == Storage::Constant),
            None => {
                let allocations = self.memory.allocations_of(pointer).into_iter();
                let asked_for = allocations.filter(|(_, own)| own.room.is_some_and(|room| room.is_exact));
                !self.is_promised(pointer, &[AttributeKind::Writable, AttributeKind::SRet])
                    & !self.terms.any(asked_for.map(|(is_it, _)| is_it))
                    & self.world.oracle.unusual_fact("read-only", pointer.block)
            }
        }
    }

    /// Demands a well-defined and aligned pointer, where `active` holds (LangRef, "'load' Instruction" and "'store'
    /// Instruction").
    pub fn resolve(
        &mut self,
        active: Term<'t>,
        lane: Lane<'t>,
        ty: &Type,
        align: u64,
    ) -> Result<Resolved<'t>> {
        const ILL_DEFINED: &str = "{} uses a pointer that is poison or undef";
        self.note_address_space(ty)?;
        let reached = self.path.reached();
        self.path.set_reached(reached & active);
        let is_undef = lane.value.is_variable() && self.choices.depends_on_undef(lane.value);
        let lane = if is_undef { Lane::poison(self.terms, lane.value.sort()) } else { lane };
        let pointer = Pointer::of(self.choices.well_defined(self.path, lane, ILL_DEFINED).value);
        self.path.set_reached(reached);
        let cases: Vec<_> =
            self.places(pointer, ty)?.into_iter().map(|(when, case)| (active & when, case)).collect();
        for &(when, case) in &cases {
            self.path
                .undefined_if(when & !self.is_aligned(case, align), "{} uses a pointer that is not aligned");
            self.note_lucky_alignment(when, case, align);
        }
        Ok(Resolved { cases, align })
    }

    /// The pointers that one chooses between, each with a single block, and when it is each. Where null is an
    /// address like any other, one that is based on it is into the object at null as far as that reaches, and beyond
    /// that into whatever lies there.
    pub fn places(&mut self, pointer: Pointer<'t>, ty: &Type) -> Result<Vec<(Term<'t>, Pointer<'t>)>> {
        let mut cases = Vec::new();
        for (when, case) in pointer.cases()? {
            if !case.block.is_false() || !self.is_null_valid(ty) {
                cases.push((when, case));
                continue;
            }
            self.memory.has_casts = true;
            let near = self.in_object_at_null(case);
            let far = Pointer { block: self.world.oracle.owner(case.address), ..case };
            if near == far {
                cases.push((when, near));
            } else {
                let is_near = self.fits(near, case.address.int(0), ty);
                cases.extend([(when & is_near, near), (when & !is_near, far)]);
            }
        }
        Ok(cases)
    }

    fn note_address_space(&mut self, ty: &Type) -> Result<()> {
        address_bits(ty)?;
        if self.world.address_space.borrow_mut().get_or_insert_with(|| ty.scalar().clone()) != ty.scalar() {
            self.path.assume(Assumption::AddressSpacesAliasByAddress);
        }
        Ok(())
    }

    /// Demands that `size` bytes can be read or written, and notes that they are (LangRef, "Pointer Aliasing Rules"
    /// and "Object Lifetime").
    pub fn check_access(&mut self, target: &Resolved<'t>, size: Term<'t>, kind: AccessKind, ty: &Type) {
        for &(when, pointer) in &target.cases {
            self.path.undefined_if(when & !self.fits(pointer, size, ty), "{} is out of bounds");
            let is_freed = when & self.is_freed(pointer);
            self.path.undefined_if(is_freed, "{} uses memory that has been freed");
            if self.side == Side::Target && kind == AccessKind::Read && !self.lasts(pointer).is_false() {
                let message = "LLVM may read a `dereferenceable` parameter after it is freed";
                self.path.overapproximate_if(
                    is_freed & self.lasts(pointer),
                    Scope::Everything,
                    Reason::Memory,
                    message,
                );
            }
            self.note_stranger(when, pointer);
            self.keep_access_apart(when, pointer);
            if kind == AccessKind::Write {
                self.path.undefined_if(
                    when & self.is_read_only(pointer),
                    "{} writes to memory that is read-only or dead",
                );
            }
            self.note_access(when, pointer, Some(size), kind);
        }
    }

    /// Demands what a volatile or atomic access needs. A volatile one may use any address, and shows which
    /// (LangRef, "Volatile Memory Accesses").
    pub fn check_ordered_access(
        &mut self,
        target: &Resolved<'t>,
        size: Term<'t>,
        kind: AccessKind,
        ty: &Type,
        volatile: bool,
    ) {
        let first = self.memory.accesses.len();
        if volatile {
            for &(when, case) in &target.cases {
                self.note_access(when, case, Some(size), kind);
                self.note_access(when, case, None, AccessKind::Capture(Capture::ADDRESS));
            }
        } else {
            self.check_access(target, size, kind, ty);
        }
        self.memory.accesses[first..].iter_mut().for_each(|access| access.is_ordered = true);
    }

    /// Demands what an ordinary load needs, where `active` holds.
    pub fn resolve_load(
        &mut self,
        active: Term<'t>,
        pointer: (Lane<'t>, &Type),
        align: u64,
        ty: &Type,
    ) -> Result<Resolved<'t>> {
        let target = self.resolve(active, pointer.0, pointer.1, align)?;
        // Such a load promises that the bits were stored as its type.
        let stored = packed(ty).unwrap_or_else(|| ty.clone());
        let odd = leaves(&stored)?
            .into_iter()
            .filter_map(|scalar| bits_of(scalar).ok())
            .find(|bits| !bits.is_multiple_of(8));
        self.tags.extend(odd.map(Tag::StoredAs));
        let size = self.terms.integer(address_bits(pointer.1)?, size_of(ty)?);
        self.check_access(&target, size, AccessKind::Read, pointer.1);
        Ok(target)
    }

    /// An ordinary store, where `active` holds (LangRef, "'store' Instruction").
    pub fn store(
        &mut self,
        active: Term<'t>,
        pointer: (Lane<'t>, &Type),
        align: u64,
        value: &[Lane<'t>],
        ty: &Type,
    ) -> Result<()> {
        let target = self.resolve(active, pointer.0, pointer.1, align)?;
        let size = self.terms.integer(address_bits(pointer.1)?, size_of(ty)?);
        self.check_access(&target, size, AccessKind::Write, pointer.1);
        self.write_value(&target, value, ty)
    }

    /// What memory holds, read as a type (LangRef, "'load' Instruction").
    pub fn read_value(&mut self, target: &Resolved<'t>, ty: &Type) -> Result<Value<'t>> {
        if let Some(integer) = packed(ty) {
            let bits = self.read_value(target, &integer)?;
            return bitcast(self.path, self.choices, self.memory.big_endian, &bits, ty);
        }
        let cells = self.cells(target, ty)?;
        self.loaded(&cells, &leaves(ty)?)
    }

    /// The cell of each scalar of a type.
    pub(super) fn cells(&mut self, target: &Resolved<'t>, ty: &Type) -> Result<Vec<Cell<'t>>> {
        let (mut cells, state) = (Vec::new(), self.memory.state());
        for (offset, scalar) in layout(ty)? {
            let mut cell = None;
            for &(when, pointer) in target.cases.iter().rev() {
                let span = target.span(pointer, offset, scalar)?;
                let own = self.reading(|reader| reader.load(state, span));
                self.stop_at_odd_load(when, span, own, scalar);
                self.note_load(span, own.lane);
                cell = Some(cell.map_or(own, |other| Cell::select(when, own, other)));
            }
            cells.push(cell.expect("a pointer has a block"));
        }
        Ok(cells)
    }

    /// Bits that are not a whole number of bytes mean something only if they were stored as that type. In a
    /// private alloca, the padding shows whether they were.
    fn stop_at_odd_load(&mut self, when: Term<'t>, span: Span<'t>, cell: Cell<'t>, ty: &Type) {
        let &Type::Int(bits) = ty else { return };
        let is_private = span.at.number().is_some_and(|number| number < CONSTANTS);
        if bits.is_multiple_of(8) {
            return;
        }
        let is_odd = when & !cell.blank.extract(bits, 8 * span.size - bits).equals(-1);
        let message = "part of a byte is loaded that was stored as another type";
        if self.side == Side::Source {
            let writes = self.memory.accesses().iter().filter(|own| own.kind == AccessKind::Write);
            let is_own =
                self.terms.any(writes.filter_map(|own| Some(own.when & span.at.is_among(own.at, own.size?))));
            self.path.overapproximate_if(is_odd & is_own, Scope::Everything, Reason::Memory, message);
        } else if is_private {
            self.path.cut_off_if(is_odd, Reason::Memory, message);
        }
    }

    /// The value that one load of some cells gives. It is one use of any undef that was stored in them.
    pub(super) fn loaded(&mut self, cells: &[Cell<'t>], scalars: &[&Type]) -> Result<Value<'t>> {
        if self.world.reading.undef_inputs {
            self.path.assume(Assumption::MemoryHoldsNoUndef);
        }
        let lanes = self.choices.reread_all(&cells.iter().map(|cell| cell.lane).collect::<Vec<_>>())?;
        let scalar = |(&cell, lane, ty): (_, _, &&Type)| Ok(self.scalar(Cell { lane, ..cell }, sort_of(ty)?));
        itertools::izip!(cells, lanes, scalars).map(scalar).collect()
    }

    /// The lane that a cell gives, with undef for what is not initialized.
    fn scalar(&mut self, cell: Cell<'t>, sort: Sort) -> Lane<'t> {
        if sort == Sort::Float(Format::Extended) {
            self.path.assume(Assumption::CanonicalFp80InMemory);
        }
        let Cell { mut lane, mut blank, .. } = cell;
        if cell.kind == Kind::Integer {
            (lane.value, blank) = (lane.value.extract(0, sort.width()), blank.extract(0, sort.width()));
        }
        let masks = arms(blank);
        if masks.iter().all(|mask| mask.is_false()) {
            return lane;
        }
        let undef = self.choices.undef(sort).inheriting(&[lane]);
        if cell.kind == Kind::Pointer || masks.iter().all(|mask| mask.is_false() || mask.is_true()) {
            return Lane::select(blank.equals(0), lane, undef);
        }
        Cell { lane, blank, ..cell }.filled(undef.stored_bits()).lane
    }

    /// Writes a value. Padding becomes uninitialized (LangRef, "'store' Instruction").
    pub fn write_value(&mut self, target: &Resolved<'t>, value: &[Lane<'t>], ty: &Type) -> Result<()> {
        if let Some(integer) = packed(ty) {
            let bits = bitcast(self.path, self.choices, self.memory.big_endian, value, &integer)?;
            return self.write_value(target, &bits, &integer);
        }
        // Nobody else reads a private alloca.
        let is_private =
            target.cases.iter().all(|(_, at)| at.number().is_some_and(|number| number < FOREIGN));
        let again = if is_private { value.to_vec() } else { self.choices.reread_all(value)? };
        let mut end = 0;
        for ((offset, scalar), &lane, again) in itertools::izip!(layout(ty)?, value, again) {
            self.pad(target, end..offset)?;
            end = offset + size_of(scalar)?;
            self.memory.addresses.may_use_null |=
                matches!(scalar, Type::Pointer { .. }) && self.is_null_valid(scalar);
            for &(when, pointer) in &target.cases {
                self.write_lane(when, target.span(pointer, offset, scalar)?, [lane, again]);
            }
        }
        self.pad(target, end..size_of(ty)?)
    }

    fn pad(&mut self, target: &Resolved<'t>, offsets: std::ops::Range<u64>) -> Result<()> {
        let cell = Cell::uninitialized(self.terms, 1);
        for offset in offsets {
            for &(when, pointer) in &target.cases {
                let span = target.span(pointer, offset, &Type::Int(8))?;
                self.change(when, Change::Store { span, cell, again: cell.lane });
            }
        }
        Ok(())
    }

    /// Writes a lane, which is given as each of two readers sees it.
    fn write_lane(&mut self, when: Term<'t>, span: Span<'t>, [lane, mut again]: [Lane<'t>; 2]) {
        self.note_store_back(when, span.at, lane.value, 0);
        let mut cell = Cell::new(span.kind, lane, span.size);
        match span.kind {
            Kind::Integer => {
                self.note_stored_address(lane.value);
                cell.blank = !lane.value.int(-1).unsigned_to(8 * span.size);
                cell.lane.value = lane.value.unsigned_to(8 * span.size);
                again.value = again.value.unsigned_to(8 * span.size);
            }
            Kind::Pointer => self.note_stored_pointer(when, span, Pointer::of(lane.value)),
            Kind::Float(_) => {}
        }
        self.change(when, Change::Store { span, cell, again });
    }

    /// An integer that was taken from a pointer is that pointer to whoever loads it as one.
    fn note_stored_address(&mut self, integer: Term<'t>) {
        if self.memory.exposed.is_empty() {
            return;
        }
        let mut reader = Reader::new(self.memory, Use::First);
        reader.pointer_at(integer);
        if reader.has_round_trips {
            self.path.assume(Assumption::PointersRoundTrip);
        }
    }

    fn note_stored_pointer(&mut self, when: Term<'t>, span: Span<'t>, pointer: Pointer<'t>) {
        if span.at.number().is_some_and(|number| number < CONSTANTS) {
            self.memory.kept.push((span.at.block, pointer));
        } else {
            self.capture(when, pointer);
        }
    }

    /// Notes that the pointers which were stored in a private alloca are copied elsewhere.
    pub(super) fn note_copy(&mut self, when: Term<'t>, from: Pointer<'t>, to: Pointer<'t>) {
        let kept = self.memory.kept.clone();
        for (_, pointer) in kept.into_iter().filter(|&(block, _)| block == from.block) {
            if to.number().is_none_or(|number| number >= FOREIGN) {
                self.path.assume(Assumption::CopiedPointersCompareByAddress);
            }
            self.note_stored_pointer(when, Span { at: to, size: 1, align: 1, kind: Kind::Pointer }, pointer);
        }
    }
}
