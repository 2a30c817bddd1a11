//! Why the index cannot be read, or the hook installed.

use std::io;
use std::path::PathBuf;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("cannot run git: {0}")]
    NoGit(io::Error),
    #[error("git failed: {0}")]
    Git(String),
    #[error("{} is another hook, and was left as it is: add the line `lifejacket hook run || exit` to it", .0.display())]
    Occupied(PathBuf),
    #[error("{} runs LifeJacket, but git ignores it because it is not executable", .0.display())]
    NotExecutable(PathBuf),
    #[error("cannot write {}: {cause}", path.display())]
    Unwritable { path: PathBuf, cause: io::Error },
}
