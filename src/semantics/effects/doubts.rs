//! The runs on which a mismatch may be no bug, because LLVM knows more than the model does.

use itertools::iproduct;

use super::trace::{Effects, Signature};
use crate::ir::Function;
use crate::semantics::memory::Access;
use crate::semantics::{Approximation, Caveat, Direction, Scope};
use crate::term::Term;
use crate::verdict::Reason;

/// Whether two uses have an address in common, in different blocks.
fn are_twins<'t>(a: &Access<'t>, b: &Access<'t>) -> Term<'t> {
    if a.at.address.width() != b.at.address.width() {
        return a.when.int(0);
    }
    let is_among = |own: &Access<'t>, other: &Access<'t>| {
        other.size.map_or(own.when.int(0), |size| (own.at.address - other.at.address).ult(size))
    };
    (a.at.address.same(b.at.address) | is_among(a, b) | is_among(b, a)) & !a.at.block.same(b.at.block)
}

/// The runs on which a pointer that was made from an integer may be taken for one into another object.
pub fn confusable<'t>(source: &Effects<'t>, target: &Effects<'t>) -> Term<'t> {
    let has_casts = source.memory.has_casts() || target.memory.has_casts();
    let pairs = iproduct!(source.memory.accesses().iter().filter(|_| has_casts), target.memory.accesses());
    source.trace.unwinds.terms().any(pairs.map(|(a, b)| a.when & b.when & are_twins(a, b)))
}

/// One run of both sides, and the doubts that have been raised about it.
struct RunCheck<'i, 't> {
    source: &'i Effects<'t>,
    target: &'i Effects<'t>,
    /// The source's uses of pointers on this run.
    accesses: Vec<&'i Access<'t>>,
    happens: &'i mut dyn FnMut(Term<'t>) -> bool,
    found: Vec<Approximation<'t>>,
}

/// The over-approximations that only a whole run shows. `happens` says whether a condition holds on it.
pub fn doubts<'t>(
    source: &Effects<'t>,
    target: &Effects<'t>,
    happens: &mut dyn FnMut(Term<'t>) -> bool,
) -> Vec<Approximation<'t>> {
    let accesses = source.memory.accesses().iter().filter(|access| happens(access.when)).collect();
    let mut check = RunCheck { source, target, accesses, happens, found: Vec::new() };
    check.calls();
    check.objects();
    check.module();
    check.found
}

impl<'t> RunCheck<'_, 't> {
    fn raise(&mut self, scope: Scope, reason: Reason, message: &str) {
        let direction = Direction::Over(scope, Caveat::new(reason, message));
        self.found.push(Approximation { when: self.source.trace.unwinds.int(1), direction });
    }

    fn calls(&mut self) {
        let mut calls = iproduct!(&self.source.trace.queries, &self.target.trace.events);
        if calls.any(|(query, event)| matches!(&event.signature, Signature::Call { callee, .. } if *callee == query.callee)) {
            self.raise(
                Scope::Everything,
                Reason::Attribute,
                "only the source says that a call writes nothing",
            );
        }
    }

    fn objects(&mut self) {
        let [source, target] = [self.source, self.target].map(|side| &side.memory);
        let mut pairs = iproduct!(&self.accesses, self.target.memory.accesses());
        if (source.has_casts() || target.has_casts())
            && pairs.any(|(a, b)| (self.happens)(b.when & are_twins(a, b)))
        {
            self.raise(
                Scope::Everything,
                Reason::Memory,
                "it depends on which object an integer points into",
            );
        }
        if source.shared().len() != target.shared().len() {
            self.raise(
                Scope::Everything,
                Reason::Memory,
                "one side has an alloca where the other uses another object",
            );
        }
    }

    fn module(&mut self) {
        let [source, target] = [self.source.unit, self.target.unit];
        let differs = |(name, own): (&String, &Function)| {
            !name.starts_with("llvm.")
                && target.functions.get(name).is_some_and(|other| other.attributes != own.attributes)
        };
        if source.functions.iter().any(differs) {
            self.raise(Scope::Everything, Reason::Ipo, "the sides say different things about a callee");
        }
        if target.globals.keys().any(|name| !source.globals.contains_key(name))
            && source.globals.iter().any(|(name, global)| global.local && !target.globals.contains_key(name))
        {
            self.raise(Scope::Everything, Reason::Ipo, "the target may have replaced a global");
        }
    }
}
