//! All that one side does to memory, as a graph that runs back to the function's entry.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::objects::Object;
use super::pointer::{FOREIGN, FRESH, arms, number_of, same_block};
use super::{Cell, Outside, Pointer, Span, Storage};
use crate::semantics::Lane;
use crate::semantics::effects::CLOCK_BITS;
use crate::term::Term;

/// A state of memory: a position in a [`History`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Moment(usize);

/// The blocks that a callee can get at.
#[derive(Clone, Default)]
pub struct Reach<'t> {
    /// If it can get at more than its arguments: the fresh blocks whose addresses have been let out.
    pub beyond_arguments: Option<Vec<u16>>,
    /// The blocks of its arguments, and when they are those.
    pub arguments: Vec<(Term<'t>, Term<'t>)>,
}

impl<'t> Reach<'t> {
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
pub struct Run<'t> {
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
        run: Run<'t>,
        byte: Lane<'t>,
    },
    /// If it is `whole`, one poison byte makes all of them poison.
    Copy {
        run: Run<'t>,
        from: Pointer<'t>,
        whole: bool,
    },
    /// The call with this number may have written, and perhaps freed, whatever it reaches.
    Call {
        number: Term<'t>,
        writes: Reach<'t>,
        frees: bool,
    },
    Lifetime {
        block: Term<'t>,
        starts: bool,
    },
    /// Memory is as it was at another moment.
    Join(Moment),
}

#[derive(Clone)]
pub struct Node<'t> {
    pub before: Moment,
    /// Where this is false, nothing changes.
    pub guard: Term<'t>,
    pub change: Change<'t>,
    /// Whether a run gets here.
    pub reached: Term<'t>,
}

pub struct History<'t> {
    pub(super) outside: &'t Outside<'t>,
    pub(super) big_endian: bool,
    nodes: Vec<Node<'t>>,
    /// The blocks that this side knows by number.
    pub objects: BTreeMap<u16, Object<'t>>,
    /// The allocas, by the order of their making, that are known to get out; in the order in which they do.
    pub shared: Vec<usize>,
    /// How many allocas have been made.
    pub(super) allocas: usize,
    /// The fresh blocks that any callee may know by now.
    pub(super) escaped: Vec<u16>,
    /// The pointers whose addresses have been taken as integers.
    pub(super) exposed: FxHashMap<Term<'t>, Pointer<'t>>,
    /// A pointer has been made from an integer.
    pub has_casts: bool,
}

impl<'t> History<'t> {
    pub fn new(outside: &'t Outside<'t>, always: Term<'t>, big_endian: bool, shared: Vec<usize>) -> Self {
        Self {
            outside,
            big_endian,
            nodes: vec![Node { before: Moment(0), guard: always, change: Change::Entry, reached: always }],
            objects: BTreeMap::new(),
            shared,
            allocas: 0,
            escaped: Vec::new(),
            exposed: FxHashMap::default(),
            has_casts: false,
        }
    }

