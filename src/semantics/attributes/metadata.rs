//! Metadata on instructions: each kind is modelled, known not to matter, or refused.

use super::in_range;
use super::known::is_in;
use crate::ir::{Attribute, AttributeValue, Instruction, Operation};
use crate::semantics::encoder::Encoder;
use crate::semantics::{Result, Value, refuse};

/// Metadata that speaks of a loaded value, as the attribute of the same name does.
const OF_LOADS: &str = "align dereferenceable dereferenceable_or_null nonnull noundef";

/// Metadata that promises something of an access. So does any that starts with `amdgpu.`.
const OF_ACCESSES: &str = "alias.scope invariant.group invariant.load llvm.access.group \
    llvm.mem.parallel_loop_access mmra noalias noalias.addrspace tbaa tbaa.struct";

/// Metadata that promises nothing about one instruction. `fpmath` permits an approximation, as a rewrite flag does.
const REMARKS: &str = "annotation DIAssignID fpmath irr_loop llvm.loop nontemporal nosanitize pcsections prof srcloc unpredictable";

impl<'t> Encoder<'t> {
    /// Refuses unknown metadata, and notes what the rest promises of memory.
    pub fn vet_metadata(&mut self, instruction: &'t Instruction) -> Result<()> {
        let is_load = matches!(instruction.operation, Operation::Load { .. });
        let is_access = is_load
            || matches!(
                instruction.operation,
                Operation::Store { .. } | Operation::AtomicRmw { .. } | Operation::CmpXchg { .. }
            );
        self.note_scopes(instruction);
        self.tags.clear();
        for metadata in &instruction.metadata {
            match metadata.kind.as_str() {
                kind if is_in(OF_ACCESSES, kind) || is_access && kind.starts_with("amdgpu.") => {
                    self.tags.push((kind, metadata.digest))
                }
                kind if is_in(REMARKS, kind) || kind == "range" || is_load && is_in(OF_LOADS, kind) => {}
                kind => return refuse(format!("metadata !{kind}")),
            }
        }
        Ok(())
    }

    fn note_scopes(&mut self, instruction: &'t Instruction) {
        let scopes = &mut self.behaviour.effects.scopes;
        if instruction.metadata.iter().any(|metadata| metadata.kind == "alias.scope") {
            scopes.are_used = true;
            scopes.are_renewed |= !self.callers.is_empty();
        }
        if let Some((_, scope)) = instruction.text.split_once("@llvm.experimental.noalias.scope.decl") {
            let scope = scope.split_once(')').map_or(scope, |(argument, _)| argument);
            scopes.are_renewed |= scopes.declared.contains(&scope);
            scopes.declared.push(scope);
        }
    }

    pub fn apply_metadata(&mut self, instruction: &Instruction, mut value: Value<'t>) -> Result<Value<'t>> {
        let mut attributes = Vec::new();
        for metadata in &instruction.metadata {
            if is_in(OF_LOADS, &metadata.kind) {
                let number = metadata.numbers.first().and_then(|number| number.try_into().ok()).unwrap_or(0);
                attributes
                    .push(Attribute { name: metadata.kind.clone(), value: AttributeValue::Number(number) });
            } else if metadata.kind == "range" {
                for lane in &mut value {
                    let inside =
                        metadata.numbers.chunks_exact(2).map(|pair| in_range(lane.value, &pair[0], &pair[1]));
                    *lane = self.poison_if(*lane, !self.terms.any(inside), "{} is outside its `!range`");
                }
            }
        }
        self.constrain(value, &instruction.ty, attributes.iter())
    }
}
