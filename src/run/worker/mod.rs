//! A worker's side of a run: it does as the parent asks, and does not outlive it.

mod cache;
mod checker;
mod follow_up;
mod leash;
mod outcome;
mod prover;
mod trace;

use std::io::{self, BufRead, BufReader};
use std::os::unix::net::UnixStream;
use std::time::Instant;
use std::{panic, process, thread};

pub use checker::Checker;
pub use leash::Leash;
pub use outcome::check;
use rustix::event::{PollFd, PollFlags, poll};
use rustix::process::{Signal, kill_current_process_group};

use super::protocol::{self, LEASE, Reply, Request, Task};
use super::temporary::TemporaryFolder;
use super::{Job, Settings};

/// LLVM's parser and Z3 recurse as deeply as their input nests. Only the pages that are used cost memory.
pub const STACK_BYTES: usize = 256 << 20;

/// Serves the parent until it has gone. The process must lead a group of its own, which ends with it.
pub fn serve(channel: &UnixStream, folder: &TemporaryFolder, jobs: &[Job], settings: &Settings) -> ! {
    // The parent makes the message the result of the pair at hand, and starts a worker in a sound state.
    let report_panic = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        report_panic(panic);
        process::exit(101);
    }));
    thread::scope(|scope| {
        let checker = thread::Builder::new().name("checker".into()).stack_size(STACK_BYTES);
        let work = || {
            work(channel, jobs, settings).ok();
            end(folder)
        };
        checker.spawn_scoped(scope, work).expect("cannot start a thread");
        // This thread only waits for a hang-up, so that it sees the parent's end even during a long check.
        rustix::io::retry_on_intr(|| poll(&mut [PollFd::new(channel, PollFlags::HUP)], None)).ok();
        end(folder)
    })
}

fn end(folder: &TemporaryFolder) -> ! {
    folder.remove();
    kill_current_process_group(Signal::KILL).ok();
    process::abort()
}

fn work(channel: &UnixStream, jobs: &[Job], settings: &Settings) -> io::Result<()> {
    let mut checker = Checker::new(settings, Leash(Some(channel)));
    for line in BufReader::new(channel).lines() {
        match serde_json::from_str(&line?)? {
            Request::Open(job) => protocol::send(channel, &Reply::Opened(checker.open(&jobs[job])))?,
            Request::Check { tasks, threads } => check_batch(&mut checker, &tasks, threads, channel)?,
        }
    }
    Ok(())
}

fn check_batch(
    checker: &mut Checker,
    tasks: &[Task],
    threads: usize,
    channel: &UnixStream,
) -> io::Result<()> {
    let start = Instant::now();
    for (index, &task) in tasks.iter().enumerate() {
        let finding = Box::new(checker.check(task, threads));
        let last = index + 1 == tasks.len() || start.elapsed() >= LEASE;
        protocol::send(channel, &Reply::Checked { finding, last })?;
        if last {
            break;
        }
    }
    Ok(())
}
