//! LLVM lit tests. A test's text is only ever read: none of it reaches a shell.
//!
//! - `lifejacket test`: [`runs`] lists the pipelines of the `RUN:` lines. Run each with [`Pipeline::run`] on the
//!   test's text, and go on as [`crate::passes`] describes.
//! - `--from-checks` and the hook: [`checked`] lists the sets of check prefixes, and [`Checked::rebuild`] gives for
//!   each the source module and the target that the `CHECK` lines spell. Check each [`Expectation::Rebuilt`]
//!   function between the two, and ask [`Checked::excuse`] about each `incorrect`.
//!
//! Both lists are never empty: each [`Entry`] is something to check, or a reason for a skipped record.

mod binding;
mod checks;
mod features;
mod function;
mod invocation;
mod pattern;
mod rebuild;
mod script;
mod shell;
mod surroundings;
#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;

use self::checks::Sections;
use self::features::Features;
pub use self::invocation::Checked;
use self::invocation::Reader;
pub use self::rebuild::{Expectation, Function, Rebuilt};
use self::script::Script;
use crate::llvm::items;
use crate::passes::{Pipeline, Tools};

/// What one `RUN:` line asks for. Lines that ask for the same thing have one entry.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry<T> {
    /// The `RUN:` line or the directive that bars the test, counted from 1. `None` if there is neither.
    pub line: Option<u32>,
    /// Tells a file's entries apart, and does not change when lines move: `opt`'s arguments, or the prefixes.
    pub label: Option<String>,
    /// The error is the reason why it is skipped.
    pub work: Result<T, String>,
}

/// The runs of `opt` in a test. `tools` is consulted only for conditions such as `REQUIRES: asserts`.
pub fn runs(text: &str, tools: &Tools) -> Vec<Entry<Pipeline>> {
    let conditions = [("REQUIRES:", false), ("UNSUPPORTED:", true), ("XFAIL:", true)];
    let entry = |(line, found): (Option<u32>, Result<Checked, String>)| {
        let work = found.map(|checked| checked.pipeline);
        Entry { line, label: work.as_ref().ok().map(Pipeline::to_string), work }
    };
    distinct(read(text, tools, &conditions).into_iter().map(entry))
}

/// The sets of checks in a test. Only `XFAIL` bars it: its checks claim the same whatever `opt` is at hand.
pub fn checked(text: &str, tools: &Tools) -> Vec<Entry<Checked>> {
    let found = read(text, tools, &[("XFAIL:", true)]);
    let is_shared = |checked: &Checked| {
        let others = found.iter().filter_map(|(_, other)| other.as_ref().ok());
        others
            .into_iter()
            .any(|other| other.prefixes == checked.prefixes && other.pipeline != checked.pipeline)
    };
    let entry = |(line, found): &(Option<u32>, Result<Checked, String>)| {
        let work = found.clone().and_then(|checked| match checked.prefixes.is_empty() {
            true => Err("FileCheck does not read opt's output".to_owned()),
            false => Ok(checked),
        });
        let label = work.as_ref().ok().map(|checked| match is_shared(checked) {
            true => format!("{} {}", checked.prefixes.iter().join(","), checked.pipeline),
            false => checked.prefixes.iter().join(","),
        });
        Entry { line: *line, label, work }
    };
    distinct(found.iter().map(entry))
}

/// Whether the text has a `RUN:` line in which FileCheck judges what `opt` makes of it.
pub fn has_checked_run(text: &str) -> bool {
    !prefix_sets(text).is_empty()
}

/// Whether the text is a lit test that never runs LifeJacket. Its functions may be called `@src` by chance.
pub fn is_for_other_tools(text: &str) -> bool {
    let script = Script::new(text);
    let mut commands = script.directives.iter().filter(|directive| directive.keyword == "RUN:").peekable();
    commands.peek().is_some() && commands.all(|command| !command.text.contains("lifejacket"))
}

/// For each function, the text of all the checks that bear on it, under every prefix.
pub fn checks_by_function(text: &str) -> BTreeMap<String, String> {
    let mut by_function: BTreeMap<String, String> = BTreeMap::new();
    for prefixes in prefix_sets(text) {
        let sections = Sections::new(text, &prefixes);
        let stated: Vec<String> = sections.module.iter().map(|check| pattern::spell(check.pattern)).collect();
        for (name, checks) in sections.functions {
            let own = checks
                .iter()
                .map(|check| format!("{:?} {}\n", check.position, pattern::spell(check.pattern)))
                .join("");
            let is_used = |line: &&String| {
                items::names(line)
                    .next()
                    .is_some_and(|name| own.contains(items::bare(name).trim_start_matches('=')))
            };
            let used = stated.iter().filter(is_used).join("\n");
            *by_function.entry(name).or_default() += &format!("{prefixes:?}\n{own}{used}\n");
        }
    }
    by_function
}

/// The text of the directives that bear on the whole test.
pub fn directives(text: &str) -> String {
    Script::new(text)
        .directives
        .iter()
        .map(|directive| format!("{} {}\n", directive.keyword, directive.text))
        .collect()
}

/// Each condition is a keyword, with the value that bars the test.
fn read(
    text: &str,
    tools: &Tools,
    conditions: &[(&str, bool)],
) -> Vec<(Option<u32>, Result<Checked, String>)> {
    let (script, features) = (Script::new(text), Features::new(tools));
    if let Some((line, reason)) =
        conditions.iter().find_map(|&(keyword, barring)| script.barred_by(keyword, barring, &features))
    {
        return vec![(Some(line), Err(reason))];
    }
    let mut reader = Reader::default();
    for (line, command) in script.commands(&features) {
        reader.read(line, command);
    }
    if reader.found.is_empty() {
        return vec![(None, Err("the file has no RUN: line".to_owned()))];
    }
    reader.found.into_iter().map(|(line, found)| (Some(line), found)).collect()
}

fn prefix_sets(text: &str) -> BTreeSet<BTreeSet<String>> {
    let found = read(text, &Tools::default(), &[]).into_iter().filter_map(|(_, found)| found.ok());
    found.map(|checked| checked.prefixes).filter(|prefixes| !prefixes.is_empty()).collect()
}

fn distinct<T>(entries: impl Iterator<Item = Entry<T>>) -> Vec<Entry<T>> {
    let mut seen = BTreeSet::new();
    entries.filter(|entry| entry.label.as_ref().is_none_or(|label| seen.insert(label.clone()))).collect()
}
