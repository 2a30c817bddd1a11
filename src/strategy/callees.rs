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

#[cfg(test)]
mod tests {
    use crate::llvm::Module;
    use crate::strategy::{Answer, Options, check};
    use crate::verdict::Reason;
    use crate::work::Budget;

    /// The answer for a caller whose callee adds zero on the source's side, and computes `step` on the target's.
    fn answer(step: &str) -> Answer {
        let [source, target] = ["fadd float %x, 0.0", step].map(|step| {
            let text = format!(
                "define linkonce_odr float @callee(float %x) {{\n  %r = {step}\n  ret float %r\n}}
                define float @f(float %x) {{\n  %r = call float @callee(float %x)\n  ret float %r\n}}"
            );
            Module::parse(text.as_bytes()).expect("it is valid").lift("f").expect("it defines @f")
        });
        let options = Options::default();
        check(&source, &target, &options, &Budget::new(options.timeout))
    }

    #[test]
    fn a_caller_is_not_proved_on_the_word_of_a_callee_that_is_wrong() {
        assert!(
            matches!(answer("fadd float %x, -0.0"), Answer::Unknown(caveat) if caveat.reason == Reason::Ipo)
        );
    }

    #[test]
    fn a_callee_that_only_changes_its_form_is_trusted() {
        assert!(matches!(answer("fadd float 0.0, %x"), Answer::Correct(..)));
    }
}
