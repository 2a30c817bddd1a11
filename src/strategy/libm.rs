//! Settles an obligation in which libm may have a say: with facts for a proof, and within its error for a counterexample.

use super::ladder::{self, Decision};
use super::{Options, Rung, schedule};
use crate::guess::Guesser;
use crate::refine::libm::{Family, applications, applications_in, involves_libm};
use crate::refine::{Fault, Goals, Obligation, Theorem};
use crate::refute::{Replayer, Satisfied, Search};
use crate::semantics::{Caveat, Freedom};
use crate::term::{Assignment, Format, Term, reachable};
use crate::verdict::{Method, Reason};
use crate::work::Budget;

/// At how many points a difference is replayed with a good libm, and at how many of those with the solver.
const REPLAYS: usize = 80;
const SOLVED_REPLAYS: usize = 4;
/// How many times fewer samples are drawn if a call's format is too wide for the quick libm.
const WIDE_SLOWDOWN: usize = 8;

/// `replayer` has the same obligation, if a counterexample is wanted.
pub fn settle<'t>(
    obligation: &Obligation<'t>,
    replayer: Option<&Replayer<'t>>,
    options: &Options,
    budget: &Budget,
) -> Decision<'t> {
    let (simplifies, has_libm) = (options.rungs.contains(&Rung::Simplify), involves_libm(obligation));
    let guesser = &Guesser::new(obligation, simplifies, has_libm);
    if !has_libm {
        return ladder::climb(Goals::new(obligation, &[], simplifies), guesser, options, budget);
    }
    let (searches, picks) = (options.rungs.contains(&Rung::Search), picks_an_argument(obligation));
    let options = &options.with_rungs(|rung| !picks || rung != Rung::Search);
    let climb = |facts: &[Family], budget: &Budget| {
        ladder::climb(Goals::new(obligation, facts, simplifies), guesser, options, budget)
    };
    let mut timeout = None;
    for (facts, (attempt, samples)) in
        [(&[][..], schedule::WITHOUT_FACTS), (&Family::ALL, schedule::WITH_FACTS)]
    {
        let suspect;
        (suspect, timeout) = match attempt.run(budget, |budget| climb(facts, budget)) {
            Decision::Proved(theorem) => return Decision::Proved(with_fewest_facts(theorem, climb, budget)),
            Decision::Refuted(point, method) => (Some((point, method)), None),
            Decision::Open(caveat) => (None, Some(caveat).filter(|caveat| caveat.reason == Reason::Timeout)),
        };
        let samples = if searches { samples } else { 0 };
        let search = |replayer| {
            schedule::LIBM_SEARCH.run(budget, |budget| robust_point(replayer, suspect, samples, budget))
        };
        if let Some((point, method)) = replayer.and_then(search) {
            return Decision::Refuted(point, method);
        }
    }
    let message = "whether the two agree depends on results of libm that no standard fixes";
    Decision::Open(timeout.unwrap_or_else(|| Caveat::new(Reason::Libm, message)))
}

/// Where the source picks an argument freely, no sample of an unknown function rules out every pick.
fn picks_an_argument(obligation: &Obligation<'_>) -> bool {
    let read = reachable(applications_in(obligation.source));
    let mut picks =
        obligation.source.choices.iter().filter(|choice| matches!(choice.freedom, Freedom::Any(_)));
    picks.any(|choice| read.binary_search(&choice.variable).is_ok())
}

/// Drops each family of facts, the boldest first, that the proof can do without.
fn with_fewest_facts<'t>(
    mut theorem: Theorem<'t>,
    climb: impl Fn(&[Family], &Budget) -> Decision<'t>,
    budget: &Budget,
) -> Theorem<'t> {
    for family in Family::ALL {
        let others: Vec<Family> = theorem.facts().iter().copied().filter(|&other| other != family).collect();
        if (1..theorem.facts().len()).contains(&others.len())
            && let Decision::Proved(leaner) =
                schedule::FEWER_FACTS.run(budget, |budget| climb(&others, budget))
        {
            theorem = leaner;
        }
    }
    theorem
}

/// A point at which the obligation fails for every libm within the error: the suspect, or one of some samples.
fn robust_point(
    replayer: &Replayer<'_>,
    suspect: Option<(Assignment, Method)>,
    samples: usize,
    budget: &Budget,
) -> Option<(Assignment, Method)> {
    let (formula, robust) = (replayer.obligation().up_to(Fault::Gap), replayer.clone().with_any_libm());
    let is_wide = |term: &Term<'_>| term.is_float() && !Format::Double.contains(term.format());
    let samples = if applications([formula]).iter().any(is_wide) { samples / WIDE_SLOWDOWN } else { samples };
    let (mut search, mut solved) = (Search::new(formula, samples), 0);
    let sampled = std::iter::from_fn(|| Some((search.find(!formula, budget)?, Method::Search)));
    let differs = |(point, _): &(Assignment, Method)| {
        !matches!(replayer.avoids(Fault::Gap, point, None), Satisfied::By(_))
    };
    for (point, method) in suspect.into_iter().chain(sampled).filter(differs).take(REPLAYS) {
        let avoids = match robust.avoids(Fault::Gap, &point, None) {
            Satisfied::Unclear if solved == SOLVED_REPLAYS => break,
            Satisfied::Unclear => {
                solved += 1;
                robust.avoids(Fault::Gap, &point, Some(budget))
            }
            settled => settled,
        };
        if matches!(avoids, Satisfied::Never) {
            return Some((point, method));
        }
    }
    None
}
