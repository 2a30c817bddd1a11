//! What the comparison of two sides' effects demands.

use crate::semantics::calls::Notation;
use crate::semantics::memory::Pointer;
use crate::semantics::{Approximation, Caveat, Direction, Exceptions, Lane, Scope};
use crate::term::Term;
use crate::verdict::Reason;

#[derive(Clone)]
pub enum Viewer {
    Caller,
    /// An event, by its name.
    Event(String),
}

pub enum Subject<'t> {
    /// In words, such as `argument 1 of the call of @f`.
    Argument(String),
    /// Memory at a place, and who sees it.
    Memory(Pointer<'t>, Viewer),
}

/// Two lanes that the outside sees.
pub struct Observation<'t> {
    pub when: Term<'t>,
    pub source: Lane<'t>,
    pub target: Lane<'t>,
    pub subject: Subject<'t>,
    pub is_pointer: bool,
    /// A function that LLVM may know sees them.
    pub is_library: bool,
    /// How that prints them, if it is known to.
    pub notation: Option<Notation>,
}

/// A condition that must hold, and what it means if it does not.
pub struct Demand<'t> {
    pub holds: Term<'t>,
    pub otherwise: String,
}

#[derive(Default)]
pub struct Comparison<'t> {
    /// That both sides have the same events, and end alike.
    pub sequence: Vec<Demand<'t>>,
    pub observations: Vec<Observation<'t>>,
    /// When a callee can read the status flags, and what they are on each side.
    pub flags: Vec<(Term<'t>, Exceptions<'t>, Exceptions<'t>)>,
    /// Where the comparison may miss a difference.
    pub approximations: Vec<Approximation<'t>>,
    /// Conditions that no real state meets. Nothing is demanded where one holds.
    pub impossible: Vec<Term<'t>>,
}

impl<'t> Comparison<'t> {
    /// A mismatch on these runs may be no bug.
    pub(super) fn doubt(&mut self, when: Term<'t>, scope: Scope, reason: Reason, message: &str) {
        if !when.is_false() {
            let direction = Direction::Over(scope, Caveat::new(reason, message));
            self.approximations.push(Approximation { when, direction });
        }
    }

    /// Neither verdict is given on these runs.
    pub(super) fn cut_off(&mut self, when: Term<'t>, reason: Reason, message: &str) {
        if !when.is_false() {
            self.approximations
                .push(Approximation { when, direction: Direction::Both(Caveat::new(reason, message)) });
        }
    }

    pub(super) fn rule_out(&mut self, when: Term<'t>, reason: Reason, otherwise: impl FnOnce() -> String) {
        if !when.is_false() {
            let direction = Direction::Under(Caveat::new(reason, otherwise()));
            self.approximations.push(Approximation { when, direction });
        }
    }
}
