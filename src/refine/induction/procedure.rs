//! One side of a pair, ready to be cut at its loop headers.

use std::collections::BTreeSet;

use super::operation::{is_speculatable, outline};
use crate::ir::{BlockId, Body, Cfg, Instruction, InstructionId, Operand, Operation, Unit, Value};

/// The analyses here are simple, and take quadratic time at worst.
const MAX_BLOCKS: usize = 1_000;
/// Values are recomputed by recursion, and at most this deep.
const MAX_CHAIN: usize = 32;

pub struct Procedure<'u> {
    pub unit: &'u Unit,
    pub body: Body,
    pub graph: Cfg,
    /// For each block, the values that may still be read just after its phis.
    pub live: Vec<BTreeSet<InstructionId>>,
    /// For each speculatable instruction, how long a chain of those it ends. For any other, zero.
    heights: Vec<usize>,
}

impl<'u> Procedure<'u> {
    pub fn with_body(unit: &'u Unit, body: Body) -> Option<Self> {
        let graph = body.cfg().filter(|graph| graph.order.len() <= MAX_BLOCKS)?;
        let mut heights = vec![0; body.instructions.len()];
        for (_, id) in graph.instructions(&body).filter(|&(_, id)| is_speculatable(unit, &body[id])) {
            heights[id.0] =
                (body[id].inputs().map(|input| heights[input.0]).max().unwrap_or(0) + 1) % MAX_CHAIN;
        }
        Some(Self { unit, live: graph.live(&body), heights, body, graph })
    }

    /// Whether an instruction is speculatable, and is not one at which a long chain of those is broken.
    pub fn is_shallow(&self, id: InstructionId) -> bool {
        self.heights[id.0] > 0
    }

    /// The instructions that can run.
    pub fn instructions(&self) -> impl Iterator<Item = &Instruction> {
        self.graph.instructions(&self.body).map(|(_, id)| &self.body[id])
    }

    /// For each instruction, its users and their blocks, once for each use.
    pub fn users(&self) -> Vec<Vec<(BlockId, InstructionId)>> {
        let mut users = vec![Vec::new(); self.body.instructions.len()];
        for (block, user) in self.graph.instructions(&self.body) {
            self.body[user].inputs().for_each(|id| users[id.0].push((block, user)));
        }
        users
    }

    /// Moves each computation that is read only in one later block outside all loops to that block.
    ///
    /// InstCombine sinks such instructions, so this makes the sides alike. It changes no behaviour: the operands
    /// still have the values that they had, and the block runs at most once.
    pub fn sink_past_loops(&mut self) {
        let users = self.users();
        let placed: Vec<_> = self.graph.instructions(&self.body).collect();
        let mut homes = vec![None; self.body.instructions.len()];
        for &(block, id) in placed.iter().rev() {
            let home = |&(_, user): &(BlockId, InstructionId)| {
                homes[user.0].filter(|_| !matches!(self.body[user].operation, Operation::Phi(_)))
            };
            let wanted: BTreeSet<Option<BlockId>> = users[id.0].iter().map(home).collect();
            let only = wanted.first().copied().flatten().filter(|_| wanted.len() == 1);
            let is_later = |&to: &BlockId| to != block && self.graph.loop_of(to).is_none();
            let to = only.filter(is_later).filter(|_| is_speculatable(self.unit, &self.body[id]));
            if let Some(to) = to {
                let start = self.body.phis(to).count();
                self.body.blocks[block.0].retain(|&other| other != id);
                self.body.blocks[to.0].insert(start, id);
            }
            homes[id.0] = Some(to.unwrap_or(block));
        }
    }

