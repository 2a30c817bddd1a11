//! The promises that an unknown callee may break: those of its call, and those of the functions around it.

use itertools::Itertools;

use super::deed::{self, BEYOND_ARGUMENTS, Deed, OTHER, READ, WRITE};
use super::ledger::{Activation, Breach, UnknownCall};
use crate::ir::{AttributeKind, AttributeList, Attributes};
use crate::semantics::calls::Site;
use crate::semantics::encoder::Encoder;
use crate::semantics::memory::{Pointer, Storage};
use crate::semantics::{Lane, Value};
use crate::term::Term;

impl<'t> Encoder<'t> {
    /// The attributes that the source's module declares a callee with. Every callee is taken to keep those: the source
    /// says so for all calls, and not only for those that it makes.
    pub(in crate::semantics) fn declared_by_source(&self, name: &str) -> Option<&'t Attributes> {
        let callee = self.world.source.get().and_then(|source| source.functions.get(name));
        callee.or(self.unit.functions.get(name)).map(|callee| &callee.attributes)
    }

    /// Notes a call of an unknown function, which is undefined if the callee breaks a promise of the call (LangRef,
    /// "'call' Instruction"). `name` and `key` must be equal for two calls only if the callee behaves alike in them.
    pub fn note_unknown_call(
        &mut self,
        site: &Site<'_>,
        arguments: &[Value<'t>],
        name: String,
        key: Term<'t>,
    ) {
        let is_real = |(position, lane, _): (usize, Lane<'t>, _)| {
            let pointer = Pointer::of(lane.value);
            (position, pointer, !lane.poison & !pointer.block.equals(0))
        };
        let pointers = site.pointers(arguments).map(is_real).collect_vec();
        let positions = pointers.iter().map(|&(position, ..)| position).dedup().collect_vec();
        let given = deed::forbidden(self.declared_by_source(site.name).as_slice(), &positions);
        let mut forbidden = deed::forbidden(site.attributes, &positions);
        forbidden.extend(self.tags.iter().cloned().map(Deed::BreakTag));
        let looks_further =
            !(forbidden.contains(&Deed::Memory(OTHER)) && forbidden.contains(&Deed::Memory(OTHER + 1)));
        if site.call.tail && self.memory.may_reach_stack(pointers.iter().map(|&(_, at, _)| at), looks_further)
        {
            forbidden.push(Deed::UseStack);
        }
        let (subject, when, accesses) =
            (self.path.subject(), self.path.reached(), self.memory.accesses().len());
        let mut call = UnknownCall { subject, when, name, key, pointers, forbidden: given, accesses };
        for deed in forbidden {
            if call.may(&deed) {
                self.breach_by(
                    &call,
                    &deed,
                    |_| when.int(1),
                    "the callee of {} breaks a promise of the call",
                );
                call.forbidden.push(deed);
            }
        }
        self.ledger.calls.push(call);
    }

    pub(super) fn does(&self, call: &UnknownCall<'t>, deed: &Deed) -> Term<'t> {
        self.world.oracle.unusual_fact(&format!("callee {} does {deed:?}", call.name), call.key)
    }

    /// Records the breach that a deed is. One with an argument is so only for a pointer that `matters`.
    fn breach_by(
        &mut self,
        call: &UnknownCall<'t>,
        deed: &Deed,
        matters: impl Fn(Pointer<'t>) -> Term<'t>,
        phrase: &'static str,
    ) {
        let applies = match *deed {
            _ if !call.may(deed) => return,
            Deed::Read(position)
            | Deed::Write(position)
            | Deed::Free(position)
            | Deed::Capture(position, _) => {
                let is_change = matches!(deed, Deed::Write(_) | Deed::Free(_));
                let can = |at: Pointer<'t>| {
                    !(is_change && self.memory.storage(at.block) == Some(Storage::Constant))
                };
                let given = call.pointers.iter().filter(|&&(own, at, _)| own == position && can(at));
                self.terms.any(given.map(|&(_, at, is_real)| is_real & matters(at)))
            }
            _ => call.when.int(1),
        };
        if !applies.is_false() {
            // Some callee keeps every promise, so only the runs on which it breaks one are in doubt.
            let does = self.does(call, deed);
            let breach = if deed.is_plain() { Breach::Certain } else { Breach::Possible(does) };
            breach.record(&mut self.path, self.side, call.when & applies & does, call.subject, phrase);
        }
    }

    /// Holds an unknown call to the promises of an activation that it is made in.
    pub(super) fn check_callee(&mut self, activation: &Activation<'t>, call: &UnknownCall<'t>) {
        const OF_FUNCTION: &str = "the callee of {} breaks a promise of the function around it";
        let effects = activation.attributes.memory_effects();
        let always = |at: Pointer<'t>| at.terms().boolean(true);
        let beyond = BEYOND_ARGUMENTS.filter(|bit| effects >> bit & 1 == 0).map(Deed::Memory);
        for deed in beyond.chain(activation.attributes.iter().filter_map(deed::against_caller)) {
            self.breach_by(call, &deed, always, OF_FUNCTION);
        }
        let (origins, stack) = (self.origins.clone(), self.stack_objects(activation));
        let is_in =
            |objects: &[u16], at: Pointer<'t>| at.terms().any(objects.iter().map(|&it| at.is_into(it)));
        for position in call.pointers.iter().map(|&(position, ..)| position).dedup() {
            for (deed, bit) in [(Deed::Read(position), READ), (Deed::Write(position), WRITE)] {
                let is_forbidden = |at: Pointer<'t>| {
                    let is_argument = at
                        .terms()
                        .any(activation.parameters.iter().map(|it| origins.is_based(at, it.origin)));
                    let lacks = |bits: u64| at.terms().boolean(bits & bit == 0);
                    let is_stacked = at.terms().boolean(activation.is_tail) & is_in(&stack.callers, at);
                    !is_in(&stack.own, at)
                        & !at.is_constant()
                        & is_argument.ite(lacks(effects), lacks(effects >> OTHER))
                        | is_stacked
                };
                self.breach_by(call, &deed, is_forbidden, OF_FUNCTION);
            }
            for parameter in &activation.parameters {
                let own =
                    Attributes { parameters: vec![parameter.attributes.clone()], ..Attributes::default() };
                for deed in deed::forbidden(&[&own], &[0]) {
                    let deed = match deed {
                        Deed::Read(_) => Deed::Read(position),
                        Deed::Write(_) => Deed::Write(position),
                        Deed::Free(_) if parameter.attributes.has(AttributeKind::NoFree) => {
                            Deed::Free(position)
                        }
                        // What a callee returns is captured only by what becomes of it.
                        Deed::Capture(_, bit @ 4..) => Deed::Capture(position, bit),
                        _ => continue,
                    };
                    let is_based = |at| origins.is_based(at, parameter.origin);
                    self.breach_by(
                        call,
                        &deed,
                        is_based,
                        "the callee of {} breaks a promise about a parameter",
                    );
                }
            }
        }
        if activation.is_tail
            && !stack.callers.is_empty()
            && self.memory.may_reach_stack(std::iter::empty(), true)
        {
            self.breach_by(call, &Deed::UseStack, always, OF_FUNCTION);
        }
    }
}
