//! Takes each goal of an obligation up the ladder, and collects witnesses on the way.

use rustc_hash::FxHashSet;

use super::answer::{incomplete, out_of_time};
use super::schedule::{self, LADDER, Tactic};
use super::{Options, Rung, Traced};
use crate::decide::{Abstraction, Decider, Finding, Query, Stop, Technique};
use crate::guess::{Candidates, Guesser};
use crate::refine::{Goal, Goals, Obligation, Theorem};
use crate::refute::{self, Satisfied, Search};
use crate::semantics::Caveat;
use crate::term::Assignment;
use crate::verdict::Method;
use crate::work::Budget;

/// How many witnesses one goal may collect.
const MAX_WITNESSES: usize = 64;
/// How many points a search may pass over because the solver would be needed to judge them.
const MAX_UNCLEAR: usize = 40;

pub enum Decision<'t> {
    Proved(Theorem<'t>),
    /// No choice of the source makes the obligation hold at this point.
    Refuted(Assignment, Method),
    Open(Caveat),
}

/// How one tactic ended on one goal.
enum End {
    Closed,
    Refuted(Assignment),
    GaveUp(Stop),
    /// It has given up on the same query for another lane.
    Repeated,
    TooManyWitnesses,
    /// It found a point that could not be judged.
    Unclear,
}

impl Tactic {
    fn rung(self) -> (Rung, Method) {
        match self {
            Self::Cases => (Rung::Simplify, Method::Simplify),
            Self::Search(_) => (Rung::Search, Method::Search),
            Self::Abstract(_) => (Rung::Abstract, Method::Abstract),
            Self::Enumerate => (Rung::Enumerate, Method::Enumerate),
            Self::BitBlast => (Rung::BitBlast, Method::BitBlast),
        }
    }
}

/// The ladder with one particular libm, for a question on which no verdict rests.
pub fn probe<'t>(obligation: &Obligation<'t>, options: &Options, budget: &Budget) -> Decision<'t> {
    let simplifies = options.rungs.contains(&Rung::Simplify);
    climb(Goals::rough(obligation, simplifies), &Guesser::new(obligation, simplifies, false), options, budget)
}

pub fn climb<'t>(
    mut goals: Goals<'t>,
    guesser: &Guesser<'t>,
    options: &Options,
    budget: &Budget,
) -> Decision<'t> {
    let (simplifies, (obligation, all)) = (options.rungs.contains(&Rung::Simplify), goals.open());
    let begin = |goal| (!budget.is_spent()).then(|| Climber::new(goal, guesser));
    let Some(mut open) = all.iter_mut().map(begin).collect::<Option<Vec<_>>>() else {
        return Decision::Open(out_of_time());
    };
    let mut ladder =
        Ladder { obligation, options, budget, decider: Decider::default(), given_up: FxHashSet::default() };
    let mut dearest = if simplifies { Method::Simplify } else { Method::BitBlast };
    for (tactic, attempt) in LADDER.into_iter().filter(|(tactic, _)| options.rungs.contains(&tactic.rung().0))
    {
        let method = tactic.rung().1;
        for climber in &mut open {
            if budget.is_spent() {
                return Decision::Open(out_of_time());
            }
            match attempt.run(budget, |allowance| ladder.apply(tactic, climber, allowance)) {
                End::Refuted(point) => return Decision::Refuted(point, method),
                End::Closed if !simplifies => dearest = method,
                // A search proves nothing itself, but it can find the witness with which the goal simplifies away.
                End::Closed if method != Method::Search => dearest = dearest.max(method),
                _ => {}
            }
        }
        open.retain(|climber| !climber.goal.is_closed());
        ladder.given_up.clear();
    }
    let caveat = || if budget.is_spent() { out_of_time() } else { incomplete() };
    goals.finish(dearest).map_or_else(|| Decision::Open(caveat()), Decision::Proved)
}

/// A goal, and what has been learnt about it.
struct Climber<'g, 't> {
    goal: &'g mut Goal<'t>,
    candidates: Candidates<'g, 't>,
    /// The points that called for a new witness.
    history: Vec<Assignment>,
    abstraction: Abstraction<'t>,
}

impl<'g, 't> Climber<'g, 't> {
    fn new(goal: &'g mut Goal<'t>, guesser: &'g Guesser<'t>) -> Self {
        let candidates = guesser.candidates(goal);
        goal.add(goal.instantiate(&candidates.uniform(0)));
        Self { goal, candidates, history: Vec::new(), abstraction: Abstraction::default() }
    }

    /// Looks for choices of the source at a point where the witnesses so far all fail, and makes a witness of them.
    fn cover(&mut self, point: &Assignment, simplifies: bool, solver: Option<&Budget>) -> Satisfied {
        let (formula, choices) = (self.goal.formula(), self.goal.choices().iter().copied().collect());
        let satisfy = |solver: Option<&Budget>| {
            formula.terms().with_rules(simplifies, || refute::satisfy(formula, point, &choices, solver))
        };
        let mut satisfied = satisfy(None);
        if matches!(satisfied, Satisfied::Never) {
            return satisfied;
        }
        let guessed =
            self.candidates.guess(formula, point, &self.history).map(|it| self.goal.instantiate(&it));
        let instance = match guessed.filter(|instance| !point.holds(instance.failure())) {
            Some(instance) => instance,
            None => {
                if let (Satisfied::Unclear, Some(budget)) = (&satisfied, solver) {
                    satisfied = schedule::WITNESS.run(budget, |budget| satisfy(Some(budget)));
                }
                let Satisfied::By(values) = satisfied else { return satisfied };
                self.goal.instantiate(&self.candidates.generalize(&values))
            }
        };
        if point.holds(instance.failure()) {
            return Satisfied::Unclear;
        }
        self.goal.add(instance);
        self.history.push(point.clone());
        Satisfied::By(point.clone())
    }
}

