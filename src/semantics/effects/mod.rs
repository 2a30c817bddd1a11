//! What a side does besides returning a value, and what that demands of the other side.
//!
//! Calls that write, and volatile and atomic accesses, are [`Event`]s, numbered in the order of the run. What
//! an event gives back, what it leaves in memory and whether it returns are unknowns that depend on that
//! number alone. That is sound by induction on the number: [`compare`] demands that the target's event
//! refines the source's in callee, arguments and visible memory, so whatever the target's callee does, the
//! source's can do too. Since a callee may not return, undefined behaviour after it excuses nothing before it.

mod compare;
mod doubts;
mod promises;

pub use compare::{Comparison, Observation, Subject, Viewer, compare};
pub use doubts::doubts;

use super::behaviour::Exceptions;
use super::calls::Notation;
use super::encoder::Encoder;
use super::memory::{History, Moment, Pointer, Reach};
use super::{Caveat, Direction, Lane, Scope, Value};
use crate::ir::Unit;
use crate::term::Term;
use crate::verdict::{Assumption, Reason};

/// The width of an event's number. The first is number one.
pub const CLOCK_BITS: u32 = 32;

/// What a path through a function carries besides its values.
#[derive(Clone, Copy)]
pub struct State<'t> {
    pub memory: Moment,
    /// How many events there have been.
    pub clock: Term<'t>,
}

/// A promise without a model, by its name and a digest of what it says.
pub type Promise = (String, u128);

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

pub struct Event<'t> {
    pub when: Term<'t>,
    pub number: Term<'t>,
    /// For people, such as `the call of @f`.
    pub name: String,
    /// Equal for two events only if one can stand for the other.
    pub signature: String,
    /// The function's name, if it is a call.
    pub callee: Option<String>,
    pub arguments: Vec<Passed<'t>>,
    pub memory: Moment,
    pub reach: Reach<'t>,
    /// The status flags, if the callee can read them.
    pub flags: Option<Exceptions<'t>>,
    pub promises: Vec<Promise>,
    /// It calls a function that LLVM may know.
    pub is_library: bool,
}

/// A call that is no event, since it writes nothing or has a model.
pub struct Query<'t> {
    pub when: Term<'t>,
    pub callee: String,
    /// Equal for two calls of one callee only if they are given the same.
    pub key: Term<'t>,
    pub promises: Vec<Promise>,
}

impl<'t> Query<'t> {
    /// Whether a run makes another call that asks the same.
    pub fn is_made_by(&self, other: &Self) -> Term<'t> {
        let is_alike = self.callee == other.callee && self.key.width() == other.key.width();
        if is_alike { other.when & other.key.same(self.key) } else { self.when.int(0) }
    }
}

/// What is given away about a pointer, in the bits of LLVM's `captures`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Leak(pub u64);

impl Leak {
    pub const NULLNESS: Self = Self(0x10);
    pub const ADDRESS: Self = Self(0x30);
    pub const ALL: Self = Self(0xF0);
    pub const RETURNED: Self = Self(0x0F);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Act {
    Read,
    Write,
    Leak(Leak),
}

/// A use of a pointer that an attribute or metadata may forbid.
pub struct Touch<'t> {
    pub when: Term<'t>,
    pub at: Pointer<'t>,
    /// In bytes, for an access that the function makes itself.
    pub size: Option<Term<'t>>,
    pub act: Act,
    /// It is volatile or atomic.
    pub is_ordered: bool,
    pub memory: Moment,
    pub tags: Vec<(&'t str, u128)>,
}

pub struct Effects<'t> {
    pub unit: &'t Unit,
    pub history: History<'t>,
    pub events: Vec<Event<'t>>,
    pub queries: Vec<Query<'t>>,
    pub touches: Vec<Touch<'t>>,
    /// Whether it makes a `convergent` call.
    pub converges: Term<'t>,
    pub scopes: Scopes<'t>,
    /// The blocks of the results of calls that are `noalias`.
    pub allocations: Vec<Term<'t>>,
    /// The pointers that were stored in private allocas, each with that alloca's block.
    pub kept: Vec<(Term<'t>, Pointer<'t>)>,
    /// How the run ends in a callee, or zero if it does not.
    pub stop: Term<'t>,
    pub unwinds: Term<'t>,
    /// Memory as the caller gets it back.
    pub exit: Moment,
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

impl<'t> Effects<'t> {
    pub fn new(unit: &'t Unit, history: History<'t>, never: Term<'t>) -> Self {
        Self {
            unit,
            history,
            events: Vec::new(),
            queries: Vec::new(),
            touches: Vec::new(),
            converges: never,
            scopes: Scopes::default(),
            allocations: Vec::new(),
            kept: Vec::new(),
            stop: never.unsigned_to(super::memory::CODE_BITS),
            unwinds: never,
            exit: Moment::default(),
        }
    }

