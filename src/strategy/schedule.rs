//! The one schedule: every attempt, and the work that it gets.
//!
//! A scaled amount is that of an attempt at the start of a check with the default `--timeout`, which stands for 40
//! million `rlimit` in all. It grows with the limit, and shrinks with what is left of the attempt that it is a part
//! of. All three units count against any amount, so a row names the one that its attempt mostly spends.

use super::attempt::Attempt;
use crate::decide::Effort;
use crate::work::Allowance::{self, Fixed, Rest, Scaled};
use crate::work::Work;

const K: u64 = 1_000;
const M: u64 = 1_000_000;

const fn row(name: &'static str, allowance: Allowance) -> Attempt {
    Attempt::new(name, allowance)
}

const fn rlimit(count: u64) -> Allowance {
    Scaled(Work::rlimit(count))
}

const fn evaluations(count: u64) -> Allowance {
    Scaled(Work::evaluations(count))
}

// A pair, in this order. A rewrite that may be imprecise is seldom exact, so a proof that it is does not get long.
pub const INDUCTION: Attempt = row("induction", rlimit(12 * M));
pub const INDUCTION_UNDER_FLAGS: Attempt = row("induction", rlimit(3200 * K));
pub const BIT_FOR_BIT: Attempt = row("bit for bit", Rest);
pub const BIT_FOR_BIT_UNDER_FLAGS: Attempt = row("bit for bit", rlimit(1200 * K));
pub const ANY_NAN: Attempt = row("a graver fault than NaN bits", rlimit(2 * M));
pub const REALS: Attempt = row("over the reals", Rest);
pub const BIT_FOR_BIT_AGAIN: Attempt = row("bit for bit again", rlimit(8 * M));
pub const CALLEES: Attempt = row("search of the callees that a proof trusts", evaluations(20 * M));

// Within induction.
pub const PROBE: Attempt = row("a guessed invariant", rlimit(4 * M));
pub const LONG_PIECE: Attempt = row("a long piece by regions", rlimit(12 * M));
pub const PIECE: Attempt = row("a piece", Rest);

// One environment, bit for bit. A loop that was cut off seldom allows a proof, so the solver does not get long.
pub const LOOP_SEARCH: Attempt = row("search of unrolled loops", evaluations(40 * M));
pub const UNROLLED: Attempt = row("unrolled loops", rlimit(1200 * K));
pub const DEEP_SEARCH: Attempt = row("search of many rounds", evaluations(2 * M));
pub const WITHIN_MODEL: Attempt = row("no run leaves the model", Rest);
pub const OTHER_RUNS: Attempt = row("a counterexample on exact runs", rlimit(4 * M));
pub const DROPPED_ERRNO: Attempt = row("a dropped write of errno", evaluations(10 * M));

// One obligation in which libm has a say. Each proof that fails is followed by a search with this many samples.
pub const WITHOUT_FACTS: (Attempt, usize) = (row("without facts about libm", rlimit(16 * M)), 30);
pub const WITH_FACTS: (Attempt, usize) = (row("with facts about libm", rlimit(32 * M)), 1000);
pub const LIBM_SEARCH: Attempt = row("a counterexample for every libm", evaluations(60 * M));
pub const FEWER_FACTS: Attempt = row("with fewer facts about libm", rlimit(2 * M));

#[derive(Clone, Copy)]
pub enum Tactic {
    Cases,
    /// With this many samples.
    Search(usize),
    Abstract(Effort),
    Enumerate,
    BitBlast,
}

/// Each goal of an obligation. Enumeration knows its cost in advance, so it stands before each attempt that costs more.
pub const LADDER: [(Tactic, Attempt); 10] = [
    (Tactic::Cases, row("simplify", Rest)),
    (Tactic::Search(60), row("short search", evaluations(10 * M))),
    (Tactic::Enumerate, row("tiny enumeration", Fixed(Work::evaluations(200 * K)))),
    (Tactic::Abstract(Effort::Lemmas), row("abstract", rlimit(4 * M))),
    (Tactic::Search(20_000), row("long search", evaluations(10 * M))),
    (Tactic::Enumerate, row("short enumeration", Fixed(Work::evaluations(8 * M)))),
    (Tactic::Abstract(Effort::Exact), row("abstract with some circuits", rlimit(2 * M))),
    // The estimate counts steps that are often skipped, and there may be several threads.
    (Tactic::Enumerate, row("long enumeration", evaluations(1600 * M))),
    (Tactic::Abstract(Effort::Exact), row("abstract with all circuits", Rest)),
    (Tactic::BitBlast, row("bit-blast", Rest)),
];

// One point at which a goal fails.
pub const WITNESS: Attempt = row("a choice of the source", rlimit(10 * M));
pub const REPLAY: Attempt = row("replay", rlimit(20 * M));
pub const SHRINK: Attempt = row("a simpler counterexample", Fixed(Work::nodes(1200 * K)));
pub const SHRINK_QUERIES: Attempt = row("with the solver", Fixed(Work::rlimit(200 * K)));

// One environment, over the reals. Where a flagged value was not traced, the rest is unlikely to be proved.
pub const REWRITES: Attempt = row("rewrites", rlimit(16 * M));
pub const REAL_SEARCH: Attempt = row("a difference over the reals", evaluations(60 * M));
pub const REMAINDER: Attempt = row("all but the rewrites", rlimit(24 * M));
pub const UNTRACED_REMAINDER: Attempt = row("all but the rewrites", Fixed(Work::rlimit(800 * K)));
pub const MISSING_FLAG: Attempt = row("a missing flag", rlimit(24 * M));
pub const OTHER_FAULT: Attempt = row("a fault outside the rewrites", rlimit(12 * M));
pub const ACCURACY: Attempt = row("accuracy", Rest);

// Advice. What the user has not asked for gets little.
pub const VACUITY: Attempt = row("the source is vacuous", rlimit(2 * M));
pub const PRECONDITION: Attempt = row("no input meets the precondition", Rest);
pub const REPAIRS: Attempt = row("repairs", Scaled(Work::nodes(3500 * K)));
pub const SOURCE_REPAIRS: Attempt = row("conditions on the source", Scaled(Work::nodes(50 * M)));
pub const GROUNDS: Attempt = row("what the proof rests on", rlimit(36 * M));
pub const NEEDED_FLAGS: Attempt = row("needed flags", rlimit(20 * M));
pub const EXACT_FLAGS: Attempt = row("flags that make it exact", rlimit(24 * M));
pub const KEPT_FLAGS: Attempt = row("flags that may be kept", rlimit(32 * M));
pub const FLAGS: Attempt = row("flags", rlimit(36 * M));
pub const FREEDOM: Attempt = row("without one freedom", evaluations(40 * M));
pub const EDITED_PAIR: Attempt = row("an edited pair", rlimit(20 * M));
