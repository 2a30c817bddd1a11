//! Begins and ends activations, and holds each access to the attributes of its function.

use itertools::{Itertools, iproduct};

use super::deed::{Deed, ERRNO, INACCESSIBLE, OTHER, READ, WRITE};
use super::ledger::{Activation, Breach, Parameter, UnknownCall};
use crate::ir::{Attribute, AttributeKind, AttributeList, Attributes, Role, Type};
use crate::semantics::attributes::is_promise;
use crate::semantics::calls::Site;
use crate::semantics::encoder::Encoder;
use crate::semantics::memory::{Access, AccessKind, Capture, Pointer, Storage};
use crate::semantics::{Result, Value, errno, leaves};
use crate::term::Term;

/// The numbers of the allocas and `byval` copies that an activation has made, and of those that its callers have.
pub(super) struct StackObjects {
    pub own: Vec<u16>,
    pub callers: Vec<u16>,
}

impl<'t> Encoder<'t> {
    fn begin_activation(
        &mut self,
        attributes: Vec<Attribute>,
        parameters: Vec<Parameter<'t>>,
        is_tail: bool,
    ) {
        let environment = self.status.environment();
        self.ledger.activations.push(Activation {
            subject: self.path.subject(),
            entered: self.path.reached(),
            attributes,
            parameters,
            is_tail,
            is_outermost: self.ledger.activations.is_empty(),
            accesses: self.memory.accesses().len(),
            calls: self.ledger.calls.len(),
            allocas: self.memory.allocas(),
            status: [self.status.errno(), environment.reads, environment.writes],
        });
    }

    /// Puts the promises of the checked function in force.
    pub fn begin_function(&mut self, arguments: &[Value<'t>]) -> Result<()> {
        let (function, mut parameters) = (&self.unit.function, Vec::new());
        for (position, parameter) in function.parameters.iter().enumerate() {
            // A pointer inside an aggregate is no pointer argument.
            if let (Type::Pointer { .. }, Some(lane)) = (parameter.ty.scalar(), arguments[position].first()) {
                let attributes = function.attributes.parameters[position].clone();
                parameters.push(Parameter {
                    origin: position as u8 + 1,
                    at: Pointer::of(lane.value),
                    attributes,
                });
            }
        }
        self.origins.reserve(function.parameters.len());
        self.begin_activation(function.attributes.function.clone(), parameters, false);
        self.write_back_on_entry()
    }

    /// Puts the promises of a call that is inlined or has a model in force, and gives its pointers their origins. A
    /// model keeps the promises that the source declares it with.
    pub fn begin_call(&mut self, site: &Site<'_>, arguments: &mut [Value<'t>], is_model: bool) -> Result<()> {
        let kept = self.declared_by_source(site.name).filter(|_| is_model);
        let promises = |list: &dyn Fn(&Attributes) -> Option<&Vec<Attribute>>, of_function: bool| {
            let is_kept = |it: &Attribute| kept.and_then(list).is_some_and(|kept| kept.contains(it));
            let all = site.attributes.iter().filter_map(|set| list(set)).flatten();
            all.filter(|it| is_promise(it, of_function) && !is_kept(it)).cloned().collect_vec()
        };
        let (attributes, mut parameters) = (promises(&|set| Some(&set.function), true), Vec::new());
        for (position, argument) in site.call.arguments.iter().enumerate() {
            let mut own = promises(&|set| set.parameters.get(position), false);
            if matches!(argument.ty.scalar(), Type::Pointer { .. })
                && (!own.is_empty() || attributes.has(AttributeKind::Memory))
            {
                own.extend(site.of_argument(position).filter(|it| it.is(Role::IMPLIES_NOUNDEF)).cloned());
                for lane in &mut arguments[position] {
                    let (origin, at) = self.origins.derive(Pointer::of(lane.value))?;
                    parameters.push(Parameter { origin, at, attributes: own.clone() });
                    lane.value = at.term();
                }
            }
        }
        self.begin_activation(attributes, parameters, site.call.tail);
        self.write_back_on_entry()
    }

