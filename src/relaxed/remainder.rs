//! What is left to prove bit for bit once the source has adopted the target's side of each rewrite.
//!
//! All that a rewrite excuses goes into the rewritten lane: its value, the poison from inherited flags, and the bits of a
//! NaN. From there it reaches only what the source's own `select`s, branches and attributes let it reach.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::{Node, depends_on, without_flips};
use super::rewrites::Rewrite;
use crate::ir::{FastMath, Instruction, Operation};
use crate::refine::{Compared, Fault, Obligation, Part};
use crate::semantics::{Cause, CauseKind, Freedom, Lane};
use crate::term::{Op, Rewriter, Term, conjuncts, reachable};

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

    /// Where an inherited `nnan` or `ninf` makes the replacement poison.
    fn inherited_poison(&self, obligation: &Obligation<'t>) -> Term<'t> {
        let terms = obligation.world.terms;
        let is_inherited = |cause: &&Cause<'t>| {
            // The other lanes and executions of an instruction have its name too.
            let is_of = |node: &Node<'t>| {
                node.instruction.name == cause.subject
                    && (!node.value.is_float() || depends_on(cause.when, &self.new_values))
            };
            matches!(cause.kind, CauseKind::FastMath(flag) if self.inheritable().contains(flag))
                && self.added.iter().any(is_of)
        };
        let causes = obligation.target.poison_causes.iter().filter(is_inherited);
        let outermost = self.added.iter().filter(|node| node.value == self.replacement);
        let arrives = outermost.map(|node| node.poison).reduce(|a, b| a | b).unwrap_or(terms.boolean(true));
        terms.any(causes.map(|cause| cause.when)) & arrives
    }

    /// The terms that say whether the rewritten lane is poison, and say so of nothing else that can be seen.
    fn own_poison(
        &self,
        obligation: &Obligation<'t>,
        visible: &FxHashSet<Term<'t>>,
    ) -> impl Iterator<Item = Term<'t>> {
        let root = self.root.value;
        let is_flagged = |flags: FastMath| flags.intersects(FastMath::NNAN | FastMath::NINF);
        let is_private = self.removed.iter().all(|node| {
            node.value == root || !is_flagged(node.instruction.fast_math) || !visible.contains(&node.value)
        });
        let twins = self.removed.iter().filter(move |node| node.value == root);
        // An unflagged root has the same term for poison as its operand, and so may another user of that operand.
        let own = twins.clone().map(|node| node.poison).filter(|it| !it.is_constant()).collect();
        let roots = FxHashSet::from_iter([root]);
        let is_apart = |lane: &Lane<'t>| {
            !depends_on(lane.poison, &own)
                || depends_on(lane.value, &roots)
                || self.removed.iter().any(|node| node.value == lane.value)
        };
        let has_flags =
            self.removed.iter().any(|node| node.value != root && is_flagged(node.instruction.fast_math));
        let is_private = is_private
            && (!has_flags || obligation.source.steps.iter().flat_map(|it| &it.value).all(is_apart));
        twins
            .filter(move |node| is_private || is_flagged(node.instruction.fast_math))
            .map(|node| node.poison)
            .filter(|poison| !poison.is_constant())
    }
}

/// The values that the source shows other than through a rewritten one.
fn visible<'t>(obligation: &Obligation<'t>, roots: &FxHashMap<Term<'t>, Term<'t>>) -> FxHashSet<Term<'t>> {
    let compared = obligation.parts.iter().filter_map(|part| Some(part.compared?.source.value));
    let mut open: Vec<_> = compared.chain(obligation.source.steps.iter().map(|step| step.reached)).collect();
    let mut seen = FxHashSet::default();
    while let Some(term) = open.pop() {
        if !roots.contains_key(&term) && seen.insert(term) {
            open.extend(term.operands().iter());
        }
    }
    seen
}

/// The runs on which a value is computed from one of some floats, and not merely chosen by a test of it.
struct Flow<'t>(FxHashMap<Term<'t>, Term<'t>>);

impl<'t> Flow<'t> {
    fn out_of(floats: impl IntoIterator<Item = Term<'t>>) -> Self {
        Self(floats.into_iter().filter(|it| it.is_float()).map(|it| (it, it.terms().boolean(true))).collect())
    }

    fn reaches(&mut self, term: Term<'t>) -> Term<'t> {
        if let Some(&known) = self.0.get(&term) {
            return known;
        }
        let operands = term.operands();
        let flows = match term.op() {
            Op::Ite => {
                let [then, otherwise] = [1, 2].map(|arm| self.reaches(operands[arm]));
                if then == otherwise { then } else { operands[0].ite(then, otherwise) }
            }
            Op::Compare(_) | Op::Is(_) | Op::Eq | Op::ToInt | Op::Exponent => term.terms().boolean(false),
            Op::Pack => self.reaches(operands[0]),
            _ => term.terms().any(operands.iter().map(|&operand| self.reaches(operand))),
        };
        self.0.insert(term, flows);
        flows
    }
}

/// Puts the rewrites into terms of the source.
pub struct Adoption<'t> {
    rewriter: Rewriter<'t>,
    /// If the bits of a NaN are left out where a rewritten value is read as an integer: where that is.
    forgets: Option<Flow<'t>>,
}

