//! One worker, as the operating system sees it.
//!
//! Loading LLVM takes many times longer than a typical check, so a worker is a fork of this process and not a
//! new program. That is sound only while there is one thread: the parent must never start another.

use std::fs::{self, File};
use std::io::{self, PipeReader, Read, Write};
use std::os::unix::net::UnixStream;
use std::os::unix::process::ExitStatusExt;
use std::process::ExitStatus;
use std::time::{Duration, Instant};

use fork::Fork;
use rustix::event::{PollFd, PollFlags, poll};
use rustix::process::{Pid, Signal, WaitOptions, getpid, kill_process, kill_process_group, setpgid, waitpid};
use rustix::stdio::{dup2_stderr, dup2_stdin, dup2_stdout};

use crate::run::protocol::{self, Reply, Request};
use crate::run::signals;
use crate::run::temporary::TemporaryFolder;

/// How much of the end of a worker's standard error is kept, to explain its death.
const LAST_WORDS_BYTES: usize = 2048;
const CHUNK_BYTES: usize = 64 << 10;

/// Which of the two processes returns from [`Process::start`].
pub enum Started {
    Parent(Process),
    /// With its channel to the parent.
    Worker(UnixStream, TemporaryFolder),
}

pub enum Message {
    Reply(serde_json::Result<Reply>),
    /// The worker has died.
    Closed,
}

/// Dropping it in the parent kills the worker and whatever the worker started, and removes their files.
pub struct Process {
    pid: Pid,
    /// The process that has yet to wait for it. Later workers inherit a copy of this value.
    parent: Option<Pid>,
    channel: UnixStream,
    /// The start of a reply whose end has not come.
    unread: Vec<u8>,
    heard: Instant,
    errors: PipeReader,
    last_words: Vec<u8>,
    /// The parent's own data at the time of the fork, which counts as the worker's but is not its doing.
    inherited: u64,
    folder: TemporaryFolder,
}

impl Process {
    pub fn start(needs_folder: bool) -> io::Result<Started> {
        let (channel, theirs) = UnixStream::pair()?;
        // A request is short and goes to a worker that waits for it, so writing never has to wait either.
        channel.set_nonblocking(true)?;
        let (errors, their_errors) = io::pipe()?;
        rustix::io::ioctl_fionbio(&errors, true)?;
        let nowhere = File::options().read(true).write(true).open("/dev/null")?;
        let (resident, shared) = memory(getpid());
        let folder = if needs_folder { TemporaryFolder::create() } else { TemporaryFolder::default() };
        let Fork::Parent(pid) = fork::fork().inspect_err(|_| folder.remove())? else {
            // In a group of its own it can be killed together with its `opt`, and Ctrl-C does not reach it.
            let ready = setpgid(None, None).and(dup2_stdin(&nowhere)).and(dup2_stdout(&nowhere));
            if ready.and(dup2_stderr(&their_errors)).is_err() || signals::restore_defaults().is_err() {
                std::process::abort();
            }
            folder.adopt();
            return Ok(Started::Worker(theirs, folder));
        };
        Ok(Started::Parent(Self {
            pid: Pid::from_raw(pid).expect("a child's number is positive"),
            parent: Some(getpid()),
            channel,
            unread: Vec::new(),
            heard: Instant::now(),
            errors,
            last_words: Vec::new(),
            inherited: resident.saturating_sub(shared),
            folder,
        }))
    }

    /// Waits until one of these has something to say, and tells for each whether it has.
    pub fn poll<'a>(processes: impl Iterator<Item = &'a Self>, patience: Duration) -> Vec<bool> {
        let watch = |process: &'a Self| {
            [PollFd::new(&process.channel, PollFlags::IN), PollFd::new(&process.errors, PollFlags::IN)]
        };
        let mut watched: Vec<_> = processes.flat_map(watch).collect();
        // A signal that ends the wait early leaves every process silent.
        poll(&mut watched, patience.try_into().ok().as_ref()).ok();
        watched.chunks(2).map(|both| both.iter().any(|file| !file.revents().is_empty())).collect()
    }

    /// A worker that cannot be reached has died, which its closed channel reports.
    pub fn send(&self, request: &Request) {
        protocol::send(&self.channel, request).ok();
    }

    /// What has come in, without waiting for more.
    pub fn receive(&mut self) -> Vec<Message> {
        let mut chunk = [0; CHUNK_BYTES];
        self.read_errors(&mut chunk);
        let length = match self.channel.read(&mut chunk) {
            Ok(0) => return vec![Message::Closed],
            Ok(length) => length,
            Err(error) if error.kind() == io::ErrorKind::WouldBlock => return Vec::new(),
            Err(_) => return vec![Message::Closed],
        };
        self.heard = Instant::now();
        let mut messages = Vec::new();
        for part in chunk[..length].split_inclusive(|&byte| byte == b'\n') {
            self.unread.extend_from_slice(part);
            if part.ends_with(b"\n") {
                messages.push(Message::Reply(serde_json::from_slice(&std::mem::take(&mut self.unread))));
            }
        }
        messages
    }

    /// Whether it is in the middle of a reply, some of which came within `recently`.
    pub fn is_answering(&self, recently: Duration) -> bool {
        !self.unread.is_empty() && self.heard.elapsed() < recently
    }

    /// In bytes; zero on a system that does not tell.
    pub fn resident_memory(&self) -> u64 {
        memory(self.pid).0.saturating_sub(self.inherited)
    }

    /// Says how a worker whose channel has closed came to its end.
    pub fn cause_of_death(mut self) -> String {
        let status =
            self.end().map_or_else(|| "for no known reason".to_owned(), |status| format!("({status})"));
        self.read_errors(&mut [0; CHUNK_BYTES]);
        let words = String::from_utf8_lossy(&self.last_words);
        let words = words.lines().filter(|line| !line.is_empty() && !line.contains("RUST_BACKTRACE"));
        words.fold(format!("the worker died {status}"), |all, line| {
            format!("{}: {line}", all.trim_end_matches(':'))
        })
    }

    /// With `LIFEJACKET_DEBUG` set, it all goes to our own standard error too.
    fn read_errors(&mut self, chunk: &mut [u8]) {
        let Ok(length @ 1..) = self.errors.read(chunk) else { return };
        if std::env::var_os("LIFEJACKET_DEBUG").is_some() {
            io::stderr().write_all(&chunk[..length]).ok();
        }
        self.last_words.extend_from_slice(&chunk[..length]);
        self.last_words.drain(..self.last_words.len().saturating_sub(LAST_WORDS_BYTES));
    }

    fn end(&mut self) -> Option<ExitStatus> {
        // Once the worker has been waited for, its number may belong to another process.
        self.parent.take().filter(|&parent| parent == getpid())?;
        // It may not have made its group yet.
        kill_process(self.pid, Signal::KILL).ok();
        kill_process_group(self.pid, Signal::KILL).ok();
        let waited = rustix::io::retry_on_intr(|| waitpid(Some(self.pid), WaitOptions::empty()));
        self.folder.remove();
        let (_, status) = waited.ok()??;
        Some(ExitStatus::from_raw(status.as_raw()))
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.end();
    }
}

/// A process's resident bytes, and how many of them are backed by files.
fn memory(process: Pid) -> (u64, u64) {
    let sizes = fs::read_to_string(format!("/proc/{process}/statm")).unwrap_or_default();
    let mut pages = sizes.split(' ').skip(1).map(|pages| pages.parse::<u64>().unwrap_or(0));
    let mut bytes = || pages.next().unwrap_or(0) * rustix::param::page_size() as u64;
    (bytes(), bytes())
}
