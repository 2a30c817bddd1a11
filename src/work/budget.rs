//! The work that an attempt may still do.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use super::{Meter, Work};

/// The limit for which a scaled [`Allowance`] is stated.
pub const DEFAULT_TIMEOUT: Duration = Duration::from_secs(10);

/// What an attempt gets of the budget that it is a part of.
#[derive(Clone, Copy)]
pub enum Allowance {
    /// This much at the start of a check with the default limit, and otherwise in proportion to what is left.
    Scaled(Work),
    Fixed(Work),
    Rest,
}

#[derive(Clone)]
pub struct Budget {
    /// The meter's total at which it is spent. A whole check has none: only the clock ends it.
    end: Option<u64>,
    check: Rc<Check>,
    /// The solver's queries so far, if they are wanted.
    queries: Option<Rc<RefCell<Vec<String>>>>,
}

/// What all the budgets of one check share.
struct Check {
    number: u64,
    /// The meter's total at the start, and the work that the time limit stands for.
    start: u64,
    size: u64,
    deadline: Instant,
    has_yielded_to_clock: Cell<bool>,
    shortfalls: Cell<usize>,
}

impl Budget {
    pub fn new(timeout: Duration) -> Self {
        // A year stands for no limit: adding much more to an instant overflows.
        let timeout = timeout.min(Duration::from_secs(365 * 86_400));
        static CHECKS: AtomicU64 = AtomicU64::new(0);
        let check = Check {
            number: CHECKS.fetch_add(1, Ordering::Relaxed),
            start: Meter::read().total(),
            size: timeout.as_nanos() as u64,
            deadline: Instant::now() + timeout,
            has_yielded_to_clock: Cell::new(false),
            shortfalls: Cell::new(0),
        };
        Self { end: None, check: Rc::new(check), queries: None }
    }

    /// The budget of an attempt that starts now.
    pub fn part(&self, allowance: Allowance) -> Self {
        let (now, Check { start, size, .. }) = (Meter::read().total(), &*self.check);
        let amount = match allowance {
            Allowance::Rest => return self.clone(),
            Allowance::Fixed(work) => work.0,
            Allowance::Scaled(work) => {
                // A machine that outruns the rates of exchange still has something for its later attempts.
                let whole = || size.saturating_sub(now - start).max(size / 8);
                let left = self.left().map_or_else(whole, |left| left.0);
                u64::try_from(u128::from(work.0) * u128::from(left) / DEFAULT_TIMEOUT.as_nanos())
                    .unwrap_or(u64::MAX)
            }
        };
        Self { end: Some(now.saturating_add(amount).min(self.end.unwrap_or(u64::MAX))), ..self.clone() }
    }

    /// A number that all the budgets of one check have, and no other.
    pub fn check(&self) -> u64 {
        self.check.number
    }

    /// `None` if only the clock limits it.
    pub fn left(&self) -> Option<Work> {
        self.end.map(|end| Work(end.saturating_sub(Meter::read().total())))
    }

    pub fn is_spent(&self) -> bool {
        self.left() == Some(Work(0)) || self.time_left().is_zero()
    }

    pub fn time_left(&self) -> Duration {
        self.check.deadline.saturating_duration_since(Instant::now())
    }

    /// Notes that something was given up for fear of the deadline, before that came.
    pub fn yield_to_clock(&self) {
        self.check.has_yielded_to_clock.set(true);
    }

    /// Whether the clock may have had a say in the check so far, so that another run may end otherwise.
    pub fn is_timed_out(&self) -> bool {
        self.check.has_yielded_to_clock.get() || self.time_left().is_zero()
    }

    /// Notes that an attempt ran out of work.
    pub fn note_shortfall(&self) {
        self.check.shortfalls.update(|count| count + 1);
    }

    /// How many attempts of the check have.
    pub fn shortfalls(&self) -> usize {
        self.check.shortfalls.get()
    }

    /// The same budget, with a new log of the solver's queries or with none.
    pub fn keeping_queries(&self, are_wanted: bool) -> Self {
        Self { queries: are_wanted.then(Rc::default), ..self.clone() }
    }

    pub fn log_query(&self, query: impl FnOnce() -> String) {
        if let Some(queries) = &self.queries {
            queries.borrow_mut().push(query());
        }
    }

    pub fn take_queries(&self) -> Vec<String> {
        self.queries.as_ref().map(|queries| queries.take()).unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::work::Unit;

    const HOUR: Duration = Duration::from_secs(3600);

    #[test]
    fn work_ends_a_part_and_not_the_whole() {
        let whole = Budget::new(HOUR);
        let part = whole.part(Allowance::Fixed(Work::nodes(10)));
        Unit::Node.spend(9);
        assert!(!part.is_spent());
        Unit::Node.spend(1);
        assert!(part.is_spent() && !part.is_timed_out() && !whole.is_spent());
    }

    #[test]
    fn a_scaled_part_grows_with_the_limit_and_never_outlasts_its_parent() {
        let (work, whole) = (Work::rlimit(1000), Budget::new(HOUR));
        assert_eq!(whole.part(Allowance::Scaled(work)).left(), Some(Work::rlimit(360_000)));
        let parent = whole.part(Allowance::Fixed(Work::rlimit(5)));
        assert_eq!(parent.part(Allowance::Fixed(work)).left(), Some(Work::rlimit(5)));
    }
}
