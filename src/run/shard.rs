//! Splits a run into shards, the same way on every machine, and joins their results.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use itertools::Itertools;
use serde::Serialize;

use super::Job;
use super::protocol::{Heading, JobId};
use crate::input;
use crate::report::{self, Outcome, Record, Shard};
use crate::verdict::Verdict;

/// With this many files for each shard, whole files divide evenly enough.
const MANY_FILES: usize = 16;

/// A checksum of all that the division into shards depends on. Shards add up to a run only if theirs are equal.
#[derive(Clone, Copy, Debug, Default)]
pub struct Plan(pub u32);

impl Plan {
    /// Jobs may be added in any order. Folders are left out, since each machine may have its own checkout.
    pub fn add(&mut self, id: JobId, job: &Job, contents: &impl Serialize) {
        let name = Path::new(&job.source().name).file_name().map(OsStr::to_string_lossy);
        let hash = blake3::hash(&serde_json::to_vec(&(id, name, contents)).expect("a plan is plain data"));
        self.0 ^= u32::from_le_bytes(*hash.as_bytes().first_chunk().expect("a hash has 32 bytes"));
    }
}

/// The jobs that a shard must read, and the shard again if they still hold other shards' cases. If they do not,
/// `plan` is complete.
///
/// Parsing a file in every shard costs little, but running passes on it does not. So where many files go through
/// passes, each goes whole to the shard that has the fewest bytes so far, the largest first.
pub fn divide(jobs: Vec<Job>, shard: Option<Shard>, plan: &mut Plan) -> (Vec<Job>, Option<Shard>) {
    let by_file = |shard: &Shard| jobs.len() / MANY_FILES >= shard.count && jobs.iter().all(Job::runs_passes);
    let Some(shard) = shard.filter(by_file) else { return (jobs, shard) };
    let mut loads = vec![0; shard.count];
    let mut is_ours = vec![false; jobs.len()];
    for (size, job) in jobs.iter().map(|job| job.source().size()).zip(0..).sorted().rev() {
        let lightest = loads.iter().position_min().expect("there is at least one shard");
        loads[lightest] += size.max(1);
        is_ours[job] = lightest + 1 == shard.index;
        plan.add(job, &jobs[job], &lightest);
    }
    (jobs.into_iter().zip(is_ours).filter_map(|(job, is_ours)| is_ours.then_some(job)).collect(), None)
}

/// Whether `shard` reports this case of this job. Cases are dealt out in turn, each job starting one further on.
pub fn owns(shard: Shard, job: usize, case: usize, heading: &Heading) -> bool {
    (job + case) % shard.count == shard.index - 1 || is_file_error(&heading.record)
}

/// Every shard reports a file that it could not use: it may be the only one, and its share is then unchecked.
fn is_file_error(record: &Record) -> bool {
    record.name.is_none() && !record.skipped && record.outcome.verdict != Verdict::Correct
}

/// The records in these files of JSON results, with an error for each file or shard that is not there.
pub fn merge(files: &[PathBuf]) -> report::Merged {
    let (mut texts, mut errors) = (Vec::new(), Vec::new());
    for file in files {
        match input::read_json(file) {
            Ok(text) => texts.push((input::name_of(file), text)),
            Err(fault) => errors.push(Record::new(input::name_of(file), None, Outcome::error(fault.message))),
        }
    }
    let mut merged = report::merge(texts);
    merged.results.dedup_by(|next, last| is_file_error(next) && next == last);
    merged.faults.extend(errors);
    merged
}
