//! Control flow: the blocks that can run, their dominators, their loops and the values live in them.

use std::collections::{BTreeMap, BTreeSet};

use super::body::{Body, ENTRY};
use super::operation::{definition, inputs, successors};
use crate::ir::{BlockId, Function, InstructionId, Operand, Operation};

pub struct Graph {
    /// The blocks that can run. Only the edges back to a loop's header go against this order.
    pub order: Vec<BlockId>,
    pub predecessors: Vec<Vec<BlockId>>,
    /// The blocks of each loop, by its header.
    pub loops: BTreeMap<BlockId, BTreeSet<BlockId>>,
    rank: Vec<usize>,
    dominator: Vec<Option<BlockId>>,
}

/// A cheap test that every function with a loop passes.
pub fn jumps_back(function: &Function) -> bool {
    function.blocks.iter().enumerate().any(|(position, block)| {
        let terminator = &function.instructions[block.instructions.end - 1].operation;
        successors(terminator).iter().any(|next| next.0 <= position)
    })
}

fn reverse_postorder(body: &Body) -> Vec<BlockId> {
    let visit = |block| (block, successors(&body.terminator(block).operation));
    let (mut seen, mut order) = (vec![false; body.blocks.len()], Vec::new());
    let mut path = vec![visit(ENTRY)];
    while let Some((block, ahead)) = path.last_mut() {
        match ahead.pop() {
            Some(next) if !std::mem::replace(&mut seen[next.0], true) => path.push(visit(next)),
            Some(_) => {}
            None => {
                order.push(*block);
                path.pop();
            }
        }
    }
    order.reverse();
    order
}

impl Graph {
    /// `None` if a loop has several entries.
    pub fn of(body: &Body) -> Option<Self> {
        let count = body.blocks.len();
        let mut graph = Self {
            order: reverse_postorder(body),
            predecessors: vec![Vec::new(); count],
            loops: BTreeMap::new(),
            rank: vec![usize::MAX; count],
            dominator: vec![None; count],
        };
        let mut back_edges = Vec::new();
        for (rank, block) in graph.order.clone().into_iter().enumerate() {
            graph.rank[block.0] = rank;
            graph.dominator[block.0] =
                graph.predecessors[block.0].iter().copied().reduce(|a, b| graph.common_dominator(a, b));
            for next in successors(&body.terminator(block).operation) {
                graph.predecessors[next.0].push(block);
                back_edges.extend(graph.goes_back(block, next).then_some((block, next)));
            }
        }
        for (latch, header) in back_edges {
            if !graph.dominates(header, latch) {
                return None;
            }
            let blocks = graph.loops.entry(header).or_insert_with(|| BTreeSet::from([header]));
            let mut pending = vec![latch];
            while let Some(block) = pending.pop() {
                if blocks.insert(block) {
                    pending.extend(&graph.predecessors[block.0]);
                }
            }
        }
        Some(graph)
    }

    pub fn goes_back(&self, from: BlockId, to: BlockId) -> bool {
        self.rank[to.0] <= self.rank[from.0]
    }

    /// The block, and then those that every run passes before it, from the nearest to the entry.
    pub fn dominators(&self, block: BlockId) -> impl Iterator<Item = BlockId> {
        std::iter::successors(Some(block), |block| self.dominator[block.0])
    }

    pub fn dominates(&self, above: BlockId, below: BlockId) -> bool {
        self.dominators(below).any(|block| block == above)
    }

    fn common_dominator(&self, mut a: BlockId, mut b: BlockId) -> BlockId {
        while a != b {
            let later = if self.rank[a.0] > self.rank[b.0] { &mut a } else { &mut b };
            *later = self.dominator[later.0].unwrap_or(ENTRY);
        }
        a
    }

    /// The header of the innermost loop around a block.
    pub fn loop_of(&self, block: BlockId) -> Option<BlockId> {
        let around = self.loops.iter().filter(|(_, blocks)| blocks.contains(&block));
        around.min_by_key(|(_, blocks)| blocks.len()).map(|(&header, _)| header)
    }

    /// The instructions that can run, each after those that it reads unless it is a phi.
    pub fn instructions<'a>(&'a self, body: &'a Body) -> impl Iterator<Item = (BlockId, InstructionId)> {
        self.order.iter().flat_map(|&block| body.blocks[block.0].iter().map(move |&id| (block, id)))
    }

    /// The values that exist just after a block's phis.
    pub fn available(&self, body: &Body, block: BlockId) -> Vec<InstructionId> {
        let earlier = self.dominators(block).skip(1).flat_map(|above| &body.blocks[above.0]);
        body.phis(block).chain(earlier.copied()).collect()
    }

    /// For each block, the values that may still be read just after its phis.
    pub fn live(&self, body: &Body) -> Vec<BTreeSet<InstructionId>> {
        let mut live = vec![BTreeSet::new(); body.blocks.len()];
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &block in self.order.iter().rev() {
                let mut needed = BTreeSet::new();
                for next in successors(&body.terminator(block).operation) {
                    let phis: Vec<_> = body.phis(next).collect();
                    needed.extend(live[next.0].iter().filter(|id| !phis.contains(id)));
                    needed.extend(phis.iter().filter_map(|&phi| definition(incoming(body, phi, block)?)));
                }
                for &id in body.blocks[block.0][body.phis(block).count()..].iter().rev() {
                    needed.remove(&id);
                    needed.extend(inputs(&body[id]));
                }
                changed |= needed != live[block.0];
                live[block.0] = needed;
            }
        }
        live
    }
}

/// What a phi takes from a predecessor.
pub fn incoming(body: &Body, phi: InstructionId, from: BlockId) -> Option<&Operand> {
    let Operation::Phi(sources) = &body[phi].operation else { return None };
    sources.iter().find(|(source, _)| *source == from).map(|(_, operand)| operand)
}
