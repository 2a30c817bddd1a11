//! When objects are alive (LangRef, "Object Lifetime").
//!
//! An alloca is *dead* outside its markers, and a load from it gives poison. Any other object is *freed*, before the
//! function starts or by a call, and any access to it is undefined. Pointers stay in bounds either way.

use super::graph::{Change, Memory};
use super::pointer::same_block;
use super::state::{CLOCK_BITS, MemoryState};
use crate::term::Term;

impl<'t> Memory<'t> {
    /// Whether any alloca is dead at some point.
    pub fn has_lifetimes(&self) -> bool {
        self.changes().any(|change| matches!(change, Change::Lifetime { .. }))
    }

    /// Whether a block is an alloca outside its lifetime.
    pub fn is_dead(&self, state: MemoryState, block: Term<'t>) -> Term<'t> {
        let terms = block.terms();
        if !self.has_lifetimes() {
            return terms.boolean(false);
        }
        self.fold(state, terms.boolean(false), |dead, change| match *change {
            Change::Lifetime { block: own, starts } => {
                same_block(own, block).ite(terms.boolean(!starts), dead)
            }
            _ => dead,
        })
    }

    /// Whether a block was freed before the function started, or has been since.
    pub fn is_freed(&self, state: MemoryState, block: Term<'t>) -> Term<'t> {
        self.is_freed_by(state, block, block.terms().boolean(true))
    }

    /// The same, where callees that are not known to free do so only if they `may`.
    pub(super) fn is_freed_by(&self, state: MemoryState, block: Term<'t>, may: Term<'t>) -> Term<'t> {
        let terms = block.terms();
        let by_call = |number: Term<'t>| self.oracle.unusual_fact("freed", number.concat(block));
        self.fold(state, by_call(terms.integer(CLOCK_BITS, 0)), |freed, change| match change {
            Change::Call { number, writes, frees: true } => {
                freed | may & writes.covers(block) & by_call(*number)
            }
            Change::Allocate { at, .. } => freed & !same_block(at.block, block),
            Change::Free { block: own } => freed | same_block(*own, block),
            _ => freed,
        })
    }

    /// Whether a run makes an alloca.
    pub fn is_made(&self, block: Term<'t>) -> Term<'t> {
        block.terms().any(self.births.iter().filter(|birth| birth.block == block).map(|birth| birth.when))
    }

    /// Whether two allocas are alive together at some point of a run, and so cannot share an address.
    pub fn coexist(&self, blocks: [Term<'t>; 2]) -> Term<'t> {
        let never = blocks[0].terms().boolean(false);
        let (mut made, mut coexist) = ([never; 2], never);
        for birth in &self.births {
            if let Some(own) = blocks.iter().position(|&block| block == birth.block) {
                let [a, b] = blocks.map(|block| !self.is_dead(birth.state, block));
                coexist |= birth.when & made[1 - own] & a & b;
                made[own] |= birth.when;
            }
        }
        coexist
    }
}
