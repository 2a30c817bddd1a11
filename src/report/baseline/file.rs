//! The baseline on disk: a version line, then one finding a line as JSON, in order.

use std::collections::BTreeSet;
use std::fs::{self, Permissions};
use std::io::{self, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::paths;
use crate::report::merge::json_cause;
use crate::report::printable;
use crate::verdict::Verdict;

const MAGIC: &str = "lifejacket-baseline";
const VERSION: u64 = 1;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("{path}:{line}: {cause}")]
    Malformed { path: String, line: usize, cause: String },
    #[error("{path}: this baseline has version {version}, which needs a newer LifeJacket than this one")]
    TooNew { path: String, version: u64 },
    #[error("{path}: cannot write the baseline: {source}")]
    Write { path: String, source: io::Error },
}

/// What a result is about.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) struct Subject {
    pub file: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub run: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) struct Finding {
    #[serde(flatten)]
    pub subject: Subject,
    pub verdict: Verdict,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
}

fn shown(path: &Path) -> String {
    printable(&path.to_string_lossy())
}

pub(super) fn parse(path: &Path, text: &str) -> Result<BTreeSet<Finding>, Error> {
    let malformed = |line, cause: &str| Error::Malformed { path: shown(path), line, cause: printable(cause) };
    let lines = (1..).zip(text.trim_start_matches('\u{feff}').lines().map(str::trim));
    let mut lines = lines.filter(|(_, line)| !line.is_empty() && !line.starts_with('#'));
    let Some((number, header)) = lines.next() else { return Ok(BTreeSet::new()) };
    match header.strip_prefix(MAGIC).and_then(|version| version.trim().parse().ok()) {
        Some(VERSION) => {}
        Some(version) if version > VERSION => return Err(Error::TooNew { path: shown(path), version }),
        _ => return Err(malformed(number, &format!("a baseline starts with `{MAGIC} {VERSION}`"))),
    }
    lines.map(|(number, line)| entry(line).map_err(|cause| malformed(number, &cause))).collect()
}

fn entry(line: &str) -> Result<Finding, String> {
    if ["<<<<<<<", "=======", ">>>>>>>"].iter().any(|marker| line.starts_with(marker)) {
        return Err("the baseline has an unresolved merge conflict".to_owned());
    }
    // A line that was pasted from a web page may have non-breaking spaces between its fields.
    serde_json::from_str(line)
        .or_else(|_| serde_json::from_str(&line.replace('\u{a0}', " ")))
        .map_err(|error| format!("this line is not a baseline entry: {}", json_cause(&error)))
}

pub(super) fn write<'a>(path: &Path, findings: impl Iterator<Item = &'a Finding>) -> Result<(), Error> {
    let attempt = || {
        let mut text = format!("{MAGIC} {VERSION}\n");
        for finding in findings {
            text += &serde_json::to_string(finding)?;
            text.push('\n');
        }
        replace(&fs::canonicalize(path).unwrap_or_else(|_| paths::resolve(path)), &text)
    };
    attempt().map_err(|source| Error::Write { path: shown(path), source })
}

/// A reader sees the old content or the new, never a part.
fn replace(path: &Path, text: &str) -> io::Result<()> {
    let folder = path.parent().unwrap_or(path);
    let mut file = tempfile::Builder::new().permissions(Permissions::from_mode(0o666)).tempfile_in(folder)?;
    match fs::metadata(path) {
        Ok(old) if old.is_file() => file.as_file().set_permissions(old.permissions())?,
        Ok(_) => return Err(io::Error::other("it is not a regular file")),
        Err(_) => {}
    }
    file.write_all(text.as_bytes())?;
    file.as_file().sync_all()?;
    file.persist(path)?;
    Ok(())
}
