//! Asks `git` for the index and for `HEAD`. Only plumbing is used, whose output no configuration changes.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use super::Error;

/// A regular file in the index.
pub struct Entry {
    /// From the top of the work tree.
    pub path: PathBuf,
    pub staged: String,
    /// The object that it replaces, under this name or another.
    pub committed: Option<String>,
}

pub struct Git<'a> {
    pub folder: &'a Path,
}

impl Git<'_> {
    fn run<S: AsRef<OsStr>>(&self, arguments: impl IntoIterator<Item = S>) -> Result<Vec<u8>, Error> {
        let mut command = Command::new("git");
        command.arg("--literal-pathspecs").args(arguments).current_dir(self.folder).stdin(Stdio::null());
        let output = command.output().map_err(Error::NoGit)?;
        if !output.status.success() {
            return Err(Error::Git(String::from_utf8_lossy(&output.stderr).trim().to_owned()));
        }
        Ok(output.stdout)
    }

    fn line(&self, arguments: &[&str]) -> Result<PathBuf, Error> {
        let output = self.run(arguments)?;
        Ok(path(output.strip_suffix(b"\n").unwrap_or(&output)))
    }

    /// Where git looks for the hook: `core.hooksPath` if it is set, and the main repository's for a worktree.
    pub fn hook_path(&self) -> Result<PathBuf, Error> {
        Ok(self.folder.join(self.line(&["rev-parse", "--git-path", "hooks/pre-commit"])?))
    }

    pub fn blob(&self, object: &str) -> Result<Vec<u8>, Error> {
        self.run(["cat-file", "blob", object])
    }

    /// The files that the next commit adds or changes.
    pub fn changes(&self) -> Result<Vec<Entry>, Error> {
        // Outside a repository, this fails with the message that the user needs.
        self.line(&["rev-parse", "--git-dir"])?;
        let empty_tree = |_| self.line(&["hash-object", "-t", "tree", "--stdin"]);
        let base = self.line(&["rev-parse", "--verify", "--quiet", "HEAD^{tree}"]).or_else(empty_tree)?;
        let arguments =
            ["diff-index", "--cached", "--raw", "-z", "-M", "--diff-filter=AMRT", "--ita-invisible-in-index"];
        let listing =
            self.run(arguments.map(OsStr::new).into_iter().chain([base.as_os_str(), OsStr::new("--")]))?;
        let mut fields = listing.split(|&byte| byte == 0);
        let mut entries = Vec::new();
        while let Some((summary, first_path)) = fields.next().zip(fields.next()) {
            let summary = String::from_utf8_lossy(summary);
            let [old_mode, mode, old, new, status] =
                summary.trim_start_matches(':').split(' ').collect::<Vec<_>>()[..]
            else {
                return Err(Error::Git(format!("`{summary}` is not what diff-index should print")));
            };
            let renamed = if status.starts_with('R') { fields.next() } else { None };
            let path = path(renamed.unwrap_or(first_path));
            // A file that gets a new extension may be read for the first time.
            let comparable = is_regular(old_mode) && self::path(first_path).extension() == path.extension();
            if is_regular(mode) {
                entries.push(Entry {
                    path,
                    staged: new.to_owned(),
                    committed: comparable.then(|| old.to_owned()),
                });
            }
        }
        Ok(entries)
    }

    /// The index's entries for `paths`, each as if it were new. A path that matches nothing is an error.
    pub fn named(&self, paths: &[PathBuf]) -> Result<Vec<Entry>, Error> {
        let arguments = ["ls-files", "--stage", "--full-name", "--error-unmatch", "-z", "--"].map(OsStr::new);
        let listing = self.run(arguments.into_iter().chain(paths.iter().map(|path| path.as_os_str())))?;
        let entry = |record: &[u8]| {
            let tab = record.iter().position(|&byte| byte == b'\t')?;
            let [mode, object, "0"] = str::from_utf8(&record[..tab]).ok()?.split(' ').collect::<Vec<_>>()[..]
            else {
                return None;
            };
            is_regular(mode).then(|| Entry {
                path: path(&record[tab + 1..]),
                staged: object.to_owned(),
                committed: None,
            })
        };
        Ok(listing.split(|&byte| byte == 0).filter_map(entry).collect())
    }
}

/// Not a symbolic link, a submodule or nothing.
fn is_regular(mode: &str) -> bool {
    mode.starts_with("100")
}

fn path(bytes: &[u8]) -> PathBuf {
    OsStr::from_bytes(bytes).into()
}
