//! The cases of `diff`: the functions of the same name in two modules.

use std::collections::HashSet;
use std::rc::Rc;

use super::{Case, Modules, Pair, Work};
use crate::input::{Fault, Outline, Source};
use crate::passes::Pipeline;
use crate::report::Outcome;

pub const NO_FUNCTION: &str = "it defines no function";

pub fn cases(before: &Source, after: &Source) -> Vec<Case> {
    let load = |source: &Source| {
        let loaded = source.read().and_then(|content| Ok((content.parse()?, Outline::new(content.text()))));
        loaded.map_err(|fault| Box::new(Case::fault(&source.name, None, fault)))
    };
    match (load(before), load(after)) {
        (Ok((old, _)), Ok((new, outline))) => {
            match compare(&after.name, Modules::Two { before: old, after: new }, &outline) {
                cases if cases.is_empty() => vec![Case::nothing_in(after, NO_FUNCTION)],
                cases => cases,
            }
        }
        (Err(first), Err(second)) if first.record != second.record => vec![*first, *second],
        (Err(case), _) | (_, Err(case)) => vec![*case],
    }
}

/// One case for each function that either module defines. `outline` is that of `file`.
pub fn compare(file: &str, modules: Modules, outline: &Outline) -> Vec<Case> {
    let modules = Rc::new(modules);
    let (before, after) = modules.sides();
    let (old, new) = (before.functions(), after.functions());
    let (was, is): (HashSet<_>, HashSet<_>) = (old.iter().collect(), new.iter().collect());
    let case = |name: &String| {
        let case = match (was.contains(name), is.contains(name)) {
            (true, true) => Case::pending(file, name, Work::Pair(Pair::new(&modules, name, name))),
            (true, false) if before.module.is_discardable(name) => {
                Case::skipped(file, Some(name), "it was removed, which its linkage allows")
            }
            (true, false) if modules.pipeline().is_some_and(Pipeline::internalizes) => {
                Case::skipped(file, Some(name), "it was made internal, and then removed")
            }
            (true, false) if after.module.has_alias(name) => {
                Case::settled(file, Some(name), Outcome::unsupported("a function that became an alias"))
            }
            (true, false) => {
                Case::fault(file, Some(name), Fault::new(format!("@{name} is defined before, but not after")))
            }
            (false, _) => {
                Case::skipped(file, Some(name), "it is new, so there is nothing to compare it with")
            }
        };
        case.at(outline.line(name))
    };
    old.iter().chain(new.iter().filter(|name| !was.contains(name))).map(case).collect()
}
