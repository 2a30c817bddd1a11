//! Rewrites of one side that change no behaviour, and leave less to be related at a cut.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::operation::is_speculatable;
use super::procedure::Procedure;
use super::promote::promote_allocas;
use crate::ir::{Body, CastOp, Instruction, InstructionId, Operand, Operation, Type, Unit};

/// A function after all of these rewrites. `None` if it is too large, or a loop has several entries.
pub fn tidied(unit: &Unit) -> Option<Procedure<'_>> {
    let mut side = Procedure::with_body(unit, Body::of(&unit.function))?;
    strip_header_phis(&mut side);
    promote_allocas(&mut side);
    bypass_copies(&mut side);
    remove_unread(&mut side);
    side.sink_past_loops();
    Procedure::with_body(unit, side.body)
}

/// Moves the flags and the metadata of each phi at a loop header to a `select` that follows it.
///
/// No piece runs such a phi: one ends with the value that comes in, and the next starts just after it.
fn strip_header_phis(side: &mut Procedure<'_>) {
    let Procedure { body, graph, .. } = side;
    for &header in graph.loops.keys() {
        let phis: Vec<_> = body.phis(header).collect();
        for (position, &id) in phis.iter().enumerate() {
            if is_bare(&body[id]) {
                continue;
            }
            let (name, phi) = (std::mem::take(&mut body[id].name), body[id].operation.clone());
            let bare = body.create(Instruction { name, ..Instruction::new(&body[id].ty, phi) });
            let (condition, then) = (Operand::bits(&Type::BOOL, true), body.result(bare));
            body[id].operation = Operation::Select { condition, otherwise: then.clone(), then };
            body.blocks[header.0][position] = bare;
            body.blocks[header.0].insert(phis.len(), id);
        }
    }
}

fn is_bare(instruction: &Instruction) -> bool {
    instruction.fast_math.is_empty() && instruction.metadata.is_empty()
}

/// Lets the users of a phi or a `bitcast` that only passes one value on read that value.
fn bypass_copies(side: &mut Procedure<'_>) {
    let may_copy = |instruction: &Instruction| {
        matches!(instruction.operation, Operation::Phi(_) | Operation::Cast(CastOp::Bitcast, ..))
            && is_bare(instruction)
    };
    let Procedure { body, graph, .. } = side;
    let suspects: Vec<_> =
        graph.instructions(body).map(|(_, id)| id).filter(|&id| may_copy(&body[id])).collect();
    let (mut copies, mut changed) = (FxHashMap::default(), true);
    while std::mem::take(&mut changed) {
        for &id in &suspects {
            let own = body.result(id);
            let mut read = resolved_operands(&mut body[id], &copies);
            read.retain(|operand| **operand != own);
            let only =
                read.first().filter(|first| first.ty == own.ty && read.iter().all(|other| other == *first));
            if let Some(only) = only.filter(|_| !copies.contains_key(&id)) {
                copies.insert(id, Operand::clone(only));
                changed = true;
            }
        }
    }
    for user in &mut body.instructions {
        resolved_operands(user, &copies);
    }
}

fn resolved_operands<'i>(
    user: &'i mut Instruction,
    copies: &FxHashMap<InstructionId, Operand>,
) -> Vec<&'i mut Operand> {
    let mut operands = user.operation.operands_mut();
    for operand in &mut operands {
        while let Some(original) = operand.definition().and_then(|id| copies.get(&id)) {
            **operand = original.clone();
        }
    }
    operands
}

/// Removes the phis and computations on which nothing else depends.
fn remove_unread(side: &mut Procedure<'_>) {
    let Procedure { unit, body, graph, .. } = side;
    let is_optional = |&id: &InstructionId| body[id].is_phi() || is_speculatable(unit, &body[id]);
    let (optional, mut pending): (Vec<_>, Vec<_>) =
        graph.instructions(body).map(|(_, id)| id).partition(is_optional);
    let mut unread = BTreeSet::from_iter(optional);
    while let Some(id) = pending.pop() {
        pending.extend(body[id].inputs().filter(|input| unread.remove(input)));
    }
    body.blocks.iter_mut().for_each(|block| block.retain(|id| !unread.contains(id)));
}
