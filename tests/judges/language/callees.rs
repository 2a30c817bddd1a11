//! What callees without a body do: the library's by their specification, and the others as the world says.

use super::access::Manner;
use super::program::{Arithmetic, Function, Predicate, Type};
use super::promise::{Captured, Promise, Rights};
use super::state::{Event, State, Stop, forbid};
use super::value::{self, Byte, CAPACITY, ERRNO, NULL, SLOT, Storage, VARIABLE, Value};
use super::world::Question;

const ERANGE: u32 = 34;

#[derive(Clone, Copy, Debug)]
enum Place {
    Argument,
    PastArgument,
    Variable,
    /// Where the pointer that callees keep points.
    Kept,
    /// Where the pointer in `@slot` points.
    Published,
    Null,
}

/// The menu of an unknown callee. It orders from it whatever its attributes say, and the run finds out if they lie.
#[derive(Clone, Copy, Debug)]
enum Action {
    Nothing,
    Read(Place),
    Write(Place),
    Free(Place),
    Keep,
    Publish,
    ShowAddress,
    CompareWithKept,
    Synchronize,
    MakePoison,
    Unwind,
    NeverReturn,
}

const MENU: [Action; 21] = {
    use {Action::*, Place::*};
    [
        Nothing,
        Read(Argument),
        Write(Argument),
        Keep,
        Read(Kept),
        Write(Kept),
        Write(Variable),
        Read(Variable),
        Read(PastArgument),
        Write(PastArgument),
        Read(Published),
        Write(Published),
        Free(Argument),
        Free(Kept),
        Publish,
        ShowAddress,
        CompareWithKept,
        Synchronize,
        MakePoison,
        Unwind,
        NeverReturn,
    ]
};

