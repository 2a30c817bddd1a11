//! Makes one module with `@src` and `@tgt` out of a function from each of two modules.

use std::collections::HashSet;

use crate::llvm::items::{self, Index, Item, Kind};

/// One side of the pair.
#[derive(Clone, Copy, Debug)]
pub struct Side<'a> {
    /// As `Module::text` gives it. Both sides may be in one module.
    pub module: &'a str,
    /// Without `@` or quotes.
    pub function: &'a str,
}

/// Whose declaration or global is kept where both sides have one of that name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Precedence {
    Source,
    Target,
}

struct Half<'t> {
    root: &'t str,
    items: Vec<Item<'t>>,
}

/// `None` if a side does not define its function.
pub fn merge(source: Side, target: Side, precedence: Precedence) -> Option<String> {
    let header = items::items(source.module).into_iter().filter(|item| item.kind == Kind::Target);
    let mut merged: String = header.map(|item| item.text).collect();
    let (source, target) = (Half::new(source)?, Half::new(target)?);
    let mut halves = [source.renamed("src", &target), target.renamed("tgt", &source)];
    if precedence == Precedence::Target {
        halves.reverse();
    }
    let mut seen = HashSet::new();
    let mut all: Vec<Item> =
        halves.iter().flat_map(|half| items::items(half)).filter(|item| seen.insert(item.name)).collect();
    all.sort_by_key(|item| (!item.name.starts_with('%'), item.name == "@tgt"));
    merged.extend(all.iter().flat_map(|item| [item.text, "\n"]));
    Some(merged)
}

impl<'t> Half<'t> {
    fn new(side: Side<'t>) -> Option<Self> {
        let all = items::items(side.module);
        let root = all
            .iter()
            .find(|item| item.kind == Kind::Definition && items::bare(item.name) == side.function)?
            .name;
        Some(Self { root, items: Index::new(&all).reachable(root) })
    }

    fn get(&self, name: &str) -> Option<&Item<'t>> {
        self.items.iter().find(|item| item.name == name)
    }

    /// Keeps apart what the halves do not share: attribute groups, metadata, and callees whose bodies differ.
    fn renamed(&self, role: &str, other: &Self) -> String {
        let new_name = |name: &str| {
            let item = self.get(name)?;
            let differs = || {
                item.kind == Kind::Definition && other.get(name).is_some_and(|other| other.text != item.text)
            };
            match name.split_at_checked(1)? {
                _ if name == self.root => Some(format!("@{role}")),
                (sigil @ ("#" | "!"), number) => Some(format!(
                    "{sigil}{}",
                    u64::from(number.parse::<u32>().ok()?) * 2 + u64::from(role == "tgt")
                )),
                // Any other function called `@src...` or `@tgt...` would be taken for half of a pair.
                ("@", rest) if rest.starts_with("src") || rest.starts_with("tgt") || rest == "main" => {
                    Some(format!("@_{rest}"))
                }
                ("@", rest) if differs() => Some(format!("@\"{}.{role}\"", rest.trim_matches('"'))),
                _ => None,
            }
        };
        self.items.iter().map(|item| items::rename(item.text, new_name) + "\n").collect()
    }
}
