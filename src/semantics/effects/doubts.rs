//! The runs on which a mismatch may be no bug, because LLVM knows more than the model does.

use itertools::{Itertools, iproduct};

use super::promises::breach;
use super::trace::{Effects, Signature};
use crate::ir::{Attribute, AttributeKind, AttributeList, Function, MetadataKind};
use crate::semantics::memory::{Access, AccessKind};
use crate::semantics::{Approximation, Caveat, Direction, Promise, Scope};
use crate::term::Term;
use crate::verdict::Reason;

fn overlap<'t>(a: &Access<'t>, b: &Access<'t>) -> Term<'t> {
    match a.size.zip(b.size) {
        Some((own, other)) => a.at.is_among(b.at, other) | b.at.is_among(a.at, own),
        None => a.at.shares_block(b.at),
    }
}

/// Whether metadata may say that two uses, one of them a write, do not meet.
fn are_declared_apart(a: &Access<'_>, b: &Access<'_>) -> bool {
    let is_scoped = |access: &Access<'_>| {
        access.tags.iter().any(|tag| !matches!(tag, Promise::Metadata(MetadataKind::Tbaa, _)))
    };
    (a.kind == AccessKind::Write || b.kind == AccessKind::Write)
        && (is_scoped(a) || is_scoped(b) || a.tags != b.tags && !a.tags.is_empty() && !b.tags.is_empty())
}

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
    check.promises();
    check.dead_memory();
    check.objects();
    check.module();
    check.found
}

impl<'t> RunCheck<'_, 't> {
    fn raise(&mut self, scope: Scope, reason: Reason, message: &str) {
        let direction = Direction::Over(scope, Caveat::new(reason, message));
        self.found.push(Approximation { when: self.source.trace.unwinds.int(1), direction });
    }

    fn promises(&mut self) {
        let (source, function) = (self.source, &self.source.unit.function);
        if self.accesses.iter().any(|access| (self.happens)(breach(function, source, access))) {
            self.raise(
                Scope::Everything,
                Reason::Attribute,
                "the source may break a promise about its pointers",
            );
        }
        let mut pairs = self.accesses.iter().array_combinations();
        if pairs.any(|[a, b]| are_declared_apart(a, b) && (self.happens)(overlap(a, b))) {
            let message = "the source's metadata may say that two accesses do not alias";
            self.raise(Scope::Everything, Reason::Memory, message);
        }
        let is_invariant = |access: &&Access<'t>| {
            access.tags.iter().any(|tag| {
                matches!(
                    tag,
                    Promise::Metadata(MetadataKind::InvariantGroup | MetadataKind::InvariantLoad, _)
                )
            })
        };
        if self.accesses.iter().any(is_invariant) && !source.trace.events.is_empty() {
            self.raise(
                Scope::Everything,
                Reason::Memory,
                "the source's metadata says that a call leaves memory alone",
            );
        }
        let mut calls = iproduct!(&source.trace.queries, &self.target.trace.events);
        if calls.any(|(query, event)| matches!(&event.signature, Signature::Call { callee, .. } if *callee == query.callee)) {
            self.raise(
                Scope::Everything,
                Reason::Attribute,
                "only the source says that a call writes nothing",
            );
        }
    }

    fn dead_memory(&mut self) {
        let unwinds = (self.happens)(self.source.trace.unwinds);
        let is_dead = |attributes: &[Attribute]| {
            attributes.has(AttributeKind::DeadOnReturn)
                || unwinds && attributes.has(AttributeKind::DeadOnUnwind)
        };
        let parameters = self.source.unit.function.attributes.parameters.iter().zip(1..256);
        let dead = parameters.filter(|(attributes, _)| is_dead(attributes)).map(|(_, origin)| origin);
        let writes = self.accesses.iter().filter(|access| access.kind == AccessKind::Write);
        if iproduct!(dead, writes).any(|(origin, access)| (self.happens)(access.at.origin.equals(origin))) {
            self.raise(Scope::Exit, Reason::Attribute, "memory may be dead when the function ends");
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
