//! The analyses against their definitions, on seeded random functions.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::{BlockId, Body, Cfg, Instruction, InstructionId, Operand, Operation, Region, Type, Value};

type Edges = Vec<Vec<BlockId>>;

/// As in LLVM, no edge leads to the entry.
fn random_graphs() -> impl Iterator<Item = Edges> {
    (0..2_000).map(Rng::with_seed).map(|mut rng| {
        let count = rng.usize(2..10);
        (0..count).map(|_| (0..rng.usize(..4)).map(|_| BlockId(rng.usize(1..count))).collect()).collect()
    })
}

fn reducible_graphs() -> impl Iterator<Item = (Edges, Cfg)> {
    random_graphs().filter_map(|edges| Cfg::new(edges.clone()).map(|cfg| (edges, cfg)))
}

/// The blocks on the paths from `start` that do not enter `avoided`.
fn reach(edges: &Edges, start: BlockId, avoided: Option<BlockId>) -> BTreeSet<BlockId> {
    let (mut seen, mut pending) = (BTreeSet::new(), vec![start]);
    while let Some(block) = pending.pop() {
        if Some(block) != avoided && seen.insert(block) {
            pending.extend(&edges[block.0]);
        }
    }
    seen
}

fn dominates(edges: &Edges, above: BlockId, below: BlockId) -> bool {
    !reach(edges, BlockId::ENTRY, Some(above)).contains(&below)
}

#[test]
fn a_block_dominates_those_that_cannot_be_reached_without_it() {
    for (edges, cfg) in reducible_graphs() {
        let reached = reach(&edges, BlockId::ENTRY, None);
        assert_eq!(BTreeSet::from_iter(cfg.order.iter().copied()), reached);
        for (&above, &below) in itertools::iproduct!(&reached, &reached) {
            assert_eq!(cfg.dominates(above, below), dominates(&edges, above, below), "{edges:?}");
        }
    }
}

#[test]
fn a_graph_is_refused_exactly_if_it_has_a_cycle_with_no_edge_to_a_dominator() {
    let mut refused = 0;
    for edges in random_graphs() {
        let mut forward = edges.clone();
        for (from, successors) in forward.iter_mut().enumerate() {
            successors.retain(|&to| !dominates(&edges, to, BlockId(from)));
        }
        let is_in_cycle =
            |at: &BlockId| forward[at.0].iter().any(|&next| reach(&forward, next, None).contains(at));
        let is_irreducible = reach(&edges, BlockId::ENTRY, None).iter().any(is_in_cycle);
        assert_eq!(Cfg::new(edges.clone()).is_none(), is_irreducible, "{edges:?}");
        refused += usize::from(is_irreducible);
    }
    assert!((100..1_000).contains(&refused), "{refused}");
}

#[test]
fn a_loop_is_the_blocks_below_its_header_that_come_back_to_it() {
    for (edges, cfg) in reducible_graphs() {
        for &header in &cfg.order {
            let mut below = edges.clone();
            below.iter_mut().for_each(|successors| successors.retain(|&to| dominates(&edges, header, to)));
            let comes_back =
                |at: &BlockId| below[at.0].iter().any(|&next| reach(&below, next, None).contains(&header));
            let body: BTreeSet<_> = reach(&below, header, None).into_iter().filter(comes_back).collect();
            assert_eq!(cfg.loops.get(&header), Some(&body).filter(|body| !body.is_empty()), "{edges:?}");
        }
    }
}

/// Each block in order, with the headers of the loops around it.
fn flattened(regions: &[Region], around: &[BlockId]) -> Vec<(BlockId, Vec<BlockId>)> {
    let of_region = |region: &Region| match region {
        Region::Block(block) => vec![(*block, around.to_vec())],
        Region::Loop(header, body) => {
            let around = [around, &[*header]].concat();
            [vec![(*header, around.clone())], flattened(body, &around)].concat()
        }
    };
    regions.iter().flat_map(of_region).collect()
}

#[test]
fn in_the_loop_nest_an_edge_goes_forward_or_to_the_header_of_a_loop_around_it() {
    for (edges, cfg) in reducible_graphs() {
        let blocks = flattened(&cfg.regions(), &[]);
        assert_eq!(blocks.len(), cfg.order.len());
        for (position, (block, around)) in blocks.iter().enumerate() {
            assert_eq!(cfg.loop_of(*block), around.last().copied(), "{edges:?}");
            for next in &edges[block.0] {
                let is_later = blocks[position + 1..].iter().any(|(later, _)| later == next);
                assert_eq!((around.contains(next), cfg.is_back_edge(*block, *next)), (!is_later, !is_later));
            }
        }
    }
}

#[test]
fn the_first_arm_of_a_branch_comes_first() {
    let edges =
        [&[2, 1][..], &[3], &[3], &[]].map(|successors| successors.iter().map(|&it| BlockId(it)).collect());
    assert_eq!(Cfg::new(edges.into()).unwrap().order, [0, 2, 1, 3].map(BlockId));
}

/// Each block has a phi and then two instructions. They read any values at all.
fn random_body(cfg: &Cfg, rng: &mut Rng) -> Body {
    let (mut body, count) = (Body::default(), 3 * cfg.predecessors.len());
    let mut value =
        || Operand { ty: Type::BOOL, value: Value::Instruction(InstructionId(rng.usize(..count))) };
    for predecessors in &cfg.predecessors {
        let block = body.add_block();
        let phi = Operation::Phi(predecessors.iter().map(|&from| (from, value())).collect());
        for operation in [phi, Operation::Freeze(value()), Operation::Freeze(value())] {
            body.append(block, Instruction::new(&Type::BOOL, operation));
        }
    }
    body
}

/// Whether some path from just after a block's phi reads a value before it defines that anew.
fn is_read(
    body: &Body,
    edges: &Edges,
    id: InstructionId,
    block: BlockId,
    seen: &mut BTreeSet<BlockId>,
) -> bool {
    for &user in &body.blocks[block.0][1..] {
        let reads = body[user].operation == Operation::Freeze(body.result(id));
        if reads || user == id {
            return reads;
        }
    }
    edges[block.0].iter().any(|&next| {
        let phi = body.blocks[next.0][0];
        body[phi].incoming(block) == Some(&body.result(id))
            || phi != id && seen.insert(next) && is_read(body, edges, id, next, seen)
    })
}

#[test]
fn a_value_is_live_where_a_path_leads_to_a_use_of_it() {
    let mut rng = Rng::with_seed(1);
    for (edges, cfg) in reducible_graphs() {
        let body = random_body(&cfg, &mut rng);
        let live = cfg.live(&body);
        for &block in &cfg.order {
            let ids = (0..body.instructions.len()).map(InstructionId);
            let read = ids.filter(|&id| is_read(&body, &edges, id, block, &mut BTreeSet::new()));
            assert_eq!(live[block.0], read.collect(), "{edges:?}");
        }
    }
}
