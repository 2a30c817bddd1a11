//! Text with gaps for what lifting drops: the source type of a `getelementptr`, the name of a struct, the number of an
//! attribute group or of a metadata node.
//!
//! Each gap has a key, which is the data that `ir` does have for it. Laying the stencil of a line as it was lifted over
//! that line's text shows what each key stands for. An edit that changes the data changes the key, so it cannot be
//! given the old text.

use std::fmt::Debug;

/// Neither of these occurs in what LLVM or `Debug` prints.
const EDGE: char = '\0';
const BEFORE_DEFAULT: char = '\x01';

/// Stands for text that nobody knows. LLVM refuses it.
pub const UNKNOWN: &str = "…";

/// `default` fills the gap if the lifted line has none with this key.
pub fn gap(key: impl Debug, default: &str) -> String {
    format!("{EDGE}{key:?}{BEFORE_DEFAULT}{default}{EDGE}")
}

/// Nothing shows where one gap ends if another follows at once, so the first must have the second in its key.
pub fn leading_gap(stencil: &str) -> Option<&str> {
    stencil.strip_prefix(EDGE)?.split(EDGE).next()
}

/// Fills `stencil` with what `text` has in the gaps of its own stencil, `lifted`.
pub fn fill(stencil: &str, lifted: &str, text: &str) -> String {
    let mut known = contents(lifted, text).unwrap_or_default();
    let part = |part| match known.iter().position(|&(gap, _)| gap == part) {
        Some(position) => known.remove(position).1,
        None => str::rsplit(part, BEFORE_DEFAULT).next().unwrap_or(part),
    };
    stencil.split(EDGE).map(part).collect()
}

/// Each gap with the shortest text that closes its own brackets. `None` if the stencil does not fit.
fn contents<'a>(stencil: &'a str, text: &'a str) -> Option<Vec<(&'a str, &'a str)>> {
    let is_balanced =
        |text: &str| text.matches(['(', '[', '{', '<']).count() == text.matches([')', ']', '}', '>']).count();
    let mut parts = stencil.split(EDGE).peekable();
    let (mut rest, mut contents) = (text.strip_prefix(parts.next()?)?, Vec::new());
    while let (Some(gap), Some(next)) = (parts.next(), parts.next()) {
        let content = match parts.peek() {
            Some(_) => {
                rest.match_indices(next).map(|(end, _)| &rest[..end]).find(|text| is_balanced(text))?
            }
            None => rest.strip_suffix(next)?,
        };
        contents.push((gap, content));
        rest = &rest[content.len() + next.len()..];
    }
    Some(contents)
}
