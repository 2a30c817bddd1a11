//! The intrinsics that touch memory: copies, fills, lifetime markers and masked accesses.

use super::access::{Target, address_bits, member};
use super::cell::align_at;
use super::history::Run;
use super::{Change, Pointer, Storage};
use crate::ir::{AttributeValue, Call, Type};
use crate::semantics::Scope;
use crate::semantics::attributes::find;
use crate::semantics::effects::Act;
use crate::semantics::encoder::Encoder;
use crate::semantics::{Lane, Result, Side, Value, refuse};
use crate::term::Term;
use crate::verdict::{Assumption, Reason};

/// The alignment that a call states for an argument.
fn alignment(call: &Call, position: usize) -> u64 {
    match call.attributes.parameters.get(position).and_then(|attributes| find(attributes, "align")) {
        Some(&AttributeValue::Number(align)) => align,
        _ => 1,
    }
}

impl<'t> Encoder<'t> {
    /// A call of `llvm.` and then `name`, if that touches memory.
    pub fn memory_intrinsic(
        &mut self,
        name: &str,
        call: &Call,
        arguments: &[Value<'t>],
        ty: &Type,
    ) -> Result<Option<Value<'t>>> {
        match name {
            "memcpy" | "memcpy.inline" | "memmove" | "memset" | "memset.inline" => {
                self.transfer(name, call, arguments)?
            }
            "lifetime.start" | "lifetime.end" => {
                self.mark_lifetime(arguments[0][0], name == "lifetime.start")?
            }
            "masked.load" | "masked.gather" => return self.masked_load(call, arguments, ty).map(Some),
            "masked.store" | "masked.scatter" => self.masked_store(call, arguments)?,
            _ => return Ok(None),
        }
        Ok(Some(Vec::new()))
    }

    fn mark_lifetime(&mut self, lane: Lane<'t>, starts: bool) -> Result<()> {
        let block = Pointer::of(lane.value).block;
        match self.history().storage(block) {
            _ if lane.poison.is_true() => {}
            Some(Storage::Stack(_)) => {
                self.change(self.terms.boolean(true), Change::Lifetime { block, starts })
            }
            _ => return refuse("a lifetime marker on what is not an alloca"),
        }
        Ok(())
    }

    /// The arguments are the destination, the source or the byte, the size, and whether it is volatile.
    fn transfer(&mut self, name: &str, call: &Call, arguments: &[Value<'t>]) -> Result<()> {
        let (ty, second) = (&call.arguments[0].ty, arguments[1][0]);
        if !arguments[3][0].value.is_false() {
            return refuse(format!("volatile llvm.{name}"));
        }
        let given = self.demand(arguments[2][0], "the size in {} is poison or undef").value;
        let size = given.unsigned_to(address_bits(ty)?);
        self.undefined_if(!size.unsigned_to(given.width()).same(given), "{} is out of bounds");
        let active = !size.equals(0);
        let to = self.aim(active, arguments[0][0], ty, alignment(call, 0))?;
        self.permit(&to, size, Act::Write, ty);
        if name.starts_with("memset") {
            return self.fill(&to, size, second);
        }
        if address_bits(&call.arguments[1].ty)? != size.width() {
            return refuse(format!("llvm.{name} between pointers of different widths"));
        }
        let from = self.aim(active, second, &call.arguments[1].ty, alignment(call, 1))?;
        self.permit(&from, size, Act::Read, &call.arguments[1].ty);
        self.stop_at_copy_of_undef(&from, size);
        // InstCombine makes an integer load and store of such a copy, though that spreads poison.
        let whole = self.side == Side::Source && matches!(size.small_value(), Some(2 | 4 | 8));
        if whole {
            self.assume(Assumption::SmallCopiesSpreadPoison);
        }
        for (&(writes, at), &(reads, source)) in itertools::iproduct!(&to.cases, &from.cases) {
            if name != "memmove" {
                let overlap = at.is_among(source, size) | source.is_among(at, size);
                self.undefined_if(
                    writes & reads & overlap & !at.address.same(source.address),
                    "the operands of {} overlap",
                );
            }
            self.note_copy(writes & reads, source, at);
            let run = Run { at: at.place(), size, align: to.align.min(from.align) };
            self.change(writes & reads, Change::Copy { run, from: source.place(), whole });
        }
        Ok(())
    }

    /// A copy is a use, so it would have to choose anew each undef that was stored in what it reads.
    fn stop_at_copy_of_undef(&mut self, from: &Target<'t>, size: Term<'t>) {
        let mut copies = self.terms.boolean(false);
        for (stored, span, lane) in self.behaviour.effects.history.stores(self.state.memory) {
            let is_undef = self.volatility.reaches(lane);
            for &(reads, at) in from.cases.iter().filter(|_| !is_undef.is_false()) {
                let meets = span.at.is_among(at, size) | at.is_among(span.at, span.at.address.int(span.size));
                copies |= stored & is_undef & reads & meets;
            }
        }
        self.gap_if(copies, Reason::Memory, "a value that was computed from undef is stored and then copied");
    }

    fn fill(&mut self, to: &Target<'t>, size: Term<'t>, byte: Lane<'t>) -> Result<()> {
        if byte.terms().any(|term| self.volatility.affects(term)) {
            return refuse("llvm.memset of undef");
        }
        for &(when, at) in &to.cases {
            self.change(when, Change::Fill { run: Run { at: at.place(), size, align: to.align }, byte });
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
        let message = "a masked access is given a poison mask or pointer".to_owned();
        self.doubt(is_poison(mask) | is_poison(pointers), Scope::Everything, Reason::Memory, message);
        self.undefined_if(is_poison(mask), "the mask of {} is poison");
        self.pin(mask).into_iter().map(|lane| lane.value).collect()
    }

    /// The arguments are the pointer or pointers, the mask, and the lanes for where it is off.
    fn masked_load(&mut self, call: &Call, arguments: &[Value<'t>], ty: &Type) -> Result<Value<'t>> {
        let (mask, pointer_type) =
            (self.lanes_on(&arguments[1], &arguments[0]), call.arguments[0].ty.scalar());
        let mut cells = Vec::new();
        for (position, &on) in mask.iter().enumerate() {
            let (pointer, align) = Self::lane_pointer(call, 0, &arguments[0], ty, position)?;
            let target = self.aim_load(on, (pointer, pointer_type), align, ty.scalar())?;
            cells.extend(self.cells(&target, ty.scalar())?);
        }
        // A gather is one load for each pointer.
        let mut loaded = Vec::new();
        for load in cells.chunks(cells.len() / arguments[0].len()) {
            loaded.extend(self.loaded(load, &vec![ty.scalar(); load.len()])?);
        }
        let merge = |(on, lane, &otherwise)| self.passed_through(Lane::select(on, lane, otherwise));
        Ok(itertools::izip!(mask, loaded, &arguments[2]).map(merge).collect())
    }

    /// The arguments are the value, the pointer or pointers, and the mask.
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
