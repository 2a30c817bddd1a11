//! Calls of functions whose bodies are not looked at.
//!
//! One that may write is an event. One that does not is an unknown function of its arguments and of the memory
//! that it can read, so it may be merged with another or moved, and dropped if it is sure to return.

use super::site::{ARGUMENTS, OTHER, READS, Site, WRITES, promises};
use super::{library, printing};
use crate::ir::{FloatKind, Type};
use crate::semantics::Scope;
use crate::semantics::attributes::find;
use crate::semantics::behaviour::Exceptions;
use crate::semantics::effects::{Act, Event, Leak, Passed, Promise, Query};
use crate::semantics::encoder::Encoder;
use crate::semantics::memory::{CODE_BITS, Change, FRESH, Outside, Pointer, Reach, is_rare};
use crate::semantics::value::sort_of;
use crate::semantics::{Lane, Result, Side, Value, leaves, refuse};
use crate::term::Term;
use crate::verdict::{Assumption, Reason};

/// The outcome of a call that runs for ever. Higher ones are exceptions, and the next lower is undefined behaviour.
const DIVERGES: u8 = 0xFC;

/// The pointers among a call's arguments, each with the argument's position and its own type.
fn pointers<'s, 't>(
    site: &Site<'s>,
    arguments: &[Value<'t>],
) -> impl Iterator<Item = (usize, Pointer<'t>, &'s Type)> {
    site.call.arguments.iter().zip(arguments).enumerate().flat_map(|(position, (argument, value))| {
        let scalars = value.iter().zip(leaves(&argument.ty).unwrap_or_default());
        let pointers = scalars.filter(|(_, ty)| matches!(ty, Type::Pointer { .. }));
        pointers.map(move |(lane, ty)| (position, Pointer::of(lane.value), ty))
    })
}

impl<'t> Encoder<'t> {
    /// `passed` holds the callee, if that is a pointer.
    pub(super) fn unknown_call(
        &mut self,
        site: &Site<'_>,
        mut passed: Vec<Passed<'t>>,
        arguments: &[Value<'t>],
        ty: &Type,
    ) -> Result<Value<'t>> {
        if let Some(name) = ["returns_twice", "naked"].into_iter().find(|name| site.has(name)) {
            return refuse(format!("attribute {name}"));
        }
        let is_library = self.note_callee(site, arguments)?;
        let notations = if is_library { self.notations(site, arguments) } else { Vec::new() };
        for (position, (argument, value)) in site.call.arguments.iter().zip(arguments).enumerate() {
            let notation = notations.get(position).copied().flatten();
            let notation = notation.filter(|_| argument.ty == Type::Float(FloatKind::Double));
            let lanes = self.pass(&format!("argument {}", position + 1), value, &argument.ty)?;
            passed.extend(lanes.into_iter().map(|lane| Passed { notation, ..lane }));
        }
        let (reach, writes) = self.hand_over(site, arguments)?;
        let tail = self.tail_promise(site, arguments, reach.beyond_arguments.is_some());
        if site.has("convergent") {
            self.behaviour.effects.converges |= self.reached;
        }
        let result = if site.effects() & WRITES == 0 {
            self.query(site, &passed, tail, ty)?
        } else {
            let name = match site.name {
                "" => "an indirect call".to_owned(),
                name => format!("a call of @{name}"),
            };
            let mut event = self.event(name, site.signature(ty), passed);
            event.promises.extend(site.promises().into_iter().chain(tail));
            let (callee, flags) = (Some(site.name.to_owned()), self.hand_over_flags(site));
            self.effectful(site, Event { callee, reach, flags, is_library, ..event }, writes, ty)?
        };
        if site.result_has("noalias") {
            self.behaviour.effects.allocations.push(Pointer::of(result[0].value).block);
        }
        Ok(self.flag_result(result, arguments))
    }

    fn effectful(
        &mut self,
        site: &Site<'_>,
        event: Event<'t>,
        writes: Reach<'t>,
        ty: &Type,
    ) -> Result<Value<'t>> {
        let (number, signature) = (event.number, event.signature.clone());
        self.behaviour.effects.events.push(event);
        if !writes.is_empty() {
            // A callee that synchronizes can have another thread free for it.
            let frees = !(site.has("nofree") && site.has("nosync"));
            self.change(self.terms.boolean(true), Change::Call { number, writes, frees });
        }
        self.conclude(site, self.world.outside.function("outcome", number, CODE_BITS));
        self.answer(&signature, number, ty)
    }

    /// Whether LLVM takes the callee for the function of its name in the C library.
    fn is_library(&self, site: &Site<'_>) -> bool {
        let says = |name: &str| find(&self.function.attributes.function, name).is_some();
        library::is_known(site.name)
            && (site.has("builtin") || !site.has("nobuiltin"))
            && !(says("no-builtins") || says(&format!("no-builtin-{}", site.name)))
            && !self.unit.functions.get(site.name).is_some_and(|callee| callee.local)
    }

    /// Notes what LLVM may know of the callee, and gives whether it is of the library.
    fn note_callee(&mut self, site: &Site<'_>, arguments: &[Value<'t>]) -> Result<bool> {
        let (name, always) = (site.name, self.terms.boolean(true));
        if self.unit.functions.get(name).is_some_and(|callee| !callee.blocks.is_empty()) {
            self.assume(Assumption::CalleeIsRefined(name.to_owned()));
            self.doubt(always, Scope::Call, Reason::Ipo, format!("it may depend on the body of @{name}"));
        }
        if !self.is_library(site) {
            return Ok(false);
        }
        let message = format!("it involves @{name}, which LLVM knows and which has no model");
        self.doubt(always, Scope::Call, Reason::Libc, message);
        for (argument, value) in site.call.arguments.iter().zip(arguments).take(library::strings(name)) {
            if let Type::Pointer { .. } = argument.ty {
                let pointer =
                    Pointer::of(self.demand(value[0], "{} is given poison or undef for a string").value);
                self.undefined_if(
                    !self.is_dereferenceable(pointer, 1, &argument.ty)?,
                    "{} is given no string",
                );
            }
        }
        Ok(true)
    }

    /// How a function of the library prints each argument, if it is given a constant format.
    fn notations(&self, site: &Site<'_>, arguments: &[Value<'t>]) -> Vec<Option<printing::Notation>> {
        let position = printing::format_position(site.name).filter(|&position| {
            site.call.variadic_after == Some(position + 1)
                && matches!(site.call.arguments[position].ty, Type::Pointer { .. })
        });
        let notations = position.and_then(|position| {
            let format = self.string_at(Pointer::of(arguments[position][0].value))?;
            Some([vec![None; position + 1], printing::notations(&format)].concat())
        });
        notations.unwrap_or_default()
    }

    /// Gives what the callee can get at, and what it can write.
    fn hand_over(&mut self, site: &Site<'_>, arguments: &[Value<'t>]) -> Result<(Reach<'t>, Reach<'t>)> {
        let (mut reach, mut writes, always) = (Reach::default(), Reach::default(), self.terms.boolean(true));
        let effects = site.effects();
        for (position, pointer, ty) in pointers(site, arguments) {
            let has = |names| site.argument_has(position, names);
            let blocks: Vec<_> =
                self.places(pointer, ty)?.into_iter().map(|(when, case)| (when, case.block)).collect();
            reach.arguments.extend(blocks.iter().filter(|_| effects & ARGUMENTS != 0));
            if has(&["byval"]) || effects & ARGUMENTS & READS != 0 && !has(&["readnone", "writeonly"]) {
                self.touch(always, pointer, None, Act::Read);
            }
            if effects & ARGUMENTS & WRITES != 0 && !has(&["readnone", "readonly", "byval"]) {
                self.touch(always, pointer, None, Act::Write);
                writes.arguments.extend(blocks);
            }
            if site.may_capture(position) {
                self.touch(always, pointer, None, Act::Leak(Leak::ALL));
                self.history().let_out(pointer);
            }
        }
        let escaped = self.history().escaped();
        let is_hedged = !site.promises().is_empty() || !self.tags.is_empty();
        let is_unsure = is_hedged || escaped.iter().any(|&block| block >= FRESH);
        reach.beyond_arguments = (effects & OTHER != 0).then(|| escaped.clone());
        writes.beyond_arguments = (effects & OTHER & WRITES != 0).then_some(escaped);
        if is_unsure && !reach.is_empty() {
            let message = "LLVM may know more of what a callee does to memory".to_owned();
            self.doubt(always, Scope::Memory, Reason::Memory, message);
        }
        Ok((reach, writes))
    }

    /// `tail` promises that the callee leaves the caller's stack alone, which says something only if it could get
    /// at it: through an argument, or through an address that was let out, if it `looks_further`.
    pub(super) fn tail_promise(
        &self,
        site: &Site<'_>,
        arguments: &[Value<'t>],
        looks_further: bool,
    ) -> Option<Promise> {
        let given = pointers(site, arguments)
            .filter(|&(position, ..)| !site.argument_has(position, &["byval"]))
            .map(|(_, pointer, _)| pointer);
        let history = &self.behaviour.effects.history;
        (site.call.tail && history.may_reach_stack(given, looks_further)).then(|| ("`tail`".to_owned(), 0))
    }

    fn is_strict(&self, site: &Site<'_>) -> bool {
        site.has("strictfp") || find(&self.function.attributes.function, "strictfp").is_some()
    }

    /// A callee of a `strictfp` function can read the status flags and clear them.
    fn hand_over_flags(&mut self, site: &Site<'_>) -> Option<Exceptions<'t>> {
        if !self.is_strict(site) {
            return None;
        }
        self.assume(Assumption::CallsLeaveRounding);
        let (flags, elsewhere) = (self.behaviour.exceptions, !self.reached);
        self.behaviour.exceptions.certain = flags.certain.map(|flag| flag & elsewhere);
        self.behaviour.exceptions.possible = flags.possible.map(|flag| flag & elsewhere);
        Some(flags)
    }

    /// All that the result of a call which writes nothing can depend on.
    fn query_key(&mut self, site: &Site<'_>, passed: &[Passed<'t>]) -> Result<Term<'t>> {
        let (mut key, mut unsure) = (self.terms.boolean(true), self.terms.boolean(site.effects() != 0));
        for &Passed { lane, again, .. } in passed {
            // A function of undef is another function than that of any one value.
            if lane != again {
                return refuse(format!("undef in a call of @{}, which writes nothing", site.name));
            }
            key = key.concat(lane.poison).concat(lane.poison.ite(lane.bits().int(0), lane.bits()));
            unsure |= lane.poison;
        }
        let message = format!("it depends on what @{} makes of memory or of poison", site.name);
        self.doubt(unsure, Scope::Call, Reason::Call, message);
        if site.effects() != 0 {
            let memory = self.state.memory;
            key = key.concat(self.history().version(memory)).concat(self.state.clock);
        }
        if site.effects() & !ARGUMENTS != 0 && self.is_strict(site) {
            let Exceptions { certain, possible, .. } = self.behaviour.exceptions;
            key = certain.into_iter().chain(possible).fold(key, Term::concat);
        }
        Ok(key)
    }

    fn query(
        &mut self,
        site: &Site<'_>,
        passed: &[Passed<'t>],
        tail: Option<Promise>,
        ty: &Type,
    ) -> Result<Value<'t>> {
        let promises = promises(&site.call.attributes).into_iter().chain(self.tag_promises()).chain(tail);
        let (promises, key) = (promises.collect(), self.query_key(site, passed)?);
        let query = Query { when: self.reached, callee: site.name.to_owned(), key, promises };
        // No attribute says that a callee makes no choices. The source's calls are free to agree with each other
        // and with one of the target's, but two of the target's need not agree.
        let may_repeat = |earlier| !(query.when & query.is_made_by(earlier)).is_false();
        if self.side == Side::Target && self.behaviour.effects.queries.iter().any(may_repeat) {
            self.assume(Assumption::ReadOnlyCallsAreFunctions);
        }
        self.behaviour.effects.queries.push(query);
        let signature = site.signature(ty);
        if !site.has("speculatable") {
            let outcome = self.world.outside.answer(&format!("outcome of {signature}"), key, CODE_BITS);
            self.undefined_if(outcome.equals(DIVERGES - 1), "the callee of {} is undefined on its arguments");
            self.conclude(site, outcome);
        }
        self.answer(&signature, key, ty)
    }

    fn tag_promises(&self) -> impl Iterator<Item = Promise> {
        self.tags.iter().map(|&(kind, digest)| (format!("!{kind}"), digest))
    }

    /// Whether the running function has an attribute, or one that it is inlined into.
    pub(super) fn is_within(&self, name: &str) -> bool {
        let mut callers = self.callers.iter().chain([&self.function]);
        callers.any(|caller| find(&caller.attributes.function, name).is_some())
    }

    /// Stops the runs on which a callee does not return.
    fn conclude(&mut self, site: &Site<'_>, outcome: Term<'t>) {
        let (diverges, unwinds) = (outcome.equals(DIVERGES), outcome.int(DIVERGES).ult(outcome));
        let is_promised = |name| site.has(name) || self.is_within(name);
        let never = self.terms.boolean(false);
        let (returns, stays) = (is_promised("willreturn"), is_promised("nounwind"));
        self.undefined_if(
            if returns { diverges } else { never },
            "{} runs for ever in spite of `willreturn`",
        );
        self.undefined_if(if stays { unwinds } else { never }, "{} unwinds in spite of `nounwind`");
        let unwinds = if stays { never } else { unwinds };
        let (when, memory, exit) = (self.reached & unwinds, self.state.memory, self.behaviour.effects.exit);
        self.behaviour.effects.exit = self.history().join(when, memory, exit);
        self.behaviour.effects.unwinds |= when;
        self.stop_if(if returns { unwinds } else { diverges | unwinds }, outcome);
    }

    pub(super) fn stop_if(&mut self, stops: Term<'t>, outcome: Term<'t>) {
        self.behaviour.effects.stop = (self.reached & stops).ite(outcome, self.behaviour.effects.stop);
        self.reached &= !stops;
    }

    /// The lanes of a value, as the outside gets them.
    pub(super) fn pass(&mut self, what: &str, value: &[Lane<'t>], ty: &Type) -> Result<Vec<Passed<'t>>> {
        let scalars = leaves(ty)?;
        let lanes: Value<'t> =
            value.iter().zip(&scalars).map(|(&lane, ty)| self.published(lane, ty)).collect();
        let passed = |((lane, again), ty): (_, &Type)| Passed {
            what: what.to_owned(),
            lane,
            again,
            is_pointer: matches!(ty, Type::Pointer { .. }),
            notation: None,
        };
        let again = self.reread_all(&lanes)?;
        Ok(lanes.into_iter().zip(again).zip(scalars).map(passed).collect())
    }

    /// The next event. It reaches no memory until it is told to.
    pub(super) fn event(&mut self, name: String, signature: String, arguments: Vec<Passed<'t>>) -> Event<'t> {
        self.state.clock = self.state.clock + self.state.clock.int(1);
        Event {
            when: self.reached,
            number: self.state.clock,
            name,
            signature,
            callee: None,
            arguments,
            memory: self.state.memory,
            reach: Reach::default(),
            flags: None,
            promises: self.tag_promises().collect(),
            is_library: false,
        }
    }

    /// An unknown value of a type, the same for an equal signature and key.
    pub(super) fn answer(&mut self, signature: &str, key: Term<'t>, ty: &Type) -> Result<Value<'t>> {
        let (outside, mut value) = (&self.world.outside, Vec::new());
        for (position, scalar) in leaves(ty)?.into_iter().enumerate() {
            let unknown =
                |part: &str, width| outside.answer(&format!("{part} {position} of {signature}"), key, width);
            let lane = match (scalar, sort_of(scalar)?) {
                (&Type::Pointer { bits, .. }, _) => {
                    let pointer = Outside::pointer(unknown("result", Outside::pointer_bits(bits)), true);
                    let is_fresh = !pointer.block.ult(pointer.block.int(FRESH));
                    self.doubt(
                        is_fresh,
                        Scope::Everything,
                        Reason::Memory,
                        "a callee may not know the object that it returns".to_owned(),
                    );
                    Lane::new(pointer.term())
                }
                (_, sort) => Lane::from_bits(unknown("result", sort.width()), sort),
            };
            value.push(lane.poisoned(is_rare(unknown("poison", CODE_BITS))));
        }
        if self.world.reading.undef_inputs && !value.is_empty() {
            self.assume(Assumption::CallsReturnNoUndef);
        }
        Ok(value)
    }
}
