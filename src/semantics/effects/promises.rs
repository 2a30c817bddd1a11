//! Promises that have no model of their own: `noalias`, `memory`, `captures`, `!tbaa` and their like.
//!
//! Each forbids some uses of pointers. If the source keeps one, so does a target that makes no such use which
//! the source does not make. A promise that only the target makes must forbid nothing that it does.

use super::comparison::Comparison;
use super::trace::{Effects, Query};
use crate::ir::{
    Attribute, AttributeKind, AttributeList, AttributeValue, Function, MetadataKind, Role, Type,
};
use crate::semantics::memory::{Access, AccessKind, CONSTANTS, Capture, Pointer, Storage};
use crate::semantics::{Behaviour, Promise, World};
use crate::term::Term;
use crate::verdict::Reason;

fn forbids(attribute: &Attribute, kind: AccessKind) -> bool {
    use AttributeKind::{Captures, Initializes, ReadNone, ReadOnly, WriteOnly};
    match (attribute.kind(), &attribute.value, kind) {
        (ReadNone | ReadOnly, _, AccessKind::Write)
        | (ReadNone | WriteOnly | Initializes, _, AccessKind::Read) => true,
        // A copy that gets out is still based on the parameter, but is no longer known to be.
        (ReadNone | ReadOnly | WriteOnly, _, AccessKind::Capture(Capture::ALL)) => true,
        (Captures, &AttributeValue::Number(allowed), AccessKind::Capture(capture)) => {
            capture.0 & !allowed != 0
        }
        _ => false,
    }
}

/// Whether a use of a pointer goes against an attribute of a function.
pub fn breach<'t>(function: &Function, side: &Effects<'t>, access: &Access<'t>) -> Term<'t> {
    let (terms, origin) = (access.when.terms(), access.at.origin);
    let parameters = function.attributes.parameters.iter().zip(1..256);
    let forbidding =
        parameters.filter(|(attributes, _)| attributes.iter().any(|own| forbids(own, access.kind)));
    let by_parameter = terms.any(forbidding.map(|(_, number)| origin.equals(number)));
    let is_own = matches!(side.memory.storage(access.at.block), Some(Storage::Stack(_) | Storage::Constant));
    let bit = match access.kind {
        AccessKind::Read if !is_own => 1,
        AccessKind::Write if !is_own => 2,
        _ => return by_parameter,
    };
    let allowed = function.attributes.function.memory_effects();
    let lacks = |effects: u64| terms.boolean(effects & bit == 0);
    // A pointer inside an aggregate is no pointer argument.
    let parameters = function.parameters.iter().zip(1..256);
    let pointers = parameters.filter(|(parameter, _)| matches!(parameter.ty.scalar(), Type::Pointer { .. }));
    let is_argument = terms.any(pointers.map(|(_, number)| origin.equals(number)));
    // One that was loaded or made from an integer may be based on an argument all the same.
    let may_be_argument =
        is_argument | terms.boolean(access.at.number().is_none() && side.memory.has_captured_an_argument());
    by_parameter | may_be_argument & lacks(allowed) | !is_argument & lacks(allowed >> 6)
}

