//! Which of the source's freedoms a proof needs: those that it fails without, when both sides are denied them.

use super::Subject;
use crate::refine::Obligation;
use crate::semantics::{self, Environment, Freedom, Side, World};
use crate::strategy::{Decision, Options, Rung, probe, schedule};
use crate::term::{Rewriter, Terms};
use crate::work::Budget;

/// Whether a freedom is of one kind.
type Kind = fn(Freedom) -> bool;

/// The sign of zero is not here, since it is free only under a flag, and the flag is named.
const KINDS: [(Kind, &str); 5] = [
    (|freedom| freedom == Freedom::NanSign, "a NaN result having either sign"),
    (|freedom| freedom == Freedom::NanPayload, "a NaN result being free to keep an operand's payload"),
    (|freedom| freedom == Freedom::NanUnquieted, "a signaling NaN being free to stay signaling"),
    (|freedom| freedom == Freedom::Variant, "an operation having two behaviours, such as fusing or flushing"),
    (
        |freedom| matches!(freedom, Freedom::Any(_)),
        "undef, a frozen poison or an unspecified result being any value",
    ),
];

pub fn needed(pair: &Subject, options: &Options, budget: &Budget) -> Vec<&'static str> {
    // Only a counterexample is of use here, and these choices matter on the special values that the search tries.
    let options = &Options { rungs: vec![Rung::Simplify, Rung::Search], ..options.clone() };
    // A choice of two behaviours has no natural default, so each is tried.
    let is_needed = |&(kind, _): &(Kind, &str)| {
        let fails = |value| {
            !budget.is_spent()
                && schedule::FREEDOM
                    .run(budget, |budget| fails_without(kind, value, pair, options, budget).unwrap_or(false))
        };
        fails(0) || kind(Freedom::Variant) && fails(1)
    };
    KINDS.into_iter().filter(is_needed).map(|(_, words)| words).collect()
}

/// Whether there is a counterexample once every choice of this kind is `value`.
fn fails_without(
    kind: Kind,
    value: u8,
    pair: &Subject,
    options: &Options,
    budget: &Budget,
) -> semantics::Result<bool> {
    let terms = Terms::new();
    let world = World::new(&terms, &pair.source.function, options.reading, Environment::default())?;
    let mut before = semantics::encode(&world, &pair.source, Side::Source)?;
    let mut after = semantics::encode(&world, &pair.target, Side::Target)?;
    if !before.choices.iter().any(|choice| kind(choice.freedom)) {
        return Ok(false);
    }
    let mut rewriter = Rewriter::default();
    for choice in before.choices.iter().chain(&after.choices).filter(|choice| kind(choice.freedom)) {
        rewriter.replace(choice.variable, choice.variable.int(value));
    }
    for choices in [&mut before.choices, &mut after.choices] {
        choices.retain(|choice| !kind(choice.freedom));
        let subjects = choices.iter_mut().flat_map(|choice| &mut choice.subjects);
        subjects.for_each(|subject| *subject = rewriter.rewrite(*subject));
    }
    let mut obligation = Obligation::refinement(&world, &before, &after);
    for part in &mut obligation.parts {
        part.holds = rewriter.rewrite(part.holds);
        for lane in part.compared.iter_mut().flat_map(|compared| [&mut compared.source, &mut compared.target])
        {
            *lane = lane.map(|term| rewriter.rewrite(term));
        }
    }
    Ok(matches!(probe(&obligation, options, budget), Decision::Refuted(..)))
}
