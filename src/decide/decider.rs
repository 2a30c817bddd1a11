//! Applies a technique to a query, and vouches for the result.

use rustc_hash::FxHashSet;

use super::abstraction::{Abstraction, Effort};
use super::{Finding, Stop, bit_blast, cases, enumerate, order};
use crate::term::{Term, fingerprint};
use crate::work::Budget;

/// Evidence that a formula is false under every assignment.
pub struct Unsat<'t>(Term<'t>);

impl<'t> Unsat<'t> {
    pub fn formula(&self) -> Term<'t> {
        self.0
    }
}

pub enum Technique<'a, 't> {
    Cases,
    /// With the lemmas that earlier queries have called for.
    Abstract(&'a mut Abstraction<'t>, Effort),
    /// On this many threads.
    Enumerate(usize),
    BitBlast,
}

/// A formula, with a digest that leaves out the names of its variables.
#[derive(Clone, Copy)]
pub struct Query<'t> {
    formula: Term<'t>,
    digest: [u8; 32],
}

impl<'t> Query<'t> {
    pub fn new(formula: Term<'t>) -> Self {
        Self { formula, digest: fingerprint(formula) }
    }

    pub fn digest(&self) -> [u8; 32] {
        self.digest
    }
}

/// Remembers the queries of one arena that have no solution, since the lanes of a vector often repeat them.
#[derive(Default)]
pub struct Decider<'t> {
    unsatisfiable: FxHashSet<[u8; 32]>,
    arena: std::marker::PhantomData<fn(Term<'t>) -> Term<'t>>,
}

impl<'t> Decider<'t> {
    pub fn recall(&self, query: Query<'t>) -> Option<Unsat<'t>> {
        self.unsatisfiable.contains(&query.digest).then_some(Unsat(query.formula))
    }

    pub fn decide(
        &mut self,
        query: Query<'t>,
        technique: Technique<'_, 't>,
        budget: &Budget,
    ) -> Finding<Unsat<'t>> {
        let Query { formula, digest } = query;
        let finding = match technique {
            Technique::Cases if cases::refutes(formula) => Finding::Nowhere(()),
            Technique::Cases => Finding::GaveUp(Stop::Cases),
            Technique::Abstract(abstraction, effort) => {
                order::find(formula, budget).unwrap_or_else(|| abstraction.find(formula, effort, budget))
            }
            Technique::Enumerate(threads) => enumerate::find(formula, threads, budget),
            Technique::BitBlast => bit_blast::find(formula, budget),
        };
        match finding {
            Finding::Nowhere(()) => {
                self.unsatisfiable.insert(digest);
                Finding::Nowhere(Unsat(formula))
            }
            Finding::At(point) => Finding::At(point),
            Finding::GaveUp(stop) => Finding::GaveUp(stop),
        }
    }
}