    /// Whether there is any event or query.
    fn calls(&self) -> Term<'t> {
        let events = self.events.iter().map(|event| event.when);
        self.unwinds.terms().any(events.chain(self.queries.iter().map(|query| query.when)))
    }

    fn has_leaked_an_argument(&self) -> bool {
        self.touches.iter().any(|touch| touch.act == Act::Leak(Leak::ALL) && !touch.at.origin.is_false())
    }
}

impl<'t> Encoder<'t> {
    /// `then` where the condition holds, and `otherwise` elsewhere.
    pub fn either_state(&mut self, condition: Term<'t>, then: State<'t>, otherwise: State<'t>) -> State<'t> {
        let memory = self.history().join(condition, then.memory, otherwise.memory);
        State { memory, clock: condition.ite(then.clock, otherwise.clock) }
    }

    pub fn touch(&mut self, when: Term<'t>, at: Pointer<'t>, size: Option<Term<'t>>, act: Act) {
        let (when, memory) = (self.reached & when, self.state.memory);
        if !when.is_false() {
            let touch = Touch { when, at, size, act, is_ordered: false, memory, tags: self.tags.clone() };
            self.behaviour.effects.touches.push(touch);
        }
    }

    /// A mismatch on a run that gets here with `when` may be no bug.
    pub fn doubt(&mut self, when: Term<'t>, scope: Scope, reason: Reason, message: String) {
        self.approximate(self.reached & when, Direction::Over(scope, Caveat { reason, message }));
    }

    /// The same, for every run.
    pub fn doubt_always(&mut self, scope: Scope, reason: Reason, message: String) {
        self.approximate(self.terms.boolean(true), Direction::Over(scope, Caveat { reason, message }));
    }

    /// Hands the result and memory back to the caller.
    pub fn finish(&mut self, result: Value<'t>) -> super::Result<Value<'t>> {
        let (unwinds, exit, memory) =
            (self.behaviour.effects.unwinds, self.behaviour.effects.exit, self.state.memory);
        self.behaviour.effects.exit = self.history().join(unwinds, exit, memory);
        self.tags.clear();
        let Effects { touches, history, .. } = &self.behaviour.effects;
        let is_foreign =
            |touch: &Touch<'t>| touch.size.is_some() && history.storage(touch.at.block).is_none();
        if !self.behaviour.errno.is_false() && touches.iter().any(is_foreign) {
            self.assume(Assumption::ErrnoIsNotAccessed);
        }
        let types = super::leaves(&self.unit.function.result)?;
        let publish = |(lane, ty): (Lane<'t>, &crate::ir::Type)| {
            if let crate::ir::Type::Pointer { .. } = ty {
                self.touch(!lane.poison, Pointer::of(lane.value), None, Act::Leak(Leak::RETURNED));
            }
            self.published(lane, ty)
        };
        Ok(result.into_iter().zip(types).map(publish).collect())
    }
}
