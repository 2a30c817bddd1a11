//! Finds the functions whose verdict an edit may change, by comparing all the text that each depends on.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;

use crate::input::pairs::role_and_suffix;
use crate::input::{alive, lit};
use crate::llvm::items::{self, Index, Item};
use crate::llvm::lexer;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// `@src` and `@tgt` functions.
    Pairs,
    Template,
    /// An Alive `.opt` file.
    Alive,
    /// A lit test in which FileCheck reads `opt`'s output.
    Lit,
}

#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum Changed {
    All,
    /// Functions without `@`, both halves of a pair included, or the names of `.opt` entries.
    Only(BTreeSet<String>),
}

impl Changed {
    pub fn includes(&self, name: &str) -> bool {
        match self {
            Self::All => true,
            Self::Only(names) => names.contains(name),
        }
    }
}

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

fn group(kind: Kind, name: &str) -> &str {
    role_and_suffix(name)
        .filter(|_| matches!(kind, Kind::Pairs | Kind::Template))
        .map_or(name, |(_, suffix)| suffix)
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
    let code = |item: &Item| lexer::tokens(item.text).map(|token| token.text).join(" ");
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
    let is_part = |item: &&Item| {
        item.kind == items::Kind::Definition && role_and_suffix(&items::bare(item.name)).is_some()
    };
    let definitions: Vec<&Item> = items.iter().filter(is_part).collect();
    let is_directive = |comment: &lexer::Comment| {
        let keyword = comment
            .text
            .trim_start_matches([';', ' ', '\t'])
            .split([' ', '\t', ':'])
            .next()
            .unwrap_or_default();
        keyword.len() > 1 && keyword.bytes().all(|byte| byte.is_ascii_uppercase())
    };
    for comment in lexer::comments(text).filter(is_directive) {
        let owner = definitions.get(definitions.partition_point(|item| item.end() <= comment.start));
        // A `WITH` is about the instruction before it.
        let place = owner
            .and_then(|owner| text.get(owner.start..comment.start))
            .map(|code| lexer::tokens(code).count());
        let own = owner.and_then(|owner| basis.own.get_mut(&items::bare(owner.name)));
        *own.unwrap_or(&mut basis.shared) +=
            &format!("{place:?} {} {}\n", comment.trailing, comment.text.trim());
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
