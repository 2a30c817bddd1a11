//! Judges rewrites that the rewrite flags may permit.
//!
//! # Why `relaxed` can be trusted
//!
//! A *rewrite* is a value of the source that is proved equal to a value of the target over the reals, on
//! all finite inputs at which the source has a real value and is not poison, and that is NaN only where
//! that value is NaN too. Samples propose such pairs and prove nothing. The proof ([`proof`]) brings both
//! to a normal form in every case of the signs that matter, with Z3 for the cases that are left. Two
//! constants count as equal if they differ by no more than the roundings of folding them.
//!
//! The source then adopts the target's value of each rewrite that its flags cover, and the bit-for-bit
//! prover must prove all that remains ([`remainder`]). So control flow, calls, memory, poison and every
//! instruction outside a rewrite are held to the same standard as in any other pair.
//!
//! # Why `incorrect` can be trusted
//!
//! Every counterexample is replayed in floating point on the pair as it was encoded. Besides, either a
//! high-precision evaluation shows a gap there ([`refute`]), or the failure remains once the covered
//! rewrites are adopted and does not depend on a flagged value that was left untraced.

mod accuracy;
mod algebra;
mod coefficient;
mod constraints;
mod coverage;
mod graph;
mod ideal;
mod identities;
mod operations;
mod powers;
mod precise;
mod proof;
mod reductions;
mod refute;
mod remainder;
mod rewrites;
mod samples;
mod signs;
#[cfg(test)]
mod tests;
mod trial;
mod wording;

use crate::ir::{Instruction, Type, Unit};
use crate::prove::budget::Budget;
use crate::prove::exact::{MAX_UNROLL, union, with_obligation};
use crate::prove::libm::Leeway;
use crate::prove::obligation::Obligation;
use crate::prove::{Options, Outcome, Verdict};
use crate::semantics::Environment;
use graph::Graph;
use trial::Trial;

/// Whether an instruction of the unit carries a rewrite flag or `!fpmath`.
pub fn permits_rewrites(unit: &Unit) -> bool {
    unit.function.instructions.iter().any(|instruction| !graph::permissions(instruction).is_empty())
}

/// What a unit has that the accuracy estimate cannot speak for: an unknown number of lanes, or sums in an
/// order that the LangRef leaves open.
fn beyond_the_reals(unit: &Unit) -> Option<&'static str> {
    let is_scalable =
        |instruction: &Instruction| matches!(instruction.ty, Type::Vector { scalable: true, .. });
    if unit.function.instructions.iter().any(is_scalable) {
        return Some("scalable vectors");
    }
    unit.functions.keys().any(|name| name.starts_with("llvm.matrix.multiply")).then_some("matrix products")
}

/// What is left of a bit-for-bit proof, which ignores the rewrite flags, if the target has gained some.
pub fn vet_gains(source: &Unit, target: &Unit, mut proof: Outcome) -> Outcome {
    if let Some(reduction) = reductions::newly_unordered(source, target).next() {
        return reductions::doubt(reduction);
    }
    proof.warnings.extend(wording::gained_rewrite_flags(source, target));
    proof
}

/// The verdict on a pair whose bit-for-bit check gave `exact`, which is `incorrect` or `unknown`.
pub fn judge(source: &Unit, target: &Unit, exact: Outcome, options: &Options, budget: &Budget) -> Outcome {
    if !permits_rewrites(source) {
        return exact;
    }
    if let Some(what) = [source, target].into_iter().find_map(beyond_the_reals) {
        let message =
            format!("a rewrite flag may permit the difference, but {what} are not judged over the reals");
        return Outcome::unknown("rewrite-flags", message);
    }
    let mut worst: Option<Outcome> = None;
    let mut next = Some(Environment::default());
    while let Some(environment) = next {
        let judged =
            with_obligation(environment, MAX_UNROLL, [source, target], options, |obligation, leeway| {
                judge_obligation(&obligation, leeway, &exact, options, budget)
            });
        let (outcome, read) = match judged {
            Ok(judged) => judged,
            Err(unsupported) => return Outcome::unsupported(unsupported.0),
        };
        next = read.next().filter(|_| outcome.verdict != Verdict::Incorrect);
        worst = Some(match worst {
            Some(worst) if worst.verdict == outcome.verdict => {
                Outcome { assumes: union(worst.assumes, outcome.assumes), ..worst }
            }
            Some(worst) if worst.verdict < outcome.verdict => worst,
            _ => outcome,
        });
    }
    let was_cut_short = is_timeout(&exact);
    let mut outcome = worst.unwrap_or(exact);
    // The reals did not settle it, so the bit-for-bit check may have time that was kept from it.
    if was_cut_short && outcome.verdict == Verdict::Unknown {
        let share = if is_timeout(&outcome) { 0.9 } else { 0.2 };
        match crate::prove::bit_for_bit(source, target, options, &budget.share(share)) {
            again if again.verdict == Verdict::Incorrect => {
                return judge(source, target, again, options, budget);
            }
            again if again.verdict == Verdict::Correct || is_timeout(&outcome) => outcome = again,
            _ => {}
        }
    }
    outcome.warnings.extend(wording::gained_rewrite_flags(source, target));
    outcome.warnings.dedup();
    outcome
}

fn is_timeout(outcome: &Outcome) -> bool {
    outcome.reason.as_deref() == Some("timeout")
}

fn judge_obligation<'t>(
    obligation: &Obligation<'t>,
    leeway: &Leeway<'t>,
    exact: &Outcome,
    options: &Options,
    budget: &Budget,
) -> Outcome {
    let Some(graph) = &Graph::new(obligation) else {
        return Outcome::unknown(
            "rewrite-flags",
            "the pair has too many values to look for imprecise rewrites",
        );
    };
    let (source, survey) =
        (obligation.source.effects.unit, &rewrites::survey(obligation, graph, &budget.share(0.4)));
    Trial { source, obligation, leeway, graph, survey, exact, options, budget }.verdict()
}
