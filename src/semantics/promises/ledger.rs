//! The promises that are in force, and the record of what they speak of.

use std::collections::BTreeMap;

use super::deed::{Deed, Deeds};
use crate::ir::Attribute;
use crate::semantics::memory::{MemoryState, Pointer};
use crate::semantics::{Caveat, Path, Scope, Side};
use crate::term::Term;
use crate::verdict::Reason;

/// A pointer parameter of an activation.
pub(super) struct Parameter<'t> {
    /// The origin of the pointers that are based on it.
    pub origin: u8,
    /// Names it in questions to the oracle, as the other side does too.
    pub name: String,
    pub at: Pointer<'t>,
    pub attributes: Vec<Attribute>,
}

impl<'t> Parameter<'t> {
    /// Whether a pointer may be based on it although its origin does not say so.
    pub fn may_be_copy(&self, at: Pointer<'t>, is_captured: Term<'t>) -> Term<'t> {
        if is_captured.is_false() || at.number().is_some() && at.block != self.at.block {
            return is_captured.int(0);
        }
        is_captured & at.origin.equals(0) & at.block.same(self.at.block)
    }
}

/// One run of a function, with its promises.
pub(super) struct Activation<'t> {
    /// Names it in questions to the oracle: the callee, and which of its calls this is.
    pub name: String,
    pub subject: &'t str,
    pub entered: Term<'t>,
    pub attributes: Vec<Attribute>,
    pub parameters: Vec<Parameter<'t>>,
    pub is_tail: bool,
    /// It is that of the checked function.
    pub is_outermost: bool,
    /// How many accesses, unknown calls, fences and allocas there had been when it began.
    pub accesses: usize,
    pub calls: usize,
    pub fences: usize,
    pub allocas: usize,
    /// Whether errno had been written by then, and the floating-point environment read and written.
    pub status: [Term<'t>; 3],
}

/// A call of an unknown function.
pub(super) struct UnknownCall<'t> {
    pub subject: &'t str,
    pub when: Term<'t>,
    /// Together, they are equal for two calls only if the callee behaves alike in them.
    pub name: String,
    pub key: Term<'t>,
    /// Each pointer that it is given, with the argument's position, and whether it is neither null nor poison.
    pub pointers: Vec<(usize, Pointer<'t>, Term<'t>)>,
    /// What its own attributes rule out.
    pub forbidden: Deeds,
    /// How many accesses there had been before it.
    pub accesses: usize,
}

impl<'t> UnknownCall<'t> {
    pub fn may(&self, deed: &Deed) -> bool {
        !self.forbidden.contains(deed)
    }
}

#[derive(Default)]
pub struct Ledger<'t> {
    /// Those that are under way, outermost first.
    pub(super) activations: Vec<Activation<'t>>,
    /// How many there have been of each callee.
    pub(super) counts: BTreeMap<String, usize>,
    pub(super) calls: Vec<UnknownCall<'t>>,
    /// Each fence, and when it is reached.
    pub(super) fences: Vec<(&'t str, Term<'t>)>,
    /// For each access of the instructions that have ended, memory as its instruction left it.
    pub(super) after: Vec<MemoryState>,
    /// For each access, the position of the first one that its instruction made.
    pub(super) leaders: Vec<usize>,
    /// The bytes that the source's `writable` parameters load and store back on entry.
    pub(super) written_back: Vec<(Pointer<'t>, Term<'t>)>,
}

impl<'t> Ledger<'t> {
    /// How many unknown calls there have been.
    pub fn calls(&self) -> usize {
        self.calls.len()
    }

    pub fn into_written_back(self) -> Vec<(Pointer<'t>, Term<'t>)> {
        self.written_back
    }
}

/// How sure it is that a run breaks a promise.
#[derive(Clone, Copy)]
pub(super) enum Breach<'t> {
    Certain,
    /// Only if the oracle says so, which may be impossible.
    Possible(Term<'t>),
    /// The oracle cannot be asked.
    Unknown,
}

impl<'t> Breach<'t> {
    /// Records that it happens where `when` holds. `{}` in the phrase stands for the subject.
    pub fn record(
        self,
        path: &mut Path<'t>,
        side: Side,
        when: Term<'t>,
        subject: &'t str,
        phrase: &'static str,
    ) {
        if when.is_false() {
            return;
        }
        let caveat = || {
            Caveat::new(
                Reason::Attribute,
                format!("it is not known whether {}", phrase.replace("{}", subject)),
            )
        };
        match (self, side) {
            (Self::Certain, _) => path.undefined_where(when, subject, phrase),
            (Self::Possible(answer), _) => {
                path.undefined_where(when & answer, subject, phrase);
                path.overapproximate_where(
                    if side == Side::Source { when } else { when & answer },
                    Scope::Everything,
                    caveat(),
                );
            }
            (Self::Unknown, Side::Source) => path.overapproximate_where(when, Scope::Everything, caveat()),
            (Self::Unknown, Side::Target) => path.rule_out_where(when, caveat()),
        }
    }
}
