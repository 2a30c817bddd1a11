//! One self-contained web page for a run, worst results first.
//!
//! The page has no script, and its policy allows none. Its filters are check boxes and CSS.

mod listing;
mod plot;
mod result;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::io;

use super::escape::markup;
use super::render::Render;
use super::settings::Ending;
use super::tally::Standing;
use super::{Record, Tally, text};
use crate::verdict::Verdict;

const STYLE: &str = include_str!("page.css");

/// How many findings are open when the page loads.
const OPEN_FINDINGS: usize = 20;

/// What the page filters by: a verdict, or having been skipped.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Group {
    rank: usize,
    label: &'static str,
}

impl Group {
    fn of(record: &Record) -> Self {
        let rank = if record.skipped { Verdict::ALL.len() } else { record.outcome.verdict as usize };
        Self { rank, label: text::label(record) }
    }
}

struct Row {
    is_finding: bool,
    group: Group,
    /// The content of its `<details>`.
    html: String,
}

#[derive(Default)]
pub(super) struct Html {
    rows: Vec<Row>,
    seconds: f64,
}

impl Render for Html {
    fn record(&mut self, record: &Record) -> io::Result<String> {
        let is_finding = Standing::of(record).is_finding();
        self.rows.push(Row { is_finding, group: Group::of(record), html: result::html(record) });
        self.seconds += record.seconds;
        Ok(String::new())
    }

    fn finish(&mut self, tally: &Tally, ending: Ending) -> io::Result<String> {
        self.rows.sort_by_key(|row| (!row.is_finding, row.group));
        let summary = markup(&tally.plain_summary(ending));
        Ok(format!(
            r#"<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>LifeJacket: {summary}</title>
<style>
{STYLE}</style>
<header>
<h1>LifeJacket</h1>
<p>{summary}, in {seconds} of checking</p>
</header>
{filters}<main>
{rows}</main>
<footer>LifeJacket {version}</footer>
</html>
"#,
            seconds = result::duration(self.seconds),
            filters = self.filters(),
            rows = self.rows(),
            version = env!("CARGO_PKG_VERSION"),
        ))
    }
}

impl Html {
    /// A bar of the groups' shares, and a check box for each. The style sheet needs them beside `<main>`.
    fn filters(&self) -> String {
        let mut counts = BTreeMap::<Group, usize>::new();
        for row in &self.rows {
            *counts.entry(row.group).or_default() += 1;
        }
        let (mut bar, mut boxes) = (String::new(), String::new());
        for (Group { label, .. }, count) in counts {
            bar += &format!(r#"<span class="{label}" style="flex-grow:{count}"></span>"#);
            boxes += &format!(r#"<input type="checkbox" id="show-{label}" checked>"#);
            boxes +=
                &format!("<label for=\"show-{label}\" class=\"{label}\"><b>{count}</b>{label}</label>\n");
        }
        format!("<div class=\"bar\">{bar}</div>\n{boxes}")
    }

    fn rows(&self) -> String {
        let rows = self.rows.iter().enumerate().map(|(index, row)| {
            let is_open =
                row.is_finding && row.group.rank <= Verdict::Error as usize && index < OPEN_FINDINGS;
            let open = if is_open { " open" } else { "" };
            format!("<details class=\"{}\"{open}>{}</details>\n", row.group.label, row.html)
        });
        rows.collect()
    }
}
