//! The evidence behind `relaxed`, and behind an `incorrect` that no flag excuses. Only this room can make them.

use std::collections::BTreeSet;

use super::graph::{instructions, permissions};
use crate::ir::{Instruction, Intrinsic, Type, Unit};
use crate::refine::{Merge, Pair, Subject};
use crate::refute::Counterexample;
use crate::semantics::Caveat;
use crate::verdict::{Assumption, Reason};

/// That the sides differ only as the source's rewrite flags permit.
pub struct Relaxation {
    pub(super) subject: Subject,
    pub(super) assumes: BTreeSet<Assumption>,
    /// The flags and the metadata that it uses, as LLVM spells them.
    pub permissions: Vec<&'static str>,
    pub notes: Vec<String>,
}

impl Relaxation {
    pub fn subject(&self) -> Subject {
        self.subject
    }

    pub fn assumes(&self) -> &BTreeSet<Assumption> {
        &self.assumes
    }
}

impl Merge for Relaxation {
    fn merge(&mut self, other: Self) {
        self.assumes.extend(other.assumes);
    }
}

/// A counterexample that no rewrite flag excuses.
pub struct Violation(pub(super) Box<Counterexample>);

impl Violation {
    /// Where the source has no such flag, every counterexample is one.
    pub fn without_flags(pair: Pair<'_>, example: Counterexample) -> Result<Self, Caveat> {
        if example.subject() != pair.subject() || permits_rewrites(pair.sides()[0]) {
            return Err(Caveat::new(Reason::RewriteFlags, "a rewrite flag may permit the difference"));
        }
        Ok(Self(Box::new(example)))
    }

    pub fn subject(&self) -> Subject {
        self.0.subject()
    }

    pub fn into_counterexample(self) -> Counterexample {
        *self.0
    }
}

/// Whether an instruction of the unit, or of a function that it calls, carries a rewrite flag or `!fpmath`.
pub fn permits_rewrites(unit: &Unit) -> bool {
    instructions(unit).any(|instruction| !permissions(instruction).is_empty())
}

/// What a pair has that the accuracy estimate cannot speak for: an unknown number of lanes, or sums in an order that
/// the LangRef leaves open.
pub fn beyond_the_reals(pair: Pair<'_>) -> Option<Caveat> {
    let is_scalable =
        |instruction: &Instruction| matches!(instruction.ty, Type::Vector { scalable: true, .. });
    let is_product =
        |instruction: &Instruction| matches!(instruction.intrinsic(), Some(Intrinsic::MatrixMultiply));
    let what = pair.sides().into_iter().find_map(|unit| {
        if unit.function.instructions.iter().any(is_scalable) {
            return Some("scalable vectors");
        }
        instructions(unit).any(is_product).then_some("matrix products")
    })?;
    let message =
        format!("a rewrite flag may permit the difference, but {what} are not judged over the reals");
    Some(Caveat::new(Reason::RewriteFlags, message))
}
