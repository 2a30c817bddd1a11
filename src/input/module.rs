//! Reads a module from text or bitcode, and lists its functions, those that need a later LLVM included.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::later::{self, Parsed};
use super::{Content, Fault};
use crate::llvm::Module;

impl Content {
    pub fn parse(&self) -> Result<Parsed, Fault> {
        let parsed = match self {
            Self::Text(text) => later::parse(text),
            Self::Bitcode(bytes) => {
                Module::parse(bytes).map(|module| Parsed { module, too_new: BTreeMap::new() })
            }
        };
        parsed.map_err(|error| Fault::new(error.message).at(self.text(), error.line, error.column))
    }
}

impl Parsed {
    /// The functions that the file defines. Those that need a later LLVM come last.
    pub fn functions(&self) -> Vec<String> {
        self.module.definitions().into_iter().chain(self.too_new.keys().cloned()).unique().collect()
    }
}
