//! Reading, writing and freeing memory, and each promise that an access can break.

use super::program::{Operand, Order, Type};
use super::promise::{Captured, Promise, Rights, Tag};
use super::state::{Access, Event, Invariant, State, Stop, forbid};
use super::value::{self, Byte, Bytes, CAPACITY, LARGE, Pointer, Storage, VARIABLE, Value};
use super::world::Question;

/// How an instruction goes to memory.
#[derive(Clone, Copy)]
pub struct Manner<'p> {
    pub align: u64,
    pub order: Order,
    pub promises: &'p [Promise],
}

impl Manner<'_> {
    pub const PLAIN: Self = Self { align: 1, order: Order::Plain, promises: &[] };
    /// That of a write which an attribute implies. It may or may not count as initializing.
    pub const IMPLIED: Self = Self { promises: &[Promise::Writable], ..Self::PLAIN };
}

/// What an access claims of its bytes for the whole program, and not only for this run.
#[derive(Clone, Copy, PartialEq)]
pub enum Claim {
    Unchanging,
    Int,
    Float,
}

impl Access<'_> {
    fn initializes(&self, object: u8, offset: i32) -> bool {
        self.writes && self.covers(object, offset) && self.promises != Manner::IMPLIED.promises
    }

    pub fn claims(&self, claim: Claim) -> bool {
        self.promises.iter().any(|promise| match promise {
            Promise::InvariantLoad => claim == Claim::Unchanging,
            Promise::Tbaa(Tag::ConstantInt) => claim != Claim::Float,
            Promise::Tbaa(Tag::Int) => claim == Claim::Int,
            Promise::Tbaa(Tag::Float) => claim == Claim::Float,
            _ => false,
        })
    }
}

impl<'p> State<'p> {
    pub fn read(&mut self, from: Value, size: u32, manner: Manner<'p>) -> Result<Bytes, Stop> {
        let access = self.admit(from, size, false, manner)?;
        let (Pointer { object, offset, .. }, is_alive) =
            (access.pointer, self.object(access.pointer).is_alive);
        let mut bytes = [Byte::Poison; CAPACITY];
        for (byte, offset) in bytes.iter_mut().zip(offset..).take(size as usize) {
            if !is_alive || self.is_hidden(&access, offset) {
                continue;
            }
            // An atomic read may see the other thread's store, which only puts back what was there at first.
            let is_stored = || self.accesses.iter().any(|it| it.writes && it.covers(object, offset));
            let races = self.is_contended(object, offset)
                && (!manner.order.is_atomic() || self.is_above() && is_stored());
            *byte = self.byte(object, offset as usize);
            if races && *byte != Byte::Poison {
                *byte = Byte::Undef;
            }
            self.has_read_uninitialized |= *byte == Byte::Undef && !races;
        }
        self.record(access)?;
        Ok(bytes)
    }

    pub fn write(&mut self, to: Value, bytes: &[Byte], manner: Manner<'p>) -> Result<(), Stop> {
        let mut access = self.admit(to, bytes.len() as u32, true, manner)?;
        let old = &mut self.object_mut(access.pointer).bytes[access.pointer.offset as usize..][..bytes.len()];
        access.changes =
            old.iter().zip(bytes).any(|it| matches!(it, (Byte::Bits(old), Byte::Bits(new)) if old != new));
        old.copy_from_slice(bytes);
        self.record(access)
    }

    pub fn load(&mut self, from: Value, kind: Type, manner: Manner<'p>) -> Result<Value, Stop> {
        let bytes = &self.read(from, kind.bytes(), manner)?[..kind.bytes() as usize];
        if manner.order == Order::Volatile {
            self.trace.push((Event::VolatileLoad(kind.bytes()), from));
        }
        if bytes.contains(&Byte::Poison) {
            return Ok(Value::Poison);
        }
        // What is left of a pointer that is read as a number, or of a number that is read as a pointer, is open.
        if kind == Type::Pointer {
            return match value::whole_pointer(bytes) {
                Some(pointer) => Ok(Value::Pointer(self.lend(pointer, None, Default::default()))),
                None if bytes == [Byte::Bits(0); 8] => Ok(Value::at(value::NULL, 0)),
                None if bytes == [Byte::Undef; 8] => Ok(Value::UNDEF),
                None => self.unknown(),
            };
        }
        let (mut bits, mut undef) = ([0; 4], [0; 4]);
        for (index, byte) in bytes.iter().enumerate() {
            match *byte {
                Byte::Bits(byte) => bits[index] = byte,
                Byte::Undef => undef[index] = u8::MAX,
                _ => return self.unknown(),
            }
        }
        Ok(Value::Bits { bits: u32::from_le_bytes(bits), undef: u32::from_le_bytes(undef) })
    }

