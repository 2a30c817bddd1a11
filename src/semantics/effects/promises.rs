//! Promises that have no model of their own: `noalias`, `memory`, `captures`, `!tbaa` and their like.
//!
//! Each forbids some uses of pointers. If the source keeps one, so does a target that makes no such use which
//! the source does not make. A promise that only the target makes must forbid nothing that it does.

use super::{Act, Comparison, Effects, Leak, Query, Touch};
use crate::ir::{Attribute, AttributeValue, Function, Type};
use crate::semantics::attributes::{find, memory_effects};
use crate::semantics::memory::{CONSTANTS, Pointer, Storage};
use crate::semantics::{Behaviour, World};
use crate::term::Term;
use crate::verdict::Reason;

/// Promises of a function that only its callees can break.
const OF_CALLS: [&str; 5] = ["nofree", "nosync", "nocallback", "norecurse", "mustprogress"];
/// Promises of a parameter that are never proved.
const OF_PARAMETERS: [&str; 6] =
    ["initializes", "dead_on_return", "dead_on_unwind", "writable", "nofree", "noalias"];

/// Switches that, if `"true"`, let code generation treat every operation as if it had a fast-math flag.
const FAST_MATH: [&str; 6] = [
    "approx-func-fp-math",
    "less-precise-fpmad",
    "no-infs-fp-math",
    "no-nans-fp-math",
    "no-signed-zeros-fp-math",
    "unsafe-fp-math",
];

fn forbids(attribute: &Attribute, act: Act) -> bool {
    match (attribute.name.as_str(), &attribute.value, act) {
        ("readnone" | "readonly", _, Act::Write)
        | ("readnone" | "writeonly" | "initializes", _, Act::Read) => true,
        // A copy that gets out is still based on the parameter, but is no longer known to be.
        ("readnone" | "readonly" | "writeonly", _, Act::Leak(Leak::ALL)) => true,
        ("captures", &AttributeValue::Number(allowed), Act::Leak(leak)) => leak.0 & !allowed != 0,
        _ => false,
    }
}

/// Whether a use of a pointer goes against an attribute of a function.
pub fn breach<'t>(function: &Function, side: &Effects<'t>, touch: &Touch<'t>) -> Term<'t> {
    let (terms, origin) = (touch.when.terms(), touch.at.origin);
    let parameters = function.attributes.parameters.iter().zip(1..256);
    let forbidding =
        parameters.filter(|(attributes, _)| attributes.iter().any(|own| forbids(own, touch.act)));
    let by_parameter = terms.any(forbidding.map(|(_, number)| origin.equals(number)));
    let is_own = matches!(side.history.storage(touch.at.block), Some(Storage::Stack(_) | Storage::Constant));
    let bit = match touch.act {
        Act::Read if !is_own => 1,
        Act::Write if !is_own => 2,
        _ => return by_parameter,
    };
    let allowed = memory_effects(&function.attributes.function);
    let lacks = |effects: u64| terms.boolean(effects & bit == 0);
    // A pointer inside an aggregate is no pointer argument.
    let parameters = function.parameters.iter().zip(1..256);
    let pointers = parameters.filter(|(parameter, _)| matches!(parameter.ty.scalar(), Type::Pointer { .. }));
    let is_argument = terms.any(pointers.map(|(_, number)| origin.equals(number)));
    // One that was loaded or made from an integer may be based on an argument all the same.
    let may_be_argument =
        is_argument | terms.boolean(touch.at.number().is_none() && side.has_leaked_an_argument());
    by_parameter | may_be_argument & lacks(allowed) | !is_argument & lacks(allowed >> 6)
}

