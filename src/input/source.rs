//! An input file: what to call it, and how to get at its content.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::{Fault, text};
use crate::llvm::later::{self, Parsed};
use crate::llvm::{Module, is_bitcode};

const LARGEST_FILE_MIB: u64 = 256;
const STANDARD_INPUT: &str = "-";

#[derive(Clone, Debug)]
pub struct Source {
    /// The `file` of its results.
    pub name: String,
    pub mention: Mention,
    place: Place,
}

/// How the user asked for a file. One that is named must have something to check.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mention {
    Named,
    InFolder,
}

#[derive(Clone, Debug)]
enum Place {
    Disk(PathBuf),
    Memory(Result<Content, Fault>),
}

#[derive(Clone, Debug)]
pub enum Content {
    Text(String),
    Bitcode(Vec<u8>),
}

impl Source {
    /// `-` is standard input. Like a pipe, it can be read only once and only by this process, so it is read now.
    pub fn named(path: &Path) -> Self {
        if path.is_file() && path != STANDARD_INPUT && !path.starts_with("/dev") && !path.starts_with("/proc")
        {
            return Self::on_disk(path, Mention::Named);
        }
        Self::in_memory(name_of(path), read_bytes(path).and_then(Content::new))
    }

    pub fn on_disk(path: &Path, mention: Mention) -> Self {
        Self { name: path.to_string_lossy().into_owned(), mention, place: Place::Disk(path.into()) }
    }

    pub fn in_memory(name: impl Into<String>, content: Result<Content, Fault>) -> Self {
        Self { name: name.into(), mention: Mention::Named, place: Place::Memory(content) }
    }

    pub fn read(&self) -> Result<Cow<'_, Content>, Fault> {
        match &self.place {
            Place::Disk(path) => read_bytes(path).and_then(Content::new).map(Cow::Owned),
            Place::Memory(content) => content.as_ref().map(Cow::Borrowed).map_err(Fault::clone),
        }
    }

    /// In bytes; zero if it cannot be read.
    pub fn size(&self) -> u64 {
        match &self.place {
            Place::Disk(path) => path.metadata().map_or(0, |found| found.len()),
            Place::Memory(Ok(Content::Text(text))) => text.len() as u64,
            Place::Memory(Ok(Content::Bitcode(bytes))) => bytes.len() as u64,
            Place::Memory(Err(_)) => 0,
        }
    }
}

impl Content {
    pub fn new(bytes: Vec<u8>) -> Result<Self, Fault> {
        if is_bitcode(&bytes) {
            return Ok(Self::Bitcode(bytes));
        }
        text::decode(&bytes).map(Self::Text)
    }

    pub fn parse(&self) -> Result<Parsed, Fault> {
        let parsed = match self {
            Self::Text(text) => later::parse(text),
            Self::Bitcode(bytes) => Module::parse(bytes).map(|module| Parsed { module, too_new: [].into() }),
        };
        parsed.map_err(|error| Fault::new(error.message).at(self.text(), error.line, error.column))
    }

    /// The text, which for bitcode is empty.
    pub fn text(&self) -> &str {
        match self {
            Self::Text(text) => text,
            Self::Bitcode(_) => "",
        }
    }
}

/// Whether the path ends in one of these extensions, in any case.
pub fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|found| extensions.iter().any(|wanted| found.eq_ignore_ascii_case(wanted)))
}

/// What a file that the user names is called in results.
pub fn name_of(path: &Path) -> String {
    if path == STANDARD_INPUT { "<stdin>".to_owned() } else { path.to_string_lossy().into_owned() }
}

/// The text of a baseline, or of a file of results.
pub fn read_json(path: &Path) -> Result<String, Fault> {
    text::decode_json(&read_bytes(path)?)
}

fn read_bytes(path: &Path) -> Result<Vec<u8>, Fault> {
    if path == STANDARD_INPUT {
        return read_all(io::stdin().lock());
    }
    read_all(File::open(path).map_err(|error| Fault::unreadable(&error))?)
}

fn read_all(reader: impl Read) -> Result<Vec<u8>, Fault> {
    let limit = LARGEST_FILE_MIB << 20;
    let mut bytes = Vec::new();
    reader.take(limit + 1).read_to_end(&mut bytes).map_err(|error| Fault::unreadable(&error))?;
    if bytes.len() as u64 > limit {
        return Err(Fault::new(format!("is larger than the limit of {LARGEST_FILE_MIB} MiB")));
    }
    Ok(bytes)
}
