//! Where the model is not exact, and in which direction it errs.
//!
//! A proof needs a model that has every real run, and a counterexample needs a run that is real. So each
//! approximation says which of the two it stands in the way of, and on which runs.

use crate::term::Term;
use crate::verdict::{Assumption, Reason};

#[derive(Clone)]
pub struct Approximation<'t> {
    /// The runs that it concerns.
    pub when: Term<'t>,
    pub direction: Direction,
}

#[derive(Clone)]
pub enum Direction {
    /// The model may miss a real difference. A proof must show that these runs do not happen.
    Under(Caveat),
    /// The same, but a proof may take it on trust that they do not, if it says so.
    Assumed(Assumption),
    /// The model may show a difference that is not real. One within the scope is no counterexample.
    Over(Scope, Caveat),
    /// The model does not follow these runs to their end, so they stand in the way of both verdicts.
    Both(Caveat),
}

/// What an `unknown` verdict says when an approximation is in the way.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Caveat {
    pub reason: Reason,
    pub message: String,
}

/// The differences that an over-approximation may cause.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    Everything,
    /// Those that involve a call: whether it is made, what it is given, what it gives.
    Call,
    /// Any, on a run where the correctly rounded libm is given an `errno` that is meant for one that errs.
    Errno,
    /// Those that involve what a callee does to memory.
    Memory,
    /// Those in the memory that the caller gets back.
    Exit,
}

impl Caveat {
    pub fn new(reason: Reason, message: impl Into<String>) -> Self {
        Self { reason, message: message.into() }
    }
}