    pub fn node(&self, moment: Moment) -> &Node<'t> {
        &self.nodes[moment.0]
    }

    pub fn push(&mut self, node: Node<'t>) -> Moment {
        self.nodes.push(node);
        Moment(self.nodes.len() - 1)
    }

    /// Memory as it is at `then` where the condition holds, and at `otherwise` elsewhere.
    pub fn join(&mut self, condition: Term<'t>, then: Moment, otherwise: Moment) -> Moment {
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
            match self.storage(block) {
                Some(Storage::Stack(order)) if !self.shared.contains(&order) => self.shared.push(order),
                _ => {}
            }
        }
    }

    /// Notes that any callee may use a pointer from now on.
    pub fn let_out(&mut self, pointer: Pointer<'t>) {
        self.share(pointer);
        for number in arms(pointer.block).into_iter().filter_map(number_of) {
            if !self.escaped.contains(&number) {
                self.escaped.push(number);
            }
        }
    }

    pub fn escaped(&self) -> Vec<u16> {
        self.escaped.clone()
    }

    /// Whether a callee may get at an alloca or a `byval` parameter: through the pointers that it is given, or
    /// through those that were let out, if it `looks_further`.
    pub fn may_reach_stack(&self, given: impl Iterator<Item = Pointer<'t>>, looks_further: bool) -> bool {
        let given: Vec<_> = given.flat_map(|pointer| arms(pointer.block)).collect();
        let mut stack = self
            .objects
            .iter()
            .filter(|(_, object)| matches!(object.storage, Storage::Stack(_) | Storage::Copy));
        stack.any(|(number, _)| {
            looks_further && self.escaped.contains(number)
                || given.iter().any(|&block| !same_block(block.int(*number), block).is_false())
        })
    }

    /// The stores that lead to a moment, each with when it is made.
    pub fn stores(&self, moment: Moment) -> Vec<(Term<'t>, Span<'t>, Lane<'t>)> {
        let store = |node: &Node<'t>| match node.change {
            Change::Store { span, cell, .. } => Some((node.reached, span, cell.lane)),
            _ => None,
        };
        self.past(moment).into_iter().filter_map(|moment| store(self.node(moment))).collect()
    }

    /// The moments that lead to this one, oldest first.
    fn past(&self, moment: Moment) -> Vec<Moment> {
        let (mut seen, mut pending) = (FxHashSet::default(), vec![moment]);
        while let Some(moment) = pending.pop() {
            if seen.insert(moment) {
                let node = self.node(moment);
                pending.push(node.before);
                pending.extend(if let Change::Join(other) = node.change { Some(other) } else { None });
            }
        }
        let mut past: Vec<Moment> = seen.into_iter().collect();
        past.sort_unstable();
        past
    }

    /// Folds the changes that lead to a moment. At a join, the path that was taken counts.
    fn fold(
        &self,
        moment: Moment,
        start: Term<'t>,
        step: impl Fn(Term<'t>, &Change<'t>) -> Term<'t>,
    ) -> Term<'t> {
        let mut values = vec![start; moment.0 + 1];
        for (position, node) in self.nodes[..=moment.0].iter().enumerate().skip(1) {
            let before = values[node.before.0];
            let after = if let Change::Join(other) = node.change {
                values[other.0]
            } else {
                step(before, &node.change)
            };
            values[position] = node.guard.ite(after, before);
        }
        values[moment.0]
    }

    /// Whether a block is an alloca outside its lifetime.
    pub fn is_dead(&self, moment: Moment, block: Term<'t>) -> Term<'t> {
        let terms = block.terms();
        if !self.nodes.iter().any(|node| matches!(node.change, Change::Lifetime { .. })) {
            return terms.boolean(false);
        }
        self.fold(moment, terms.boolean(false), |dead, change| match *change {
            Change::Lifetime { block: own, starts } => {
                same_block(own, block).ite(terms.boolean(!starts), dead)
            }
            _ => dead,
        })
    }

    /// Whether a callee has freed a block.
    pub fn is_freed(&self, moment: Moment, block: Term<'t>) -> Term<'t> {
        self.fold(moment, block.terms().boolean(false), |freed, change| match change {
            Change::Call { number, writes, frees: true } => {
                freed | writes.covers(block) & self.outside.happens("freed", number.concat(block))
            }
            _ => freed,
        })
    }

    /// The number of the last call that could write a block, or zero.
    pub fn last_call(&self, moment: Moment, block: Term<'t>) -> Term<'t> {
        self.fold(moment, block.terms().integer(CLOCK_BITS, 0), |last, change| match change {
            Change::Call { number, writes, .. } => writes.covers(block).ite(*number, last),
            _ => last,
        })
    }

    /// A term that is the same on both sides only if the memory that a callee can read is.
    pub fn version(&self, moment: Moment) -> Term<'t> {
        let start = self.nodes[0].guard.terms().integer(32, 0);
        self.fold(moment, start, |version, change| {
            let (name, block, parts) = match *change {
                Change::Store { span, cell, .. } => {
                    let Cell { lane, blank, .. } = cell.as_integer();
                    let held = if cell.kind == super::Kind::Pointer { cell.lane.value } else { lane.value };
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
                    return self.outside.function("after a call", version.concat(number), 32);
                }
                Change::Entry | Change::Join(_) => return version,
            };
            // What is copied out of a private alloca is not in the chain, so such a copy is like no other.
            match (number_of(block), change) {
                (Some(..FOREIGN), _) => version,
                (_, Change::Copy { from, .. })
                    if from.number().is_some_and(|n| n < super::pointer::CONSTANTS) =>
                {
                    version.terms().variable(version.sort())
                }
                _ => self.outside.function(
                    &name,
                    parts.into_iter().fold(version.concat(block), Term::concat),
                    32,
                ),
            }
        })
    }

    /// The writes that a moment may still show, oldest first: those that no call has certainly covered since.
    pub fn writes(&self, moment: Moment) -> Vec<&Node<'t>> {
        let mut showing: FxHashMap<Moment, Vec<(Moment, Term<'t>)>> = FxHashMap::default();
        for moment in self.past(moment) {
            let node = self.node(moment);
            let mut writes = showing.get(&node.before).cloned().unwrap_or_default();
            let block = match &node.change {
                Change::Store { span, .. } => Some(span.at.block),
                Change::Fill { run, .. } | Change::Copy { run, .. } => Some(run.at.block),
                Change::Lifetime { block, .. } => Some(*block),
                Change::Call { writes: reach, .. } => {
                    writes.retain(|&(_, block)| !reach.covers(block).is_true());
                    None
                }
                Change::Join(other) => {
                    writes.extend(&showing[other]);
                    writes.sort_unstable();
                    writes.dedup();
                    None
                }
                Change::Entry => None,
            };
            writes.extend(
                block.filter(|&block| number_of(block).is_none_or(|n| n >= FOREIGN)).map(|b| (moment, b)),
            );
            showing.insert(moment, writes);
        }
        showing[&moment].iter().map(|&(moment, _)| self.node(moment)).collect()
    }
}
