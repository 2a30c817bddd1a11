//! Leaves out those top-level items of a text that LLVM cannot parse.

use std::collections::HashMap;
use std::ops::Range;

use super::edits::Edits;
use crate::llvm::lexer::{self, Kind, Token};
use crate::llvm::{brackets, items};

/// A top-level item, with its tokens.
struct Item<'a> {
    whole: items::Item<'a>,
    tokens: &'a [Token<'a>],
    removed: bool,
}

pub struct Salvage<'a> {
    items: Vec<Item<'a>>,
    /// The items that mention each name.
    users: HashMap<(Kind, String), Vec<usize>>,
    has_debug_info: bool,
}

impl<'a> Item<'a> {
    fn span(&self) -> Range<usize> {
        self.tokens[0].start..self.tokens[self.tokens.len() - 1].end()
    }

    /// The debug nodes and records in it, each with text that can stand in its place.
    fn debug_info(&self) -> Vec<(Range<usize>, &'static str)> {
        let is_node = |token: &Token| token.text.starts_with("!DI") && token.text != "!DIAssignID";
        match self.tokens {
            [key, _, node, ..] | [key, _, Token { text: "distinct", .. }, node, ..]
                if key.kind == Kind::Metadata && is_node(node) && self.whole.is_balanced =>
            {
                vec![(node.start..self.span().end, "!{}")]
            }
            tokens => (0..tokens.len())
                .filter(|&start| tokens[start].text.starts_with("#dbg_"))
                .filter_map(|start| {
                    Some((start, start + 2 + brackets::enclosed(&tokens[start + 1..])?.len()))
                })
                .map(|(start, close)| (tokens[start].start..tokens[close].end(), ""))
                .collect(),
        }
    }
}

impl<'a> Salvage<'a> {
    pub fn new(text: &'a str, mut tokens: &'a [Token<'a>]) -> Self {
        let mut salvage = Self { items: Vec::new(), users: HashMap::new(), has_debug_info: true };
        for whole in items::items(text) {
            let own = &tokens[..tokens.partition_point(|token| token.start < whole.end())];
            let item = Item { whole, tokens: own, removed: false };
            tokens = &tokens[item.tokens.len()..];
            for name in item.tokens.iter().filter(|token| token.has_sigil()) {
                salvage
                    .users
                    .entry((name.kind, name.name().into_owned()))
                    .or_default()
                    .push(salvage.items.len());
            }
            salvage.items.push(item);
        }
        salvage
    }

    /// The tokens of each item that is still in the text.
    pub fn items(&self) -> impl Iterator<Item = &'a [Token<'a>]> {
        self.items.iter().filter(|item| !item.removed).map(|item| item.tokens)
    }

    /// The tokens of the item at this offset.
    pub fn tokens_around(&self, offset: usize) -> Option<&'a [Token<'a>]> {
        self.position_at(offset).map(|position| self.items[position].tokens)
    }

    fn position_at(&self, offset: usize) -> Option<usize> {
        let position = self.items.partition_point(|item| item.span().end <= offset);
        self.items
            .get(position)
            .filter(|item| !item.removed && item.span().contains(&offset))
            .map(|_| position)
    }

    /// Whether a value or a symbol has this name.
    pub fn mentions(&self, name: &str) -> bool {
        [Kind::Local, Kind::Global].into_iter().any(|kind| self.users.contains_key(&(kind, name.to_owned())))
    }

    /// Empties all debug information if the offset is in some. It changes in every release, and no check reads it.
    pub fn drop_debug_info_around(&mut self, offset: usize, edits: &mut Edits) -> bool {
        let holds_offset =
            |at: usize| self.items[at].debug_info().iter().any(|(span, _)| span.contains(&offset));
        if !self.has_debug_info || !self.position_at(offset).is_some_and(holds_offset) {
            return false;
        }
        self.has_debug_info = false;
        self.items
            .iter()
            .flat_map(Item::debug_info)
            .for_each(|(span, stand_in)| edits.replace(span, stand_in));
        true
    }

    /// Cuts out the items at these offsets and all that depend on them, and gives each function lost with
    /// the offset to blame. Fails if there is no such item, or if the module cannot do without one.
    pub fn remove(&mut self, offsets: &[usize], edits: &mut Edits) -> Option<Vec<(String, usize)>> {
        let causes = offsets.iter().rev().map(|&offset| Some((self.position_at(offset)?, offset)));
        let mut pending = causes.collect::<Option<Vec<_>>>().filter(|causes| !causes.is_empty())?;
        let mut lost = Vec::new();
        while let Some((position, cause)) = pending.pop() {
            if std::mem::replace(&mut self.items[position].removed, true) {
                continue;
            }
            let item = &self.items[position];
            let key = lexer::tokens(item.whole.name).next().filter(|_| item.whole.is_balanced)?;
            let name = key.name().into_owned();
            edits.replace(item.span(), "");
            if item.whole.kind == items::Kind::Definition {
                lost.push((name.clone(), cause));
            }
            pending.extend(self.users.get(&(key.kind, name))?.iter().map(|&user| (user, cause)));
        }
        Some(lost)
    }
}
