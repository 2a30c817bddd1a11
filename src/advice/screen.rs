//! Rules out a candidate without a solver: on the inputs of earlier counterexamples, then on a few samples.

use std::time::Duration;

use fastrand::Rng;

use super::edit::Pair;
use crate::prove::budget::Budget;
use crate::prove::ladder::Finding;
use crate::prove::obligation::{Fault, Obligation};
use crate::prove::search::Search;
use crate::prove::{Binding, Options, replay};
use crate::semantics::{self, Environment, Freedom, Lane, Side, World};
use crate::term::{Assignment, Bits, Sort, Terms};

const SAMPLES: usize = 8;
/// How many samples that fail for one choice of the source are tried with all the others.
const SUSPECTS: usize = 3;
/// How many of the latest counterexamples are tried.
const CLUES: usize = 12;

/// The scalars of a counterexample's arguments, in order. `None` is poison.
#[derive(PartialEq, Eq)]
pub struct Clue(Vec<Option<Bits>>);

impl Clue {
    pub fn of(inputs: &[Binding]) -> Self {
        let texts = inputs.iter().map(|input| input.value.bits.as_ref().unwrap_or(&input.value.value));
        let words = texts.flat_map(|text| text.split(|c: char| !c.is_alphanumeric()));
        let scalar = |word: &str| match word.strip_prefix("0x") {
            Some(digits) => Bits::from_str_radix(digits, 16).ok(),
            None => word.parse::<bool>().ok().map(Bits::from),
        };
        Self(words.filter(|word| !word.is_empty()).map(scalar).collect())
    }

    /// Gives each scalar the value that `pick` gives for its sort.
    pub fn picked(world: &World<'_>, mut pick: impl FnMut(Sort) -> Bits) -> Self {
        Self(world.arguments.iter().flatten().map(|input| Some(pick(input.sort))).collect())
    }

    fn at(point: &Assignment, world: &World<'_>) -> Self {
        let inputs = world.arguments.iter().flatten();
        Self(inputs.map(|input| (!point.holds(input.poison)).then(|| point.evaluate(input.bits))).collect())
    }

    /// The point with these inputs, at which the target makes every choice the same way.
    fn point(&self, obligation: &Obligation<'_>, choice: bool) -> Assignment {
        let mut point = self.inputs(obligation.world);
        obligation.target.choices.iter().for_each(|each| point.set(each.variable, choice.into()));
        point
    }

    /// The point with these inputs.
    pub fn inputs(&self, world: &World<'_>) -> Assignment {
        let mut point = Assignment::default();
        for (input, scalar) in world.arguments.iter().flatten().zip(&self.0) {
            let bits = scalar.clone().unwrap_or_default() % (Bits::ONE << input.bits.width() as usize);
            let values =
                [(input.bits, bits), (input.poison, scalar.is_none().into()), (input.undef, Bits::ZERO)];
            values
                .into_iter()
                .filter(|(term, _)| term.is_variable())
                .for_each(|(term, bits)| point.set(term, bits));
        }
        point
    }
}

/// Whether the pair is seen not to hold bit for bit.
pub fn refutes(pair: &Pair, options: &Options, budget: &Budget) -> bool {
    ask(pair, options, |obligation| is_refuted(obligation, pair, budget)).unwrap_or(false)
}

/// Puts a question to the pair's obligation in the default environment.
fn ask(
    pair: &Pair,
    options: &Options,
    question: impl FnOnce(&Obligation<'_>) -> bool,
) -> semantics::Result<bool> {
    let terms = Terms::new();
    let world = World::new(&terms, &pair.source.function, options.reading, Environment::default())?;
    let before = semantics::encode(&world, &pair.source, Side::Source)?;
    let after = semantics::encode(&world, &pair.target, Side::Target)?;
    Ok(question(&Obligation::refinement(&world, &before, &after)))
}

fn is_refuted(obligation: &Obligation<'_>, pair: &Pair, budget: &Budget) -> bool {
    let holds = obligation.up_to(Fault::Gap);
    let no_solver = budget.at_most(Duration::ZERO);
    let fails = |point: &Assignment| !point.holds(holds) && replay::confirms(obligation, point, &no_solver);

    let choices: &[bool] = if obligation.target.choices.is_empty() { &[false] } else { &[false, true] };
    let is_telling = |clue: &Clue| choices.iter().any(|&choice| fails(&clue.point(obligation, choice)));
    if pair.clues.borrow().iter().rev().take(CLUES).any(is_telling) {
        return true;
    }
    // Sampled choices of the source would make most NaNs look wrong, so their bits are left to the prover.
    let query = !obligation.up_to(Fault::Value);
    let mut search = Search::new(obligation, query, SAMPLES);
    let suspects = std::iter::from_fn(|| match search.find(query, budget) {
        Finding::At(point) => Some(point),
        Finding::Nowhere | Finding::GaveUp => None,
    });
    let found = suspects.take(SUSPECTS).find(fails);
    pair.clues.borrow_mut().extend(found.as_ref().map(|point| Clue::at(point, obligation.world)));
    found.is_some()
}

/// Whether the results are far apart on ordinary positive numbers, which no flag and no excluded class excuses.
pub fn is_far_off(pair: &Pair, options: &Options) -> bool {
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
