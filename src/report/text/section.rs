//! The layout of details: a label in the margin, and lines beside it.

use std::fmt::Display;

use anstyle::{AnsiColor, Style};
use itertools::Itertools;

use crate::verdict::Verdict;

pub(super) const FAINT: Style = Style::new().dimmed();
pub(super) const STRONG: Style = Style::new().bold();

/// The width of `source`, so that a counterexample's paragraphs line up.
const NARROWEST_MARGIN: usize = 6;

pub(super) fn paint(style: Style, text: impl Display) -> String {
    format!("{style}{text}{style:#}")
}

pub(in crate::report) struct Section {
    pub label: &'static str,
    /// Users' text in these is already printable.
    pub lines: Vec<String>,
}

impl Section {
    /// `None` if there are no lines.
    pub(super) fn new(label: &'static str, lines: impl IntoIterator<Item = String>) -> Option<Self> {
        let lines = lines.into_iter().collect_vec();
        (!lines.is_empty()).then_some(Self { label, lines })
    }
}

pub(super) fn layout(sections: &[Section]) -> String {
    let width = match sections.iter().map(|section| section.label.len()).max() {
        None | Some(0) => 0,
        Some(widest) => widest.max(NARROWEST_MARGIN),
    };
    let lines = sections.iter().flat_map(|section| {
        let labels = std::iter::once(section.label).chain(std::iter::repeat(""));
        labels.zip(&section.lines).map(|(label, line)| match label {
            "" => format!("  {label:width$}  {line}"),
            _ => format!("  {}  {line}", paint(STRONG, format!("{label:width$}"))),
        })
    });
    lines.map(|line| line.trim_end().to_owned()).join("\n")
}

pub(super) fn style(verdict: Verdict) -> Style {
    let colour = match verdict {
        Verdict::Incorrect => AnsiColor::Red,
        Verdict::Error => AnsiColor::Magenta,
        Verdict::Unsupported | Verdict::Unknown => AnsiColor::Yellow,
        Verdict::Relaxed => AnsiColor::Cyan,
        Verdict::Correct => AnsiColor::Green,
    };
    colour.on_default().bold()
}
