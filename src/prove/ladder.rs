//! Tries the deciders on an obligation, cheapest first.

use std::time::Duration;

use rustc_hash::FxHashMap;

use super::abstraction::Effort;
use super::budget::Budget;
use super::goal::{self, Examined, Goal};
use super::obligation::Obligation;
use super::search::Search;
use super::{Method, Options, Outcome, Rung, bit_blast, cases, enumerate, order, replay};
use crate::term::{Assignment, fingerprint};

/// How many witnesses one goal may collect.
const MAX_WITNESSES: usize = 64;

/// How many points a search may pass over because the solver would be needed to judge them.
const MAX_UNCLEAR: usize = 40;

pub enum Decision {
    Proved(Method),
    /// No choice of the source makes the obligation hold at this point. That has been replayed.
    Refuted(Assignment, Method),
    Open(Box<Outcome>),
}

impl Decision {
    fn out_of_time() -> Self {
        Self::Open(Box::new(Outcome::unknown("timeout", "the time ran out")))
    }
}

/// What a decider makes of a query, which is true where the goal fails under every witness so far.
pub enum Finding {
    /// The query is false everywhere.
    Nowhere,
    At(Assignment),
    GaveUp,
}

#[derive(Clone, Copy)]
enum Stage {
    Simplify,
    /// With this effort, in samples.
    Search(usize),
    /// For this share of the time that is left.
    Abstract(Effort, f64),
    /// If it is likely to take no longer than this.
    Enumerate(Duration),
    BitBlast,
}

/// What a call of the solver costs at the least, and what bit-blasting often does.
const SOLVER_CALL: Duration = Duration::from_millis(10);
const BIT_BLASTING: Duration = Duration::from_millis(400);

/// Each decider comes before those that cost more. Enumeration knows its cost in advance, so it has three places.
const STAGES: [Stage; 10] = [
    Stage::Simplify,
    Stage::Search(60),
    Stage::Enumerate(SOLVER_CALL),
    Stage::Abstract(Effort::Lemmas, 0.1),
    Stage::Search(20_000),
    Stage::Enumerate(BIT_BLASTING),
    Stage::Abstract(Effort::Exact, 0.05),
    Stage::Enumerate(Duration::MAX),
    Stage::Abstract(Effort::Exact, 1.0),
    Stage::BitBlast,
];

impl Stage {
    fn rung(self) -> (Rung, Method) {
        match self {
            Self::Simplify => (Rung::Simplify, Method::Simplify),
            Self::Search(_) => (Rung::Search, Method::Search),
            Self::Abstract(..) => (Rung::Abstract, Method::Abstract),
            Self::Enumerate(_) => (Rung::Enumerate, Method::Enumerate),
            Self::BitBlast => (Rung::BitBlast, Method::BitBlast),
        }
    }

    /// How much of the time that is left it may spend on finding points.
    fn share(self) -> f64 {
        match self {
            Self::Search(_) => 0.05,
            Self::Abstract(_, share) => share,
            Self::Enumerate(_) => 0.9,
            Self::Simplify | Self::BitBlast => 1.0,
        }
    }

    /// A search proves nothing itself, but it can find the witness with which the goal simplifies away.
    fn proof_method(self) -> Method {
        if let Self::Search(_) = self { Method::Simplify } else { self.rung().1 }
    }
}

