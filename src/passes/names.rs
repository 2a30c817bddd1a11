//! Finds passes by name in the text of a pipeline.

/// The starts of the names of the standard pipelines, which hold passes of every sort.
pub const STANDARD: &[&str] = &["default", "lto", "thinlto", "fatlto"];

/// Whether a pass's name, or a pipeline in `-passes` syntax, has a pass whose name starts with one of `starts`. These are
/// in lower case and without dashes: before release 22, `opt` logs the names of classes.
pub fn has_pass(passes: &str, starts: &[&str]) -> bool {
    let passes = passes.to_ascii_lowercase().replace('-', "").replace("require<", ",");
    passes.split([',', '(']).any(|pass| starts.iter().any(|start| pass.trim().starts_with(start)))
}
