//! On a reduction, `reassoc` is more than a permission: it leaves the order of the lanes open.
//!
//! The semantics takes the lanes in order all the same, so a target that gains this freedom has to be noticed here.

use crate::ir::{Call, Callee, FastMath, FloatOp, Instruction, Operation, Unit};
use crate::prove::Outcome;

/// Each reduction that has an order, and the operations that it can be made from.
const KINDS: [(&str, &[FloatOp]); 2] =
    [("vector.reduce.fadd", &[FloatOp::Add, FloatOp::Sub]), ("vector.reduce.fmul", &[FloatOp::Mul])];

fn regroups(instruction: &Instruction) -> bool {
    instruction.fast_math.contains(FastMath::REASSOC)
}

fn calls<'u>(unit: &'u Unit, intrinsic: &'u str) -> impl Iterator<Item = &'u Instruction> {
    unit.function.instructions.iter().filter(move |instruction| {
        matches!(&instruction.operation, Operation::Call(Call { callee: Callee::Intrinsic { base, .. }, .. })
            if base == intrinsic)
    })
}

/// The target's reductions with `reassoc` that may stand for something that has an order in the source.
pub fn newly_unordered<'u>(source: &'u Unit, target: &'u Unit) -> impl Iterator<Item = &'u Instruction> {
    let is_in_doubt = move |&(intrinsic, operations): &(&str, &[FloatOp])| {
        let [before, after] =
            [source, target].map(|unit| calls(unit, intrinsic).map(regroups).collect::<Vec<_>>());
        let is_step = |instruction: &&Instruction| matches!(&instruction.operation, Operation::Float(op, ..) if operations.contains(op));
        let steps: Vec<_> = source.function.instructions.iter().filter(is_step).map(regroups).collect();
        let is_formed_from_steps = after.iter().filter(|&&unordered| unordered).count() > before.len();
        before != after
            && (before.contains(&false)
                || is_formed_from_steps && (steps.is_empty() || steps.contains(&false)))
    };
    KINDS
        .into_iter()
        .filter(is_in_doubt)
        .flat_map(|(intrinsic, _)| calls(target, intrinsic))
        .filter(|it| regroups(it))
}

pub fn doubt(reduction: &Instruction) -> Outcome {
    let message = format!("{} may take its lanes in any order, and the source may fix one", reduction.name);
    Outcome::unknown("rewrite-flags", message)
}
