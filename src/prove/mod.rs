//! Decides whether a target function refines a source function.
//!
//! # Why a verdict can be trusted
//!
//! The [`obligation`] says: for all inputs and all choices of the target, there are choices of the
//! source under which the two agree.
//!
//! A proof picks *witnesses*: terms to stand for the source's choices. It then shows that no input and no
//! choice of the target makes the obligation fail under every witness at once. A poor witness can only
//! make that harder, so nothing about how they are found needs to be right. What does need to be right is
//! the encoding, the rewrite rules, the case analysis, the lemmas and the solver.
//!
//! A refutation trusts none of the shortcuts. It is replayed on the terms as they were encoded, where
//! every choice of the source is ruled out.

pub mod abstraction;
pub mod bit_blast;
pub mod budget;
pub mod cases;
pub mod counterexample;
pub mod enumerate;
pub mod exact;
pub mod goal;
pub mod groups;
#[cfg(test)]
pub mod judges;
pub mod ladder;
pub mod lemmas;
pub mod libm;
pub mod obligation;
pub mod options;
pub mod order;
pub mod outcome;
pub mod replay;
pub mod search;
pub mod show;
pub mod signature;
pub mod witness;

pub use crate::advice::{NOTHING, Pair, Question, advise, advise_jointly};
pub use options::{Options, Rung};
pub use outcome::*;

use crate::advice;
use crate::ir::Unit;
use crate::refine::induction;
pub(crate) use crate::relaxed as reals;
use crate::semantics::NanMode;
use budget::Budget;

/// Checks one pair.
pub fn check(source: &Unit, target: &Unit, options: &Options) -> Outcome {
    let budget = Budget::new(options);
    let mut outcome = judge(source, target, options, &budget);
    if options.no_assume && outcome.verdict >= Verdict::Relaxed && !outcome.assumes.is_empty() {
        let message = format!("the proof assumes that {}", outcome.assumes.join(", and that "));
        outcome = Outcome::unknown("assumption", message);
    }
    if options.detect_vacuous && outcome.verdict == Verdict::Correct {
        outcome.vacuous = exact::is_vacuous(source, exact::Vacuity::Undefined, options, &budget);
    }
    outcome = advice::annotate(source, target, outcome, options, &budget);
    outcome.queries = budget.into_queries();
    outcome
}

pub fn judge(source: &Unit, target: &Unit, options: &Options, budget: &Budget) -> Outcome {
    if source.identity == target.identity {
        return Outcome::correct(Method::Identical);
    }
    if let Some(outcome) = signature::mismatch(source, target) {
        return outcome;
    }
    if let Some(proof) = induction::prove(source, target, options, &budget.share(0.2)) {
        return proof;
    }
    // A rewrite that may be imprecise is seldom exact, so a hard proof that it is does not get long.
    let share = if reals::permits_rewrites(source) { 0.03 } else { 1.0 };
    match bit_for_bit(source, target, options, &budget.share(share)) {
        exact @ Outcome { verdict: Verdict::Incorrect | Verdict::Unknown, .. } => {
            reals::judge(source, target, exact, options, budget)
        }
        settled => settled,
    }
}

/// Checks the pair with the rewrite flags ignored. A difference in NaN bits is reported only if it is the worst.
pub fn bit_for_bit(source: &Unit, target: &Unit, options: &Options, budget: &Budget) -> Outcome {
    let outcome = exact::check(source, target, options, budget);
    if outcome.verdict != Verdict::Incorrect || outcome.reason.as_deref() != Some("nan-bits") {
        return outcome;
    }
    let mut lenient = options.clone();
    lenient.reading.nan = NanMode::Any;
    Some(exact::check(source, target, &lenient, &budget.share(0.05)))
        .filter(|worse| worse.verdict == Verdict::Incorrect)
        .unwrap_or(outcome)
}
