//! What a function's header and objects say beyond any one run, and so cannot be encoded as undefined behaviour.

use super::comparison::Comparison;
use super::trace::Effects;
use crate::ir::{AttributeKind, AttributeList, Function, Role};
use crate::semantics::memory::{AccessKind, CONSTANTS, Storage};
use crate::semantics::{Behaviour, World};
use crate::verdict::Reason;

pub fn demand<'t>(
    world: &World<'t>,
    source: &Behaviour<'t>,
    target: &Behaviour<'t>,
    found: &mut Comparison<'t>,
) {
    vet_losses(&source.effects, &target.effects, found);
    vet_objects(&source.effects, &target.effects, found);
    vet_gains(world, source, target, found);
}

/// Some marks demand something of the compiler, and so cannot just be dropped.
fn vet_losses<'t>(source: &Effects<'t>, target: &Effects<'t>, found: &mut Comparison<'t>) {
    let [before, after] = [source, target].map(|side| &side.unit.function);
    let is_convergent = |function: &Function| function.attributes.function.has(AttributeKind::Convergent);
    if is_convergent(before) && !is_convergent(after) {
        found.rule_out(target.trace.converges, Reason::Attribute, || {
            "the target drops `convergent`, but makes a call that is".to_owned()
        });
    }
    for mark in ["musttail", "notail"] {
        let text = format!("{mark} call ");
        let count =
            |function: &Function| function.instructions.iter().filter(|it| it.text.contains(&text)).count();
        if count(after) < count(before) {
            found.rule_out(target.trace.calls(), Reason::Attribute, || {
                format!("the target may drop `{mark}`, and so change its use of the stack")
            });
        }
    }
}

/// The source can put an alloca where the target puts its own only if that has the room and the alignment. A
/// global can gain alignment only from its one definition.
fn vet_objects<'t>(source: &Effects<'t>, target: &Effects<'t>, found: &mut Comparison<'t>) {
    for (number, own) in
        source.memory.objects.range(CONSTANTS..).filter(|(_, own)| own.storage != Storage::Copy)
    {
        let differs = target.memory.objects.get(number).is_some_and(|other| {
            other.size != own.size || other.align < own.align || own.is_open && other.align > own.align
        });
        found.rule_out(source.trace.unwinds.int(u8::from(differs)), Reason::Memory, || {
            format!("{} changes its size or alignment", own.name)
        });
    }
}

fn vet_gains<'t>(
    world: &World<'t>,
    source: &Behaviour<'t>,
    target: &Behaviour<'t>,
    found: &mut Comparison<'t>,
) {
    let (terms, effects) = (world.terms, &target.effects);
    let [before, after] = [source, target].map(|side| &side.effects.unit.function.attributes);
    let calls = effects.trace.calls();
    let accesses = effects.memory.accesses().iter();
    let writes =
        terms.any(accesses.filter(|access| access.kind == AccessKind::Write).map(|access| access.when));
    let mut gains = |name: &AttributeKind, when| {
        found.rule_out(when, Reason::Attribute, || format!("the target gains `{name}`, which is not proved"))
    };
    for attribute in after.function.iter().filter(|attribute| !before.function.contains(attribute)) {
        let name = &attribute.kind();
        match name {
            // LangRef, "Function Attributes": this one holds even where the source is undefined.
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
            _ => {}
        }
    }
    if after.result.has(AttributeKind::NoAlias) && !before.result.has(AttributeKind::NoAlias) {
        gains(&AttributeKind::NoAlias, terms.boolean(true));
    }
}
