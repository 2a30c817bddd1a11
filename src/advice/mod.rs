//! Advice that goes with a verdict: repairs, what a proof rests on, and which flags a pair needs.
//!
//! Each question is put as: which few of these [`edit`]s make the pair hold? Every edit only eases the
//! obligation, so the answer is monotone, and [`trials`] searches for a minimal set.
//!
//! # Why advice can be trusted
//!
//! Whatever is said to hold has been through [`crate::strategy::check`] exactly as it is stated, and so has each
//! counterexample that is shown. Monotonicity and the [`screen`] only choose what is tried: a fault in
//! them can lose a piece of advice, but cannot give a wrong one. Advice never changes a verdict.

mod clue;
mod edit;
mod explain;
mod flags;
mod freedom;
mod questions;
pub mod reduce;
mod repair;
mod screen;
mod subject;
mod surgery;
mod trials;
mod vacuity;

pub use questions::{Advice, Question, elaborate, flags, has_more_to_say, warnings};
pub use subject::Subject;
