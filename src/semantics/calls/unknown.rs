//! Calls of functions whose bodies are not looked at.
//!
//! One that may write is an event. One that does not is an unknown function of its arguments and of the memory
//! that it can read, so it may be merged with another or moved, and dropped if it is sure to return.

use super::site::Site;
use super::{library, opaque, printing};
use crate::ir::effects::{INACCESSIBLE, WRITES};
use crate::ir::{AttributeKind, AttributeList, AttributeValue, FloatKind, Instruction, Intrinsic, Type};
use crate::semantics::convergence::Round;
use crate::semantics::effects::{Event, Passed, Query, Signature};
use crate::semantics::encoder::Encoder;
use crate::semantics::memory::{ByValue, Change, FRESH, Footprint, Pointer};
use crate::semantics::ops::disables_builtin;
use crate::semantics::{Lane, Result, Scope, Side, Value, World, leaves, refuse};
use crate::term::Term;
use crate::verdict::{Assumption, Reason};

impl<'t> Encoder<'t> {
    /// `passed` holds the callee, if that is a pointer.
    pub(super) fn unknown_call(
        &mut self,
        site: &Site<'_>,
        mut passed: Vec<Passed<'t>>,
        arguments: &[Value<'t>],
        ty: &Type,
    ) -> Result<Value<'t>> {
        if let Some(name) =
            [AttributeKind::ReturnsTwice, AttributeKind::Naked].iter().find(|&kind| site.has(kind))
        {
            return refuse(format!("attribute {name}"));
        }
        if let Some(address) = self.errno_location(site, ty)? {
            return Ok(address);
        }
        if let Some(callee) = passed.first() {
            self.trace.note_indirect_call(self.path.reached(), Pointer::of(callee.lane.value).address);
        }
        let (arguments, copies) = self.copy_arguments(site, arguments)?;
        let arguments = &arguments;
        let is_library = self.note_callee(site, arguments, ty)?;
        let notations = if is_library { self.notations(site, arguments) } else { Vec::new() };
        for (position, (argument, value)) in site.call.arguments.iter().zip(arguments).enumerate() {
            let notation = notations.get(position).copied().flatten();
            let notation = notation.filter(|_| argument.ty == Type::Float(FloatKind::Double));
            let lanes = self.pass(&format!("argument {}", position + 1), value, &argument.ty)?;
            passed.extend(lanes.into_iter().map(|lane| Passed { notation, ..lane }));
        }
        let (footprint, writes) = self.pass_pointers(site, arguments)?;
        if site.has(AttributeKind::Convergent) {
            self.trace.note_convergent(self.path.reached());
        }
        let result = if site.effects() & WRITES == 0 {
            self.query(site, (&passed, &copies), arguments, ty)?
        } else {
            let name = match site.name {
                "" => "an indirect call".to_owned(),
                name => format!("a call of @{name}"),
            };
            let callee = site.name.is_empty().then(|| passed.remove(0));
            let event = self.event(name, site.signature(ty), passed);
            self.note_unknown_call(site, arguments, String::new(), event.number);
            let sees_flags = self.pass_environment(site);
            let event = Event { callee, copies, footprint, sees_flags, is_library, ..event };
            self.effectful(site, event, writes, ty)?
        };
        Ok(self.value_ops().flag_result(result, arguments))
    }

