//! How the two sides' values are related where both stand at a loop header.

use std::collections::{BTreeMap, BTreeSet};

use dashu_int::UBig;

use super::emit::intrinsic_call;
use crate::ir::{
    Attributes, BlockId, Body, CastOp, InstructionId, IntFlags, IntOp, IntPredicate, Intrinsic, Operand,
    Operation, Type,
};

/// What stands for a value of the source, in terms of the target's values.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Counterpart {
    Same(Operand),
    Converted(CastOp, Operand),
    /// One lane of a vector is this scalar, and nothing is known of the others.
    Lane(u32, Operand),
    /// The source's own instruction, applied to the counterparts of its operands.
    Recomputed,
    /// Nothing is known of it.
    Arbitrary,
}

/// A property of one of the target's values. A value that lacks it is taken for poison.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Filter {
    Compares(IntPredicate, UBig),
    /// The bits in the mask are those of the second number.
    HasBits(UBig, UBig),
    /// It is in none of these classes, numbered as by `llvm.is.fpclass`.
    Avoids(u16),
}

/// A claim about the target's values that a piece may assume at its start, and must prove at its end.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fact {
    Condition(Operand, bool),
    NotPoison(Operand),
}

#[derive(Clone, Debug, Default)]
pub struct Relation {
    /// The source's values that may still be read.
    pub live: Vec<InstructionId>,
    /// The candidates for those and for what they are recomputed from. The first is in force.
    pub counterparts: BTreeMap<InstructionId, Vec<Counterpart>>,
    /// The values whose counterpart has the same name or is computed in the same way.
    pub likely: BTreeSet<InstructionId>,
    pub filters: Vec<(InstructionId, Filter)>,
    pub facts: Vec<Fact>,
}

/// A part of a relation that can fail.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Claim {
    Filter(usize),
    Fact(usize),
    Counterpart(InstructionId),
}

impl Relation {
    pub fn counterpart(&self, value: InstructionId) -> &Counterpart {
        self.counterparts
            .get(&value)
            .and_then(|candidates| candidates.first())
            .unwrap_or(&Counterpart::Arbitrary)
    }

    /// What must be proved on each edge into the header.
    pub fn claims(&self) -> impl Iterator<Item = Claim> {
        let related = self.live.iter().filter(|&&value| *self.counterpart(value) != Counterpart::Arbitrary);
        (0..self.facts.len()).map(Claim::Fact).chain(related.map(|&value| Claim::Counterpart(value)))
    }

    /// Gives up a claim. Those of its kind that come after it are renumbered.
    pub fn retract(&mut self, claim: Claim) {
        match claim {
            Claim::Filter(position) => drop(self.filters.remove(position)),
            Claim::Fact(position) => drop(self.facts.remove(position)),
            Claim::Counterpart(value) => {
                self.counterparts.entry(value).or_default().remove(0);
                self.likely.remove(&value);
            }
        }
    }
}

impl Filter {
    /// Appends the test of whether a value has this property.
    pub fn test(&self, body: &mut Body, block: BlockId, value: Operand) -> Operand {
        let (ty, flags) = (value.ty.clone(), IntFlags::default());
        let test = match self {
            Self::Compares(predicate, bound) => {
                Operation::ICmp(*predicate, flags, value, Operand::bits(&ty, bound.clone()))
            }
            Self::HasBits(mask, bits) => {
                let masked = Operation::Int(IntOp::And, flags, value, Operand::bits(&ty, mask.clone()));
                let masked = body.compute(block, &ty, masked);
                Operation::ICmp(IntPredicate::Eq, flags, masked, Operand::bits(&ty, bits.clone()))
            }
            Self::Avoids(classes) => {
                let others = Operand::bits(&Type::Int(32), !classes & 0x3FF);
                intrinsic_call(Intrinsic::IsFpClass, vec![value, others], Attributes::default())
            }
        };
        body.compute(block, &Type::BOOL, test)
    }
}
