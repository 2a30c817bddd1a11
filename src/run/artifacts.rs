//! Writes the files that go with results: solver queries and reproducers.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::{fs, io};

use super::pool::Finished;
use crate::report::{Format, Outcome, Record, Reporter};

/// Leaves room for a number and an extension in the 255 bytes that a file's name may have.
const LONGEST_STEM: usize = 160;

/// The folders of a run. A file that cannot be written costs no result.
pub struct Artifacts {
    queries: Option<Folder>,
    reproducers: Option<Folder>,
}

impl Artifacts {
    pub fn create(queries: Option<&Path>, reproducers: Option<&Path>) -> io::Result<Self> {
        let [queries, reproducers] = [queries, reproducers].map(|path| path.map(Folder::create).transpose());
        Ok(Self { queries: queries?, reproducers: reproducers? })
    }

    /// Moves a result's queries and its reproducer into files.
    pub fn save(&mut self, Finished { mut record, reproducer, .. }: Finished) -> Record {
        if let Some(folder) = &mut self.queries {
            folder.take_queries(&mut record);
        }
        if let Some((folder, text)) = self.reproducers.as_mut().zip(reproducer)
            && let Some(path) = folder.write(&stem(&record), "ll", &text)
        {
            record.outcome.notes.push(format!("a reproducer is in {}", path.display()));
        }
        record
    }

    /// An error for each folder in which a file could not be written.
    pub fn failures(self) -> impl Iterator<Item = Record> {
        [self.queries, self.reproducers].into_iter().flatten().filter_map(|folder| {
            Some(Record::new(
                folder.path.to_string_lossy(),
                None,
                Outcome::error(folder.failure?.to_string()),
            ))
        })
    }
}

/// A folder in which each file of a run gets a name of its own.
struct Folder {
    path: PathBuf,
    /// In lower case, since some file systems ignore case.
    taken: HashSet<String>,
    /// The first that there was.
    failure: Option<io::Error>,
}

impl Folder {
    fn create(path: &Path) -> io::Result<Self> {
        fs::create_dir_all(path).map_err(|error| cannot_write(path, &error))?;
        Ok(Self { path: path.to_owned(), taken: HashSet::new(), failure: None })
    }

    fn take_queries(&mut self, record: &mut Record) {
        let stem = stem(record);
        // A template's own outcome is a copy of an instance's.
        for query in
            std::mem::take(&mut record.outcome.queries).iter().filter(|_| record.instances.is_empty())
        {
            self.write(&stem, "smt2", query);
        }
        for instance in &mut record.instances {
            for query in std::mem::take(&mut instance.outcome.queries) {
                self.write(&format!("{stem}.{}", instance.types), "smt2", &query);
            }
        }
    }

    fn write(&mut self, stem: &str, extension: &str, content: &str) -> Option<PathBuf> {
        let plain = |c: char| if c.is_ascii_alphanumeric() || "._=".contains(c) { c } else { '-' };
        let stem: String =
            stem.trim_start_matches(['.', '-', '<']).chars().map(plain).take(LONGEST_STEM).collect();
        let mut names = (1..).map(|number| match number {
            1 => format!("{stem}.{extension}"),
            _ => format!("{stem}.{number}.{extension}"),
        });
        let name = names.find(|name| self.taken.insert(name.to_lowercase())).expect("the names never end");
        let path = self.path.join(name);
        let Err(error) = fs::write(&path, content) else { return Some(path) };
        self.failure.get_or_insert(cannot_write(&path, &error));
        None
    }
}

/// A record as the text report shows it, without colour.
pub fn plain_text(record: &Record) -> String {
    let mut styled = Vec::new();
    Reporter::new(Format::Text, &mut styled).record(record).expect("memory can be written to");
    anstream::adapter::strip_str(&String::from_utf8_lossy(&styled)).to_string().trim().to_owned()
}

fn stem(record: &Record) -> String {
    let file = Path::new(&record.file).file_stem().unwrap_or_default().to_string_lossy();
    format!("{file}.{}", record.name.as_deref().unwrap_or("all"))
}

fn cannot_write(path: &Path, error: &io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("cannot write {}: {error}", path.display()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_name_is_new_and_inside_the_folder() {
        let scratch = tempfile::tempdir().unwrap();
        let mut folder = Folder::create(scratch.path()).unwrap();
        let paths = ["../a/b", "../a/B", &"x".repeat(300)].map(|stem| folder.write(stem, "ll", "").unwrap());
        let names = paths.map(|path| path.strip_prefix(scratch.path()).unwrap().display().to_string());
        assert_eq!(names, ["-a-b.ll".into(), "-a-B.2.ll".into(), "x".repeat(LONGEST_STEM) + ".ll"]);
    }
}
