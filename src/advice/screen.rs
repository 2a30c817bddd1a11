//! Rules out a candidate without a solver: on the inputs of earlier counterexamples, then on a few samples.

use fastrand::Rng;

use super::Subject;
use super::clue::Clue;
use crate::refine::{Fault, Obligation, Pair};
use crate::refute::{self, Search};
use crate::semantics::{Environment, Freedom, Lane};
use crate::strategy::{Options, UNROLLINGS};
use crate::term::{Assignment, Bits, Sort};
use crate::work::Budget;

const SAMPLES: usize = 8;
/// How many samples that fail for one choice of the source are tried with all the others.
const SUSPECTS: usize = 3;
/// How many of the latest counterexamples are tried.
const CLUES: usize = 12;

/// Whether the pair is seen not to hold bit for bit.
pub fn refutes(pair: &Subject, options: &Options, budget: &Budget) -> bool {
    ask(pair, options, |obligation| is_refuted(obligation, pair, budget)).unwrap_or(false)
}

/// Puts a question to the pair's obligation in the default environment.
fn ask(pair: &Subject, options: &Options, question: impl FnOnce(&Obligation<'_>) -> bool) -> Option<bool> {
    let pair = Pair::new(&pair.source, &pair.target, options.reading).ok()?;
    pair.encode(&Environment::default(), UNROLLINGS[2], |encoding| question(encoding.obligation())).ok()
}

fn is_refuted(obligation: &Obligation<'_>, pair: &Subject, budget: &Budget) -> bool {
    let holds = obligation.up_to(Fault::Gap);
    let fails = |point: &Assignment| !point.holds(holds) && refute::fails(obligation, point, None);

    let choices: &[bool] = if obligation.target.choices.is_empty() { &[false] } else { &[false, true] };
    let is_telling = |clue: &Clue| choices.iter().any(|&choice| fails(&clue.point(obligation, choice)));
    if pair.clues.borrow().iter().rev().take(CLUES).any(is_telling) {
        return true;
    }
    // Sampled choices of the source would make most NaNs look wrong, so their bits are left to the prover.
    let query = !obligation.up_to(Fault::Value);
    let mut search = Search::new(query, SAMPLES);
    let suspects = std::iter::from_fn(|| search.find(query, budget));
    let found = suspects.take(SUSPECTS).find(fails);
    pair.clues.borrow_mut().extend(found.as_ref().map(|point| Clue::at(point, obligation.world)));
    found.is_some()
}

/// Whether the results are far apart on ordinary positive numbers, which no flag and no excluded class excuses.
pub fn is_far_off(pair: &Subject, options: &Options) -> bool {
    ask(pair, options, differs_widely).unwrap_or(false)
}

fn differs_widely(obligation: &Obligation<'_>) -> bool {
    let Obligation { world, source: before, target: after, .. } = obligation;
    if before.choices.iter().any(|choice| matches!(choice.freedom, Freedom::Any(_))) {
        return false;
    }
    let mut random = Rng::with_seed(0);
    let is_telling = |_| {
        let ordinary = |sort| match sort {
            Sort::Float(format) => {
                Bits::from(format.one() - format.min_normal() + random.u128(..3 * format.min_normal()))
            }
            Sort::Bits(_) => Bits::from(random.u8(..6)),
        };
        let point = Clue::picked(world, ordinary).point(obligation, false);
        let mut lanes = before.result.iter().zip(&after.result);
        point.holds(before.returns & !before.undefined)
            && lanes.any(|(&ours, &theirs)| are_far_apart(ours, theirs, &point))
    };
    // Cancellation can do that to one sample, but hardly to two.
    (0..SAMPLES).map(is_telling).filter(|&tells| tells).nth(1).is_some()
}

/// Whether the source is a normal number, and the target a finite one that is some percent away.
fn are_far_apart(source: Lane<'_>, target: Lane<'_>, point: &Assignment) -> bool {
    let Sort::Float(format) = source.value.sort() else { return false };
    let [ours, theirs] = [source, target].map(|lane| u128::try_from(point.evaluate(lane.value)).unwrap_or(0));
    !point.holds(source.poison | target.poison)
        && (format.min_normal()..format.infinity()).contains(&format.magnitude(ours))
        && format.magnitude(theirs) < format.infinity()
        && format.ordinal(ours).abs_diff(format.ordinal(theirs)) > format.min_normal() / 32
}
