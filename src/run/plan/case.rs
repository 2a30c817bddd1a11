//! One result to come: where it stands, and what must be checked to get it.

use super::Pair;
use crate::input::template::Instance;
use crate::input::{Fault, Mention, Source};
use crate::report::{Outcome, Record};
use crate::run::protocol::{Heading, Shape};
use crate::verdict::Verdict;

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

impl Case {
    pub(super) fn pending(file: &str, name: &str, work: Work) -> Self {
        Self { record: Record::new(file, Some(name.to_owned()), Outcome::new(Verdict::Unknown)), work }
    }

    pub(super) fn settled(file: &str, name: Option<&str>, outcome: Outcome) -> Self {
        Self { record: Record::new(file, name.map(str::to_owned), outcome), work: Work::Settled }
    }

    pub(super) fn fault(
        file: &str,
        name: Option<&str>,
        Fault { message, line, column, excerpt }: Fault,
    ) -> Self {
        let case = Self::settled(file, name, Outcome::error(message));
        Self { record: Record { line, column, excerpt, ..case.record }, ..case }
    }

    pub(super) fn skipped(file: &str, name: Option<&str>, reason: &str) -> Self {
        let case = Self::settled(file, name, Outcome::unsupported(reason));
        Self { record: Record { skipped: true, ..case.record }, ..case }
    }

    /// A folder may hold all sorts of files, but one that the user names is meant to be checked.
    pub(super) fn nothing_in(source: &Source, reason: &str) -> Self {
        match source.mention {
            Mention::Named => {
                Self::fault(&source.name, None, Fault::new(format!("nothing to check: {reason}")))
            }
            Mention::InFolder => Self::skipped(&source.name, None, reason),
        }
    }

    pub(super) fn at(mut self, line: Option<u32>) -> Self {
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
