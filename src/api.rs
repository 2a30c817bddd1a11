//! The library: IR text in, verdicts out.

use std::fmt;
use std::time::Duration;

use crate::input::{Content, Source, text};
use crate::report::{Cause, Record};
use crate::run::{self, Job, Settings};
use crate::verdict::Verdict;

/// Checks pairs of functions under the rules of LLVM 22.
///
/// Checks run one after another in the calling process, with no cache. So a fatal error inside LLVM ends the
/// process, and the solver may overrun its time limit: where that matters, run `lifejacket --format json`, which
/// isolates each check.
#[derive(Clone, Debug, Default)]
pub struct Checker {
    settings: Settings,
}

impl Checker {
    /// A checker with the command's defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the time limit for one pair, which is 10 seconds at first.
    #[must_use]
    pub fn timeout(mut self, limit: Duration) -> Self {
        self.settings.options.timeout = limit.min(run::LONGEST_TIMEOUT);
        self
    }

    /// Checks the `@src`/`@tgt` pairs and templates of a module, as `lifejacket check` does.
    ///
    /// A module that does not parse, or has nothing to check, gives one finding with [`Verdict::Error`].
    pub fn check(&self, module: &str) -> Vec<Finding> {
        self.run(&Job::Pairs(source("<module>", module)))
    }

    /// Checks the functions of the same name in two modules, as `lifejacket diff` does.
    ///
    /// A function that is new, or that an optimizer may delete and is gone, gives no finding.
    pub fn diff(&self, before: &str, after: &str) -> Vec<Finding> {
        self.run(&Job::Diff { before: source("<before>", before), after: source("<after>", after) })
    }

    fn run(&self, job: &Job) -> Vec<Finding> {
        let records = run::in_process(job, &self.settings).into_iter();
        records.filter(|record| !record.skipped).map(Finding).collect()
    }
}

fn source(name: &str, module: &str) -> Source {
    Source::in_memory(name, text::decode(module.as_bytes()).map(Content::Text))
}

/// The result for one pair or template. It displays as the command prints it, counterexample included.
#[derive(Clone, Debug)]
pub struct Finding(Record);

impl Finding {
    /// The source function's name without `@`, or `None` for an error that concerns the whole module.
    pub fn name(&self) -> Option<&str> {
        self.0.name.as_deref()
    }

    /// What was shown.
    pub fn verdict(&self) -> Verdict {
        self.0.outcome.verdict
    }

    /// Why: a word such as `poison` or `timeout`, the name of what is unsupported, or an error's message.
    pub fn reason(&self) -> Option<&str> {
        self.0.outcome.reason.as_ref().map(Cause::as_str)
    }

    /// Everything that is known, as one object of the command's JSON output.
    pub fn to_json(&self) -> String {
        serde_json::to_string(&self.0).expect("a record is plain data")
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&run::plain_text(&self.0))
    }
}
