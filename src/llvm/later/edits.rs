//! Replaces parts of a text, and maps places in the result back to the original.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;

/// Replacements by start and end. One that lies inside another has no effect.
#[derive(Default)]
pub struct Edits(BTreeMap<(usize, Reverse<usize>), String>);

pub struct Edited {
    pub text: String,
    /// Where each replacement stands, and what it stands for in the original.
    replaced: Vec<(Range<usize>, Range<usize>)>,
}

impl Edits {
    pub fn replace(&mut self, span: Range<usize>, replacement: &str) {
        self.0.insert((span.start, Reverse(span.end)), replacement.to_owned());
    }

    pub fn apply(&self, original: &str) -> Edited {
        let mut edited = Edited { text: String::with_capacity(original.len()), replaced: Vec::new() };
        let mut copied = 0;
        for (&(start, Reverse(end)), replacement) in &self.0 {
            if start >= copied {
                edited.text += &original[copied..start];
                edited.replaced.push((edited.text.len()..edited.text.len() + replacement.len(), start..end));
                edited.text += replacement;
                copied = end;
            }
        }
        edited.text += &original[copied..];
        edited
    }
}

impl Edited {
    /// The offset in the original of a line and a column of the result.
    pub fn original_offset(&self, (line, column): (u32, u32)) -> usize {
        let lines_before = self.text.split_inclusive('\n').take((line as usize).saturating_sub(1));
        let offset = lines_before.map(str::len).sum::<usize>() + (column as usize).saturating_sub(1);
        match self.replaced.iter().rfind(|(new, _)| new.start <= offset) {
            Some((new, old)) if offset < new.end => old.start,
            Some((new, old)) => old.end + (offset - new.end),
            None => offset,
        }
    }
}

/// A later spelling, with its equivalent in the linked LLVM or the reason why it is malformed.
pub struct Respelling {
    pub span: Range<usize>,
    pub outcome: Result<String, String>,
}