pub fn decide(obligation: &Obligation<'_>, options: &Options, budget: &Budget) -> Decision {
    let simplifies = options.rungs.contains(&Rung::Simplify);
    let Some(mut open) = goal::split(obligation, simplifies, budget) else { return Decision::out_of_time() };
    let mut ladder = Ladder { obligation, threads: options.threads, settled: FxHashMap::default() };
    let mut dearest = if simplifies { Method::Simplify } else { Method::BitBlast };
    for stage in STAGES.into_iter().filter(|stage| options.rungs.contains(&stage.rung().0)) {
        let mut still_open = Vec::new();
        for mut goal in open {
            if budget.is_spent() {
                return Decision::out_of_time();
            }
            match ladder.attempt(stage, &mut goal, budget) {
                Finding::Nowhere if simplifies => dearest = dearest.max(stage.proof_method()),
                Finding::Nowhere => dearest = stage.rung().1,
                Finding::At(point) => return Decision::Refuted(point, stage.rung().1),
                Finding::GaveUp => still_open.push(goal),
            }
        }
        open = still_open;
        ladder.settled.retain(|_, proved| *proved);
    }
    if open.is_empty() {
        Decision::Proved(dearest)
    } else if budget.is_spent() {
        Decision::out_of_time()
    } else {
        Decision::Open(Box::new(Outcome::unknown("incomplete", "no rung that was tried could decide it")))
    }
}

struct Ladder<'o, 't> {
    obligation: &'o Obligation<'t>,
    threads: usize,
    /// The queries that were shown false, and those on which this stage gave up. Lanes often repeat them.
    settled: FxHashMap<[u8; 32], bool>,
}

impl<'t> Ladder<'_, 't> {
    /// Runs one stage until it proves the goal, finds a point that replays, or gives up.
    fn attempt(&mut self, stage: Stage, goal: &mut Goal<'_, 't>, budget: &Budget) -> Finding {
        let first_print = fingerprint(goal.query());
        if self.settled.get(&first_print) == Some(&false) {
            return Finding::GaveUp;
        }
        let (mut print, mut search, mut unclear) = (first_print, None, 0);
        let (allowance, is_search) = (budget.share(stage.share()), matches!(stage, Stage::Search(_)));
        while goal.witness_count() <= MAX_WITNESSES && !budget.is_spent() {
            if goal.query().is_false() || self.settled.get(&print) == Some(&true) {
                return Finding::Nowhere;
            }
            let point = match self.find(stage, goal, &mut search, &allowance) {
                Finding::At(point) => point,
                Finding::GaveUp => break,
                Finding::Nowhere => {
                    self.settled.insert(print, true);
                    return Finding::Nowhere;
                }
            };
            let patience = if is_search { Duration::ZERO } else { budget.left() / 4 };
            match goal.examine(&point, &budget.at_most(patience)) {
                Examined::Fails if replay::confirms(self.obligation, &point, &budget.share(0.5)) => {
                    return Finding::At(point);
                }
                Examined::Covered if goal.simplifies() && cases::refutes(goal.query()) => {
                    return Finding::Nowhere;
                }
                Examined::Covered => print = fingerprint(goal.query()),
                Examined::Fails | Examined::Unclear if is_search && unclear < MAX_UNCLEAR => unclear += 1,
                Examined::Fails | Examined::Unclear => break,
            }
        }
        self.settled.insert(first_print, false);
        Finding::GaveUp
    }

    /// Asks the stage's decider about the goal's query. A search goes on from one call to the next.
    fn find(
        &self,
        stage: Stage,
        goal: &mut Goal<'_, 't>,
        search: &mut Option<Search<'t>>,
        budget: &Budget,
    ) -> Finding {
        let query = goal.query();
        match stage {
            Stage::Simplify if goal.has_trivial_witness() || cases::refutes(query) => Finding::Nowhere,
            Stage::Search(samples) => search
                .get_or_insert_with(|| Search::new(self.obligation, goal.formula(), samples))
                .find(query, budget),
            Stage::Abstract(effort, _) => {
                order::find(query, budget).unwrap_or_else(|| goal.abstraction.find(query, effort, budget))
            }
            Stage::Enumerate(limit) if enumerate::cost(query).is_some_and(|cost| cost <= limit) => {
                enumerate::find(query, self.threads, budget)
            }
            Stage::BitBlast => bit_blast::find(query, budget),
            Stage::Simplify | Stage::Enumerate(_) => Finding::GaveUp,
        }
    }
}
