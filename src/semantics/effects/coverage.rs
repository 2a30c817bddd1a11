//! Accesses that may conflict with those of callers, callees or other threads.
//!
//! A store can race, `!tbaa` speaks of the whole program, and a `noalias` parameter may alias what the source only reads.
//! The model sees no such conflict. But the source has none, so neither has an access of the target whose bytes the source
//! accesses in the same way, under promises that are as strong.

use super::comparison::Comparison;
use super::trace::Effects;
use crate::ir::{AttributeKind, AttributeList, MetadataKind};
use crate::semantics::memory::{Access, AccessKind, CONSTANTS, MemoryState, Pointer, Storage};
use crate::semantics::{Tag, World};
use crate::term::Term;
use crate::verdict::Reason;

pub fn demand<'t>(world: &World<'t>, [source, target]: [&Effects<'t>; 2], found: &mut Comparison<'t>) {
    let has_noalias = world.promised.iter().any(|attributes| attributes.has(AttributeKind::NoAlias));
    let entry = |&(at, size): &(Pointer<'t>, Term<'t>)| {
        [AccessKind::Read, AccessKind::Write].map(|kind| Access {
            subject: "",
            when: world.terms.boolean(true),
            at,
            size: Some(size),
            kind,
            is_ordered: false,
            state: MemoryState::default(),
            tags: Vec::new(),
        })
    };
    let on_entry: Vec<Access<'t>> = source.written_back.iter().flat_map(entry).collect();
    for access in target.memory.accesses().iter().filter(|access| access.size.is_some()) {
        let is_shared =
            target.memory.storage(access.at.block).is_none_or(|storage| storage == Storage::Global);
        // All that these say of a private alloca is encoded.
        let is_encoded = |tag: &Tag| {
            is_private(access.at)
                && matches!(
                    tag.kind(),
                    Some(MetadataKind::Tbaa | MetadataKind::AliasScope | MetadataKind::NoAlias)
                )
        };
        let tags: Vec<&Tag> = access.tags.iter().filter(|tag| !is_encoded(tag)).collect();
        if !tags.is_empty() || is_shared && (has_noalias || access.kind == AccessKind::Write) {
            let made = source.memory.accesses().iter().chain(&on_entry);
            let alike = made.filter(|own| {
                own.kind == access.kind
                    && (access.is_ordered || !own.is_ordered)
                    && tags.iter().all(|tag| own.tags.iter().any(|own| own.implies(tag)))
            });
            found.rule_out(access.when & !is_covered(world, [source, target], alike, access), Reason::Memory, || {
"the target makes an access that the source does not, which a promise or another thread may forbid".to_owned()
});
        }
    }
    let may_widen_a_scope = source.trace.scopes.are_renewed && target.trace.scopes.are_used;
    found.rule_out(world.terms.boolean(may_widen_a_scope), Reason::Memory, || {
        "an alias scope begins more than once in the source, and may last longer in the target".to_owned()
    });
}

fn is_private(at: Pointer<'_>) -> bool {
    at.number().is_some_and(|number| number < CONSTANTS)
}

/// Whether some of the source's accesses cover each byte of one of the target's.
fn is_covered<'a, 't: 'a>(
    world: &World<'t>,
    [source, target]: [&Effects<'t>; 2],
    alike: impl Iterator<Item = &'a Access<'t>> + Clone,
    access: &Access<'t>,
) -> Term<'t> {
    // Across a call or a fence that reaches it, memory may pass to another thread.
    let last_call = |side: &Effects<'t>, own: &Access<'t>| side.memory.last_call(own.state, access.at.block);
    let period = (access.kind == AccessKind::Write).then(|| last_call(target, access));
    let is_in_time =
        |own: &Access<'t>| period.map_or(access.when.int(1), |period| period.same(last_call(source, own)));
    let is_twin = |own: &Access<'t>| {
        (own.when, own.at.place(), own.size) == (access.when, access.at.place(), access.size)
    };
    if alike.clone().any(|own| is_twin(own) && !is_private(own.at) && is_in_time(own).is_true()) {
        return world.terms.boolean(true);
    }
    let covers = |own: &Access<'t>| match own.size.zip(access.size) {
        // The two sides number their private allocas differently.
        Some(_) if is_private(access.at) => world.terms.boolean(
            is_private(own.at) && source.memory.name(own.at.block) == target.memory.name(access.at.block),
        ),
        Some((room, size)) => {
            let offset = world.oracle.answer("covered offset", world.terms.boolean(true), size.width());
            let is_inside = access.at.is_among(own.at, room - size + size.int(1)) & size.ule(room);
            let is_same = own.at.shares_block(access.at).is_true()
                && (own.at.address, room) == (access.at.address, size);
            if is_same || is_inside.is_true() {
                own.when.int(1)
            } else {
                offset.ult(size).implies(access.at.plus(offset).is_among(own.at, room))
            }
        }
        None => own.when.int(0),
    };
    let serves = |own: &Access<'t>| {
        let is_there = covers(own);
        if is_there.is_false() { is_there } else { own.when & is_there & is_in_time(own) }
    };
    world.terms.any(alike.map(serves))
}
