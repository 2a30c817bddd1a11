//! From a pair to its answer.

use super::answer::{Answer, Unproved, out_of_time};
use super::{Options, bit_for_bit, callees, induction, reals, schedule};
use crate::ir::Unit;
use crate::refine::{Mismatch, Pair, Proof};
use crate::relaxed::{Violation, permits_rewrites};
use crate::verdict::Reason;
use crate::work::{Budget, DEFAULT_TIMEOUT};

pub fn check(source: &Unit, target: &Unit, options: &Options, budget: &Budget) -> Answer {
    if let Some(proof) = Proof::identical(source, target) {
        tracing::trace!("the sides are identical");
        return Answer::Correct(proof, Vec::new());
    }
    let pair = match Pair::new(source, target, options.reading) {
        Ok(pair) => pair,
        Err(Mismatch::Signature(message)) => return Answer::Error(message),
        Err(Mismatch::Unsupported(name)) => return Answer::Unsupported(name),
    };
    let shortfalls = budget.shortfalls();
    let (answer, is_proof_cut_short) = match induction::prove(pair, options, budget) {
        Ok((proof, notes)) => (Answer::Correct(proof, notes), false),
        Err(caveat) => (whole(pair, options, budget), caveat.reason == Reason::Timeout),
    };
    let assumes = match &answer {
        Answer::Correct(proof, _) => proof.assumes().iter().collect(),
        Answer::Relaxed(proof, _) => proof.assumes().iter().collect(),
        _ => Vec::new(),
    };
    let answer = callees::refuted(pair, assumes.into_iter(), options, budget).map_or(answer, Answer::Unknown);
    // Any other reason says that more time would not help, and would be cached.
    let is_starved = options.timeout < DEFAULT_TIMEOUT && budget.shortfalls() > shortfalls;
    let forbids = |assumptions: usize| options.no_assume && assumptions > 0;
    match answer {
        Answer::Unknown(_) if budget.is_timed_out() || is_starved => Answer::Unknown(out_of_time()),
        Answer::Unknown(caveat) if is_proof_cut_short && caveat.reason == Reason::Loop => {
            Answer::Unknown(out_of_time())
        }
        Answer::Correct(proof, _) if forbids(proof.assumes().len()) => {
            Answer::Assumes(proof.assumes().clone())
        }
        Answer::Relaxed(proof, _) if forbids(proof.assumes().len()) => {
            Answer::Assumes(proof.assumes().clone())
        }
        answer => answer,
    }
}

/// Bit for bit, and then over the reals if the source has rewrite flags.
fn whole(pair: Pair<'_>, options: &Options, budget: &Budget) -> Answer {
    let ([source, _], exactly) = (pair.sides(), |budget: &Budget| bit_for_bit::check(pair, options, budget));
    let over_reals =
        |exact: &Unproved| schedule::REALS.run(budget, |budget| reals::check(pair, exact, options, budget));
    let has_flags = permits_rewrites(source);
    let first = if has_flags { schedule::BIT_FOR_BIT_UNDER_FLAGS } else { schedule::BIT_FOR_BIT };
    let exact = match first.run(budget, exactly) {
        Ok((proof, notes)) => return Answer::Correct(proof, notes),
        Err(Unproved::Unsupported(name)) => return Answer::Unsupported(name),
        Err(Unproved::Open(caveat)) if !has_flags => return Answer::Unknown(caveat),
        Err(Unproved::Refuted(example)) if !has_flags => {
            return Violation::without_flags(pair, *example).into();
        }
        Err(exact) => exact,
    };
    match (over_reals(&exact), exact) {
        // The reals did not settle it, so the bit-for-bit check may have the work that was kept from it.
        (Answer::Unknown(open), Unproved::Open(caveat)) if caveat.reason == Reason::Timeout => {
            let is_timeout = open.reason == Reason::Timeout;
            match if is_timeout { schedule::BIT_FOR_BIT } else { schedule::BIT_FOR_BIT_AGAIN }
                .run(budget, exactly)
            {
                Ok((proof, notes)) => Answer::Correct(proof, notes),
                Err(refuted @ Unproved::Refuted(_)) => over_reals(&refuted),
                Err(Unproved::Open(caveat)) if is_timeout => Answer::Unknown(caveat),
                Err(_) => Answer::Unknown(open),
            }
        }
        (answer, _) => answer,
    }
}
