//! Small changes that mend an incorrect pair.

use itertools::Itertools;

use super::Subject;
use super::edit::{self, CLASSES, Edit, Flag};
use super::trials::Trials;
use super::{screen, surgery};
use crate::ir::{FastMath, Instruction, Operation, Type};
use crate::relaxed;
use crate::report::Outcome;
use crate::strategy::{Options, schedule};
use crate::verdict::{Reason, Runs, Shown, Verdict};
use crate::work::Budget;

/// A repair that changes more instructions and parameters than this is a different rewrite.
const MOST_PLACES: usize = 4;
/// A longer list of excluded classes says only that the rewrite is wrong.
const MOST_CLASSES: usize = 6;

/// At most one repair of each kind, the least intrusive kind first.
pub fn find(pair: Subject, outcome: &Outcome, options: &Options, budget: &Budget) -> Vec<String> {
    let reason = outcome.reason();
    let rewrites = reason == Some(Reason::MissingFlag) || relaxed::permits_rewrites(&pair.source);
    if rewrites && screen::is_far_off(&pair, options) {
        return Vec::new();
    }
    let drops = drops(&pair);
    let freezes = outcome.counterexample.as_ref().map(|example| freezes(&pair, example)).unwrap_or_default();
    let flags = requirements(&pair, if rewrites { FastMath::ALL } else { FastMath::VALUE }, options);
    let exclusions = exclusions(&pair);

    let mut trials = Trials::new([pair.clone()], Verdict::Relaxed, options, budget.clone());
    trials.rule_out(&[]);
    let mut repairs = Vec::new();
    // Most wrong rewrites are wrong on ordinary numbers, and this one look shows it.
    if trials.may_suffice(&[&drops[..], &freezes, &flags, &exclusions].concat()) {
        // A repair of the target keeps the whole rewrite, so conditions on the source are only a second best.
        repairs.extend([&drops, &freezes].into_iter().filter_map(|edits| repair(&mut trials, edits, &pair)));
        if reason != Some(Reason::MissingFlag) {
            trials.budget = schedule::SOURCE_REPAIRS.budget(&trials.budget);
        }
        if repairs.is_empty() {
            repairs.extend(
                [&flags, &exclusions].into_iter().filter_map(|edits| repair(&mut trials, edits, &pair)),
            );
        }
        if repairs.is_empty() && !(drops.is_empty() && freezes.is_empty()) {
            repairs.extend(repair(&mut trials, &[flags, freezes, drops].concat(), &pair));
        }
    }
    if repairs.is_empty() && !rewrites && reason == Some(Reason::Value) && differs_by_rounding(&pair, options)
    {
        let sets = [FastMath::REWRITE, FastMath::ALL].map(|flags| requirements(&pair, flags, options));
        repairs.extend(sets.iter().find_map(|edits| repair(&mut trials, edits, &pair)));
    }
    repairs
}

fn repair(trials: &mut Trials<'_>, edits: &[Edit], pair: &Subject) -> Option<String> {
    if edits.is_empty() {
        return None;
    }
    let edits = trials.minimal(edits).filter(|edits| is_small(edits) && !trials.make_vacuous(edits))?;
    // A search that ran out of work ends with conditions that the pair may not need.
    if trials.is_spent() && edits.len() > 1 && edits.iter().any(Edit::narrows_source) {
        return None;
    }
    let words = edit::describe(&edits, &pair.source.function);
    let is_relaxed = trials.judge(&edits).outcome.verdict == Verdict::Relaxed;
    Some(if is_relaxed { format!("{words} (it is then relaxed)") } else { words })
}

fn is_small(edits: &[Edit]) -> bool {
    let places = edits.iter().map(|edit| match edit {
        Edit::Drop(Flag { instruction, .. }) | Edit::Require(Flag { instruction, .. }) => instruction.clone(),
        Edit::Freeze(name) => name.clone(),
        Edit::Exclude(position, _) => position.to_string(),
    });
    let classes = edits.iter().filter(|edit| matches!(edit, Edit::Exclude(..))).count();
    (1..=MOST_PLACES).contains(&places.unique().count()) && classes <= MOST_CLASSES
}

fn drops(pair: &Subject) -> Vec<Edit> {
    let flags = pair.target.function.instructions.iter().flat_map(|instruction| {
        Flag::each(instruction, instruction.fast_math & FastMath::VALUE)
            .chain(surgery::integer_flags(instruction))
    });
    flags.map(Edit::Drop).collect()
}

/// Freezing can help only if the target meets poison or undef. Arguments come last, to be preferred.
fn freezes(pair: &Subject, example: &Runs) -> Vec<Edit> {
    let is_loose = |shown: &Shown| shown.value.contains("poison") || shown.value.contains("undef");
    let target = &pair.target.function;
    let loose = example.target.steps.iter().filter(|step| step.result.as_ref().is_some_and(is_loose));
    let results =
        loose.filter_map(|step| target.instructions.iter().find(|each| each.text == step.instruction));
    let mut names = results.rev().map(|instruction| &instruction.name).unique().collect_vec();
    if example.inputs.iter().any(|input| is_loose(&input.value)) {
        names.extend(target.parameters.iter().map(|parameter| &parameter.name));
    }
    names.into_iter().cloned().map(Edit::Freeze).collect()
}

/// The flags among `flags` that the source lacks. Those of later instructions come last, to be preferred.
fn requirements(pair: &Subject, flags: FastMath, options: &Options) -> Vec<Edit> {
    let lacking = pair.source_sites(options).flat_map(|site| Flag::each(site, flags - site.fast_math));
    lacking.sorted_by_key(Flag::rank).map(Edit::Require).collect()
}

fn exclusions(pair: &Subject) -> Vec<Edit> {
    let parameters = &pair.source.function.parameters;
    let floats = parameters.iter().positions(|parameter| matches!(parameter.ty.scalar(), Type::Float(_)));
    CLASSES
        .iter()
        .cartesian_product(floats)
        .map(|(&(mask, _), position)| Edit::Exclude(position, mask))
        .collect()
}

/// Whether a rewrite flag could be the answer: the source rounds, and the target is near it.
fn differs_by_rounding(pair: &Subject, options: &Options) -> bool {
    let source = &pair.source.function;
    let rounds = |site: &Instruction| matches!(site.operation, Operation::Float(..) | Operation::Call(_));
    matches!(source.result.scalar(), Type::Float(_))
        && surgery::sites(source).any(rounds)
        && !screen::is_far_off(pair, options)
}
