//! Turns a job into cases: for each result, where it stands and what must be checked to get it.

mod case;
mod diff;
mod expect;
mod pair;
mod pairs;
mod passes;
mod scope;

pub use case::{Case, Work};
pub use pair::{Modules, Pair};
use passes::Planner;
use scope::Scope;

use super::worker::Leash;
use super::{Job, Settings};
use crate::changes::Changed;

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
