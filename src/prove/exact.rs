//! The bit-for-bit check of a pair, in each environment that it reads.

use std::collections::BTreeSet;
use std::time::Duration;

use super::budget::Budget;
use super::ladder::{self, Decision};
use super::libm::{self, Leeway, Refutation, Ruling};
use super::obligation::Obligation;
use super::{Method, Options, Outcome, Rung, Verdict, reals};
use crate::ir::Unit;
use crate::semantics::{self, Behaviour, Environment, Freedom, Side, World};
use crate::term::Terms;

/// The most times that a loop of unknown length is followed round.
pub const MAX_UNROLL: usize = 4;
/// What the search of a loop that was cut off is offered at each depth.
const SEARCH_BUDGET: Duration = Duration::from_secs(2);

/// Checks a pair with the rewrite flags ignored.
pub fn check(source: &Unit, target: &Unit, options: &Options, budget: &Budget) -> Outcome {
    let mut worst = Outcome::correct(Method::Simplify);
    let mut next = Some(Environment::default());
    while let Some(environment) = next {
        let (outcome, read) = match deepening(environment, source, target, options, budget) {
            Ok(checked) => checked,
            Err(unsupported) => return Outcome::unsupported(unsupported.0),
        };
        match (worst.verdict, outcome.verdict) {
            (_, Verdict::Incorrect) => return outcome,
            (Verdict::Correct, Verdict::Correct) => {
                worst.method = worst.method.max(outcome.method);
                worst.assumes = union(worst.assumes, outcome.assumes);
                worst.notes = union(worst.notes, outcome.notes);
            }
            (Verdict::Correct, _) => worst = outcome,
            _ => {}
        }
        next = read.next();
    }
    if worst.verdict == Verdict::Correct { reals::vet_gains(source, target, worst) } else { worst }
}

pub fn union(some: Vec<String>, others: Vec<String>) -> Vec<String> {
    some.into_iter().chain(others).collect::<BTreeSet<_>>().into_iter().collect()
}

/// Most bugs in a loop show in its first pass, where the formula is small, so it is unrolled a little at a time.
fn deepening(
    environment: Environment,
    source: &Unit,
    target: &Unit,
    options: &Options,
    budget: &Budget,
) -> semantics::Result<(Outcome, Environment)> {
    let at = |unroll: usize| {
        with_obligation(environment.clone(), unroll, [source, target], options, |obligation, leeway| {
            decide(obligation, leeway, source, options, budget)
        })
    };
    let mut checked = at(1)?;
    for unroll in [2, MAX_UNROLL] {
        if checked.0.reason.as_deref() == Some("loop") && !budget.is_spent() {
            // What is too large to encode at this depth was still searched at the last.
            checked = at(unroll).unwrap_or(checked);
        }
    }
    Ok(checked)
}

/// What `judge` makes of the pair's obligation in one environment, and the settings that the pair read.
pub fn with_obligation(
    environment: Environment,
    unroll: usize,
    [source, target]: [&Unit; 2],
    options: &Options,
    judge: impl for<'t> FnOnce(Obligation<'t>, &Leeway<'t>) -> Outcome,
) -> semantics::Result<(Outcome, Environment)> {
    let terms = Terms::new();
    let mut world = World::new(&terms, &source.function, options.reading, environment)?;
    world.unroll = unroll;
    let mut before = semantics::encode(&world, source, Side::Source)?;
    let mut after = semantics::encode(&world, target, Side::Target)?;
    // A `strictfp` function that raises nothing may not begin to.
    let is_strict = source.function.attributes.function.iter().any(|attribute| attribute.name == "strictfp");
    before.exceptions.observed |= is_strict && after.exceptions.observed;
    let leeway = libm::prepare(&mut before, &mut after, options);
    Ok((judge(Obligation::refinement(&world, &before, &after), &leeway), world.environment()))
}

