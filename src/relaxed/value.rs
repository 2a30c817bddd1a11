//! The reals, extended by NaN and the infinities.

use Value::{Infinite, Real};

use super::algebra::Product;
use super::signs::Signs;
use crate::term::{Op, Term};

/// Whether the term is an operation whose result can differ from the real one.
pub fn is_rounding(term: Term<'_>) -> bool {
    matches!(term.op(), Op::Rounded(..)) && term.widened_from().is_none() || term.transcendental().is_some()
}

#[derive(Clone, Debug)]
pub enum Value {
    Real(Product),
    /// With the signs that it may have.
    Infinite(Signs),
    Nan,
}

impl Value {
    pub fn integer(value: i32) -> Self {
        Real(Product::integer(value))
    }

    pub fn negated(&self) -> Self {
        match self {
            Real(value) => Real(value.negated()),
            Infinite(Signs::POSITIVE) => Infinite(Signs::NEGATIVE),
            Infinite(Signs::NEGATIVE) => Infinite(Signs::POSITIVE),
            other => other.clone(),
        }
    }
}
