//! Decides obligations in which libm has a say.
//!
//! # Why a proof holds for every libm that has the facts
//!
//! The ladder sees each transcendental function as one that it knows nothing about. A fact is of one of
//! two kinds. An *equation* replaces an application by a term that is equal to it for such a libm. It
//! excuses no input, so equations cannot make a proof empty, whatever they say. Folded constants and
//! LLVM's beliefs are all equations. A *bound* becomes a hypothesis. A correctly rounded libm has all the
//! bounds at all arguments, as a test checks, so they cannot contradict each other.
//!
//! # Why a counterexample holds for every libm within the error
//!
//! It is replayed with each result moved, by a choice of the source, anywhere within the error.
//! Every such libm is one of those choices, and all choices are ruled out.

mod bounds;
mod equations;
mod facts;
mod folding;
mod leeway;
mod subjects;
#[cfg(test)]
mod tests;

use super::budget::Budget;
use super::ladder::{self, Decision, Finding};
use super::obligation::{Obligation, Part};
use super::search::Search;
use super::{Method, Options, Outcome, Rung, counterexample};
use crate::ir::Unit;
use crate::semantics::{Behaviour, Freedom};
use crate::term::{Assignment, Term, reachable};
use facts::{Family, Informed};
pub use leeway::Leeway;

/// How many samples are drawn in search of a counterexample before a proof is tried, and after.
const SAMPLES: [usize; 2] = [30, 1000];
/// How many are drawn in search of an error that is no longer reported.
const ERRNO_SAMPLES: usize = 100;

pub enum Ruling<'t> {
    /// With what the proof assumes of libm.
    Proved(Method, Vec<&'static str>),
    Refuted(Refutation<'t>),
    Open(Box<Outcome>),
}

pub struct Refutation<'t> {
    /// What was replayed.
    pub obligation: Obligation<'t>,
    pub point: Assignment,
    pub method: Method,
    /// Which libms it holds for, if libm has a say.
    pub note: Option<String>,
}

impl Refutation<'_> {
    /// Its outcome, which is `unknown` if the run is in doubt.
    pub fn report(self, source: &Unit, budget: &Budget) -> Outcome {
        let mut outcome = counterexample::report(&self.obligation, source, self.point, self.method, budget);
        outcome.notes.extend(self.note);
        outcome
    }
}

/// Readies the two sides for [`decide`], before their obligation is made.
pub fn prepare<'t>(source: &mut Behaviour<'t>, target: &mut Behaviour<'t>, options: &Options) -> Leeway<'t> {
    if options.rungs.contains(&Rung::Simplify) {
        subjects::align(source);
        subjects::align(target);
    }
    Leeway::grant(source, target)
}

/// As [`ladder::decide`], but with facts for a proof and leeway for a counterexample.
pub fn decide<'t>(
    obligation: &Obligation<'t>,
    leeway: &Leeway<'t>,
    options: &Options,
    budget: &Budget,
) -> Ruling<'t> {
    if applications(obligation.parts.iter().map(|part| part.holds)).is_empty() {
        return match ladder::decide(obligation, options, budget) {
            Decision::Proved(method) => Ruling::Proved(method, Vec::new()),
            Decision::Refuted(point, method) => {
                let obligation = with_parts(obligation, obligation.parts.clone());
                Ruling::Refuted(Refutation { obligation, point, method, note: None })
            }
            Decision::Open(outcome) => Ruling::Open(outcome),
        };
    }
    let (searches, options) =
        (options.rungs.contains(&Rung::Search), &for_unknown_functions(obligation, options));
    let mut timeout = None;
    for (families, samples) in [&[][..], &Family::ALL].into_iter().zip(SAMPLES) {
        let informed = Informed::new(obligation, families, options);
        let share = if families.is_empty() { 0.4 } else { 0.8 };
        let suspect = match ladder::decide(&informed.obligation, options, &budget.share(share)) {
            Decision::Proved(method) => {
                return with_fewest_facts(obligation, informed.used, method, options, budget);
            }
            Decision::Refuted(point, method) => {
                timeout = None;
                Some((point, method))
            }
            Decision::Open(outcome) => {
                timeout = Some(outcome).filter(|outcome| outcome.reason.as_deref() == Some("timeout"));
                None
            }
        };
        let samples = if searches { samples } else { 0 };
        if let Some(refutation) = leeway.refute(obligation, suspect, samples, &budget.share(0.3)) {
            return Ruling::Refuted(refutation);
        }
    }
    let message = "whether the two agree depends on results of libm that no standard fixes";
    Ruling::Open(timeout.unwrap_or_else(|| Box::new(Outcome::unknown("libm", message))))
}

/// Where the source picks an argument freely, no sample of an unknown function rules out every pick.
fn for_unknown_functions(obligation: &Obligation<'_>, options: &Options) -> Options {
    let read = reachable(applications_in(obligation.source));
    let picks = (obligation.source.choices.iter()).any(|choice| {
        matches!(choice.freedom, Freedom::Any(_)) && read.binary_search(&choice.variable).is_ok()
    });
    let mut options = options.clone();
    options.rungs.retain(|&rung| !picks || rung != Rung::Search);
    options
}

/// Drops each family of facts, the boldest first, that the proof can do without.
fn with_fewest_facts<'t>(
    obligation: &Obligation<'t>,
    mut needed: Vec<Family>,
    mut method: Method,
    options: &Options,
    budget: &Budget,
) -> Ruling<'t> {
    for family in Family::ALL {
        let others: Vec<Family> = needed.iter().copied().filter(|&other| other != family).collect();
        if others.len() == needed.len() || others.is_empty() {
            continue;
        }
        let informed = Informed::new(obligation, &others, options);
        if let Decision::Proved(by) = ladder::decide(&informed.obligation, options, &budget.share(0.05)) {
            (needed, method) = (informed.used, by);
        }
    }
    Ruling::Proved(method, needed.into_iter().map(Family::assumption).collect())
}

/// Whether a sample shows the source reporting an error in `errno`, and the target not.
pub fn drops_errno(obligation: &Obligation<'_>, budget: &Budget) -> bool {
    let (source, target) = (obligation.source, obligation.target);
    if source.errno.is_false() || source.errno == target.errno {
        return false;
    }
    let poisons =
        source.steps.iter().flat_map(|step| step.value.iter().map(|lane| step.reached & lane.poison));
    let query = source.errno & !target.errno & !source.undefined & !obligation.world.terms.any(poisons);
    matches!(Search::new(obligation, query, ERRNO_SAMPLES).find(query, budget), Finding::At(_))
}

fn with_parts<'t>(obligation: &Obligation<'t>, parts: Vec<Part<'t>>) -> Obligation<'t> {
    Obligation { parts, ..*obligation }
}

/// The terms among these and their operands that are up to libm, inner ones first.
fn applications<'t>(roots: impl IntoIterator<Item = Term<'t>>) -> Vec<Term<'t>> {
    reachable(roots).into_iter().filter(|term| term.is_up_to_libm()).collect()
}

/// The terms that are up to libm in all that one side computes.
fn applications_in<'t>(side: &Behaviour<'t>) -> Vec<Term<'t>> {
    let lanes = side.steps.iter().flat_map(|step| &step.value).chain(&side.result).chain(&side.result_again);
    applications(lanes.map(|lane| lane.value).chain(side.exceptions.possible).chain([side.undefined]))
}
