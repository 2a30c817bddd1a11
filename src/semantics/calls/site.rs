//! A call, with all that its declaration and its site say.

use std::collections::BTreeSet;
use std::hash::BuildHasher;

use crate::ir::{Attribute, AttributeValue, Attributes, Call, Operand, Type};
use crate::semantics::attributes::{self, find, memory_effects};
use crate::semantics::effects::Promise;

/// The bits of `memory` that say reading, and writing; those for arguments, and for what else a pointer can reach.
pub const READS: u64 = 0x555;
pub const WRITES: u64 = 0xAAA;
pub const ARGUMENTS: u64 = 0x3;
pub const OTHER: u64 = 0xF0;

/// What a declaration or a call site promises that has no model of its own.
pub fn promises(attributes: &Attributes) -> Vec<Promise> {
    let lists =
        [&attributes.function, &attributes.result].into_iter().chain(&attributes.parameters).enumerate();
    let all = lists.flat_map(|(position, list)| list.iter().map(move |attribute| (position, attribute)));
    let promise = |(position, attribute): (usize, &Attribute)| {
        (format!("`{}`", attribute.name), rustc_hash::FxBuildHasher.hash_one((position, attribute)).into())
    };
    all.filter(|&(position, attribute)| attributes::is_promise(&attribute.name, position == 0))
        .map(promise)
        .collect()
}

/// How a value with these attributes is passed. With `byval`, `align` is that of the copy.
fn passing(attributes: Vec<&Attribute>) -> BTreeSet<String> {
    let is_copied = attributes.iter().any(|attribute| attribute.name == "byval");
    let matters = |own: &&Attribute| attributes::is_passing(&own.name) || is_copied && own.name == "align";
    attributes.into_iter().filter(matters).map(|attribute| format!("{attribute:?}")).collect()
}

pub struct Site<'s> {
    /// Empty for an indirect call.
    pub name: &'s str,
    pub call: &'s Call,
    /// The declaration's, if there is one, and the site's.
    pub attributes: &'s [&'s Attributes],
}

impl Site<'_> {
    pub fn has(&self, name: &str) -> bool {
        self.attributes.iter().any(|set| find(&set.function, name).is_some())
    }

    pub fn result_has(&self, name: &str) -> bool {
        self.attributes.iter().any(|set| find(&set.result, name).is_some())
    }

    fn of_argument(&self, position: usize) -> impl Iterator<Item = &Attribute> {
        self.attributes.iter().filter_map(move |set| set.parameters.get(position)).flatten()
    }

    /// Whether an argument has one of some attributes.
    pub fn argument_has(&self, position: usize, names: &[&str]) -> bool {
        self.of_argument(position).any(|attribute| names.contains(&attribute.name.as_str()))
    }

    pub fn may_capture(&self, position: usize) -> bool {
        let forbids = |own: &Attribute| {
            own.name == "byval" || own.name == "captures" && own.value == AttributeValue::Number(0)
        };
        !self.of_argument(position).any(forbids)
    }

    pub fn copies_an_argument(&self) -> bool {
        (0..self.call.arguments.len()).any(|position| self.argument_has(position, &["byval"]))
    }

    pub fn promises(&self) -> Vec<Promise> {
        self.attributes.iter().flat_map(|set| promises(set)).collect()
    }

    /// What the call may do to memory. Whatever the callee promises, the copy for `byval` is a read.
    pub fn effects(&self) -> u64 {
        let own = self.attributes.iter().fold(READS | WRITES, |all, set| all & memory_effects(&set.function));
        if self.copies_an_argument() { own | ARGUMENTS & READS } else { own }
    }

    /// Equal for two calls only if they have one callee, and pass values to and from it alike.
    pub fn signature(&self, ty: &Type) -> String {
        let argument = |(position, argument): (usize, &Operand)| {
            format!("{} {:?}", argument.ty, passing(self.of_argument(position).collect()))
        };
        let Call { arguments, convention, variadic_after, .. } = self.call;
        let arguments: Vec<String> = arguments.iter().enumerate().map(argument).collect();
        let result = passing(self.attributes.iter().flat_map(|set| &set.result).collect());
        format!("{ty} {result:?} @{} {arguments:?} {convention} {variadic_after:?}", self.name)
    }
}
