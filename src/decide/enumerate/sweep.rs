//! Runs a query on every value of its variables, on several threads.
//!
//! The variables' bits, side by side, are the number of a case. Boolean choices would each double the
//! work, though most matter only where a result is NaN. So in a large sweep they are *switches*, which are
//! tried only for the batches that pass a *filter*: a formula without them that the query implies.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::thread;
use std::time::{Duration, Instant};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::term::batch::{Compiled, LANES, Machine, Program};
use crate::term::{Assignment, Bits, Op, Sort, Term, all_ones, reachable, variables};
use crate::work::Work;

const LANE_BITS: u32 = LANES.ilog2();

/// With fewer bits than this in the other variables, Booleans are counted through like them.
const MIN_FILTERED_BITS: u32 = 12;

/// For the estimate: about the share of batches in which a half is NaN or infinite.
const FILTER_PASS_RATE: f64 = 1.0 / 32.0;

/// About how many nanoseconds of work a thread takes at a time, between looks at the clock.
const CHUNK_COST: f64 = 100_000.0;

/// The share of its time by which a sweep may fall behind before it is abandoned.
const GRACE: f64 = 0.02;

pub struct Swept {
    /// A case in which the query is true.
    pub hit: Option<u64>,
    /// Every case has been tried.
    pub is_exhausted: bool,
    /// It fell behind the clock, and left out cases for that.
    pub was_too_slow: bool,
    /// How much of the whole it counts as having done.
    pub share: f64,
}

/// A program, and for each of its inputs the bits of the case's number that it reads.
struct Wired {
    program: Program,
    fields: Vec<(u32, u32)>,
}

/// All that the threads share.
struct Plan {
    query: Wired,
    filter: Option<Wired>,
    /// How many bits are not switches. The switches are above them.
    counted: u32,
    switches: u32,
}

pub struct Sweep<'t> {
    plan: Plan,
    /// Where each variable starts in a case's number.
    positions: FxHashMap<Term<'t>, u32>,
}

impl<'t> Sweep<'t> {
    /// The query has no unknown function, and its variables are bit-vectors of less than 64 bits in all.
    pub fn new(query: Term<'t>) -> Self {
        let mut variables = variables(query);
        variables.sort_by_key(|variable| std::cmp::Reverse(variable.width()));
        let (mut positions, mut bits) = (FxHashMap::default(), 0);
        for &variable in &variables {
            positions.insert(variable, bits);
            bits += variable.width();
        }
        let booleans: Vec<Term<'t>> =
            variables.into_iter().filter(|variable| variable.width() == 1).collect();
        let is_large = bits - booleans.len() as u32 >= MIN_FILTERED_BITS;
        let filter = (is_large && !booleans.is_empty()).then(|| implied_without(query, &booleans));
        let filter = filter.filter(|filter| !filter.is_true());
        let switches = if filter.is_some() { booleans.len() as u32 } else { 0 };
        let wire = |formula| {
            let Compiled { program, variables, .. } = Compiled::new(formula);
            Wired {
                program,
                fields: variables.iter().map(|variable| (positions[variable], variable.width())).collect(),
            }
        };
        let plan = Plan { query: wire(query), filter: filter.map(wire), counted: bits - switches, switches };
        Self { plan, positions }
    }

    /// How many there are for each setting of the switches.
    pub fn cases(&self) -> u64 {
        1 << self.plan.counted
    }

    /// An estimate for one thread.
    pub fn cost(&self) -> Work {
        Work::estimated(self.plan.batch_cost() * self.plan.batches() as f64)
    }

    pub fn point(&self, case: u64) -> Assignment {
        let mut point = Assignment::default();
        for (&variable, &low) in &self.positions {
            point.set(variable, Bits::from(case >> low) & all_ones(variable.width()));
        }
        point
    }

    /// The hit that it gives does not depend on the number of threads.
    pub fn run(&self, threads: usize, limit: Duration) -> Swept {
        let (plan, schedule) = (&self.plan, Schedule::new(&self.plan, limit));
        let work = || plan.work(&schedule);
        let hit = thread::scope(|scope| {
            // If the system refuses a thread, the others do its share.
            let wanted = (threads as u64).min(schedule.chunks / 8);
            let helpers: Vec<_> =
                (1..wanted).flat_map(|_| thread::Builder::new().spawn_scoped(scope, work)).collect();
            let own = work();
            let theirs = helpers.into_iter().map(|helper| helper.join().expect("a sweep does not panic"));
            theirs.chain([own]).flatten().min()
        });
        let turns = hit.map_or(schedule.chunks, |(turn, _)| turn);
        Swept {
            hit: hit.map(|(_, case)| case),
            is_exhausted: schedule.finished.into_inner() == schedule.chunks,
            was_too_slow: schedule.was_behind.into_inner(),
            share: turns as f64 / schedule.chunks as f64,
        }
    }
}