    /// Makes the copies for `byval`. Gives the arguments with null in their places, since the callee sees neither
    /// the pointer nor what becomes of the original.
    fn copy_arguments(
        &mut self,
        site: &Site<'_>,
        arguments: &[Value<'t>],
    ) -> Result<(Vec<Value<'t>>, Vec<ByValue<'t>>)> {
        let (mut arguments, mut copies) = (arguments.to_vec(), Vec::new());
        for (position, (argument, value)) in site.call.arguments.iter().zip(&mut arguments).enumerate() {
            let lists = || site.attributes.iter().filter_map(|set| set.parameters.get(position));
            if let Some(&AttributeValue::TypeSize(size)) =
                lists().rev().find_map(|list| list.value_of(AttributeKind::ByVal))
            {
                let align = lists().filter_map(|list| list.number(AttributeKind::Align)).max().unwrap_or(1);
                copies.push(self.memory_ops().copy_for_callee(value[0], &argument.ty, size, align)?);
                value[0] = Lane::zero(self.terms, value[0].value.sort());
            } else if lists().any(|list| list.has(AttributeKind::ByVal)) {
                return refuse("a byval argument of no fixed size");
            }
        }
        Ok((arguments, copies))
    }

    /// A callee that may write changes what it can reach, and may free it unless it is `nofree` and `nosync`
    /// (LangRef, "Function Attributes").
    fn effectful(
        &mut self,
        site: &Site<'_>,
        event: Event<'t>,
        writes: Footprint<'t>,
        ty: &Type,
    ) -> Result<Value<'t>> {
        // The number says which function is called, whether by name or through a pointer.
        let (number, signature) = (event.number, event.signature.indirect());
        self.trace.push_event(event);
        if !writes.is_empty() {
            // A callee that synchronizes can have another thread free for it.
            let frees = !(site.has(AttributeKind::NoFree) && site.has(AttributeKind::NoSync));
            self.memory_ops().change(number.terms().boolean(true), Change::Call { number, writes, frees });
        }
        let oracle = &self.world.oracle;
        self.leave_callee(site, |fact| oracle.unusual_fact(fact, number));
        self.answer(&signature, number, ty)
    }

    /// Whether LLVM takes the callee for the function of its name in the C library.
    pub(super) fn is_library(&self, site: &Site<'_>) -> bool {
        library::is_known(site.name)
            && (site.has(AttributeKind::Builtin) || !site.has(AttributeKind::NoBuiltin))
            && !disables_builtin(&self.stack.function().attributes.function, site.name)
            && !self.unit.functions.get(site.name).is_some_and(|callee| callee.local)
    }

