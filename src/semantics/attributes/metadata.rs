//! Metadata on instructions: each kind is modelled, known not to matter, or refused.

use super::values::in_range;
use crate::ir::{Attribute, AttributeValue, Instruction, MetadataRole, Operation};
use crate::semantics::encoder::Encoder;
use crate::semantics::{Result, Tag, Value, refuse};

impl<'t> Encoder<'t> {
    /// Refuses unknown metadata, and notes what the rest promises of memory.
    pub fn vet_metadata(&mut self, instruction: &'t Instruction) -> Result<()> {
        let is_load = matches!(instruction.operation, Operation::Load { .. });
        let is_access = is_load
            || matches!(
                instruction.operation,
                Operation::Store { .. } | Operation::AtomicRmw { .. } | Operation::CmpXchg { .. }
            );
        self.trace.note_scopes(instruction, self.stack.depth() > 0);
        self.tags.clear();
        for metadata in &instruction.metadata {
            let kind = metadata.kind();
            match kind.role() {
                MetadataRole::Remark | MetadataRole::Range => {}
                MetadataRole::OfLoadedValue(_) if is_load => {}
                MetadataRole::OfMemory => self.tags.push(Tag::Metadata(metadata.clone())),
                MetadataRole::OfAccess if is_access => self.tags.push(Tag::Metadata(metadata.clone())),
                MetadataRole::OfLoadedValue(_) | MetadataRole::OfAccess | MetadataRole::Unsupported => {
                    return refuse(format!("metadata !{kind}"));
                }
            }
        }
        Ok(())
    }

    /// A result outside `!range` is poison, and the metadata of a loaded value acts as its attribute does (LangRef,
    /// "'range' Metadata" and "'load' Instruction").
    pub fn apply_metadata(&mut self, instruction: &Instruction, mut value: Value<'t>) -> Result<Value<'t>> {
        let mut attributes = Vec::new();
        for metadata in &instruction.metadata {
            let role = metadata.kind().role();
            if let MetadataRole::OfLoadedValue(kind) = role {
                let number = metadata.numbers.first().and_then(|number| number.try_into().ok()).unwrap_or(0);
                attributes.push(Attribute::new(kind, AttributeValue::Number(number)));
            } else if role == MetadataRole::Range {
                for lane in &mut value {
                    let inside =
                        metadata.numbers.chunks_exact(2).map(|pair| in_range(lane.value, &pair[0], &pair[1]));
                    *lane = self.path.poison_if(*lane, !self.terms.any(inside), "{} is outside its `!range`");
                }
            }
        }
        self.constrain(value, &instruction.ty, attributes.iter())
    }
}
