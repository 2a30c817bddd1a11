//! What happens as a call begins and ends, whatever the callee is.

use super::access::Manner;
use super::promise::{Captured, Promise, Promises};
use super::state::{Frame, State, Stop, forbid};
use super::value::{Byte, CAPACITY, Pointer, Storage, Value};

/// That of the type in `byval` and `sret`, and its alignment.
const STRUCT_SIZE: u32 = 4;

impl<'p> State<'p> {
    /// Applies the promises about a value: first those that make poison, and then those that forbid it.
    pub fn limit(&mut self, mut value: Value, promises: Promises) -> Result<Value, Stop> {
        for promise in promises.each() {
            let is_broken = match (promise, value) {
                (Promise::NonNull, Value::Pointer(it)) => {
                    self.address(it) == 0 || self.is_above() && it.is_local() && !self.holds(it, 0)
                }
                (Promise::Align(align), Value::Pointer(it)) => !self.is_aligned(it, align),
                (Promise::Below(end), Value::Bits { bits, undef }) => bits >= end || undef != 0,
                (Promise::NonNull | Promise::Align(_), _) => true,
                _ => false,
            };
            if is_broken {
                // Whether undef becomes poison as a whole is open.
                value = if value.is_defined() || value == Value::Poison {
                    Value::Poison
                } else {
                    self.unknown()?
                };
            }
        }
        for promise in promises.each() {
            match (promise, value) {
                (Promise::NoUndef, _) => forbid(!value.is_defined(), "noundef")?,
                (Promise::DereferenceableOrNull(_), Value::Pointer(it)) if it.is_null() => {}
                (
                    Promise::Dereferenceable(size) | Promise::DereferenceableOrNull(size),
                    Value::Pointer(it),
                ) => {
                    self.dereference(it, size)?;
                }
                (Promise::StructReturn, Value::Pointer(it)) if self.is_above() => {
                    self.dereference(it, STRUCT_SIZE)?;
                    let is_constant = self.object(it).storage == Storage::Constant;
                    forbid(is_constant || !self.is_aligned(it, STRUCT_SIZE.into()), "sret")?;
                }
                (Promise::Dereferenceable(_), _) => forbid(true, "dereferenceable")?,
                (Promise::DereferenceableOrNull(_) | Promise::StructReturn | Promise::Initializes(..), _) => {
                    self.doubt(!value.is_defined(), "an undefined pointer is passed")?;
                }
                _ => {}
            }
        }
        Ok(value)
    }

    fn dereference(&mut self, pointer: Pointer, size: u32) -> Result<(), Stop> {
        let object = self.object(pointer);
        forbid(
            !self.holds(pointer, size) || !object.is_alive && object.storage == Storage::Heap,
            "dereferenceable",
        )?;
        self.doubt(!object.is_alive || !self.rights(pointer).reads(), "dereferenceable")?;
        self.object_mut(pointer).is_pinned = true;
        Ok(())
    }

