//! A call, with all that its declaration and its site say.

use std::borrow::Borrow;

use itertools::Itertools;

use crate::ir::effects::{ARGUMENTS, READS, WRITES};
use crate::ir::{
    Attribute, AttributeKind, AttributeList, AttributeValue, Attributes, Call, Operand, Role, Type,
};
use crate::semantics::effects::{Passing, Signature};
use crate::semantics::{Lane, Value, leaves};

/// How a value with these attributes is passed. With `byval`, `align` is that of the copy.
fn passing(ty: &Type, attributes: Vec<&Attribute>) -> Passing {
    let is_copied = attributes.iter().any(|attribute| attribute.kind() == AttributeKind::ByVal);
    let matters = |own: &&Attribute| own.is(Role::PASSING) || is_copied && own.kind() == AttributeKind::Align;
    let sorted = attributes.into_iter().filter(matters).sorted_by_cached_key(|own| format!("{own:?}"));
    (ty.clone(), sorted.dedup().cloned().collect())
}

pub struct Site<'s> {
    /// Empty for an indirect call.
    pub name: &'s str,
    pub call: &'s Call,
    /// The declaration's, if there is one, and the site's.
    pub attributes: &'s [&'s Attributes],
}

impl<'s> Site<'s> {
    /// The pointers among its arguments, each with the argument's position and its own type. The callee never sees one that is `byval`.
    pub fn pointers<'t>(&self, arguments: &[Value<'t>]) -> impl Iterator<Item = (usize, Lane<'t>, &'s Type)> {
        let given = self.call.arguments.iter().zip(arguments).enumerate();
        given.filter(|&(position, _)| !self.argument_has(position, &[AttributeKind::ByVal])).flat_map(
            |(position, (argument, value))| {
                let scalars = value.iter().zip(leaves(&argument.ty).unwrap_or_default());
                scalars
                    .filter(|(_, ty)| matches!(ty, Type::Pointer { .. }))
                    .map(move |(&lane, ty)| (position, lane, ty))
            },
        )
    }

    pub fn has(&self, kind: impl Borrow<AttributeKind>) -> bool {
        self.attributes.iter().any(|set| set.function.has(kind.borrow()))
    }

    pub fn result_has(&self, kind: AttributeKind) -> bool {
        self.attributes.iter().any(|set| set.result.has(&kind))
    }

    pub fn of_argument(&self, position: usize) -> impl Iterator<Item = &Attribute> {
        self.attributes.iter().filter_map(move |set| set.parameters.get(position)).flatten()
    }

    /// Whether an argument has one of some attributes.
    pub fn argument_has(&self, position: usize, kinds: &[AttributeKind]) -> bool {
        self.of_argument(position).any(|attribute| kinds.contains(&attribute.kind()))
    }

    pub fn may_capture(&self, position: usize) -> bool {
        let forbids = |own: &Attribute| {
            own.kind() == AttributeKind::ByVal
                || own.kind() == AttributeKind::Captures && own.value == AttributeValue::Number(0)
        };
        !self.of_argument(position).any(forbids)
    }

    pub fn copies_an_argument(&self) -> bool {
        (0..self.call.arguments.len()).any(|position| self.argument_has(position, &[AttributeKind::ByVal]))
    }

    /// What the call may do to memory. Whatever the callee promises, the copy for `byval` is a read.
    pub fn effects(&self) -> u64 {
        let own = self.attributes.iter().fold(READS | WRITES, |all, set| all & set.function.memory_effects());
        if self.copies_an_argument() { own | ARGUMENTS & READS } else { own }
    }

    pub fn signature(&self, ty: &Type) -> Signature {
        let argument = |(position, argument): (usize, &Operand)| {
            passing(&argument.ty, self.of_argument(position).collect())
        };
        Signature::Call {
            callee: self.name.to_owned(),
            result: passing(ty, self.attributes.iter().flat_map(|set| &set.result).collect()),
            arguments: self.call.arguments.iter().enumerate().map(argument).collect(),
            convention: self.call.convention,
            variadic_after: self.call.variadic_after,
        }
    }
}
