//! A hash-consed graph of bit-vector and floating-point terms, its rewrite rules and its evaluator.
//!
//! There are two sorts. A bit-vector of width one is a Boolean. A float is an IEEE 754 value with a
//! single NaN: the sign and payload of a NaN are separate terms, which [`Term::pack`] joins with the
//! value where a program looks at the bits. Arithmetic is therefore deterministic, and equal
//! computations are the same term.
//!
//! Constructors fold constants and apply only the elementary identities. [`Term::simplified`] applies
//! the whole table of rules, so that a counterexample can be replayed on terms that no rule has touched.

mod apfloat;
mod arena;
pub mod batch;
mod build;
mod class;
mod construct;
mod eval;
mod format;
mod groups;
mod node;
mod number;
mod rounding;
pub mod rules;
#[cfg(test)]
pub mod sample;
mod soft;
mod transcendental;
mod values;
mod walk;

pub use arena::{Function, Term, TermId, Terms};
pub use class::{Class, Relation};
pub use eval::{Assignment, Evaluator};
pub use format::Format;
pub use groups::connected;
pub use node::{Arith, Edge, FunctionId, Op, Sort};
pub use number::{Dyadic, all_ones, signed, wrap};
pub use rounding::Rounding;
pub use transcendental::Transcendental;
pub use values::{random_value, special_floats, special_integers};
pub use walk::{Rewriter, conjuncts, fingerprint, reachable, variables};

/// The value of a term: its bits. A float that is NaN has the bits of [`Format::nan`].
pub type Bits = dashu_int::UBig;
