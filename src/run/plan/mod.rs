//! Turns a job into cases: for each result, where it stands and what must be checked to get it.

mod diff;
mod expect;
mod pair;
mod pairs;
mod passes;
mod scope;

pub use pair::{Modules, Pair};
use scope::Scope;

use super::protocol::{Heading, Shape};
use super::worker::Leash;
use super::{Job, Settings};
use crate::changes::Changed;
use crate::input::template::Instance;
use crate::input::{Fault, Mention, Source};
use crate::prove::{Outcome, Verdict};
use crate::report::Record;

pub struct Case {
    /// Unless the work is [`Work::Settled`], its outcome is yet to be filled in.
    pub record: Record,
    pub work: Work,
}

pub enum Work {
    Settled,
    Pair(Pair),
    /// The instances are parsed only when their turn comes.
    Template(Vec<Instance>),
}

struct Planner<'a> {
    settings: &'a Settings,
    leash: Leash<'a>,
    scope: Scope<'a>,
}

/// The cases of a job that the settings ask for. A file that cannot be used is one case.
pub fn cases(job: &Job, settings: &Settings, leash: Leash) -> Vec<Case> {
    let pattern = settings.functions.as_ref();
    Planner { settings, leash, scope: Scope { pattern, changed: &Changed::All } }.cases(job)
}

impl Planner<'_> {
    fn cases(&self, job: &Job) -> Vec<Case> {
        let cases = match job {
            Job::Pairs(source) => pairs::cases(source, self.settings),
            Job::Diff { before, after } => Ok(diff::cases(before, after)),
            Job::Added(source) => {
                Ok(vec![Case::skipped(&source.name, None, "only the second folder has this file")])
            }
            Job::Passes { source, pipeline } => self.changes(source, pipeline),
            Job::RunLines(source) => self.by_run_lines(source),
            Job::CheckLines(source) => self.by_checks(source),
            Job::Staged { job, changed } => {
                Ok(Planner { scope: Scope { changed, ..self.scope }, ..*self }.cases(job))
            }
        };
        let mut cases = cases.unwrap_or_else(|fault| vec![Case::fault(&job.source().name, None, fault)]);
        cases.retain(|case| self.scope.covers(&case.record));
        cases
    }
}

impl Case {
    fn pending(file: &str, name: &str, work: Work) -> Self {
        Self { record: Record::new(file, Some(name.to_owned()), Outcome::new(Verdict::Unknown)), work }
    }

    fn settled(file: &str, name: Option<&str>, outcome: Outcome) -> Self {
        Self { record: Record::new(file, name.map(str::to_owned), outcome), work: Work::Settled }
    }

    fn fault(file: &str, name: Option<&str>, Fault { message, line, column, excerpt }: Fault) -> Self {
        let case = Self::settled(file, name, Outcome::error(message));
        Self { record: Record { line, column, excerpt, ..case.record }, ..case }
    }

    fn skipped(file: &str, name: Option<&str>, reason: &str) -> Self {
        let case = Self::settled(file, name, Outcome::unsupported(reason));
        Self { record: Record { skipped: true, ..case.record }, ..case }
    }

    /// A folder may hold all sorts of files, but one that the user names is meant to be checked.
    fn nothing_in(source: &Source, reason: &str) -> Self {
        match source.mention {
            Mention::Named => {
                Self::fault(&source.name, None, Fault::new(format!("nothing to check: {reason}")))
            }
            Mention::InFolder => Self::skipped(&source.name, None, reason),
        }
    }

    fn at(mut self, line: Option<u32>) -> Self {
        self.record.line = self.record.line.or(line);
        self
    }

    pub fn heading(&self) -> Heading {
        let shape = match &self.work {
            Work::Settled => Shape::Settled,
            Work::Pair(_) => Shape::Pair,
            Work::Template(instances) => {
                Shape::Template(instances.iter().map(|instance| instance.types.clone()).collect())
            }
        };
        Heading { record: self.record.clone(), shape }
    }
}
