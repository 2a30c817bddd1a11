//! The details of a result: an error's line, a counterexample, notes and the pass to blame.

use itertools::Itertools;

use super::instances;
use super::section::{FAINT, STRONG, Section, paint, style};
use crate::report::escape::code;
use crate::report::{Outcome, Record, printable};
use crate::verdict::{Binding, End, Shown, Step, Trace, Verdict};

/// A longer instruction does not push the other instructions' values to the right.
const WIDEST_ALIGNED: usize = 72;

/// How many characters of an error's line are shown on each side of the caret.
const EXCERPT_REACH: usize = 100;

/// The rest of a reason of several lines, and the line that an error is on.
pub(in crate::report) fn cause(record: &Record) -> Vec<Section> {
    let rest = quoted(record.outcome.in_words()).skip(1);
    [Section::new("", rest), Section::new("", excerpt(record))].into_iter().flatten().collect()
}

/// Behind a bar, no line of users' text can pass for a result, or for a command to a CI system.
fn quoted(text: &str) -> impl Iterator<Item = String> {
    text.lines().map(|line| format!("{} {}", paint(FAINT, "|"), code(line)))
}

fn excerpt(record: &Record) -> Vec<String> {
    let Some(excerpt) = &record.excerpt else { return Vec::new() };
    let characters = excerpt.trim_end().chars().collect_vec();
    let caret = record.column.map_or(0, |column| column.saturating_sub(1) as usize).min(characters.len());
    let (start, end) = (caret.saturating_sub(EXCERPT_REACH), characters.len().min(caret + EXCERPT_REACH));
    let dots = |is_cut| if is_cut { "..." } else { "" };
    let before = dots(start > 0).to_owned() + &code(&String::from_iter(&characters[start..caret]));
    let after = code(&String::from_iter(&characters[caret..end])) + dots(end < characters.len());
    let number = record.line.map(|line| line.to_string()).unwrap_or_default();
    let mut lines = vec![format!("{} {before}{after}", paint(FAINT, format!("{number} |")))];
    if record.column.is_some() {
        let bar = paint(FAINT, " ".repeat(number.len()) + " |");
        let indent = " ".repeat(unicode_width::UnicodeWidthStr::width(&*before));
        lines.push(format!("{bar} {indent}{}", paint(style(Verdict::Incorrect), "^")));
    }
    lines
}

/// What a counterexample starts from.
pub(in crate::report) fn inputs(record: &Record) -> Vec<Section> {
    let Some(example) = &record.outcome.counterexample else { return Vec::new() };
    let sections = [
        Section::new("with", instances::smallest_failing(&record.instances)),
        Section::new("input", example.inputs.iter().map(binding)),
        Section::new("given", example.environment.iter().map(binding)),
    ];
    sections.into_iter().flatten().collect()
}

/// Both runs of a counterexample.
pub(super) fn runs(outcome: &Outcome) -> Vec<Section> {
    let Some(example) = &outcome.counterexample else { return Vec::new() };
    let valued =
        example.source.steps.iter().chain(&example.target.steps).filter(|step| step.result.is_some());
    let widths = valued.map(|step| instruction(step).chars().count());
    let width = widths.filter(|&width| width <= WIDEST_ALIGNED).max().unwrap_or(0);
    vec![run("source", &example.source, width), run("target", &example.target, width)]
}

fn run(label: &'static str, trace: &Trace, width: usize) -> Section {
    let returns = matches!(trace.end, End::Returns(_));
    let steps = trace.steps.iter().filter(|step| !(returns && instruction(step).starts_with("ret ")));
    let lines = steps.map(|step| match &step.result {
        Some(result) => format!("{:width$}    {}", instruction(step), value(result)),
        None => instruction(step),
    });
    Section { label, lines: lines.chain([paint(STRONG, ending(&trace.end))]).collect() }
}

fn instruction(step: &Step) -> String {
    printable(&step.instruction.lines().map(str::trim).join(" "))
}

pub(in crate::report) fn ending(end: &End) -> String {
    match end {
        End::Returns(Some(result)) => format!("returns {}", value(result)),
        End::Returns(None) => "returns".to_owned(),
        End::Undefined(cause) => format!("has undefined behaviour: {}", printable(cause)),
        End::Stops => "stops in a call that does not return".to_owned(),
    }
}

/// Such as `-0.0 (0x80000000)`.
pub(in crate::report) fn value(shown: &Shown) -> String {
    match &shown.bits {
        Some(bits) => printable(&format!("{} ({bits})", shown.value)),
        None => printable(&shown.value),
    }
}

pub(super) fn binding(binding: &Binding) -> String {
    let name = printable(format!("{} {}", binding.ty, binding.name).trim_start());
    format!("{name} = {}", value(&binding.value))
}

pub(super) fn lists(outcome: &Outcome) -> impl Iterator<Item = Section> {
    let lists = [
        ("warning", &outcome.warnings),
        ("repair", &outcome.repairs),
        ("assumes", &outcome.assumes),
        ("rests on", &outcome.rests_on),
        ("note", &outcome.notes),
    ];
    lists
        .into_iter()
        .filter_map(|(label, items)| Section::new(label, items.iter().map(|item| printable(item))))
}

pub(super) fn blame(record: &Record) -> Vec<Section> {
    let Some(blame) = &record.blame else { return Vec::new() };
    let sections = [
        Section::new("pass", [format!("{} is the first to break it", printable(&blame.pass))]),
        Section::new("before", quoted(blame.before.trim())),
        Section::new("after", quoted(blame.after.trim())),
    ];
    sections.into_iter().flatten().collect()
}
