//! Runs a job in this process, for the library, whose callers may have threads and so cannot be forked.

use std::{panic, thread};

use super::protocol::{Heading, Task};
use super::worker::{Checker, Leash, STACK_BYTES};
use super::{Job, Settings, pool};
use crate::report::{Outcome, Record};
use crate::smt;

pub fn in_process(job: &Job, settings: &Settings) -> Vec<Record> {
    let failure = |message| vec![Record::new(&job.source().name, None, Outcome::error(message))];
    if let Err(message) = smt::version() {
        return failure(message);
    }
    thread::scope(|scope| {
        match thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, || records(job, settings)) {
            Ok(thread) => thread.join().unwrap_or_else(|panic| panic::resume_unwind(panic)),
            Err(error) => failure(format!("cannot start a thread: {error}")),
        }
    })
}

fn records(job: &Job, settings: &Settings) -> Vec<Record> {
    let mut checker = Checker::new(settings, Leash(None));
    let headings = checker.open(job);
    let record = |(case, heading): (usize, Heading)| {
        let findings =
            (0..heading.shape.tasks()).map(|instance| checker.check(Task { case, instance }, 1)).collect();
        pool::assemble(heading, findings).record
    };
    headings.into_iter().enumerate().map(record).collect()
}
