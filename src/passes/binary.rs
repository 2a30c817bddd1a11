//! Runs an `opt` binary: with no shell, in an empty folder, under a time limit.

use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus};
use std::time::Duration;

use serde::{Deserialize, Serialize};
use wait_timeout::ChildExt;

use super::Error;

/// Where packages put the `opt` of the release that is linked, if it is not on `PATH` under its number.
const USUAL_PLACES: [&str; 3] =
    ["/usr/lib/llvm-22/bin/opt", "/opt/homebrew/opt/llvm@22/bin/opt", "/usr/local/opt/llvm@22/bin/opt"];

const LARGEST_OUTPUT: u64 = 1 << 30;

/// What runs the passes.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Tools {
    /// `--opt`. Without it, passes run in process, or in the `opt` of LLVM 22 where flags need a binary.
    pub opt: Option<PathBuf>,
    /// For each run of `opt`.
    pub limit: Duration,
}

impl Tools {
    pub(super) fn opt(&self) -> Option<Opt> {
        Opt::find(self.opt.as_deref(), self.limit)
    }

    /// What `opt --version` prints, if there is an `opt` that answers.
    pub fn version(&self) -> Option<String> {
        Some(self.opt()?.run(&["--version".to_owned()], "").ok()?.output)
    }
}

impl Default for Tools {
    fn default() -> Self {
        Self { opt: None, limit: Duration::from_secs(60) }
    }
}

#[derive(Clone, Debug)]
pub struct Opt {
    path: PathBuf,
    limit: Duration,
}

pub struct Printed {
    pub output: String,
    pub log: String,
}

impl Opt {
    /// The user's `opt` if they chose one, or else that of LLVM 22.
    pub fn find(chosen: Option<&Path>, limit: Duration) -> Option<Self> {
        let path = match chosen {
            // The process runs in another folder, so a relative path would lose its meaning.
            Some(path) if path.components().count() > 1 => std::path::absolute(path).ok()?,
            Some(name) => name.to_owned(),
            None => {
                let path = std::env::var_os("PATH").unwrap_or_default();
                let on_path = std::env::split_paths(&path).map(|folder| folder.join("opt-22"));
                on_path
                    .chain(USUAL_PLACES.map(PathBuf::from))
                    .find(|path| path.is_absolute() && path.is_file())?
            }
        };
        Some(Self { path, limit })
    }

    pub fn run(&self, arguments: &[String], input: &str) -> Result<Printed, Error> {
        let opt = self.path.display().to_string();
        match self.execute(arguments, input) {
            Ok((Some(status), printed)) if status.success() => Ok(printed),
            Ok((Some(status), printed)) if status.code().is_some() => {
                Err(Error::Failed { opt, status, complaint: complaint(&printed.log) })
            }
            Ok((Some(status), printed)) => {
                Err(Error::Crashed { opt, status, complaint: complaint(&printed.log) })
            }
            Ok((None, _)) => Err(Error::TimedOut { opt, limit: self.limit }),
            Err(cause) => Err(Error::NotStarted { opt, cause }),
        }
    }

    /// The streams are files, which cannot fill up and block as pipes do. No status means a time-out.
    fn execute(&self, arguments: &[String], input: &str) -> io::Result<(Option<ExitStatus>, Printed)> {
        let folder = tempfile::tempdir()?;
        let (mut stdin, stdout, stderr) =
            (tempfile::tempfile()?, tempfile::tempfile()?, tempfile::tempfile()?);
        stdin.write_all(input.as_bytes())?;
        stdin.rewind()?;
        // It stays in this process group, so that whatever ends the group ends it too.
        let mut child = Command::new(&self.path)
            .args(arguments)
            .current_dir(folder.path())
            .env("LLVM_DISABLE_SYMBOLIZATION", "1")
            .stdin(stdin)
            .stdout(stdout.try_clone()?)
            .stderr(stderr.try_clone()?)
            .spawn()?;
        #[cfg(target_os = "linux")]
        linux::confine(&child, self.limit);
        let status = child.wait_timeout(self.limit);
        if !matches!(status, Ok(Some(_))) {
            end(&mut child)?;
        }
        Ok((status?, Printed { output: contents(stdout)?, log: contents(stderr)? }))
    }
}

fn end(child: &mut Child) -> io::Result<()> {
    #[cfg(target_os = "linux")]
    linux::kill_tree(rustix::process::Pid::from_child(child));
    child.kill()?;
    child.wait().map(drop)
}

fn contents(mut file: File) -> io::Result<String> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.take(LARGEST_OUTPUT).read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

/// The line of the log that says what went wrong, without the backtrace around it.
fn complaint(log: &str) -> String {
    let lines = || log.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with("BISECT:"));
    let telling = |line: &&str| {
        ["error:", "ERROR:", "Assertion", "Running pass"].iter().any(|word| line.contains(word))
    };
    let line = lines().find(telling).or_else(|| lines().next());
    line.map_or_else(|| "it printed no message".to_owned(), |line| line.chars().take(400).collect())
}

#[cfg(target_os = "linux")]
mod linux {
    use std::fs;
    use std::process::Child;
    use std::time::Duration;

    use rustix::process::{Pid, Resource, Rlimit, Signal, kill_process, prlimit};

    /// Limits that hold even if this process is killed first. They fail only if the child is gone or has lower ones.
    pub fn confine(child: &Child, limit: Duration) {
        let seconds = limit.as_secs().saturating_add(2);
        for (resource, most) in
            [(Resource::Cpu, seconds), (Resource::Fsize, super::LARGEST_OUTPUT), (Resource::Core, 0)]
        {
            let _ = prlimit(
                Some(Pid::from_child(child)),
                resource,
                Rlimit { current: Some(most), maximum: Some(most) },
            );
        }
    }

    /// `--opt` may name a wrapper script, whose children must end with it.
    pub fn kill_tree(process: Pid) {
        // A stopped process starts no more children.
        let _ = kill_process(process, Signal::STOP);
        let entries = fs::read_dir("/proc").into_iter().flatten().flatten();
        let everyone = entries.filter_map(|entry| Pid::from_raw(entry.file_name().to_str()?.parse().ok()?));
        everyone.filter(|&other| parent(other) == Some(process)).for_each(kill_tree);
        let _ = kill_process(process, Signal::KILL);
    }

    fn parent(process: Pid) -> Option<Pid> {
        let status = fs::read_to_string(format!("/proc/{}/status", process.as_raw_nonzero())).ok()?;
        Pid::from_raw(status.lines().find_map(|line| line.strip_prefix("PPid:"))?.trim().parse().ok()?)
    }
}
