//! Turns the reports of LLVM's parser and verifier into errors with a place.

use std::fmt;

use itertools::Itertools;

use super::ffi::BUFFER_NAME;
use super::items::{self, Item};
use super::lexer::{self, Token};

/// Why a module could not be read. Lines and columns count from 1, and columns count bytes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseError {
    pub message: String,
    pub line: Option<u32>,
    pub column: Option<u32>,
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.line, self.column) {
            (Some(line), Some(column)) => write!(f, "{line}:{column}: {}", self.message),
            (Some(line), None) => write!(f, "{line}: {}", self.message),
            (None, _) => f.write_str(&self.message),
        }
    }
}

impl std::error::Error for ParseError {}

impl ParseError {
    /// An error at a byte offset of `text`.
    pub fn at(message: String, text: &str, offset: Option<usize>) -> Self {
        let (line, column) = offset.map(|offset| lexer::position(text, offset)).unzip();
        Self { message, line, column }
    }

    /// Reads `NAME:LINE:COLUMN: error: MESSAGE`. Errors in bitcode have no place.
    pub(super) fn from_parser(report: &str) -> Self {
        let first = report.lines().next().unwrap_or_default();
        let (place, message) = first.split_once("error: ").unwrap_or(("", first));
        let mut numbers =
            place.trim_start_matches(BUFFER_NAME).split(':').filter_map(|part| part.parse().ok());
        Self { message: message.to_owned(), line: numbers.next(), column: numbers.next() }
    }

    /// The verifier names no place, but it quotes what offends. `definition` counts the `define`s of `text`.
    pub(super) fn from_verifier(report: &str, definition: Option<usize>, text: &str) -> Self {
        let items = items::items(text);
        let mut definitions = items.iter().filter(|item| item.kind == items::Kind::Definition);
        let quoted: Vec<&str> = quotations(report).collect();
        let place = match definition.and_then(|position| definitions.nth(position)) {
            Some(function) => {
                let tokens: Vec<Token> = lexer::tokens(function.text).collect();
                let instruction = quoted.iter().rev().find_map(|line| find_instruction(&tokens, line));
                Some(function.start + instruction.unwrap_or(0))
            }
            None => quoted.iter().find_map(|line| find_symbol(&items, line)),
        };
        Self::at(first_finding(report), text, place)
    }
}

/// The verifier's first complaint on one line, with what it quotes.
pub fn first_finding(report: &str) -> String {
    let complaint = report.lines().next().unwrap_or_default().trim_end();
    match quotations(report).map(str::trim).join("; ") {
        quoted if quoted.is_empty() => complaint.to_owned(),
        quoted => format!("{complaint} ({quoted})"),
    }
}

fn quotations(report: &str) -> impl Iterator<Item = &str> {
    let is_quotation = |line: &&str| line.starts_with([' ', '!', '@']) || line.contains(['%', '@']);
    report.lines().skip(1).take_while(is_quotation).take(4)
}

/// Where the longest start of the quoted instruction stands: the user may have spelled the rest otherwise.
fn find_instruction(function: &[Token], quoted: &str) -> Option<usize> {
    let wanted: Vec<Token> = lexer::tokens(quoted.strip_prefix("  ")?).collect();
    let shared =
        |start: usize| function[start..].iter().zip(&wanted).take_while(|(a, b)| a.text == b.text).count();
    let best = (0..function.len()).rev().max_by_key(|&start| shared(start))?;
    (shared(best) >= wanted.len().clamp(1, 2)).then(|| function[best].start)
}

fn find_symbol(items: &[Item], quoted: &str) -> Option<usize> {
    let symbol = items::names(quoted).find(|name| name.starts_with('@'))?;
    let item = items.iter().find(|item| item.name == symbol)?;
    lexer::tokens(item.text).find(|token| token.text == symbol).map(|token| item.start + token.start)
}
