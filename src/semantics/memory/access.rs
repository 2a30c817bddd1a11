//! Loads and stores, and when they are undefined.

use super::cell::align_at;
use super::history::Node;
use super::pointer::{CONSTANTS, FOREIGN, arms};
use super::{Cell, Change, History, Kind, Pointer, Reader, Span, Storage, Use};
use crate::ir::Type;
use crate::semantics::attributes::find;
use crate::semantics::effects::{Act, Leak};
use crate::semantics::encoder::Encoder;
use crate::semantics::value::sort_of;
use crate::semantics::{Lane, Result, Side, Value, format_of, leaves, refuse};
use crate::term::{Format, Sort, Term};
use crate::verdict::{Assumption, Reason};

pub fn address_bits(ty: &Type) -> Result<u32> {
    match *ty.scalar() {
        Type::Pointer { bits, .. } if bits.is_multiple_of(8) => Ok(bits),
        _ => refuse(ty),
    }
}

/// The width of a scalar in memory, without padding.
pub fn bits_of(ty: &Type) -> Result<u32> {
    match *ty {
        Type::Float(kind) => Ok(kind.bits()),
        Type::Pointer { .. } => address_bits(ty),
        _ => Ok(sort_of(ty)?.width()),
    }
}

/// The offset and the type of a member of an aggregate or a vector.
pub fn member(ty: &Type, position: u64) -> Result<(u64, &Type)> {
    match ty {
        Type::Struct { fields, .. } => Ok((fields[position as usize].offset, &fields[position as usize].ty)),
        Type::Array { stride, element, .. } => Ok((position * stride, element)),
        Type::Vector { scalable: false, element, .. } if bits_of(element)?.is_multiple_of(8) => {
            Ok((position * u64::from(bits_of(element)? / 8), element))
        }
        _ => refuse(format!("{ty} in memory")),
    }
}

/// The scalars of a type, each with its offset.
pub fn layout(ty: &Type) -> Result<Vec<(u64, &Type)>> {
    leaves(ty)?;
    let count = match ty {
        Type::Struct { fields, .. } => fields.len() as u64,
        Type::Array { element, .. } if leaves(element)?.is_empty() => 0,
        Type::Array { len, .. } => *len,
        Type::Vector { len, .. } => u64::from(*len),
        scalar => return Ok(vec![(0, scalar)]),
    };
    let mut scalars = Vec::new();
    for position in 0..count {
        let (start, member) = member(ty, position)?;
        scalars.extend(layout(member)?.into_iter().map(|(offset, scalar)| (start + offset, scalar)));
    }
    Ok(scalars)
}

/// How many bytes an access of a type touches.
pub fn size_of(ty: &Type) -> Result<u64> {
    match ty {
        Type::Struct { size, .. } => Ok(*size),
        Type::Array { len, stride, .. } => Ok(len * stride),
        Type::Vector { len, element, .. } => Ok((u64::from(*len) * u64::from(bits_of(element)?)).div_ceil(8)),
        scalar => Ok(bits_of(scalar)?.div_ceil(8).into()),
    }
}

/// The integer as which a vector is stored, if its lanes are not whole bytes.
fn packed(ty: &Type) -> Option<Type> {
    let Type::Vector { len, scalable: false, element } = ty else { return None };
    bits_of(element).ok().filter(|bits| !bits.is_multiple_of(8)).map(|bits| Type::Int(bits * len))
}

/// A pointer that is about to be used: the blocks that it may have, each with its condition.
pub struct Target<'t> {
    pub cases: Vec<(Term<'t>, Pointer<'t>)>,
    pub align: u64,
}

impl<'t> Target<'t> {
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

impl<'t> Encoder<'t> {
    pub fn history(&mut self) -> &mut History<'t> {
        &mut self.behaviour.effects.history
    }

    /// Changes memory where `guard` holds.
    pub fn change(&mut self, guard: Term<'t>, change: Change<'t>) {
        let node = Node { before: self.state.memory, guard, change, reached: self.reached & guard };
        self.state.memory = self.history().push(node);
    }

