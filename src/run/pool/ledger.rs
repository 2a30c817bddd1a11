//! The state of every job of a run, and the choice of what a free worker does next.

use std::collections::{BTreeMap, BTreeSet};

use super::sheet::{Finished, Sheet};
use crate::report::{Outcome, Record, Shard};
use crate::run::Job;
use crate::run::protocol::{Finding, Heading, JobId, LEASE, Shape, Task};
use crate::run::shard::{self, Plan};

/// Enough that messages cost little beside the quickest checks.
const LARGEST_BATCH: usize = 64;

pub enum Assignment {
    Open(JobId),
    Check(JobId, Vec<Task>),
}

/// How far a run has come.
#[derive(Clone, Copy, Debug, Default)]
pub struct Progress {
    pub checked: usize,
    /// An estimate until every file has been read.
    pub total: usize,
}

pub struct Ledger {
    jobs: Vec<Job>,
    /// Present if only some of each job's cases are this run's.
    shard: Option<Shard>,
    plan: Plan,
    unopened: BTreeSet<JobId>,
    /// The jobs that have been read and still have records to report.
    sheets: BTreeMap<JobId, Sheet>,
    /// Those of them that may have tasks waiting.
    unfinished: BTreeSet<JobId>,
    /// The jobs whose first reading ended in a worker's death.
    retried: BTreeSet<JobId>,
    reporting: JobId,
    progress: Progress,
}

impl Ledger {
    pub fn new(jobs: Vec<Job>, shard: Option<Shard>) -> Self {
        let mut plan = Plan::default();
        let (jobs, shard) = shard::divide(jobs, shard, &mut plan);
        Self {
            unopened: (0..jobs.len()).collect(),
            jobs,
            shard,
            plan,
            sheets: BTreeMap::new(),
            unfinished: BTreeSet::new(),
            retried: BTreeSet::new(),
            reporting: 0,
            progress: Progress::default(),
        }
    }

    pub fn jobs(&self) -> &[Job] {
        &self.jobs
    }

    pub fn plan(&self) -> Plan {
        self.plan
    }

    pub fn is_done(&self) -> bool {
        self.reporting == self.jobs.len()
    }

    pub fn progress(&self) -> Progress {
        let opened = (self.jobs.len() - self.unopened.len()).max(1);
        Progress { total: self.progress.total * self.jobs.len() / opened, ..self.progress }
    }

    /// The next thing to do for a worker that has the job `open`. Reading a file twice is the last resort, and
    /// is not worth it for a job that has only just begun, or for more workers than it has tasks.
    pub fn assign(&mut self, open: Option<JobId>, readers: impl Fn(JobId) -> usize) -> Option<Assignment> {
        if let Some(id) = open
            && let Some(sheet) = self.sheets.get_mut(&id).filter(|sheet| sheet.waiting() > 0)
        {
            return Some(Assignment::Check(id, sheet.take(LARGEST_BATCH)));
        }
        if let Some(id) = self.unopened.pop_first() {
            return Some(Assignment::Open(id));
        }
        self.unfinished.retain(|id| self.sheets.get(id).is_some_and(|sheet| sheet.waiting() > 0));
        let needs_help =
            |id: &JobId| self.sheets[id].opened.elapsed() > LEASE && self.sheets[id].waiting() > readers(*id);
        self.unfinished.iter().copied().find(needs_help).map(Assignment::Open)
    }

    /// Takes back an assignment to read a job.
    pub fn not_opened(&mut self, id: JobId) {
        if !self.was_opened(id) {
            self.unopened.insert(id);
        }
    }

    /// Returns whether the worker's plan is the one that the run follows.
    pub fn opened(&mut self, id: JobId, headings: Vec<Heading>) -> bool {
        if !self.was_opened(id) {
            if self.shard.is_some() {
                let cases: Vec<_> =
                    headings.iter().map(|Heading { record, .. }| (&record.name, &record.run)).collect();
                self.plan.add(id, &self.jobs[id], &cases);
            }
            let sheet = Sheet::new(headings, |case, heading| {
                self.shard.is_none_or(|part| shard::owns(part, id, case, heading))
            });
            self.progress.total += sheet.waiting();
            self.sheets.insert(id, sheet);
            self.unfinished.insert(id);
            return true;
        }
        let same = self.sheets.get(&id).is_some_and(|sheet| sheet.headings == headings);
        if !same {
            self.fail_waiting(
                id,
                usize::MAX,
                &Outcome::aborted("the file changed while it was being checked"),
            );
        }
        same
    }

    /// A worker died while it read a job. That may be no fault of the file, so it gets a second chance.
    pub fn died_opening(&mut self, id: JobId, cause: Outcome) {
        if self.retried.insert(id) { self.not_opened(id) } else { self.failed_to_open(id, cause) }
    }

    pub fn failed_to_open(&mut self, id: JobId, cause: Outcome) {
        if self.was_opened(id) {
            self.fail_waiting(id, 1, &cause);
        } else {
            let record = Record::new(&self.jobs[id].source().name, None, cause);
            self.opened(id, vec![Heading { record, shape: Shape::Settled }]);
        }
    }

    pub fn finish(&mut self, id: JobId, task: Task, finding: Box<Finding>) {
        if self.sheets.get_mut(&id).is_some_and(|sheet| sheet.finish(task, finding)) {
            self.progress.checked += 1;
        }
    }

    pub fn give_back(&mut self, id: JobId, tasks: impl IntoIterator<Item = Task>) {
        if let Some(sheet) = self.sheets.get_mut(&id) {
            tasks.into_iter().for_each(|task| sheet.give_back(task));
            self.unfinished.insert(id);
        }
    }

    /// The next record in order, if it is complete.
    pub fn next_record(&mut self) -> Option<Finished> {
        loop {
            let sheet = self.sheets.get_mut(&self.reporting)?;
            if !sheet.is_reported() {
                return sheet.next_record();
            }
            self.sheets.remove(&self.reporting);
            self.reporting += 1;
        }
    }

    fn was_opened(&self, id: JobId) -> bool {
        id < self.reporting || self.sheets.contains_key(&id)
    }

    fn fail_waiting(&mut self, id: JobId, most: usize, cause: &Outcome) {
        for task in self.sheets.get_mut(&id).map(|sheet| sheet.take(most)).unwrap_or_default() {
            self.finish(id, task, Box::new(cause.clone().into()));
        }
    }
}
