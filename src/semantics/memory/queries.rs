//! What a program can ask about a pointer without using it: its address, and the size of its object.

use super::access::{AccessKind, Capture};
use super::ops::MemoryOps;
use super::pointer::Pointer;
use crate::ir::Type;
use crate::semantics::{Lane, Result, Value};
use crate::term::{Sort, Term};

impl<'t> MemoryOps<'_, 't> {
    /// Gives the low bits of the address, and captures no provenance (LangRef, "'ptrtoaddr .. to' Instruction").
    pub fn pointer_to_address(&mut self, lane: Lane<'t>, width: u32) -> Lane<'t> {
        let pointer = Pointer::of(lane.value);
        self.note_access(self.terms.boolean(true), pointer, None, AccessKind::Capture(Capture::ADDRESS));
        self.look_at(pointer);
        self.note_address(pointer);
        Lane { value: pointer.address.unsigned_to(width), ..lane }
    }

    /// Any lower or any upper bound on the bytes from a pointer to the end of its object (LangRef, "'llvm.objectsize'
    /// Intrinsic"). The arguments are the pointer, whether the bound is a lower one, and whether null is unknown.
    pub fn object_size(&mut self, arguments: &[Value<'t>], ty: &Type, width: u32) -> Result<Lane<'t>> {
        let (lane, is_lower, null_is_unknown) =
            (arguments[0][0], arguments[1][0].value, arguments[2][0].value);
        let pointer = Pointer::of(lane.value);
        let bound = self.choices.arbitrary(Sort::Bits(width), &[lane.value]).value;
        let cases = pointer.cases()?;
        let has_room = |size: Term<'t>| {
            let narrow = size.unsigned_to(pointer.address.width());
            let fits = cases.iter().map(|&(when, case)| when & self.fits(case, narrow, ty));
            narrow.unsigned_to(size.width()).same(size) & self.terms.any(fits)
        };
        let wide = bound.unsigned_to(width + 1);
        let holds = is_lower.ite(has_room(wide), !has_room(wide + wide.int(1)));
        let unknown = is_lower.ite(bound.int(0), bound.int(-1));
        // A pointer that only turns out to be null has a size that is not known.
        let size = match (self.is_null(pointer).is_true(), null_is_unknown.is_false()) {
            (true, false) => unknown,
            (true, true) if !self.is_null_valid(ty) => bound.int(0),
            _ => holds.ite(bound, unknown),
        };
        Ok(Lane::new(size).inheriting(&[lane]))
    }
}
