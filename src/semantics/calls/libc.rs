//! The functions of the C library that compute on integers, or copy, fill and scan bytes (C17, 7.4, 7.22.6 and 7.24,
//! and POSIX for the rest).
//!
//! A scan is followed for some bytes. What a longer one gives is asked of an unknown function that only reads.

use super::builtins::Builtin;
use super::site::Site;
use crate::ir::effects::{ARGUMENTS, READS};
use crate::ir::{
    Attribute, AttributeKind, AttributeValue, Attributes, Call, Constant, Intrinsic, Operand, Type,
};
use crate::semantics::encoder::Encoder;
use crate::semantics::memory::{AccessKind, Pointer};
use crate::semantics::ops::last_width;
use crate::semantics::{Lane, Result, Value};
use crate::term::{Sort, Term};

/// How many bytes are scanned while it is not known whether the scan goes on.
const UNCERTAIN_BYTES: u64 = 8;
/// How many are scanned at most.
const COMPARED_BYTES: u64 = 64;
const STRING_BYTES: u64 = 1024;

const BYTE: Type = Type::Int(8);

/// One more than the position of the first of some bits that is set, or zero.
fn first_set<'t>(value: Term<'t>, positions: impl DoubleEndedIterator<Item = u32>) -> Term<'t> {
    let zero = value.terms().integer(32, 0);
    positions.rev().fold(zero, |later, position| value.bit(position).ite(zero.int(position + 1), later))
}

impl<'t> Encoder<'t> {
    pub(super) fn builtin(
        &mut self,
        builtin: Builtin,
        site: &Site<'_>,
        arguments: &[Value<'t>],
        ty: &Type,
    ) -> Result<Value<'t>> {
        let (first, call) = (arguments[0][0], site.call);
        let (value, never) = (first.value, self.terms.boolean(false));
        let computed = |value| Lane::new(value).inheriting(&[first]);
        Ok(vec![match builtin {
            // C leaves the least integer undefined, and LLVM makes it poison.
            Builtin::Abs => {
                let operands = [vec![first], vec![Lane::new(!never)]];
                self.value_ops().intrinsic(&Intrinsic::Abs, call, &operands, ty)?[0]
            }
            Builtin::Ffs => computed(first_set(value, 0..value.width())),
            Builtin::Fls => computed(first_set(value, (0..value.width()).rev())),
            Builtin::ToAscii => computed(value & value.int(0x7F)),
            Builtin::IsAscii => computed(self.truth(value.ult(value.int(0x80)))),
            Builtin::IsDigit => computed(self.truth((value - value.int(b'0')).ult(value.int(10)))),
            Builtin::MemCpy | Builtin::MemPCpy => {
                self.transfer_as(Intrinsic::MemCpy, call, arguments, [0, 1, 2])?;
                let (to, from, size) =
                    (Pointer::of(value), Pointer::of(arguments[1][0].value), arguments[2][0]);
                let is_in_place = to.address.same(from.address) & !size.value.equals(0);
                self.path.undefined_if(is_in_place, "the operands of {} overlap");
                let end = Lane::new(to.plus(size.value.unsigned_to(to.address.width())).term());
                if builtin == Builtin::MemPCpy { end.inheriting(&[first]) } else { first }
            }
            Builtin::MemMove => {
                self.transfer_as(Intrinsic::MemMove, call, arguments, [0, 1, 2]).map(|()| first)?
            }
            Builtin::MemSet => {
                self.transfer_as(Intrinsic::MemSet, call, arguments, [0, 1, 2]).map(|()| first)?
            }
            Builtin::BCopy => {
                return self.transfer_as(Intrinsic::MemMove, call, arguments, [1, 0, 2]).map(|()| Vec::new());
            }
            Builtin::BZero => {
                let (mut call, mut arguments) = (call.clone(), arguments.to_vec());
                call.arguments.push(Operand::constant(&BYTE, Constant::Zero));
                arguments.push(vec![Lane::new(self.terms.integer(8, 0))]);
                return self
                    .transfer_as(Intrinsic::MemSet, &call, &arguments, [0, 2, 1])
                    .map(|()| Vec::new());
            }
            Builtin::MemCmp => {
                let order = self.compare_bytes(site, arguments, ty)?;
                let number = self.truth(!order.value.equals(0));
                let magnitude = number.extract(0, 31);
                let magnitude =
                    (magnitude.equals(0) & !order.value.top_bit()).ite(magnitude.int(1), magnitude);
                let signed = order.value.top_bit().concat(magnitude);
                Lane::new(order.value.equals(0).ite(number, signed)).poisoned(order.poison)
            }
            Builtin::BCmp => {
                let order = self.compare_bytes(site, arguments, ty)?;
                Lane::new(self.truth(!order.value.equals(0))).poisoned(order.poison)
            }
            Builtin::StrLen | Builtin::StrNLen => self.string_length(site, arguments, ty)?,
        }])
    }

