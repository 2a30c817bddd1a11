//! Reads IR text, that of releases later than the linked LLVM included.
//!
//! Text that LLVM accepts is never touched. Otherwise the later spellings that have an exact equivalent
//! are replaced, and whatever still needs a later LLVM is cut out with all that depends on it.

mod denormal;
mod edits;
mod literal;
mod novelty;
mod salvage;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use edits::{Edits, Respelling};
use itertools::Itertools;
use salvage::Salvage;

use crate::llvm::lexer::{self, Token};
use crate::llvm::{Module, ParseError};

#[derive(Debug)]
pub struct Parsed {
    pub module: Module,
    /// Why each function that needs another LLVM was left out of the module, by name.
    pub too_new: BTreeMap<String, String>,
}

impl Parsed {
    /// The functions that the file defines. Those that need a later LLVM come last.
    pub fn functions(&self) -> Vec<String> {
        self.module.definitions().into_iter().chain(self.too_new.keys().cloned()).unique().collect()
    }
}

/// Parses and verifies `text`. An error points into `text` itself, whatever was rewritten.
pub fn parse(text: &str) -> Result<Parsed, ParseError> {
    match Module::parse(text.as_bytes()) {
        Ok(module) => Ok(Parsed { module, too_new: BTreeMap::new() }),
        Err(_) => parse_later(text, &lexer::tokens(text).collect::<Vec<_>>()),
    }
}

/// `text` with later literals and attributes in the linked LLVM's spelling, for handing to its tools.
pub fn rewrite(text: &str) -> String {
    let tokens: Vec<Token> = lexer::tokens(text).collect();
    edits_for(&respellings(&tokens)).apply(text).text
}

fn respellings(tokens: &[Token]) -> Vec<Respelling> {
    let mut found = literal::respellings(tokens);
    found.extend(denormal::respellings(tokens));
    found
}

fn edits_for(respellings: &[Respelling]) -> Edits {
    let mut edits = Edits::default();
    for Respelling { span, outcome } in respellings {
        if let Ok(replacement) = outcome {
            edits.replace(span.clone(), replacement);
        }
    }
    edits
}

/// LLVM stops at its first error, so each round removes one cause. Each removes something, or is the last.
fn parse_later(text: &str, tokens: &[Token]) -> Result<Parsed, ParseError> {
    let respellings = respellings(tokens);
    let mut edits = edits_for(&respellings);
    let mut salvage = Salvage::new(text, tokens);
    let mut too_new = BTreeMap::new();
    loop {
        let edited = edits.apply(text);
        let error = match Module::parse(edited.text.as_bytes()) {
            Ok(module) => return Ok(Parsed { module, too_new }),
            Err(error) => error,
        };
        let Some(offset) = error.line.zip(error.column).map(|place| edited.original_offset(place)) else {
            return Err(error);
        };
        let fault = respellings.iter().find(|found| found.span.contains(&offset) && found.outcome.is_err());
        if let Some(Respelling { span, outcome: Err(fault) }) = fault {
            return Err(ParseError::at(fault.clone(), text, Some(span.start)));
        }
        if salvage.drop_debug_info_around(offset, &mut edits) {
            continue;
        }
        let lost = novelty::explain(&error.message, offset, text, &salvage)
            .and_then(|novelty| Some((salvage.remove(&novelty.places, &mut edits)?, novelty.reason)));
        let Some((functions, reason)) = lost else {
            return Err(ParseError::at(error.message, text, Some(offset)));
        };
        for (name, place) in functions {
            let (line, column) = lexer::position(text, place);
            too_new.insert(name, format!("{reason} (line {line}, column {column})"));
        }
    }
}
