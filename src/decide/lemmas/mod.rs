//! The table of lemmas: facts about operations that the abstraction leaves opaque.
//!
//! A lemma takes one or two applications of operations and gives a formula that is true under every
//! assignment, in every rounding mode that it accepts. Like a rewrite rule it has `shapes`, on which the
//! soundness test evaluates it. Lemmas are built without the rewrite rules, which would fold away just the
//! facts that the solver lacks.

mod application;
mod conversion;
mod lemma;
mod pairs;
mod product;
mod sum;
#[cfg(test)]
mod tests;

pub use application::Application;
use application::{ORDER_WIDTH, one, order, rounded_between};
pub use lemma::Timing;
use lemma::{Lemma, Statement, lemmas};

use crate::term::{Op, Term, reachable};

fn table() -> impl Iterator<Item = &'static Lemma> {
    [sum::LEMMAS, product::LEMMAS, conversion::LEMMAS, pairs::LEMMAS].into_iter().flatten()
}

/// The lemmas of one timing about an application, alone and with each of the `partners`.
pub fn about<'t>(application: &Application<'t>, partners: &[Term<'t>], timing: Timing) -> Vec<Term<'t>> {
    let partners: Vec<Application<'t>> = partners.iter().map(|&partner| Application::of(partner)).collect();
    let mut found = Vec::new();
    for lemma in table().filter(|lemma| lemma.timing == timing) {
        match lemma.statement {
            Statement::One(state) => found.extend(state(application)),
            Statement::Two(state) => found.extend(partners.iter().filter_map(|partner| {
                if partner.result < application.result {
                    state(partner, application)
                } else {
                    state(application, partner)
                }
            })),
        }
    }
    found
}

/// All lemmas that relate two applications.
pub fn between<'t>(first: &Application<'t>, second: &Application<'t>) -> Vec<Term<'t>> {
    let state =
        |lemma: &Lemma| if let Statement::Two(state) = lemma.statement { state(first, second) } else { None };
    table().filter_map(state).collect()
}

/// That each unknown function in a formula gives equal results on equal arguments.
pub fn functional_consistency(formula: Term<'_>) -> Vec<Term<'_>> {
    let calls = reachable([formula])
        .into_iter()
        .filter(|term| matches!(term.op(), Op::Apply(_)))
        .map(Application::of);
    let calls: Vec<Application<'_>> = calls.collect();
    let earlier = |(position, call): (usize, _)| {
        calls[..position].iter().filter_map(move |other| pairs::congruence(other, call))
    };
    calls.iter().enumerate().flat_map(earlier).collect()
}
