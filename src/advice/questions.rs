//! What is asked about a pair once it has its verdict.

use serde::Serialize;

use super::{Subject, explain, repair, vacuity};
use crate::ir::Unit;
use crate::relaxed;
use crate::report::{FlagAdvice, Outcome};
use crate::strategy::{Options, Traced, schedule};
use crate::verdict::{Method, Verdict};
use crate::work::Budget;

/// What is asked about each pair.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
pub enum Question {
    /// Does it hold?
    #[default]
    Verdict,
    /// That, and which fast-math flags it needs and may keep.
    Flags,
}

/// The fields of an outcome that advice fills in.
#[derive(Default)]
pub struct Advice {
    pub repairs: Vec<String>,
    pub rests_on: Vec<String>,
}

pub fn warnings(
    source: &Unit,
    target: &Unit,
    outcome: &Outcome,
    options: &Options,
    budget: &Budget,
) -> Vec<String> {
    if outcome.method == Some(Method::Identical)
        || matches!(outcome.verdict, Verdict::Error | Verdict::Unsupported)
    {
        return Vec::new();
    }
    let flags_matter = outcome.verdict == Verdict::Correct || relaxed::permits_rewrites(source);
    let gains = flags_matter.then(|| relaxed::gained_rewrite_flags(source, target)).flatten();
    let vacuity = is_proof(outcome).then(|| vacuity::warning(source, target, options, budget)).flatten();
    gains.into_iter().chain(vacuity).collect()
}

fn is_proof(outcome: &Outcome) -> bool {
    outcome.verdict >= Verdict::Relaxed && !outcome.vacuous
}

/// Whether the options ask for advice on such an outcome.
pub fn has_more_to_say(outcome: &Outcome, options: &Options) -> bool {
    options.suggest && outcome.verdict == Verdict::Incorrect || options.explain && is_proof(outcome)
}

pub fn elaborate(pair: &Subject, outcome: &Outcome, options: &Options, budget: &Budget) -> Advice {
    let mut advice = Advice::default();
    pair.remember(outcome);
    if options.suggest && outcome.verdict == Verdict::Incorrect {
        advice.repairs =
            schedule::REPAIRS.run(budget, |budget| repair::find(pair.clone(), outcome, options, budget));
    } else if options.explain && is_proof(outcome) {
        advice.rests_on =
            schedule::GROUNDS.run(budget, |budget| explain::grounds(pair.clone(), outcome, options, budget));
    }
    advice
}

/// The flags with which a pair holds, or all the instances of a template.
pub fn flags(instances: &[Subject], options: &Options, budget: &Budget) -> FlagAdvice {
    schedule::FLAGS.run(budget, |budget| super::flags::advise(instances, options, budget))
}

impl Traced for FlagAdvice {
    fn summary(&self) -> String {
        self.needs.summary()
    }
}
