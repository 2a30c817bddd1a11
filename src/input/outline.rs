//! The line on which each function is defined, which LLVM's parser does not keep.

use std::collections::HashMap;

use itertools::Itertools;

use crate::llvm::items::{self, Kind};

#[derive(Debug, Default)]
pub struct Outline {
    /// The line and the offset.
    places: HashMap<String, (u32, usize)>,
}

impl Outline {
    pub fn new(text: &str) -> Self {
        let mut places = HashMap::new();
        for item in items::items(text).iter().filter(|item| item.kind == Kind::Definition) {
            places.entry(items::bare(item.name)).or_insert((item.line, item.start));
        }
        Self { places }
    }

    /// In the order of the text.
    pub fn functions(&self) -> Vec<String> {
        self.places.keys().sorted_by_key(|name| self.places[*name]).cloned().collect()
    }

    pub fn line(&self, function: &str) -> Option<u32> {
        self.places.get(function).map(|&(line, _)| line)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn definitions_are_found_however_they_are_spelled() {
        let outline = Outline::new(
            "; define void @plain()\ndeclare void @other()\n  define void @plain.1() {\n\
             define %\"a@b\" @\"caf\\C3\\A9 \\\\\"() {\ndefine ; @not\n  void @late() {\n",
        );
        let lines = ["plain", "other", "plain.1", "café \\", "late"].map(|name| outline.line(name));
        assert_eq!(lines, [None, None, Some(3), Some(4), Some(5)]);
    }
}
