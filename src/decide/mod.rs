//! Whether a formula has a solution. This room knows terms, and nothing of IR.
//!
//! Each technique's file argues why it may say that there is none. Only [`Decider`] makes an [`Unsat`] of that.

mod abstraction;
mod bit_blast;
mod cases;
mod decider;
mod enumerate;
mod finding;
mod lemmas;
mod order;

pub use abstraction::{Abstraction, Effort};
pub use cases::{propagate, refutes};
pub use decider::{Decider, Query, Technique, Unsat};
pub use finding::{Finding, Stop};
