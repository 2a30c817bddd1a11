//! All that one side does to memory, as a graph that runs back to the function's entry.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::access::Access;
use super::cell::{Cell, Kind, Span};
use super::object::{Object, Storage};
use super::oracle::Oracle;
use super::pointer::{CONSTANTS, FOREIGN, FRESH, HEAP, Pointer, REMOVED, arms, number_of, same_block};
use super::region::{Allocation, Contents, Kept};
use super::state::{Addresses, Birth, CLOCK_BITS, MemoryState};
use crate::semantics::Lane;
use crate::term::Term;

/// The blocks that a callee can get at.
#[derive(Clone, Default)]
pub struct Footprint<'t> {
    /// If it can get at more than its arguments: the fresh blocks whose addresses have been let out.
    pub beyond_arguments: Option<Vec<u16>>,
    /// The blocks of its arguments, and when they are those.
    pub arguments: Vec<(Term<'t>, Term<'t>)>,
}

impl<'t> Footprint<'t> {
    pub fn covers(&self, block: Term<'t>) -> Term<'t> {
        let terms = block.terms();
        match (number_of(block), &self.beyond_arguments) {
            (Some(..FOREIGN), _) => terms.boolean(false),
            (number, Some(escaped)) if number.is_none_or(|n| n < FRESH || escaped.contains(&n)) => {
                terms.boolean(true)
            }
            _ => terms.any(self.arguments.iter().map(|&(when, own)| when & same_block(own, block))),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.beyond_arguments.is_none() && self.arguments.is_empty()
    }
}

/// The bytes that `memset` or `memcpy` writes.
#[derive(Clone, Copy)]
pub struct ByteRange<'t> {
    pub at: Pointer<'t>,
    pub size: Term<'t>,
    pub align: u64,
}

#[derive(Clone)]
pub enum Change<'t> {
    Entry,
    /// `again` is the lane as a second reader sees it, which differs only if it can be undef.
    Store {
        span: Span<'t>,
        cell: Cell<'t>,
        again: Lane<'t>,
    },
    Fill {
        run: ByteRange<'t>,
        byte: Lane<'t>,
    },
    /// If it is `whole`, one poison byte makes all of them poison.
    Copy {
        run: ByteRange<'t>,
        from: Pointer<'t>,
        whole: bool,
    },
    /// The call with this number may have written, and perhaps freed, whatever it reaches.
    Call {
        number: Term<'t>,
        writes: Footprint<'t>,
        frees: bool,
    },
    Lifetime {
        block: Term<'t>,
        starts: bool,
    },
    /// The call with this number makes an object.
    Allocate {
        at: Pointer<'t>,
        number: Term<'t>,
        contents: Contents,
        kept: Option<Kept<'t>>,
    },
    Free {
        block: Term<'t>,
    },
    /// Memory is as it was at another state.
    Join(MemoryState),
}

#[derive(Clone)]
pub struct Node<'t> {
    pub before: MemoryState,
    /// Where this is false, nothing changes.
    pub guard: Term<'t>,
    pub change: Change<'t>,
    /// Whether a run gets here.
    pub reached: Term<'t>,
}

pub struct Memory<'t> {
    pub(super) oracle: &'t Oracle<'t>,
    pub(super) big_endian: bool,
    nodes: Vec<Node<'t>>,
    /// That of the current path.
    state: MemoryState,
    pub(super) accesses: Vec<Access<'t>>,
    /// The pointers that were stored in private allocas, each with that alloca's block.
    pub(super) kept: Vec<(Term<'t>, Pointer<'t>)>,
    /// The blocks that this side knows by number.
    pub objects: BTreeMap<u16, Object<'t>>,
    /// The allocas, by the order of their making, that are known to get out; in the order in which they do.
    pub(super) shared: Vec<usize>,
    /// How many allocas have been made.
    pub(super) allocas: usize,
    /// The fresh blocks that any callee may know by now.
    pub(super) escaped: Vec<u16>,
    /// The pointers whose addresses have been taken as integers.
    pub(super) exposed: FxHashMap<Term<'t>, Pointer<'t>>,
    /// A pointer has been made from an integer.
    pub(super) has_casts: bool,
    /// The values that the target has loaded, by place and value, each with where and when.
    pub(super) loaded: FxHashMap<(Pointer<'t>, Term<'t>), (Span<'t>, MemoryState)>,
    pub(super) births: Vec<Birth<'t>>,
    pub(super) heap: Vec<Allocation<'t>>,
    /// The blocks of the heap that have been handed to anyone, or whose addresses have been looked at.
    pub(super) shown: Vec<u16>,
    pub addresses: Addresses<'t>,
}

