//! The words in which every room answers: verdicts, methods, reasons and assumptions.
//!
//! They are enums, so that no decision rests on comparing text. Only `report` spells them.

mod assumption;
mod kind;
mod reason;
mod runs;

pub use assumption::Assumption;
pub use kind::{Method, Verdict};
pub use reason::Reason;
pub use runs::{Accuracy, Binding, End, Errors, Runs, Shown, Step, Trace};
