//! Goes into the instrumented copy of the crate. `LIFEJACKET_MUTANT` gives the number of the one switch that is on.

use std::sync::LazyLock;

use crate::term::Term;

static ON: LazyLock<Option<usize>> = LazyLock::new(|| std::env::var("LIFEJACKET_MUTANT").ok()?.parse().ok());

pub fn yes(number: usize, condition: bool) -> bool {
    condition || *ON == Some(number)
}

pub fn no(number: usize, condition: bool) -> bool {
    condition && *ON != Some(number)
}

pub fn always(number: usize, condition: Term<'_>) -> Term<'_> {
    if *ON == Some(number) { condition.terms().boolean(true) } else { condition }
}

pub fn never(number: usize, condition: Term<'_>) -> Term<'_> {
    if *ON == Some(number) { condition.terms().boolean(false) } else { condition }
}
