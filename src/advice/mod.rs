//! Advice that goes with a verdict: repairs, what a proof rests on, and which flags a pair needs.
//!
//! Each question is put as: which few of these [`edit`]s make the pair hold? Every edit only eases the
//! obligation, so the answer is monotone, and [`trials`] searches for a minimal set.
//!
//! # Why advice can be trusted
//!
//! Whatever is said to hold has been through [`crate::prove::judge`] exactly as it is stated, and so has each
//! counterexample that is shown. Monotonicity and the [`screen`] only choose what is tried: a fault in
//! them can lose a piece of advice, but cannot give a wrong one. Advice never changes a verdict.

mod edit;
mod explain;
mod flags;
mod freedom;
pub mod reduce;
mod repair;
mod screen;
mod surgery;
mod trials;
mod vacuity;

use std::time::Duration;

pub use edit::Pair;
pub use explain::NOTHING;
use serde::Serialize;

use crate::ir::Unit;
use crate::prove::budget::Budget;
use crate::prove::{FlagAdvice, Method, Options, Outcome, Verdict};

/// Repairs are sought unasked, so they get only this share of the time that the verdict leaves.
const UNASKED: f64 = 0.05;
/// The share for what the user asks for. The rest allows for a solver that overruns.
const ASKED: f64 = 0.9;

/// What is asked about each pair.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
pub enum Question {
    /// Does it hold?
    #[default]
    Verdict,
    /// That, and which fast-math flags it needs and may keep.
    Flags,
}

/// Adds repairs, explanations and warnings to a pair's outcome, as the options ask.
pub fn annotate(
    source: &Unit,
    target: &Unit,
    mut outcome: Outcome,
    options: &Options,
    budget: &Budget,
) -> Outcome {
    if is_proof(&outcome) && outcome.method != Some(Method::Identical) {
        outcome.warnings.extend(vacuity::warning(source, target, options, &aside(budget, UNASKED)));
    }
    if has_more_to_say(&outcome, options) {
        elaborate(Pair::new(String::new(), source.clone(), target.clone()), &mut outcome, options, budget);
    }
    outcome
}

/// Checks a pair and answers the question. Advice may overrun the time limit, as any proof may, so the verdict
/// is first handed to `secure`, with the time that is left.
pub fn advise(
    question: Question,
    source: &Unit,
    target: &Unit,
    options: &Options,
    secure: impl FnOnce(&Outcome, Duration),
) -> Outcome {
    let budget = Budget::new(options);
    let mut outcome =
        crate::prove::check(source, target, &Options { suggest: false, explain: false, ..options.clone() });
    let wants_flags =
        question == Question::Flags && !matches!(outcome.verdict, Verdict::Error | Verdict::Unsupported);
    if !wants_flags && !has_more_to_say(&outcome, options) {
        return outcome;
    }
    secure(&outcome, budget.left());
    let pair = Pair::new(String::new(), source.clone(), target.clone());
    elaborate(pair.clone(), &mut outcome, options, &budget);
    if wants_flags {
        outcome.flags = Some(Box::new(flags::advise(&[pair], options, &aside(&budget, ASKED))));
    }
    outcome
}

fn is_proof(outcome: &Outcome) -> bool {
    outcome.verdict >= Verdict::Relaxed && !outcome.vacuous
}

fn has_more_to_say(outcome: &Outcome, options: &Options) -> bool {
    options.suggest && outcome.verdict == Verdict::Incorrect || options.explain && is_proof(outcome)
}

fn elaborate(pair: Pair, outcome: &mut Outcome, options: &Options, budget: &Budget) {
    pair.remember(outcome);
    if options.suggest && outcome.verdict == Verdict::Incorrect {
        outcome.repairs = repair::find(pair, outcome, options, &aside(budget, UNASKED));
    } else if options.explain && is_proof(outcome) {
        outcome.rests_on = explain::grounds(pair, outcome, options, &aside(budget, ASKED));
    }
}

/// The flags with which all the instances of a template hold. `limit` is for all of them together.
pub fn advise_jointly(instances: &[Pair], options: &Options, limit: Duration) -> FlagAdvice {
    let budget = Budget::new(&Options { timeout: limit, ..options.clone() });
    flags::advise(instances, options, &aside(&budget, ASKED))
}

/// A share of the budget whose queries are not kept, since they are not about the pair as it is written.
fn aside(budget: &Budget, share: f64) -> Budget {
    Budget::new(&Options { timeout: budget.left().mul_f64(share), ..Options::default() })
}
