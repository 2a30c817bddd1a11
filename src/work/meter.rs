//! Units of work, and the count of them.

use std::cell::Cell;
use std::fmt;
use std::ops::Sub;

use itertools::Itertools;

#[derive(Clone, Copy)]
pub enum Unit {
    /// A term that is built or looked up.
    Node,
    /// An operation on concrete values, or as much of the batch engine's work as takes as long.
    Evaluation,
    /// Z3's own count.
    Rlimit,
}

impl Unit {
    const ALL: [Self; 3] = [Self::Node, Self::Evaluation, Self::Rlimit];

    /// The rate of exchange: about how many nanoseconds one takes in an optimized build.
    const fn cost(self) -> u64 {
        match self {
            Self::Node => 100,
            Self::Evaluation => 50,
            Self::Rlimit => 250,
        }
    }

    /// Adds to this thread's meter.
    #[inline]
    pub fn spend(self, count: u64) {
        COUNTS.with(|counts| counts[self as usize].update(|total| total.saturating_add(count)));
    }
}

thread_local! {
    static COUNTS: [Cell<u64>; 3] = const { [const { Cell::new(0) }; 3] };
}

/// An amount of work in any mixture of units.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Work(pub(super) u64);

impl Work {
    pub const fn nodes(count: u64) -> Self {
        Self(count * Unit::Node.cost())
    }

    pub const fn evaluations(count: u64) -> Self {
        Self(count * Unit::Evaluation.cost())
    }

    pub const fn rlimit(count: u64) -> Self {
        Self(count * Unit::Rlimit.cost())
    }

    /// What a cost model puts at this many nanoseconds.
    pub fn estimated(nanoseconds: f64) -> Self {
        Self(nanoseconds as u64)
    }

    pub fn estimated_seconds(self) -> f64 {
        self.0 as f64 / 1e9
    }

    /// How many of a unit it buys.
    pub fn count(self, unit: Unit) -> u64 {
        self.0 / unit.cost()
    }
}

/// A reading of this thread's meter, or the difference of two.
#[derive(Clone, Copy)]
pub struct Meter([u64; 3]);

impl Meter {
    pub fn read() -> Self {
        Self(COUNTS.with(|counts| counts.each_ref().map(Cell::get)))
    }

    pub(super) fn total(self) -> u64 {
        let costs = Unit::ALL.map(|unit| self.0[unit as usize].saturating_mul(unit.cost()));
        costs.into_iter().fold(0, u64::saturating_add)
    }
}

impl Sub for Meter {
    type Output = Self;

    fn sub(self, earlier: Self) -> Self {
        Self(std::array::from_fn(|unit| self.0[unit] - earlier.0[unit]))
    }
}

impl fmt::Display for Meter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let counts = self.0.iter().zip(["nodes", "evaluations", "rlimit"]).filter(|(count, _)| **count > 0);
        let words = counts.map(|(count, unit)| format!("{count} {unit}")).join(", ");
        f.write_str(if words.is_empty() { "no work" } else { &words })
    }
}
