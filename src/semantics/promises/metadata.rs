//! The promises of metadata: accesses that do not alias, and memory that does not change.

use std::ops::Range;

use itertools::{Itertools, iproduct};

use super::Tag;
use super::ledger::Breach;
use crate::ir::{BlockId, Cfg, Instruction, MetadataKind, MetadataValue, Operation};
use crate::semantics::encoder::Encoder;
use crate::semantics::memory::{Access, AccessKind, Kind, MemoryState, Reader, Span, Storage, Use};
use crate::semantics::{Caveat, Result, Scope, Side, Value};
use crate::term::Term;
use crate::verdict::Reason;

/// Invariance is checked byte by byte, for accesses of up to this size.
const MAX_INVARIANT: u128 = 64;

fn value_of<'a>(access: &'a Access<'_>, kind: &MetadataKind) -> Option<&'a MetadataValue> {
    access.tags.iter().find_map(|tag| match tag {
        Tag::Metadata(metadata) if metadata.kind() == *kind => Some(&metadata.value),
        _ => None,
    })
}

fn members<'a>(access: &'a Access<'_>, kind: &MetadataKind) -> &'a [(u128, u128)] {
    value_of(access, kind).map_or(&[], MetadataValue::members)
}

/// In some domain, each scope of the first is one that the second does not alias (LangRef, "'noalias' and
/// 'alias.scope' Metadata").
fn is_scoped_apart(first: &Access<'_>, second: &Access<'_>) -> bool {
    let (scopes, excluded) =
        (members(first, &MetadataKind::AliasScope), members(second, &MetadataKind::NoAlias));
    scopes
        .iter()
        .any(|(_, domain)| scopes.iter().filter(|it| it.1 == *domain).all(|it| excluded.contains(it)))
}

fn conflict<'t>(a: &Access<'t>, b: &Access<'t>) -> Term<'t> {
    if a.kind != AccessKind::Write && b.kind != AccessKind::Write {
        a.when.int(0)
    } else {
        a.when & b.when & a.overlaps(b)
    }
}