impl<'t> Adoption<'t> {
    pub fn new(obligation: &Obligation<'t>, rewrites: &[&Rewrite<'t>]) -> Self {
        Self::forgetting(obligation, rewrites, None)
    }

    fn forgetting(obligation: &Obligation<'t>, rewrites: &[&Rewrite<'t>], forgets: Option<Flow<'t>>) -> Self {
        let visible = visible(obligation, &roots(rewrites));
        let values = rewrites.iter().map(|it| (it.root.value, it, true));
        let poisons = rewrites
            .iter()
            .flat_map(|it| it.own_poison(obligation, &visible).map(move |term| (term, it, false)));
        let mut adoption = Self { rewriter: Rewriter::default(), forgets };
        // Operands come before their users, so nothing is rewritten before all that it is made of.
        for (old, rewrite, is_value) in values.chain(poisons).sorted_by_key(|&(old, ..)| old) {
            let scope = adoption.of(rewrite.scope);
            let new = match is_value {
                true if scope.is_true() => rewrite.adopted(obligation),
                true => scope.ite(rewrite.adopted(obligation), adoption.of(old)),
                false => adoption.of(old) | scope & rewrite.inherited_poison(obligation),
            };
            adoption.rewriter.replace(old, new);
        }
        adoption
    }

    pub fn of(&mut self, term: Term<'t>) -> Term<'t> {
        let Self { rewriter, forgets } = self;
        rewriter.rewrite_with(term, &mut |term| match (term.of(Op::Pack), &mut *forgets) {
            (Some([value]), Some(flow)) => flow.reaches(value).ite(value.bits(), term),
            _ => term,
        })
    }
}

/// Each rewritten value, and where the rewrite applies.
fn roots<'t>(rewrites: &[&Rewrite<'t>]) -> FxHashMap<Term<'t>, Term<'t>> {
    rewrites.iter().map(|rewrite| (rewrite.root.value, rewrite.scope)).collect()
}

/// Which inputs overflow, and so set `errno`, changes with a rewrite. This is where the target may set it otherwise.
fn other_errno<'t>(obligation: &Obligation<'t>, rewrites: &[&Rewrite<'t>]) -> Option<Term<'t>> {
    let removed = rewrites.iter().flat_map(|rewrite| &rewrite.removed).map(|node| node.value).collect();
    let is_libm = |node: &&Node<'t>| {
        matches!(node.instruction.operation, Operation::Call(_)) && node.instruction.intrinsic().is_none()
    };
    let added = rewrites.iter().flat_map(|it| &it.added).filter(is_libm).map(|node| node.value);
    let touched = added
        .flat_map(|value| {
            let operation = value.of(Op::ZeroSign).map_or(value, |[it]| it);
            operation.operands().to_vec().into_iter().chain([operation])
        })
        .filter(|term| term.is_float() && !term.is_constant())
        .collect();
    let others = conjuncts(!obligation.target.errno).into_iter().filter(|&it| !depends_on(it, &touched));
    depends_on(obligation.source.errno, &removed).then(|| !obligation.world.terms.all(others))
}

/// Each part of the obligation, as it is after the rewrites.
pub fn parts<'t>(obligation: &Obligation<'t>, rewrites: &[&Rewrite<'t>]) -> Vec<Part<'t>> {
    let terms = obligation.world.terms;
    let changed = rewrites.iter().flat_map(|it| [it.adopted(obligation), it.replacement]);
    // A replacement may be a value that the source also shows as it is.
    let shown = visible(obligation, &roots(rewrites));
    let changed = changed.filter(|it| !shown.contains(it));
    let mut exact = Adoption::new(obligation, rewrites);
    let mut forgetful = Adoption::forgetting(obligation, rewrites, Some(Flow::out_of(changed)));
    let mut flow = Flow(roots(rewrites).into_iter().filter(|(root, _)| root.is_float()).collect());
    let other_errno = other_errno(obligation, rewrites);
    let rewrite = |part: &Part<'t>| {
        // The sign and payload of a NaN follow the order of the operations, so they go with it.
        let seen = part.compared.map_or(part.holds, |it| it.source.value);
        let is_packed =
            reachable([seen]).into_iter().any(|term| term.op() == Op::Pack && !flow.reaches(term).is_false());
        let adoption = if is_packed { &mut forgetful } else { &mut exact };
        let excused = match (part.fault, other_errno) {
            (Fault::NanBits, _) => flow.reaches(seen),
            (Fault::Errno, Some(other)) => !other,
            _ => terms.boolean(false),
        };
        let compared = part.compared.map(|it| Compared { source: it.source.map(|it| adoption.of(it)), ..it });
        Part { holds: adoption.of(excused | part.holds), compared, ..*part }
    };
    obligation.parts.iter().map(rewrite).collect()
}
