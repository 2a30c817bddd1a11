//! Results for people: a headline each, with details beneath it. The other formats borrow the wording.

mod advice;
mod details;
mod instances;
mod section;
#[cfg(test)]
mod tests;

use std::io;
use std::path::Path;

use super::render::Render;
use super::settings::Ending;
use super::tally::Standing;
use super::{Record, Settings, Tally, printable};
use crate::verdict::Verdict;
pub(super) use details::{cause, ending, inputs, value};
pub(super) use section::Section;
use section::{paint, style};

pub(super) struct Text {
    settings: Settings,
    previous: Option<Shape>,
}

/// Results with details are set off by blank lines; the others follow each other closely.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    Line,
    Block,
}

impl Text {
    pub(super) fn new(settings: Settings) -> Self {
        Self { settings, previous: None }
    }

    fn gap_before(&mut self, shape: Shape) -> &'static str {
        match (self.previous.replace(shape), shape) {
            (None, _) | (Some(Shape::Line), Shape::Line) => "",
            _ => "\n",
        }
    }
}

impl Render for Text {
    fn record(&mut self, record: &Record) -> io::Result<String> {
        let standing = Standing::of(record);
        if self.settings.quiet && !standing.is_finding() && record.outcome.warnings.is_empty() {
            return Ok(String::new());
        }
        let text = if standing == Standing::Known { headline(record) } else { styled(record) };
        let gap = self.gap_before(if text.contains('\n') { Shape::Block } else { Shape::Line });
        Ok(format!("{gap}{text}\n"))
    }

    fn finish(&mut self, tally: &Tally, ending: Ending) -> io::Result<String> {
        let summary = tally.summary(ending, |verdict, count| paint(style(verdict), count));
        let shard = self.settings.shard.map(|shard| format!("shard {shard}: ")).unwrap_or_default();
        Ok(format!("{}{shard}{summary}\n", self.gap_before(Shape::Block)))
    }
}

/// A whole result with no colour: printable lines, with no line break after the last.
pub(super) fn plain(record: &Record) -> String {
    uncoloured(&styled(record))
}

pub(super) fn uncoloured(text: &str) -> String {
    anstream::adapter::strip_str(text).to_string()
}

fn styled(record: &Record) -> String {
    let paragraphs = [
        cause(record),
        inputs(record),
        details::runs(&record.outcome),
        remarks(record),
        details::blame(record),
    ];
    let paragraphs = paragraphs.iter().filter(|sections| !sections.is_empty());
    paragraphs.fold(headline(record), |text, sections| text + "\n\n" + &section::layout(sections))
}

/// All that is said of a result besides its counterexample.
pub(super) fn remarks(record: &Record) -> Vec<Section> {
    let outcome = &record.outcome;
    let mut sections = instances::sections(&record.instances);
    sections.extend(advice::accuracy(outcome));
    sections.extend(advice::flags(outcome));
    sections.extend(details::lists(outcome));
    sections
}

fn headline(record: &Record) -> String {
    let style = match Standing::of(record) {
        Standing::Skipped => section::FAINT,
        Standing::Unexpected => style(Verdict::Incorrect),
        _ => style(record.outcome.verdict),
    };
    let mut line = format!("{}  {}", paint(style, format!("{:9}", label(record))), place(record));
    for (separator, part) in [("  ", subject(record)), (": ", explanation(record))] {
        if !part.is_empty() {
            line += separator;
            line += &part;
        }
    }
    line
}

/// The lines of a result's trace, under its name.
pub fn trace(record: &Record, lines: &str) -> String {
    let lines: Vec<_> = lines.split('\n').map(printable).collect();
    format!("trace  {}  {}{}", place(record), subject(record), lines.join("\n"))
}

/// The verdict, or `skipped`.
pub(super) fn label(record: &Record) -> &'static str {
    if record.skipped { "skipped" } else { record.outcome.verdict.name() }
}

/// A function is found by its name, but an error needs its line and column.
fn place(record: &Record) -> String {
    let file = printable(&record.file);
    match (record.outcome.verdict, record.line, record.column) {
        (Verdict::Error, Some(line), Some(column)) => format!("{file}:{line}:{column}"),
        (Verdict::Error, Some(line), None) => format!("{file}:{line}"),
        _ => file,
    }
}

/// What was checked, such as `@src => @tgt`. It is empty for a whole file.
pub(super) fn subject(record: &Record) -> String {
    let is_alive = Path::new(&record.file).extension().is_some_and(|end| end.eq_ignore_ascii_case("opt"));
    let sigil = if is_alive { "" } else { "@" };
    let parts = [
        record.name.as_ref().map(|name| format!("{sigil}{name}")),
        record.target.as_ref().map(|target| format!("=> {sigil}{target}")),
        record.run.as_ref().map(|run| format!("[{run}]")),
    ];
    printable(&parts.into_iter().flatten().collect::<Vec<_>>().join(" "))
}

/// The reason in one line, and what `EXPECT` or the baseline makes of it. It may be empty.
pub(super) fn explanation(record: &Record) -> String {
    let reason = printable(record.outcome.in_words().lines().next().unwrap_or_default());
    let remark = match (Standing::of(record), record.expected) {
        (Standing::Unexpected, Some(expected)) => match (&record.expected_reason, &record.outcome.reason) {
            (Some(wanted), Some(given)) if expected == record.outcome.verdict => {
                format!(
                    "the reason is {}, and EXPECT says {}",
                    printable(given.as_str()),
                    printable(wanted.as_str())
                )
            }
            _ => format!("EXPECT says {}", expected.name()),
        },
        (Standing::Expected, _) => "as expected".to_owned(),
        (Standing::Known, _) => "known".to_owned(),
        _ => return reason,
    };
    if reason.is_empty() { remark } else { format!("{reason} ({remark})") }
}