    /// This side with each header phi that `is_wanted`, and that only one computation reads, replaced by a phi of
    /// that computation. InstCombine moves operations across phis in both directions.
    ///
    /// The computation ran at most once for each run of the phi, so no behaviour changes.
    pub fn with_phis_absorbed(&self, is_wanted: impl Fn(&Instruction) -> bool) -> Option<Self> {
        let (users, mut body) = (self.users(), self.body.clone());
        for &header in self.graph.loops.keys() {
            for phi in self.body.phis(header).filter(|&phi| is_wanted(&self.body[phi])) {
                let [(block, user)] = users[phi.0][..] else { continue };
                let earlier = &self.graph.available(&self.body, header)[self.body.phis(header).count()..];
                let is_ready = |id| id == phi || earlier.contains(&id);
                if self.graph.loop_of(block).is_none_or(|around| around == header)
                    && is_speculatable(self.unit, &body[user])
                    && body[user].inputs().all(is_ready)
                {
                    body.blocks[block.0].retain(|&other| other != user);
                    absorb(&mut body, header, phi, user);
                }
            }
        }
        (body != self.body).then(|| Self::with_body(self.unit, body))?
    }

    /// This side with computations moved to before a loop, where their operands are ready and `is_wanted` says so
    /// for their outline.
    ///
    /// One choice then serves where each round had its own. That removes behaviours, so it is only for the source.
    pub fn with_invariants_hoisted(&self, is_wanted: impl Fn(BlockId, u64) -> bool) -> Option<Self> {
        let mut body = self.body.clone();
        for &header in self.graph.order.iter().filter(|block| self.graph.loops.contains_key(block)) {
            let before = self.graph.dominators(header).nth(1)?;
            let mut ready: BTreeSet<_> = self.graph.available(&body, before).into_iter().collect();
            ready.extend(&body.blocks[before.0]);
            let later: Vec<_> = self
                .graph
                .instructions(&body)
                .filter(|&(block, _)| self.graph.dominates(header, block))
                .collect();
            for (block, id) in later {
                if is_speculatable(self.unit, &body[id])
                    && body[id].inputs().all(|input| ready.contains(&input))
                    && is_wanted(header, outline(&body, &body.result(id), 1))
                {
                    body.blocks[block.0].retain(|&other| other != id);
                    let last = body.blocks[before.0].len() - 1;
                    body.blocks[before.0].insert(last, id);
                    ready.insert(id);
                }
            }
        }
        (body != self.body).then(|| Self::with_body(self.unit, body))?
    }

    /// The arguments, constants and instructions that a value is chosen from or, if it is a pointer, offset from.
    pub fn origins(&self, value: &Operand) -> Vec<Operand> {
        let (mut origins, mut seen, mut pending) = (Vec::new(), BTreeSet::new(), vec![value]);
        while let Some(operand) = pending.pop() {
            match operand.definition().map(|id| (seen.insert(id), &self.body[id].operation)) {
                Some((false, _)) => {}
                Some((_, Operation::Gep(gep))) => pending.push(&gep.base),
                Some((_, Operation::Select { then, otherwise, .. })) => pending.extend([then, otherwise]),
                Some((_, phi @ Operation::Phi(_))) => pending.extend(phi.operands()),
                _ if origins.contains(operand) => {}
                _ => origins.push(operand.clone()),
            }
        }
        origins
    }
}

/// Applies `user` to each value that comes to `phi`, and makes it the phi of those.
fn absorb(body: &mut Body, header: BlockId, phi: InstructionId, user: InstructionId) {
    let Operation::Phi(mut incoming) = body[phi].operation.clone() else { return };
    for (from, value) in &mut incoming {
        let mut copy = body[user].clone();
        for operand in copy.operation.operands_mut() {
            if operand.value == Value::Instruction(phi) {
                *operand = value.clone();
            }
        }
        *value = body.insert_before_terminator(*from, copy);
    }
    let name = body[user].name.clone();
    body[user] = Instruction::new(&body[user].ty, Operation::Phi(incoming));
    body[user].name = name;
    body.blocks[header.0].iter_mut().filter(|id| **id == phi).for_each(|id| *id = user);
}
