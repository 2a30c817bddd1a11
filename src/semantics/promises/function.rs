//! Holds each access and fence to the attributes of the function that makes it.

use itertools::{Itertools, iproduct};

use super::deed::{Deed, ERRNO, INACCESSIBLE, OTHER, READ, WRITE};
use super::ledger::{Activation, Breach, Parameter, UnknownCall};
use crate::ir::{AttributeKind, AttributeList};
use crate::semantics::encoder::Encoder;
use crate::semantics::memory::{Access, AccessKind, Pointer, Storage};
use crate::term::Term;

const RULED_OUT: &str = "{} uses memory that `memory` rules out";

/// The bits of `memory` that something with side effects needs, of those that an activation lacks.
fn lacking(activation: &Activation<'_>) -> Vec<u64> {
    let bits = iproduct!([0, INACCESSIBLE, OTHER], [READ, WRITE]).map(|(place, bit)| bit << place);
    bits.filter(|bit| activation.attributes.memory_effects() & bit == 0).collect()
}

fn is_in<'t>(objects: &[u16], at: Pointer<'t>) -> Term<'t> {
    at.terms().any(objects.iter().map(|&it| at.is_into(it)))
}

impl<'t> Encoder<'t> {
    /// `memory`, `nosync`, `nofree` and `tail` (LangRef, "Function Attributes" and "'call' Instruction"). What a
    /// forbidden read gives is in `contents`.
    pub(super) fn check_function(
        &mut self,
        activation: &Activation<'t>,
        accesses: &[Access<'t>],
        calls: &[UnknownCall<'t>],
    ) {
        let (effects, stack) = (activation.attributes.memory_effects(), self.stack_objects(activation));
        let tells_apart = (effects ^ effects >> OTHER) & (READ | WRITE) != 0;
        let captured = activation.parameters.iter().filter(|_| tells_apart);
        let captured = captured.map(|it| (it, self.is_captured(it, accesses, calls)));
        let captured = captured.filter(|(_, when)| !when.is_false()).collect_vec();
        for access in accesses.iter().filter(|access| !matches!(access.kind, AccessKind::Capture(_))) {
            if activation.is_tail {
                let when = access.when & is_in(&stack.callers, access.at);
                self.breach(
                    Breach::Certain,
                    when,
                    access.subject,
                    "{} uses its caller's stack in a `tail` call",
                );
            }
            self.check_side_effects(activation, access);
            self.check_memory(activation, access, access.when & !is_in(&stack.own, access.at), &captured);
        }
        for ((parameter, is_captured), call, bit) in iproduct!(captured, calls, [0, 1]) {
            if effects >> bit & 1 == 0 && call.may(&Deed::Memory(OTHER + bit)) {
                let question = format!("callee {} uses a copy of {} by {bit}", call.name, parameter.name);
                let uses = Breach::Possible(self.world.oracle.unusual_fact(&question, call.key));
                let phrase = "the callee of {} uses an argument that `memory` rules out";
                self.breach(uses, call.when & is_captured, call.subject, phrase);
            }
        }
        self.check_fences(activation);
        self.check_status(activation);
    }

    fn check_side_effects(&mut self, activation: &Activation<'t>, access: &Access<'t>) {
        let (&Access { when, at, subject, .. }, name) = (access, &activation.name);
        if access.is_ordered && activation.attributes.has(AttributeKind::NoSync) {
            let breach = self.possibly(&format!("{name} synchronizes"), at);
            self.breach(breach, when, subject, "{} synchronizes in spite of `nosync`");
        }
        if access.is_ordered && !matches!(self.memory.storage(at.block), Some(Storage::Stack(_))) {
            for bit in lacking(activation) {
                let breach = self.possibly(&format!("{name} has the side effect {bit}"), at);
                self.breach(breach, when, subject, "{} has effects that `memory` rules out");
            }
        }
        let frees = access.size.is_none() && access.kind == AccessKind::Write;
        if frees && activation.attributes.has(AttributeKind::NoFree) {
            let breach = self.possibly(&format!("{name} frees what is older"), at);
            self.breach(breach, when, subject, "{} frees memory in spite of `nofree`");
        }
    }

    /// `when` leaves out the function's own stack. `captured` are the parameters of which there may be copies.
    fn check_memory(
        &mut self,
        activation: &Activation<'t>,
        access: &Access<'t>,
        when: Term<'t>,
        captured: &[(&Parameter<'t>, Term<'t>)],
    ) {
        let (&Access { at, subject, .. }, name, terms) = (access, &activation.name, self.terms);
        let bit = if access.kind == AccessKind::Write { WRITE } else { READ };
        let lacks = |place: u32| activation.attributes.memory_effects() >> place & bit == 0;
        let (is_argument, may_be_errno) = (self.is_argument(activation, at), self.may_be_errno(at));
        let is_unsure = terms.any(captured.iter().map(|&(it, is_captured)| it.may_be_copy(at, is_captured)));
        let mut ask = |place: u32, when: Term<'t>| {
            if lacks(place) {
                let breach = self.possibly(&format!("{name} needs {}", bit << place), at);
                self.breach(breach, when, subject, RULED_OUT);
            }
        };
        if may_be_errno && lacks(ERRNO) != lacks(OTHER) {
            [ERRNO, OTHER].into_iter().for_each(|place| ask(place, when & !is_argument));
        }
        [0, OTHER].into_iter().for_each(|place| ask(place, when & is_unsure));
        if access.kind == AccessKind::Write {
            let elsewhere = lacks(OTHER) && (lacks(ERRNO) || !may_be_errno);
            let when = when & !is_unsure & is_argument.ite(terms.boolean(lacks(0)), terms.boolean(elsewhere));
            // Nobody else sees what is written to an allocation, unless that gets out.
            let is_plain = at.number().is_none() || self.memory.storage(at.block) == Some(Storage::Global);
            let is_plain = is_argument | terms.boolean(is_plain) & !self.memory.may_be_allocated(at.block);
            let phrase = "{} writes to memory that `memory` rules out";
            self.breach(Breach::Certain, when & is_plain, subject, phrase);
            self.breach(
                self.possibly(&format!("{name} writes what is seen"), at),
                when & !is_plain,
                subject,
                phrase,
            );
        }
    }

    /// A fence lets other threads at any memory (LangRef, "'fence' Instruction").
    fn check_fences(&mut self, activation: &Activation<'t>) {
        let nosync = activation.attributes.has(AttributeKind::NoSync).then_some(0);
        let fences = self.ledger.fences[activation.fences..].to_vec();
        for ((subject, when), bit) in iproduct!(fences, lacking(activation).into_iter().chain(nosync)) {
            let question = format!("a fence of {} needs", activation.name);
            let needs = self.world.oracle.unusual_fact(&question, self.terms.integer(16, bit));
            self.breach(Breach::Possible(needs), when, subject, "{} breaks `memory` or `nosync`");
        }
    }

    /// errno and the floating-point environment are memory too (LangRef, "Function Attributes" and "Constrained
    /// Floating-Point Intrinsics").
    fn check_status(&mut self, activation: &Activation<'t>) {
        let (effects, environment) = (activation.attributes.memory_effects(), self.status.environment());
        let source = self
            .world
            .source
            .get()
            .map_or(effects, |source| source.function.attributes.function.memory_effects());
        let now = [self.status.errno(), environment.reads, environment.writes];
        let places = [(WRITE << ERRNO, false), (READ << INACCESSIBLE, false), (WRITE << INACCESSIBLE, true)];
        for ((bit, is_certain), now, before) in itertools::izip!(places, now, activation.status) {
            // The obligation already keeps the target to the writes of errno that the source may make.
            let is_kept = bit == WRITE << ERRNO && activation.is_outermost && source & bit == 0;
            if effects & bit == 0 && now != before && !is_kept {
                let (when, subject) = (
                    activation.entered & now,
                    if activation.is_outermost { "the function" } else { activation.subject },
                );
                let asked = Breach::Possible(self.world.oracle.unusual_fact(
                    &format!("{} uses the environment", activation.name),
                    self.terms.integer(16, bit),
                ));
                let breach = if is_certain && before.is_false() { Breach::Certain } else { asked };
                self.breach(
                    breach,
                    when,
                    subject,
                    "{} uses errno or the floating-point environment, which `memory` rules out",
                );
            }
        }
    }
}
