//! What is said of fast-math: a relaxed rewrite's accuracy, and the flags that a pair needs and may keep.

use itertools::Itertools;

use super::details::binding;
use super::section::Section;
use crate::report::{FlagSet, FlagStep, Outcome, printable};
use crate::verdict::{Errors, Verdict};

pub(super) fn accuracy(outcome: &Outcome) -> Option<Section> {
    let accuracy = outcome.accuracy.as_ref()?;
    let lines = [
        format!("an estimate from {} samples, as error in ULPs", accuracy.samples),
        errors("source", &accuracy.source),
        errors("target", &accuracy.target),
    ];
    Section::new("accuracy", lines)
}

fn errors(side: &str, errors: &Errors) -> String {
    let [median, p99, worst] = [errors.median, errors.p99, errors.worst].map(ulps);
    let line = format!("{side}: median {median}, 99th percentile {p99}, worst {worst}");
    match &errors.worst_input[..] {
        [] => line,
        input => format!("{line} at {}", input.iter().map(binding).join(", ")),
    }
}

/// An error to the few digits that an estimate deserves.
fn ulps(error: f64) -> String {
    match error {
        0.0 => "0".to_owned(),
        0.01..100.0 => format!("{error:.2}"),
        100.0..100_000.0 => format!("{error:.0}"),
        _ => format!("{error:.1e}"),
    }
}

pub(super) fn flags(outcome: &Outcome) -> Vec<Section> {
    let Some(advice) = &outcome.flags else { return Vec::new() };
    let mut needs = Vec::new();
    for (index, set) in advice.needs.iter().enumerate() {
        let lead = if index == 0 { "" } else { "or " };
        needs.push(format!("{lead}{}", assignment(set)));
        needs.extend(set.beyond.iter().map(|step| beyond("without", step)));
    }
    if needs.is_empty() {
        needs.push("no flags on the source were found that make it hold".to_owned());
    }
    let keeps = advice.keeps.iter().flat_map(|set| {
        std::iter::once(assignment(set)).chain(set.beyond.iter().map(|step| beyond("with", step)))
    });
    let notes = advice.notes.iter().map(|note| printable(note));
    [Section::new("needs", needs), Section::new("may keep", keeps), Section::new("note", notes)]
        .into_iter()
        .flatten()
        .collect()
}

/// Such as `nnan nsz on %a, nsz on %r`.
fn assignment(set: &FlagSet) -> String {
    let flagged = set.flags.iter().filter(|each| !each.flags.is_empty());
    let flags = flagged.map(|each| format!("{} on {}", each.flags.join(" "), each.instruction)).join(", ");
    let flags = match &set.flags[..] {
        _ if !flags.is_empty() => flags,
        [only] => format!("no flags on {}", only.instruction),
        _ => "no flags".to_owned(),
    };
    match set.verdict {
        Verdict::Correct => printable(&flags),
        verdict => format!("{} ({})", printable(&flags), verdict.name()),
    }
}

/// Such as `without nsz on %r: incorrect at float %x = -0.0 (0x80000000): the results differ`.
fn beyond(change: &str, step: &FlagStep) -> String {
    let FlagStep { instruction, flag, types, outcome } = step;
    let mut line = format!("  {change} {flag} on {instruction}: {}", outcome.verdict.name());
    let shared = outcome.counterexample.iter().flat_map(|example| [&example.inputs, &example.environment]);
    let input = shared.flatten().map(binding).join(", ");
    for (lead, part) in [(" for ", types.clone()), (" at ", input), (": ", outcome.in_words().into())] {
        if !part.is_empty() {
            line = line + lead + &part;
        }
    }
    printable(&line)
}
