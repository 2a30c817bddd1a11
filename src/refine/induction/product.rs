//! The product of two control-flow graphs: two sides whose loop headers have been matched.

use std::collections::BTreeSet;

use super::contract::Contract;
use super::operation::{Nondeterminism, is_chosen, nondeterminism};
use super::procedure::Procedure;
use super::undef::{Undef, Undefs};
use crate::ir::{AttributeKind, AttributeList, BlockId, Function, InstructionId, MetadataKind, Unit};
use crate::semantics::Reading;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    Source,
    Target,
}

/// A block of each side at which both are stopped and compared.
#[derive(Clone, Copy, Debug)]
pub struct Cut {
    pub source: BlockId,
    pub target: BlockId,
}

impl Cut {
    pub fn block(self, role: Role) -> BlockId {
        match role {
            Role::Source => self.source,
            Role::Target => self.target,
        }
    }
}

pub struct Product<'a> {
    pub source: &'a Procedure<'a>,
    pub target: &'a Procedure<'a>,
    pub contract: &'a Contract,
    /// The entry, and then the loop headers in the order in which the source can first reach them.
    pub cuts: Vec<Cut>,
    /// About the target.
    pub undefs: Undefs,
}

impl<'a> Product<'a> {
    /// `None` if the target can leave undef in memory, or promises more about a loop than the source does.
    pub fn of(
        source: &'a Procedure<'a>,
        target: &'a Procedure<'a>,
        contract: &'a Contract,
        reading: Reading,
    ) -> Option<Self> {
        let undefs = Undefs::of(target.unit, &target.body, &target.graph, reading.undef_inputs);
        let mut cuts = matching_headers(source, target);
        cuts.sort_by_key(|cut| source.graph.order.iter().position(|&block| block == cut.source));
        cuts.insert(0, Cut { source: BlockId::ENTRY, target: BlockId::ENTRY });
        let leaks = |(_, id)| undefs.is_leaked_by(target.unit, &target.body[id]);
        if target.graph.instructions(&target.body).any(leaks) || may_free_a_parameter(target.unit) {
            return None;
        }
        let pair = Self { source, target, contract, cuts, undefs };
        pair.cuts[1..].iter().all(|&cut| pair.keeps_loop_promises(cut)).then_some(pair)
    }

    pub fn side(&self, role: Role) -> &'a Procedure<'a> {
        match role {
            Role::Source => self.source,
            Role::Target => self.target,
        }
    }

    pub fn cut_at(&self, role: Role, block: BlockId) -> Option<usize> {
        self.cuts.iter().position(|cut| cut.block(role) == block)
    }

    /// The blocks that a side runs from a cut before it comes to another or goes back, in order.
    pub fn extent(&self, role: Role, cut: usize) -> Vec<BlockId> {
        let graph = &self.side(role).graph;
        let (mut reached, mut extent) = (BTreeSet::from([self.cuts[cut].block(role)]), Vec::new());
        for &block in &graph.order {
            if reached.contains(&block) {
                let goes_on =
                    |&next: &BlockId| self.cut_at(role, next).is_none() && !graph.is_back_edge(block, next);
                reached.extend(graph.successors[block.0].iter().copied().filter(goes_on));
                extent.push(block);
            }
        }
        extent
    }

    /// The cuts that either side can come to next.
    pub fn next_cuts(&self, cut: usize) -> BTreeSet<usize> {
        let of_side = |role| {
            let ways = move |block: BlockId| self.side(role).graph.successors[block.0].iter().copied();
            self.extent(role, cut).into_iter().flat_map(ways).filter_map(move |next| self.cut_at(role, next))
        };
        of_side(Role::Source).chain(of_side(Role::Target)).collect()
    }

    /// Whether a value of the target is a function of its operands, so that it need not be carried across a cut.
    pub fn is_derived(&self, id: InstructionId) -> bool {
        self.target.is_shallow(id)
            && nondeterminism(&self.target.body[id]) == Nondeterminism::None
            && self.undefs.of_result(id) == Undef::Never
    }

    /// `!llvm.loop` can make it undefined to stay in a loop for ever. A run that stays in the target's loop must
    /// then stay in the source's, under the same metadata.
    fn keeps_loop_promises(&self, cut: Cut) -> bool {
        let promises = |role| {
            let (side, header) = (self.side(role), cut.block(role));
            side.graph.latches(header).map(|latch| {
                let mut metadata = side.body.terminator(latch).metadata.iter();
                metadata
                    .find(|metadata| metadata.kind() == MetadataKind::Loop)
                    .map(|metadata| metadata.digest)
            })
        };
        let is_inside =
            |role, other: &Cut| self.side(role).graph.loops[&cut.block(role)].contains(&other.block(role));
        promises(Role::Target).flatten().all(|digest| {
            promises(Role::Source).all(|theirs| theirs == Some(digest))
                && self
                    .cuts
                    .iter()
                    .all(|other| !is_inside(Role::Target, other) || is_inside(Role::Source, other))
        })
    }
}

/// Passes keep blocks in their order. A loop that finds no partner must turn out never to repeat.
pub fn matching_headers(source: &Procedure<'_>, target: &Procedure<'_>) -> Vec<Cut> {
    let [ours, theirs] = [source, target].map(|side| side.graph.loops.keys().copied().collect::<Vec<_>>());
    let [our_blocks, their_blocks] = [source, target].map(|side| &side.unit.function.blocks);
    let partner = |(position, &header): (usize, &BlockId)| {
        let name = &our_blocks[header.0].name;
        let found = if ours.len() == theirs.len() {
            theirs.get(position)
        } else if our_blocks.len() == their_blocks.len() {
            theirs.iter().find(|&&other| other == header)
        } else {
            theirs.iter().find(|other| is_chosen(name) && their_blocks[other.0].name == *name)
        };
        Some(Cut { source: header, target: *found? })
    };
    ours.iter().enumerate().filter_map(partner).collect()
}

/// Each piece is told afresh that a parameter is dereferenceable, which is wrong once it has been freed.
fn may_free_a_parameter(unit: &Unit) -> bool {
    use AttributeKind::{AllocKind, Dereferenceable, DereferenceableOrNull, SRet};
    let mut attributes = unit.function.attributes.parameters.iter().flatten();
    let frees = |callee: &Function| {
        matches!(&*callee.name, "free" | "realloc")
            || callee.name.starts_with("_Zd")
            || callee.attributes.function.has(AllocKind)
    };
    attributes.any(|it| matches!(it.kind(), Dereferenceable | DereferenceableOrNull | SRet))
        && unit.functions.values().any(frees)
}
