//! Pairs the instructions that two long functions have in common.

use itertools::Itertools;
use rustc_hash::FxHashMap;
use similar::{Algorithm, DiffOp};

use super::operation::is_chosen;
use crate::ir::{Callee, Function, Instruction, InstructionId, Intrinsic, Operand, Operation, Value};
use crate::work::Budget;

/// A one-to-one pairing, in order, of instructions that lie in the same block and differ at most in their
/// operands.
pub struct Alignment {
    pub of_source: Vec<Option<InstructionId>>,
    pub of_target: Vec<Option<InstructionId>>,
}

/// A number for each instruction, equal for those that may be paired.
fn shapes(
    function: &Function,
    by_name: bool,
    known: &mut FxHashMap<(usize, Instruction), usize>,
) -> Vec<usize> {
    let mut shapes = Vec::new();
    for (position, block) in function.blocks.iter().enumerate() {
        for instruction in &function.instructions[block.instructions.clone()] {
            let mut shape = Instruction { text: String::new(), ..instruction.clone() };
            if !(by_name && is_chosen(&shape.name)) {
                shape.name.clear();
            }
            // Constants and arguments tell computations apart. Nothing else may be left unpaired for their sake.
            let is_open = matches!(
                shape.operation,
                Operation::Return(_) | Operation::Store { .. } | Operation::Phi(_) | Operation::Branch { .. }
            ) || matches!(&shape.operation, Operation::Call(call) if matches!(call.callee, Callee::Function(_)));
            for operand in shape
                .operation
                .operands_mut()
                .into_iter()
                .filter(|read| is_open || read.definition().is_some())
            {
                operand.value = Value::Instruction(InstructionId(0));
            }
            let next = known.len();
            shapes.push(*known.entry((position, shape)).or_insert(next));
        }
    }
    shapes
}

impl Alignment {
    /// `None` unless most of the instructions are paired.
    pub fn of(source: &Function, target: &Function, budget: &Budget) -> Option<Self> {
        // Only its text says which scope such a call declares.
        let declares = |it: &Instruction| it.intrinsic() == Some(Intrinsic::NoAliasScopeDecl);
        (!source.instructions.iter().chain(&target.instructions).any(declares)).then_some(())?;
        let alignments =
            [true, false].into_iter().map(|by_name| Self::by_shape(source, target, by_name, budget));
        alignments.into_iter().find(Self::pairs_most)
    }

    fn by_shape(source: &Function, target: &Function, by_name: bool, budget: &Budget) -> Self {
        let mut known = FxHashMap::default();
        let (ours, theirs) = (shapes(source, by_name, &mut known), shapes(target, by_name, &mut known));
        let mut alignment = Self { of_source: vec![None; ours.len()], of_target: vec![None; theirs.len()] };
        // The diff takes long where few can be paired, and then it is of no use.
        let counts = [&ours, &theirs].map(|shapes| shapes.iter().counts());
        let common: usize =
            counts[0].iter().map(|(shape, count)| *count.min(counts[1].get(shape).unwrap_or(&0))).sum();
        if 2 * common <= ours.len().max(theirs.len()) {
            return alignment;
        }
        let deadline = std::time::Instant::now() + budget.time_left();
        for change in similar::capture_diff_slices_deadline(Algorithm::Myers, &ours, &theirs, Some(deadline))
        {
            let DiffOp::Equal { old_index, new_index, len } = change else { continue };
            for (old, new) in
                (old_index..).zip(new_index..).take(len).filter(|&(old, new)| ours[old] == theirs[new])
            {
                alignment.of_source[old] = Some(InstructionId(new));
                alignment.of_target[new] = Some(InstructionId(old));
            }
        }
        alignment
    }

    fn pairs_most(&self) -> bool {
        2 * self.pairs().count() > self.of_source.len().max(self.of_target.len())
    }

    pub fn pairs(&self) -> impl Iterator<Item = (InstructionId, InstructionId)> {
        self.of_source.iter().enumerate().filter_map(|(ours, theirs)| Some((InstructionId(ours), (*theirs)?)))
    }

    /// Whether two operands are the same constant or argument, or paired results.
    pub fn matches(&self, ours: &Operand, theirs: &Operand) -> bool {
        match ours.definition() {
            Some(id) => self.of_source[id.0].map(Value::Instruction).as_ref() == Some(&theirs.value),
            None => ours == theirs,
        }
    }

    /// Parts an instruction of the source from its partner, and says whether it had one.
    pub fn part(&mut self, ours: InstructionId) -> bool {
        self.of_source[ours.0].take().map(|theirs| self.of_target[theirs.0] = None).is_some()
    }
}
