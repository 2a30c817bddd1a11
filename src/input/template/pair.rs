//! Groups a module's functions into pairs, each with its precondition and its directives.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::lexer::{Kind, Token};
use super::module::{Function, Item, Module};
use super::statement::Statement;
use super::{Fault, directive};
use crate::input::pairs::is_conventional;

pub struct Pair<'a> {
    pub source: &'a Function,
    pub target: &'a Function,
    pub precondition: Option<&'a Function>,
    /// The directives in or above any of the three.
    pub directives: Vec<&'a Token>,
}

impl<'a> Pair<'a> {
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

/// Whether a module with these tokens has a directive or a precondition.
pub fn is_generic(tokens: &[Token]) -> bool {
    let mut defined = FxHashSet::default();
    let mut defining = false;
    for token in tokens {
        match token.kind {
            Kind::Comment if directive::is_directive(token) => return true,
            Kind::Word if token.is("define") => defining = true,
            Kind::Global if std::mem::take(&mut defining) => defined.extend([token.name()]),
            _ => {}
        }
    }
    let mut suffixes = defined.iter().filter_map(|name| name.strip_prefix("pre"));
    suffixes.any(|suffix| is_conventional(suffix) || defined.contains(&*format!("src{suffix}")))
}

pub fn find(module: &Module) -> Result<Vec<Pair<'_>>, Fault> {
    let mut pairs = Vec::new();
    for function in module.functions() {
        let Some((role @ ("src" | "tgt" | "pre"), suffix)) = function.name().split_at_checked(3) else {
            continue;
        };
        let partner = |role| module.function(&format!("{role}{suffix}"));
        match (partner("src"), partner("tgt")) {
            (Some(source), Some(target)) if role == "src" => {
                pairs.push(Pair { source, target, precondition: partner("pre"), directives: Vec::new() });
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
    if pairs.is_empty() {
        return Err(Fault::new(0, "a template needs a `@src` and a `@tgt`"));
    }
    share_out_directives(module, &mut pairs)?;
    Ok(pairs)
}

/// A directive belongs to the first function of a pair that ends after it.
fn share_out_directives<'a>(module: &'a Module, pairs: &mut [Pair<'a>]) -> Result<(), Fault> {
    let mut ends: Vec<(usize, usize)> = Vec::new();
    for (index, pair) in pairs.iter().enumerate() {
        ends.extend(pair.functions().map(|function| (function.span.end, index)));
    }
    ends.sort_unstable();
    for comment in module.comments.iter().filter(|comment| directive::is_directive(comment)) {
        let Some(&(_, owner)) = ends.get(ends.partition_point(|&(end, _)| end < comment.offset)) else {
            return Err(comment.fault("no pair follows this directive: put it above `@src`"));
        };
        pairs[owner].directives.push(comment);
    }
    Ok(())
}
