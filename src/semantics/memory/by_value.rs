//! The bytes that a call copies for a `byval` argument (LangRef, "Parameter Attributes").

use super::access::AccessKind;
use super::cell::{Kind, Span};
use super::graph::Memory;
use super::layout::address_bits;
use super::ops::MemoryOps;
use super::pointer::{Pointer, difference};
use super::read::{Reader, Use};
use super::state::MemoryState;
use crate::ir::Type;
use crate::semantics::{Lane, Result, refuse};
use crate::term::Term;

/// The largest copy that a call which writes nothing may be given.
const MAX_KEY: u32 = 1024;

pub struct ByValue<'t> {
    /// The places that it may be made from, each with its condition.
    pub cases: Vec<(Term<'t>, Pointer<'t>)>,
    pub size: u32,
    pub align: u64,
}

impl<'t> MemoryOps<'_, 't> {
    /// Reads `size` bytes for a callee, which sees nothing of the pointer.
    pub fn copy_for_callee(
        &mut self,
        lane: Lane<'t>,
        ty: &Type,
        size: u64,
        align: u64,
    ) -> Result<ByValue<'t>> {
        let Ok(size) = u32::try_from(size) else { return refuse("a byval argument of 4 GiB or more") };
        let from = self.resolve(self.terms.boolean(size > 0), lane, ty, align)?;
        self.check_access(&from, self.terms.integer(address_bits(ty)?, size), AccessKind::Read, ty);
        for &(when, at) in &from.cases {
            for (block, pointer) in self.memory.kept.clone() {
                if block == at.block {
                    self.capture(when, pointer);
                }
            }
            // Only memory that is shared keeps what a second reader sees of undef.
            let stores = self.memory.stores(self.memory.state());
            let mut held = stores.into_iter().filter(|(_, span, _)| span.at.block == at.block);
            if held.any(|(.., lane)| !self.choices.undef_reaches(lane).is_false()) {
                self.memory.share(at);
            }
        }
        Ok(ByValue {
            cases: from.cases.into_iter().map(|(when, at)| (when, at.place())).collect(),
            size,
            align,
        })
    }

    /// A term that is equal for two copies only if their bytes are, and whether some byte is poison or undef.
    pub fn contents_of(&mut self, copy: &ByValue<'t>) -> Result<(Term<'t>, Term<'t>)> {
        if copy.size > MAX_KEY {
            return refuse(format!(
                "a byval argument of more than {MAX_KEY} bytes, in a call that writes nothing"
            ));
        }
        let mut reader = Reader::new(self.memory, Use::First);
        let (mut contents, mut is_partial) = (None, self.terms.boolean(false));
        for &(when, at) in &copy.cases {
            let mut own = self.terms.boolean(true);
            for byte in (Span { at, size: copy.size, align: copy.align, kind: Kind::Integer }).pieces(1) {
                let cell = reader.load(self.memory.state(), byte);
                let Lane { value, poison, .. } = cell.lane;
                if self.choices.depends_on_undef(value) {
                    return refuse("undef in a byval argument of a call that writes nothing");
                }
                own = own.concat(poison).concat(cell.blank).concat(poison.ite(value.int(0), value));
                is_partial |= when & (poison | !cell.blank.equals(0));
            }
            contents = Some(contents.map_or(own, |other| when.ite(own, other)));
        }
        Ok((contents.expect("a pointer has a block"), is_partial))
    }
}

impl<'t> Memory<'t> {
    /// The stores that plainly lie within `size` bytes at a pointer, latest first, each with its offset.
    pub fn stored_within(&self, state: MemoryState, at: Pointer<'t>, size: u32) -> Vec<(u32, Span<'t>)> {
        let within = |(_, span, _): (_, Span<'t>, _)| {
            let offset =
                at.shares_block(span.at).is_true().then(|| difference(span.at.address, at.address))?;
            let offset = u32::try_from(offset.small_value()?).ok()?;
            (offset.checked_add(span.size)? <= size).then_some((offset, span))
        };
        self.stores(state).into_iter().rev().filter_map(within).collect()
    }
}