impl<'t> Memory<'t> {
    pub fn new(oracle: &'t Oracle<'t>, always: Term<'t>, big_endian: bool, shared: Vec<usize>) -> Self {
        Self {
            oracle,
            big_endian,
            nodes: vec![Node {
                before: MemoryState(0),
                guard: always,
                change: Change::Entry,
                reached: always,
            }],
            state: MemoryState::default(),
            accesses: Vec::new(),
            kept: Vec::new(),
            objects: BTreeMap::new(),
            shared,
            allocas: 0,
            escaped: Vec::new(),
            exposed: FxHashMap::default(),
            has_casts: false,
            loaded: FxHashMap::default(),
            births: Vec::new(),
            heap: Vec::new(),
            shown: Vec::new(),
            addresses: Addresses::default(),
        }
    }

    pub fn state(&self) -> MemoryState {
        self.state
    }

    pub fn set_state(&mut self, state: MemoryState) {
        self.state = state;
    }

    pub fn accesses(&self) -> &[Access<'t>] {
        &self.accesses
    }

    pub fn shared(&self) -> &[usize] {
        &self.shared
    }

    pub fn allocas(&self) -> usize {
        self.allocas
    }

    pub fn has_casts(&self) -> bool {
        self.has_casts
    }

    pub(super) fn change(&mut self, reached: Term<'t>, guard: Term<'t>, change: Change<'t>) {
        self.state = self.push(Node { before: self.state, guard, change, reached });
    }

    /// The state that a change would make of another than the current one.
    pub fn changed(
        &mut self,
        before: MemoryState,
        reached: Term<'t>,
        guard: Term<'t>,
        change: Change<'t>,
    ) -> MemoryState {
        self.push(Node { before, guard, change, reached })
    }

