//! Joins JSON results into one run, and notices what is missing from it.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use itertools::Itertools;

use super::json::{Line, Mark};
use super::{Record, Shard};
use crate::report::Outcome;

/// Missing shards beyond this many are counted and not named.
const NAMED_SHARDS: usize = 20;

/// A run that was put together from its parts.
pub struct Merged {
    /// By file and line, whatever the order of the inputs.
    pub results: Vec<Record>,
    /// An `error` for each unreadable line and each missing, repeated or cut-off shard. These are not findings
    /// about the code, so no baseline may excuse them.
    pub faults: Vec<Record>,
}

/// Joins `inputs`, each a file's name and text.
pub fn merge(inputs: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<str>)>) -> Merged {
    let mut merger = Merger::default();
    for (name, text) in inputs {
        merger.read(name.as_ref(), text.as_ref());
    }
    merger.finish()
}

#[derive(Default)]
struct Merger {
    unsharded: Vec<Record>,
    shards: BTreeMap<Shard, Part>,
    faults: Vec<Record>,
}

/// What has been seen of one shard.
#[derive(Default)]
struct Part {
    input: String,
    records: BTreeMap<usize, Record>,
    /// The position of the line that is marked as the last.
    length: Option<usize>,
    plan: Option<u32>,
    repeated_in: Option<String>,
    /// Repeated lines that disagree with the first: dropping one might drop a finding.
    rivals: Vec<Record>,
}

fn fault(input: &str, message: impl Into<String>) -> Record {
    Record::new(input, None, Outcome::error(message))
}

impl Merger {
    fn read(&mut self, input: &str, text: &str) {
        if text.trim().is_empty() {
            self.faults.push(fault(input, "the file holds no results"));
        }
        let mut unreadable = Vec::new();
        for (number, line) in (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty()) {
            match serde_json::from_str::<Line>(line) {
                Ok(Line { record, shard: None }) => self.unsharded.push(record.into_owned()),
                Ok(Line { record, shard: Some(mark) }) if mark.shard.exists() => {
                    self.shards.entry(mark.shard).or_default().add(input, mark, record.into_owned());
                }
                Ok(_) => unreadable.push((number, "its shard does not exist".to_owned())),
                Err(error) => unreadable.push((number, json_cause(&error))),
            }
        }
        if let [(number, cause), others @ ..] = &unreadable[..] {
            let mut message = format!("this line is not a result from `--format json`: {cause}");
            if !others.is_empty() {
                message += &format!(" (nor are {} more)", others.len());
            }
            self.faults.push(Record { line: Some(*number), ..fault(input, message) });
        }
    }

    fn finish(mut self) -> Merged {
        self.faults.extend(self.shards.iter().flat_map(|(&shard, part)| part.faults(shard)));
        self.faults.sort_by(|a, b| a.file.cmp(&b.file));
        let gap = gaps(&self.shards.keys().copied().collect_vec()).or_else(|| self.disagreement());
        self.faults.extend(gap.map(|gap| fault("shards", gap)));
        let mut records = self.unsharded;
        for mut part in self.shards.into_values() {
            part.records.remove(&0);
            records.extend(part.records.into_values().chain(part.rivals));
        }
        records.sort_by(|a, b| order(a).cmp(&order(b)));
        Merged { results: records, faults: self.faults }
    }

    fn disagreement(&self) -> Option<String> {
        let mut plans = self.shards.iter().filter_map(|(shard, part)| Some((shard, part.plan?)));
        let (first, plan) = plans.next()?;
        let (other, _) = plans.find(|&(_, other)| other != plan)?;
        Some(format!(
            "shards {first} and {other} were given different work, so some of it may be in no shard"
        ))
    }
}

fn order(record: &Record) -> impl Ord {
    (Path::new(&record.file), record.line, &record.name, &record.run, record.outcome.verdict)
}

/// What is wrong with a line of JSON, without serde's position: it would call every line the first.
pub(super) fn json_cause(error: &serde_json::Error) -> String {
    if error.is_eof() {
        return "it is cut off".to_owned();
    }
    let message = error.to_string();
    message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause).to_owned()
}

impl Part {
    fn add(&mut self, input: &str, mark: Mark, record: Record) {
        if self.records.is_empty() {
            self.input = input.to_owned();
        }
        if mark.last {
            self.length = self.length.max(Some(mark.position));
            self.plan = mark.plan;
        }
        match self.records.entry(mark.position) {
            Entry::Vacant(place) => _ = place.insert(record),
            Entry::Occupied(first) => {
                self.repeated_in = Some(input.to_owned());
                if order(first.get()) != order(&record) {
                    self.rivals.push(record);
                }
            }
        }
    }

    fn faults(&self, shard: Shard) -> impl Iterator<Item = Record> {
        let found = self.records.range(1..=self.length.unwrap_or(usize::MAX).max(1)).count();
        let incomplete = match self.length {
            None => Some(format!("shard {shard} is cut off after {found} of its results")),
            Some(length) if found < length => {
                Some(format!("shard {shard} has only {found} of its {length} results"))
            }
            Some(_) => None,
        };
        let repeated = |input: &String| {
            fault(input, format!("shard {shard} is given more than once, first in {}", self.input))
        };
        let incomplete = incomplete.map(|message| fault(&self.input, message));
        incomplete.into_iter().chain(self.repeated_in.as_ref().map(repeated))
    }
}