struct Ladder<'a, 't> {
    obligation: &'a Obligation<'t>,
    options: &'a Options,
    budget: &'a Budget,
    decider: Decider<'t>,
    /// The queries on which the current tactic has given up.
    given_up: FxHashSet<[u8; 32]>,
}

impl<'t> Ladder<'_, 't> {
    fn apply(&mut self, tactic: Tactic, climber: &mut Climber<'_, 't>, allowance: &Budget) -> End {
        if climber.goal.is_closed() {
            return End::Closed;
        }
        let query = Query::new(climber.goal.query());
        if self.given_up.contains(&query.digest()) {
            return End::Repeated;
        }
        let end = self.pursue(tactic, climber, query, allowance);
        self.given_up.extend((!climber.goal.is_closed()).then_some(query.digest()));
        end
    }

    /// Asks the tactic for points, until there is none left, one replays, or it gives up. Only finding them counts
    /// against its allowance.
    fn pursue(
        &mut self,
        tactic: Tactic,
        climber: &mut Climber<'_, 't>,
        mut query: Query<'t>,
        allowance: &Budget,
    ) -> End {
        let (simplifies, budget) = (self.options.rungs.contains(&Rung::Simplify), self.budget);
        let (mut search, mut unclear) = (None, 0);
        while climber.history.len() < MAX_WITNESSES {
            let Climber { goal, candidates, abstraction, .. } = climber;
            let decide = |technique: Technique<'_, 't>, decider: &mut Decider<'t>| {
                decider.decide(query, technique, allowance)
            };
            let finding = match (self.decider.recall(query), tactic) {
                (Some(evidence), _) => Finding::Nowhere(evidence),
                (_, Tactic::Cases) => {
                    if !goal.choices().is_empty() {
                        goal.try_alone(goal.instantiate(&candidates.uniform(1)));
                    }
                    if goal.is_closed() {
                        return End::Closed;
                    }
                    decide(Technique::Cases, &mut self.decider)
                }
                (_, Tactic::Search(samples)) => search
                    .get_or_insert_with(|| Search::new(goal.formula(), samples))
                    .find(goal.query(), allowance)
                    .map_or(Finding::GaveUp(Stop::Samples), Finding::At),
                (_, Tactic::Abstract(effort)) => {
                    decide(Technique::Abstract(abstraction, effort), &mut self.decider)
                }
                (_, Tactic::Enumerate) => {
                    decide(Technique::Enumerate(self.options.threads), &mut self.decider)
                }
                (_, Tactic::BitBlast) => decide(Technique::BitBlast, &mut self.decider),
            };
            let point = match finding {
                Finding::At(point) => point,
                Finding::GaveUp(stop) => return End::GaveUp(stop),
                Finding::Nowhere(evidence) => {
                    goal.close(&evidence);
                    return End::Closed;
                }
            };
            let replays = || {
                schedule::REPLAY.run(budget, |budget| refute::fails(self.obligation, &point, Some(budget)))
            };
            match climber.cover(&point, simplifies, search.is_none().then_some(budget)) {
                Satisfied::Never if replays() => return End::Refuted(point),
                Satisfied::By(_) => {
                    query = Query::new(climber.goal.query());
                    if simplifies
                        && let Finding::Nowhere(evidence) =
                            self.decider.decide(query, Technique::Cases, allowance)
                    {
                        climber.goal.close(&evidence);
                    }
                    if climber.goal.is_closed() {
                        return End::Closed;
                    }
                }
                _ if search.is_some() && unclear < MAX_UNCLEAR => unclear += 1,
                _ => return End::Unclear,
            }
        }
        End::TooManyWitnesses
    }
}

impl Traced for End {
    fn summary(&self) -> String {
        match self {
            Self::Closed => "proved".to_owned(),
            Self::Refuted(_) => "refuted".to_owned(),
            Self::GaveUp(stop) => format!("gave up: {stop}"),
            Self::Repeated => "gave up: as on another goal with the same query".to_owned(),
            Self::TooManyWitnesses => format!("gave up: {MAX_WITNESSES} witnesses are not enough"),
            Self::Unclear => "gave up: it is unclear whether the source can match a point".to_owned(),
        }
    }
}

impl Traced for Decision<'_> {
    fn summary(&self) -> String {
        match self {
            Self::Proved(_) => "proved".to_owned(),
            Self::Refuted(..) => "refuted".to_owned(),
            Self::Open(caveat) => caveat.summary(),
        }
    }
}

impl Traced for Satisfied {
    fn summary(&self) -> String {
        match self {
            Self::By(_) => "found",
            Self::Never => "there is none",
            Self::Unclear => "gave up: the solver gave no answer",
        }
        .to_owned()
    }
}