    pub(super) fn node(&self, state: MemoryState) -> &Node<'t> {
        &self.nodes[state.0]
    }

    pub(super) fn changes(&self) -> impl Iterator<Item = &Change<'t>> {
        self.nodes.iter().map(|node| &node.change)
    }

    /// The allocations that a pointer with a single block may be into, each with when it is.
    pub(super) fn allocations_of(&self, pointer: Pointer<'t>) -> Vec<(Term<'t>, Allocation<'t>)> {
        let all = self.heap.iter().map(|&own| (own.when & own.at.shares_block(pointer), own));
        match all.filter(|(is_it, _)| !is_it.is_false()).collect::<Vec<_>>()[..] {
            // Only that call makes this term, so it has been made.
            [(is_it, only)] if only.at.block == pointer.block => vec![(is_it.int(1), only)],
            ref several => several.to_vec(),
        }
    }

    fn push(&mut self, node: Node<'t>) -> MemoryState {
        self.nodes.push(node);
        MemoryState(self.nodes.len() - 1)
    }

    /// Memory as it is at `then` where the condition holds, and at `otherwise` elsewhere.
    pub fn join(&mut self, condition: Term<'t>, then: MemoryState, otherwise: MemoryState) -> MemoryState {
        if then == otherwise || condition.is_false() {
            return otherwise;
        }
        self.push(Node {
            before: otherwise,
            guard: condition,
            change: Change::Join(then),
            reached: condition,
        })
    }

    pub fn storage(&self, block: Term<'t>) -> Option<Storage> {
        Some(self.objects.get(&number_of(block)?)?.storage)
    }

    pub fn name(&self, block: Term<'t>) -> Option<&str> {
        Some(&self.objects.get(&number_of(block)?)?.name)
    }

    /// Notes that the other side, or the outside, can tell which alloca a pointer is into.
    pub fn share(&mut self, pointer: Pointer<'t>) {
        for block in arms(pointer.block) {
            self.shown
                .extend(number_of(block).filter(|number| *number >= HEAP && !self.shown.contains(number)));
            match self.storage(block) {
                Some(Storage::Stack(order)) if !self.shared.contains(&order) => self.shared.push(order),
                _ => {}
            }
        }
    }

    /// A pointer in memory, as the outside sees it.
    pub fn published(&self, pointer: Pointer<'t>) -> Pointer<'t> {
        if self.addresses.may_use_null { pointer.place() } else { self.oracle.with_plain_null(pointer) }
    }

    /// Notes that any callee may use a pointer from now on.
    pub fn escape(&mut self, pointer: Pointer<'t>) {
        self.share(pointer);
        for number in arms(pointer.block).into_iter().filter_map(number_of) {
            if !self.escaped.contains(&number) {
                self.escaped.push(number);
            }
        }
    }

    /// Whether an object that only the source allocates has been shown to anyone.
    pub fn shows_removed_allocation(&self) -> bool {
        self.shown.iter().any(|&number| number >= REMOVED)
    }

    pub fn escaped(&self) -> Vec<u16> {
        self.escaped.clone()
    }

    /// Whether a callee may get at one of some objects: through the pointers that it is given, or through those that
    /// were let out, if it `looks_further`.
    pub fn may_reach(
        &self,
        objects: &[u16],
        given: impl Iterator<Item = Pointer<'t>>,
        looks_further: bool,
    ) -> bool {
        let given: Vec<_> = given.flat_map(|pointer| arms(pointer.block)).collect();
        objects.iter().any(|number| {
            looks_further && self.escaped.contains(number)
                || given.iter().any(|&block| !same_block(block.int(*number), block).is_false())
        })
    }

    /// Whether a block may be one that this side has allocated on the heap.
    pub fn may_be_allocated(&self, block: Term<'t>) -> Term<'t> {
        if self.heap.is_empty() { block.terms().boolean(false) } else { !block.ult(block.int(HEAP)) }
    }

    pub fn has_allocated(&self) -> bool {
        !self.heap.is_empty()
    }

    /// The stores that lead to a state, each with when it is made.
    pub fn stores(&self, state: MemoryState) -> Vec<(Term<'t>, Span<'t>, Lane<'t>)> {
        let store = |node: &Node<'t>| match node.change {
            Change::Store { span, cell, .. } => Some((node.reached, span, cell.lane)),
            _ => None,
        };
        self.past(state).into_iter().filter_map(|state| store(self.node(state))).collect()
    }

    /// The states that lead to this one, oldest first.
    fn past(&self, state: MemoryState) -> Vec<MemoryState> {
        let (mut seen, mut pending) = (FxHashSet::default(), vec![state]);
        while let Some(state) = pending.pop() {
            if seen.insert(state) {
                let node = self.node(state);
                pending.push(node.before);
                pending.extend(if let Change::Join(other) = node.change { Some(other) } else { None });
            }
        }
        let mut past: Vec<MemoryState> = seen.into_iter().collect();
        past.sort_unstable();
        past
    }

    /// Folds the changes that lead to a state. At a join, the path that was taken counts.
    pub(super) fn fold(
        &self,
        state: MemoryState,
        start: Term<'t>,
        step: impl Fn(Term<'t>, &Change<'t>) -> Term<'t>,
    ) -> Term<'t> {
        let mut values = vec![start; state.0 + 1];
        for (position, node) in self.nodes[..=state.0].iter().enumerate().skip(1) {
            let before = values[node.before.0];
            let after = if let Change::Join(other) = node.change {
                values[other.0]
            } else {
                step(before, &node.change)
            };
            values[position] = node.guard.ite(after, before);
        }
        values[state.0]
    }

    /// The number of the last call that could write a block, or zero.
    pub fn last_call(&self, state: MemoryState, block: Term<'t>) -> Term<'t> {
        self.fold(state, block.terms().integer(CLOCK_BITS, 0), |last, change| match change {
            Change::Call { number, writes, .. } => writes.covers(block).ite(*number, last),
            _ => last,
        })
    }

    /// A term that is the same on both sides only if the memory that a callee can read is.
    pub fn version(&self, state: MemoryState) -> Term<'t> {
        let start = self.nodes[0].guard.terms().integer(32, 0);
        self.fold(state, start, |version, change| {
            let (name, block, parts) = match *change {
                Change::Store { span, cell, .. } => {
                    let Cell { lane, blank, .. } = cell.as_integer();
                    let held = if cell.kind == Kind::Pointer { cell.lane.value } else { lane.value };
                    (
                        format!("store of {}", span.size),
                        span.at.block,
                        vec![span.at.address, held, lane.poison, blank],
                    )
                }
                Change::Fill { run, byte } => {
                    ("fill".to_owned(), run.at.block, vec![run.at.address, run.size, byte.value, byte.poison])
                }
                Change::Copy { run, from, .. } => {
                    ("copy".to_owned(), run.at.block, vec![run.at.address, run.size, from.term()])
                }
                Change::Lifetime { block, starts } => (format!("lifetime {starts}"), block, Vec::new()),
                Change::Call { number, .. } => {
                    return self.oracle.function("after a call", version.concat(number), 32);
                }
                // These come with an event, and the number of events is beside the version.
                Change::Allocate { .. } | Change::Free { .. } => return version,
                Change::Entry | Change::Join(_) => return version,
            };
            // What is copied out of a private alloca is not in the chain, so such a copy is like no other.
            match (number_of(block), change) {
                (Some(..FOREIGN), _) => version,
                (_, Change::Copy { from, .. }) if from.number().is_some_and(|n| n < CONSTANTS) => {
                    version.terms().variable(version.sort())
                }
                _ => self.oracle.function(
                    &name,
                    parts.into_iter().fold(version.concat(block), Term::concat),
                    32,
                ),
            }
        })
    }

    /// The writes that a state may still show, oldest first: those that no call has certainly covered since.
    pub fn writes(&self, state: MemoryState) -> Vec<&Node<'t>> {
        let mut showing: FxHashMap<MemoryState, Vec<(MemoryState, Term<'t>)>> = FxHashMap::default();
        for state in self.past(state) {
            let node = self.node(state);
            let mut writes = showing.get(&node.before).cloned().unwrap_or_default();
            let block = match &node.change {
                Change::Store { span, .. } => Some(span.at.block),
                Change::Fill { run, .. } | Change::Copy { run, .. } => Some(run.at.block),
                Change::Lifetime { block, .. } => Some(*block),
                Change::Call { writes: footprint, .. } => {
                    writes.retain(|&(_, block)| !footprint.covers(block).is_true());
                    None
                }
                Change::Join(other) => {
                    writes.extend(&showing[other]);
                    writes.sort_unstable();
                    writes.dedup();
                    None
                }
                Change::Allocate { at, kept, .. } => kept.map(|_| at.block),
                Change::Entry | Change::Free { .. } => None,
            };
            writes.extend(
                block.filter(|&block| number_of(block).is_none_or(|n| n >= FOREIGN)).map(|b| (state, b)),
            );
            showing.insert(state, writes);
        }
        showing[&state].iter().map(|&(state, _)| self.node(state)).collect()
    }
}
