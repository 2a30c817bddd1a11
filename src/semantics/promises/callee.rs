//! The promises that an unknown callee may break: those of its call, and those of the functions around it.

use itertools::Itertools;
use rustc_hash::FxHashMap;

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
        let caller = self.ledger.activations.last().filter(|_| site.call.tail);
        let stack = caller.map_or(Vec::new(), |it| self.frame(it.allocas..usize::MAX, it.is_outermost));
        if self.memory.may_reach(&stack, pointers.iter().map(|&(_, at, _)| at), looks_further) {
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

    /// Holds an unknown call to the promises of an activation that it is made in. `captured` says for each
    /// parameter whether there may be copies of it.
    pub(super) fn check_callee(
        &mut self,
        activation: &Activation<'t>,
        call: &UnknownCall<'t>,
        captured: &[Term<'t>],
    ) {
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
        let is_unsure = |at: Pointer<'t>| {
            let copies =
                activation.parameters.iter().zip(captured).map(|(it, &when)| it.may_be_copy(at, when));
            at.terms().any(copies)
        };
        let allocated = call.pointers.iter().map(|it| (it.1.block, self.memory.may_be_allocated(it.1.block)));
        let allocated: FxHashMap<_, _> = allocated.collect();
        for position in call.pointers.iter().map(|&(position, ..)| position).dedup() {
            for (deed, bit) in [(Deed::Read(position), READ), (Deed::Write(position), WRITE)] {
                let is_forbidden = |at: Pointer<'t>| {
                    let is_argument = at
                        .terms()
                        .any(activation.parameters.iter().map(|it| origins.is_based(at, it.origin)));
                    let lacks = |bits: u64| at.terms().boolean(bits & bit == 0);
                    let is_stacked = at.terms().boolean(activation.is_tail) & is_in(&stack.callers, at);
                    let elsewhere =
                        lacks(effects >> OTHER) & !allocated[&at.block] & (lacks(effects) | !is_unsure(at));
                    !is_in(&stack.own, at) & !at.is_constant() & is_argument.ite(lacks(effects), elsewhere)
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
        self.check_copies(activation, call, captured);
        if activation.is_tail && self.memory.may_reach(&stack.callers, std::iter::empty(), true) {
            self.breach_by(call, &Deed::UseStack, always, OF_FUNCTION);
        }
    }

    /// The same for the arguments of which it is unclear whose memory they point to: what may be a copy of a parameter,
    /// and what the side has allocated.
    fn check_copies(&mut self, activation: &Activation<'t>, call: &UnknownCall<'t>, captured: &[Term<'t>]) {
        use AttributeKind::{NoFree, ReadNone, ReadOnly, WriteOnly};
        let effects = activation.attributes.memory_effects();
        for &(position, at, is_real) in &call.pointers {
            let deeds = [
                (Deed::Read(position), READ, [ReadNone, WriteOnly].to_vec()),
                (Deed::Write(position), WRITE, [ReadNone, ReadOnly].to_vec()),
                (Deed::Free(position), WRITE, [ReadNone, ReadOnly, NoFree].to_vec()),
            ];
            for (deed, bit, forbidding) in deeds.into_iter().filter(|(deed, ..)| call.may(deed)) {
                let mut questions = Vec::new();
                let lacks = |place: &u32| effects >> place & bit == 0;
                if lacks(&OTHER) {
                    questions
                        .push((format!("{} shows", activation.name), self.memory.may_be_allocated(at.block)));
                }
                for (parameter, &is_captured) in activation.parameters.iter().zip(captured) {
                    let when = parameter.may_be_copy(at, is_captured);
                    let places = [0, OTHER].into_iter().filter(lacks);
                    questions
                        .extend(places.map(|place| (format!("{} needs {place}", activation.name), when)));
                    if forbidding.iter().any(|kind| parameter.attributes.has(kind)) {
                        questions.push((format!("{} has a copy", parameter.name), when));
                    }
                }
                for (question, when) in questions.into_iter().filter(|(_, when)| !when.is_false()) {
                    let when = call.when & is_real & when & self.does(call, &deed);
                    let breach = self.possibly(&format!("{question} for {deed:?} by {}", call.name), at);
                    self.breach(breach, when, call.subject, "the callee of {} breaks a promise about memory");
                }
            }
        }
    }
}
