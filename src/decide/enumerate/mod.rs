//! Rung 4: evaluates a query on every input, where there are few enough.
//!
//! # Why an exhausted enumeration is a proof
//!
//! A query with an unknown function is declined, so its value depends on its variables alone. [`narrow`]
//! replaces each variable by a term of fewer bits, in such a way that if the query is true anywhere then
//! the narrowed one is. [`sweep`] visits every value of those bits, but for the ones that a formula which
//! the query implies has ruled out. The batch engine computes what the evaluator would.

mod narrow;
mod ranges;
mod speed;
mod sweep;
#[cfg(test)]
mod tests;

use std::time::Instant;

use super::{Finding, Stop};
use crate::term::{Op, Term, reachable};
use crate::work::{Budget, Unit};
use narrow::Narrowed;
use sweep::Sweep;

/// More cases than two to this power would take days.
const MAX_BITS: u32 = 48;

fn plan(query: Term<'_>) -> Option<(Narrowed<'_>, Sweep<'_>)> {
    if reachable([query]).iter().any(|term| matches!(term.op(), Op::Apply(_))) {
        return None;
    }
    let narrowed = Narrowed::new(query, MAX_BITS)?;
    let sweep = Sweep::new(narrowed.query);
    Some((narrowed, sweep))
}

/// Declines a query whose estimated work is beyond the budget, however many threads there are.
pub fn find(query: Term<'_>, threads: usize, budget: &Budget) -> Finding {
    let fits = |(_, sweep): &(_, Sweep<'_>)| budget.left().is_none_or(|left| sweep.cost() <= left);
    let Some((narrowed, sweep)) = plan(query).filter(fits) else {
        return Finding::GaveUp(Stop::TooManyInputs);
    };
    let (start, threads) = (Instant::now(), threads.max(1));
    let swept = sweep.run(threads, budget.time_left());
    Unit::Evaluation.spend((sweep.cost().count(Unit::Evaluation) as f64 * swept.share) as u64);
    if swept.was_too_slow {
        budget.yield_to_clock();
    }
    match swept.hit.map(|case| narrowed.original(&sweep.point(case))) {
        Some(point) if point.holds(query) => Finding::At(point),
        Some(_) => Finding::GaveUp(Stop::SpuriousModel),
        None if swept.is_exhausted => {
            speed::log(&sweep, narrowed.query, threads, start.elapsed());
            Finding::Nowhere(())
        }
        None => Finding::GaveUp(Stop::TooSlow),
    }
}
