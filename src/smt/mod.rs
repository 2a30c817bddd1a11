//! Terms as SMT-LIB, and Z3's answers to it.
//!
//! There is one translation: the text that Z3 parses is the text that `--emit-smt` writes.

mod float;
mod names;
mod query;
mod real;
mod script;
mod solver;
#[cfg(test)]
mod tests;

pub use query::Answer;
pub use real::{real_variable, solve_reals};
pub use script::{Script, translates};
pub use solver::{solve, version};
