//! Why passes could not be run.

use std::io;
use std::process::ExitStatus;
use std::time::Duration;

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