fn decide<'t>(
    mut obligation: Obligation<'t>,
    leeway: &Leeway<'t>,
    source: &Unit,
    options: &Options,
    budget: &Budget,
) -> Outcome {
    let mut gaps = obligation.gaps().map(|(_, caveat)| caveat);
    let cut_off =
        obligation.gaps().map(|(_, caveat)| caveat).find(|gap| gap.reason == crate::verdict::Reason::Loop);
    let searched = cut_off.and_then(|_| search(&obligation, leeway, options, budget));
    let whole = budget;
    // A loop that was cut off seldom allows a proof, so the solver does not get long.
    let budget = &budget.share(if cut_off.is_some() && searched.is_none() { 0.03 } else { 1.0 });
    match searched.map_or_else(|| libm::decide(&obligation, leeway, options, budget), Ruling::Refuted) {
        Ruling::Refuted(refutation) => match refutation.report(source, budget) {
            outcome @ Outcome { verdict: Verdict::Incorrect, .. } => outcome,
            doubted => {
                beyond_doubt(obligation, leeway, source, options, &whole.share(0.1)).unwrap_or(doubted)
            }
        },
        Ruling::Open(outcome) => cut_off.map_or(*outcome, Outcome::caveat),
        Ruling::Proved(method, facts) if obligation.in_gap().is_false() => {
            proved(&obligation, method, &facts, budget)
        }
        Ruling::Proved(..) => {
            obligation.require_no_gap();
            match libm::decide(&obligation, leeway, options, budget) {
                Ruling::Proved(method, facts) => proved(&obligation, method, &facts, budget),
                _ => {
                    let gap = gaps.next().expect("there is a gap");
                    Outcome::caveat(gap)
                }
            }
        }
    }
}

/// Another counterexample, for when the first lay on a run in doubt. Which one comes first is a matter of luck.
fn beyond_doubt<'t>(
    mut obligation: Obligation<'t>,
    leeway: &Leeway<'t>,
    source: &Unit,
    options: &Options,
    budget: &Budget,
) -> Option<Outcome> {
    obligation.excuse_doubts().then_some(())?;
    let Ruling::Refuted(refutation) = libm::decide(&obligation, leeway, options, budget) else { return None };
    Some(refutation.report(source, budget)).filter(|outcome| outcome.verdict == Verdict::Incorrect)
}

/// The search alone. It takes only a small part of any budget, and under the solver's it would be at the mercy of the load.
fn search<'t>(
    obligation: &Obligation<'t>,
    leeway: &Leeway<'t>,
    options: &Options,
    budget: &Budget,
) -> Option<Refutation<'t>> {
    options.rungs.contains(&Rung::Search).then_some(())?;
    let mut options = options.clone();
    options.rungs.retain(|rung| matches!(rung, Rung::Simplify | Rung::Search));
    match libm::decide(obligation, leeway, &options, &budget.share(0.5).at_most(SEARCH_BUDGET)) {
        Ruling::Refuted(refutation) => Some(refutation),
        Ruling::Proved(..) | Ruling::Open(_) => None,
    }
}

/// `facts` are what the proof assumes of libm.
fn proved(obligation: &Obligation<'_>, method: Method, facts: &[&str], budget: &Budget) -> Outcome {
    let (source, target) = (obligation.source, obligation.target);
    let mut assumes: BTreeSet<String> = obligation.assumes().collect();
    assumes.extend(facts.iter().map(|&fact| fact.to_owned()));
    // Two readers of an undef result tell it from a frozen one, but in theory not from every mixture of both.
    let is_undef = |side: &Behaviour<'_>| side.result != side.result_again;
    let freezes =
        source.choices.iter().any(|choice| matches!(choice.freedom, Freedom::Any(_)) && !choice.volatile);
    if is_undef(source) && is_undef(target) && freezes {
        assumes.insert("an undef result is read at most twice".to_owned());
    }
    let note = libm::drops_errno(obligation, budget).then(|| "the target drops a write of errno".to_owned());
    Outcome {
        assumes: assumes.into_iter().collect(),
        notes: note.into_iter().collect(),
        ..Outcome::correct(method)
    }
}

/// A way for a source to allow every target.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Vacuity {
    Undefined,
    UndefinedOrPoison,
}

/// Whether the source is proved to be like that on every input.
pub fn is_vacuous(source: &Unit, vacuity: Vacuity, options: &Options, budget: &Budget) -> bool {
    let mut next = Some(Environment::default());
    while let Some(environment) = next {
        let terms = Terms::new();
        let Ok(world) = World::new(&terms, &source.function, options.reading, environment) else {
            return false;
        };
        let Ok(behaviour) = semantics::encode(&world, source, Side::Source) else { return false };
        let mut claim = behaviour.undefined;
        if vacuity == Vacuity::UndefinedOrPoison && !behaviour.result.is_empty() {
            // A run that leaves the model, as in a long loop, has no result. Poison only stands in for one.
            let is_modelled = !Obligation::claim(&world, &behaviour, claim).in_gap();
            claim |= is_modelled & terms.all(behaviour.result.iter().map(|lane| lane.poison));
        }
        let obligation = Obligation::claim(&world, &behaviour, claim);
        if claim.is_false() || !matches!(ladder::decide(&obligation, options, budget), Decision::Proved(_)) {
            return false;
        }
        next = world.environment().next();
    }
    true
}
