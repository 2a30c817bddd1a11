//! The table of rewrite rules.
//!
//! A rule takes a term and gives one that has the same value under every assignment, in every rounding
//! mode that it accepts. Its `shapes` are terms that it is meant for, in the notation of
//! `term::sample`. The soundness test builds each shape at every format and rounding mode, with
//! constants that meet and miss the side conditions, and compares both sides with the evaluator.

mod arithmetic;
mod bits;
mod bounds;
mod compare;
mod convert;
mod elementary;
mod linear;
mod logic;
mod rule;
mod sign;
#[cfg(test)]
mod tests;

pub use bounds::{signed_bounds, significant_bits};
pub use sign::up_to_zero_sign;

use super::{Op, Sort, Term};
use rule::Rule;

#[cfg(test)]
const TABLE: [&[Rule]; 8] = [
    elementary::RULES,
    logic::RULES,
    bits::RULES,
    linear::RULES,
    sign::RULES,
    compare::RULES,
    arithmetic::RULES,
    convert::RULES,
];

fn first<'t>(rules: &[Rule], term: Term<'t>) -> Option<Term<'t>> {
    rules.iter().find_map(|rule| (rule.apply)(term))
}

/// Applies the first of the identities that are always in force.
pub(super) fn elementary(term: Term<'_>) -> Option<Term<'_>> {
    first(elementary::RULES, term)
}

/// Applies the first rule that fits.
pub(super) fn any(term: Term<'_>) -> Option<Term<'_>> {
    let families: &[&[Rule]] = match (term.op(), term.sort()) {
        (Op::Is(_) | Op::Compare(_), _) => &[compare::RULES, convert::RULES],
        (Op::Eq, _) => &[logic::RULES, bits::RULES, compare::RULES],
        (Op::ToInt | Op::Exponent, _) => &[convert::RULES],
        (Op::Ite, Sort::Float(_)) => &[logic::RULES, sign::RULES],
        (_, Sort::Float(_)) => &[sign::RULES, arithmetic::RULES, convert::RULES],
        (_, Sort::Bits(_)) => &[logic::RULES, bits::RULES, linear::RULES],
    };
    elementary(term).or_else(|| families.iter().find_map(|rules| first(rules, term)))
}
