//! What an unknown callee can get at through the pointers that it is given.

use super::site::{ARGUMENTS, OTHER, READS, Site, WRITES};
use crate::ir::{AttributeKind, Type};
use crate::semantics::encoder::Encoder;
use crate::semantics::memory::{AccessKind, FRESH, Footprint, Pointer};
use crate::semantics::{Promise, Result, Scope, Value, leaves};
use crate::verdict::Reason;

/// The pointers among a call's arguments, each with the argument's position and its own type.
fn pointers<'s, 't>(
    site: &Site<'s>,
    arguments: &[Value<'t>],
) -> impl Iterator<Item = (usize, Pointer<'t>, &'s Type)> {
    site.call.arguments.iter().zip(arguments).enumerate().flat_map(|(position, (argument, value))| {
        let scalars = value.iter().zip(leaves(&argument.ty).unwrap_or_default());
        let pointers = scalars.filter(|(_, ty)| matches!(ty, Type::Pointer { .. }));
        pointers.map(move |(lane, ty)| (position, Pointer::of(lane.value), ty))
    })
}

impl<'t> Encoder<'t> {
    /// Gives what the callee can get at, and what it can write, by `memory`, `captures` and the attributes of each
    /// pointer (LangRef, "Function Attributes" and "Parameter Attributes").
    pub(super) fn pass_pointers(
        &mut self,
        site: &Site<'_>,
        arguments: &[Value<'t>],
    ) -> Result<(Footprint<'t>, Footprint<'t>)> {
        let (mut footprint, mut writes, always) =
            (Footprint::default(), Footprint::default(), self.terms.boolean(true));
        let effects = site.effects();
        for (position, pointer, ty) in pointers(site, arguments) {
            let has = |kinds: &[AttributeKind]| site.argument_has(position, kinds);
            let blocks: Vec<_> = self
                .memory_ops()
                .places(pointer, ty)?
                .into_iter()
                .map(|(when, case)| (when, case.block))
                .collect();
            footprint.arguments.extend(blocks.iter().filter(|_| effects & ARGUMENTS != 0));
            if has(&[AttributeKind::ByVal])
                || effects & ARGUMENTS & READS != 0
                    && !has(&[AttributeKind::ReadNone, AttributeKind::WriteOnly])
            {
                self.memory_ops().note_access(always, pointer, None, AccessKind::Read);
            }
            if effects & ARGUMENTS & WRITES != 0
                && !has(&[AttributeKind::ReadNone, AttributeKind::ReadOnly, AttributeKind::ByVal])
            {
                self.memory_ops().note_access(always, pointer, None, AccessKind::Write);
                writes.arguments.extend(blocks);
            }
            if site.may_capture(position) {
                self.memory_ops().capture(always, pointer);
            }
        }
        let escaped = self.memory.escaped();
        let is_hedged = !site.promises().is_empty() || !self.tags.is_empty();
        let is_unsure = is_hedged || escaped.iter().any(|&block| block >= FRESH);
        footprint.beyond_arguments = (effects & OTHER != 0).then(|| escaped.clone());
        writes.beyond_arguments = (effects & OTHER & WRITES != 0).then_some(escaped);
        if is_unsure && !footprint.is_empty() {
            let message = "LLVM may know more of what a callee does to memory";
            self.path.overapproximate_if(always, Scope::Memory, Reason::Memory, message);
        }
        Ok((footprint, writes))
    }

    /// `tail` promises that the callee leaves the caller's stack alone, which says something only if it could get
    /// at it: through an argument, or through an address that was let out, if it `looks_further` (LangRef, "'call'
    /// Instruction").
    pub(super) fn tail_promise(
        &self,
        site: &Site<'_>,
        arguments: &[Value<'t>],
        looks_further: bool,
    ) -> Option<Promise> {
        let given = pointers(site, arguments)
            .filter(|&(position, ..)| !site.argument_has(position, &[AttributeKind::ByVal]))
            .map(|(_, pointer, _)| pointer);

        (site.call.tail && self.memory.may_reach_stack(given, looks_further)).then_some(Promise::Tail)
    }
}
