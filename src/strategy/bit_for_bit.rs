//! The check of a pair with its rewrite flags ignored, in each environment that it reads.

use std::cell::Cell;

use super::answer::{Unproved, incomplete, out_of_time};
use super::{Decision, Options, Rung, libm, schedule};
use crate::refine::{Encoding, Fault, Obligation, Pair, Partial, Proof, Theorem};
use crate::refute::{self, Counterexample, Replayer, Search};
use crate::semantics::{Caveat, Direction, Environment, NanMode, Reading, Scope};
use crate::term::Assignment;
use crate::verdict::{Method, Reason};
use crate::work::Budget;

/// How often a loop of unknown length is followed round. Most bugs show in its first pass, where the formula is small.
pub const UNROLLINGS: [usize; 3] = [1, 2, 4];
/// A fault of a vectorized loop shows only after as many rounds as it has lanes. So a loop is searched this deep too, if
/// neither side ran more than `SMALL` instructions at the last of those depths.
const DEEP: usize = 16;
const SMALL: usize = 100;
/// How many samples are drawn in search of an error that is no longer reported.
const ERRNO_SAMPLES: usize = 100;

/// A proof with its notes.
type Checked<P> = Result<(P, Vec<String>), Unproved>;

/// A difference in NaN bits is reported only if it is the worst.
pub fn check(pair: Pair<'_>, options: &Options, budget: &Budget) -> Checked<Proof> {
    let checked = in_each_environment(pair, options, budget);
    if !matches!(&checked, Err(Unproved::Refuted(example)) if example.reason == Reason::NanBits) {
        return checked;
    }
    let lenient = pair.read_as(Reading { nan: NanMode::Any, ..pair.reading() });
    match schedule::ANY_NAN.run(budget, |budget| in_each_environment(lenient, options, budget)) {
        graver @ Err(Unproved::Refuted(_)) => graver,
        _ => checked,
    }
}

pub fn in_each_environment(pair: Pair<'_>, options: &Options, budget: &Budget) -> Checked<Proof> {
    let (mut parts, mut notes, mut open) = (Vec::new(), Vec::new(), None);
    let mut next = Some(Environment::default());
    while let Some(environment) = next {
        let steps = Cell::new(0);
        let at = |unroll| {
            pair.encode(&environment, unroll, |it| {
                steps.set(it.obligation().source.steps.len().max(it.obligation().target.steps.len()));
                (decide(it, options, budget), it.next_environment(), cut_off(it.obligation()).is_some())
            })
        };
        let mut checked = at(UNROLLINGS[0]).map_err(|unsupported| Unproved::Unsupported(unsupported.0))?;
        for &unroll in &UNROLLINGS[1..] {
            if matches!(&checked.0, Err(Unproved::Open(_))) && checked.2 && !budget.is_spent() {
                tracing::trace!("following each loop round {unroll} times");
                // What is too large to encode at this depth was still searched at the last.
                checked = at(unroll).unwrap_or(checked);
            }
        }
        if matches!(&checked.0, Err(Unproved::Open(_)))
            && checked.2
            && steps.get() <= SMALL
            && let Some(example) = deep_search(pair, &environment, options, budget)
        {
            return Err(Unproved::from(Ok(example)));
        }
        next = checked.1;
        match checked.0 {
            Ok((part, own)) => {
                parts.push(part);
                notes.extend(own);
            }
            Err(Unproved::Open(caveat)) => open = open.or(Some(caveat)),
            Err(refuted) => return Err(refuted),
        }
    }
    notes.dedup();
    let proof = Partial::assemble(parts).ok_or_else(|| Unproved::Open(open.unwrap_or_else(incomplete)))?;
    Ok((proof, notes))
}

fn deep_search(
    pair: Pair<'_>,
    environment: &Environment,
    options: &Options,
    budget: &Budget,
) -> Option<Counterexample> {
    let search = |encoding: &Encoding<'_>| {
        let (replayer, options) = (Replayer::new(encoding), options.with_rungs(|rung| rung == Rung::Search));
        let attempt =
            |budget: &Budget| libm::settle(encoding.obligation(), Some(&replayer), &options, budget);
        let Decision::Refuted(point, method) = schedule::DEEP_SEARCH.run(budget, attempt) else {
            return None;
        };
        counterexample(&replayer, &point, method, budget).ok()
    };
    let is_wanted = options.rungs.contains(&Rung::Search) && !budget.is_spent();
    is_wanted.then(|| pair.encode(environment, DEEP, search).ok()).flatten().flatten()
}

fn cut_off<'o>(obligation: &'o Obligation<'_>) -> Option<&'o Caveat> {
    obligation.gaps().map(|(_, caveat)| caveat).find(|caveat| caveat.reason == Reason::Loop)
}

