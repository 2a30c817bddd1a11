//! What a side shows the outside as it runs: its events and queries, and how it ends.

use super::errno::ErrnoLog;
use super::races::Races;
use crate::ir::{Attribute, Instruction, Intrinsic, MetadataKind, Ordering, Type, Unit};
use crate::semantics::calls::Notation;
use crate::semantics::memory::{
    AllocatorCall, ByValue, CLOCK_BITS, Change, Footprint, Memory, MemoryState, Pointer,
};
use crate::semantics::{Exceptions, Lane, Path};
use crate::term::{Term, Terms};

/// One lane that is handed to the outside.
pub struct Passed<'t> {
    /// For people, such as `argument 1`.
    pub what: String,
    pub lane: Lane<'t>,
    /// The lane as a second reader sees it, which differs only if it can be undef.
    pub again: Lane<'t>,
    pub is_pointer: bool,
    /// How the callee prints it, if that is known.
    pub notation: Option<Notation>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display)]
#[strum(serialize_all = "kebab-case")]
pub enum OrderedAccess {
    Load,
    Store,
    ReadModifyWrite,
    CompareExchange { weak: bool, failure: Ordering },
}

/// A type, and the attributes that say how its values are passed.
pub type Passing = (Type, Vec<Attribute>);

/// Equal for two events or queries only if one can stand for the other.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Signature {
    /// The callee of an indirect call is empty.
    Call {
        callee: String,
        result: Passing,
        arguments: Vec<Passing>,
        convention: u32,
        variadic_after: Option<usize>,
    },
    Access {
        operation: OrderedAccess,
        ty: Type,
        pointer: Type,
        volatile: bool,
        ordering: Ordering,
        scope: String,
    },
    Fence {
        ordering: Ordering,
        scope: String,
    },
}

impl Signature {
    /// The same, for a call through a pointer.
    pub fn indirect(&self) -> Self {
        let mut signature = self.clone();
        if let Self::Call { callee, .. } = &mut signature {
            callee.clear();
        }
        signature
    }

    /// The function that a direct call names.
    pub fn callee(&self) -> Option<&str> {
        match self {
            Self::Call { callee, .. } if !callee.is_empty() => Some(callee),
            _ => None,
        }
    }
}

pub struct Event<'t> {
    pub when: Term<'t>,
    pub number: Term<'t>,
    /// For people, such as `the call of @f`.
    pub name: String,
    pub signature: Signature,
    /// The pointer through which an indirect call is made.
    pub callee: Option<Passed<'t>>,
    pub arguments: Vec<Passed<'t>>,
    /// What the callee gets a copy of.
    pub copies: Vec<ByValue<'t>>,
    pub state: MemoryState,
    pub footprint: Footprint<'t>,
    /// The status flags that have been raised since a callee could last clear them.
    pub flags: Exceptions<'t>,
    /// The callee can read and clear them.
    pub sees_flags: bool,
    /// It calls a function that LLVM may know.
    pub is_library: bool,
}

/// A call that is no event, since it writes nothing.
pub struct Query<'t> {
    pub when: Term<'t>,
    pub callee: String,
    /// Equal for two calls of one callee only if they are given the same.
    pub key: Term<'t>,
}

impl<'t> Query<'t> {
    /// Whether a run makes another call that asks the same.
    pub fn is_made_by(&self, other: &Self) -> Term<'t> {
        let is_alike = self.callee == other.callee && self.key.width() == other.key.width();
        if is_alike { other.when & other.key.same(self.key) } else { self.when.int(0) }
    }
}

/// What a side does with alias scopes.
#[derive(Default)]
pub struct Scopes<'t> {
    pub are_used: bool,
    /// The declarations that have run, as they are written.
    pub declared: Vec<&'t str>,
    /// A scope begins anew each time that it is declared, and each time that its function is called.
    pub are_renewed: bool,
}

pub struct Trace<'t> {
    /// How many events there have been on the current path.
    clock: Term<'t>,
    pub(super) events: Vec<Event<'t>>,
    pub(super) queries: Vec<Query<'t>>,
    /// Whether it makes a `convergent` call.
    pub(super) converges: Term<'t>,
    pub(super) scopes: Scopes<'t>,
    /// The events that allocate or free.
    pub(super) allocators: Vec<AllocatorCall<'t>>,
    /// How the run ends in a callee: zero if it does not, one if that runs for ever, and else by which exception.
    pub(super) stop: Term<'t>,
    pub(super) unwinds: Term<'t>,
    /// Memory as the caller gets it back.
    pub(super) exit: MemoryState,
    /// The addresses that it calls, each with when it does.
    pub(super) indirect_calls: Vec<(Term<'t>, Term<'t>)>,
    pub races: Races<'t>,
    pub errno: ErrnoLog<'t>,
}

