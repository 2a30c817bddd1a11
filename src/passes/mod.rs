//! Runs passes over a module, in process or with an `opt` binary, and says which pass is behind a mismatch.
//!
//! 1. Make a [`Pipeline`]: [`Pipeline::new`] for `--passes`, or take it from a lit test's run.
//! 2. [`Pipeline::run`] gives the modules before and after. Check the functions that they share. Where
//!    [`Pipeline::is_interprocedural`], a function that has another signature is no error.
//! 3. For each `incorrect`, ask [`Pipeline::explain`] for the [`Cause`].
//!
//! Call these in a worker: LLVM may abort. An `opt` process stays in the worker's process group.

mod binary;
mod blame;
mod builtins;
mod error;
mod flags;
mod hints;
mod ipo;
mod names;
mod pipeline;
#[cfg(test)]
mod tests;

pub use binary::Tools;
pub use blame::{Cause, Culprit};
pub use error::Error;
pub use pipeline::{Excuse, Pipeline, Transformed};