impl State<'_> {
    pub fn call_unknown(
        &mut self,
        callee: usize,
        function: &Function,
        arguments: &[Value],
    ) -> Result<Value, Stop> {
        let pointer = function.parameters.iter().position(|it| function.type_of(it.operand) == Type::Pointer);
        let argument = pointer.map_or(Value::at(VARIABLE, 0), |index| arguments[index]);
        let records = self.world.ask(Question::Records { callee }, &[true, false]);
        // A callee that keeps no record is a function of its arguments and of memory.
        let mut turn = 0;
        if records {
            self.use_inaccessible(Rights::Both)?;
            turn = self.trace.iter().filter(|(event, _)| matches!(event, Event::Call(_))).count() % 2;
            self.trace.push((Event::Call(callee), Value::of(0)));
        }
        self.interactions += 1;
        let mut sum = Value::of(1 + 2 * callee as u32 + turn as u32);
        let mut seen: Vec<_> =
            (0..arguments.len()).filter(|&it| Some(it) != pointer).map(|it| arguments[it]).collect();
        for step in 0..2 {
            let action = self.world.ask(Question::Action { callee, turn, step }, &MENU);
            seen.extend(self.act(action, argument, turn, records)?);
            for value in seen.drain(..) {
                self.trace.extend(records.then_some((Event::Datum, value)));
                sum = self.integer(Arithmetic::Add, [sum, value], Type::I32, &[]);
            }
        }
        if function.returns != Some(Type::Pointer) {
            return Ok(if function.returns.is_some() { sum } else { Value::Poison });
        }
        let places = [Place::Argument, Place::Kept, Place::Variable, Place::PastArgument, Place::Null];
        self.locate(self.world.ask(Question::Result { callee, turn }, &places), argument)
    }

    /// Does one thing, and gives the number that the callee learns by it.
    fn act(
        &mut self,
        action: Action,
        argument: Value,
        turn: usize,
        records: bool,
    ) -> Result<Option<Value>, Stop> {
        match action {
            Action::Nothing => {}
            Action::Read(place) => {
                let from = self.locate(place, argument)?;
                return self.load(from, Type::I32, Manner::PLAIN).map(Some);
            }
            Action::Write(place) => {
                let to = self.locate(place, argument)?;
                self.store(to, Value::of(0x1112_1314 << turn), Type::I32, Manner::PLAIN)?;
            }
            Action::Free(place) => {
                let block = self.locate(place, argument)?;
                self.free(block)?;
            }
            Action::Keep => {
                self.use_inaccessible(Rights::Write)?;
                self.capture(argument, &[Captured::ReadProvenance])?;
                self.kept = argument;
            }
            Action::Publish => self.store(Value::at(SLOT, 0), argument, Type::Pointer, Manner::PLAIN)?,
            Action::ShowAddress => return self.cast(argument, Type::Pointer, Type::I32).map(Some),
            Action::CompareWithKept => {
                let kept = self.locate(Place::Kept, argument)?;
                return self.compare(Predicate::Equal, [argument, kept], Type::Pointer).map(Some);
            }
            Action::Synchronize => {
                self.use_inaccessible(Rights::Both)?;
                forbid(self.any_frame_has(Promise::NoSync), "nosync")?;
            }
            Action::MakePoison => return Ok(Some(Value::Poison)),
            Action::Unwind => return Err(Stop::Unwinds),
            Action::NeverReturn => {
                // LLVM takes a function that must progress and writes nothing to return.
                let must_progress = self.site.must_progress || self.any_frame_has(Promise::MustProgress);
                self.doubt(must_progress && !records, "mustprogress")?;
                return Err(Stop::Hangs);
            }
        }
        Ok(None)
    }

    fn locate(&mut self, place: Place, argument: Value) -> Result<Value, Stop> {
        match place {
            Place::Argument => Ok(argument),
            Place::PastArgument => self.offset([argument, Value::of(4)], Type::I8, 1, &[]),
            Place::Variable => Ok(Value::at(VARIABLE, 0)),
            Place::Null => Ok(Value::at(NULL, 0)),
            Place::Published => self.load(Value::at(SLOT, 0), Type::Pointer, Manner::PLAIN),
            Place::Kept => {
                self.use_inaccessible(Rights::Read)?;
                Ok(match self.kept {
                    _ if self.forbids_inaccessible(Rights::Read) => return self.unknown(),
                    Value::Pointer(pointer) => Value::Pointer(self.lend(pointer, None, Default::default())),
                    kept => kept,
                })
            }
        }
    }

    fn use_inaccessible(&self, rights: Rights) -> Result<(), Stop> {
        forbid(rights.writes() && self.forbids_inaccessible(Rights::Write), "memory")?;
        self.doubt(self.forbids_inaccessible(rights), "memory")
    }

    fn length(&self, value: Value) -> Result<u32, Stop> {
        let length = value.number().ok_or(Stop::Undefined("an undefined length"))?;
        forbid(length as usize > CAPACITY, "out of bounds").and(Ok(length))
    }

    pub fn copy_block(&mut self, [to, from, length]: [Value; 3], may_overlap: bool) -> Result<(), Stop> {
        let length @ 1.. = self.length(length)? else { return Ok(()) };
        let bytes = &mut self.read_block(from, length, Manner::PLAIN)?[..length as usize];
        if let (Value::Pointer(to), Value::Pointer(from), false) = (to, from, may_overlap) {
            let overlaps = to.object == from.object && (1..length).contains(&to.offset.abs_diff(from.offset));
            forbid(overlaps, "memcpy overlaps")?;
            // The pointers may be equal, although LLVM declares them `noalias`.
            let is_equal = (to.object, to.offset) == (from.object, from.offset);
            let is_promised =
                |it| self.loans_of(it).take(1).any(|(_, loan)| loan.promises.has(Promise::NoAlias));
            if is_equal && (is_promised(to) || is_promised(from)) {
                return Err(Stop::Unclear);
            }
        }
        // LLVM makes a small copy with an integer.
        if self.is_above() && [2, 4, 8].contains(&length) && bytes.contains(&Byte::Poison) {
            bytes.fill(Byte::Poison);
        }
        self.write(to, bytes, Manner::PLAIN)
    }

    pub fn fill_block(&mut self, [to, byte, length]: [Value; 3]) -> Result<(), Stop> {
        let length @ 1.. = self.length(length)? else { return Ok(()) };
        self.write(to, &[value::encode(byte, 1)[0]; CAPACITY][..length as usize], Manner::PLAIN)
    }

    /// In each world there is room, and blocks are aligned to 16 bytes.
    pub fn malloc(&mut self) -> Result<Value, Stop> {
        self.world.leave_out();
        self.doubt(self.forbids_inaccessible(Rights::Both), "memory")?;
        let pointer = self.allocate(Storage::Heap, 8, 16)?;
        self.begin_lifetime(pointer);
        Ok(Value::Pointer(pointer))
    }

    pub fn frexp(&mut self, [number, to]: [Value; 2]) -> Result<Value, Stop> {
        let number = self.float(number)?;
        let (fraction, exponent) = match number.to_bits() {
            bits if number.is_normal() => {
                (bits & 0x807f_ffff | 126 << 23, (bits >> 23 & 0xff).wrapping_sub(126))
            }
            bits if number == 0.0 => (bits, 0),
            _ => return Err(Stop::Unclear),
        };
        let manner = Manner { align: if self.is_above() { 4 } else { 1 }, ..Manner::PLAIN };
        self.store(to, Value::of(exponent), Type::I32, manner)?;
        Ok(Value::of(fraction))
    }

    /// In each world libm rounds correctly, and reports an overflow in `errno`.
    pub fn pow(&mut self, [base, exponent]: [Value; 2]) -> Result<Value, Stop> {
        let (base, exponent) = (self.float(base)?, self.float(exponent)?);
        let overflows = base.is_finite() && (base * base).is_infinite();
        // On a call of libm, `memory` stands for a library that leaves `errno` alone.
        let is_quiet = self.frames.iter().any(|frame| frame.promises.effects().any(|it| !it.other.writes()));
        if exponent != 2.0 || overflows && is_quiet {
            return Err(Stop::Unclear);
        }
        if overflows {
            self.store(Value::at(ERRNO, 0), Value::of(ERANGE), Type::I32, Manner::PLAIN)?;
        }
        Ok(Value::of((base * base).to_bits()))
    }

    /// Divides one by a number. Of the status flags, only that for a division by zero is followed.
    pub fn strict_reciprocal(&mut self, divisor: Value) -> Result<Value, Stop> {
        let divisor = self.float(divisor)?;
        self.use_inaccessible(if divisor == 0.0 || self.is_above() { Rights::Both } else { Rights::Read })?;
        self.has_divided_by_zero |= divisor == 0.0;
        self.interactions += 1;
        Ok(Value::of((1.0 / divisor).to_bits()))
    }
}