    /// An `int` that is zero unless the condition holds, and then any other number.
    fn truth(&mut self, condition: Term<'t>) -> Term<'t> {
        let any = self.choices.arbitrary(Sort::Bits(32), &[condition]).value;
        condition.ite(any.equals(0).ite(any.int(1), any), any.int(0))
    }

    /// Does what an intrinsic does, given the positions of the destination, the source or the byte, and the size.
    fn transfer_as(
        &mut self,
        intrinsic: Intrinsic,
        call: &Call,
        arguments: &[Value<'t>],
        positions: [usize; 3],
    ) -> Result<()> {
        let mut values = positions.map(|position| arguments[position].clone()).to_vec();
        if intrinsic == Intrinsic::MemSet {
            values[1][0].value = values[1][0].value.extract(0, 8);
        }
        values.push(vec![Lane::new(self.terms.boolean(false))]);
        let arguments = positions.map(|position| call.arguments[position].clone()).to_vec();
        let call = Call { arguments, attributes: Attributes::default(), ..call.clone() };
        self.memory_ops().memory_intrinsic(&intrinsic, &call, &values, &Type::Void).map(drop)
    }

    /// The byte at an offset from the pointer, which is read where `active` holds.
    fn byte_at(&mut self, active: Term<'t>, pointer: Lane<'t>, ty: &Type, offset: u64) -> Result<Lane<'t>> {
        let pointer = Lane { value: Pointer::of(pointer.value).offset_by(offset).term(), ..pointer };
        let mut ops = self.memory_ops();
        let target = ops.resolve_load(active, (pointer, ty), 1, &BYTE)?;
        Ok(ops.read_value(&target, &BYTE)?[0])
    }

    /// Runs a step only on the runs where a condition holds. The step must leave memory alone.
    fn only_if<R>(&mut self, condition: Term<'t>, step: impl FnOnce(&mut Self) -> R) -> R {
        let reached = self.path.reached();
        self.path.set_reached(reached & condition);
        let result = step(self);
        self.path.set_reached(reached);
        result
    }

    /// What the function of this name gives on the runs where its scan `is_long`.
    fn long_scan(
        &mut self,
        is_long: Term<'t>,
        name: &str,
        call: &Call,
        arguments: &[Value<'t>],
        ty: &Type,
    ) -> Result<Lane<'t>> {
        if is_long.is_false() {
            return Ok(Lane::new(self.terms.integer(last_width(ty)?, 0)));
        }
        let word = |kind, number| Attribute::new(kind, AttributeValue::Number(number));
        let of_parameter = |own: &Operand| match own.ty {
            Type::Pointer { .. } => vec![word(AttributeKind::Captures, 0)],
            _ => Vec::new(),
        };
        let known = Attributes {
            function: vec![
                word(AttributeKind::Memory, ARGUMENTS & READS),
                word(AttributeKind::NoCallback, 0),
                word(AttributeKind::NoFree, 0),
                word(AttributeKind::NoSync, 0),
                word(AttributeKind::NoUnwind, 0),
                word(AttributeKind::WillReturn, 0),
            ],
            result: Vec::new(),
            parameters: call.arguments.iter().map(of_parameter).collect(),
        };
        let call = Call { attributes: Attributes::default(), tail: false, ..call.clone() };
        let site = Site { name, call: &call, attributes: &[&known] };
        Ok(self.only_if(is_long, |this| this.unknown_call(&site, Vec::new(), arguments, ty))?[0])
    }

    /// A number with the sign that `memcmp` gives. All the bytes may be read, so all must be there, and any that is
    /// poison makes the result so.
    fn compare_bytes(&mut self, site: &Site<'_>, arguments: &[Value<'t>], ty: &Type) -> Result<Lane<'t>> {
        let size =
            self.choices.well_defined(&mut self.path, arguments[2][0], "the size in {} is poison or undef");
        let (pointer_type, size, pointers) =
            (&site.call.arguments[0].ty, size.value, [0, 1].map(|at| arguments[at][0]));
        for pointer in pointers {
            let mut ops = self.memory_ops();
            let target = ops.resolve(!size.equals(0), pointer, pointer_type, 1)?;
            let width = Pointer::of(pointer.value).address.width();
            ops.check_access(&target, size.unsigned_to(width), AccessKind::Read, pointer_type);
        }
        let count = match size.small_value() {
            Some(size) if size <= COMPARED_BYTES.into() => size as u64,
            Some(_) => 0,
            None => UNCERTAIN_BYTES,
        };
        let mut order = Lane::new(self.terms.integer(32, 0));
        for offset in (0..count).rev() {
            let active = size.int(offset).ult(size);
            let a = self.byte_at(active, pointers[0], pointer_type, offset)?;
            let b = self.byte_at(active, pointers[1], pointer_type, offset)?;
            let own = a.value.ult(b.value).ite(order.value.int(-1), order.value.int(1));
            let value = (active & !a.value.same(b.value)).ite(own, order.value);
            order = Lane { value, ..order }.poisoned(active & (a.poison | b.poison));
        }
        let is_long = size.int(count).ult(size);
        let long = self.long_scan(is_long, "memcmp", site.call, arguments, ty)?;
        let [a, b] = pointers.map(|pointer| Pointer::of(pointer.value).place().term());
        Ok(Lane::select(is_long, Lane { value: a.same(b).ite(long.value.int(0), long.value), ..long }, order))
    }

    /// `strlen` or `strnlen`, as a loop that branches on each byte.
    fn string_length(&mut self, site: &Site<'_>, arguments: &[Value<'t>], ty: &Type) -> Result<Lane<'t>> {
        let limit = (arguments.get(1)).map(|size| {
            self.choices.well_defined(&mut self.path, size[0], "the size in {} is poison or undef").value
        });
        let zero = self.terms.integer(last_width(ty)?, 0);
        let is_allowed = |offset: u64| limit.map_or(zero.equals(0), |limit| limit.int(offset).ult(limit));
        let (mut goes_on, mut ends, mut uncertain) = (is_allowed(0), Vec::new(), 0);
        ends.push(!goes_on);
        while !goes_on.is_false() && uncertain < UNCERTAIN_BYTES && (ends.len() as u64) < STRING_BYTES {
            let offset = ends.len() as u64 - 1;
            let byte = self.byte_at(goes_on, arguments[0][0], &site.call.arguments[0].ty, offset)?;
            let byte = self.only_if(goes_on, |this| {
                this.choices.well_defined(&mut this.path, byte, "{} reads a byte that is poison or undef")
            });
            ends[offset as usize] |= byte.value.equals(0);
            ends.push(!is_allowed(offset + 1));
            goes_on &= !byte.value.equals(0) & is_allowed(offset + 1);
            uncertain += u64::from(!goes_on.is_true());
        }
        let scanned = zero.int(ends.len() - 1);
        let long = self.long_scan(goes_on, site.name, site.call, arguments, ty)?.value;
        let long = long.ult(scanned).ite(scanned, long);
        let length =
            ends.iter().enumerate().rev().fold(long, |later, (at, ends)| ends.ite(zero.int(at), later));
        Ok(Lane::new(length))
    }
}
