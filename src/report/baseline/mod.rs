//! Known findings, so that only new ones fail a run.
//!
//! A finding is named by its file, function and run, never by a line, and files are relative to the baseline's
//! own folder. So a baseline survives edits, and reads the same from any directory and in any checkout.

mod file;
mod paths;
#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::path::{Path, PathBuf};

use super::tally::Standing;
use super::{Record, printable};
use crate::verdict::Verdict;
pub use file::Error;
use file::{Finding, Subject};
use paths::Anchor;

/// How much a run looked at, which decides what the lack of a result means.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Coverage {
    /// Every function in these files and folders: a finding there that has no result is gone.
    Whole(Vec<PathBuf>),
    /// Only what has a result: a shard, a `--func` filter, a hook, merged results or an interrupted run.
    Partial,
}

/// An entry that the run shows to be out of date. It prints as a sentence.
#[derive(Debug)]
pub struct Stale<'a> {
    finding: &'a Finding,
    now: Option<Verdict>,
}

#[derive(Debug)]
pub struct Baseline {
    path: PathBuf,
    anchor: Anchor,
    listed: BTreeSet<Finding>,
    /// This run's findings, listed or not.
    found: BTreeSet<Finding>,
    /// The worst verdict that this run gave each subject.
    judged: BTreeMap<Subject, Verdict>,
    /// What was skipped, cut short or could not be read, and so may hide findings.
    unexamined: BTreeSet<Subject>,
}

impl Baseline {
    /// A baseline with no entries, to be saved at `path`.
    pub fn empty(path: &Path) -> Self {
        Self {
            path: path.to_owned(),
            anchor: Anchor::beside(path),
            listed: BTreeSet::new(),
            found: BTreeSet::new(),
            judged: BTreeMap::new(),
            unexamined: BTreeSet::new(),
        }
    }

    /// Reads `text`, the decoded content of the file at `path`.
    pub fn parse(path: &Path, text: &str) -> Result<Self, Error> {
        Ok(Self { listed: file::parse(path, text)?, ..Self::empty(path) })
    }

    /// Notes a result, and sets its `known` if it is listed with the same verdict and reason.
    pub fn mark(&mut self, record: &mut Record) {
        record.known = self.observe(record).is_some_and(|finding| self.listed.contains(&finding));
    }

    /// Notes a result and, if it is a finding, lists it and sets its `known`. One that was cut short is not
    /// listed, as another run may end otherwise.
    pub fn accept(&mut self, record: &mut Record) {
        if is_cut_short(record) {
            return self.mark(record);
        }
        let finding = self.observe(record);
        record.known = finding.is_some();
        self.listed.extend(finding);
    }

    /// The entries that this run covered and did not find again.
    pub fn stale(&self, coverage: &Coverage) -> Vec<Stale<'_>> {
        let roots = match coverage {
            Coverage::Whole(paths) => paths.iter().map(|path| paths::resolve(path)).collect(),
            Coverage::Partial => Vec::new(),
        };
        let is_gone = |subject: &Subject| {
            let file = self.anchor.absolute(&subject.file);
            roots.iter().any(|root| file.starts_with(root)) && !self.may_hide(subject)
        };
        let absent = self.listed.difference(&self.found);
        let absent = absent.map(|finding| Stale { finding, now: self.judged.get(&finding.subject).copied() });
        absent.filter(|stale| stale.now.is_some() || is_gone(&stale.finding.subject)).collect()
    }

    /// Replaces the file, in one step, by the entries that are not stale.
    pub fn save(&self, coverage: &Coverage) -> Result<(), Error> {
        let stale: BTreeSet<_> = self.stale(coverage).into_iter().map(|stale| stale.finding).collect();
        file::write(&self.path, self.listed.iter().filter(|finding| !stale.contains(finding)))
    }

    fn observe(&mut self, record: &Record) -> Option<Finding> {
        let file = self.anchor.relative(&record.file);
        let subject = Subject { file, name: record.name.clone(), run: record.run.clone() };
        let verdict = record.outcome.verdict;
        let is_cut_short = is_cut_short(record);
        if record.skipped || is_cut_short || verdict == Verdict::Error || subject.name.is_none() {
            self.unexamined.insert(subject.clone());
        }
        if !record.skipped && !is_cut_short {
            let worst = self.judged.entry(subject.clone()).or_insert(verdict);
            *worst = verdict.min(*worst);
        }
        if !Standing::without_baseline(record).is_finding() {
            return None;
        }
        // An error's message may name the file, as the command line spelled it.
        let reason = record.outcome.reason.as_ref().map(|reason| match verdict {
            Verdict::Error if record.file.contains('.') => {
                reason.as_str().replace(&record.file, &subject.file)
            }
            _ => reason.as_str().to_owned(),
        });
        let finding = Finding { subject, verdict, reason };
        self.found.insert(finding.clone());
        Some(finding)
    }

    fn may_hide(&self, subject: &Subject) -> bool {
        self.unexamined.iter().any(|wider| {
            Path::new(&subject.file).starts_with(&wider.file)
                && (wider.name.is_none() || wider.name == subject.name)
                && (wider.run.is_none() || wider.run == subject.run)
        })
    }
}

fn is_cut_short(record: &Record) -> bool {
    record.outcome.is_overrun() || record.outcome.aborted
}

impl fmt::Display for Stale<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Finding { subject: Subject { file, name, run }, verdict, reason } = self.finding;
        let name = name.as_ref().map(|name| format!(" @{name}")).unwrap_or_default();
        let run = run.as_ref().map(|run| format!(" [{run}]")).unwrap_or_default();
        let reason = reason.as_ref().map(|reason| format!(" ({reason})")).unwrap_or_default();
        let now = match self.now {
            None => "is gone".to_owned(),
            Some(now) if now == *verdict => "now has another reason".to_owned(),
            Some(now) => format!("is now {}", now.name()),
        };
        let entry = printable(&format!("{file}{name}{run} was {}{reason}", verdict.name()));
        write!(f, "stale baseline entry: {entry}, and {now}")
    }
}
