//! Rung 5: the plain translation. Everything is exact, and the only lemma is that a function gives equal results on
//! equal arguments.

use super::abstraction::concrete;
use super::budget::Budget;
use super::ladder::Finding;
use super::lemmas::functional_consistency;
use crate::smt::{Answer, Script};
use crate::term::Term;

pub fn find(query: Term<'_>, budget: &Budget) -> Finding {
    let mut formulas = functional_consistency(query);
    formulas.push(query);
    let script = Script::new(&formulas, &|_| false);
    match budget.solve(&script) {
        Answer::Unsatisfiable => Finding::Nowhere,
        Answer::Unknown => Finding::GaveUp,
        Answer::Satisfiable(model) => Some(concrete(&model, script.unknowns()))
            .filter(|point| point.holds(query))
            .map_or(Finding::GaveUp, Finding::At),
    }
}
