//! What a side does besides returning a value, and what that demands of the other side.
//!
//! Calls that write, and volatile and atomic accesses, are [`Event`]s, numbered in the order of the run. What
//! an event gives back, what it leaves in memory and whether it returns are unknowns that depend on that
//! number alone. That is sound by induction on the number: [`compare`] demands that the target's event
//! refines the source's in callee, arguments and visible memory, so whatever the target's callee does, the
//! source's can do too. Since a callee may not return, undefined behaviour after it excuses nothing before it.

mod compare;
mod comparison;
mod contents;
mod coverage;
mod doubts;
mod errno;
mod header;
mod objects;
mod races;
mod trace;

pub use compare::compare;
pub use comparison::{Comparison, Observation, Subject, Viewer};
pub use doubts::{confusable, doubts};
pub use objects::result_beside;
pub use trace::{Effects, Event, OrderedAccess, Passed, Passing, Query, Signature, Trace};
