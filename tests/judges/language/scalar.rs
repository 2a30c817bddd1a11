//! The operations that do not touch memory.
//!
//! From above, what is computed from undef is undef, or poison if it can be. From below, undef takes one value.

use super::program::{Arithmetic, Predicate, Type};
use super::promise::Promise;
use super::state::{State, Stop};
use super::value::{Pointer, Value};
use super::world::Question;

const ARBITRARY: u32 = 0x5a5a_5a5b;

fn holds(predicate: Predicate, left: u64, right: u64) -> Value {
    Value::of(u32::from(match predicate {
        Predicate::Equal => left == right,
        Predicate::Unequal => left != right,
        Predicate::Less => left < right,
    }))
}

impl State<'_> {
    /// One use of a number, or else what is computed from it.
    fn bits(&self, value: Value, kind: Type) -> Result<u32, Value> {
        match value {
            Value::Bits { undef: 1.., .. } if self.is_above() => Err(Value::UNDEF),
            Value::Bits { bits, undef } => Ok((bits | undef & ARBITRARY) & kind.mask()),
            Value::Poison | Value::Pointer(_) => Err(Value::Poison),
        }
    }

    fn both(&self, left: Value, right: Value, kind: Type) -> Result<(u32, u32), Value> {
        if right == Value::Poison {
            Err(right)
        } else {
            Ok((self.bits(left, kind)?, self.bits(right, kind)?))
        }
    }

    pub fn integer(
        &self,
        by: Arithmetic,
        [left, right]: [Value; 2],
        kind: Type,
        promises: &[Promise],
    ) -> Value {
        let must_fit = promises.contains(&Promise::NoUnsignedWrap);
        let exact = match (self.both(left, right, kind), by) {
            (Err(_), _) if must_fit => return Value::Poison,
            (Err(value), _) => return value,
            (Ok((left, right)), Arithmetic::Add) => u64::from(left) + u64::from(right),
            (Ok((left, right)), Arithmetic::Xor) => (left ^ right).into(),
            (Ok((left, right)), Arithmetic::And) => (left & right).into(),
        };
        if must_fit && exact > kind.mask().into() {
            Value::Poison
        } else {
            Value::of(exact as u32 & kind.mask())
        }
    }

    /// A float that is no NaN. Those are left to the judge of arithmetic.
    pub fn float(&self, value: Value) -> Result<f32, Stop> {
        self.world.leave_out();
        value.number().map(f32::from_bits).filter(|it| !it.is_nan()).ok_or(Stop::Unclear)
    }

    pub fn multiply(&self, left: Value, right: Value) -> Result<Value, Stop> {
        if left == Value::Poison || right == Value::Poison {
            return Ok(Value::Poison);
        }
        let product = Value::of((self.float(left)? * self.float(right)?).to_bits());
        self.float(product).and(Ok(product))
    }

    pub fn select(&self, condition: Value, chosen: Value, other: Value) -> Value {
        match condition.number() {
            Some(0) => other,
            Some(_) => chosen,
            None => Value::Poison,
        }
    }

    pub fn freeze(&self, value: Value, kind: Type) -> Value {
        let value = if value == Value::Poison { Value::UNDEF } else { value };
        self.bits(value, kind).map_or_else(|value| value, Value::of)
    }

    pub fn cast(&mut self, value: Value, from: Type, to: Type) -> Result<Value, Stop> {
        self.inspect(value)?;
        Ok(match value {
            Value::Pointer(pointer) if pointer.is_local() && self.is_above() => Value::UNDEF,
            Value::Pointer(pointer) => Value::of(self.place(pointer) as u32 & to.mask()),
            _ => self.bits(value, from).map_or_else(|value| value, |bits| Value::of(bits & to.mask())),
        })
    }

    /// The address of a pointer, in a run from below.
    fn place(&mut self, pointer: Pointer) -> u64 {
        let is_shared =
            self.object(pointer).has_markers && self.world.ask_all(Question::SharedSlots, &[false, true]);
        self.has_shared_slots |= is_shared;
        if is_shared {
            (1u64 << 16).wrapping_add_signed(pointer.offset.into())
        } else {
            self.address(pointer)
        }
    }

    pub fn compare(
        &mut self,
        predicate: Predicate,
        [left, right]: [Value; 2],
        kind: Type,
    ) -> Result<Value, Stop> {
        if kind != Type::Pointer {
            let compare = |(left, right): (u32, u32)| holds(predicate, left.into(), right.into());
            return Ok(self.both(left, right, kind).map_or_else(|value| value, compare));
        }
        self.inspect(left)?;
        self.inspect(right)?;
        let (Value::Pointer(left), Value::Pointer(right)) = (left, right) else {
            return if [left, right].contains(&Value::Poison) { Ok(Value::Poison) } else { self.unknown() };
        };
        if !self.is_above() {
            return Ok(holds(predicate, self.place(left), self.place(right)));
        }
        let is_fixed = if !left.is_local() && !right.is_local() {
            true
        } else if left.object == right.object {
            predicate != Predicate::Less || self.holds(left, 0) && self.holds(right, 0)
        } else {
            let is_inside = |it: Pointer| it.is_null() || self.holds(it, 1);
            let are_apart = left.is_null() || right.is_null() || self.have_met(left.object, right.object);
            predicate != Predicate::Less && is_inside(left) && is_inside(right) && are_apart
        };
        Ok(if is_fixed { holds(predicate, self.address(left), self.address(right)) } else { Value::UNDEF })
    }

    pub fn offset(
        &self,
        [base, index]: [Value; 2],
        kind: Type,
        stride: u32,
        promises: &[Promise],
    ) -> Result<Value, Stop> {
        let (Value::Pointer(base), Some(index)) = (base, index.number()) else {
            return if [base, index].contains(&Value::Poison) { Ok(Value::Poison) } else { self.unknown() };
        };
        let unused = 32 - kind.bits();
        let index = (index << unused) as i32 >> unused;
        let result = base.plus(index * stride as i32);
        let is_inside = index == 0 || self.holds(base, 0) && self.holds(result, 0);
        let sum = (i64::from(index) as u64)
            .checked_mul(stride.into())
            .and_then(|it| it.checked_add(self.address(base)));
        let wraps = sum.is_none() || self.is_above() && base.is_local() && !is_inside;
        let is_poison = promises.contains(&Promise::InBounds) && !is_inside
            || promises.contains(&Promise::NoUnsignedWrap) && wraps;
        Ok(if is_poison { Value::Poison } else { Value::Pointer(result) })
    }
}
