//! What holds for a whole run.

use std::path::PathBuf;
use std::time::Duration;

use regex::Regex;

use crate::advice::Question;
use crate::passes::Tools;
use crate::strategy::Options;

/// Anything longer is for ever in effect, and could overflow a clock.
pub const LONGEST_TIMEOUT: Duration = Duration::from_secs(365 * 24 * 3600);

/// What to check, and what to find out about it.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub question: Question,
    pub options: Options,
    /// Only the functions whose names it matches are checked.
    pub functions: Option<Regex>,
    /// Fill in [`crate::report::Record::listing`].
    pub listings: bool,
    /// Reduce each failure to a file for a bug report.
    pub reproducers: bool,
    /// Record what is tried on each pair.
    pub trace: bool,
    pub tools: Tools,
    /// The folder of the cache.
    pub cache: Option<PathBuf>,
}

/// What the workers may use.
#[derive(Clone, Copy, Debug)]
pub struct Resources {
    pub workers: usize,
    /// The resident memory of one worker, in bytes.
    pub memory: u64,
}
