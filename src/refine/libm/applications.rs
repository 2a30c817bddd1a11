//! Finds the terms whose values are up to libm.

use crate::refine::Obligation;
use crate::semantics::Behaviour;
use crate::term::{Term, reachable};

pub fn involves_libm(obligation: &Obligation<'_>) -> bool {
    !applications(obligation.parts.iter().map(|part| part.holds)).is_empty()
}

/// The terms among these and their operands that are up to libm, inner ones first.
pub fn applications<'t>(roots: impl IntoIterator<Item = Term<'t>>) -> Vec<Term<'t>> {
    reachable(roots).into_iter().filter(|term| term.is_up_to_libm()).collect()
}

/// The terms that are up to libm in all that one side computes.
pub fn applications_in<'t>(side: &Behaviour<'t>) -> Vec<Term<'t>> {
    let lanes = side.steps.iter().flat_map(|step| &step.value).chain(&side.result).chain(&side.result_again);
    applications(lanes.map(|lane| lane.value).chain(side.exceptions.possible).chain([side.undefined]))
}
