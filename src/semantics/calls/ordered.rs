//! Volatile and atomic accesses and fences, which are events like calls.

use std::ops::Range;

use crate::ir::{
    self, AtomicOp, AttributeKind, FloatOp, IntOp, IntPredicate, Math, Operand, Operation, Ordering, Type,
};
use crate::semantics::effects::{Event, OrderedAccess, Signature};
use crate::semantics::encoder::Encoder;
use crate::semantics::memory::{AccessKind, Capture, Change, Footprint, Pointer, size_of};
use crate::semantics::ops::{Combiner, int_width};
use crate::semantics::{Lane, Result, Scope, Value, lanewise, refuse};
use crate::term::Term;
use crate::verdict::Reason;

impl<'t> Encoder<'t> {
    /// An operation on memory, and the values of its operands.
    pub fn access(
        &mut self,
        operation: &'t Operation,
        operands: &[Value<'t>],
        ty: &Type,
    ) -> Result<Value<'t>> {
        let (always, is_plain) = (self.terms.boolean(true), |access: &ir::Access| {
            !access.volatile && access.ordering == Ordering::NotAtomic
        });
        match operation {
            Operation::Load { pointer, access } if is_plain(access) => {
                let (first, mut ops) = (self.memory.accesses().len(), self.memory_ops());
                let target = ops.resolve_load(always, (operands[0][0], &pointer.ty), access.align, ty)?;
                let positions = first..ops.memory.accesses().len();
                let value = ops.read_value(&target, ty)?;
                ops.stop_at_odd_extended(&target, ty)?;
                self.note_type(positions.clone(), ty);
                Ok(self.unless_raced(positions, value))
            }
            Operation::Store { pointer, value, access } if is_plain(access) => {
                let (first, pointer) = (self.memory.accesses().len(), (operands[1][0], &pointer.ty));
                self.memory_ops().store(always, pointer, access.align, &operands[0], &value.ty)?;
                self.note_type(first..self.memory.accesses().len(), &value.ty);
                Ok(Vec::new())
            }
            Operation::Load { pointer, access } => {
                self.ordered(OrderedAccess::Load, (pointer, operands[0][0]), access, ty, |_, _| Ok(None))
            }
            Operation::Store { pointer, value, access } => {
                self.ordered(OrderedAccess::Store, (pointer, operands[1][0]), access, &value.ty, |_, _| {
                    Ok(Some(operands[0].clone()))
                })?;
                if access.volatile {
                    let diverges = self.world.oracle.unusual_fact("diverges", self.trace.clock());
                    if self.stack.is_within(&AttributeKind::WillReturn) {
                        self.path.undefined_if(diverges, "{} does not return, in spite of `willreturn`");
                    }
                    self.trace.diverge_if(&mut self.path, diverges);
                }
                Ok(Vec::new())
            }
            Operation::AtomicRmw { operation, pointer, access, .. } => {
                let update = |this: &mut Self, old: &Value<'t>| {
                    this.updated(operation, &[old.clone(), operands[0].clone()], ty).map(Some)
                };
                self.ordered(OrderedAccess::ReadModifyWrite, (pointer, operands[1][0]), access, ty, update)
            }
            Operation::Fence { ordering, scope } => {
                let event = self.event(
                    "a fence".to_owned(),
                    Signature::Fence { ordering: *ordering, scope: scope.clone() },
                    Vec::new(),
                );
                self.synchronize(event, *ordering);
                Ok(Vec::new())
            }
            &Operation::CmpXchg { ref pointer, ref expected, weak, failure, ref access, .. } => {
                let what = OrderedAccess::CompareExchange { weak, failure };
                self.compare_exchange(
                    what,
                    (pointer, operands[0][0]),
                    access,
                    &expected.ty,
                    [operands[1][0], operands[2][0]],
                )
            }
            _ => unreachable!("only operations on memory are given"),
        }
    }

    /// Notes the type that the accesses at some positions are made as.
    fn note_type(&mut self, positions: Range<usize>, ty: &Type) {
        if *ty == Type::Int(int_width(&self.unit.target.triple)) {
            self.trace.errno.note_integers(positions);
        }
    }

    /// What a plain load gives, whose accesses are at some positions: undef if another thread writes meanwhile.
    fn unless_raced(&mut self, positions: Range<usize>, value: Value<'t>) -> Value<'t> {
        let races = self
            .terms
            .any(positions.map(|position| self.trace.races.note_load(self.memory.accesses(), position)));
        if races.is_false() {
            return value;
        }
        let raced = |lane: Lane<'t>| {
            Lane::select(races, self.choices.undef(lane.value.sort()).inheriting(&[lane]), lane)
        };
        value.into_iter().map(raced).collect()
    }

    /// Writes the new value if the old one is as expected, and a weak exchange does not fail all the same. Gives the
    /// old value, and whether it wrote (LangRef, "'cmpxchg' Instruction").
    fn compare_exchange(
        &mut self,
        what: OrderedAccess,
        pointer: (&Operand, Lane<'t>),
        access: &ir::Access,
        ty: &Type,
        [expected, new]: [Lane<'t>; 2],
    ) -> Result<Value<'t>> {
        let is_weak = matches!(what, OrderedAccess::CompareExchange { weak: true, .. });
        let gives_up = self.terms.boolean(is_weak)
            & self.world.oracle.unusual_fact("gives up", self.trace.next_number());
        let is_pointer = matches!(ty, Type::Pointer { .. });
        let bits = |lane: Lane<'t>| if is_pointer { Pointer::of(lane.value).address } else { lane.value };
        let succeeds = |old: Lane<'t>| {
            Lane::new(bits(old).same(bits(expected)) & !gives_up).inheriting(&[old, expected])
        };
        let update = |this: &mut Self, old: &Value<'t>| {
            if is_pointer {
                let (always, kind) = (gives_up.int(1), AccessKind::Capture(Capture::ADDRESS));
                this.memory_ops().note_access(always, Pointer::of(expected.value), None, kind);
                this.memory.share(Pointer::of(expected.value));
            }
            let success = succeeds(old[0]);
            Ok(Some(vec![Lane::select(success.value, new, old[0]).inheriting(&[success])]))
        };
        let old = self.ordered(what, pointer, access, ty, update)?[0];
        // Whether it writes decides its ordering, even where the new value is the old one.
        let outcome = self.pass("the outcome", &[succeeds(old)], &Type::BOOL)?;
        self.trace.extend_last_event(outcome);
        Ok(vec![old, succeeds(old)])
    }

    /// An access that keeps its place among the events, and reads any value (LangRef, "Volatile Memory Accesses"
    /// and "Memory Model for Concurrent Operations"). Gives what is read. `update` gives what is written, from
    /// that.
    fn ordered(
        &mut self,
        what: OrderedAccess,
        (operand, pointer): (&Operand, Lane<'t>),
        access: &ir::Access,
        ty: &Type,
        update: impl FnOnce(&mut Self, &Value<'t>) -> Result<Option<Value<'t>>>,
    ) -> Result<Value<'t>> {
        let always = self.terms.boolean(true);
        let target = self.memory_ops().resolve(always, pointer, &operand.ty, access.align)?;
        let ir::Access { volatile, ordering, scope, .. } = access.clone();
        let signature = Signature::Access {
            operation: what,
            ty: ty.clone(),
            pointer: operand.ty.clone(),
            volatile,
            ordering,
            scope,
        };
        let old = self.answer(&signature, self.trace.next_number(), ty)?;
        let new = update(self, &old)?;
        let size = Pointer::of(pointer.value).address.int(size_of(ty)?);
        let first = self.memory.accesses().len();
        let (reads, writes) = (what != OrderedAccess::Store, new.is_some());
        for kind in reads.then_some(AccessKind::Read).into_iter().chain(writes.then_some(AccessKind::Write)) {
            self.memory_ops().check_ordered_access(&target, size, kind, &operand.ty, volatile);
        }
        if ordering != Ordering::NotAtomic {
            self.note_contention(first);
        }
        let mut passed = self.pass("the pointer", &[pointer], &operand.ty)?;
        if reads {
            let held = self.memory_ops().read_value(&target, ty)?;
            passed.extend(self.pass("the memory", &held, ty)?);
        }
        if let Some(new) = &new {
            let written = self.pass("the value", new, ty)?;
            // Another thread can follow a pointer as soon as it is written.
            for pointer in written.iter().filter(|passed| passed.is_pointer) {
                self.memory.escape(Pointer::of(pointer.lane.value));
            }
            passed.extend(written);
        }
        let name = format!("{} {what}", if volatile { "a volatile" } else { "an atomic" });
        let event = self.event(name, signature, passed);
        let strongest = if let OrderedAccess::CompareExchange { failure, .. } = what {
            ordering.max(failure)
        } else {
            ordering
        };
        self.synchronize(event, strongest);
        new.map_or(Ok(()), |new| self.memory_ops().write_value(&target, &new, ty))?;
        Ok(old)
    }

    /// Other threads may be writing to what the accesses from the `first` on touch, if they can reach it.
    fn note_contention(&mut self, first: usize) {
        let is_contended = self.world.oracle.unusual_fact("is contended", self.trace.next_number());
        let shared = Footprint { beyond_arguments: Some(self.memory.escaped()), arguments: Vec::new() };
        for (position, access) in self.memory.accesses().iter().enumerate().skip(first) {
            self.trace.races.note_atomic(position, is_contended & shared.covers(access.at.block));
        }
    }

    /// Beyond `monotonic`, other threads get to see, change and free all that they can reach (LangRef, "Atomic
    /// Memory Ordering Constraints").
    fn synchronize(&mut self, mut event: Event<'t>, ordering: Ordering) {
        let always = self.terms.boolean(true);
        if ordering != Ordering::NotAtomic {
            let scope = if ordering == Ordering::Unordered { Scope::Call } else { Scope::Memory };
            self.path.overapproximate_if(always, scope, Reason::Atomic, "the memory model may permit it");
        }
        if ordering > Ordering::Monotonic {
            event.footprint =
                Footprint { beyond_arguments: Some(self.memory.escaped()), arguments: Vec::new() };
            self.memory_ops().change(
                always,
                Change::Call { number: event.number, writes: event.footprint.clone(), frees: true },
            );
        }
        self.trace.push_event(event);
    }

    /// What `atomicrmw` writes (LangRef, "'atomicrmw' Instruction"). The operands are the old value and its own.
    fn updated(&mut self, operation: &AtomicOp, operands: &[Value<'t>], ty: &Type) -> Result<Value<'t>> {
        let integer = |update: fn(Term<'t>, Term<'t>) -> Term<'t>| {
            Ok(lanewise(operands, |lanes| {
                Lane::new(update(lanes[0].value, lanes[1].value)).inheriting(lanes)
            }))
        };
        let combiner = match operation {
            AtomicOp::Nand => return integer(|old, own| !(old & own)),
            AtomicOp::UIncWrap => return integer(|old, own| own.ule(old).ite(old.int(0), old + old.int(1))),
            AtomicOp::UDecWrap => {
                return integer(|old, own| (old.equals(0) | own.ult(old)).ite(own, old - old.int(1)));
            }
            AtomicOp::USubCond => return integer(|old, own| own.ule(old).ite(old - own, old)),
            AtomicOp::USubSat => return integer(|old, own| own.ule(old).ite(old - own, old.int(0))),
            AtomicOp::Max => Combiner::Select(IntPredicate::Sgt),
            AtomicOp::Min => Combiner::Select(IntPredicate::Slt),
            AtomicOp::UMax => Combiner::Select(IntPredicate::Ugt),
            AtomicOp::UMin => Combiner::Select(IntPredicate::Ult),
            AtomicOp::Xchg => return Ok(operands[1].clone()),
            AtomicOp::Add => Combiner::Int(IntOp::Add),
            AtomicOp::Sub => Combiner::Int(IntOp::Sub),
            AtomicOp::And => Combiner::Int(IntOp::And),
            AtomicOp::Or => Combiner::Int(IntOp::Or),
            AtomicOp::Xor => Combiner::Int(IntOp::Xor),
            AtomicOp::FAdd => Combiner::Float(FloatOp::Add),
            AtomicOp::FSub => Combiner::Float(FloatOp::Sub),
            AtomicOp::FMin => Combiner::Math(Math::MinNum),
            AtomicOp::FMax => Combiner::Math(Math::MaxNum),
            AtomicOp::FMinimum => Combiner::Math(Math::Minimum),
            AtomicOp::FMaximum => Combiner::Math(Math::Maximum),
            AtomicOp::Other(name) => return refuse(format!("atomicrmw {name}")),
        };
        self.value_ops().combine(&combiner, operands, ty)
    }
}
