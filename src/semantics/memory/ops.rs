//! The parts of the encoder that operations on memory need.

use super::access::{Access, AccessKind, Capture, Origins};
use super::graph::{Change, Memory};
use super::pointer::Pointer;
use crate::ir::Unit;
use crate::semantics::{CallStack, Choices, Path, Side, Tag, World};
use crate::term::{Term, Terms};

pub struct MemoryOps<'a, 't> {
    pub terms: &'t Terms,
    pub world: &'t World<'t>,
    pub unit: &'t Unit,
    pub side: Side,
    pub origins: &'a Origins<'t>,
    pub stack: &'a CallStack<'t>,
    pub path: &'a mut Path<'t>,
    pub choices: &'a mut Choices<'t>,
    pub memory: &'a mut Memory<'t>,
    /// What the current instruction promises about memory.
    pub tags: &'a mut Vec<Tag>,
}

impl<'t> MemoryOps<'_, 't> {
    /// Changes memory where `guard` holds.
    pub fn change(&mut self, guard: Term<'t>, change: Change<'t>) {
        self.memory.change(self.path.reached() & guard, guard, change);
    }

    pub fn note_access(&mut self, when: Term<'t>, at: Pointer<'t>, size: Option<Term<'t>>, kind: AccessKind) {
        let (when, state) = (self.path.reached() & when, self.memory.state());
        if !when.is_false() {
            self.memory.accesses.push(Access {
                subject: self.path.subject(),
                when,
                at,
                size,
                kind,
                is_ordered: false,
                state,
                tags: self.tags.clone(),
            });
        }
    }

    /// Notes that a callee or another thread can keep a pointer, where `when` holds (LangRef, "Pointer Capture").
    pub fn capture(&mut self, when: Term<'t>, pointer: Pointer<'t>) {
        self.note_access(when, pointer, None, AccessKind::Capture(Capture::ALL));
        self.memory.escape(pointer);
    }
}
