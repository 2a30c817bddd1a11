//! What a run knows: its objects, its calls, where its pointers came from, and what it has done.

use std::iter::successors;
use std::ops::Range;

use super::program::{Operand, Order, Type};
use super::promise::{Captured, Promise, Promises, Rights};
use super::value::{Byte, Bytes, CAPACITY, CONSTANT, FREED, GIVEN, LARGE, Pointer, Storage, Value};
use super::world::{Question, World};

/// Which way a run errs, where the LangRef is unclear or the function has a choice.
#[derive(Clone, Copy, PartialEq)]
pub enum Bound {
    /// It allows all that the function may do under any reading.
    Above,
    /// It is something that the function can do under every reading.
    Below,
}

/// Why a function does not return.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stop {
    Undefined(&'static str),
    Unwinds,
    Hangs,
    /// The judge cannot tell.
    Unclear,
}

pub fn forbid(happens: bool, what: &'static str) -> Result<(), Stop> {
    if happens { Err(Stop::Undefined(what)) } else { Ok(()) }
}

#[derive(Clone, PartialEq)]
pub struct Object {
    pub bytes: Bytes,
    pub size: u32,
    pub storage: Storage,
    /// That of a local object has just the alignment that it must.
    pub address: u64,
    pub is_alive: bool,
    pub has_markers: bool,
    /// It has been called dereferenceable, which LLVM takes to last.
    pub is_pinned: bool,
    /// The depth of the call that it belongs to.
    pub owner: usize,
    /// A bit for each object that has been alive while it was.
    pub met: u64,
}

/// One step on a pointer's way. The pointer is *based on* all of them.
#[derive(Clone, Copy)]
pub struct Loan<'p> {
    pub pointer: Pointer,
    /// The depth of the call that it was passed to, or none if it went through memory.
    pub depth: Option<usize>,
    pub promises: Promises<'p>,
    pub has_ended: bool,
}

#[derive(Clone, Copy)]
pub struct Frame<'p> {
    pub promises: Promises<'p>,
    pub first_access: usize,
    pub first_object: usize,
    pub first_loan: usize,
}

/// The instruction of the outermost function that is running. What it says holds for all that its callees do.
#[derive(Clone, Copy, Default)]
pub struct Site<'p> {
    pub time: usize,
    pub promises: &'p [Promise],
    /// When the loop began and which round this is, if the rounds are promised to be independent.
    pub round: Option<(usize, usize)>,
    pub must_progress: bool,
}

#[derive(Clone, Copy)]
pub struct Access<'p> {
    pub pointer: Pointer,
    pub size: u32,
    pub writes: bool,
    pub order: Order,
    pub promises: &'p [Promise],
    pub site: Site<'p>,
    /// It replaced a number by another.
    pub changes: bool,
    /// The lifetime of its object has begun again since.
    pub is_stale: bool,
}

impl Access<'_> {
    pub fn range(&self) -> Range<i32> {
        self.pointer.offset..self.pointer.offset + self.size as i32
    }

    pub fn covers(&self, object: u8, offset: i32) -> bool {
        self.pointer.object == object && self.range().contains(&offset)
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        let (own, others) = (self.range(), other.range());
        self.pointer.object == other.pointer.object && own.start < others.end && others.start < own.end
    }
}

/// An access with `!invariant.group`.
#[derive(Clone, Copy)]
pub struct Invariant {
    pub operand: Operand,
    pub pointer: Pointer,
    pub kind: Type,
    pub value: Value,
}

/// What the outside sees as it happens.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Event {
    Call(usize),
    VolatileLoad(u32),
    VolatileStore(u32),
    Datum,
}

#[derive(Clone, Copy, Debug)]
enum Content {
    Distinct,
    Zeros,
    Pointers,
    Poison,
}

pub struct State<'p> {
    pub bound: Bound,
    pub world: &'p World,
    pub objects: Vec<Object>,
    pub loans: Vec<Loan<'p>>,
    pub frames: Vec<Frame<'p>>,
    pub site: Site<'p>,
    pub accesses: Vec<Access<'p>>,
    pub invariants: Vec<Invariant>,
    pub trace: Vec<(Event, Value)>,
    /// The pointer that the unknown callees keep, in memory that the module cannot reach.
    pub kept: Value,
    /// How often it has done something that may count as progress.
    pub interactions: usize,
    pub has_divided_by_zero: bool,
    pub has_read_uninitialized: bool,
    pub has_shared_slots: bool,
}

impl<'p> State<'p> {
    pub fn new(bound: Bound, world: &'p World) -> Self {
        let mut objects = Vec::with_capacity(GIVEN.len() + 4);
        objects.extend(GIVEN.iter().zip(0..).map(|(given, index)| Object {
            bytes: [Byte::Initial; CAPACITY],
            size: given.size,
            storage: given.storage,
            address: given.address,
            is_alive: index != FREED,
            has_markers: false,
            is_pinned: false,
            owner: 0,
            met: 0,
        }));
        Self {
            bound,
            world,
            objects,
            loans: Vec::new(),
            frames: Vec::new(),
            site: Site::default(),
            accesses: Vec::new(),
            invariants: Vec::new(),
            trace: Vec::new(),
            kept: Value::at(LARGE, 0),
            interactions: 0,
            has_divided_by_zero: false,
            has_read_uninitialized: false,
            has_shared_slots: false,
        }
    }

    pub fn is_above(&self) -> bool {
        self.bound == Bound::Above
    }

    /// Forbids what some reading forbids.
    pub fn doubt(&self, happens: bool, what: &'static str) -> Result<(), Stop> {
        forbid(happens && self.is_above(), what)
    }

