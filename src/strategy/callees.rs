//! A proof may assume that a callee which it did not look into is refined by its counterpart, but not against
//! the evidence.

use super::answer::Unproved;
use super::options::Rung;
use super::{Options, bit_for_bit, schedule};
use crate::ir::{Function, Unit};
use crate::refine::Pair;
use crate::relaxed::permits_rewrites;
use crate::semantics::Caveat;
use crate::verdict::{Assumption, Reason};
use crate::work::Budget;

/// A callee as a side of its own.
fn unit_of(caller: &Unit, callee: &Function) -> Unit {
    let identity = blake3::hash(&[&caller.identity[..], callee.name.as_bytes()].concat()).into();
    Unit { function: callee.clone(), identity, ..caller.clone() }
}

/// Searches the callees whose two bodies differ for a counterexample, if a proof trusts any callee.
pub fn refuted<'a>(
    pair: Pair<'_>,
    mut assumes: impl Iterator<Item = &'a Assumption>,
    options: &Options,
    budget: &Budget,
) -> Option<Caveat> {
    assumes.any(|assumption| matches!(assumption, Assumption::CalleeIsRefined(_))).then_some(())?;
    let ([source, target], options) =
        (pair.sides(), &options.with_rungs(|rung| rung as u8 <= Rung::Search as u8));
    let both = source.functions.iter().filter_map(|(name, own)| Some((own, target.functions.get(name)?)));
    let mut changed =
        both.filter(|(own, other)| own != other && !own.blocks.is_empty() && !other.blocks.is_empty());
    let (callee, _) = schedule::CALLEES.run(budget, |budget| {
        changed.find(|(own, other)| {
            let (before, after) = (unit_of(source, own), unit_of(target, other));
            let Ok(pair) = Pair::new(&before, &after, pair.reading()) else { return false };
            // Rewrite flags may excuse a difference in values, which this search cannot tell.
            !budget.is_spent()
                && !permits_rewrites(&before)
                && matches!(
                    bit_for_bit::in_each_environment(pair, options, budget),
                    Err(Unproved::Refuted(_))
                )
        })
    })?;
    Some(Caveat::new(Reason::Ipo, format!("the target's @{} does not refine the source's", callee.name)))
}
