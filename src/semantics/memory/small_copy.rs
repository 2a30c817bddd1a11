//! Where LLVM moves bytes by a load and a store, though that spreads poison among them: small copies, and values
//! that are stored back.

use super::cell::{Kind, Span};
use super::load_store::Resolved;
use super::ops::MemoryOps;
use super::pointer::{FOREIGN, Pointer};
use super::read::{Reader, Use};
use crate::semantics::{Lane, Scope, Side};
use crate::term::{Op, Term};
use crate::verdict::{Assumption, Reason};

/// Through how many choices a value that is stored back is followed.
const MAX_DEPTH: usize = 4;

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

    pub(super) fn note_load(&mut self, span: Span<'t>, lane: Lane<'t>) {
        let is_shared = span.at.number().is_none_or(|number| number >= FOREIGN);
        if self.side == Side::Target && span.size > 1 && is_shared && !lane.poison.is_false() {
            let state = self.memory.state();
            self.memory.loaded.entry((span.at, lane.value)).or_insert((span, state));
        }
    }

    /// The target may store back what it has loaded, on all runs or on some. Those bytes are assumed to be poison
    /// together or not at all, unless the function has itself filled them piece by piece.
    pub(super) fn note_store_back(&mut self, when: Term<'t>, at: Pointer<'t>, value: Term<'t>, depth: usize) {
        let Some(&(span, state)) = self.memory.loaded.get(&(at, value)) else {
            if let Some([_, then, otherwise]) = value.of(Op::Ite).filter(|_| depth < MAX_DEPTH) {
                [then, otherwise].into_iter().for_each(|arm| self.note_store_back(when, at, arm, depth + 1));
            }
            return;
        };
        if self.memory.stored_within(state, at, span.size).iter().any(|(_, piece)| piece.size < span.size) {
            return;
        }
        let mut reader = Reader::new(self.memory, Use::First);
        let all = self.terms.all(span.pieces(1).map(|byte| reader.load(state, byte).lane.poison));
        let is_partly_poison = self.path.reached() & when & reader.load(state, span).lane.poison & !all;
        if self.is_about_state(is_partly_poison) {
            self.path.assume(Assumption::StoredBackValuesAreWhole);
            self.memory.addresses.impossible.push(is_partly_poison);
        }
    }
}