/// A formula that the query implies, and that reads none of the switches.
fn implied_without<'t>(query: Term<'t>, switches: &[Term<'t>]) -> Term<'t> {
    let terms = query.terms();
    let mut switched: FxHashSet<Term<'t>> = switches.iter().copied().collect();
    // For a Boolean that reads a switch: a formula that implies it, and one that it implies.
    let mut bounds: FxHashMap<Term<'t>, [Term<'t>; 2]> = FxHashMap::default();
    for term in reachable([query]) {
        if term.operands().iter().any(|operand| switched.contains(operand)) {
            switched.insert(term);
        }
        if term.sort() != Sort::BOOL || !switched.contains(&term) {
            continue;
        }
        let operands = term.operands();
        let [a, b, c] = [0, 1, 2].map(|position| {
            let operand = operands.get(position).unwrap_or(&term);
            bounds.get(operand).copied().unwrap_or([*operand; 2])
        });
        let bound = |side: usize| match term.op() {
            Op::Not => !a[1 - side],
            Op::And => a[side] & b[side],
            Op::Or => a[side] | b[side],
            Op::Ite => a[side] & b[side] | !a[1 - side] & c[side],
            _ => terms.boolean(side == 1),
        };
        bounds.insert(term, [bound(0), bound(1)]);
    }
    bounds.get(&query).map_or(query, |bounds| bounds[1])
}

/// Hands out the chunks of a sweep, for as long as it is on course to finish in time.
struct Schedule {
    /// A power of two.
    chunks: u64,
    next: AtomicU64,
    finished: AtomicU64,
    has_hit: AtomicBool,
    was_behind: AtomicBool,
    start: Instant,
    limit: Duration,
}

impl Schedule {
    fn new(plan: &Plan, limit: Duration) -> Self {
        let size = ((CHUNK_COST / plan.batch_cost()) as u64).clamp(1, plan.batches()).next_power_of_two();
        let (next, finished, has_hit, was_behind) = Default::default();
        Self {
            chunks: plan.batches() / size,
            next,
            finished,
            has_hit,
            was_behind,
            start: Instant::now(),
            limit,
        }
    }

    fn is_behind(&self) -> bool {
        let progress = self.finished.load(Relaxed) as f64 / self.chunks as f64;
        // A pause of the process says nothing about a sweep that has hardly begun.
        let grace = self.limit.mul_f64(GRACE).max(Duration::from_millis(50));
        let is_behind = self.start.elapsed() > (self.limit.mul_f64(progress) + grace).min(self.limit);
        self.was_behind.fetch_or(is_behind, Relaxed) || is_behind
    }

    /// The next turn, and its chunk. An odd stride reaches every chunk once, and spreads the first ones
    /// over the whole range, so that their pace is typical.
    fn take(&self) -> Option<(u64, u64)> {
        if self.has_hit.load(Relaxed) || self.is_behind() {
            return None;
        }
        let (turn, stride) = (self.next.fetch_add(1, Relaxed), (self.chunks as f64 * 0.618) as u64 | 1);
        (turn < self.chunks).then(|| (turn, turn.wrapping_mul(stride) % self.chunks))
    }
}

impl Plan {
    fn batches(&self) -> u64 {
        1 << self.counted.saturating_sub(LANE_BITS)
    }

    /// In nanoseconds, with every setting of the switches.
    fn batch_cost(&self) -> f64 {
        let query = self.query.program.cost() * (1u64 << self.switches) as f64;
        let filtered = |filter: &Wired| filter.program.cost() + query * FILTER_PASS_RATE;
        LANES as f64 * (0.1 + self.filter.as_ref().map_or(query, filtered))
    }

    /// One thread's share. Gives the turn and the case of its first hit.
    fn work(&self, schedule: &Schedule) -> Option<(u64, u64)> {
        let (mut query, mut filter) = (Runner::new(&self.query), self.filter.as_ref().map(Runner::new));
        let (size, lanes) = (self.batches() / schedule.chunks, 1 << self.counted.min(LANE_BITS));
        while let Some((turn, chunk)) = schedule.take() {
            for start in (chunk * size..(chunk + 1) * size).map(|batch| batch << LANE_BITS) {
                if filter.as_mut().is_some_and(|filter| filter.run(start, lanes).is_none()) {
                    continue;
                }
                for setting in 0..1u64 << self.switches {
                    if let Some(case) = query.run(setting << self.counted | start, lanes) {
                        schedule.has_hit.store(true, Relaxed);
                        return Some((turn, case));
                    }
                    if setting % 64 == 63 && schedule.is_behind() {
                        return None;
                    }
                }
            }
            schedule.finished.fetch_add(1, Relaxed);
        }
        None
    }
}

/// A machine that sets only the inputs that differ from those of its last batch.
struct Runner<'p> {
    wired: &'p Wired,
    machine: Machine,
    last: Option<u64>,
}

impl<'p> Runner<'p> {
    fn new(wired: &'p Wired) -> Self {
        Self { wired, machine: Machine::new(&wired.program), last: None }
    }

    /// The first case of a batch in which the formula is true.
    fn run(&mut self, start: u64, lanes: usize) -> Option<u64> {
        let Wired { program, fields } = self.wired;
        let changed = self.last.replace(start).map_or(u64::MAX, |last| last ^ start);
        for (input, &(low, width)) in fields.iter().enumerate() {
            if changed >> low & ((1 << width) - 1) != 0 {
                self.machine.count(program, input, start, low);
            }
        }
        let lane = self.machine.run(program, lanes, &mut |_, _, _| unreachable!("no function is unknown"))?;
        Some(start + lane as u64)
    }
}