    pub fn store(&mut self, to: Value, value: Value, kind: Type, manner: Manner<'p>) -> Result<(), Stop> {
        self.capture(value, &[Captured::ReadProvenance])?;
        if manner.order == Order::Volatile {
            self.trace.extend([(Event::VolatileStore(kind.bytes()), to), (Event::Datum, value)]);
        }
        self.write(to, &value::encode(value, kind.bytes())[..kind.bytes() as usize], manner)
    }

    /// Notes the value of an access with `!invariant.group`, which is tied to the name of its pointer.
    pub fn keep_invariant(
        &mut self,
        operand: Operand,
        at: Value,
        kind: Type,
        value: Value,
    ) -> Result<(), Stop> {
        let Value::Pointer(pointer) = at else { return Ok(()) };
        for it in self.invariants.iter().filter(|it| it.pointer.object == pointer.object) {
            let is_alike = it.pointer.offset == pointer.offset && it.kind == kind;
            self.doubt(!(is_alike && it.value == value && value.is_defined()), "!invariant.group")?;
            let differs = it.value.number().zip(value.number()).is_some_and(|(one, other)| one != other);
            let is_named_alike =
                it.operand == operand && it.pointer == pointer && !self.object(pointer).has_markers;
            forbid(is_alike && is_named_alike && differs, "!invariant.group")?;
        }
        self.invariants.push(Invariant { operand, pointer, kind, value });
        Ok(())
    }

    pub fn free(&mut self, value: Value) -> Result<(), Stop> {
        self.doubt(self.forbids_inaccessible(Rights::Both), "memory")?;
        let Value::Pointer(pointer) = value else { return forbid(true, "an undefined pointer is freed") };
        if pointer.is_null() {
            return Ok(());
        }
        let object = self.object(pointer);
        let is_block = object.storage == Storage::Heap && object.is_alive && pointer.offset == 0;
        forbid(!is_block || !self.rights(pointer).writes(), "what is freed is no block")?;
        let is_older = |first: usize| self.is_above() || usize::from(pointer.object) < first;
        let is_promised =
            self.frames.iter().any(|it| it.promises.has(Promise::NoFree) && is_older(it.first_object));
        forbid(is_promised || self.promised(pointer).any(|it| it == Promise::NoFree), "nofree")?;
        self.doubt(object.is_pinned, "dereferenceable")?;
        if self.is_above() {
            let size = object.size as usize;
            self.write(value, &[Byte::Poison; CAPACITY][..size], Manner::PLAIN)?;
        }
        self.object_mut(pointer).is_alive = false;
        Ok(())
    }

    pub fn forbids_inaccessible(&self, rights: Rights) -> bool {
        let mut allowed = self.frames.iter().flat_map(|it| it.promises.effects()).map(|it| it.inaccessible);
        allowed.any(|allowed| rights.reads() && !allowed.reads() || rights.writes() && !allowed.writes())
    }

    fn is_contended(&self, object: u8, offset: i32) -> bool {
        let words =
            [None, Some(Pointer::to(LARGE, 0)), Some(Pointer::to(LARGE, 4)), Some(Pointer::to(VARIABLE, 0))];
        self.world.has_threads
            && [LARGE, VARIABLE].contains(&object)
            && self.world.ask(Question::Race, &words) == Some(Pointer::to(object, offset & !3))
    }

