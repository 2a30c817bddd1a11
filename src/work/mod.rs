//! Counts work, so that what is tried does not depend on the machine or on its load.
//!
//! Terms, evaluators and the solver each add what they do to this thread's meter. A [`Budget`] is a reading of the
//! meter at which to stop. The clock is only the outer stop, and a check that it reaches says so.

mod budget;
mod meter;

pub use budget::{Allowance, Budget, DEFAULT_TIMEOUT};
pub use meter::{Meter, Unit, Work};
