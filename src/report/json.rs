//! One JSON object a line, with the marks that show whether a shard's lines are all there.

use std::borrow::Cow;
use std::io;

use serde::{Deserialize, Serialize};

use super::render::Render;
use super::settings::Ending;
use super::{Record, Shard, Tally};
use crate::report::Outcome;
use crate::verdict::Reason;

/// A line's place in its shard.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Mark {
    #[serde(flatten)]
    pub shard: Shard,
    /// Counted from 1. A shard with no work writes one line, at 0, to show that it ran.
    pub position: usize,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub last: bool,
    /// On the last line, a checksum of the whole run's work.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub plan: Option<u32>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Line<'a> {
    #[serde(flatten)]
    pub record: Cow<'a, Record>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub shard: Option<Mark>,
}

fn line(record: &Record, shard: Option<Mark>) -> io::Result<String> {
    Ok(serde_json::to_string(&Line { record: Cow::Borrowed(record), shard })? + "\n")
}

pub(super) struct Json {
    shard: Option<Shard>,
    /// A shard's newest record waits here until it is known whether it is the last.
    held: Option<Record>,
    position: usize,
    plan: Option<u32>,
}

impl Json {
    pub(super) fn new(shard: Option<Shard>) -> Self {
        Self { shard, held: None, position: 0, plan: None }
    }

    fn release(&mut self, shard: Shard, last: bool) -> io::Result<String> {
        let mark = Mark { shard, position: self.position, last, plan: self.plan };
        self.held.take().map_or(Ok(String::new()), |record| line(&record, Some(mark)))
    }
}

impl Render for Json {
    fn record(&mut self, record: &Record) -> io::Result<String> {
        let Some(shard) = self.shard else { return line(record, None) };
        let previous = self.release(shard, false);
        self.held = Some(record.clone());
        self.position += 1;
        previous
    }

    fn note_plan(&mut self, plan: u32) {
        self.plan = Some(plan);
    }

    fn finish(&mut self, _: &Tally, ending: Ending) -> io::Result<String> {
        let Some(shard) = self.shard else { return Ok(String::new()) };
        if self.held.is_none() && ending == Ending::Complete {
            let outcome = Outcome::unknown(Reason::EmptyShard, format!("shard {shard} had no work"));
            self.held = Some(Record { skipped: true, ..Record::new("", None, outcome) });
        }
        self.release(shard, ending == Ending::Complete)
    }
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;
    use crate::report::samples::{gallery, render, render_with};
    use crate::report::{Format, Settings};

    #[test]
    fn each_line_reads_back_as_its_record() {
        let text = render(Format::Json, &gallery());
        let records: Vec<Record> = text.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
        assert_eq!(records, gallery());
    }

    #[test]
    fn an_empty_shard_writes_one_line_that_is_a_skipped_record() {
        let settings = Settings { shard: "2/3".parse().ok(), ..Settings::default() };
        let line: Value = serde_json::from_str(&render_with(Format::Json, settings, &[])).unwrap();
        assert!(["file", "name", "verdict", "skipped"].iter().all(|field| line.get(field).is_some()));
        assert_eq!(line["shard"], json!({"index": 2, "count": 3, "position": 0, "last": true}));
    }

    #[test]
    fn shards_are_counted_from_one() {
        assert_eq!("4/4".parse(), Ok(Shard { index: 4, count: 4 }));
        for text in ["0/4", "5/4", "1/0", "1", "a/b", "-1/2", ""] {
            assert!(text.parse::<Shard>().is_err(), "{text}");
        }
    }
}