/// Whether the source makes a use that the target makes, under the same tags or more.
fn is_covered<'t>(world: &World<'t>, [source, target]: [&Effects<'t>; 2], access: &Access<'t>) -> Term<'t> {
    let is_alike = |own: &&Access<'t>| {
        let acts = match (own.kind, access.kind) {
            (AccessKind::Capture(own), AccessKind::Capture(other)) => other.0 & !own.0 == 0,
            (own, other) => own == other,
        };
        acts && own.size.is_some() == access.size.is_some()
            && (access.is_ordered || !own.is_ordered)
            && access.tags.iter().all(|tag| own.tags.contains(tag))
    };
    let alike = || source.memory.accesses().iter().filter(is_alike);
    // Across a call or a fence that reaches it, memory may pass to another thread.
    let is_store = access.kind == AccessKind::Write && access.size.is_some();
    let last_call = |side: &Effects<'t>, own: &Access<'t>| side.memory.last_call(own.state, access.at.block);
    let period = is_store.then(|| last_call(target, access));
    let is_in_time =
        |own: &Access<'t>| period.map_or(access.when.int(1), |period| period.same(last_call(source, own)));
    let is_twin = |own: &Access<'t>| (own.when, own.at, own.size) == (access.when, access.at, access.size);
    if alike().any(|own| is_twin(own) && is_in_time(own).is_true()) {
        return world.terms.boolean(true);
    }
    let is_private = |at: Pointer<'t>| at.number().is_some_and(|number| number < CONSTANTS);
    let covers = |own: &Access<'t>| match own.size.zip(access.size) {
        // The two sides number their private allocas differently. Only `!tbaa` may follow one that is split.
        Some(_) if is_private(access.at) => {
            let may_move = access.tags.iter().all(|tag| {
                matches!(tag, Promise::Metadata(MetadataKind::Tbaa | MetadataKind::TbaaStruct, _))
            });
            let is_same = source.memory.name(own.at.block) == target.memory.name(access.at.block);
            world.terms.boolean(is_private(own.at) && (may_move || is_same))
        }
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
        None => own.when.int(1),
    };
    let serves = |own: &Access<'t>| {
        let is_there = own.at.origin.same(access.at.origin) & covers(own);
        if is_there.is_false() { is_there } else { own.when & is_there & is_in_time(own) }
    };
    world.terms.any(alike().map(serves))
}

pub fn vet_promises<'t>(
    world: &World<'t>,
    source: &Behaviour<'t>,
    target: &Behaviour<'t>,
    found: &mut Comparison<'t>,
) {
    let (before, after) = (&source.effects, &target.effects);
    let has_noalias = world.promised.iter().any(|attributes| attributes.has(AttributeKind::NoAlias));
    for access in after.memory.accesses() {
        let [kept, broken] = [before, after].map(|side| breach(&side.unit.function, after, access));
        found.rule_out(access.when & broken & !kept, Reason::Attribute, || {
            "the target may break a promise about pointers that the source does not make".to_owned()
        });
        let storage = after.memory.storage(access.at.block);
        let is_shared = access.size.is_some() && storage.is_none_or(|storage| storage == Storage::Global);
        // A new store can race with another thread.
        let matters =
            !access.tags.is_empty() || is_shared && (has_noalias || access.kind == AccessKind::Write);
        let matters = broken | world.terms.boolean(matters);
        if !matters.is_false() {
            found.rule_out(access.when & matters & !is_covered(world, [before, after], access), Reason::Memory, || {
                "the target makes an access that the source does not, which a promise or another thread may forbid".to_owned()
            });
        }
    }
    let may_widen_a_scope = before.trace.scopes.are_renewed && after.trace.scopes.are_used;
    found.rule_out(world.terms.boolean(may_widen_a_scope), Reason::Memory, || {
        "an alias scope begins more than once in the source, and may last longer in the target".to_owned()
    });
    vet_queries(before, after, found);
    vet_losses(before, after, found);
    vet_objects(before, after, found);
    vet_header(world, source, target, found);
}

fn vet_queries<'t>(source: &Effects<'t>, target: &Effects<'t>, found: &mut Comparison<'t>) {
    for query in &target.trace.queries {
        let declared =
            |side: &Effects<'t>| side.unit.functions.get(&query.callee).map(|callee| &callee.attributes);
        let promises_as_much =
            |own: &&Query<'t>| query.promises.iter().all(|promise| own.promises.contains(promise));
        let is_declared_alike = declared(source).is_none_or(|own| Some(own) == declared(target));
        let is_harmless = is_declared_alike && query.promises.is_empty();
        if !is_harmless {
            let alike = source.trace.queries.iter().filter(promises_as_much);
            let is_made = query.when.terms().any(alike.map(|own| query.is_made_by(own)));
            let gains = query.when & !(is_made & query.when.int(u8::from(is_declared_alike)));
            found.rule_out(gains, Reason::Attribute, || {
                format!("a call of @{} gains a promise that is not proved", query.callee)
            });
        }
    }
}

