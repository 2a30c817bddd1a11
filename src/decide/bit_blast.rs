//! Rung 5: the plain translation. Everything is exact, and the only lemma is that a function gives equal results on
//! equal arguments.

use super::abstraction::concrete;
use super::lemmas::functional_consistency;
use super::{Finding, Stop};
use crate::smt::{Answer, Script, solve};
use crate::term::Term;
use crate::work::Budget;

pub fn find(query: Term<'_>, budget: &Budget) -> Finding {
    let mut formulas = functional_consistency(query);
    formulas.push(query);
    let script = Script::new(&formulas, &|_| false);
    match solve(&script, budget) {
        Answer::Unsatisfiable => Finding::Nowhere(()),
        Answer::Unknown => Finding::GaveUp(Stop::Solver),
        Answer::Satisfiable(model) => Some(concrete(&model, script.unknowns()))
            .filter(|point| point.holds(query))
            .map_or(Finding::GaveUp(Stop::SpuriousModel), Finding::At),
    }
}
