//! An instance, and the way back from it to what its author wrote.

use std::rc::Rc;

use super::Lines;
use super::module::Function;
use super::statement::Statement;
use super::token::Token;
use crate::llvm::items;

/// Shared by the instances that differ only in their types and flags.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Origin {
    /// The template's line for each line of the instance.
    lines: Rc<[u32]>,
    /// The values that were added to the source to test the precondition and the constants.
    added: Rc<[String]>,
}

impl Origin {
    /// `offsets` has the place of each line of the instance. `lowered` is what became of the `written` source.
    pub(super) fn new(offsets: &[usize], lines: &Lines, written: &Function, lowered: &Function) -> Self {
        let results = lowered.body.iter().filter_map(Statement::result).map(Token::name);
        Self {
            lines: offsets.iter().map(|&offset| lines.line(offset)).collect(),
            added: results.filter(|name| written.definition(name).is_none()).map(str::to_owned).collect(),
        }
    }

    /// For a template that is itself generated, whose lines would mean nothing to the user.
    pub(in crate::input) fn forget_lines(&mut self) {
        self.lines = Rc::default();
    }

    /// The template's line for a line of the instance. Both are counted from 1.
    pub fn line(&self, in_instance: u32) -> Option<u32> {
        self.lines.get(in_instance.checked_sub(1)? as usize).copied()
    }

    /// Drops the steps of the source that only test the precondition and the constants, which every
    /// counterexample meets. One that a written step reads stays.
    pub fn keep_written<T>(&self, steps: &mut Vec<T>, instruction: impl Fn(&T) -> &str) {
        let mut read = Vec::new();
        steps.reverse();
        steps.retain(|step| {
            let text = instruction(step);
            let names: Vec<String> =
                items::names(text).filter(|name| name.starts_with('%')).map(items::bare).collect();
            let is_subject = items::assignment(text).is_some() || text.contains("@llvm.assume(");
            let is_test = is_subject
                && names.first().is_some_and(|name| self.added.contains(name) && !read.contains(name));
            if !is_test {
                read.extend(names.into_iter().filter(|name| self.added.contains(name)));
            }
            !is_test
        });
        steps.reverse();
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instance {
    /// What each variable stands for, such as `T=half, cc=olt`.
    pub types: String,
    /// A module with a plain `@src` and `@tgt`.
    pub ir: String,
    pub origin: Origin,
}
