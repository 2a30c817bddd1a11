//! Groups a module's functions into pairs, each with its precondition and its directives.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::module::{Function, Item, Module};
use super::statement::Statement;
use super::{Fault, directive};
use crate::input::pairs::{is_conventional, role_and_suffix};
use crate::llvm::items;
use crate::llvm::lexer::{Comment, Kind};

/// A source and a target, with the conditions under which the one may be rewritten to the other.
pub struct Rewrite<'a> {
    pub source: &'a Function,
    pub target: &'a Function,
    pub precondition: Option<&'a Function>,
    /// The directives in or above any of the three.
    pub directives: Vec<Comment<'a>>,
}

impl<'a> Rewrite<'a> {
    pub fn functions(&self) -> impl Iterator<Item = &'a Function> + use<'a> {
        [self.source, self.target].into_iter().chain(self.precondition)
    }

    pub fn is_plain(&self) -> bool {
        self.directives.is_empty() && self.precondition.is_none()
    }

    /// The rest of `module` that the source or the target can reach.
    pub fn surroundings(&self, module: &Module) -> Vec<Statement> {
        let own = [self.source, self.target].map(|function| module.position(function.name()));
        let nameless = |&at: &usize| module.items[at].symbol().is_none();
        let mut pending: Vec<usize> = (0..module.items.len()).filter(nameless).collect();
        pending.extend(own.iter().flatten());
        let mut reached = BTreeSet::new();
        while let Some(at) = pending.pop() {
            if reached.insert(at) {
                let tokens = module.items[at].lines().into_iter().flat_map(|line| line.tokens);
                let globals = tokens.filter(|token| token.kind == Kind::Global);
                pending.extend(globals.filter_map(|global| module.position(global.name())));
            }
        }
        let others = reached.into_iter().filter(|&at| !own.contains(&Some(at)));
        others.map(|at| &module.items[at]).flat_map(Item::lines).collect()
    }
}

/// Whether a module has a precondition.
pub fn has_precondition(text: &str) -> bool {
    let definitions = items::items(text).into_iter().filter(|item| item.kind == items::Kind::Definition);
    let defined: FxHashSet<String> = definitions.map(|item| items::bare(item.name)).collect();
    let mut suffixes = defined.iter().filter_map(|name| name.strip_prefix("pre"));
    suffixes.any(|suffix| is_conventional(suffix) || defined.contains(&format!("src{suffix}")))
}

pub fn find<'a>(module: &'a Module, text: &'a str) -> Result<Vec<Rewrite<'a>>, Fault> {
    let mut rewrites = Vec::new();
    for function in module.functions() {
        let Some((role, suffix)) = role_and_suffix(function.name()) else {
            continue;
        };
        let partner = |role| module.function(&format!("{role}{suffix}"));
        match (partner("src"), partner("tgt")) {
            (Some(source), Some(target)) if role == "src" => {
                rewrites.push(Rewrite {
                    source,
                    target,
                    precondition: partner("pre"),
                    directives: Vec::new(),
                });
            }
            (Some(_), Some(_)) => {}
            (source, _) if is_conventional(suffix) => {
                let missing = if source.is_none() { "src" } else { "tgt" };
                let message = format!("`@{role}{suffix}` has no `@{missing}{suffix}` to go with it");
                return Err(function.symbol().fault(message));
            }
            _ => {}
        }
    }
    if rewrites.is_empty() {
        return Err(Fault::new(0, "a template needs a `@src` and a `@tgt`"));
    }
    share_out_directives(text, &mut rewrites)?;
    Ok(rewrites)
}

/// A directive belongs to the first function of a pair that ends after it.
fn share_out_directives<'a>(text: &'a str, rewrites: &mut [Rewrite<'a>]) -> Result<(), Fault> {
    let mut ends: Vec<(usize, usize)> = Vec::new();
    for (index, rewrite) in rewrites.iter().enumerate() {
        ends.extend(rewrite.functions().map(|function| (function.span.end, index)));
    }
    ends.sort_unstable();
    for comment in directive::all_in(text) {
        let Some(&(_, owner)) = ends.get(ends.partition_point(|&(end, _)| end < comment.start)) else {
            return Err(Fault::new(comment.start, "no pair follows this directive: put it above `@src`"));
        };
        rewrites[owner].directives.push(comment);
    }
    Ok(())
}