/// Whether the source makes a use that the target makes, under the same tags or more.
fn is_covered<'t>(world: &World<'t>, [source, target]: [&Effects<'t>; 2], touch: &Touch<'t>) -> Term<'t> {
    let is_alike = |own: &&Touch<'t>| {
        let acts = match (own.act, touch.act) {
            (Act::Leak(own), Act::Leak(other)) => other.0 & !own.0 == 0,
            (own, other) => own == other,
        };
        acts && own.size.is_some() == touch.size.is_some()
            && (touch.is_ordered || !own.is_ordered)
            && touch.tags.iter().all(|tag| own.tags.contains(tag))
    };
    let alike = || source.touches.iter().filter(is_alike);
    // Across a call or a fence that reaches it, memory may pass to another thread.
    let is_store = touch.act == Act::Write && touch.size.is_some();
    let last_call = |side: &Effects<'t>, own: &Touch<'t>| side.history.last_call(own.memory, touch.at.block);
    let period = is_store.then(|| last_call(target, touch));
    let is_in_time =
        |own: &Touch<'t>| period.map_or(touch.when.int(1), |period| period.same(last_call(source, own)));
    let is_twin = |own: &Touch<'t>| (own.when, own.at, own.size) == (touch.when, touch.at, touch.size);
    if alike().any(|own| is_twin(own) && is_in_time(own).is_true()) {
        return world.terms.boolean(true);
    }
    let is_private = |at: Pointer<'t>| at.number().is_some_and(|number| number < CONSTANTS);
    let covers = |own: &Touch<'t>| match own.size.zip(touch.size) {
        // The two sides number their private allocas differently. Only `!tbaa` may follow one that is split.
        Some(_) if is_private(touch.at) => {
            let may_move = touch.tags.iter().all(|(kind, _)| kind.starts_with("tbaa"));
            let is_same = source.history.name(own.at.block) == target.history.name(touch.at.block);
            world.terms.boolean(is_private(own.at) && (may_move || is_same))
        }
        Some((room, size)) => {
            let offset = world.outside.answer("covered offset", world.terms.boolean(true), size.width());
            let is_inside = touch.at.is_among(own.at, room - size + size.int(1)) & size.ule(room);
            let is_same =
                own.at.shares_block(touch.at).is_true() && (own.at.address, room) == (touch.at.address, size);
            if is_same || is_inside.is_true() {
                own.when.int(1)
            } else {
                offset.ult(size).implies(touch.at.plus(offset).is_among(own.at, room))
            }
        }
        None => own.when.int(1),
    };
    let serves = |own: &Touch<'t>| {
        let is_there = own.at.origin.same(touch.at.origin) & covers(own);
        if is_there.is_false() { is_there } else { own.when & is_there & is_in_time(own) }
    };
    world.terms.any(alike().map(serves))
}

pub fn vet<'t>(
    world: &World<'t>,
    source: &Behaviour<'t>,
    target: &Behaviour<'t>,
    found: &mut Comparison<'t>,
) {
    let (before, after) = (&source.effects, &target.effects);
    let has_noalias = world.promised.iter().any(|attributes| find(attributes, "noalias").is_some());
    for touch in &after.touches {
        let [kept, broken] = [before, after].map(|side| breach(&side.unit.function, after, touch));
        found.rule_out(touch.when & broken & !kept, Reason::Attribute, || {
            "the target may break a promise about pointers that the source does not make".to_owned()
        });
        let storage = after.history.storage(touch.at.block);
        let is_shared = touch.size.is_some() && storage.is_none_or(|storage| storage == Storage::Global);
        // A new store can race with another thread.
        let matters = !touch.tags.is_empty() || is_shared && (has_noalias || touch.act == Act::Write);
        let matters = broken | world.terms.boolean(matters);
        if !matters.is_false() {
            found.rule_out(touch.when & matters & !is_covered(world, [before, after], touch), Reason::Memory, || {
                "the target makes an access that the source does not, which a promise or another thread may forbid".to_owned()
            });
        }
    }
    let may_widen_a_scope = before.scopes.are_renewed && after.scopes.are_used;
    found.rule_out(world.terms.boolean(may_widen_a_scope), Reason::Memory, || {
        "an alias scope begins more than once in the source, and may last longer in the target".to_owned()
    });
    vet_queries(before, after, found);
    vet_losses(before, after, found);
    vet_objects(before, after, found);
    vet_header(world, source, target, found);
}

