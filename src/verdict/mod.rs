//! The words in which every room answers: verdicts, methods, reasons and assumptions.
//!
//! They are enums, so that no decision rests on comparing text. Only `report` spells them.

mod assumption;
mod reason;

pub use assumption::Assumption;
pub use reason::Reason;
