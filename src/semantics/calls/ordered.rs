//! Volatile and atomic accesses and fences, which are events like calls.

use crate::ir::{self, AtomicOp, AttributeKind, FloatOp, IntOp, Math, Operand, Operation, Ordering, Type};
use crate::semantics::effects::{Event, OrderedAccess, Signature};
use crate::semantics::encoder::Encoder;
use crate::semantics::memory::{AccessKind, Change, Footprint, Pointer, size_of};
use crate::semantics::ops::Combiner;
use crate::semantics::{Lane, Result, Scope, Value, refuse};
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
                let mut ops = self.memory_ops();
                let target = ops.resolve_load(always, (operands[0][0], &pointer.ty), access.align, ty)?;
                ops.read_value(&target, ty)
            }
            Operation::Store { pointer, value, access } if is_plain(access) => self
                .memory_ops()
                .store(always, (operands[1][0], &pointer.ty), access.align, &operands[0], &value.ty)
                .map(|()| Vec::new()),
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
            _ => refuse("cmpxchg"),
        }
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
        let kind = if new.is_some() { AccessKind::Write } else { AccessKind::Read };
        self.memory_ops().check_ordered_access(&target, size, kind, &operand.ty, volatile);
        let mut passed = self.pass("the pointer", &[pointer], &operand.ty)?;
        if what != OrderedAccess::Store {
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
        self.synchronize(event, ordering);
        new.map_or(Ok(()), |new| self.memory_ops().write_value(&target, &new, ty))?;
        Ok(old)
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
        let combiner = match operation {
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
