//! What the pre-commit hook checks: the files in git's index, and in each the functions that changed.
//!
//! For each of [`files`]: decode both contents, ask for its [`kind`], and check the [`changed`] functions of the
//! staged text, a lit test's by its `CHECK` lines. Check nothing if no function changed, but still parse the file.
//! A commit with nothing to check passes, and so does an `unknown`.

mod change;
mod error;
mod git;
mod hook;
#[cfg(test)]
mod tests;

use std::collections::HashMap;
use std::path::{Path, PathBuf};

pub use self::change::{Changed, Kind};
pub use self::error::Error;
use self::git::{Entry, Git};
pub use self::hook::Installed;
use crate::input::pairs::{self, Pairing};
use crate::input::{Outline, alive, has_extension, lit, template};

/// A staged `.ll` or `.opt` file.
#[derive(Debug, PartialEq, Eq)]
pub struct File {
    /// From the top of the work tree.
    pub path: PathBuf,
    pub staged: Vec<u8>,
    /// What `HEAD` has under this name, or under the name that it was moved from. `None` if all of it is new.
    pub committed: Option<Vec<u8>>,
}

/// The staged files of the repository around `folder`.
///
/// `named` is the arguments of `hook run`, which the `pre-commit` tool passes. If there are any, only they are listed;
/// one that has no staged change, as under `pre-commit run --all-files`, counts as new.
pub fn files(folder: &Path, named: &[PathBuf]) -> Result<Vec<File>, Error> {
    let git = Git { folder };
    let mut entries = git.changes()?;
    if !named.is_empty() {
        let mut changes: HashMap<_, _> =
            entries.into_iter().map(|entry| (entry.path.clone(), entry)).collect();
        entries =
            git.named(named)?.into_iter().map(|entry| changes.remove(&entry.path).unwrap_or(entry)).collect();
    }
    let file = |entry: Entry| {
        let committed = entry.committed.map(|object| git.blob(&object)).transpose()?;
        Ok(File { staged: git.blob(&entry.staged)?, committed, path: entry.path })
    };
    entries.into_iter().filter(|entry| has_extension(&entry.path, &["ll", "opt"])).map(file).collect()
}

/// `None` if the file is none of ours, such as a test of `llc` or another tool's `.opt` file.
pub fn kind(path: &Path, text: &str) -> Option<Kind> {
    let is_doubtful = |pairing: &Pairing| matches!(pairing, Pairing::Doubtful { .. });
    let has_no_pair = || pairs::find(&Outline::new(text).functions()).iter().all(is_doubtful);
    if has_extension(path, &["opt"]) {
        alive::has_arrow(text).then_some(Kind::Alive)
    } else if lit::has_checked_run(text) {
        Some(Kind::Lit)
    } else if lit::is_for_other_tools(text) || has_no_pair() {
        None
    } else if template::is_template(text) {
        Some(Kind::Template)
    } else {
        Some(Kind::Pairs)
    }
}

/// A function has changed if its code, its checks, its directives, its partner or anything that it names has.
pub fn changed(path: &Path, committed: Option<&str>, staged: &str) -> Changed {
    match (committed, kind(path, staged)) {
        (Some(committed), Some(now)) if kind(path, committed) == Some(now) => {
            change::between(now, committed, staged)
        }
        _ => Changed::All,
    }
}

/// Makes git run `lifejacket hook run` before each commit, and never replaces a file. `program` is this executable,
/// which the hook falls back on if `lifejacket` is not on its `PATH`.
pub fn install(folder: &Path, program: &Path) -> Result<Installed, Error> {
    hook::install(&Git { folder }.hook_path()?, program)
}
