//! The intrinsics that touch memory: copies, fills, lifetime markers and masked accesses.

use super::access::AccessKind;
use super::cell::align_at;
use super::graph::{ByteRange, Change};
use super::layout::{address_bits, member};
use super::load_store::Resolved;
use super::object::Storage;
use super::ops::MemoryOps;
use super::pointer::Pointer;
use crate::ir::{AttributeKind, AttributeList, Call, Intrinsic, Type};
use crate::semantics::{Lane, Result, Scope, Value, lanewise, refuse};
use crate::term::Term;
use crate::verdict::Reason;

/// The alignment that a call states for an argument.
fn alignment(call: &Call, position: usize) -> u64 {
    call.attributes.parameters.get(position).and_then(|list| list.number(AttributeKind::Align)).unwrap_or(1)
}

impl<'t> MemoryOps<'_, 't> {
    /// A call of an intrinsic, if that touches memory. The call's fast-math flags are not applied.
    pub fn memory_intrinsic(
        &mut self,
        name: &Intrinsic,
        call: &Call,
        arguments: &[Value<'t>],
        ty: &Type,
    ) -> Result<Option<Value<'t>>> {
        match name {
            Intrinsic::MemCpy
            | Intrinsic::MemCpyInline
            | Intrinsic::MemMove
            | Intrinsic::MemSet
            | Intrinsic::MemSetInline => self.transfer(name, call, arguments)?,
            Intrinsic::LifetimeStart => self.mark_lifetime(arguments[0][0], true)?,
            Intrinsic::LifetimeEnd => self.mark_lifetime(arguments[0][0], false)?,
            Intrinsic::MaskedLoad | Intrinsic::MaskedGather => {
                return self.masked_load(call, arguments, ty).map(Some);
            }
            Intrinsic::MaskedStore | Intrinsic::MaskedScatter => self.masked_store(call, arguments)?,
            Intrinsic::PtrMask => return Ok(Some(lanewise(arguments, |lanes| self.mask_pointer(lanes)))),
            _ => return Ok(None),
        }
        Ok(Some(Vec::new()))
    }

    /// Starts or ends the lifetime of an alloca, and does nothing to poison (LangRef, "Memory Use Markers").
    fn mark_lifetime(&mut self, lane: Lane<'t>, starts: bool) -> Result<()> {
        let block = Pointer::of(lane.value).block;
        match self.memory.storage(block) {
            _ if lane.poison.is_true() => {}
            Some(Storage::Stack(_)) => {
                self.change(self.terms.boolean(true), Change::Lifetime { block, starts });
                if starts {
                    self.note_birth(block);
                }
            }
            _ => return refuse("a lifetime marker on what is not an alloca"),
        }
        Ok(())
    }

    /// A size of zero does nothing, and the operands of `memcpy` are equal or apart (LangRef, "'llvm.memcpy'
    /// Intrinsic" and "'llvm.memset.*' Intrinsics"). The arguments are the destination, the source or the byte, the
    /// size, and whether it is volatile.
    fn transfer(&mut self, name: &Intrinsic, call: &Call, arguments: &[Value<'t>]) -> Result<()> {
        let (ty, second) = (&call.arguments[0].ty, arguments[1][0]);
        if !arguments[3][0].value.is_false() {
            return refuse(format!("volatile llvm.{name}"));
        }
        let given =
            self.choices.well_defined(self.path, arguments[2][0], "the size in {} is poison or undef").value;
        let size = given.unsigned_to(address_bits(ty)?);
        self.path.undefined_if(!size.unsigned_to(given.width()).same(given), "{} is out of bounds");
        let active = !size.equals(0);
        let to = self.resolve(active, arguments[0][0], ty, alignment(call, 0))?;
        self.check_access(&to, size, AccessKind::Write, ty);
        if matches!(name, Intrinsic::MemSet | Intrinsic::MemSetInline) {
            return self.fill(&to, size, second);
        }
        if address_bits(&call.arguments[1].ty)? != size.width() {
            return refuse(format!("llvm.{name} between pointers of different widths"));
        }
        let from = self.resolve(active, second, &call.arguments[1].ty, alignment(call, 1))?;
        self.check_access(&from, size, AccessKind::Read, &call.arguments[1].ty);
        self.stop_at_copy_of_undef(&from.cases, size);
        let whole = self.spreads_poison(&from, size);
        for (&(writes, at), &(reads, source)) in itertools::iproduct!(&to.cases, &from.cases) {
            if *name != Intrinsic::MemMove {
                let overlap = at.is_among(source, size) | source.is_among(at, size);
                self.path.undefined_if(
                    writes & reads & overlap & !at.address.same(source.address),
                    "the operands of {} overlap",
                );
            }
            self.note_copy(writes & reads, source, at);
            let run = ByteRange { at: at.place(), size, align: to.align.min(from.align) };
            self.change(writes & reads, Change::Copy { run, from: source.place(), whole });
        }
        Ok(())
    }

    /// A copy is a use, so it would have to choose anew each undef that was stored in what it reads.
    pub(super) fn stop_at_copy_of_undef(&mut self, from: &[(Term<'t>, Pointer<'t>)], size: Term<'t>) {
        let mut copies = self.terms.boolean(false);
        for (stored, span, lane) in self.memory.stores(self.memory.state()) {
            let is_undef = self.choices.undef_reaches(lane);
            for &(reads, at) in from.iter().filter(|_| !is_undef.is_false()) {
                let meets = span.at.is_among(at, size) | at.is_among(span.at, span.at.address.int(span.size));
                copies |= stored & is_undef & reads & meets;
            }
        }
        self.path.cut_off_if(
            copies,
            Reason::Memory,
            "a value that was computed from undef is stored and then copied",
        );
    }

    fn fill(&mut self, to: &Resolved<'t>, size: Term<'t>, byte: Lane<'t>) -> Result<()> {
        if byte.terms().any(|term| self.choices.depends_on_undef(term)) {
            return refuse("llvm.memset of undef");
        }
        for &(when, at) in &to.cases {
            self.change(
                when,
                Change::Fill { run: ByteRange { at: at.place(), size, align: to.align }, byte },
            );
        }
        Ok(())
    }

    /// The pointer to one lane of a masked access, and its alignment.
    fn lane_pointer(
        call: &Call,
        argument: usize,
        pointers: &[Lane<'t>],
        ty: &Type,
        position: usize,
    ) -> Result<(Lane<'t>, u64)> {
        let align = alignment(call, argument);
        if matches!(call.arguments[argument].ty, Type::Vector { .. }) {
            return Ok((pointers[position], align));
        }
        let (offset, _) = member(ty, position as u64)?;
        let value = Pointer::of(pointers[0].value).offset_by(offset).term();
        Ok((Lane { value, ..pointers[0] }, align_at(align, offset)))
    }

    /// Which lanes of a mask are on. The LangRef does not say what a poison mask does, nor whether a lane that
    /// is off needs a well-defined pointer, so no mismatch that rests on either is trusted.
    fn lanes_on(&mut self, mask: &[Lane<'t>], pointers: &[Lane<'t>]) -> Vec<Term<'t>> {
        let is_poison = |lanes: &[Lane<'t>]| mask[0].value.terms().any(lanes.iter().map(|lane| lane.poison));
        let message = "a masked access is given a poison mask or pointer";
        self.path.overapproximate_if(
            is_poison(mask) | is_poison(pointers),
            Scope::Everything,
            Reason::Memory,
            message,
        );
        self.path.undefined_if(is_poison(mask), "the mask of {} is poison");
        self.choices.pin(mask).into_iter().map(|lane| lane.value).collect()
    }

    /// Only the lanes that are on are accessed (LangRef, "Masked Vector Load and Store Intrinsics"). The arguments
    /// are the pointer or pointers, the mask, and the lanes for where it is off.
    fn masked_load(&mut self, call: &Call, arguments: &[Value<'t>], ty: &Type) -> Result<Value<'t>> {
        let (mask, pointer_type) =
            (self.lanes_on(&arguments[1], &arguments[0]), call.arguments[0].ty.scalar());
        let mut cells = Vec::new();
        for (position, &on) in mask.iter().enumerate() {
            let (pointer, align) = Self::lane_pointer(call, 0, &arguments[0], ty, position)?;
            let target = self.resolve_load(on, (pointer, pointer_type), align, ty.scalar())?;
            cells.extend(self.cells(&target, ty.scalar())?);
        }
        // A gather is one load for each pointer.
        let mut loaded = Vec::new();
        for load in cells.chunks(cells.len() / arguments[0].len()) {
            loaded.extend(self.loaded(load, &vec![ty.scalar(); load.len()])?);
        }
        let merge = |(on, lane, &otherwise)| Lane::select(on, lane, otherwise);
        Ok(itertools::izip!(mask, loaded, &arguments[2]).map(merge).collect())
    }

    /// Stores the lanes that are on, in order (LangRef, "Masked Vector Load and Store Intrinsics"). The arguments
    /// are the value, the pointer or pointers, and the mask.
    fn masked_store(&mut self, call: &Call, arguments: &[Value<'t>]) -> Result<()> {
        let ty = &call.arguments[0].ty;
        let mask = self.lanes_on(&arguments[2], &arguments[1]);
        for (position, (&lane, on)) in arguments[0].iter().zip(mask).enumerate() {
            let (pointer, align) = Self::lane_pointer(call, 1, &arguments[1], ty, position)?;
            self.store(on, (pointer, call.arguments[1].ty.scalar()), align, &[lane], ty.scalar())?;
        }
        Ok(())
    }
}