    /// Checks all that does not depend on other accesses.
    fn admit(&mut self, at: Value, size: u32, writes: bool, manner: Manner<'p>) -> Result<Access<'p>, Stop> {
        let Value::Pointer(pointer) = at else { return Err(Stop::Undefined("an undefined pointer is used")) };
        let Manner { align, order, promises } = manner;
        let object = self.object(pointer);
        let is_dead = !object.is_alive && (writes || object.storage != Storage::Stack);
        let is_invalid =
            !self.holds(pointer, size) || is_dead || writes && object.storage == Storage::Constant;
        if is_invalid && order == Order::Volatile && !self.is_above() {
            return Err(Stop::Unclear);
        }
        forbid(!self.holds(pointer, size), "out of bounds")?;
        forbid(is_dead, "a dead object is used")?;
        forbid(is_invalid, "a constant is written")?;
        forbid(!self.is_aligned(pointer, align), "misaligned")?;
        let rights = self.rights(pointer);
        forbid(!if writes { rights.writes() } else { rights.reads() }, "captures")?;
        if !pointer.is_local() || order != Order::Plain {
            self.world.leave_out();
        }
        let access = Access {
            pointer,
            size,
            writes,
            order,
            promises,
            site: self.site,
            changes: false,
            is_stale: false,
        };
        self.check_order(&access)?;
        self.check_parameters(&access)?;
        for depth in 1..=self.frames.len() {
            let is_callers =
                matches!(object.storage, Storage::Stack | Storage::Copy) && object.owner + 1 == depth;
            forbid(is_callers && self.frames[depth - 1].promises.has(Promise::Tail), "tail")?;
            let allowed = self.allowed(depth, pointer);
            forbid(writes && !allowed.writes(), "memory")?;
            self.doubt(
                allowed == Rights::None || order != Order::Plain && allowed != Rights::Both,
                "memory",
            )?;
        }
        self.interactions += usize::from(order != Order::Plain);
        Ok(access)
    }

    fn check_order(&self, access: &Access) -> Result<(), Stop> {
        let Access { pointer, order, writes, .. } = *access;
        let is_contended = access.range().any(|offset| self.is_contended(pointer.object, offset));
        let is_exclusive =
            || access.claims(Claim::Unchanging) || self.promised(pointer).any(|it| it == Promise::NoAlias);
        self.doubt(is_contended && (writes && !order.is_atomic() || is_exclusive()), "a race")?;
        if matches!(order, Order::Volatile | Order::Sequential) && self.any_frame_has(Promise::NoSync) {
            forbid(self.is_above() || order == Order::Sequential && is_contended, "nosync")?;
        }
        if order == Order::Volatile {
            self.inspect(Value::Pointer(pointer))?;
            self.doubt(self.forbids_inaccessible(Rights::Both), "memory")?;
        }
        Ok(())
    }

    fn check_parameters(&self, access: &Access) -> Result<(), Stop> {
        for promise in self.promised(access.pointer) {
            forbid(promise == Promise::Only(Rights::None), "readnone")?;
            forbid(promise == Promise::Only(Rights::Read) && access.writes, "readonly")?;
        }
        let is_first = || access.range().any(|offset| self.awaits_initialization(access.pointer, offset));
        forbid(access.writes && access.order != Order::Plain && is_first(), "initializes")
    }

    pub fn is_initialized_through(&self, loan: u16, object: u8, offset: i32) -> bool {
        self.accesses.iter().any(|it| it.initializes(object, offset) && self.is_based_on(it.pointer, loan))
    }

    fn awaits_initialization(&self, pointer: Pointer, offset: i32) -> bool {
        self.loans_of(pointer).filter(|(_, loan)| !loan.has_ended).any(|(index, loan)| {
            let covers = |promise| {
                matches!(promise, Promise::Initializes(start, end) if (start..end).contains(&(offset - loan.pointer.offset)))
            };
            loan.promises.each().any(covers) && !self.is_initialized_through(index, pointer.object, offset)
        })
    }

    /// What the `memory` attributes of one running call allow through a pointer.
    fn allowed(&self, depth: usize, pointer: Pointer) -> Rights {
        let (frame, storage) = (&self.frames[depth - 1], self.object(pointer).storage);
        let is_new = usize::from(pointer.object) >= frame.first_object;
        let is_argument = self.loans_of(pointer).any(|(_, it)| it.depth == Some(depth) && !it.has_ended);
        let is_reloaded =
            (self.loans_of(pointer).take_while(|(_, it)| it.depth != Some(depth) || it.has_ended))
                .any(|(_, it)| it.depth.is_none());
        let is_surely_free =
            is_new && storage == Storage::Stack || storage == Storage::Constant && !is_argument;
        if is_surely_free || !self.is_above() && (is_new || storage == Storage::Constant) {
            return Rights::Both;
        }
        // An argument that comes back from memory may count as either kind.
        let allows = |right: fn(Rights) -> bool| {
            frame.promises.effects().all(|it| match (is_argument, is_reloaded) {
                (false, _) => right(it.other),
                (true, false) => right(it.argument),
                (true, true) if self.is_above() => right(it.argument) && right(it.other),
                (true, true) => right(it.argument) || right(it.other),
            })
        };
        Rights::ALL[usize::from(allows(Rights::reads)) + 2 * usize::from(allows(Rights::writes))]
    }

    /// Whether a promise not to read this byte before it is written makes it poison.
    fn is_hidden(&self, access: &Access, offset: i32) -> bool {
        let pointer = access.pointer;
        let is_written = |depth: usize| {
            let mut since = self.accesses[self.frames[depth - 1].first_access..].iter();
            since.any(|it| {
                it.initializes(pointer.object, offset)
                    && (!self.is_above() || it.pointer.loan == pointer.loan)
            })
        };
        let mut loans = self.loans_of(pointer).filter(|(_, loan)| !loan.has_ended);
        // A read of a constant or of the function's own copy shows nothing outside.
        let is_observable =
            self.is_above() || !matches!(self.object(pointer).storage, Storage::Constant | Storage::Copy);
        self.awaits_initialization(pointer, offset)
            || (1..=self.frames.len())
                .any(|depth| !self.allowed(depth, pointer).reads() && !is_written(depth))
            || is_observable
                && loans.any(|(_, it)| {
                    it.promises.has(Promise::Only(Rights::Write)) && !it.depth.is_some_and(is_written)
                })
    }

    /// Checks an access against those before it.
    fn record(&mut self, access: Access<'p>) -> Result<(), Stop> {
        for (index, earlier) in self.accesses.iter().enumerate().filter(|(_, it)| it.overlaps(&access)) {
            let depends = (earlier.writes || access.writes) && (!earlier.is_stale || self.is_above());
            for (one, other) in [(earlier, &access), (&access, earlier)] {
                self.check_metadata(one, other, depends)?;
                for (number, loan) in self.loans_of(one.pointer).filter(|(_, it)| !it.has_ended && depends) {
                    let is_during =
                        loan.depth.is_some_and(|depth| index >= self.frames[depth - 1].first_access);
                    let is_promised = is_during && loan.promises.has(Promise::NoAlias);
                    forbid(is_promised && !self.is_based_on(other.pointer, number), "noalias")?;
                }
            }
        }
        self.accesses.push(access);
        Ok(())
    }

    /// The LangRef makes it undefined for accesses that are said not to alias to do so, and may mean two reads too.
    fn check_metadata(&self, one: &Access, other: &Access, depends: bool) -> Result<(), Stop> {
        let counts = depends || self.is_above();
        forbid(counts && one.claims(Claim::Int) && other.claims(Claim::Float), "!tbaa")?;
        let changes = depends && other.writes && (other.changes || self.is_above());
        forbid(changes && one.claims(Claim::Unchanging), "an invariant location changes")?;
        let excludes = |promise: &Promise| matches!(promise, Promise::InScope(scope) if other.site.promises.contains(&Promise::OutsideScope(*scope)));
        let are_two = one.site.time != other.site.time || self.is_above();
        forbid(counts && are_two && one.site.promises.iter().any(excludes), "alias scopes")?;
        let is_carried =
            one.site.round.zip(other.site.round).is_some_and(|(one, other)| one.0 == other.0 && one != other);
        forbid(depends && is_carried, "llvm.loop.parallel_accesses")
    }
}