    /// Ends the innermost activation, and gives its result with the origins that its caller knows.
    pub fn end_activation(&mut self, mut result: Value<'t>, ty: &Type) -> Result<Value<'t>> {
        let activation = self.ledger.activations.pop().expect("an activation is under way");
        let is_silent =
            activation.attributes.is_empty() && activation.parameters.is_empty() && !activation.is_tail;
        if is_silent {
            return Ok(result);
        }
        let accesses = self.memory.accesses()[activation.accesses..].to_vec();
        let calls = std::mem::take(&mut self.ledger.calls);
        let inner = &calls[activation.calls..];
        self.check_function(&activation, &accesses, inner);
        inner.iter().for_each(|call| self.check_callee(&activation, call));
        let pointers =
            result.iter_mut().zip(leaves(ty)?).filter(|(_, ty)| matches!(ty, Type::Pointer { .. }));
        let mut returned = pointers.map(|(lane, _)| lane).collect_vec();
        for parameter in
            activation.parameters.iter().filter(|it| it.attributes.iter().any(|it| is_promise(it, false)))
        {
            self.check_parameter(&activation, parameter, &accesses, inner);
            self.check_captures(&activation, parameter, &accesses, inner, returned.iter().map(|lane| **lane));
            self.check_noalias(&activation, parameter, &accesses, inner);
            self.leave_contents(&activation, parameter, &accesses, inner);
        }
        self.ledger.calls = calls;
        for (lane, parameter) in
            iproduct!(0..returned.len(), &activation.parameters).filter(|_| !activation.is_outermost)
        {
            returned[lane].value =
                self.origins.restore(Pointer::of(returned[lane].value), parameter.origin).term();
        }
        Ok(result)
    }

    pub(super) fn stack_objects(&self, activation: &Activation<'t>) -> StackObjects {
        let (mut own, mut callers) = (Vec::new(), Vec::new());
        for (&number, object) in &self.memory.objects {
            match object.storage {
                Storage::Stack(order) if order >= activation.allocas => own.push(number),
                Storage::Stack(_) | Storage::Copy => callers.push(number),
                _ => {}
            }
        }
        StackObjects { own, callers }
    }

    pub(super) fn breach(
        &mut self,
        breach: Breach<'t>,
        when: Term<'t>,
        subject: &'t str,
        phrase: &'static str,
    ) {
        breach.record(&mut self.path, self.side, when, subject, phrase);
    }

    /// The oracle's answer to a question about a block.
    pub(super) fn possibly(&self, question: &str, at: Pointer<'t>) -> Breach<'t> {
        Breach::Possible(self.world.oracle.unusual_fact(question, at.block))
    }

    /// Whether a copy of a parameter has got out of sight, so that a pointer with no origin may be based on it
    /// (LangRef, "Pointer Aliasing Rules").
    pub(super) fn is_captured(
        &self,
        parameter: &Parameter<'t>,
        accesses: &[Access<'t>],
        calls: &[UnknownCall<'t>],
    ) -> Term<'t> {
        let stored = accesses
            .iter()
            .filter(|it| it.kind == AccessKind::Capture(Capture::ALL))
            .map(|it| (it.when, it.at));
        let passed = calls.iter().flat_map(|call| {
            let may_keep =
                |position| [2, 3, 6, 7].into_iter().any(|bit| call.may(&Deed::Capture(position, bit)));
            call.pointers.iter().filter(move |it| may_keep(it.0)).map(|&(_, at, _)| (call.when, at))
        });
        self.terms
            .any(stored.chain(passed).map(|(when, at)| when & self.origins.is_based(at, parameter.origin)))
    }

    /// Whether a pointer may be based on a parameter although its origin does not say so.
    pub(super) fn may_be_based(
        &self,
        at: Pointer<'t>,
        parameter: &Parameter<'t>,
        is_captured: Term<'t>,
    ) -> Term<'t> {
        if is_captured.is_false() || at.number().is_some() && at.block != parameter.at.block {
            return is_captured.int(0);
        }
        is_captured & at.origin.equals(0) & at.block.same(parameter.at.block)
    }

    /// `memory`, `nosync` and `tail` (LangRef, "Function Attributes" and "'call' Instruction"). What a forbidden read
    /// gives is in `contents`.
    fn check_function(
        &mut self,
        activation: &Activation<'t>,
        accesses: &[Access<'t>],
        calls: &[UnknownCall<'t>],
    ) {
        const MEMORY: &str = "{} writes to memory that `memory` rules out";
        let (effects, stack, terms) =
            (activation.attributes.memory_effects(), self.stack_objects(activation), self.terms);
        let lacks = |bits: u64, place: u32| terms.boolean(!effects >> place & bits != 0);
        let is_in = |objects: &[u16], at: Pointer<'t>| terms.any(objects.iter().map(|&it| at.is_into(it)));
        let tells_apart = (effects ^ effects >> OTHER) & (READ | WRITE) != 0;
        let captured = activation
            .parameters
            .iter()
            .filter(|_| tells_apart)
            .map(|it| (it, self.is_captured(it, accesses, calls)));
        let captured = captured.filter(|(_, when)| !when.is_false()).collect_vec();
        for access in accesses.iter().filter(|access| !matches!(access.kind, AccessKind::Capture(_))) {
            let (when, at, subject) = (access.when, access.at, access.subject);
            if activation.is_tail {
                self.breach(
                    Breach::Certain,
                    when & is_in(&stack.callers, at),
                    subject,
                    "{} uses its caller's stack in a `tail` call",
                );
            }
            if access.is_ordered && activation.attributes.has(AttributeKind::NoSync) {
                self.breach(
                    self.possibly("synchronizes", at),
                    when,
                    subject,
                    "{} synchronizes in spite of `nosync`",
                );
            }
            if access.is_ordered
                && !self.memory.storage(at.block).is_some_and(|it| matches!(it, Storage::Stack(_)))
            {
                let is_narrowed =
                    lacks(READ | WRITE, INACCESSIBLE) | lacks(READ | WRITE, OTHER) | lacks(READ | WRITE, 0);
                self.breach(
                    self.possibly("has side effects", at),
                    when & is_narrowed,
                    subject,
                    "{} has effects that `memory` rules out",
                );
            }
            if access.size.is_none()
                && access.kind == AccessKind::Write
                && activation.attributes.has(AttributeKind::NoFree)
            {
                self.breach(
                    self.possibly("is older", at),
                    when,
                    subject,
                    "{} frees memory in spite of `nofree`",
                );
            }
            let bit = if access.kind == AccessKind::Write { WRITE } else { READ };
            if (effects >> ERRNO ^ effects >> OTHER) & bit != 0 && self.may_be_errno(at) {
                let is_other = !self.is_argument(activation, at) & !is_in(&stack.own, at);
                let phrase = "{} uses errno, which `memory` rules out";
                self.breach(self.possibly("is errno", at), when & is_other, subject, phrase);
            }
            if effects & bit != 0 && effects >> OTHER & bit != 0 {
                continue;
            }
            let is_unsure =
                terms.any(captured.iter().map(|&(it, is_captured)| self.may_be_based(at, it, is_captured)));
            let when = when & !is_in(&stack.own, at);
            self.breach(
                self.possibly("is based on an argument", at),
                when & is_unsure,
                subject,
                "{} uses memory that `memory` rules out",
            );
            if access.kind == AccessKind::Write {
                let is_forbidden = self.is_argument(activation, at).ite(lacks(WRITE, 0), lacks(WRITE, OTHER));
                // Nobody else sees what is written to an allocation, unless that gets out.
                let is_plain = at.number().is_none()
                    || at.origin.is_constant() && !at.origin.is_false()
                    || self.memory.storage(at.block) == Some(Storage::Global);
                let is_plain = is_plain && !(effects >> ERRNO & WRITE != 0 && self.may_be_errno(at));
                let breach = if is_plain { Breach::Certain } else { self.possibly("is seen", at) };
                self.breach(breach, when & !is_unsure & is_forbidden, subject, MEMORY);
            }
        }
        for ((parameter, is_captured), call) in iproduct!(captured, calls) {
            let uses = self
                .world
                .oracle
                .unusual_fact("callee uses a captured argument", call.key.concat(parameter.at.block));
            let may_use = call.may(&Deed::Memory(OTHER)) || call.may(&Deed::Memory(OTHER + 1));
            let when = call.when & is_captured & lacks(READ | WRITE, 0) & terms.boolean(may_use);
            self.breach(
                Breach::Possible(uses),
                when,
                call.subject,
                "the callee of {} uses an argument that `memory` rules out",
            );
        }
        self.check_status(activation);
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
                let asked = Breach::Possible(
                    self.world.oracle.unusual_fact("uses the environment", self.terms.integer(16, bit)),
                );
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

    pub(super) fn may_be_errno(&self, at: Pointer<'t>) -> bool {
        let is_errno = |name: &str| name.strip_prefix('@') == Some(errno::ERRNO);
        at.number().is_none() || self.memory.name(at.block).is_some_and(is_errno)
    }

    pub(super) fn is_argument(&self, activation: &Activation<'t>, at: Pointer<'t>) -> Term<'t> {
        self.terms
            .any(activation.parameters.iter().map(|parameter| self.origins.is_based(at, parameter.origin)))
    }
}
