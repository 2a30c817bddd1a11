//! What the two sides' objects must have in common: their lifetimes, their allocations and who sees them.

use itertools::Itertools;

use super::comparison::Comparison;
use super::trace::Effects;
use crate::ir::Type;
use crate::semantics::memory::{AllocatorCall, FRESH, HEAP, Memory, MemoryState, Pointer, Storage};
use crate::semantics::{Approximation, Behaviour, Direction, Lane, Scope, World, leaves};
use crate::term::Term;
use crate::verdict::{Assumption, Reason};

/// The pointers in a side's result, each with its position.
fn returned<'t>(side: &Behaviour<'t>) -> Vec<(usize, Pointer<'t>)> {
    let scalars = leaves(&side.effects.unit.function.result).unwrap_or_default();
    let positions = scalars.into_iter().positions(|ty| matches!(ty, Type::Pointer { .. }));
    positions.map(|position| (position, Pointer::of(side.result[position].value))).collect()
}

pub fn is_seen_by_caller<'t>(world: &World<'t>, source: &Behaviour<'t>, block: Term<'t>) -> Term<'t> {
    let memory = &source.effects.memory;
    let Some(number) = block.small_value().map(|number| number as u16) else {
        return world.terms.boolean(true);
    };
    if number >= HEAP && !memory.escaped().contains(&number) {
        return world.terms.any(returned(source).into_iter().map(|(_, pointer)| pointer.block.same(block)));
    }
    let is_local = matches!(memory.storage(block), Some(Storage::Stack(_) | Storage::Copy));
    world.terms.boolean(!is_local)
}

/// The allocas whose addresses get out, each with its name.
fn shared_allocas<'m, 't>(memory: &'m Memory<'t>) -> Vec<(Term<'t>, &'m str)> {
    let allocas =
        memory.objects.range(FRESH..).filter(|(_, object)| matches!(object.storage, Storage::Stack(_)));
    allocas
        .map(|(&number, object)| (Pointer::into_block(number, object.address).block, &*object.name))
        .collect()
}

/// A callee cannot write an alloca that is dead only in the target.
pub fn compare_lifetimes_at<'t>(
    [source, target]: [&Effects<'t>; 2],
    states: [MemoryState; 2],
    is_seen: impl Fn(Term<'t>) -> Term<'t>,
    found: &mut Comparison<'t>,
) {
    for (block, name) in shared_allocas(&target.memory) {
        let is_cut_short = target.memory.is_dead(states[1], block) & !source.memory.is_dead(states[0], block);
        found.rule_out(is_cut_short & is_seen(block), Reason::Memory, || {
            format!("the target shortens the lifetime of {name}, whose address gets out")
        });
    }
}

/// The source cannot follow a target that puts two allocas in one place, if its own are alive together.
fn compare_lifetimes<'t>(source: &Memory<'t>, target: &Memory<'t>, found: &mut Comparison<'t>) {
    if !target.has_lifetimes() {
        return;
    }
    for [(a, first), (b, second)] in shared_allocas(target).into_iter().array_combinations() {
        let [before, after] = [source, target].map(|side| side.coexist([a, b]));
        if before != after {
            found.rule_out(before & !after & target.is_made(a) & target.is_made(b), Reason::Memory, || {
                format!(
                    "{first} and {second} are alive together only in the source, and may share an address"
                )
            });
        }
    }
}

/// Whether a side makes a call of an allocator that the other side does not make, or knows less of.
fn is_unmatched<'t>(call: &AllocatorCall<'t>, others: &[AllocatorCall<'t>]) -> Term<'t> {
    let alike =
        others.iter().filter(|other| other.callee == call.callee && other.allocator == call.allocator);
    if alike.clone().any(|other| (other.when, other.number) == (call.when, call.number)) {
        return call.when.int(0);
    }
    call.when & !call.when.terms().any(alike.map(|other| other.when & other.number.same(call.number)))
}

/// LLVM may remove an allocation, move it or make it by another function, and may free null.
fn compare_allocations<'t>([source, target]: [&Effects<'t>; 2], found: &mut Comparison<'t>) {
    let (before, after) = (&source.trace.allocators, &target.trace.allocators);
    let callees = |calls: &[AllocatorCall<'t>]| {
        calls
            .iter()
            .filter(|call| call.allocator.result.is_some())
            .map(|call| call.callee.clone())
            .collect_vec()
    };
    let are_changed = callees(before) != callees(after);
    let message = "the sides allocate differently, which LLVM may do";
    let mut doubt = |when| found.doubt(when, Scope::Everything, Reason::Libc, message);
    doubt(source.trace.unwinds.int(u8::from(source.memory.shows_removed_allocation())));
    for call in before {
        let allocates = call.allocator.result.is_some();
        doubt(if allocates && are_changed {
            call.when
        } else {
            call.is_optional & is_unmatched(call, after)
        });
    }
    for call in after {
        doubt(call.is_optional & is_unmatched(call, before));
    }
    for call in after {
        found.rule_out(is_unmatched(call, before), Reason::Attribute, || {
            format!("only the target takes a call of @{} to allocate or to free", call.callee)
        });
    }
}

/// The target's pointer as it is compared. Where the source has null, which is good for no access, any pointer with
/// that address will do.
pub fn beside<'t>(sides: [&Effects<'t>; 2], source: Lane<'t>, target: Lane<'t>) -> Lane<'t> {
    if source == target || sides.iter().any(|side| side.memory.addresses.may_use_null) {
        return target;
    }
    let [own, other] = [source, target].map(|lane| Pointer::of(lane.value));
    let block = (own.block.equals(0) & own.address.equals(0)).ite(own.block, other.block);
    Lane { value: Pointer { block, ..other }.term(), ..target }
}

/// The same for each lane of a result.
pub fn result_beside<'t>(
    source: &Behaviour<'t>,
    target: &Behaviour<'t>,
    [before, after]: [&[Lane<'t>]; 2],
) -> Vec<Lane<'t>> {
    let mut lanes = after.to_vec();
    for (position, _) in returned(source) {
        lanes[position] = beside([&source.effects, &target.effects], before[position], after[position]);
    }
    lanes
}

/// Notes what it takes to compare pointers that differ, once a side has compared one with null.
fn compare_nulls<'t>(source: &Behaviour<'t>, target: &Behaviour<'t>, found: &mut Comparison<'t>) {
    let differ =
        returned(source) != returned(target) || found.observations.iter().any(|seen| seen.is_pointer);
    let memories = [source, target].map(|side| &side.effects.memory);
    if differ && memories.iter().any(|memory| memory.addresses.may_test_for_null) {
        let direction = Direction::Assumed(Assumption::ZeroAddressIsNull);
        found.approximations.push(Approximation { when: source.returns.int(1), direction });
    }
}

/// Comes after the observations have been made.
pub fn compare_objects<'t>(source: &Behaviour<'t>, target: &Behaviour<'t>, found: &mut Comparison<'t>) {
    let (before, after) = (&source.effects.memory, &target.effects.memory);
    compare_lifetimes(before, after, found);
    compare_allocations([&source.effects, &target.effects], found);
    compare_nulls(source, target, found);
    // The target says where the allocas lie, and its own may share a place once they have lifetimes.
    let of_source = before.addresses.overlapping_allocas.iter().filter(|_| !after.has_lifetimes());
    let all =
        [&before.addresses.impossible, &after.addresses.impossible, &after.addresses.overlapping_allocas];
    let all = all.into_iter().flatten();
    found.impossible = all.chain(of_source).copied().unique().collect();
}
