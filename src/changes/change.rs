//! Finds the functions whose verdict an edit may change, by comparing all the text that each depends on.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;

use super::{Changed, Kind};
use crate::input::items::{self, Index, Item};
use crate::input::{alive, lit};

/// What a file's verdicts depend on.
struct Basis {
    shared: String,
    own: BTreeMap<String, String>,
}

pub fn between(kind: Kind, committed: &str, staged: &str) -> Changed {
    let (old, new) = (basis(kind, committed), basis(kind, staged));
    if old.shared != new.shared {
        return Changed::All;
    }
    let names = old.own.keys().chain(new.own.keys());
    let edited: BTreeSet<&String> = names.filter(|&name| old.own.get(name) != new.own.get(name)).collect();
    let groups: BTreeSet<&str> = edited.iter().map(|name| group(kind, name)).collect();
    Changed::Only(new.own.keys().filter(|name| groups.contains(group(kind, name))).cloned().collect())
}

/// What the parts of a pair have in common.
fn suffix(name: &str) -> Option<&str> {
    ["src", "tgt", "pre"].iter().find_map(|prefix| name.strip_prefix(prefix))
}

fn group(kind: Kind, name: &str) -> &str {
    suffix(name).filter(|_| matches!(kind, Kind::Pairs | Kind::Template)).unwrap_or(name)
}

fn basis(kind: Kind, text: &str) -> Basis {
    match kind {
        Kind::Alive => entries(text),
        Kind::Pairs | Kind::Template => {
            let mut basis = functions(text);
            add_directives(&mut basis, text);
            basis
        }
        Kind::Lit => {
            let mut basis = functions(text);
            basis.shared += &lit::directives(text);
            for (name, checks) in lit::checks_by_function(text) {
                basis.own.entry(name).and_modify(|own| *own += &checks);
            }
            basis
        }
    }
}

/// Each function's code, with that of all that it names.
fn functions(text: &str) -> Basis {
    let items = items::items(text);
    let index = Index::new(&items);
    let code = |item: &Item| {
        item.text
            .lines()
            .map(|line| items::without_comment(line).trim())
            .filter(|line| !line.is_empty())
            .join("\n")
    };
    let mut basis = Basis {
        shared: items.iter().filter(|item| item.name.is_empty()).map(code).join("\n"),
        own: BTreeMap::new(),
    };
    for item in items.iter().filter(|item| item.kind == items::Kind::Definition) {
        // Appending makes a second definition of one name a change too.
        *basis.own.entry(items::bare(item.name)).or_default() +=
            &index.reachable(item.name).iter().map(code).sorted().join("\n");
    }
    basis
}

/// A comment such as `; EXPECT: correct` belongs to the part of a pair that it is in or above.
fn add_directives(basis: &mut Basis, text: &str) {
    let items = items::items(text);
    let is_part =
        |item: &&Item| item.kind == items::Kind::Definition && suffix(&items::bare(item.name)).is_some();
    let definitions: Vec<&Item> = items.iter().filter(is_part).collect();
    let has_directive = |line: &&str| {
        let comment = line[items::without_comment(line).len()..].trim_start_matches([';', ' ', '\t']);
        let keyword = comment.split([' ', '\t', ':']).next().unwrap_or_default();
        keyword.len() > 1 && keyword.bytes().all(|byte| byte.is_ascii_uppercase())
    };
    for (line, number) in text.lines().zip(1_usize..).filter(|(line, _)| has_directive(line)) {
        let owner = definitions.iter().find(|item| number < item.line as usize + item.text.lines().count());
        let own = owner.and_then(|owner| basis.own.get_mut(&items::bare(owner.name)));
        *own.unwrap_or(&mut basis.shared) += line.trim();
    }
}

/// An `.opt` file's entries. Comments go with the entry below them.
fn entries(text: &str) -> Basis {
    let tidy = |part: &str| part.lines().map(str::trim).filter(|line| !line.is_empty()).join("\n");
    let (mut own, mut start) = (BTreeMap::<String, String>::new(), 0);
    for (name, end) in alive::ends(text) {
        *own.entry(name).or_default() += &tidy(&text[std::mem::replace(&mut start, end)..end]);
    }
    Basis { shared: tidy(&text[start..]), own }
}
