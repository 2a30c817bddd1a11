//! Why passes could not be run.

use std::io;
use std::os::unix::process::ExitStatusExt;
use std::process::ExitStatus;
use std::time::Duration;

use signal_hook::consts::{SIGHUP, SIGINT, SIGKILL, SIGTERM, SIGXCPU};

use crate::llvm::ParseError;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The user's own text is at fault, at the place given.
    #[error("{0}")]
    Input(ParseError),
    #[error("the passes cannot be run: {0}")]
    Passes(String),
    #[error("{0} needs an opt binary, and opt-22 was not found: install it, or name one with --opt")]
    NoOpt(String),
    #[error("cannot run {opt}: {cause}")]
    NotStarted { opt: String, cause: io::Error },
    #[error("{opt} failed ({status}): {complaint}")]
    Failed { opt: String, status: ExitStatus, complaint: String },
    #[error("{opt} crashed ({status}): {complaint}")]
    Crashed { opt: String, status: ExitStatus, complaint: String },
    #[error("{opt} did not finish in {limit:?}, and was stopped")]
    TimedOut { opt: String, limit: Duration },
    #[error("what opt printed cannot be read: {0}")]
    Output(String),
}

impl Error {
    /// Whether `opt` was stopped from outside. A crash of its own is a finding, which the next run would repeat.
    pub fn is_stop(&self) -> bool {
        match self {
            Self::TimedOut { .. } => true,
            Self::Crashed { status, .. } => {
                matches!(status.signal(), Some(SIGHUP | SIGINT | SIGKILL | SIGTERM | SIGXCPU))
            }
            Self::Input(_)
            | Self::Passes(_)
            | Self::NoOpt(_)
            | Self::NotStarted { .. }
            | Self::Failed { .. }
            | Self::Output(_) => false,
        }
    }
}