    /// Notes what LLVM may know of the callee, and gives whether it is of the library.
    fn note_callee(&mut self, site: &Site<'_>, arguments: &[Value<'t>], ty: &Type) -> Result<bool> {
        let (name, always) = (site.name, self.terms.boolean(true));
        if let Some(callee) = self.unit.functions.get(name).filter(|callee| !callee.blocks.is_empty()) {
            if self.world.reading.undef_inputs && callee.result != Type::Void && opaque::holds_undef(callee) {
                self.path.rule_out(always, Reason::Ipo, format!("@{name} may return undef"));
            }
            self.path.assume(Assumption::CalleeIsRefined(name.to_owned()));
            self.path.overapproximate_if(
                always,
                Scope::Call,
                Reason::Ipo,
                format!("it may depend on the body of @{name}"),
            );
        }
        if !self.is_library(site) || self.allocator(site, ty).is_some_and(|it| it.is_builtin) {
            return Ok(false);
        }
        let message = format!("it involves @{name}, which LLVM knows and which has no model");
        self.path.overapproximate_if(always, Scope::Call, Reason::Libc, message);
        for (argument, value) in
            site.call.arguments.iter().zip(arguments).take(library::strings(name, site.call))
        {
            if let Type::Pointer { .. } = argument.ty {
                let pointer = Pointer::of(
                    self.choices
                        .well_defined(&mut self.path, value[0], "{} is given poison or undef for a string")
                        .value,
                );
                let is_string = self.memory_ops().is_dereferenceable(pointer, 1, &argument.ty)?;
                self.path.undefined_if(!is_string, "{} is given no string");
            }
        }
        Ok(true)
    }

    /// How a function of the library prints each argument, if it is given a constant format.
    fn notations(&mut self, site: &Site<'_>, arguments: &[Value<'t>]) -> Vec<Option<printing::Notation>> {
        let position = printing::format_position(site.name).filter(|&position| {
            site.call.variadic_after == Some(position + 1)
                && matches!(site.call.arguments[position].ty, Type::Pointer { .. })
        });
        let notations = position.and_then(|position| {
            let format = self.memory_ops().string_at(Pointer::of(arguments[position][0].value))?;
            Some([vec![None; position + 1], printing::notations(&format)].concat())
        });
        notations.unwrap_or_default()
    }

    /// A callee can read the status flags and clear them, unless `memory` keeps it from them. Gives whether it can.
    fn pass_environment(&mut self, site: &Site<'_>) -> bool {
        if site.effects() & INACCESSIBLE == 0 {
            return false;
        }
        self.status.clear(self.path.reached());
        let is_constrained = |it: &Instruction| matches!(it.intrinsic(), Some(Intrinsic::Constrained(_)));
        if site.has(AttributeKind::StrictFp)
            || self.stack.is_within(&AttributeKind::StrictFp)
            || self.stack.outward().flat_map(|function| &function.instructions).any(is_constrained)
        {
            self.path.assume(Assumption::CallsLeaveRounding);
            let may_set = self.terms.boolean(opaque::may_set_rounding(self.unit));
            self.path.cut_off_if(may_set, Reason::Call, "a callee may set the rounding mode");
        }
        true
    }

    /// All that the result of a call which writes nothing can depend on.
    fn query_key(
        &mut self,
        site: &Site<'_>,
        (passed, copies): (&[Passed<'t>], &[ByValue<'t>]),
    ) -> Result<Term<'t>> {
        let (mut key, mut unsure) = (self.terms.boolean(true), self.terms.boolean(false));
        for &Passed { lane, again, .. } in passed {
            // A function of undef is another function than that of any one value.
            if lane != again {
                return refuse(format!("undef in a call of @{}, which writes nothing", site.name));
            }
            key = key.concat(lane.poison).concat(lane.poison.ite(lane.bits().int(0), lane.bits()));
            unsure |= lane.poison;
        }
        for copy in copies {
            let (contents, is_partial) = self.memory_ops().contents_of(copy)?;
            key = key.concat(contents);
            unsure |= is_partial;
        }
        let is_regular = self.path.is_defined() & !unsure;
        unsure |= self.terms.boolean(site.effects() != 0);
        let message = format!("it depends on what @{} makes of memory or of poison", site.name);
        self.path.overapproximate_if(unsure, Scope::Call, Reason::Call, message);
        if site.effects() != 0 {
            let memory = self.memory.state();
            key = key.concat(self.memory.version(memory)).concat(self.trace.clock());
        }
        if site.effects() & INACCESSIBLE != 0 {
            let flags = self.status.exceptions();
            key = flags.certain.into_iter().chain(flags.possible).fold(key, Term::concat);
        }
        let World { convergence, oracle, .. } = self.world;
        // The source's word is what counts: the target may have dropped the attribute, or added it.
        let is_marked = site.has(AttributeKind::Convergent) && self.side == Side::Source;
        if is_marked || convergence.knows(site.name) {
            let call = Round { callee: site.name.to_owned(), subject: self.path.subject(), key, is_regular };
            key =
                key.concat(self.terms.integer(32, convergence.join(call, self.side, oracle, &mut self.path)));
        }
        Ok(key)
    }

    /// A callee that writes nothing may still be undefined, unless it is `speculatable` (LangRef, "Function
    /// Attributes").
    fn query(
        &mut self,
        site: &Site<'_>,
        passed: (&[Passed<'t>], &[ByValue<'t>]),
        arguments: &[Value<'t>],
        ty: &Type,
    ) -> Result<Value<'t>> {
        let key = self.query_key(site, passed)?;
        let query = Query { when: self.path.reached(), callee: site.name.to_owned(), key };
        // No attribute says that a callee makes no choices. The source's calls are free to agree with each other
        // and with one of the target's, but two of the target's need not agree.
        let repeats = if self.side == Side::Target && *ty != Type::Void {
            self.trace.repeats(&query)
        } else {
            key.terms().boolean(false)
        };
        if self.unit.functions.get(site.name).is_some_and(opaque::makes_choices) {
            self.path.rule_out(repeats, Reason::Ipo, format!("two calls of @{} need not agree", site.name));
        } else if !repeats.is_false() {
            self.path.assume(Assumption::ReadOnlyCallsAreFunctions);
        }
        self.trace.push_query(query);
        let signature = site.signature(ty);
        self.note_unknown_call(site, arguments, format!("{signature:?}"), key);
        if !site.has(AttributeKind::Speculatable) {
            let oracle = &self.world.oracle;
            let fact = |fact: &str| oracle.unusual_answer(&format!("{signature:?} {fact}"), key);
            self.path.undefined_if(fact("is undefined"), "the callee of {} is undefined on its arguments");
            self.leave_callee(site, fact);
        }
        self.answer(&signature, key, ty)
    }

    /// Stops the runs on which a callee does not return, which `willreturn` and `nounwind` make undefined (LangRef,
    /// "Function Attributes"). `fact` asks the oracle about the call.
    fn leave_callee(&mut self, site: &Site<'_>, fact: impl Fn(&str) -> Term<'t>) {
        let diverges = fact("diverges");
        let unwinds = !diverges & fact("unwinds");
        let is_promised = |kind| site.has(&kind) || self.stack.is_within(&kind);
        let (returns, stays) = (is_promised(AttributeKind::WillReturn), is_promised(AttributeKind::NoUnwind));
        if returns {
            self.path.undefined_if(diverges, "{} runs for ever in spite of `willreturn`");
        }
        if stays {
            self.path.undefined_if(unwinds, "{} unwinds in spite of `nounwind`");
        } else {
            self.trace.unwind_if(&mut self.path, &mut self.memory, unwinds, fact("throws another exception"));
        }
        if !returns {
            self.trace.diverge_if(&mut self.path, diverges);
        }
    }

    /// The lanes of a value, as the outside gets them.
    pub(super) fn pass(&mut self, what: &str, value: &[Lane<'t>], ty: &Type) -> Result<Vec<Passed<'t>>> {
        let scalars = leaves(ty)?;
        let lanes: Value<'t> =
            value.iter().zip(&scalars).map(|(&lane, ty)| self.memory_ops().published(lane, ty)).collect();
        let passed = |((lane, again), ty): (_, &Type)| Passed {
            what: what.to_owned(),
            lane,
            again,
            is_pointer: matches!(ty, Type::Pointer { .. }),
            notation: None,
        };
        let again = self.choices.reread_all(&lanes)?;
        Ok(lanes.into_iter().zip(again).zip(scalars).map(passed).collect())
    }

    /// The next event. It reaches no memory until it is told to.
    pub(super) fn event(&self, name: String, signature: Signature, arguments: Vec<Passed<'t>>) -> Event<'t> {
        Event {
            when: self.path.reached(),
            number: self.trace.next_number(),
            name,
            signature,
            callee: None,
            arguments,
            copies: Vec::new(),
            state: self.memory.state(),
            footprint: Footprint::default(),
            flags: self.status.exceptions(),
            sees_flags: false,
            is_library: false,
        }
    }

    /// An unknown value of a type, the same for an equal signature and key.
    pub(super) fn answer(&mut self, signature: &Signature, key: Term<'t>, ty: &Type) -> Result<Value<'t>> {
        let mut value = Vec::new();
        for (position, scalar) in leaves(ty)?.into_iter().enumerate() {
            let lane = self.world.oracle.call_result(&format!("{position} of {signature:?}"), key, scalar)?;
            if let Type::Pointer { .. } = scalar {
                let block = Pointer::of(lane.value).block;
                let message = "a callee may not know the object that it returns";
                self.path.overapproximate_if(
                    !block.ult(block.int(FRESH)),
                    Scope::Everything,
                    Reason::Memory,
                    message,
                );
            }
            value.push(lane);
        }
        if self.world.reading.undef_inputs && !value.is_empty() {
            self.path.assume(Assumption::CallsReturnNoUndef);
        }
        Ok(value)
    }
}