impl<'t> Encoder<'t> {
    /// Ends the record of an instruction's accesses, and applies the promises that bear on what it reads.
    pub fn end_accesses(&mut self, instruction: &'t Instruction, value: Value<'t>) -> Result<Value<'t>> {
        let first = self.ledger.after.len();
        self.ledger.after.resize(self.memory.accesses().len(), self.memory.state());
        self.ledger.leaders.resize(self.memory.accesses().len(), first);
        let is_fence = matches!(instruction.operation, Operation::Fence { .. });
        self.ledger.fences.extend(is_fence.then(|| (self.path.subject(), self.path.reached())));
        if is_fence && !self.tags.is_empty() {
            let matters = self
                .world
                .oracle
                .unusual_fact(&format!("a fence breaks {:?}", self.tags), self.trace.clock());
            self.breach(
                Breach::Possible(matters),
                self.path.reached(),
                self.path.subject(),
                "{} keeps the promise of its metadata",
            );
        }
        if first == self.ledger.after.len() {
            Ok(value)
        } else {
            self.poison_unreadable(instruction, first, value)
        }
    }

    /// Holds all the accesses of a side to their tags.
    pub fn check_tags(&mut self) {
        let is_tagged = |it: &(usize, &Access<'t>)| !it.1.tags.is_empty() && it.1.size.is_some();
        let tagged = self
            .memory
            .accesses()
            .iter()
            .enumerate()
            .filter(is_tagged)
            .map(|(at, it)| (at, it.clone()))
            .collect_vec();
        for [(first, a), (second, b)] in tagged.iter().array_combinations() {
            // Metadata sets one instruction apart from another, and not its own read from its own write.
            if self.ledger.leaders[*first] == self.ledger.leaders[*second] {
                continue;
            }
            // LangRef, "'tbaa' Metadata".
            let types = match [a, b].map(|it| value_of(it, &MetadataKind::Tbaa)) {
                [Some(MetadataValue::Tbaa(a)), Some(MetadataValue::Tbaa(b))] => {
                    (!a.may_alias(b)).then_some(Breach::Certain)
                }
                [Some(_), Some(_)] => (a.tags != b.tags)
                    .then(|| self.possibly(&format!("has the types {:?}", [&a.tags, &b.tags]), a.at)),
                _ => None,
            };
            if let Some(breach) = types {
                self.breach(
                    breach,
                    conflict(a, b),
                    b.subject,
                    "{} meets an access that its `!tbaa` rules out",
                );
            }
            if is_scoped_apart(a, b) || is_scoped_apart(b, a) {
                let breach = if self.trace.renews_scopes() { Breach::Unknown } else { Breach::Certain };
                self.breach(breach, conflict(a, b), b.subject, "{} meets an access that its scopes rule out");
            }
        }
        let is_grouped = |it: &&(usize, Access<'t>)| value_of(&it.1, &MetadataKind::InvariantGroup).is_some();
        for [(first, a), (second, b)] in tagged.iter().filter(is_grouped).array_combinations() {
            // LangRef, "'invariant.group' Metadata".
            let changes = self.changes(a, [*first, *second].map(|at| self.ledger.after[at]));
            let breach = if (a.at, a.size) == (b.at, b.size) {
                Breach::Certain
            } else {
                self.possibly("is one group", a.at)
            };
            self.breach(
                breach,
                a.when & b.when & a.overlaps(b) & changes,
                b.subject,
                "{} sees another value than its `!invariant.group` does",
            );
        }
        for (_, access) in &tagged {
            if access.tags.iter().any(Tag::is_invariant) {
                self.check_invariant(access);
            }
            if value_of(access, &MetadataKind::TbaaStruct).is_some() {
                self.path.overapproximate_where(
                    access.when,
                    Scope::Everything,
                    Caveat::new(Reason::Memory, "`!tbaa.struct` may say that two accesses do not alias"),
                );
            }
        }
    }

    /// Whether the bytes of an access hold other values in one state than in another.
    fn changes(&self, access: &Access<'t>, states: [MemoryState; 2]) -> Term<'t> {
        let Some(size @ 1..=MAX_INVARIANT) = access.size.and_then(Term::small_value) else {
            return self.terms.boolean(false);
        };
        let span = Span { at: access.at, size: size as u32, align: 1, kind: Kind::Integer };
        let [a, b] = states.map(|state| Reader::new(&self.memory, Use::First).load(state, span));
        !a.lane.poison
            & !b.lane.poison
            & a.blank.equals(0)
            & b.blank.equals(0)
            & !a.lane.value.same(b.lane.value)
    }

    /// The location of an invariant load holds one value for as long as it exists (LangRef, "'load' Instruction").
    fn check_invariant(&mut self, load: &Access<'t>) {
        const PHRASE: &str = "the memory of the invariant load {} changes";
        let is_older = load.at.number().is_none()
            || !load.at.origin.is_false()
            || self.memory.storage(load.at.block) == Some(Storage::Global);
        if self.memory.storage(load.at.block) == Some(Storage::Constant) {
            return;
        }
        if !is_older || !matches!(load.size.and_then(Term::small_value), Some(..=MAX_INVARIANT)) {
            self.breach(Breach::Unknown, load.when, load.subject, PHRASE);
            // The first value of a new object may be no change, so a proof must not rest on a later one either.
            if self.side == Side::Source || self.memory.has_lifetimes() {
                return;
            }
        }
        let accesses =
            self.memory.accesses().iter().zip(&self.ledger.after).filter(|(it, _)| it.size.is_some());
        let moments = accesses
            .map(|(access, &after)| (access.when & load.overlaps(access), after))
            .unique()
            .collect_vec();
        for (when, state) in
            moments.into_iter().filter(|&(when, state)| !when.is_false() && state != load.state)
        {
            self.breach(
                Breach::Certain,
                load.when & when & self.changes(load, [load.state, state]),
                load.subject,
                PHRASE,
            );
        }
        if !self.ledger.calls.is_empty() {
            self.path.overapproximate_where(
                load.when,
                Scope::Memory,
                Caveat::new(Reason::Memory, "the source's metadata may say that a call leaves memory alone"),
            );
        }
    }

    /// Two accesses in a loop's parallel groups do not depend on each other across its rounds (LangRef,
    /// "'llvm.loop.parallel_accesses' Metadata"). `rounds` are the accesses of each, and `calls` those before the loop.
    pub fn check_parallel_loop(&mut self, header: BlockId, rounds: &[Range<usize>], calls: usize) {
        let function = self.stack.function();
        let kinds = [MetadataKind::AccessGroup, MetadataKind::ParallelLoopAccess];
        let is_marked = |it: &Instruction| kinds.iter().any(|kind| it.has_metadata(kind.clone()));
        let Some(cfg) = (rounds.len() > 1 && function.instructions.iter().any(is_marked))
            .then(|| Cfg::of(function))
            .flatten()
        else {
            return;
        };
        let groups = cfg.latches(header).map(|latch| {
            let terminator = &function.instructions[function.blocks[latch.0].instructions.end - 1];
            terminator
                .metadata
                .iter()
                .find(|it| it.kind() == MetadataKind::Loop)
                .map_or(&[][..], |it| it.value.members())
        });
        let groups = groups.collect_vec();
        let has_one_list = groups.iter().all_equal();
        let groups = groups.concat();
        let is_parallel =
            |it: &&Access<'t>| kinds.iter().flat_map(|kind| members(it, kind)).any(|it| groups.contains(it));
        // The LangRef calls a dependence undefined only if all the loop's accesses are in its groups.
        let mut accesses = rounds.iter().flat_map(|it| &self.memory.accesses()[it.clone()]);
        let is_whole =
            accesses.all(|it| it.size.is_none() || is_parallel(&it)) && self.ledger.calls.len() == calls;
        let breach = if has_one_list && is_whole { Breach::Certain } else { Breach::Unknown };
        let rounds = rounds
            .iter()
            .map(|it| self.memory.accesses()[it.clone()].iter().filter(is_parallel).cloned().collect_vec())
            .collect_vec();
        for [earlier, later] in rounds.iter().array_combinations() {
            for (a, b) in iproduct!(earlier, later).filter(|(a, b)| a.size.is_some() && b.size.is_some()) {
                self.breach(
                    breach,
                    conflict(a, b),
                    b.subject,
                    "{} depends on another round of a parallel loop",
                );
            }
        }
        let is_marked_call = |it: &Instruction| is_marked(it) && matches!(it.operation, Operation::Call(_));
        if !groups.is_empty()
            && self.ledger.calls.len() > calls
            && function.instructions.iter().any(is_marked_call)
        {
            self.breach(
                Breach::Unknown,
                self.ledger.calls[calls].when,
                self.ledger.calls[calls].subject,
                "{} depends on another round of a parallel loop",
            );
        }
    }
}
