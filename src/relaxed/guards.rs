//! Reads the conditions that a rewritten value depends on.
//!
//! No flag on a value says anything about a guard, so a guard is read as the machine runs it: each rounded result in it
//! is a float of which nothing is known, and any float in it may be NaN or infinite. A float is taken to be finite only
//! from the point at which the source's value computes with it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::value::is_rounding;
use crate::term::{Op, Rewriter, Term, reachable};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Depth {
    /// A guard is true or false, and nothing more is known. That is enough where both sides have the same guards.
    Opaque,
    /// Its comparisons say something about the values.
    Compared,
    /// Its arithmetic is read over the reals too. That proves nothing, but suggests inputs on which a claim fails.
    Unrounded,
}

pub struct Guards<'t> {
    pub depth: Depth,
    /// Whether any was read.
    pub were_met: bool,
    rewriter: Rewriter<'t>,
    /// Results that both sides compute with, and that are taken as inputs of the rewrite.
    pinned: FxHashSet<Term<'t>>,
}

impl<'t> Guards<'t> {
    /// A guard of the source reads the `adopted` value in place of each one that was rewritten before.
    pub fn new(adopted: &FxHashMap<Term<'t>, Term<'t>>, unflushed: &FxHashMap<Term<'t>, Term<'t>>) -> Self {
        let mut guards = Self {
            depth: Depth::Opaque,
            were_met: false,
            rewriter: Rewriter::default(),
            pinned: FxHashSet::default(),
        };
        let mut pairs: Vec<_> = unflushed.iter().map(|(&old, &new)| (old, new)).collect();
        pairs.sort_unstable();
        let mut later: Vec<_> = adopted.iter().map(|(&old, &new)| (old, new)).collect();
        later.sort_unstable();
        // The target's flushes come first, since an adopted value is made of them.
        let of_target: FxHashSet<_> = reachable(adopted.values().copied()).into_iter().collect();
        let (first, mut rest): (Vec<_>, Vec<_>) = pairs.into_iter().partition(|it| of_target.contains(&it.0));
        rest.extend(later);
        rest.sort_by_key(|&(old, _)| old);
        for (old, new) in first.into_iter().chain(rest) {
            let new = guards.normalized(new);
            guards.rewriter.replace(old, new);
        }
        guards
    }

    /// The same term for both sides, whatever each chooses for its zeros and subnormals.
    pub fn normalized(&mut self, term: Term<'t>) -> Term<'t> {
        self.rewriter.rewrite_with(term, &mut |it| it.of(Op::ZeroSign).map_or(it, |[value]| value))
    }

    /// Pins what both sides compute in a narrower format than any in which they differ. The constants in it would bring
    /// the error of that format.
    pub fn pin_narrow(&mut self, sides: [Term<'t>; 2]) {
        let [source, target] = sides.map(|side| reachable([self.normalized(side)]));
        let rounded = source.iter().chain(&target).copied().filter(|&term| is_rounding(term));
        let (shared, changed): (Vec<_>, Vec<_>) = rounded
            .partition(|term| source.binary_search(term).is_ok() && target.binary_search(term).is_ok());
        let least = changed.iter().map(|term| term.format().precision()).min();
        self.pinned.extend(shared.into_iter().filter(|term| Some(term.format().precision()) < least));
    }

    /// Goes to [`Depth::Compared`], and pins the results that are compared.
    pub fn deepen(&mut self, sides: [Term<'t>; 2], excused: Term<'t>) {
        let [source, target] = sides.map(|side| reachable([self.normalized(side)]));
        let all = reachable([sides[0], sides[1], excused].map(|term| self.normalized(term)));
        let mut open: Vec<_> = all
            .iter()
            .filter(|term| matches!(term.op(), Op::Compare(_)))
            .flat_map(|comparison| comparison.operands().to_vec())
            .collect();
        while let Some(term) = open.pop() {
            if matches!(term.op(), Op::Neg | Op::Abs) || term.widened_from().is_some() {
                open.push(term.operands()[0]);
            } else if source.binary_search(&term).is_ok() && target.binary_search(&term).is_ok() {
                self.pinned.insert(term);
            }
        }
        self.depth = Depth::Compared;
    }

    pub fn is_pinned(&mut self, term: Term<'t>) -> bool {
        !self.pinned.is_empty() && {
            let term = self.normalized(term);
            self.pinned.contains(&term)
        }
    }
}
