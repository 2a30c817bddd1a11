//! Finds the structure that brackets give to a run of tokens.

/// One for an opening bracket, minus one for a closing one, and otherwise zero.
pub fn nesting(token: &impl AsRef<str>) -> i32 {
    match token.as_ref() {
        "(" | "[" | "{" | "<" => 1,
        ")" | "]" | "}" | ">" => -1,
        _ => 0,
    }
}

/// The tokens that are in no brackets, outermost brackets included, with their positions.
pub fn outermost<T: AsRef<str>>(tokens: &[T]) -> impl Iterator<Item = (usize, &T)> {
    let mut depth = 0;
    tokens.iter().enumerate().filter(move |(_, token)| {
        let before = depth;
        // The last line of a `switch` closes a bracket that it did not open.
        depth = (depth + nesting(token)).max(0);
        before.min(depth) == 0
    })
}

/// What lies between the bracket that `tokens` starts with and its partner.
pub fn enclosed<T: AsRef<str>>(tokens: &[T]) -> Option<&[T]> {
    tokens.first().filter(|token| nesting(token) > 0)?;
    outermost(tokens).nth(1).map(|(close, _)| &tokens[1..close])
}

/// The runs between the commas that are in no brackets. None is empty.
pub fn split_at_commas<T: AsRef<str>>(tokens: &[T]) -> Vec<&[T]> {
    let commas = outermost(tokens).filter(|(_, token)| token.as_ref() == ",").map(|(at, _)| at);
    cut(tokens, commas.flat_map(|at| [at, at + 1])).filter(|run| run[0].as_ref() != ",").collect()
}

/// Cuts `tokens` before each of `starts`. No run is empty.
pub fn cut<T>(tokens: &[T], starts: impl Iterator<Item = usize>) -> impl Iterator<Item = &[T]> {
    let mut start = 0;
    let runs = starts.chain([tokens.len()]).map(move |end| &tokens[std::mem::replace(&mut start, end)..end]);
    runs.filter(|run| !run.is_empty())
}
