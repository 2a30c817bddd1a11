//! Begins and ends activations.

use std::ops::Range;

use itertools::{Itertools, iproduct};

use super::deed::Deed;
use super::ledger::{Activation, Breach, Parameter, UnknownCall};
use crate::ir::{Attribute, AttributeKind, AttributeList, Attributes, Role, Type};
use crate::semantics::attributes::is_promise;
use crate::semantics::calls::Site;
use crate::semantics::encoder::Encoder;
use crate::semantics::memory::{Access, AccessKind, Capture, Pointer, Storage};
use crate::semantics::{Result, Value, errno, leaves};
use crate::term::Term;

/// The numbers of the allocas and `byval` copies that an activation has made, and of those that its caller has.
pub(super) struct StackObjects {
    pub own: Vec<u16>,
    pub callers: Vec<u16>,
}

impl<'t> Encoder<'t> {
    fn begin_activation(
        &mut self,
        name: String,
        attributes: Vec<Attribute>,
        parameters: Vec<Parameter<'t>>,
        is_tail: bool,
    ) {
        let environment = self.status.environment();
        self.ledger.activations.push(Activation {
            name,
            subject: self.path.subject(),
            entered: self.path.reached(),
            attributes,
            parameters,
            is_tail,
            is_outermost: self.ledger.activations.is_empty(),
            accesses: self.memory.accesses().len(),
            calls: self.ledger.calls.len(),
            fences: self.ledger.fences.len(),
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
                    name: position.to_string(),
                    at: Pointer::of(lane.value),
                    attributes,
                });
            }
        }
        self.origins.reserve(function.parameters.len());
        self.begin_activation(String::new(), function.attributes.function.clone(), parameters, false);
        self.write_back_on_entry()
    }

    /// Puts the promises of a call that is inlined or has a model in force, and gives its pointers their origins. A
    /// model keeps the promises that the source declares it with.
    pub fn begin_call(&mut self, site: &Site<'_>, arguments: &mut [Value<'t>], is_model: bool) -> Result<()> {
        let count = self.ledger.counts.entry(site.name.to_owned()).or_default();
        *count += 1;
        let name = format!("{} {count}", site.name);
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
                for (index, lane) in arguments[position].iter_mut().enumerate() {
                    let (origin, at) = self.origins.derive(Pointer::of(lane.value))?;
                    parameters.push(Parameter {
                        origin,
                        name: format!("{name} {position} {index}"),
                        at,
                        attributes: own.clone(),
                    });
                    lane.value = at.term();
                }
            }
        }
        self.begin_activation(name, attributes, parameters, site.call.tail);
        self.write_back_on_entry()
    }

    /// Ends the innermost activation, and gives its result with the origins that its caller knows.
    pub fn end_activation(&mut self, mut result: Value<'t>, ty: &Type) -> Result<Value<'t>> {
        // A model has made its accesses without ending an instruction.
        self.check_copied_reads(self.ledger.after.len());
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
        let captured = activation.parameters.iter().filter(|_| !inner.is_empty());
        let captured = captured.map(|it| self.is_captured(it, &accesses, inner)).collect_vec();
        inner.iter().for_each(|call| self.check_callee(&activation, call, &captured));
        let pointers =
            result.iter_mut().zip(leaves(ty)?).filter(|(_, ty)| matches!(ty, Type::Pointer { .. }));
        let mut returned = pointers.map(|(lane, _)| lane).collect_vec();
        let promising =
            activation.parameters.iter().filter(|it| it.attributes.iter().any(|it| is_promise(it, false)));
        // A copy of a pointer that is left in dead memory is no capture.
        promising.clone().for_each(|parameter| self.leave_contents(&activation, parameter, &accesses, inner));
        for parameter in promising {
            self.check_parameter(&activation, parameter, &accesses, inner);
            self.check_captures(&activation, parameter, &accesses, inner, returned.iter().map(|lane| **lane));
            self.check_noalias(&activation, parameter, &accesses, inner);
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

    /// Some allocas, by their order, and with them the `byval` copies if the frame is the checked function's.
    pub(super) fn frame(&self, allocas: Range<usize>, is_outermost: bool) -> Vec<u16> {
        let belongs = |storage: Storage| match storage {
            Storage::Stack(order) => allocas.contains(&order),
            storage => is_outermost && storage == Storage::Copy,
        };
        self.memory.objects.iter().filter(|(_, it)| belongs(it.storage)).map(|(&number, _)| number).collect()
    }

    /// `callers` are only right for an activation that has just ended.
    pub(super) fn stack_objects(&self, activation: &Activation<'t>) -> StackObjects {
        let caller = self.ledger.activations.last();
        StackObjects {
            own: self.frame(activation.allocas..usize::MAX, false),
            callers: caller
                .map_or(Vec::new(), |it| self.frame(it.allocas..activation.allocas, it.is_outermost)),
        }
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

    /// The oracle's answer to a question about a place. A "yes" in the source excuses the same "yes" in the target, so
    /// the question must name all of the promise: whose it is, and which part of it is broken.
    pub(super) fn possibly(&self, question: &str, at: Pointer<'t>) -> Breach<'t> {
        Breach::Possible(self.world.oracle.unusual_fact(question, at.place().term()))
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

    pub(super) fn may_be_errno(&self, at: Pointer<'t>) -> bool {
        let is_errno = |name: &str| name.strip_prefix('@') == Some(errno::ERRNO);
        at.number().is_none() || self.memory.name(at.block).is_some_and(is_errno)
    }

    pub(super) fn is_argument(&self, activation: &Activation<'t>, at: Pointer<'t>) -> Term<'t> {
        self.terms
            .any(activation.parameters.iter().map(|parameter| self.origins.is_based(at, parameter.origin)))
    }
}