fn decide(encoding: &Encoding<'_>, options: &Options, budget: &Budget) -> Checked<Partial<Proof>> {
    let (obligation, replayer) = (encoding.obligation(), &Replayer::new(encoding));
    let cut_off = cut_off(obligation);
    let settle =
        |options: &Options, budget: &Budget| libm::settle(obligation, Some(replayer), options, budget);
    let attempt = |budget: &Budget| match settle(options, budget) {
        Decision::Proved(_) if !obligation.in_gap().is_false() => {
            within_model(obligation, options, budget).map_or_else(Decision::Open, Decision::Proved)
        }
        Decision::Open(caveat) => Decision::Open(cut_off.cloned().unwrap_or(caveat)),
        decided => decided,
    };
    let decision = if cut_off.is_none() {
        attempt(budget)
    } else {
        let search =
            |budget: &Budget| settle(&options.with_rungs(|rung| rung as u8 <= Rung::Search as u8), budget);
        match options.rungs.contains(&Rung::Search).then(|| schedule::LOOP_SEARCH.run(budget, search)) {
            Some(refuted @ Decision::Refuted(..)) => refuted,
            _ => schedule::UNROLLED.run(budget, attempt),
        }
    };
    match decision {
        Decision::Proved(theorem) => {
            let note =
                drops_errno(obligation, budget).then(|| "the target drops a write of errno".to_owned());
            Ok((encoding.discharge(&theorem).map_err(Unproved::Open)?, note.into_iter().collect()))
        }
        Decision::Refuted(point, method) => Err(counterexample(replayer, &point, method, budget)
            .or_else(|caveat| on_exact_runs(replayer, options, budget).ok_or(caveat))
            .into()),
        Decision::Open(caveat) => Err(Unproved::Open(caveat)),
    }
}

/// The theorem that the obligation holds and that no run leaves the model, or else the first way out of it.
pub fn within_model<'t>(
    obligation: &Obligation<'t>,
    options: &Options,
    budget: &Budget,
) -> Result<Theorem<'t>, Caveat> {
    match schedule::WITHIN_MODEL
        .run(budget, |budget| libm::settle(&obligation.within_model(), None, options, budget))
    {
        Decision::Proved(theorem) => Ok(theorem),
        _ => Err(obligation.gaps().next().map_or_else(incomplete, |(_, caveat)| caveat.clone())),
    }
}

/// The simplest counterexample near a point that fails.
pub fn counterexample(
    replayer: &Replayer<'_>,
    point: &Assignment,
    method: Method,
    budget: &Budget,
) -> Result<Counterexample, Caveat> {
    let replayer = &replayer.clone().with_any_libm();
    let replay = |point: &Assignment| schedule::REPLAY.run(budget, |budget| replayer.replay(point, budget));
    let failure = replay(point).ok_or_else(out_of_time)?;
    let simpler = shrink(replayer, point, failure.fault(), budget);
    // Simple values can make pointers alias, which the model may not be exact about.
    let simplest = simpler.and_then(|point| replay(&point)?.counterexample(method).ok());
    simplest.map_or_else(|| failure.counterexample(method), Ok)
}

pub fn shrink(
    replayer: &Replayer<'_>,
    point: &Assignment,
    fault: Fault,
    budget: &Budget,
) -> Option<Assignment> {
    schedule::SHRINK.run(budget, |budget| {
        schedule::SHRINK_QUERIES.run(budget, |solver| refute::shrink(replayer, point, fault, budget, solver))
    })
}

/// Another counterexample, for when the first lay on an over-approximated run. Which comes first is a matter of luck.
fn on_exact_runs(replayer: &Replayer<'_>, options: &Options, budget: &Budget) -> Option<Counterexample> {
    let inexact = replayer
        .obligation()
        .approximations()
        .filter(|it| matches!(it.direction, Direction::Over(Scope::Everything, _)));
    let (source, target) = (replayer.obligation().source, replayer.obligation().target);
    let confusable = crate::semantics::effects::confusable(&source.effects, &target.effects);
    let inexact = Some(inexact.fold(confusable, |all, it| all | it.when)).filter(|it| !it.is_constant())?;
    let replayer = &replayer.clone().excusing(|_, _| inexact);
    schedule::OTHER_RUNS.run(budget, |budget| {
        match libm::settle(replayer.obligation(), Some(replayer), options, budget) {
            Decision::Refuted(point, method) => counterexample(replayer, &point, method, budget).ok(),
            Decision::Proved(_) | Decision::Open(_) => None,
        }
    })
}

/// Whether a sample shows the source reporting an error in `errno`, and the target not.
fn drops_errno(obligation: &Obligation<'_>, budget: &Budget) -> bool {
    let (source, target) = (obligation.source, obligation.target);
    if source.errno.is_false() || source.errno == target.errno {
        return false;
    }
    let poisons =
        source.steps.iter().flat_map(|step| step.value.iter().map(|lane| step.reached & lane.poison));
    let query = source.errno & !target.errno & !source.undefined & !obligation.world.terms.any(poisons);
    schedule::DROPPED_ERRNO
        .run(budget, |budget| Search::new(query, ERRNO_SAMPLES).find(query, budget))
        .is_some()
}
