//! The check of a pair whose source has rewrite flags, once it has not been proved bit for bit.

#![allow(clippy::result_large_err, reason = "the error is the answer, and is returned once for each pair")]

use super::answer::{Answer, Unproved, incomplete};
use super::bit_for_bit::{UNROLLINGS, shrink, within_model};
use super::{Decision, Options, libm, schedule};
use crate::refine::{Encoding, Obligation, Pair, Partial, Theorem};
use crate::refute::Counterexample;
use crate::relaxed::{self, Adopted, Relaxation, Trial};
use crate::semantics::{Caveat, Environment};
use crate::verdict::{Accuracy, Reason};
use crate::work::Budget;

pub fn check(pair: Pair<'_>, exact: &Unproved, options: &Options, budget: &Budget) -> Answer {
    if let Some(caveat) = relaxed::beyond_the_reals(pair) {
        return Answer::Unknown(caveat);
    }
    let (mut parts, mut estimate, mut open) = (Vec::new(), None, None);
    let mut next = Some(Environment::default());
    while let Some(environment) = next {
        let judge = |it: &Encoding<'_>| (in_environment(it, exact, options, budget), it.next_environment());
        let judged;
        (judged, next) = match pair.encode(&environment, UNROLLINGS[2], judge) {
            Ok(judged) => judged,
            Err(unsupported) => return Answer::Unsupported(unsupported.0),
        };
        match judged {
            Ok((part, accuracy)) => {
                parts.push(part);
                estimate.get_or_insert(accuracy);
            }
            Err(Answer::Unknown(caveat)) => open = open.or(Some(caveat)),
            Err(refuted) => return refuted,
        }
    }
    match Partial::assemble(parts) {
        Some(relaxation) => Answer::Relaxed(relaxation, estimate.flatten()),
        None => Answer::Unknown(open.unwrap_or_else(incomplete)),
    }
}

type Judged = Result<(Partial<Relaxation>, Option<Box<Accuracy>>), Answer>;

fn in_environment(encoding: &Encoding<'_>, exact: &Unproved, options: &Options, budget: &Budget) -> Judged {
    let trial =
        &schedule::REWRITES.run(budget, |budget| Trial::new(encoding, budget)).map_err(Answer::Unknown)?;
    let known = if let Unproved::Refuted(example) = exact { Some(&**example) } else { None };
    if let Some(violation) = known.and_then(|example| trial.unexcused(example)) {
        return Err(Answer::Incorrect(violation, None));
    }
    let real_counterexample =
        || schedule::REAL_SEARCH.run(budget, |budget| trial.real_counterexample(budget));
    if !trial.is_traced()
        && let Some(refutation) = real_counterexample()
    {
        return Err(refutation.into());
    }
    let remainder = trial.remainder(Adopted::Covered);
    let attempt = if trial.is_traced() { schedule::REMAINDER } else { schedule::UNTRACED_REMAINDER };
    if let Some(remainder) = &remainder
        && let Ok(theorem) = attempt.run(budget, |budget| prove(remainder, options, budget))
    {
        return relax(trial, &theorem, known, options, budget);
    }

    let missing_flag = trial.remainder(Adopted::All).and_then(|remainder| {
        schedule::MISSING_FLAG.run(budget, |budget| {
            trial.missing_flag(&prove(&remainder, options, budget).ok()?, known, budget)
        })
    });
    let other_fault = |budget: &Budget| {
        let replayer = trial.outside_rewrites();
        let Decision::Refuted(point, method) =
            libm::settle(replayer.obligation(), Some(&replayer), options, budget)
        else {
            return None;
        };
        let replayer = &replayer.with_any_libm();
        let fault = replayer.replay(&point, budget)?.fault();
        let simpler = shrink(replayer, &point, fault, budget);
        let simplest =
            simpler.and_then(|point| trial.other_fault(&point, method, budget)).filter(Result::is_ok);
        simplest.or_else(|| trial.other_fault(&point, method, budget))
    };
    let refutation = (missing_flag.map(Ok))
        .or_else(|| trial.is_traced().then(real_counterexample)?)
        .or_else(|| trial.has_say().then(|| schedule::OTHER_FAULT.run(budget, other_fault))?);
    let message =
        "a rewrite flag may permit the change, but it was neither proved nor refuted over the reals";
    Err(match (refutation, exact) {
        (Some(refutation), _) => refutation.into(),
        (None, Unproved::Open(caveat)) if trial.is_traced() && remainder.is_none() => {
            Answer::Unknown(caveat.clone())
        }
        (None, _) => Answer::Unknown(Caveat::new(Reason::RewriteFlags, message)),
    })
}

fn prove<'t>(
    obligation: &Obligation<'t>,
    options: &Options,
    budget: &Budget,
) -> Result<Theorem<'t>, Decision<'t>> {
    match libm::settle(obligation, None, options, budget) {
        Decision::Proved(theorem) => Ok(theorem),
        other => Err(other),
    }
}

/// From the theorem about the remainder to `relaxed`, unless `--exact` or `--max-ulps` objects.
fn relax<'t>(
    trial: &Trial<'_, 't>,
    remainder: &Theorem<'t>,
    known: Option<&Counterexample>,
    options: &Options,
    budget: &Budget,
) -> Judged {
    let bounded =
        within_model(&trial.obligation().with_parts(Vec::new()), options, budget).map_err(Answer::Unknown)?;
    let relaxation = trial.relaxation(remainder, &bounded).map_err(Answer::Unknown)?;
    let estimate = schedule::ACCURACY.run(budget, |budget| trial.estimate(budget));
    let objection = match options.max_ulps.zip(estimate.as_ref()) {
        _ if options.exact => schedule::REAL_SEARCH.run(budget, |budget| Some(trial.inexact(known, budget))),
        Some((limit, estimate)) => trial.inaccurate(estimate, limit, budget),
        None => None,
    };
    let accuracy = estimate.map(|estimate| Box::new(estimate.accuracy));
    match objection {
        None => Ok((relaxation, accuracy)),
        Some(Ok(violation)) => Err(Answer::Incorrect(violation, accuracy)),
        Some(Err(caveat)) => Err(Answer::Unknown(caveat)),
    }
}
