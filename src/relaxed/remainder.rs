//! What is left to prove bit for bit once the source has adopted the target's side of each rewrite.

use rustc_hash::FxHashSet;

use super::graph::{depends_on, without_flips};
use super::rewrites::Rewrite;
use crate::ir::{FastMath, Instruction};
use crate::refine::{Compared, Fault, Obligation, Part};
use crate::semantics::{CauseKind, Freedom};
use crate::term::{Op, Rewriter, Term};

impl<'t> Rewrite<'t> {
    /// The `nnan`, `ninf` and `nsz` that some rewritten instruction had.
    fn inheritable(&self) -> FastMath {
        self.removed
            .iter()
            .fold(FastMath::NONE, |all, node| all | node.instruction.fast_math & FastMath::VALUE)
    }

    /// Each new instruction with the flags that it has and no rewritten one had.
    pub fn gained(&self) -> impl Iterator<Item = (&'t Instruction, FastMath)> {
        let inheritable = self.inheritable();
        self.added
            .iter()
            .map(move |node| (node.instruction, (node.instruction.fast_math & FastMath::VALUE) - inheritable))
    }

    /// The replacement, without the freedom that a gained `nsz`, or frozen poison from a gained flag, gives the target.
    fn adopted(&self, obligation: &Obligation<'t>) -> Term<'t> {
        let gainers: Vec<&str> = self
            .gained()
            .filter(|(_, flags)| flags.contains(FastMath::NSZ))
            .map(|(it, _)| it.name.as_str())
            .collect();
        let flips = obligation
            .target
            .choices
            .iter()
            .filter(|it| it.freedom == Freedom::ZeroSign && gainers.contains(&it.site.0));
        let unflipped = without_flips(self.replacement, &flips.map(|choice| choice.variable).collect());
        if self.gained().all(|(_, flags)| (flags - FastMath::NSZ).is_empty()) {
            return unflipped;
        }
        let is_frozen_poison = |arm: Term<'t>| {
            let mut freezes = obligation.target.choices.iter().filter(|choice| !choice.subjects.is_empty());
            arm.of(Op::FromBits).is_some_and(|[bits]| freezes.any(|choice| choice.variable == bits))
        };
        Rewriter::default().rewrite_with(unflipped, &mut |term| match term.of(Op::Ite) {
            Some([_, any, value]) if is_frozen_poison(any) => value,
            _ => term,
        })
    }

    /// Where an inherited `nnan` or `ninf` makes a new instruction poison.
    fn inherited_poison(&self, obligation: &Obligation<'t>) -> Term<'t> {
        let causes = obligation.target.poison_causes.iter().filter(|cause| {
            self.added.iter().any(|node| node.instruction.name == cause.subject)
                && matches!(cause.kind, CauseKind::FastMath(flag) if self.inheritable().contains(flag))
        });
        obligation.world.terms.any(causes.map(|cause| cause.when))
    }
}

/// Each part of the obligation, as it is after the rewrites.
pub fn parts<'t>(obligation: &Obligation<'t>, rewrites: &[&Rewrite<'t>]) -> Vec<Part<'t>> {
    let terms = obligation.world.terms;
    let mut rewriter = Rewriter::default();
    let mut changed = FxHashSet::default();
    for rewrite in rewrites {
        let adopted = rewrite.adopted(obligation);
        rewriter.replace(rewrite.root.value, adopted);
        changed.extend([adopted, rewrite.replacement]);
    }
    let roots: FxHashSet<Term<'t>> = rewrites.iter().map(|rewrite| rewrite.root.value).collect();
    let is_spoilt = terms.any(rewrites.iter().map(|rewrite| rewrite.inherited_poison(obligation)));
    let rewritten = rewrites.iter().flat_map(|rewrite| &rewrite.removed).map(|node| node.value).collect();
    // The sign and payload of a NaN follow the order of the operations, so they go with it.
    let mut forget_nan_bits = |term: Term<'t>| match term.of(Op::Pack) {
        Some([value]) if depends_on(value, &changed) => value.bits(),
        _ => term,
    };
    let rewrite = |part: &Part<'t>| {
        let is_waived = match part.fault {
            Fault::NanBits => depends_on(part.compared.map_or(part.holds, |it| it.source.value), &roots),
            // Which inputs overflow, and so set errno, changes with the rewrite.
            Fault::Errno => depends_on(obligation.source.errno, &rewritten),
            _ => false,
        };
        let mut adopt = |term| rewriter.rewrite_with(term, &mut forget_nan_bits);
        let compared = part.compared.map(|it| Compared { source: it.source.map(&mut adopt), ..it });
        // Inherited poison excuses only itself, where it is seen, and the undefined behaviour that it causes.
        let excused = match (part.fault, part.compared) {
            (Fault::Undefined, _) => is_spoilt,
            (_, Some(compared)) => is_spoilt & compared.target.poison,
            (_, None) => is_spoilt & obligation.target.undefined,
        };
        Part {
            holds: if is_waived { terms.boolean(true) } else { excused | adopt(part.holds) },
            compared,
            ..*part
        }
    };
    obligation.parts.iter().map(rewrite).collect()
}
