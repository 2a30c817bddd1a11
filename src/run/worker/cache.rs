//! Outcomes kept from one run to the next.
//!
//! Each input file has a log, `results-v1/BUILD/HASH`, which is read once and then only appended to, so a cold
//! run pays one write for a pair. A line is `CHECKSUM KEY JSON`. One that is torn or corrupt fails its checksum
//! and counts as missing, and a cache that cannot be read or written is one that holds nothing.

use std::collections::HashMap;
use std::fs::{self, File};
use std::hash::{Hash, Hasher};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::ir::Unit;
use crate::report::Outcome;
use crate::smt;
use crate::strategy::Options;
use crate::verdict::Verdict;

const BUILD: &str = env!("LIFEJACKET_BUILD");
/// A log that has grown past this, mostly with pairs that have since been edited, starts afresh.
const LARGEST_LOG: u64 = 32 << 20;
/// The results of all but this many builds are deleted when a new build first writes.
const BUILDS_KEPT: usize = 4;

/// Covers all that an outcome depends on, but for the build, which has its own folder.
pub struct Key(String);

impl Key {
    pub fn new(source: &Unit, target: &Unit, question: &impl serde::Serialize) -> Self {
        let mut bytes = Bytes(serde_json::to_vec(question).expect("options are plain data"));
        // A counterexample shows names and texts, which the identity leaves out.
        for unit in [source, target] {
            (unit.identity, &unit.function, &unit.functions, &unit.globals, &unit.target).hash(&mut bytes);
        }
        Self(blake3::hash(&bytes.0).to_hex().to_string())
    }
}

/// Collects what `Hash` feeds it, for a hash that cannot collide.
struct Bytes(Vec<u8>);

impl Hasher for Bytes {
    fn write(&mut self, bytes: &[u8]) {
        self.0.extend_from_slice(bytes);
    }

    fn finish(&self) -> u64 {
        self.0.len() as u64
    }
}

pub struct Log {
    path: PathBuf,
    /// The JSON of each outcome, by key.
    entries: HashMap<String, String>,
    file: Option<io::Result<File>>,
}

impl Log {
    pub fn open(cache: &Path, input: &str, options: &Options) -> Self {
        // The solver is a shared library, which can change while the build stays.
        let name = format!("{:?} {:?} {}", smt::version(), options.reading, input.trim_start_matches("./"));
        let path = cache.join("results-v1").join(BUILD).join(&blake3::hash(name.as_bytes()).to_hex()[..32]);
        let bytes = match fs::metadata(&path) {
            Ok(found) if found.is_file() && found.len() <= LARGEST_LOG => fs::read(&path).unwrap_or_default(),
            Ok(_) => fs::remove_file(&path).map(|()| Vec::new()).unwrap_or_default(),
            Err(_) => Vec::new(),
        };
        let entry = |line: &str| {
            let (_, entry) = line.split_once(' ').filter(|(sum, entry)| *sum == checksum(entry))?;
            entry.split_once(' ').map(|(key, json)| (key.to_owned(), json.to_owned()))
        };
        Self {
            path,
            entries: String::from_utf8_lossy(&bytes).lines().filter_map(entry).collect(),
            file: None,
        }
    }

    pub fn get(&self, key: &Key) -> Option<Outcome> {
        serde_json::from_str(self.entries.get(&key.0)?).ok()
    }

    /// Keeps an outcome, unless another run might do better.
    pub fn put(&mut self, key: &Key, outcome: &Outcome) {
        if outcome.verdict == Verdict::Error || outcome.is_overrun() {
            return;
        }
        let Ok(json) = serde_json::to_string(outcome) else { return };
        if let Ok(file) = self.file.get_or_insert_with(|| create(&self.path)) {
            let entry = format!("{} {json}", key.0);
            // The newline comes first, so that a line that was cut short spoils no other.
            file.write_all(format!("\n{} {entry}", checksum(&entry)).as_bytes()).ok();
        }
    }
}

fn checksum(entry: &str) -> String {
    blake3::hash(entry.as_bytes()).to_hex()[..16].to_owned()
}

fn create(path: &Path) -> io::Result<File> {
    let append = || File::options().append(true).create(true).open(path);
    append().or_else(|_| {
        let build = path.parent().expect("a log is in its build's folder");
        fs::create_dir_all(build)?;
        forget_old_builds(build.parent().expect("a build's folder is in the cache"))?;
        append()
    })
}

fn forget_old_builds(folder: &Path) -> io::Result<()> {
    let dated = |entry: fs::DirEntry| Some((entry.metadata().ok()?.modified().ok()?, entry.path()));
    let mut builds: Vec<_> = fs::read_dir(folder)?.flatten().filter_map(dated).collect();
    builds.sort();
    for (_, build) in builds.iter().rev().skip(BUILDS_KEPT) {
        fs::remove_dir_all(build).ok();
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::verdict::{Method, Reason};

    fn open(cache: &Path) -> Log {
        Log::open(cache, "a.ll", &Options::default())
    }

    #[test]
    fn overruns_and_errors_are_not_kept() {
        let cache = tempfile::tempdir().unwrap();
        let outcomes = [
            (Outcome::correct(Method::Abstract), true),
            (Outcome::unknown(Reason::Loop, ""), true),
            (Outcome::unknown(Reason::Timeout, ""), false),
            (Outcome::unknown(Reason::MemoryLimit, ""), false),
            (Outcome { timeout: true, ..Outcome::new(Verdict::Incorrect) }, false),
            (Outcome::error("it crashed"), false),
        ];
        for (number, (outcome, is_kept)) in outcomes.into_iter().enumerate() {
            let key = Key(number.to_string());
            open(cache.path()).put(&key, &outcome);
            assert_eq!(open(cache.path()).get(&key), is_kept.then_some(outcome));
        }
    }

    #[test]
    fn a_damaged_entry_is_missing_and_spoils_no_other() {
        let cache = tempfile::tempdir().unwrap();
        let (first, second) = (Key("1".into()), Key("2".into()));
        let mut log = open(cache.path());
        log.put(&first, &Outcome::new(Verdict::Incorrect));
        fs::write(&log.path, fs::read_to_string(&log.path).unwrap().replace("incorrect", "correct")).unwrap();
        log.put(&second, &Outcome::new(Verdict::Relaxed));
        let log = open(cache.path());
        assert_eq!((log.get(&first), log.get(&second)), (None, Some(Outcome::new(Verdict::Relaxed))));
    }
}