/// Two marks demand something of the compiler, and so cannot just be dropped.
fn vet_losses<'t>(source: &Effects<'t>, target: &Effects<'t>, found: &mut Comparison<'t>) {
    let [before, after] = [source, target].map(|side| &side.unit.function);
    let is_convergent = |function: &Function| function.attributes.function.has(AttributeKind::Convergent);
    if is_convergent(before) && !is_convergent(after) {
        found.rule_out(target.trace.converges, Reason::Attribute, || {
            "the target drops `convergent`, but makes a call that is".to_owned()
        });
    }
    let tail_calls = |function: &Function| {
        function.instructions.iter().filter(|instruction| instruction.text.contains("musttail call ")).count()
    };
    if tail_calls(after) < tail_calls(before) {
        found.rule_out(target.trace.calls(), Reason::Attribute, || {
            "the target may drop `musttail`, and so grow the stack".to_owned()
        });
    }
}

/// The source can put an alloca where the target puts its own only if that has the room and the alignment. A
/// global can gain alignment only from its one definition.
fn vet_objects<'t>(source: &Effects<'t>, target: &Effects<'t>, found: &mut Comparison<'t>) {
    for (number, own) in source.memory.objects.range(CONSTANTS..) {
        let differs = target.memory.objects.get(number).is_some_and(|other| {
            other.size != own.size || other.align < own.align || own.is_open && other.align > own.align
        });
        found.rule_out(source.trace.unwinds.int(u8::from(differs)), Reason::Memory, || {
            format!("{} changes its size or alignment", own.name)
        });
    }
}

fn vet_header<'t>(
    world: &World<'t>,
    source: &Behaviour<'t>,
    target: &Behaviour<'t>,
    found: &mut Comparison<'t>,
) {
    let (terms, effects) = (world.terms, &target.effects);
    let [before, after] = [source, target].map(|side| &side.effects.unit.function.attributes);
    let calls = effects.trace.calls();
    let accesses = effects.memory.accesses().iter().filter(|access| {
        access.size.is_some() || matches!(access.kind, AccessKind::Read | AccessKind::Write)
    });
    let writes = terms
        .any(accesses.clone().filter(|access| access.kind == AccessKind::Write).map(|access| access.when));
    let mut gains = |name: &AttributeKind, when| {
        found.rule_out(when, Reason::Attribute, || format!("the target gains `{name}`, which is not proved"))
    };
    for attribute in after.function.iter().filter(|attribute| !before.function.contains(attribute)) {
        let name = &attribute.kind();
        match name {
            AttributeKind::Memory
                if before.function.memory_effects() & !after.function.memory_effects() != 0 =>
            {
                gains(name, calls | target.errno)
            }
            // This one holds even where the source is undefined.
            AttributeKind::Speculatable => {
                gains(name, terms.boolean(!(target.undefined | calls | writes | target.errno).is_false()))
            }
            AttributeKind::NoCreateUndefOrPoison => {
                let given =
                    terms.any(world.arguments.iter().flatten().map(|input| input.poison | input.undef));
                let made = terms.any(target.result.iter().map(|lane| lane.poison));
                gains(name, !given & (made | terms.boolean(target.result != target.result_again)));
            }
            AttributeKind::VScaleRange => gains(name, terms.boolean(true)),
            _ if name.is(Role::FAST_MATH) => gains(name, terms.boolean(attribute.is_true())),
            _ if name.is(Role::ABOUT_CALLEES) => gains(name, calls),
            _ => {}
        }
    }
    for (own, other) in before.parameters.iter().zip(&after.parameters) {
        for attribute in other.iter().filter(|attribute| !own.contains(attribute)) {
            let name = &attribute.kind();
            match name {
                AttributeKind::NoFree => gains(name, calls),
                AttributeKind::NoAlias => gains(name, calls | writes),
                _ if name.is(Role::POINTER_PROMISE) && !name.is(Role::LIMITS_USES) => {
                    gains(name, terms.boolean(true))
                }
                _ => {}
            }
        }
    }
    if after.result.has(AttributeKind::NoAlias) && !before.result.has(AttributeKind::NoAlias) {
        gains(&AttributeKind::NoAlias, terms.boolean(true));
    }
}