impl<'t> Trace<'t> {
    pub fn new(terms: &'t Terms) -> Self {
        Self {
            clock: terms.integer(CLOCK_BITS, 0),
            events: Vec::new(),
            queries: Vec::new(),
            converges: terms.boolean(false),
            scopes: Scopes::default(),
            allocators: Vec::new(),
            stop: terms.integer(2, 0),
            unwinds: terms.boolean(false),
            exit: MemoryState::default(),
            indirect_calls: Vec::new(),
            races: Races::default(),
            errno: ErrnoLog::default(),
        }
    }

    pub fn clock(&self) -> Term<'t> {
        self.clock
    }

    /// Whether it ends by unwinding.
    pub fn unwinds(&self) -> Term<'t> {
        self.unwinds
    }

    pub fn note_indirect_call(&mut self, when: Term<'t>, address: Term<'t>) {
        self.indirect_calls.push((when, address));
    }

    pub fn set_clock(&mut self, clock: Term<'t>) {
        self.clock = clock;
    }

    pub fn next_number(&self) -> Term<'t> {
        self.clock + self.clock.int(1)
    }

    pub fn push_event(&mut self, event: Event<'t>) {
        self.clock = event.number;
        self.events.push(event);
    }

    /// Shows the outside more of the event that has just been made.
    pub fn extend_last_event(&mut self, arguments: Vec<Passed<'t>>) {
        self.events.last_mut().expect("an event has been made").arguments.extend(arguments);
    }

    /// Whether a run has asked the same before.
    pub fn repeats(&self, query: &Query<'t>) -> Term<'t> {
        query.when.terms().any(self.queries.iter().map(|earlier| query.when & query.is_made_by(earlier)))
    }

    pub fn push_query(&mut self, query: Query<'t>) {
        self.queries.push(query);
    }

    pub fn note_convergent(&mut self, when: Term<'t>) {
        self.converges |= when;
    }

    pub fn note_allocator(&mut self, call: AllocatorCall<'t>) {
        self.allocators.push(call);
    }

    pub fn note_scopes(&mut self, instruction: &'t Instruction, is_inlined: bool) {
        if instruction.has_metadata(MetadataKind::AliasScope) {
            self.scopes.are_used = true;
            self.scopes.are_renewed |= is_inlined;
        }
        if instruction.intrinsic() == Some(Intrinsic::NoAliasScopeDecl) {
            let scope = instruction.text.split(['(', ')']).nth(1).unwrap_or_default();
            self.scopes.are_renewed |= self.scopes.declared.contains(&scope);
            self.scopes.declared.push(scope);
        }
    }

    /// Ends the runs that get here with `condition`: they never return.
    pub fn diverge_if(&mut self, path: &mut Path<'t>, condition: Term<'t>) {
        self.stop_if(path, condition, self.stop.int(1));
    }

    /// The same for runs that unwind, with one of two exceptions. Two are enough to tell callees apart.
    pub fn unwind_if(
        &mut self,
        path: &mut Path<'t>,
        memory: &mut Memory<'t>,
        condition: Term<'t>,
        exception: Term<'t>,
    ) {
        let when = path.reached() & condition;
        self.exit = memory.join(when, memory.state(), self.exit);
        self.unwinds |= when;
        self.stop_if(path, condition, exception.int(1).concat(exception));
    }

    fn stop_if(&mut self, path: &mut Path<'t>, condition: Term<'t>, how: Term<'t>) {
        self.stop = (path.reached() & condition).ite(how, self.stop);
        path.set_reached(path.reached() & !condition);
    }

    pub fn renews_scopes(&self) -> bool {
        self.scopes.are_renewed
    }

    /// Changes the memory that the caller gets from the runs that have unwound, where `guard` holds.
    pub fn change_on_unwinding(&mut self, memory: &mut Memory<'t>, guard: Term<'t>, change: Change<'t>) {
        if !(self.unwinds & guard).is_false() {
            self.exit = memory.changed(self.exit, self.unwinds & guard, guard, change);
        }
    }

    /// Gives the caller the current memory, on the runs that have not unwound.
    pub fn finish(&mut self, memory: &mut Memory<'t>) {
        self.exit = memory.join(self.unwinds, self.exit, memory.state());
    }

    /// Whether there is any event or query.
    pub fn calls(&self) -> Term<'t> {
        let events = self.events.iter().map(|event| event.when);
        self.unwinds.terms().any(events.chain(self.queries.iter().map(|query| query.when)))
    }
}

/// All that a side does besides computing its result.
pub struct Effects<'t> {
    pub unit: &'t Unit,
    pub memory: Memory<'t>,
    pub trace: Trace<'t>,
    /// The bytes that `writable` parameters load and store back on entry, in the source.
    pub written_back: Vec<(Pointer<'t>, Term<'t>)>,
}
