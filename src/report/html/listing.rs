//! A function's text, with a counterexample's values beside the lines that computed them.

use itertools::Itertools;

use crate::report::escape::{code, markup};
use crate::report::text;
use crate::verdict::{End, Shown, Step, Trace};

/// A line of a function, and its results: one for each time that it ran.
#[derive(Debug, PartialEq)]
pub(super) struct Line<'a> {
    pub text: &'a str,
    pub results: Vec<&'a Shown>,
}

pub(super) fn pane(title: &str, function: &str, trace: Option<&Trace>) -> String {
    let steps = trace.map_or(&[][..], |trace| &trace.steps);
    let lines = annotate(function, steps).iter().map(line).join("");
    let ending = trace.map(|trace| {
        let class = if matches!(trace.end, End::Undefined(_)) { "end bad" } else { "end" };
        format!("<p class=\"{class}\">{}</p>", markup(&text::ending(&trace.end)))
    });
    format!("<section><h2>{}</h2><pre>{lines}</pre>{}</section>", markup(title), ending.unwrap_or_default())
}

fn line(line: &Line) -> String {
    let text = markup(&code(line.text));
    if line.results.is_empty() {
        return text + "\n";
    }
    let values = line.results.iter().map(|result| {
        let class = if result.value.contains("poison") { " class=\"bad\"" } else { "" };
        format!("<samp{class}>{}</samp>", markup(&text::value(result)))
    });
    format!("<div><span>{text}</span>{}</div>", values.format(""))
}

/// A result whose line is not in `function`, such as a callee's, gets a line of its own at the end.
pub(super) fn annotate<'a>(function: &'a str, steps: &'a [Step]) -> Vec<Line<'a>> {
    let bare = |text| Line { text, results: Vec::new() };
    let mut lines = function.trim_matches('\n').lines().map(bare).collect_vec();
    let by_name = lines.iter().enumerate().filter_map(|(at, line)| Some((result_name(line.text)?, at)));
    let by_name = by_name.into_group_map();
    for step in steps {
        let namesakes = result_name(&step.instruction).and_then(|name| by_name.get(name));
        let is_step = |at: &&usize| words(lines[**at].text).eq(words(&step.instruction));
        match namesakes.and_then(|namesakes| namesakes.iter().find(is_step)) {
            Some(&at) => lines[at].results.extend(&step.result),
            None if step.result.is_some() || function.is_empty() => {
                lines.push(Line { text: &step.instruction, results: step.result.iter().collect() });
            }
            None => {}
        }
    }
    lines
}

fn result_name(instruction: &str) -> Option<&str> {
    Some(instruction.split_once(" = ")?.0.trim())
}

/// What identifies an instruction however it is printed: its result, its operation and its named operands.
///
/// Constants have several spellings, and metadata and comments come and go.
fn words(instruction: &str) -> impl Iterator<Item = &str> {
    let (_, operation) = instruction.split_once(" = ").unwrap_or_default();
    let operation = operation.split(" ;").next().unwrap_or_default();
    let words = operation.split([' ', ',', '(', ')', '[', ']']).filter(|word| !word.is_empty()).enumerate();
    words.filter(|(at, word)| *at == 0 || word.starts_with(['%', '@'])).map(|(_, word)| word)
}
