//! The obligation of a pair, and its proof.

pub mod induction;