/// Says so if `shards` are not exactly the parts of one run.
fn gaps(shards: &[Shard]) -> Option<String> {
    let counts: BTreeSet<usize> = shards.iter().map(|shard| shard.count).collect();
    let count = *counts.first()?;
    if counts.len() > 1 {
        return Some(format!(
            "the results are of different runs, split {} ways",
            counts.iter().join(" and ")
        ));
    }
    let absent = (1..=count).map(|index| Shard { index, count }).filter(|shard| !shards.contains(shard));
    let named = absent.take(NAMED_SHARDS).join(", ");
    match count - shards.len() {
        0 => None,
        1 => Some(format!("shard {named} is missing")),
        2..=NAMED_SHARDS => Some(format!("shards {named} are missing")),
        missing => Some(format!("shards {named} and {} more are missing", missing - NAMED_SHARDS)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::samples::{named, render_with, with_verdict};
    use crate::report::{Format, Reporter, Settings};
    use crate::verdict::Verdict;

    fn settings(shard: &str) -> Settings {
        Settings { shard: shard.parse().ok(), ..Settings::default() }
    }

    fn shard(shard: &str, names: &[&str]) -> String {
        let records = names.iter().map(|name| named("a.ll", name, Verdict::Correct)).collect_vec();
        render_with(Format::Json, settings(shard), &records)
    }

    /// The name of each result, and the message of each fault.
    fn merged(texts: &[&str]) -> Vec<String> {
        let inputs = texts.iter().enumerate().map(|(index, text)| (format!("{index}.json"), text));
        let Merged { results, faults } = merge(inputs);
        results
            .into_iter()
            .chain(faults)
            .filter_map(|record| record.name.or(record.outcome.reason.map(String::from)))
            .collect()
    }

    #[test]
    fn the_order_of_the_inputs_does_not_matter() {
        let (one, two, idle) = (shard("1/3", &["a", "c"]), shard("2/3", &["b"]), shard("3/3", &[]));
        assert_eq!(merged(&[&one, &two, &idle]), ["a", "b", "c"]);
        assert_eq!(merged(&[&(idle + &two + &one)]), ["a", "b", "c"]);
    }

    #[test]
    fn a_missing_shard_is_named() {
        assert_eq!(merged(&[&shard("1/2", &["a"])]), ["a", "shard 2/2 is missing"]);
        assert_eq!(merged(&[&shard("2/3", &[])]), ["shards 1/3, 3/3 are missing"]);
        assert!(merged(&[&shard("1/4000000000", &[])])[0].ends_with("and 3999999979 more are missing"));
    }

    #[test]
    fn a_repeated_shard_is_an_error_and_counts_once() {
        let text = shard("1/1", &["a"]);
        assert_eq!(merged(&[&text, &text]), ["a", "shard 1/1 is given more than once, first in 0.json"]);
    }

    #[test]
    fn a_repeated_shard_loses_no_finding() {
        let failing = render_with(Format::Json, settings("1/1"), &[named("a.ll", "a", Verdict::Incorrect)]);
        let records = merge([("old", shard("1/1", &["a"])), ("new", failing)]).results;
        assert_eq!(records[0].outcome.verdict, Verdict::Incorrect);
    }

    #[test]
    fn a_shard_cut_anywhere_is_an_error() {
        let text = shard("1/1", &["a", "b", "c"]);
        for length in 0..text.len() - 1 {
            let records = merge([("cut.json", &text[..length])]).faults;
            assert_eq!(records.last().unwrap().outcome.verdict, Verdict::Error, "cut at {length}");
        }
    }

    #[test]
    fn a_lost_line_is_noticed() {
        let text = shard("1/1", &["a", "b"]);
        assert_eq!(merged(&[text.lines().last().unwrap()]), ["b", "shard 1/1 has only 1 of its 2 results"]);
    }

    #[test]
    fn an_interrupted_shard_keeps_its_results_and_is_cut_off() {
        let mut out = Vec::new();
        let mut reporter = Reporter::new(Format::Json, &mut out).with(settings("1/1"));
        reporter.record(&with_verdict(Verdict::Correct)).unwrap();
        reporter.finish_early().unwrap();
        let text = String::from_utf8(out).unwrap();
        assert_eq!(merged(&[&text]), ["f", "shard 1/1 is cut off after 1 of its results"]);
    }

    #[test]
    fn shards_of_different_runs_do_not_add_up() {
        let found = merged(&[&shard("1/2", &[]), &shard("2/3", &[])]);
        assert_eq!(found, ["the results are of different runs, split 2 and 3 ways"]);
    }

    #[test]
    fn other_text_is_one_error_at_its_first_line() {
        let Merged { results, faults } = merge([("log", shard("", &["a"]) + "{}\nwarning\n")]);
        assert_eq!((results.len(), faults.len(), faults[0].line), (1, 1, Some(2)));
        assert!(faults[0].outcome.reason.as_ref().unwrap().as_str().ends_with("`file` (nor are 1 more)"));
    }
}
