//! On a reduction, `reassoc` is more than a permission: it leaves the order of the lanes open.
//!
//! The semantics takes the lanes in order all the same, so a target that gains this freedom has to be noticed here.

use crate::ir::{FastMath, FloatOp, Instruction, Intrinsic, Operation, Reduction, Unit};
use crate::semantics::Caveat;
use crate::verdict::Reason;

/// Each reduction that has an order, and the operations that it can be made from.
const KINDS: [(Reduction, &[FloatOp]); 2] =
    [(Reduction::FAdd, &[FloatOp::Add, FloatOp::Sub]), (Reduction::FMul, &[FloatOp::Mul])];

fn regroups(instruction: &Instruction) -> bool {
    instruction.fast_math.contains(FastMath::REASSOC)
}

fn calls<'u>(unit: &'u Unit, reduction: &Reduction) -> impl Iterator<Item = &'u Instruction> + use<'u> {
    let intrinsic = Some(Intrinsic::Reduce(reduction.clone()));
    unit.function.instructions.iter().filter(move |instruction| instruction.intrinsic() == intrinsic)
}

/// The target's reductions with `reassoc` that may stand for something that has an order in the source.
fn newly_unordered<'u>(source: &'u Unit, target: &'u Unit) -> impl Iterator<Item = &'u Instruction> {
    let is_in_doubt = move |(intrinsic, operations): &(Reduction, &[FloatOp])| {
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
        .flat_map(|(intrinsic, _)| calls(target, &intrinsic))
        .filter(|it| regroups(it))
}

/// LangRef, `llvm.vector.reduce.fadd`: the caveat for the first such reduction that is not excused.
pub fn unordered_reduction(
    source: &Unit,
    target: &Unit,
    is_excused: impl Fn(&Instruction) -> bool,
) -> Option<Caveat> {
    let reduction = newly_unordered(source, target).find(|reduction| !is_excused(reduction))?;
    let message = format!("{} may take its lanes in any order, and the source may fix one", reduction.name);
    Some(Caveat::new(Reason::RewriteFlags, message))
}
