//! Proposes witnesses for the source's choices. `refine` checks each, so a poor guess can only lose a proof.

mod subjects;
mod witness;

pub use witness::{Candidates, Guesser};
