//! The work that one input file, or one pair of files, gives.

use std::path::{Path, PathBuf};

use itertools::EitherOrBoth;

use crate::changes::{self, Changed, Kind};
use crate::input::{Content, Fault, Source, has_extension, text, walk};
use crate::passes::Pipeline;

#[derive(Clone, Debug)]
pub enum Job {
    /// The `@src`/`@tgt` pairs and templates of a file.
    Pairs(Source),
    /// The functions of the same name in two modules.
    Diff { before: Source, after: Source },
    /// A module that the other folder of a diff lacks.
    Added(Source),
    /// The functions that a pipeline changes.
    Passes { source: Source, pipeline: Pipeline },
    /// A lit test, by its `RUN:` lines.
    RunLines(Source),
    /// A lit test, by its `CHECK` lines.
    CheckLines(Source),
    /// Only those results of a job that a commit bears on.
    Staged { job: Box<Job>, changed: Changed },
}

impl Job {
    pub fn check(paths: &[PathBuf]) -> Vec<Self> {
        walk::files(paths, walk::PAIRS).into_iter().map(Self::Pairs).collect()
    }

    pub fn diff(before: &Path, after: &Path) -> Vec<Self> {
        let job = |found| match found {
            EitherOrBoth::Both(before, after) => Self::Diff { before, after },
            EitherOrBoth::Right(added) => Self::Added(added),
            EitherOrBoth::Left(lost) => {
                let fault = Fault::new(format!("has no counterpart in {}", after.display()));
                Self::Diff { after: Source::in_memory(&lost.name, Err(fault)), before: lost }
            }
        };
        walk::matched(before, after).into_iter().map(job).collect()
    }

    pub fn opt(paths: &[PathBuf], passes: &str) -> Vec<Self> {
        let job = |source| Self::Passes { source, pipeline: Pipeline::new(passes) };
        walk::files(paths, walk::MODULES).into_iter().map(job).collect()
    }

    /// `job` is [`Self::RunLines`] or [`Self::CheckLines`].
    pub fn test(paths: &[PathBuf], job: fn(Source) -> Self) -> Vec<Self> {
        walk::files(paths, &["ll"]).into_iter().map(job).collect()
    }

    /// What is staged in the repository around the current folder: all of it, or else the `named` files.
    pub fn hook(named: &[PathBuf]) -> Result<Vec<Self>, changes::Error> {
        Ok(changes::files(Path::new("."), named)?.iter().filter_map(Self::staged).collect())
    }

    /// `None` for a file that is not ours to judge.
    fn staged(file: &changes::File) -> Option<Self> {
        let source = |content| Source::in_memory(file.path.to_string_lossy(), content);
        let text = match text::decode(&file.staged) {
            Ok(text) => text,
            // Other tools keep binary files under this extension.
            Err(_) if has_extension(&file.path, &["opt"]) => return None,
            Err(fault) => return Some(Self::Pairs(source(Err(fault)))),
        };
        let job = match changes::kind(&file.path, &text)? {
            Kind::Lit => Self::CheckLines,
            Kind::Pairs | Kind::Template | Kind::Alive => Self::Pairs,
        };
        let committed = file.committed.as_ref().and_then(|bytes| text::decode(bytes).ok());
        let changed = changes::changed(&file.path, committed.as_deref(), &text);
        Some(Self::Staged { job: Box::new(job(source(Ok(Content::Text(text))))), changed })
    }

    /// The file that its results are reported under.
    pub fn source(&self) -> &Source {
        match self {
            Self::Pairs(source)
            | Self::Diff { after: source, .. }
            | Self::Added(source)
            | Self::Passes { source, .. }
            | Self::RunLines(source)
            | Self::CheckLines(source) => source,
            Self::Staged { job, .. } => job.source(),
        }
    }

    pub fn may_run_opt(&self) -> bool {
        match self {
            Self::Pairs(_) | Self::Diff { .. } | Self::Added(_) => false,
            Self::Passes { .. } | Self::RunLines(_) | Self::CheckLines(_) => true,
            Self::Staged { job, .. } => job.may_run_opt(),
        }
    }

    pub fn runs_passes(&self) -> bool {
        matches!(self, Self::Passes { .. } | Self::RunLines(_))
    }
}
