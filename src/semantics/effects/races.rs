//! Plain reads of memory that another thread writes.
//!
//! An atomic access shows that other threads may be writing to the same bytes. A plain load of those then gives
//! undef (LangRef, "Memory Model for Concurrent Operations"). Bytes that are accessed only plainly are taken to
//! be this thread's alone, as LLVM takes them.

use super::comparison::Comparison;
use crate::semantics::Scope;
use crate::semantics::memory::{Access, AccessKind};
use crate::term::Term;
use crate::verdict::Reason;

#[derive(Default)]
pub struct Races<'t> {
    /// The positions of the atomic accesses, each with whether another thread writes there meanwhile.
    atomics: Vec<(usize, Term<'t>)>,
    /// The positions of the reads that give undef if they race.
    loads: Vec<usize>,
}

impl<'t> Races<'t> {
    pub fn note_atomic(&mut self, position: usize, is_contended: Term<'t>) {
        self.atomics.push((position, is_contended));
    }

    /// Whether the access at a position, which is that of a plain load, races.
    pub fn note_load(&mut self, accesses: &[Access<'t>], position: usize) -> Term<'t> {
        let races = self.races(accesses, position);
        self.loads.extend((!races.is_false()).then_some(position));
        races
    }

    fn races(&self, accesses: &[Access<'t>], position: usize) -> Term<'t> {
        let read = &accesses[position];
        let meets = |&(earlier, is_contended): &(usize, Term<'t>)| {
            let atomic =
                Some(&accesses[earlier]).filter(|it| earlier < position && it.at.block == read.at.block)?;
            let overlap = read.at.is_among(atomic.at, atomic.size?) | atomic.at.is_among(read.at, read.size?);
            Some(atomic.when & is_contended & overlap)
        };
        read.when & read.when.terms().any(self.atomics.iter().filter_map(meets))
    }

    /// These are the target's races. A source with a plain access of its own may have raced first.
    pub fn vet(&self, [source, target]: [&[Access<'t>]; 2], found: &mut Comparison<'t>) {
        let is_plain = |access: &Access<'t>| access.size.is_some() && !access.is_ordered;
        for (position, read) in
            target.iter().enumerate().filter(|(_, it)| is_plain(it) && it.kind == AccessKind::Read)
        {
            let races = self.races(target, position);
            if races.is_false() {
                continue;
            }
            let plain = source.iter().filter(|own| is_plain(own));
            let source_may_race = races.terms().any(plain.map(|own| own.when & own.at.shares_block(read.at)));
            if self.loads.contains(&position) {
                found.doubt(
                    races & source_may_race,
                    Scope::Everything,
                    Reason::Atomic,
                    "the source may race too",
                );
            } else {
                found.rule_out(races & !source_may_race, Reason::Atomic, || {
                    "the target reads plainly what the source accesses only atomically".to_owned()
                });
            }
        }
    }
}
