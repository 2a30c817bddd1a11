//! `writable`, which loads a parameter's bytes on entry and stores them back.

use super::ledger::{Activation, Parameter};
use crate::ir::{Attribute, AttributeKind, AttributeList, AttributeValue, Unit};
use crate::semantics::encoder::Encoder;
use crate::semantics::memory::{Access, AccessKind};
use crate::semantics::{Result, Side};

impl<'t> Encoder<'t> {
    /// `writable` loads the bytes that are dereferenceable, and stores them back (LangRef, "Parameter Attributes").
    pub(super) fn write_back_on_entry(&mut self) -> Result<()> {
        let activation = self.ledger.activations.pop().expect("an activation has begun");
        for parameter in activation.parameters.iter().filter(|it| it.attributes.has(AttributeKind::Writable))
        {
            let is_given = |source: &Unit| {
                let attributes = source.function.attributes.parameters.get(usize::from(parameter.origin) - 1);
                attributes.is_some_and(|it| {
                    it.has(AttributeKind::Writable)
                        && writable_size(it) >= writable_size(&parameter.attributes)
                        && possible_size(it) >= possible_size(&parameter.attributes)
                })
            };
            let size = writable_size(&parameter.attributes);
            if !(activation.is_outermost && self.world.source.get().is_some_and(is_given)) {
                let is_unwritable = self.possibly(
                    &format!(
                        "{} cannot have {size} or {} bytes written",
                        parameter.name,
                        possible_size(&parameter.attributes)
                    ),
                    parameter.at,
                );
                self.breach(
                    is_unwritable,
                    activation.entered,
                    activation.subject,
                    "{} is given memory that is not `writable`",
                );
            }
            if activation.is_outermost && self.side == Side::Source {
                self.ledger.written_back.push((parameter.at, parameter.at.address.int(size)));
            }
        }
        self.ledger.activations.push(activation);
        Ok(())
    }

    /// That store, if the parameter makes it.
    pub(super) fn written_on_entry(
        &self,
        activation: &Activation<'t>,
        parameter: &Parameter<'t>,
    ) -> Option<Access<'t>> {
        parameter.attributes.has(AttributeKind::Writable).then(|| Access {
            subject: activation.subject,
            when: activation.entered,
            at: parameter.at,
            size: Some(parameter.at.address.int(writable_size(&parameter.attributes))),
            kind: AccessKind::Write,
            is_ordered: false,
            state: self.memory.state(),
            tags: Vec::new(),
        })
    }
}

/// How many bytes `writable` speaks of.
pub(super) fn writable_size(attributes: &[Attribute]) -> u64 {
    let returned = if let Some(&AttributeValue::TypeSize(size)) = attributes.value_of(AttributeKind::SRet) {
        size
    } else {
        0
    };
    attributes.number(AttributeKind::Dereferenceable).unwrap_or(0).max(returned)
}

/// How many it may speak of, if the pointer is not null.
fn possible_size(attributes: &[Attribute]) -> u64 {
    writable_size(attributes).max(attributes.number(AttributeKind::DereferenceableOrNull).unwrap_or(0))
}
