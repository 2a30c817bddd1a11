//! Which values exist at a block, and which are still needed there. `body` is the code that the graph is of.

use std::collections::BTreeSet;

use super::{BlockId, Body, Cfg, InstructionId};

impl Cfg {
    /// The instructions that can run, each after those that it reads unless it is a phi.
    pub fn instructions<'a>(&'a self, body: &'a Body) -> impl Iterator<Item = (BlockId, InstructionId)> {
        self.order.iter().flat_map(|&block| body.blocks[block.0].iter().map(move |&id| (block, id)))
    }

    /// The values that exist just after a block's phis.
    pub fn available(&self, body: &Body, block: BlockId) -> Vec<InstructionId> {
        let earlier = self.dominators(block).skip(1).flat_map(|above| &body.blocks[above.0]);
        body.phis(block).chain(earlier.copied()).collect()
    }

    /// For each block, the values that may still be read just after its phis. A phi reads on the edge.
    pub fn live(&self, body: &Body) -> Vec<BTreeSet<InstructionId>> {
        let mut live = vec![BTreeSet::new(); body.blocks.len()];
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &block in self.order.iter().rev() {
                let mut needed = BTreeSet::new();
                for &next in &self.successors[block.0] {
                    let phis: Vec<_> = body.phis(next).collect();
                    needed.extend(live[next.0].iter().filter(|id| !phis.contains(id)));
                    needed.extend(phis.iter().filter_map(|&phi| body[phi].incoming(block)?.definition()));
                }
                for &id in body.blocks[block.0][body.phis(block).count()..].iter().rev() {
                    needed.remove(&id);
                    needed.extend(body[id].inputs());
                }
                changed |= needed != live[block.0];
                live[block.0] = needed;
            }
        }
        live
    }
}