    /// Whether a pointer with a single block is based on a parameter to which the source gives an attribute.
    fn is_promised(&self, pointer: Pointer<'t>, names: &[&str]) -> Term<'t> {
        let promised = self.world.promised.iter().zip(1..256);
        let has_one =
            promised.filter(|(attributes, _)| names.iter().any(|name| find(attributes, name).is_some()));
        self.terms.any(has_one.map(|(_, origin)| pointer.origin.equals(origin)))
    }

    /// LLVM takes a `dereferenceable` parameter to stay so until the function returns.
    pub(super) fn is_freed(&self, pointer: Pointer<'t>) -> Term<'t> {
        let history = &self.behaviour.effects.history;
        if history.storage(pointer.block).is_some() {
            return self.terms.boolean(false);
        }
        let lasts = self.is_promised(pointer, &["dereferenceable", "dereferenceable_or_null", "sret"]);
        !lasts & history.is_freed(self.state.memory, pointer.block)
    }

    fn is_read_only(&self, pointer: Pointer<'t>) -> Term<'t> {
        let history = &self.behaviour.effects.history;
        let dead = history.is_dead(self.state.memory, pointer.block);
        dead | match history.storage(pointer.block) {
            Some(storage) => self.terms.boolean(storage == Storage::Constant),
            None => {
                !self.is_promised(pointer, &["writable", "sret"])
                    & self.world.outside.happens("read-only", pointer.block)
            }
        }
    }

    /// Demands a well-defined and aligned pointer, where `active` holds.
    pub fn aim(&mut self, active: Term<'t>, lane: Lane<'t>, ty: &Type, align: u64) -> Result<Target<'t>> {
        const ILL_DEFINED: &str = "{} uses a pointer that is poison or undef";
        self.note_address_space(ty)?;
        let reached = self.reached;
        self.reached &= active;
        let is_undef = lane.value.is_variable() && self.volatility.affects(lane.value);
        let lane = if is_undef { Lane::poison(self.terms, lane.value.sort()) } else { lane };
        let pointer = Pointer::of(self.demand(lane, ILL_DEFINED).value);
        self.reached = reached;
        let cases: Vec<_> =
            self.places(pointer, ty)?.into_iter().map(|(when, case)| (active & when, case)).collect();
        for &(when, case) in &cases {
            self.undefined_if(when & !self.is_aligned(case, align), "{} uses a pointer that is not aligned");
        }
        Ok(Target { cases, align })
    }

    /// The pointers that one chooses between, each with a single block, and when it is each. Where null is an
    /// address like any other, it is into whatever lies there.
    pub fn places(&mut self, pointer: Pointer<'t>, ty: &Type) -> Result<Vec<(Term<'t>, Pointer<'t>)>> {
        let mut cases = pointer.cases()?;
        for (_, case) in &mut cases {
            if case.block.is_false() && self.is_null_valid(ty) {
                case.block = self.world.outside.owner(case.address);
                self.history().has_casts = true;
            }
        }
        Ok(cases)
    }

    fn note_address_space(&mut self, ty: &Type) -> Result<()> {
        address_bits(ty)?;
        if self.world.address_space.borrow_mut().get_or_insert_with(|| ty.scalar().clone()) != ty.scalar() {
            self.assume(Assumption::AddressSpacesAliasByAddress);
        }
        Ok(())
    }

    /// Demands that `size` bytes can be read or written, and notes that they are.
    pub fn permit(&mut self, target: &Target<'t>, size: Term<'t>, act: Act, ty: &Type) {
        for &(when, pointer) in &target.cases {
            self.undefined_if(when & !self.fits(pointer, size, ty), "{} is out of bounds");
            self.undefined_if(when & self.is_freed(pointer), "{} uses memory that a call has freed");
            if act == Act::Write {
                self.undefined_if(
                    when & self.is_read_only(pointer),
                    "{} writes to memory that is read-only or dead",
                );
            }
            self.touch(when, pointer, Some(size), act);
        }
    }

    /// Demands what an ordinary load needs, where `active` holds.
    pub fn aim_load(
        &mut self,
        active: Term<'t>,
        pointer: (Lane<'t>, &Type),
        align: u64,
        ty: &Type,
    ) -> Result<Target<'t>> {
        let target = self.aim(active, pointer.0, pointer.1, align)?;
        // Such a load promises that the bits were stored as its type.
        let stored = packed(ty).unwrap_or_else(|| ty.clone());
        let odd = leaves(&stored)?
            .into_iter()
            .filter_map(|scalar| bits_of(scalar).ok())
            .find(|bits| !bits.is_multiple_of(8));
        self.tags.extend(odd.map(|bits| ("a load of part of a byte", bits.into())));
        self.permit(
            &target,
            self.terms.integer(address_bits(pointer.1)?, size_of(ty)?),
            Act::Read,
            pointer.1,
        );
        Ok(target)
    }

    /// An ordinary store, where `active` holds.
    pub fn store(
        &mut self,
        active: Term<'t>,
        pointer: (Lane<'t>, &Type),
        align: u64,
        value: &[Lane<'t>],
        ty: &Type,
    ) -> Result<()> {
        let target = self.aim(active, pointer.0, pointer.1, align)?;
        self.permit(
            &target,
            self.terms.integer(address_bits(pointer.1)?, size_of(ty)?),
            Act::Write,
            pointer.1,
        );
        self.put(&target, value, ty)
    }

    /// What memory holds, read as a type.
    pub fn fetch(&mut self, target: &Target<'t>, ty: &Type) -> Result<Value<'t>> {
        if let Some(integer) = packed(ty) {
            let bits = self.fetch(target, &integer)?;
            return self.bitcast(&bits, ty);
        }
        let cells = self.cells(target, ty)?;
        self.loaded(&cells, &leaves(ty)?)
    }

    /// The cell of each scalar of a type.
    pub(super) fn cells(&mut self, target: &Target<'t>, ty: &Type) -> Result<Vec<Cell<'t>>> {
        let (mut cells, moment) = (Vec::new(), self.state.memory);
        for (offset, scalar) in layout(ty)? {
            let mut cell = None;
            for &(when, pointer) in target.cases.iter().rev() {
                let span = target.span(pointer, offset, scalar)?;
                let own = self.reading(|reader| reader.load(moment, span));
                self.stop_at_odd_load(when, span, own, scalar);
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
        if self.side == Side::Target && is_private && !bits.is_multiple_of(8) {
            let is_padded = cell.blank.extract(bits, 8 * span.size - bits).equals(-1);
            self.gap_if(
                when & !is_padded,
                Reason::Memory,
                "part of a byte is loaded that was stored as another type",
            );
        }
    }

    /// The value that one load of some cells gives. It is one use of any undef that was stored in them.
    pub(super) fn loaded(&mut self, cells: &[Cell<'t>], scalars: &[&Type]) -> Result<Value<'t>> {
        if self.world.reading.undef_inputs {
            self.assume(Assumption::MemoryHoldsNoUndef);
        }
        let lanes = self.reread_all(&cells.iter().map(|cell| cell.lane).collect::<Vec<_>>())?;
        let scalar = |(&cell, lane, ty): (_, _, &&Type)| Ok(self.scalar(Cell { lane, ..cell }, sort_of(ty)?));
        itertools::izip!(cells, lanes, scalars).map(scalar).collect()
    }

    /// The lane that a cell gives, with undef for what is not initialized.
    fn scalar(&mut self, cell: Cell<'t>, sort: Sort) -> Lane<'t> {
        if sort == Sort::Float(Format::Extended) {
            self.assume(Assumption::CanonicalFp80InMemory);
        }
        let Cell { mut lane, mut blank, .. } = cell;
        if cell.kind == Kind::Integer {
            (lane.value, blank) = (lane.value.extract(0, sort.width()), blank.extract(0, sort.width()));
        }
        let masks = arms(blank);
        if masks.iter().all(|mask| mask.is_false()) {
            return lane;
        }
        let undef = self.undef(sort).inheriting(&[lane]);
        if cell.kind == Kind::Pointer || masks.iter().all(|mask| mask.is_false() || mask.is_true()) {
            return Lane::select(blank.equals(0), lane, undef);
        }
        Cell { lane, blank, ..cell }.filled(undef.stored_bits()).lane
    }

    /// Writes a value. Padding becomes uninitialized.
    pub fn put(&mut self, target: &Target<'t>, value: &[Lane<'t>], ty: &Type) -> Result<()> {
        if let Some(integer) = packed(ty) {
            let bits = self.bitcast(value, &integer)?;
            return self.put(target, &bits, &integer);
        }
        // Nobody else reads a private alloca.
        let is_private =
            target.cases.iter().all(|(_, at)| at.number().is_some_and(|number| number < FOREIGN));
        let again = if is_private { value.to_vec() } else { self.reread_all(value)? };
        let mut end = 0;
        for ((offset, scalar), &lane, again) in itertools::izip!(layout(ty)?, value, again) {
            self.pad(target, end..offset)?;
            end = offset + size_of(scalar)?;
            for &(when, pointer) in &target.cases {
                self.put_lane(when, target.span(pointer, offset, scalar)?, [lane, again]);
            }
        }
        self.pad(target, end..size_of(ty)?)
    }

    fn pad(&mut self, target: &Target<'t>, offsets: std::ops::Range<u64>) -> Result<()> {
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
    fn put_lane(&mut self, when: Term<'t>, span: Span<'t>, [lane, mut again]: [Lane<'t>; 2]) {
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
        let history = &self.behaviour.effects.history;
        if history.exposed.is_empty() {
            return;
        }
        let mut reader = Reader::new(history, Use::First);
        reader.pointer_at(integer);
        if reader.has_round_trips {
            self.assume(Assumption::PointersRoundTrip);
        }
    }

    fn note_stored_pointer(&mut self, when: Term<'t>, span: Span<'t>, pointer: Pointer<'t>) {
        if span.at.number().is_some_and(|number| number < CONSTANTS) {
            self.behaviour.effects.kept.push((span.at.block, pointer));
        } else {
            self.touch(when, pointer, None, Act::Leak(Leak::ALL));
            self.history().let_out(pointer);
        }
    }

    /// Notes that the pointers which were stored in a private alloca are copied elsewhere.
    pub(super) fn note_copy(&mut self, when: Term<'t>, from: Pointer<'t>, to: Pointer<'t>) {
        let kept = self.behaviour.effects.kept.clone();
        for (_, pointer) in kept.into_iter().filter(|&(block, _)| block == from.block) {
            if to.number().is_none_or(|number| number >= FOREIGN) {
                self.assume(Assumption::CopiedPointersCompareByAddress);
            }
            self.note_stored_pointer(when, Span { at: to, size: 1, align: 1, kind: Kind::Pointer }, pointer);
        }
    }
}