    /// Begins a call, and gives the arguments as the callee has them.
    pub fn enter(
        &mut self,
        promises: Promises<'p>,
        arguments: &[(Value, Promises<'p>)],
    ) -> Result<Vec<Value>, Stop> {
        let (first_object, depth) = (self.objects.len(), self.frames.len() + 1);
        let mut values = Vec::with_capacity(arguments.len());
        for &(mut value, promises) in arguments {
            for promise in promises.each() {
                if let Promise::ByValue(align) = promise {
                    value = self.copy(value, align, depth)?;
                    break;
                }
            }
            values.push(self.limit(value, promises)?);
        }
        let (first_access, first_loan) = (self.accesses.len(), self.loans.len());
        self.frames.push(Frame { promises, first_access, first_object, first_loan });
        for (value, (_, promises)) in values.iter_mut().zip(arguments) {
            if let Value::Pointer(pointer) = value {
                *pointer = self.lend(*pointer, Some(depth), *promises);
                self.store_back(*pointer, *promises)?;
            }
        }
        Ok(values)
    }

    fn copy(&mut self, original: Value, align: u64, owner: usize) -> Result<Value, Stop> {
        let manner = Manner { align: if self.is_above() { align } else { 1 }, ..Manner::PLAIN };
        let bytes = self.read_block(original, STRUCT_SIZE, manner)?;
        let pointer = self.allocate(Storage::Copy, STRUCT_SIZE, align)?;
        self.begin_lifetime(pointer);
        let copy = self.object_mut(pointer);
        (copy.bytes, copy.owner) = (bytes, owner);
        Ok(Value::Pointer(pointer))
    }

    /// Only a `load` is said to be allowed on an alloca outside its lifetime.
    pub fn read_block(
        &mut self,
        from: Value,
        size: u32,
        manner: Manner<'p>,
    ) -> Result<[Byte; CAPACITY], Stop> {
        self.doubt(matches!(from, Value::Pointer(it) if !self.object(it).is_alive), "a dead object is used")?;
        self.read(from, size, manner)
    }

    /// What `writable` does. How that access goes with other promises is open, so from below it breaks none.
    fn store_back(&mut self, pointer: Pointer, promises: Promises) -> Result<(), Stop> {
        let size = promises.each().filter_map(|promise| match promise {
            Promise::Dereferenceable(size) | Promise::DereferenceableOrNull(size) => Some(size),
            Promise::StructReturn | Promise::ByValue(_) => Some(STRUCT_SIZE),
            _ => None,
        });
        let Some(size) = size.max().filter(|_| promises.has(Promise::Writable) && !pointer.is_null()) else {
            return Ok(());
        };
        forbid(self.object(pointer).storage == Storage::Constant, "writable")?;
        if self.is_above() {
            let bytes = self.read(Value::Pointer(pointer), size, Manner::PLAIN)?;
            self.write(Value::Pointer(pointer), &bytes[..size as usize], Manner::IMPLIED)?;
        }
        Ok(())
    }

    /// Ends the innermost call.
    pub fn leave(&mut self, mut end: Result<Value, Stop>) -> Result<Value, Stop> {
        let (frame, depth) = (*self.frames.last().unwrap(), self.frames.len());
        match end {
            Ok(_) => forbid(frame.promises.has(Promise::NoReturn), "noreturn")?,
            Err(Stop::Unwinds) => forbid(frame.promises.has(Promise::NoUnwind), "nounwind")?,
            Err(Stop::Hangs) => {
                return forbid(self.any_frame_has(Promise::WillReturn), "willreturn").and(end);
            }
            Err(Stop::Undefined(_) | Stop::Unclear) => return end,
        }
        if let Ok(Value::Pointer(pointer)) = &mut end {
            *pointer = self.hand_back(*pointer, depth)?;
        }
        for index in frame.first_loan..self.loans.len() {
            if self.loans[index].depth == Some(depth) {
                self.settle(index as u16, end.is_ok())?;
            }
        }
        self.loans[frame.first_loan..].iter_mut().for_each(|loan| loan.has_ended = true);
        for object in &mut self.objects[frame.first_object..] {
            object.is_alive &= object.storage == Storage::Heap;
        }
        self.frames.pop();
        self.limit(end?, frame.promises)
    }

    /// Frees a result from the promise that only the result captures.
    fn hand_back(&mut self, pointer: Pointer, depth: usize) -> Result<Pointer, Stop> {
        let captures = self.loans_of(pointer).find(|(_, it)| it.depth == Some(depth) && !it.has_ended);
        let Some((_, &loan)) = captures else { return Ok(pointer) };
        let has = |captured| loan.promises.has(Promise::Captures(captured));
        self.doubt(has(Captured::Nothing) || has(Captured::Address), "captures")?;
        let is_limited = has(Captured::ReadProvenance) || !self.rights(pointer).writes();
        let is_freed = has(Captured::ThroughResult) && !(is_limited && self.is_above());
        Ok(if is_freed { Pointer { loan: loan.pointer.loan, ..pointer } } else { pointer })
    }

    /// Spoils the bytes that a parameter's attributes leave unspecified.
    fn settle(&mut self, index: u16, returns: bool) -> Result<(), Stop> {
        let loan = self.loans[usize::from(index)];
        let pointer = Pointer { loan: Some(index), ..loan.pointer };
        for promise in loan.promises.each().filter(|_| returns) {
            let Promise::Initializes(start, end) = promise else { continue };
            for at in (start..end).map(|offset| pointer.plus(offset)) {
                if self.is_initialized_through(index, at.object, at.offset) {
                    continue;
                }
                // The LangRef says undef, but then the attribute could not be dropped where memory holds poison.
                if self.is_above() {
                    self.write(Value::Pointer(at), &[Byte::Poison], Manner::IMPLIED)?;
                } else if self.holds(at, 1) && self.object(at).storage != Storage::Constant {
                    self.object_mut(at).bytes[at.offset as usize] = Byte::Undef;
                }
            }
        }
        if loan.promises.has(Promise::DeadOnReturn) || !returns && loan.promises.has(Promise::DeadOnUnwind) {
            for offset in 0..CAPACITY {
                let mut writes =
                    self.accesses.iter().filter(|it| it.writes && it.covers(pointer.object, offset as i32));
                if writes.any(|it| self.is_based_on(it.pointer, index)) {
                    self.object_mut(pointer).bytes[offset] = Byte::Poison;
                }
            }
        }
        Ok(())
    }
}
