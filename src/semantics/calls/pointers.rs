//! What an unknown callee can get at through the pointers that it is given.

use super::site::Site;
use crate::ir::effects::{ARGUMENTS, INACCESSIBLE, OTHER, WRITES};
use crate::ir::{Attribute, AttributeKind, AttributeList, AttributeValue, Role};
use crate::semantics::attributes::is_promise;
use crate::semantics::encoder::Encoder;
use crate::semantics::memory::{FRESH, Footprint, Pointer, Storage};
use crate::semantics::{Result, Scope, Value};
use crate::verdict::Reason;

/// Whether a footprint says all that a promise of a callee does about memory.
fn is_exact(attribute: &Attribute) -> bool {
    use AttributeKind::{Captures, MustProgress, NoCallback, NoFree, NoRecurse, NoSync, ReadNone, ReadOnly};
    match attribute.kind() {
        Captures => attribute.value == AttributeValue::Number(0),
        AttributeKind::Memory => {
            // A footprint knows no memory that is only written, and takes errno for any other memory.
            let effects = std::slice::from_ref(attribute).memory_effects();
            let [arguments, errno, other] = [0, 4, 6].map(|place| effects >> place & 3);
            arguments != 2 && other != 2 && errno == other
        }
        _ if attribute.is(Role::ALLOCATOR) => true,
        kind => matches!(kind, MustProgress | NoCallback | NoFree | NoRecurse | NoSync | ReadNone | ReadOnly),
    }
}

impl<'t> Encoder<'t> {
    /// Gives what the callee can get at, and what it can write, by `memory`, `captures` and the attributes of each
    /// pointer (LangRef, "Function Attributes" and "Parameter Attributes").
    pub(super) fn pass_pointers(
        &mut self,
        site: &Site<'_>,
        arguments: &[Value<'t>],
    ) -> Result<(Footprint<'t>, Footprint<'t>)> {
        let (mut footprint, mut writes, effects) =
            (Footprint::default(), Footprint::default(), site.effects());
        // Where the source promises to write nothing, a callee that writes more than its stack makes it undefined.
        let around =
            self.world.source.get().map(|source| source.function.attributes.function.memory_effects());
        let only_reads =
            around.is_some_and(|around| around & WRITES & !INACCESSIBLE == 0) && !self.memory.has_allocated();
        for (position, lane, ty) in site.pointers(arguments) {
            let (pointer, has) = (Pointer::of(lane.value), |kind| site.argument_has(position, &[kind]));
            let places = self.memory_ops().places(pointer, ty)?;
            let blocks: Vec<_> = places.into_iter().map(|(when, case)| (when, case.block)).collect();
            if effects & ARGUMENTS != 0 && !has(AttributeKind::ReadNone) {
                footprint.arguments.extend(&blocks);
                if effects & ARGUMENTS & WRITES != 0 && !has(AttributeKind::ReadOnly) {
                    let is_callers =
                        |block| self.memory.storage(block).is_none_or(|it| it == Storage::Global);
                    writes.arguments.extend(blocks.into_iter().filter(|&(_, block)| {
                        !(only_reads && self.memory.shared().is_empty() && is_callers(block))
                    }));
                }
            }
            if site.may_capture(position) {
                self.memory.escape(pointer);
            }
        }
        let escaped = self.memory.escaped();
        let has_own = escaped.iter().any(|&block| block >= FRESH);
        let lists = site
            .attributes
            .iter()
            .flat_map(|set| [&set.function, &set.result].into_iter().chain(&set.parameters).enumerate());
        let is_hedged = lists
            .flat_map(|(place, list)| list.iter().filter(move |it| is_promise(it, place == 0)))
            .any(|it| !is_exact(it));
        let is_limited =
            self.stack.outward().any(|function| function.attributes.function.has(AttributeKind::Memory));
        footprint.beyond_arguments = (effects & OTHER != 0).then(|| escaped.clone());
        writes.beyond_arguments =
            (effects & OTHER & WRITES != 0 && (has_own || !only_reads)).then_some(escaped);
        // A callee that cannot read what it writes may do nothing new when it is called again.
        let is_blind =
            effects & INACCESSIBLE == (WRITES & INACCESSIBLE) && !site.has(AttributeKind::NoReturn);
        if is_blind || (is_hedged || is_limited || has_own || !self.tags.is_empty()) && !footprint.is_empty()
        {
            let message = "LLVM may know more of what a callee does to memory";
            self.path.overapproximate_if(self.terms.boolean(true), Scope::Memory, Reason::Memory, message);
        }
        Ok((footprint, writes))
    }
}
