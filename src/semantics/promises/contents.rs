//! The promises that make contents poison or undef: `writeonly`, `initializes`, `dead_on_return` and their like.

use itertools::Itertools;

use super::deed::{Deed, ERRNO, OTHER, READ};
use super::ledger::{Activation, Breach, Parameter, UnknownCall};
use super::writable::writable_size;
use crate::ir::{AttributeKind, AttributeList, AttributeValue, Instruction, Operation};
use crate::semantics::encoder::Encoder;
use crate::semantics::memory::{
    Access, AccessKind, ByteRange, Cell, Change, Kind, Pointer, Span, Storage, lanes_in_memory,
};
use crate::semantics::{Caveat, Lane, Result, Scope, Side, Value};
use crate::term::{Sort, Term};
use crate::verdict::Reason;

/// Of a longer range of `initializes`, one unknown byte is looked at and not each.
const MAX_BYTES: i64 = 64;

/// The writes that count toward one promise.
struct Writes<'a, 't> {
    accesses: &'a [Access<'t>],
    calls: &'a [UnknownCall<'t>],
    /// If only plain stores through the pointers that are based on a parameter count, its origin.
    through: Option<u8>,
}

impl<'t> Encoder<'t> {
    /// Whether a byte has certainly been written, and whether a callee or a copy of the pointer may have.
    fn is_written(&self, byte: Pointer<'t>, writes: &Writes<'_, 't>) -> [Term<'t>; 2] {
        let is_based =
            |at| writes.through.map_or(self.terms.boolean(true), |origin| self.origins.is_based(at, origin));
        let counts =
            |it: &&Access<'t>| it.kind == AccessKind::Write && !(it.is_ordered && writes.through.is_some());
        let covers = |it: &Access<'t>| Some(it.when & is_based(it.at) & byte.is_among(it.at, it.size?));
        // A pointer with no origin may be a copy of the parameter.
        let is_unsure = |at: Pointer<'t>| at.origin.equals(0) & at.block.same(byte.block);
        let by_copy = |it: &Access<'t>| Some(it.when & is_unsure(it.at) & byte.is_among(it.at, it.size?));
        let by_copies = writes.accesses.iter().filter(counts).filter(|_| writes.through.is_some());
        let by_callee = |call: &UnknownCall<'t>| {
            let given = call
                .pointers
                .iter()
                .filter(|it| call.may(&Deed::Write(it.0)))
                .map(|it| is_based(it.1) | is_unsure(it.1));
            call.when & (self.terms.any(given) | self.terms.boolean(call.may(&Deed::Memory(OTHER + 1))))
        };
        [
            self.terms.any(writes.accesses.iter().filter(counts).filter_map(covers)),
            self.terms.any(writes.calls.iter().map(by_callee).chain(by_copies.filter_map(by_copy))),
        ]
    }

    /// Whether a byte is yet to be written, where `when` holds. What a callee has written is up to the oracle.
    fn is_unwritten(&mut self, when: Term<'t>, byte: Pointer<'t>, writes: &Writes<'_, 't>) -> Term<'t> {
        let [own, by_callee] = self.is_written(byte, writes);
        let (when, key) = (when & !own, self.trace.clock().concat(byte.place().term()));
        if (when & by_callee).is_false() {
            return when;
        }
        self.path.overapproximate_where(
            when & by_callee,
            Scope::Everything,
            Caveat::new(Reason::Attribute, "it depends on which bytes a callee writes"),
        );
        when & (!by_callee | self.world.oracle.unusual_fact("callees leave unwritten", key))
    }

    /// Whether a read of a byte gives poison: under `initializes`, `writeonly` or `memory`, before the byte is written
    /// (LangRef, "Parameter Attributes" and "Function Attributes"). `earlier` accesses come before it.
    fn is_unreadable(&mut self, access: &Access<'t>, byte: Pointer<'t>, earlier: usize) -> Term<'t> {
        let (activations, calls) =
            (std::mem::take(&mut self.ledger.activations), std::mem::take(&mut self.ledger.calls));
        let (mut poison, terms) = (self.terms.boolean(false), self.terms);
        for activation in &activations {
            let accesses = self.memory.accesses()[activation.accesses..earlier].to_vec();
            let writes = |through| Writes { accesses: &accesses, calls: &calls[activation.calls..], through };
            let lacks =
                |place: u32| terms.boolean(activation.attributes.memory_effects() >> place & READ == 0);
            let is_own =
                terms.any(self.stack_objects(activation).own.into_iter().map(|it| access.at.is_into(it)));
            let elsewhere =
                if self.may_be_errno(access.at) { lacks(OTHER) & lacks(ERRNO) } else { lacks(OTHER) };
            // A copy of a parameter may count as an argument, and `function` asks whether it does.
            let copies =
                activation.parameters.iter().filter(|_| lacks(0) != elsewhere && elsewhere.is_true());
            let is_unsure = terms.any(copies.map(|it| {
                it.may_be_copy(access.at, self.is_captured(it, &accesses, &calls[activation.calls..]))
            }));
            let elsewhere = elsewhere & !is_unsure;
            let mut is_forbidden = !is_own & self.is_argument(activation, access.at).ite(lacks(0), elsewhere);
            for parameter in &activation.parameters {
                let is_based = self.origins.is_based(access.at, parameter.origin);
                is_forbidden |= is_based & terms.boolean(parameter.attributes.has(AttributeKind::WriteOnly));
                poison |= self.is_unwritten(
                    access.when & is_based & is_initialized_range(parameter, byte),
                    byte,
                    &writes(Some(parameter.origin)),
                );
            }
            // It is always valid to read a constant.
            let is_constant = match self.memory.storage(byte.block) {
                _ if is_forbidden.is_false() => continue,
                Some(storage) => terms.boolean(storage == Storage::Constant),
                None => self.world.oracle.unusual_fact("read-only", byte.block),
            };
            poison |= self.is_unwritten(access.when & is_forbidden & !is_constant, byte, &writes(None));
        }
        (self.ledger.activations, self.ledger.calls) = (activations, calls);
        poison
    }

    /// Whether a promise that is in force limits what may be read.
    fn limits_reads(&self) -> bool {
        self.ledger.activations.iter().any(|activation| {
            let effects = activation.attributes.memory_effects();
            let limits = |it: &Parameter<'t>| {
                it.attributes.has(AttributeKind::WriteOnly) || it.attributes.has(AttributeKind::Initializes)
            };
            effects & effects >> OTHER & READ == 0 || activation.parameters.iter().any(limits)
        })
    }

    /// The reads from the `first` access on, each with its size, if some promise limits them.
    fn limited_reads(&self, first: usize) -> Vec<(Access<'t>, Term<'t>)> {
        let accesses = if self.limits_reads() { &self.memory.accesses()[first..] } else { &[] };
        let reads = accesses.iter().filter(|access| access.kind == AccessKind::Read);
        reads.filter_map(|access| Some((access.clone(), access.size?))).collect()
    }

    /// Applies those rules to reads whose bytes may go on into memory, where they are not followed.
    pub(super) fn check_copied_reads(&mut self, first: usize) {
        for (access, size) in self.limited_reads(first) {
            let offset =
                self.world.oracle.answer("offset that is read", self.terms.boolean(true), size.width());
            let when = offset.ult(size) & self.is_unreadable(&access, access.at.plus(offset), first);
            self.breach(Breach::Unknown, when, access.subject, "{} reads memory before it may");
        }
    }

    /// Applies them to the accesses that an instruction has made, from the `first` on, and to its result.
    pub(super) fn poison_unreadable(
        &mut self,
        instruction: &Instruction,
        first: usize,
        mut value: Value<'t>,
    ) -> Result<Value<'t>> {
        if !matches!(instruction.operation, Operation::Load { .. }) {
            self.check_copied_reads(first);
        }
        if !matches!(instruction.operation, Operation::Load { .. } | Operation::AtomicRmw { .. }) {
            return Ok(value);
        }
        for (access, _) in self.limited_reads(first) {
            for (lane, bytes) in value.iter_mut().zip(lanes_in_memory(&instruction.ty)?) {
                let bytes = bytes
                    .map(|offset| self.is_unreadable(&access, access.at.offset_by(offset), first))
                    .collect_vec();
                let when = self.terms.any(bytes);
                // LLVM takes memory that never changes for a constant.
                if access.tags.iter().any(|tag| tag.is_invariant()) {
                    self.path.overapproximate_where(
                        when,
                        Scope::Everything,
                        Caveat::new(Reason::Attribute, "an invariant load may not count as a read"),
                    );
                }
                *lane = self.path.poison_if(
                    *lane,
                    when,
                    "{} reads memory that an attribute says is not read before it is written",
                );
            }
        }
        Ok(value)
    }

    /// What `initializes`, `dead_on_return` and `dead_on_unwind` do as an activation ends (LangRef, "Parameter
    /// Attributes").
    pub(super) fn leave_contents(
        &mut self,
        activation: &Activation<'t>,
        parameter: &Parameter<'t>,
        accesses: &[Access<'t>],
        calls: &[UnknownCall<'t>],
    ) {
        if let Some(AttributeValue::Ranges(ranges)) =
            parameter.attributes.value_of(AttributeKind::Initializes)
        {
            self.check_initializes(parameter, accesses, calls);
            let writes = Writes { accesses, calls, through: Some(parameter.origin) };
            for range in ranges {
                self.leave_undef(
                    activation,
                    parameter.at.offset_by(range.start),
                    range.end.saturating_sub(range.start),
                    &writes,
                );
            }
        }
        let on_return = parameter.attributes.has(AttributeKind::DeadOnReturn);
        if !(on_return || parameter.attributes.has(AttributeKind::DeadOnUnwind)) {
            return;
        }
        let (returns, unwinds) = (self.path.reached() & self.terms.boolean(on_return), self.trace.unwinds());
        let (is_captured, mut unsure) =
            (self.is_captured(parameter, accesses, calls), self.terms.boolean(false));
        let mut dead = Vec::new();
        for access in accesses.iter().filter(|access| access.kind == AccessKind::Write) {
            let when = access.when & self.origins.is_based(access.at, parameter.origin);
            dead.extend(access.size.map(|size| (when, access.at, size)));
            unsure |= access.when & parameter.may_be_copy(access.at, is_captured);
        }
        if parameter.attributes.has(AttributeKind::Writable) {
            let size = parameter.at.address.int(writable_size(&parameter.attributes));
            dead.push((activation.entered, parameter.at, size));
        }
        for (call, &(position, at, _)) in
            calls.iter().flat_map(|call| call.pointers.iter().map(move |it| (call, it)))
        {
            unsure |= call.when
                & self.terms.boolean(call.may(&Deed::Write(position)))
                & self.origins.is_based(at, parameter.origin);
        }
        // What else may be written through it is the same on both sides, and so is dead on both if both say so.
        let source = self
            .world
            .source
            .get()
            .and_then(|it| it.function.attributes.parameters.get(usize::from(parameter.origin) - 1));
        let is_kept = source.is_some_and(|it| {
            it.has(AttributeKind::DeadOnReturn) || !on_return && it.has(AttributeKind::DeadOnUnwind)
        });
        let is_unsure = (returns | unwinds) & (unsure | is_captured & self.terms.boolean(!calls.is_empty()));
        if self.side == Side::Source || !(activation.is_outermost && is_kept) {
            self.breach(Breach::Unknown, is_unsure, activation.subject, "what {} leaves in memory is dead");
        }
        let byte = Lane::poison(self.terms, Sort::Bits(8));
        for (when, at, size) in dead {
            for (is_case, at) in at.cases().unwrap_or_default() {
                let fill = Change::Fill { run: ByteRange { at: at.place(), size, align: 1 }, byte };
                if on_return {
                    self.memory_ops().change(when & is_case, fill.clone());
                }
                if activation.is_outermost {
                    self.trace.change_on_unwinding(&mut self.memory, when & is_case, fill);
                } else {
                    self.breach(
                        Breach::Unknown,
                        when & unwinds,
                        activation.subject,
                        "what {} leaves in memory is dead",
                    );
                }
            }
        }
    }

    /// The first write to a byte must be plain, and a callee or a copy of the pointer may read it too early.
    fn check_initializes(
        &mut self,
        parameter: &Parameter<'t>,
        accesses: &[Access<'t>],
        calls: &[UnknownCall<'t>],
    ) {
        let first = self.memory.accesses().len() - accesses.len();
        for (position, access) in
            accesses.iter().enumerate().filter(|(_, it)| it.is_ordered && it.kind == AccessKind::Write)
        {
            let earlier = calls.iter().take_while(|call| call.accesses <= first + position).count();
            let writes = Writes {
                accesses: &accesses[..position],
                calls: &calls[..earlier],
                through: Some(parameter.origin),
            };
            for offset in 0..access.size.and_then(Term::small_value).unwrap_or(0) {
                let byte = access.at.offset_by(offset);
                let when = access.when
                    & self.origins.is_based(byte, parameter.origin)
                    & is_initialized_range(parameter, byte);
                let when = self.is_unwritten(when, byte, &writes);
                self.breach(
                    Breach::Certain,
                    when,
                    access.subject,
                    "{} is the first write under `initializes`, and is not plain",
                );
            }
        }
        let offset = self.world.oracle.answer(
            "offset to initialize",
            self.terms.boolean(true),
            parameter.at.address.width(),
        );
        let (byte, is_captured) = (parameter.at.plus(offset), self.is_captured(parameter, accesses, calls));
        for call in calls {
            let writes = Writes {
                accesses: &accesses[..call.accesses - first],
                calls: &[],
                through: Some(parameter.origin),
            };
            let is_early = is_initialized_range(parameter, byte) & !self.is_written(byte, &writes)[0];
            let is_given =
                self.terms.any(call.pointers.iter().map(|it| self.origins.is_based(it.1, parameter.origin)));
            let uses = self.world.oracle.unusual_fact(
                &format!("callee {} is early for {}", call.name, parameter.name),
                call.key.concat(byte.place().term()),
            );
            self.breach(
                Breach::Possible(uses),
                call.when & (is_given | is_captured) & is_early,
                call.subject,
                "the callee of {} reads memory that `initializes` rules out",
            );
        }
        for access in accesses.iter().filter(|access| access.kind == AccessKind::Read) {
            let when = access.when & parameter.may_be_copy(access.at, is_captured);
            self.breach(
                self.possibly(&format!("{} is read early", parameter.name), access.at),
                when,
                access.subject,
                "{} reads memory that `initializes` rules out",
            );
        }
    }

    /// Makes the bytes of a range undef that have not been written when the function returns.
    fn leave_undef(
        &mut self,
        activation: &Activation<'t>,
        start: Pointer<'t>,
        size: i64,
        writes: &Writes<'_, 't>,
    ) {
        let returns = self.path.reached();
        if size > MAX_BYTES || start.number().is_none() && start.cases().is_ok_and(|cases| cases.len() > 1) {
            let offset = self.world.oracle.answer(
                "offset to initialize",
                self.terms.boolean(true),
                start.address.width(),
            );
            let when = self.is_unwritten(returns & offset.ult(offset.int(size)), start.plus(offset), writes);
            return self.breach(
                Breach::Unknown,
                when,
                activation.subject,
                "{} writes all that `initializes` names",
            );
        }
        let cell = Cell::uninitialized(self.terms, 1);
        for byte in (0..size).map(|offset| start.offset_by(offset)) {
            let when = self.is_unwritten(returns, byte, writes);
            if !when.is_false() {
                if self.side == Side::Source {
                    // Poison does not refine undef, but LLVM may drop the attribute all the same.
                    let caveat =
                        Caveat::new(Reason::Attribute, "the source leaves bytes of `initializes` unwritten");
                    self.path.overapproximate_where(when, Scope::Everything, caveat);
                }
                let span = Span { at: byte.place(), size: 1, align: 1, kind: Kind::Integer };
                self.memory_ops().change(when, Change::Store { span, cell, again: cell.lane });
            }
        }
    }
}

fn is_initialized_range<'t>(parameter: &Parameter<'t>, byte: Pointer<'t>) -> Term<'t> {
    let ranges = match parameter.attributes.value_of(AttributeKind::Initializes) {
        Some(AttributeValue::Ranges(ranges)) => &ranges[..],
        _ => &[],
    };
    let holds = |range: &std::ops::Range<i64>| {
        byte.is_among(
            parameter.at.offset_by(range.start),
            byte.address.int(i128::from(range.end) - i128::from(range.start)),
        )
    };
    byte.terms().any(ranges.iter().map(holds))
}
