//! `errno` in a pair that does not name it.
//!
//! An `int` behind an unknown pointer may be `errno` all the same. LLVM knows that, and moves no access of one
//! across a call of libm. So an `int` that one side uses after an error must be used after the call by the other too.

use super::comparison::Comparison;
use crate::semantics::memory::{Access, AccessKind};
use crate::term::Term;
use crate::verdict::Reason;

/// A call of libm that can write `errno`.
struct LibmCall<'t> {
    /// How many accesses come before it.
    position: usize,
    made: Term<'t>,
    fails: Term<'t>,
}

#[derive(Default)]
pub struct ErrnoLog<'t> {
    calls: Vec<LibmCall<'t>>,
    /// The positions of the accesses that are made as an `int`.
    integers: Vec<usize>,
}

impl<'t> ErrnoLog<'t> {
    pub fn note_call(&mut self, position: usize, made: Term<'t>, fails: Term<'t>) {
        self.calls.push(LibmCall { position, made, fails: made & fails });
    }

    pub fn note_integers(&mut self, positions: std::ops::Range<usize>) {
        self.integers.extend(positions);
    }

    fn before(&self, position: usize) -> impl Iterator<Item = &LibmCall<'t>> {
        self.calls.iter().take_while(move |call| call.position <= position)
    }
}

/// Each side is its log and its accesses.
pub fn vet_errno<'t>([source, target]: [(&ErrnoLog<'t>, &[Access<'t>]); 2], found: &mut Comparison<'t>) {
    for ((log, accesses), (other_log, others), is_source) in [(source, target, true), (target, source, false)]
    {
        for (position, access) in log.integers.iter().map(|&position| (position, &accesses[position])) {
            let terms = access.when.terms();
            let follows_error = access.when & terms.any(log.before(position).map(|call| call.fails));
            if follows_error.is_false() || access.size.is_none() || access.at.number().is_some() {
                continue;
            }
            let follows_call =
                |log: &ErrnoLog<'t>, position| terms.any(log.before(position).map(|call| call.made));
            let own = (access.when, access.at.place(), follows_call(log, position));
            let sized = || others.iter().enumerate().filter_map(|(at, other)| Some((at, other, other.size?)));
            if sized()
                .any(|(at, other, _)| (other.when, other.at.place(), follows_call(other_log, at)) == own)
            {
                continue;
            }
            let meets = |other: &Access<'t>, size| other.when & access.at.is_among(other.at, size);
            let is_matched =
                terms.any(sized().map(|(at, other, size)| meets(other, size) & follows_call(other_log, at)));
            let matters = match (is_source, access.kind) {
                // A load that is new is speculated, and one that is not has been moved.
                (false, _) => terms.any(sized().map(|(_, other, size)| meets(other, size))),
                (true, AccessKind::Write) => follows_call(other_log, usize::MAX),
                (true, _) => terms.boolean(true),
            };
            found.rule_out(follows_error & matters & !is_matched, Reason::Libm, || {
                "an int that only one side uses after a call of libm may be errno".to_owned()
            });
        }
    }
}
