//! Reads FileCheck's directives, and sorts them by the function that they describe.

use std::collections::{BTreeSet, HashMap};
use std::sync::LazyLock;

use regex::{Captures, Regex};

use crate::llvm::items;

/// FileCheck reads nothing on a line after one of these.
const COMMENT_PREFIXES: [&str; 2] = ["COM", "RUN"];

static DIRECTIVE: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"([-A-Za-z0-9_]+?)(?:-(NEXT|SAME|LABEL|NOT|DAG|EMPTY|COUNT-[0-9]+))?(\{LITERAL\})?:")
        .expect("the pattern is valid")
});
static FUNCTION: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r#"^(?:define\b.*?|\{\{.*?\}\}\s*|[^@=]*\s)?(@(?:"[^"]*"|[-$.\w]+))(?:\(|\{\{|\s*$)"#)
        .expect("the pattern is valid")
});
static MODULE_LEVEL: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"^(?:attributes #|declare |target |Function Attrs:|@\S+ = |(?:!\d+|!?\[\[.*?\]\]) = (?:distinct |!))")
        .expect("the pattern is valid")
});

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Position {
    /// Anywhere after the previous match.
    Later,
    Next,
    Same,
    Label,
    /// `-DAG`, `-COUNT` and `{LITERAL}`, from which no function is rebuilt.
    Other,
    /// `-NOT` and `-EMPTY`, which match no text.
    Nowhere,
}

#[derive(Clone, Copy, Debug)]
pub struct Check<'t> {
    pub line: u32,
    pub position: Position,
    pub pattern: &'t str,
}

/// As in FileCheck, the first directive on a line counts, wherever it stands.
fn on_line<'t>(content: &'t str, line: u32, prefixes: &BTreeSet<String>) -> Option<Check<'t>> {
    let is_comment = |found: &Captures| COMMENT_PREFIXES.contains(&&found[1]) && found.get(2).is_none();
    let mut candidates = DIRECTIVE.captures_iter(content).take_while(|found| !is_comment(found));
    let found = candidates.find(|found| prefixes.contains(&found[1]))?;
    let position = match found.get(2).map(|suffix| suffix.as_str()) {
        _ if found.get(3).is_some() => Position::Other,
        None => Position::Later,
        Some("NEXT") => Position::Next,
        Some("SAME") => Position::Same,
        Some("LABEL") => Position::Label,
        Some("NOT" | "EMPTY") => Position::Nowhere,
        Some(_) => Position::Other,
    };
    Some(Check { line, position, pattern: content[found.get_match().end()..].trim() })
}

/// The checks that one run of FileCheck reads.
#[derive(Default)]
pub struct Sections<'t> {
    /// By the function's bare name. The first check is the one that names it.
    pub functions: HashMap<String, Vec<Check<'t>>>,
    /// Those for globals, attribute groups and metadata.
    pub module: Vec<Check<'t>>,
}

impl<'t> Sections<'t> {
    pub fn new(text: &'t str, prefixes: &BTreeSet<String>) -> Self {
        let mut sections = Self::default();
        let mut current = None;
        for check in text.lines().zip(1..).filter_map(|(content, line)| on_line(content, line, prefixes)) {
            // The script ends a file with such a line for each prefix that it did not need.
            let is_filler = check.position == Position::Later && check.pattern == "{{.*}}";
            if check.position == Position::Nowhere || is_filler {
                continue;
            }
            if MODULE_LEVEL.is_match(check.pattern) {
                sections.module.push(check);
                continue;
            }
            current = function_named_by(&check).or(current);
            if let Some(name) = &current {
                sections.functions.entry(name.clone()).or_default().push(check);
            }
        }
        sections
    }
}

fn function_named_by(check: &Check) -> Option<String> {
    let opens = match check.position {
        Position::Label => true,
        Position::Later | Position::Next => {
            check.pattern.starts_with("define ") || check.pattern.starts_with('@')
        }
        Position::Same | Position::Other | Position::Nowhere => false,
    };
    opens.then(|| FUNCTION.captures(check.pattern)).flatten().map(|found| items::bare(&found[1]))
}
