//! Runs one row of the schedule, and leaves its line in the trace.

use crate::work::{Allowance, Budget, Meter};

#[derive(Clone, Copy)]
pub struct Attempt {
    name: &'static str,
    allowance: Allowance,
}

/// What the trace says of an attempt's result.
pub trait Traced {
    fn summary(&self) -> String;
}

impl Attempt {
    pub(super) const fn new(name: &'static str, allowance: Allowance) -> Self {
        Self { name, allowance }
    }

    pub fn budget(self, whole: &Budget) -> Budget {
        whole.part(self.allowance)
    }

    pub fn run<T: Traced>(self, whole: &Budget, attempt: impl FnOnce(&Budget) -> T) -> T {
        let _span = tracing::trace_span!("attempt", name = %self.name).entered();
        let (budget, before) = (self.budget(whole), Meter::read());
        let result = attempt(&budget);
        let is_spent = budget.is_spent();
        if is_spent {
            budget.note_shortfall();
        }
        let limit = if is_spent && budget.is_timed_out() {
            ", out of time"
        } else if is_spent {
            ", out of work"
        } else {
            ""
        };
        tracing::trace!("{} ({}{limit})", result.summary(), Meter::read() - before);
        result
    }
}

impl Traced for bool {
    fn summary(&self) -> String {
        if *self { "yes" } else { "no" }.to_owned()
    }
}

impl<T> Traced for Option<T> {
    fn summary(&self) -> String {
        if self.is_some() { "found" } else { "nothing found" }.to_owned()
    }
}

impl<T> Traced for Vec<T> {
    fn summary(&self) -> String {
        format!("{} found", self.len())
    }
}

impl<T, E: Traced> Traced for Result<T, E> {
    fn summary(&self) -> String {
        self.as_ref().map_or_else(E::summary, |_| "succeeded".to_owned())
    }
}
