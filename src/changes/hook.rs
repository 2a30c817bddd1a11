//! Writes git's `pre-commit` hook.

use std::fs::{self, Permissions};
use std::io::{self, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use super::Error;

const MARK: &str = "# Written by `lifejacket hook install`. Delete this file to remove the hook.";

/// Where the hook is.
#[derive(Debug, PartialEq, Eq)]
pub enum Installed {
    Now(PathBuf),
    Already(PathBuf),
}

pub fn install(hook: &Path, program: &Path) -> Result<Installed, Error> {
    let failed = |cause| Error::Unwritable { path: hook.to_owned(), cause };
    if hook.symlink_metadata().is_err() {
        return write(hook, &script(program)).map(|()| Installed::Now(hook.to_owned())).map_err(failed);
    }
    let existing = fs::read(hook).unwrap_or_default();
    let runs_check = |line: &str| !line.trim_start().starts_with('#') && line.contains("lifejacket hook run");
    if !String::from_utf8_lossy(&existing).lines().any(runs_check) {
        return Err(Error::Occupied(hook.to_owned()));
    }
    match fs::metadata(hook).map_err(failed)?.permissions().mode() & 0o100 {
        0 => Err(Error::NotExecutable(hook.to_owned())),
        _ => Ok(Installed::Already(hook.to_owned())),
    }
}

/// Editors often commit with a shorter `PATH` than the shell's, so the script also knows where the program was.
fn script(program: &Path) -> String {
    let quoted = program.to_string_lossy().replace('\'', r"'\''");
    format!(
        "#!/bin/sh\n{MARK}\nif command -v lifejacket >/dev/null; then\n  exec lifejacket hook run\nfi\n\
         exec '{quoted}' hook run\n"
    )
}

/// The file appears whole or not at all, and never in place of another.
fn write(hook: &Path, script: &str) -> io::Result<()> {
    let folder = hook.parent().unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    let mut file = tempfile::NamedTempFile::new_in(folder)?;
    file.write_all(script.as_bytes())?;
    file.as_file().set_permissions(Permissions::from_mode(0o755))?;
    file.persist_noclobber(hook)?;
    Ok(())
}
