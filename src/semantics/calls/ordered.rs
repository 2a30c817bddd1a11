//! Volatile and atomic accesses and fences, which are events like calls.

use crate::ir::{Access, FloatOp, IntFlags, IntOp, Operand, Operation, Ordering, Type};
use crate::semantics::Scope;
use crate::semantics::effects::{Act, Event, Leak};
use crate::semantics::encoder::Encoder;
use crate::semantics::memory::{CODE_BITS, Change, Pointer, Reach, is_rare, size_of};
use crate::semantics::ops::Control;
use crate::semantics::{Lane, Result, Value, refuse};
use crate::verdict::Reason;

impl<'t> Encoder<'t> {
    /// An operation on memory, and the values of its pointer and then of its other operands.
    pub fn access(
        &mut self,
        operation: &'t Operation,
        operands: &[Value<'t>],
        ty: &Type,
    ) -> Result<Value<'t>> {
        let (always, is_plain) = (self.terms.boolean(true), |access: &Access| {
            !access.volatile && access.ordering == Ordering::NotAtomic
        });
        match operation {
            Operation::Load { pointer, access } if is_plain(access) => {
                let target = self.aim_load(always, (operands[0][0], &pointer.ty), access.align, ty)?;
                self.fetch(&target, ty)
            }
            Operation::Store { pointer, value, access } if is_plain(access) => self
                .store(always, (operands[0][0], &pointer.ty), access.align, &operands[1], &value.ty)
                .map(|()| Vec::new()),
            Operation::Load { pointer, access } => {
                self.ordered("load", (pointer, operands[0][0]), access, ty, |_, _| Ok(None))
            }
            Operation::Store { pointer, value, access } => {
                self.ordered("store", (pointer, operands[0][0]), access, &value.ty, |_, _| {
                    Ok(Some(operands[1].clone()))
                })?;
                if access.volatile {
                    let outcome = self.world.outside.function("outcome", self.state.clock, CODE_BITS);
                    if self.is_within("willreturn") {
                        self.undefined_if(is_rare(outcome), "{} does not return, in spite of `willreturn`");
                    }
                    self.stop_if(is_rare(outcome), outcome);
                }
                Ok(Vec::new())
            }
            Operation::AtomicRmw { operation, pointer, access, .. } => {
                let update = |this: &mut Self, old: &Value<'t>| {
                    this.updated(&operation.to_string(), &[old.clone(), operands[1].clone()], ty).map(Some)
                };
                self.ordered("read-modify-write", (pointer, operands[0][0]), access, ty, update)
            }
            Operation::Fence { ordering, scope } => {
                let event =
                    self.event("a fence".to_owned(), format!("fence {ordering:?} {scope}"), Vec::new());
                self.synchronize(event, *ordering);
                Ok(Vec::new())
            }
            _ => refuse("cmpxchg"),
        }
    }

    /// Gives what is read. `update` gives what is written, from that.
    fn ordered(
        &mut self,
        what: &str,
        (operand, pointer): (&Operand, Lane<'t>),
        access: &Access,
        ty: &Type,
        update: impl FnOnce(&mut Self, &Value<'t>) -> Result<Option<Value<'t>>>,
    ) -> Result<Value<'t>> {
        let target = self.aim(self.terms.boolean(true), pointer, &operand.ty, access.align)?;
        let signature =
            format!("{what} {ty} {} {:?} {} {}", access.volatile, access.ordering, access.scope, operand.ty);
        let old = self.answer(&signature, self.state.clock + self.state.clock.int(1), ty)?;
        let new = update(self, &old)?;
        let size = Pointer::of(pointer.value).address.int(size_of(ty)?);
        let act = if new.is_some() { Act::Write } else { Act::Read };
        let first_touch = self.behaviour.effects.touches.len();
        // A volatile access may use any address, and shows which.
        if access.volatile {
            for &(when, case) in &target.cases {
                self.touch(when, case, Some(size), act);
                self.touch(when, case, None, Act::Leak(Leak::ADDRESS));
            }
        } else {
            self.permit(&target, size, act, &operand.ty);
        }
        self.behaviour.effects.touches[first_touch..].iter_mut().for_each(|touch| touch.is_ordered = true);
        let mut passed = self.pass("the pointer", &[pointer], &operand.ty)?;
        if what != "store" {
            let held = self.fetch(&target, ty)?;
            passed.extend(self.pass("the memory", &held, ty)?);
        }
        if let Some(new) = &new {
            let written = self.pass("the value", new, ty)?;
            // Another thread can follow a pointer as soon as it is written.
            for pointer in written.iter().filter(|passed| passed.is_pointer) {
                self.history().let_out(Pointer::of(pointer.lane.value));
            }
            passed.extend(written);
        }
        let name = format!("{} {what}", if access.volatile { "a volatile" } else { "an atomic" });
        let event = self.event(name, signature, passed);
        self.synchronize(event, access.ordering);
        new.map_or(Ok(()), |new| self.put(&target, &new, ty))?;
        Ok(old)
    }

    /// Beyond `monotonic`, other threads get to see, change and free all that they can reach.
    fn synchronize(&mut self, mut event: Event<'t>, ordering: Ordering) {
        let always = self.terms.boolean(true);
        if ordering != Ordering::NotAtomic {
            let scope = if ordering == Ordering::Unordered { Scope::Call } else { Scope::Memory };
            self.doubt(always, scope, Reason::Atomic, "the memory model may permit it".to_owned());
        }
        if ordering > Ordering::Monotonic {
            event.reach = Reach { beyond_arguments: Some(self.history().escaped()), arguments: Vec::new() };
            self.change(
                always,
                Change::Call { number: event.number, writes: event.reach.clone(), frees: true },
            );
        }
        self.behaviour.effects.events.push(event);
    }

    /// What `atomicrmw` writes. The operands are the old value and its own.
    fn updated(&mut self, operation: &str, operands: &[Value<'t>], ty: &Type) -> Result<Value<'t>> {
        let mut int =
            |op| self.lanewise(operands, |this, lanes| this.int_binary(op, IntFlags::default(), lanes));
        let function = match operation {
            "xchg" => return Ok(operands[1].clone()),
            "add" => return Ok(int(IntOp::Add)),
            "sub" => return Ok(int(IntOp::Sub)),
            "and" => return Ok(int(IntOp::And)),
            "or" => return Ok(int(IntOp::Or)),
            "xor" => return Ok(int(IntOp::Xor)),
            "fadd" | "fsub" => {
                let op = if operation == "fadd" { FloatOp::Add } else { FloatOp::Sub };
                return Ok(
                    self.lanewise(operands, |this, lanes| this.float_binary(op, lanes, Control::DEFAULT))
                );
            }
            "fmax" => "maxnum",
            "fmin" => "minnum",
            "fmaximum" | "fminimum" => &operation[1..],
            _ => return refuse(format!("atomicrmw {operation}")),
        };
        self.math(function, operands, ty, Control::DEFAULT)?.map_or_else(|| refuse("atomicrmw"), Ok)
    }
}