fn vet_queries<'t>(source: &Effects<'t>, target: &Effects<'t>, found: &mut Comparison<'t>) {
    for query in &target.queries {
        let declared =
            |side: &Effects<'t>| side.unit.functions.get(&query.callee).map(|callee| &callee.attributes);
        let promises_as_much =
            |own: &&Query<'t>| query.promises.iter().all(|promise| own.promises.contains(promise));
        let is_declared_alike = declared(source).is_none_or(|own| Some(own) == declared(target));
        let is_harmless = is_declared_alike && query.promises.is_empty();
        if !is_harmless {
            let alike = source.queries.iter().filter(promises_as_much);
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
    let is_convergent = |function: &Function| find(&function.attributes.function, "convergent").is_some();
    if is_convergent(before) && !is_convergent(after) {
        found.rule_out(target.converges, Reason::Attribute, || {
            "the target drops `convergent`, but makes a call that is".to_owned()
        });
    }
    let tail_calls = |function: &Function| {
        function.instructions.iter().filter(|instruction| instruction.text.contains("musttail call ")).count()
    };
    if tail_calls(after) < tail_calls(before) {
        found.rule_out(target.calls(), Reason::Attribute, || {
            "the target may drop `musttail`, and so grow the stack".to_owned()
        });
    }
}

/// The source can put an alloca where the target puts its own only if that has the room and the alignment. A
/// global can gain alignment only from its one definition.
fn vet_objects<'t>(source: &Effects<'t>, target: &Effects<'t>, found: &mut Comparison<'t>) {
    for (number, own) in source.history.objects.range(CONSTANTS..) {
        let differs = target.history.objects.get(number).is_some_and(|other| {
            other.size != own.size || other.align < own.align || own.is_open && other.align > own.align
        });
        found.rule_out(source.unwinds.int(u8::from(differs)), Reason::Memory, || {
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
    let calls = effects.calls();
    let accesses = effects
        .touches
        .iter()
        .filter(|touch| touch.size.is_some() || matches!(touch.act, Act::Read | Act::Write));
    let writes = terms.any(accesses.clone().filter(|touch| touch.act == Act::Write).map(|touch| touch.when));
    let mut gains = |name: &str, when| {
        found.rule_out(when, Reason::Attribute, || format!("the target gains `{name}`, which is not proved"))
    };
    for Attribute { name, value } in
        after.function.iter().filter(|attribute| !before.function.contains(attribute))
    {
        match name.as_str() {
            "memory" if memory_effects(&before.function) & !memory_effects(&after.function) != 0 => {
                gains(name, calls | target.errno)
            }
            // This one holds even where the source is undefined.
            "speculatable" => {
                gains(name, terms.boolean(!(target.undefined | calls | writes | target.errno).is_false()))
            }
            "nocreateundeforpoison" => {
                let given =
                    terms.any(world.arguments.iter().flatten().map(|input| input.poison | input.undef));
                let made = terms.any(target.result.iter().map(|lane| lane.poison));
                gains(name, !given & (made | terms.boolean(target.result != target.result_again)));
            }
            "vscale_range" => gains(name, terms.boolean(true)),
            _ if FAST_MATH.contains(&name.as_str()) => {
                gains(name, terms.boolean(matches!(value, AttributeValue::Text(text) if text == "true")))
            }
            _ if OF_CALLS.contains(&name.as_str()) => gains(name, calls),
            _ => {}
        }
    }
    for (own, other) in before.parameters.iter().zip(&after.parameters) {
        for Attribute { name, .. } in other.iter().filter(|attribute| !own.contains(attribute)) {
            match name.as_str() {
                "nofree" => gains(name, calls),
                "noalias" => gains(name, calls | writes),
                _ if OF_PARAMETERS.contains(&name.as_str()) => gains(name, terms.boolean(true)),
                _ => {}
            }
        }
    }
    if find(&after.result, "noalias").is_some() && find(&before.result, "noalias").is_none() {
        gains("noalias", terms.boolean(true));
    }
}
