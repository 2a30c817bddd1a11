//! Checks a proof of an obligation, one independent goal at a time.

use rustc_hash::FxHashSet;

use super::libm::{Family, Informed, involves_libm};
use super::{Fault, Obligation, Part};
use crate::decide::{self, Unsat};
use crate::semantics::Behaviour;
use crate::term::{Rewriter, Term, connected, variables};
use crate::verdict::Method;

/// That an obligation holds, for every libm that has some facts.
pub struct Theorem<'t> {
    /// The source, whose choices are the existential ones, and the parts. `None` if it vouches for nothing.
    claim: Option<(&'t Behaviour<'t>, Vec<Term<'t>>)>,
    facts: Vec<Family>,
    method: Method,
}

impl<'t> Theorem<'t> {
    pub fn proves(&self, obligation: &Obligation<'t>) -> bool {
        self.claim.as_ref().is_some_and(|(source, parts)| {
            std::ptr::eq(*source, obligation.source)
                && obligation.parts.iter().map(|part| &part.holds).eq(parts)
        })
    }

    pub fn facts(&self) -> &[Family] {
        &self.facts
    }

    pub fn method(&self) -> Method {
        self.method
    }
}

/// A theorem in the making.
pub struct Goals<'t> {
    wanted: Theorem<'t>,
    obligation: Obligation<'t>,
    goals: Vec<Goal<'t>>,
}

impl<'t> Goals<'t> {
    /// Of libm, only these facts are known. `simplifies` says whether the rewrite rules and the cases may be used.
    pub fn new(obligation: &Obligation<'t>, facts: &[Family], simplifies: bool) -> Self {
        let informed = involves_libm(obligation).then(|| Informed::new(obligation, facts, simplifies));
        let mut goals = Self::rough(informed.as_ref().map_or(obligation, |it| &it.obligation), simplifies);
        goals.wanted.claim =
            Some((obligation.source, obligation.parts.iter().map(|part| part.holds).collect()));
        goals.wanted.facts = informed.map(|informed| informed.used).unwrap_or_default();
        goals
    }

    /// With one particular libm. That is good enough to guide a guess, and its theorem proves nothing.
    pub fn rough(obligation: &Obligation<'t>, simplifies: bool) -> Self {
        let prepare = |part: &Part<'t>| Part {
            holds: if simplifies { part.holds.simplified() } else { part.holds },
            ..*part
        };
        let parts: Vec<Part<'t>> =
            obligation.parts.iter().map(prepare).filter(|part| !part.holds.is_true()).collect();
        let choices = obligation.source_choices();
        // One call of the solver serves all parts about one reading of a lane.
        let lane =
            |part: &Part<'t>| Some(2 * part.compared?.position + usize::from(part.fault == Fault::Undef));
        let labelled: Vec<_> = parts.iter().map(|part| (part.holds, lane(part))).collect();
        let groups = connected(&labelled, &|variable| choices.contains(&variable)).into_iter();
        let goal = |group: Vec<usize>| {
            Goal::new(group.into_iter().map(|at| parts[at]).collect(), &choices, simplifies)
        };
        Self {
            wanted: Theorem { claim: None, facts: Vec::new(), method: Method::Simplify },
            obligation: obligation.clone(),
            goals: groups.map(goal).collect(),
        }
    }

    /// The obligation with the facts put in, and its goals.
    pub fn open(&mut self) -> (&Obligation<'t>, &mut [Goal<'t>]) {
        (&self.obligation, &mut self.goals)
    }

    /// `None` unless every goal is closed. The method is only for the report.
    pub fn finish(self, method: Method) -> Option<Theorem<'t>> {
        self.goals.iter().all(Goal::is_closed).then_some(Theorem { method, ..self.wanted })
    }
}

/// Parts that must be proved together, because they share choices of the source or concern one lane.
pub struct Goal<'t> {
    parts: Vec<Part<'t>>,
    formula: Term<'t>,
    /// The formula's parts that are about NaN bits, and the others.
    halves: [Term<'t>; 2],
    /// The formula's variables: the source's choices, and the others.
    choices: Vec<Term<'t>>,
    others: Vec<Term<'t>>,
    simplifies: bool,
    /// True at least where no choice of the source makes the formula true.
    query: Term<'t>,
}

/// A goal under one witness.
#[derive(Clone, Copy)]
pub struct Instance<'t> {
    formula: Term<'t>,
    failure: Term<'t>,
}

impl<'t> Instance<'t> {
    /// True where the goal fails under the witness.
    pub fn failure(&self) -> Term<'t> {
        self.failure
    }
}

impl<'t> Goal<'t> {
    fn new(parts: Vec<Part<'t>>, choices: &FxHashSet<Term<'t>>, simplifies: bool) -> Self {
        let terms = parts[0].holds.terms();
        let half = |nan: bool| {
            terms
                .all(parts.iter().filter(|part| (part.fault == Fault::NanBits) == nan).map(|part| part.holds))
        };
        let halves = [half(true), half(false)];
        let formula = halves[0] & halves[1];
        let (choices, others) =
            variables(formula).into_iter().partition(|variable| choices.contains(variable));
        Self { parts, formula, halves, choices, others, simplifies, query: terms.boolean(true) }
    }

    pub fn parts(&self) -> &[Part<'t>] {
        &self.parts
    }

    pub fn formula(&self) -> Term<'t> {
        self.formula
    }

    pub fn choices(&self) -> &[Term<'t>] {
        &self.choices
    }

    pub fn other_variables(&self) -> &[Term<'t>] {
        &self.others
    }

    pub fn query(&self) -> Term<'t> {
        self.query
    }

    pub fn is_closed(&self) -> bool {
        self.query.is_false()
    }

    /// A witness has a term for each choice, which may mention the earlier ones.
    pub fn instantiate(&self, witness: &[Term<'t>]) -> Instance<'t> {
        let failure = self.formula.terms().with_rules(self.simplifies, || {
            let (mut earlier, mut all) = (Rewriter::default(), Rewriter::default());
            for (&choice, &term) in self.choices.iter().zip(witness).filter(|(a, b)| a.sort() == b.sort()) {
                let closed = earlier.rewrite(term);
                earlier.replace(choice, closed);
                all.replace(choice, closed);
            }
            let [nan, other] = self.halves.map(|half| all.rewrite(half)).map(|half| !half);
            // NaN bits are mostly settled by cases alone, and leaving them out spares the later rungs their choices.
            if self.simplifies && decide::refutes(nan) { other } else { nan | other }
        });
        Instance { formula: self.formula, failure }
    }

    /// Leaves in the query only the points at which this witness fails too.
    pub fn add(&mut self, instance: Instance<'t>) {
        if instance.formula == self.formula {
            self.query = self.narrowed(self.query & instance.failure);
        }
    }

    /// Closes the goal if this witness alone plainly does, and else leaves it as it is.
    pub fn try_alone(&mut self, instance: Instance<'t>) {
        let query = self.narrowed(instance.failure);
        if instance.formula == self.formula && query.is_false() {
            self.query = query;
        }
    }

    pub fn close(&mut self, evidence: &Unsat<'t>) {
        if evidence.formula() == self.query {
            self.query = self.query.int(0);
        }
    }

    fn narrowed(&self, query: Term<'t>) -> Term<'t> {
        if self.simplifies { decide::propagate(query) } else { query }
    }
}
