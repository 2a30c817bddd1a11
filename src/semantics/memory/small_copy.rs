//! Copies that InstCombine turns into an integer load and store, though that spreads poison among their bytes.

use super::cell::{Kind, Span};
use super::load_store::Resolved;
use super::ops::MemoryOps;
use super::read::{Reader, Use};
use crate::semantics::{Scope, Side};
use crate::term::Term;
use crate::verdict::{Assumption, Reason};

impl<'t> MemoryOps<'_, 't> {
    /// Whether a copy is read as one that spreads poison. That is assumed to do no harm, unless the function has
    /// itself filled the bytes piece by piece, so that some can plainly be poison without the others.
    pub(super) fn spreads_poison(&mut self, from: &Resolved<'t>, size: Term<'t>) -> bool {
        let (Side::Source, Some(size @ (2 | 4 | 8))) = (self.side, size.small_value()) else { return false };
        let (size, state) = (size as u32, self.memory.state());
        let has_pieces =
            |at| self.memory.stored_within(state, at, size).iter().any(|(_, span)| span.size < size);
        if !from.cases.iter().any(|&(_, at)| has_pieces(at)) {
            self.path.assume(Assumption::SmallCopiesSpreadPoison);
            return true;
        }
        for &(when, at) in &from.cases {
            let span = Span { at, size, align: from.align, kind: Kind::Integer };
            let poison = Reader::new(self.memory, Use::First).load(state, span).lane.poison;
            let message = "LLVM lets a small copy spread poison among its bytes";
            self.path.overapproximate_if(when & poison, Scope::Everything, Reason::Memory, message);
        }
        false
    }
}
