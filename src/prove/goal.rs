//! The independent pieces of an obligation, and the witnesses that each has collected.

use rustc_hash::{FxHashMap, FxHashSet};

use super::abstraction::Abstraction;
use super::budget::Budget;
use super::cases;
use super::groups::connected;
use super::obligation::{Fault, Obligation, Part};
use super::replay::{self, Satisfied};
use super::witness::{Candidates, Witness};
use crate::semantics::Choice;
use crate::term::{Assignment, Term, variables};

/// Parts that must be proved together, because they share choices of the source or concern one lane.
pub struct Goal<'o, 't> {
    formula: Term<'t>,
    /// The formula's parts that are about NaN bits, and the others.
    halves: [Term<'t>; 2],
    candidates: Candidates<'o, 't>,
    simplifies: bool,
    /// True where the formula is false under every witness so far.
    query: Term<'t>,
    /// The points that called for a new witness.
    history: Vec<Assignment>,
    pub abstraction: Abstraction<'t>,
}

/// What a point at which the query is true turns out to be.
pub enum Examined {
    /// No choice of the source makes the goal hold there.
    Fails,
    /// Some choice does, and the goal has a new witness that makes it.
    Covered,
    Unclear,
}

/// Splits an obligation into goals that share no choice of the source, so that each can have its own witnesses.
/// `None` if the time runs out.
pub fn split<'o, 't>(
    obligation: &'o Obligation<'t>,
    simplifies: bool,
    budget: &Budget,
) -> Option<Vec<Goal<'o, 't>>> {
    let prepare = |part: &Part<'t>| Part {
        holds: if simplifies { part.holds.simplified() } else { part.holds },
        ..*part
    };
    let parts: Vec<Part<'t>> =
        obligation.parts.iter().map(prepare).filter(|part| !part.holds.is_true()).collect();
    let index = |choices: &'t [Choice<'t>]| choices.iter().map(|choice| (choice.variable, choice)).collect();
    let (source, target): (FxHashMap<_, _>, FxHashMap<_, _>) =
        (index(&obligation.source.choices), index(&obligation.target.choices));
    // One call of the solver serves all parts about one reading of a lane.
    let lane = |part: &Part<'t>| Some(2 * part.compared?.position + usize::from(part.fault == Fault::Undef));
    let labelled: Vec<_> = parts.iter().map(|part| (part.holds, lane(part))).collect();
    let goal = |positions: Vec<usize>| {
        let parts: Vec<Part<'t>> = positions.into_iter().map(|position| parts[position]).collect();
        let half = |nan: bool| {
            obligation
                .world
                .terms
                .all(parts.iter().filter(|part| (part.fault == Fault::NanBits) == nan).map(|part| part.holds))
        };
        let halves = [half(true), half(false)];
        let variables = variables(halves[0] & halves[1]);
        let own = variables.iter().filter_map(|variable| source.get(variable).copied()).collect();
        let others = variables.iter().filter(|variable| !source.contains_key(variable));
        let (theirs, inputs): (Vec<_>, Vec<_>) = others.partition(|variable| target.contains_key(variable));
        let theirs: Vec<&Choice<'t>> = theirs.iter().map(|variable| target[variable]).collect();
        Goal::new(halves, Candidates::new(own, &theirs, &inputs, &parts, simplifies), simplifies)
    };
    connected(&labelled, &|variable| source.contains_key(&variable))
        .into_iter()
        .map(|positions| (!budget.is_spent()).then(|| goal(positions)))
        .collect()
}

impl<'o, 't> Goal<'o, 't> {
    fn new(halves: [Term<'t>; 2], candidates: Candidates<'o, 't>, simplifies: bool) -> Self {
        let (formula, abstraction) = (halves[0] & halves[1], Abstraction::default());
        let mut goal = Self {
            formula,
            halves,
            candidates,
            simplifies,
            query: formula,
            history: Vec::new(),
            abstraction,
        };
        goal.query = goal.narrowed(goal.failure(&goal.candidates.uniform(0)));
        goal
    }

    pub fn formula(&self) -> Term<'t> {
        self.formula
    }

    pub fn query(&self) -> Term<'t> {
        self.query
    }

    pub fn simplifies(&self) -> bool {
        self.simplifies
    }

    pub fn witness_count(&self) -> usize {
        self.history.len() + 1
    }

    /// True where the formula is false under this witness. NaN bits are mostly settled by cases alone, and
    /// leaving them out then spares the later rungs their choices.
    fn failure(&self, witness: &Witness<'t>) -> Term<'t> {
        self.formula.terms().with_rules(self.simplifies, || {
            let [nan, other] = self.candidates.instantiate(self.halves, witness).map(|half| !half);
            if self.simplifies && cases::refutes(nan) { other } else { nan | other }
        })
    }

    fn narrowed(&self, query: Term<'t>) -> Term<'t> {
        if self.simplifies { cases::propagate(query) } else { query }
    }

    /// Whether the second most likely witness makes the goal simplify to true.
    pub fn has_trivial_witness(&self) -> bool {
        !self.candidates.variables().is_empty()
            && self.narrowed(self.failure(&self.candidates.uniform(1))).is_false()
    }

    /// Looks for choices of the source at a point where the witnesses so far all fail.
    pub fn examine(&mut self, point: &Assignment, budget: &Budget) -> Examined {
        let choices: FxHashSet<Term<'t>> = self.candidates.variables().into_iter().collect();
        let (formula, simplifies) = (self.formula, self.simplifies);
        let satisfy = |budget: &Budget| {
            formula.terms().with_rules(simplifies, || replay::satisfy(formula, point, &choices, budget))
        };
        let without_solver = satisfy(&budget.share(0.0));
        if matches!(without_solver, Satisfied::Never) {
            return Examined::Fails;
        }
        let guessed =
            self.candidates.guess(formula, point, &self.history).map(|witness| self.failure(&witness));
        let failure = match guessed.filter(|&failure| !point.holds(failure)) {
            Some(failure) => failure,
            None => match if matches!(without_solver, Satisfied::Unclear) {
                satisfy(budget)
            } else {
                without_solver
            } {
                Satisfied::Never => return Examined::Fails,
                Satisfied::Unclear => return Examined::Unclear,
                Satisfied::By(values) => self.failure(&self.candidates.generalize(&values)),
            },
        };
        if point.holds(failure) {
            return Examined::Unclear;
        }
        self.query = self.narrowed(self.query & failure);
        self.history.push(point.clone());
        Examined::Covered
    }
}
