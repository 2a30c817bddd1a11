//! What the parent and a worker say to each other: one line of JSON a message.

use std::io::{self, Write};
use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::report::{Blame, Listing, Outcome, Record};

/// A worker starts no further task of a batch once this long has passed. So the parent can send many quick
/// tasks in one message, and still give those behind a slow one to another worker without asking.
pub const LEASE: Duration = Duration::from_millis(25);

/// A job's position in the run. Every worker has the whole list from its birth.
pub type JobId = usize;

#[derive(Debug, Serialize, Deserialize)]
pub enum Request {
    /// Read a job, and keep it in place of the last one.
    Open(JobId),
    /// Check these tasks of the open job, in order.
    Check { tasks: Vec<Task>, threads: usize },
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Reply {
    Opened(Vec<Heading>),
    /// The present step needs this long from now. If the worker is lost in it, the task's finding is `fallback`.
    Extend {
        time: Duration,
        fallback: Option<Box<Finding>>,
    },
    /// `last` ends the batch, whether or not tasks are left in it.
    Checked {
        finding: Box<Finding>,
        last: bool,
    },
}

/// One pair: a case of a job, or one instance of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Task {
    pub case: usize,
    pub instance: usize,
}

/// A result as far as it is known before anything is checked.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Heading {
    pub record: Record,
    pub shape: Shape,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Shape {
    /// The record is complete.
    Settled,
    Pair,
    /// The label of each instance.
    Template(Vec<String>),
}

impl Shape {
    pub fn tasks(&self) -> usize {
        match self {
            Self::Settled => 0,
            Self::Pair => 1,
            Self::Template(labels) => labels.len(),
        }
    }
}

/// What came of one task.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Finding {
    pub outcome: Outcome,
    pub seconds: f64,
    pub cached: bool,
    /// Where an error is, if not at the start of its case.
    pub line: Option<u32>,
    pub blame: Option<Blame>,
    pub listing: Option<Listing>,
    /// The text of a file that shows the failure.
    pub reproducer: Option<String>,
    /// What was tried, under `--trace`. Each line comes after a line break.
    pub trace: String,
}

impl From<Outcome> for Finding {
    fn from(outcome: Outcome) -> Self {
        Self {
            outcome,
            seconds: 0.0,
            cached: false,
            line: None,
            blame: None,
            listing: None,
            reproducer: None,
            trace: String::new(),
        }
    }
}

pub fn send(mut channel: impl Write, message: &impl Serialize) -> io::Result<()> {
    let mut line = serde_json::to_vec(message)?;
    line.push(b'\n');
    channel.write_all(&line)
}
