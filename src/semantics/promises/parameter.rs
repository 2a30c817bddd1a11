//! Holds the uses of a pointer to the attributes of the parameter that it is based on.

use itertools::{Itertools, iproduct};

use super::deed::{Deed, OTHER};
use super::ledger::{Activation, Breach, Parameter, UnknownCall};
use crate::ir::{AttributeKind, AttributeList};
use crate::semantics::encoder::Encoder;
use crate::semantics::memory::{Access, AccessKind, Capture, Kind, Pointer, Reader, Storage, Use};
use crate::semantics::{Caveat, Lane, Scope, Side};
use crate::term::Term;
use crate::verdict::Reason;

/// The bits of `captures` for returning the address.
const RETURNED_ADDRESS: u64 = 0x3;

impl<'t> Encoder<'t> {
    /// `readonly`, `readnone`, `writeonly` and `nofree` (LangRef, "Parameter Attributes").
    pub(super) fn check_parameter(
        &mut self,
        activation: &Activation<'t>,
        parameter: &Parameter<'t>,
        accesses: &[Access<'t>],
        calls: &[UnknownCall<'t>],
    ) {
        use AttributeKind::{NoFree, ReadNone, ReadOnly, WriteOnly};
        const PHRASE: &str = "{} uses a pointer in a way that its parameter's attribute rules out";
        let has = |kind| parameter.attributes.has(kind);
        if !(has(ReadNone) || has(ReadOnly) || has(WriteOnly) || has(NoFree)) {
            return;
        }
        let is_captured = self.is_captured(parameter, accesses, calls);
        for access in accesses {
            let (is_certain, is_limited) = match access.kind {
                AccessKind::Write if has(ReadNone) || has(ReadOnly) => (true, true),
                AccessKind::Write => (false, has(NoFree) && access.size.is_none()),
                AccessKind::Read => (has(ReadNone), has(ReadNone) || has(WriteOnly)),
                AccessKind::Capture(_) => (false, false),
            };
            if is_certain || is_limited && access.kind == AccessKind::Write {
                self.breach(
                    Breach::Certain,
                    access.when & self.origins.is_based(access.at, parameter.origin),
                    access.subject,
                    PHRASE,
                );
            }
            if is_limited {
                let when = access.when & parameter.may_be_copy(access.at, is_captured);
                self.breach(
                    self.possibly(&format!("{} has a copy for {:?}", parameter.name, access.kind), access.at),
                    when,
                    access.subject,
                    PHRASE,
                );
            }
        }
        for call in calls {
            let limits = [
                (has(ReadNone) || has(WriteOnly), OTHER),
                (has(ReadNone) || has(ReadOnly) || has(NoFree), OTHER + 1),
            ];
            for (_, bit) in
                limits.into_iter().filter(|&(is_limited, bit)| is_limited && call.may(&Deed::Memory(bit)))
            {
                let question = format!(
                    "callee {} uses {} by {bit} {}",
                    call.name,
                    parameter.name,
                    has(NoFree) && !has(ReadOnly) && !has(ReadNone)
                );
                let uses = self.world.oracle.unusual_fact(&question, call.key.concat(parameter.at.block));
                self.breach(
                    Breach::Possible(uses),
                    call.when & is_captured,
                    call.subject,
                    "the callee of {} breaks a promise about a parameter",
                );
            }
        }
        if self.side == Side::Source && !calls.is_empty() && (has(ReadNone) || has(ReadOnly)) {
            let message = "a callee may be known not to write through a parameter";
            let mut passed = calls.iter().flat_map(|call| &call.pointers);
            let is_passed = passed.any(|&(_, at, _)| !self.origins.is_based(at, parameter.origin).is_false());
            self.path.overapproximate_where(
                activation.entered & self.terms.boolean(is_passed),
                Scope::Memory,
                Caveat::new(Reason::Memory, message),
            );
        }
    }

    /// `captures` (LangRef, "Pointer Capture"). A copy is certain to outlast the checked function if that returns it, or
    /// leaves it where the caller can see it.
    pub(super) fn check_captures(
        &mut self,
        activation: &Activation<'t>,
        parameter: &Parameter<'t>,
        accesses: &[Access<'t>],
        calls: &[UnknownCall<'t>],
        returned: impl Iterator<Item = Lane<'t>>,
    ) {
        const PHRASE: &str = "{} captures a pointer in spite of `captures`";
        let Some(allowed) = parameter.attributes.number(AttributeKind::Captures) else { return };
        let origins = self.origins.clone();
        let is_based = |at: Pointer<'t>| origins.is_based(at, parameter.origin);
        let is_copy = |lane: Lane<'t>| {
            !lane.poison & is_based(Pointer::of(lane.value)) & !Pointer::of(lane.value).address.equals(0)
        };
        let ask = |this: &mut Self, bits: u64, when: Term<'t>, subject: &'t str| {
            for bit in (0..8).filter(|bit| (bits & !allowed) >> bit & 1 == 1 && !when.is_false()) {
                this.breach(
                    this.possibly(&format!("capture {bit} of {} is seen", parameter.name), parameter.at),
                    when,
                    subject,
                    PHRASE,
                );
            }
        };
        for access in accesses {
            if let AccessKind::Capture(Capture(bits)) = access.kind {
                ask(self, bits, access.when & is_based(access.at), access.subject);
            }
        }
        for (call, bit) in iproduct!(calls, 0..4) {
            let returning = call.pointers.iter().filter(|it| call.may(&Deed::Capture(it.0, bit)));
            ask(
                self,
                0x11 << bit,
                call.when & self.terms.any(returning.map(|it| is_based(it.1))),
                call.subject,
            );
        }
        let (returns, is_captured) = (self.path.reached(), self.is_captured(parameter, accesses, calls));
        for lane in returned {
            let at = Pointer::of(lane.value);
            // Null carries no provenance, but it still tells the caller that the address is null.
            let is_null = !lane.poison & is_based(at) & at.address.equals(0);
            ask(self, Capture::NULLNESS.0 >> 4, returns & is_null, "the result");
            let unsure = returns & parameter.may_be_copy(at, is_captured);
            ask(self, Capture::RETURNED.0, unsure, "the result");
            // A copy whose provenance is limited is harmless until it is used.
            if !activation.is_outermost || RETURNED_ADDRESS & !allowed == 0 {
                ask(self, Capture::RETURNED.0, returns & is_copy(lane), "the result");
            } else {
                self.breach(Breach::Certain, returns & is_copy(lane), "the result", PHRASE);
            }
        }
        let (state, own) = (self.memory.state(), self.stack_objects(activation).own);
        for (stored, span, lane) in self.memory.stores(state) {
            let is_seen = self.memory.storage(span.at.block).is_none_or(|storage| storage == Storage::Global);
            if !activation.is_outermost
                && span.kind == Kind::Pointer
                && !own.iter().any(|&it| span.at.number() == Some(it))
            {
                ask(self, Capture::ALL.0, stored & is_copy(lane), activation.subject);
            }
            if activation.is_outermost
                && Capture::ADDRESS.0 & !allowed != 0
                && span.kind == Kind::Pointer
                && is_seen
                && !is_copy(lane).is_false()
            {
                let left = Reader::new(&self.memory, Use::First).load(state, span).lane;
                self.breach(Breach::Certain, returns & stored & is_copy(left), "a store", PHRASE);
            }
        }
    }

    /// Memory that is changed is accessed only through a `noalias` parameter, or never (LangRef, "Parameter
    /// Attributes"). One that the source has points to a block of its own, which leaves nothing to check.
    pub(super) fn check_noalias(
        &mut self,
        activation: &Activation<'t>,
        parameter: &Parameter<'t>,
        accesses: &[Access<'t>],
        calls: &[UnknownCall<'t>],
    ) {
        const PHRASE: &str = "{} uses memory that a `noalias` parameter has to itself";
        let has_block = activation.is_outermost && parameter.at.number().is_some();
        if !parameter.attributes.has(AttributeKind::NoAlias) || has_block {
            return;
        }
        let (origins, is_captured) = (self.origins.clone(), self.is_captured(parameter, accesses, calls));
        let is_based = |at: Pointer<'t>| origins.is_based(at, parameter.origin);
        let written_back = self.written_on_entry(activation, parameter);
        let uses = accesses.iter().chain(&written_back);
        let uses = uses.filter(|access| !matches!(access.kind, AccessKind::Capture(_))).collect_vec();
        let based = uses.iter().filter(|access| !is_based(access.at).is_false()).collect_vec();
        for (own, other) in iproduct!(&based, &uses)
            .filter(|(a, b)| a.kind == AccessKind::Write || b.kind == AccessKind::Write)
        {
            let when = own.when & is_based(own.at) & other.when & !is_based(other.at) & own.overlaps(other);
            let is_unsure = parameter.may_be_copy(other.at, is_captured);
            self.breach(Breach::Certain, when & !is_unsure, other.subject, PHRASE);
        }
        // A callee, another thread, or a pointer that may be based on the parameter.
        let is_used =
            self.terms.any(based.iter().map(|access| access.when & is_based(access.at))) | is_captured;
        let fences = self.ledger.fences[activation.fences..].iter().map(|&(_, when)| when);
        let is_ordered = self
            .terms
            .any(uses.iter().filter(|access| access.is_ordered).map(|access| access.when).chain(fences));
        self.breach(
            self.possibly(&format!("{} is shared", parameter.name), parameter.at),
            is_used & (is_ordered | is_captured),
            activation.subject,
            PHRASE,
        );
        let mut given = calls.iter().flat_map(|call| &call.pointers);
        let is_used = is_used | self.terms.boolean(given.any(|it| !is_based(it.1).is_false()));
        for call in calls {
            let touches = |it: &(usize, Pointer<'t>, Term<'t>)| {
                call.may(&Deed::Read(it.0)) || call.may(&Deed::Write(it.0))
            };
            if call.may(&Deed::Memory(OTHER))
                || call.may(&Deed::Memory(OTHER + 1))
                || call.pointers.iter().any(touches)
            {
                let meets = self.world.oracle.unusual_fact(
                    &format!("callee {} meets {}", call.name, parameter.name),
                    call.key.concat(parameter.at.block),
                );
                self.breach(Breach::Possible(meets), call.when & is_used, call.subject, PHRASE);
            }
        }
    }
}