    /// A value of which the judge knows nothing.
    pub fn unknown(&self) -> Result<Value, Stop> {
        if self.is_above() { Ok(Value::Poison) } else { Err(Stop::Unclear) }
    }

    pub fn object(&self, pointer: Pointer) -> &Object {
        &self.objects[usize::from(pointer.object)]
    }

    pub fn object_mut(&mut self, pointer: Pointer) -> &mut Object {
        &mut self.objects[usize::from(pointer.object)]
    }

    /// A new object, which is not alive yet.
    pub fn allocate(&mut self, storage: Storage, size: u32, align: u64) -> Result<Pointer, Stop> {
        let index = self.objects.len();
        if index == u64::BITS as usize {
            return Err(Stop::Unclear);
        }
        self.objects.push(Object {
            bytes: [Byte::Undef; CAPACITY],
            size,
            storage,
            address: ((index as u64) << 20) + align,
            is_alive: false,
            has_markers: false,
            is_pinned: false,
            owner: self.frames.len(),
            met: 0,
        });
        Ok(Pointer::to(index as u8, 0))
    }

    pub fn begin_lifetime(&mut self, pointer: Pointer) {
        let alive =
            self.objects.iter().enumerate().filter(|(_, it)| it.is_alive).map(|(index, _)| 1 << index);
        let met: u64 = alive.sum();
        let object = self.object_mut(pointer);
        (object.is_alive, object.bytes) = (true, [Byte::Undef; CAPACITY]);
        object.met |= met;
        for access in &mut self.accesses {
            access.is_stale |= access.pointer.object == pointer.object;
        }
    }

    pub fn have_met(&self, one: u8, other: u8) -> bool {
        let saw = |one: u8, other: u8| self.objects[usize::from(one)].met >> other & 1 == 1;
        saw(one, other) || saw(other, one)
    }

    pub fn holds(&self, pointer: Pointer, size: u32) -> bool {
        pointer.offset >= 0 && i64::from(pointer.offset) + i64::from(size) <= self.object(pointer).size.into()
    }

    pub fn address(&self, pointer: Pointer) -> u64 {
        self.object(pointer).address.wrapping_add_signed(pointer.offset.into())
    }

    pub fn is_aligned(&self, pointer: Pointer, align: u64) -> bool {
        let is_by_luck = pointer.is_local() && !self.object(pointer).address.is_multiple_of(align);
        self.address(pointer).is_multiple_of(align) && !(is_by_luck && self.is_above())
    }

    pub fn byte(&self, object: u8, offset: usize) -> Byte {
        match self.objects[usize::from(object)].bytes[offset] {
            Byte::Initial if object == CONSTANT => Byte::Bits([1, 0, 0, 0, 2, 0, 0, 0][offset]),
            Byte::Initial => {
                let contents = [Content::Distinct, Content::Zeros, Content::Pointers, Content::Poison];
                match self.world.ask(Question::Content(object), &contents) {
                    // As floats these are large, but finite.
                    Content::Distinct => Byte::Bits(0x60 + (7 * object + offset as u8) % 30),
                    Content::Zeros => Byte::Bits(0),
                    Content::Pointers => Byte::Part(Pointer::to(LARGE, 0), offset as u8 % 8),
                    Content::Poison => Byte::Poison,
                }
            }
            byte => byte,
        }
    }

    pub fn lend(&mut self, pointer: Pointer, depth: Option<usize>, promises: Promises<'p>) -> Pointer {
        self.loans.push(Loan { pointer, depth, promises, has_ended: false });
        Pointer { loan: Some(self.loans.len() as u16 - 1), ..pointer }
    }

    /// What a pointer is based on, the latest first.
    pub fn loans_of(&self, pointer: Pointer) -> impl Iterator<Item = (u16, &Loan<'p>)> {
        let loan = |index: Option<u16>| index.map(|index| (index, &self.loans[usize::from(index)]));
        successors(loan(pointer.loan), move |(_, last)| loan(last.pointer.loan))
    }

    pub fn is_based_on(&self, pointer: Pointer, loan: u16) -> bool {
        self.loans_of(pointer).any(|(index, _)| index == loan)
    }

    /// The promises about a pointer of the calls that are still running.
    pub fn promised(&self, pointer: Pointer) -> impl Iterator<Item = Promise> {
        self.loans_of(pointer).filter(|(_, loan)| !loan.has_ended).flat_map(|(_, loan)| loan.promises.each())
    }

    /// What is left to a pointer that has outlived calls which promised not to capture it.
    pub fn rights(&self, pointer: Pointer) -> Rights {
        let ended = self.loans_of(pointer).filter(|(_, loan)| loan.has_ended);
        ended.flat_map(|(_, loan)| loan.promises.each()).fold(Rights::Both, |rights, promise| match promise {
            Promise::Captures(Captured::ReadProvenance) if rights.reads() => Rights::Read,
            Promise::Captures(_) => Rights::None,
            _ => rights,
        })
    }

    /// The LangRef says what a capture of provenance costs later on, but not whether the act itself is undefined.
    pub fn capture(&self, value: Value, allowed: &[Captured]) -> Result<(), Stop> {
        let Value::Pointer(pointer) = value else { return Ok(()) };
        let is_broken = |promise| matches!(promise, Promise::Captures(it) if !allowed.contains(&it));
        self.doubt(self.promised(pointer).any(is_broken), "captures")
    }

    pub fn inspect(&self, value: Value) -> Result<(), Stop> {
        self.capture(value, &[Captured::Address, Captured::ReadProvenance])
    }

    pub fn any_frame_has(&self, promise: Promise) -> bool {
        self.frames.iter().any(|frame| frame.promises.has(promise))
    }
}
