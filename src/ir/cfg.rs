//! The control-flow graph, with its dominator tree and its natural loops.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;
use petgraph::algo::dominators::simple_fast;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{DfsPostOrder, Walker};

use super::{BlockId, Function};

impl BlockId {
    pub const ENTRY: Self = Self(0);
}

/// A reducible control-flow graph. Blocks that the entry cannot reach take no part in it.
pub struct Cfg {
    /// The blocks in reverse postorder, against which only back edges go.
    pub order: Vec<BlockId>,
    pub successors: Vec<Vec<BlockId>>,
    /// One for each edge, in reverse postorder.
    pub predecessors: Vec<Vec<BlockId>>,
    /// The blocks of each loop, by its header.
    pub loops: BTreeMap<BlockId, BTreeSet<BlockId>>,
    /// Each block's position in `order`.
    rank: Vec<usize>,
    immediate_dominator: Vec<Option<BlockId>>,
}

/// A node of the loop nest.
pub enum Region {
    Block(BlockId),
    /// A loop's header, and then the rest of its body.
    Loop(BlockId, Vec<Region>),
}

impl Cfg {
    /// The graph of a definition. `None` if it is irreducible, which is to say that a loop has several entries.
    pub fn of(function: &Function) -> Option<Self> {
        let terminators =
            function.blocks.iter().map(|block| &function.instructions[block.instructions.end - 1]);
        Self::new(terminators.map(|terminator| terminator.operation.successors()).collect())
    }

    pub(super) fn new(successors: Vec<Vec<BlockId>>) -> Option<Self> {
        let (count, node) = (successors.len(), |block: BlockId| NodeIndex::new(block.0));
        let block_of = |node: NodeIndex| BlockId(node.index());
        let mut graph = DiGraph::<(), ()>::new();
        let nodes = successors.iter().map(|_| graph.add_node(())).collect_vec();
        for (&from, successors) in nodes.iter().zip(&successors) {
            // Added backwards, so that a branch's first successor comes first in the order.
            graph.extend_with_edges(successors.iter().rev().map(|&to| (from, node(to))));
        }
        let entry = *nodes.first()?;
        let tree = simple_fast(&graph, entry);
        let mut cfg = Self {
            order: DfsPostOrder::new(&graph, entry).iter(&graph).map(block_of).collect(),
            successors,
            predecessors: vec![Vec::new(); count],
            loops: BTreeMap::new(),
            rank: vec![usize::MAX; count],
            immediate_dominator: nodes
                .iter()
                .map(|&node| tree.immediate_dominator(node).map(block_of))
                .collect(),
        };
        cfg.order.reverse();
        for (rank, &block) in cfg.order.iter().enumerate() {
            cfg.rank[block.0] = rank;
            cfg.successors[block.0].iter().for_each(|next| cfg.predecessors[next.0].push(block));
        }
        cfg.loops = cfg.natural_loops()?;
        Some(cfg)
    }

    /// A loop is its header and the blocks that reach one of its latches without passing the header.
    fn natural_loops(&self) -> Option<BTreeMap<BlockId, BTreeSet<BlockId>>> {
        let mut loops = BTreeMap::new();
        for &header in &self.order {
            for latch in self.latches(header) {
                self.dominates(header, latch).then_some(())?;
                let blocks = loops.entry(header).or_insert_with(|| BTreeSet::from([header]));
                let mut pending = vec![latch];
                while let Some(block) = pending.pop() {
                    if blocks.insert(block) {
                        pending.extend(&self.predecessors[block.0]);
                    }
                }
            }
        }
        Some(loops)
    }

    pub fn is_back_edge(&self, from: BlockId, to: BlockId) -> bool {
        self.rank[to.0] <= self.rank[from.0]
    }

    /// The blocks with a back edge to this one.
    pub fn latches(&self, header: BlockId) -> impl Iterator<Item = BlockId> {
        self.predecessors[header.0].iter().copied().filter(move |&from| self.is_back_edge(from, header))
    }

    /// The block, and then those that every run passes before it, from the nearest to the entry.
    pub fn dominators(&self, block: BlockId) -> impl Iterator<Item = BlockId> {
        std::iter::successors(Some(block), |block| self.immediate_dominator[block.0])
    }

    pub fn dominates(&self, above: BlockId, below: BlockId) -> bool {
        self.dominators(below).contains(&above)
    }

    /// The header of the innermost loop around a block.
    pub fn loop_of(&self, block: BlockId) -> Option<BlockId> {
        let around = self.loops.iter().filter(|(_, blocks)| blocks.contains(&block));
        around.min_by_key(|(_, blocks)| blocks.len()).map(|(&header, _)| header)
    }

    /// The loop nest: each region comes after all that lead to it, and a loop's blocks are kept together.
    pub fn regions(&self) -> Vec<Region> {
        self.nest(&self.order)
    }

    fn nest(&self, blocks: &[BlockId]) -> Vec<Region> {
        let (mut regions, mut nested) = (Vec::new(), BTreeSet::new());
        for &block in blocks {
            match self.loops.get(&block) {
                _ if nested.contains(&block) => {}
                None => regions.push(Region::Block(block)),
                Some(body) => {
                    let body = body.iter().copied().sorted_by_key(|block| self.rank[block.0]).collect_vec();
                    regions.push(Region::Loop(block, self.nest(&body[1..])));
                    nested.extend(body);
                }
            }
        }
        regions
    }
}
