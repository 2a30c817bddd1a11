//! What can go wrong with a command, and how that is told.

use std::fmt::Display;
use std::io::{self, Write};

use anstyle::Style;

use crate::{changes, report};

/// What ends a command before it has a result.
#[derive(Debug, thiserror::Error)]
pub(super) enum Failure {
    #[error("cannot write the output: {0}")]
    Output(io::Error),
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error(transparent)]
    Baseline(#[from] report::baseline::Error),
    #[error(transparent)]
    Git(#[from] changes::Error),
    #[error("{0}")]
    Message(String),
}

pub(super) fn print(bytes: &[u8]) -> Result<(), Failure> {
    let mut stdout = io::stdout().lock();
    stdout.write_all(bytes).and_then(|()| stdout.flush()).map_err(Failure::Output)
}

/// Writes a line to standard error. If even that fails, there is nobody left to tell.
pub(super) fn complain(level: &str, message: impl Display) {
    let bold = Style::new().bold();
    writeln!(anstream::stderr(), "{bold}{level}:{bold:#} {}", report::printable(&message.to_string())).ok();
}
