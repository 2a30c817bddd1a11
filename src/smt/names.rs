//! How a script spells a term and its sort.

use crate::term::{Bits, Sort, Term};

pub(super) fn sort(term: Term<'_>) -> String {
    if term.sort() == Sort::BOOL { "Bool".to_owned() } else { format!("(_ BitVec {})", term.width()) }
}

pub(super) fn literal(bits: impl Into<Bits>, width: u32) -> String {
    format!("(_ bv{} {width})", bits.into())
}

pub(super) fn name(term: Term<'_>) -> String {
    match term.value() {
        Some(bits) if term.sort() == Sort::BOOL => bits.is_one().to_string(),
        Some(bits) => literal(bits, term.width()),
        None => format!("t{}", term.index()),
    }
}

/// The term as a bit-vector, even if it is a Boolean.
pub(super) fn vector(term: Term<'_>) -> String {
    if term.sort() == Sort::BOOL { format!("(ite {} #b1 #b0)", name(term)) } else { name(term) }
}
