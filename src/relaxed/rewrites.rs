//! Finds the imprecise rewrites of a pair, innermost first, and proves each over the reals.

use std::cell::Cell;
use std::ops::{BitAnd, BitOr};

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::bound::Formula;
use super::coverage::{core, narrow_sets, waived};
use super::graph::{Graph, Node, depends_on, has_fpmath, involves_rounding};
use super::ideal::Lens;
use super::proof::{Claim, Findings, Hint, Purpose, prove};
use super::value::is_rounding;
use crate::ir::FastMath;
use crate::refine::{Obligation, error_bound};
use crate::term::{Arith, Format, Op, Rounding, Term, reachable};
use crate::work::Budget;

/// How many look-alikes of one value are tried.
const MAX_PARTNERS: usize = 4;

/// A value of the source that is proved equal, over the reals, to one that the target rounds in another way.
pub struct Rewrite<'t> {
    pub root: Node<'t>,
    /// The target's value, with the root's sign and format.
    pub replacement: Term<'t>,
    /// Where it applies. The other arms of a `select` are no part of it.
    pub scope: Term<'t>,
    /// Whether `!fpmath` stands in for `afn`.
    pub is_by_metadata: bool,
    /// The flags that permit it, or would.
    pub flags: FastMath,
    /// Those that it needs and lacks.
    pub missing: FastMath,
    /// The instructions that it removes, and those that it adds.
    pub removed: Vec<Node<'t>>,
    pub added: Vec<Node<'t>>,
    /// The floats that those compute, partial results included.
    pub new_values: FxHashSet<Term<'t>>,
    pub findings: Findings<'t>,
}

#[derive(Default)]
pub struct Survey<'t> {
    pub rewrites: Vec<Rewrite<'t>>,
    /// Values under a rewrite flag that were not traced to the target.
    pub untraced: FxHashSet<Term<'t>>,
    /// Those that look like several values of the target, and so may have been traced to the wrong one.
    pub contested: FxHashSet<Term<'t>>,
    /// Where proofs failed.
    pub hints: Vec<Hint<'t>>,
    /// Whether a proof was tried, and whether one had to round a constant or was cut short before it knew.
    pub folding: Option<bool>,
}

pub fn survey<'t>(obligation: &Obligation<'t>, graph: &Graph<'t>, budget: &Budget) -> Survey<'t> {
    let mut surveyor = Surveyor {
        obligation,
        graph,
        budget,
        aliases: graph.unflushed.clone(),
        adopted: FxHashMap::default(),
        unchanged: Vec::new(),
        ambiguous: graph.ambiguous(),
        was_cut_short: Cell::new(false),
        survey: Survey::default(),
    };
    let mut seen = FxHashSet::default();
    for &node in &graph.source {
        if budget.is_spent() || surveyor.ambiguous.contains(&node.value) {
            surveyor.survey.untraced.insert(node.value);
            continue;
        }
        if graph.in_target.contains(&node.value) || !seen.insert(node.value) || !involves_rounding(node.value)
        {
            continue;
        }
        if surveyor.traces(node) {
            reachable([node.value]).iter().for_each(|part| _ = surveyor.survey.untraced.remove(part));
        } else if !node.permissions().is_empty() {
            surveyor.survey.untraced.insert(node.value);
        }
    }
    surveyor.add_exact_lanes();
    if budget.is_spent() {
        surveyor.survey.folding = Some(true);
    }
    surveyor.survey
}

struct Surveyor<'a, 't> {
    obligation: &'a Obligation<'t>,
    graph: &'a Graph<'t>,
    budget: &'a Budget,
    /// The rewrites so far, which those around them take as given.
    aliases: FxHashMap<Term<'t>, Term<'t>>,
    /// Those of them that their flags cover.
    adopted: FxHashMap<Term<'t>, Term<'t>>,
    /// The values that the target rounds in the same way.
    unchanged: Vec<(Node<'t>, Claim<'t>)>,
    /// The values of which it cannot be told whether a use may be rewritten.
    ambiguous: FxHashSet<Term<'t>>,
    /// Whether a limit has ended a comparison of roundings. A flag that seems to be missing may then not be.
    was_cut_short: Cell<bool>,
    survey: Survey<'t>,
}

impl<'t> Surveyor<'_, 't> {
    /// Whether the target has this value too, rounded in the same way or by a rewrite.
    fn traces(&mut self, node: Node<'t>) -> bool {
        let claims = self.claims(node);
        let is_contested = claims.len() > 1 && !node.permissions().is_empty();
        // What stands in its place is surely what it became. An input that it equals is the least likely.
        let rank = |claim: &Claim<'t>| match claim.target {
            target if self.in_place(node).contains(&target) => 0,
            target if involves_rounding(target) => 1,
            _ => 2,
        };
        let groups =
            if is_contested { claims.into_iter().into_group_map_by(rank) } else { [(0, claims)].into() };
        let is_traced = groups.into_iter().sorted_by_key(|&(rank, _)| rank).any(|(_, claims)| {
            let alike = claims.iter().find(|&&it| self.rounds_alike(it, &FxHashSet::default(), None));
            self.unchanged.extend(alike.map(|&claim| (node, claim)));
            alike.is_some() || self.proves_any(node, claims)
        });
        self.survey.contested.extend(is_contested.then_some(node.value));
        is_traced
    }

    /// The target's values that are compared with this one.
    fn in_place(&self, node: Node<'t>) -> impl Iterator<Item = Term<'t>> {
        let compared = self.obligation.parts.iter().filter_map(|part| part.compared);
        compared.filter(move |it| it.source.value == node.value).map(|it| it.target.value)
    }

    /// A lane that happens to be exact, such as `x - x * 0`, is part of the rewrite of its instruction's other lanes.
    fn add_exact_lanes(&mut self) {
        for (node, claim) in std::mem::take(&mut self.unchanged) {
            let is_sibling = |it: &Rewrite<'t>| {
                std::ptr::eq(it.root.instruction, node.instruction) && it.missing.is_empty()
            };
            if node.instruction.ty.scalar() != &node.instruction.ty
                && self.survey.rewrites.iter().any(is_sibling)
            {
                self.proves_any(node, vec![claim]);
            }
        }
    }

    /// Records the first claim that is proved over the reals.
    fn proves_any(&mut self, node: Node<'t>, claims: Vec<Claim<'t>>) -> bool {
        for claim in claims {
            let lens = Lens { rounds: &|_| false, aliases: &self.graph.unflushed, shared: &shared(claim) };
            let findings = prove(
                claim,
                lens,
                Some(narrowest(claim)),
                Purpose::Equality { adopted: &self.adopted },
                self.budget,
            );
            self.survey.hints.extend(findings.hints.iter().cloned());
            let may_round = findings.rounded_constants || findings.was_cut_short;
            self.survey.folding = Some(self.survey.folding.unwrap_or(false) || may_round);
            if findings.holds && self.record(node, claim, findings) {
                return true;
            }
        }
        false
    }

    /// What is worth proving: that it equals a look-alike, or what stands in its place in the target.
    fn claims(&self, node: Node<'t>) -> Vec<Claim<'t>> {
        let signed = |(term, negated): (Term<'t>, bool)| match (negated, term.is_float()) {
            (false, _) => term,
            (true, true) => -term,
            (true, false) => !term,
        };
        let targets = self.in_place(node).chain(self.graph.partners(node).into_iter().map(signed));
        let claim = |target| Claim { source: node.value, target, excused: node.excused };
        targets.unique().take(MAX_PARTNERS).map(claim).collect()
    }

    fn rounds_alike(&self, claim: Claim<'t>, waived: &FxHashSet<Term<'t>>, folding: Option<Format>) -> bool {
        let lens =
            Lens { rounds: &|term| !waived.contains(&term), aliases: &self.aliases, shared: &shared(claim) };
        let findings = prove(claim, lens, folding, Purpose::Rounding, self.budget);
        self.was_cut_short.update(|was| was || findings.was_cut_short);
        findings.holds
    }

    /// The rewrite flags that count for a value: its own, or if it only passes a result on, that result's.
    /// `join` combines those of the arms of a selection.
    fn permissions(
        &self,
        value: Term<'t>,
        removed: &[Node<'t>],
        join: fn(FastMath, FastMath) -> FastMath,
    ) -> FastMath {
        let own = removed
            .iter()
            .filter(|node| node.value == value)
            .fold(FastMath::NONE, |all, it| all | it.permissions());
        let is_changed = |&&operand: &&Term<'t>| {
            !self.graph.in_target.contains(&operand)
                && involves_rounding(operand)
                && self.unchanged.iter().all(|(node, _)| node.value != operand)
        };
        let passed_on = passed_on(value);
        let inherited =
            passed_on.iter().filter(is_changed).map(|&operand| self.permissions(operand, removed, join));
        own | inherited.reduce(join).unwrap_or_default()
    }

    /// Whether the formula is shown to keep within each `!fpmath` of the instructions that it replaces.
    fn is_within_bounds(
        &self,
        claim: Claim<'t>,
        [removed, added]: [&[Node<'t>]; 2],
        findings: &Findings<'t>,
    ) -> bool {
        let inner = reachable([claim.source]);
        let given =
            reachable(inner.iter().filter_map(|it| self.adopted.get(it).copied()).chain([claim.source]));
        // The error of a rounded constant is counted only where the target has it, and no function magnifies it.
        if findings.rounded_constants {
            let is_new = |it: &Term<'t>| it.is_float() && it.is_constant() && !given.contains(it);
            let is_magnified = claim.source.is_float() && core(claim.source).transcendental().is_some();
            if is_magnified || !reachable([claim.target]).iter().any(is_new) {
                return false;
            }
        }
        let formula = claim.source.is_float().then(|| Formula {
            added,
            given: given.into_iter().collect(),
            has_rounded_constants: findings.rounded_constants,
            format: claim.source.format(),
        });
        let bound = removed.iter().filter_map(|node| error_bound(node.instruction)).reduce(f64::min);
        formula.and_then(|it| it.error(claim.target)).is_some_and(|error| Some(error) <= bound)
    }

    /// Whether the claim needs to know what is inside an `llvm.arithmetic.fence`, or takes one away.
    fn crosses_fence(&self, claim: Claim<'t>, removed: &[Node<'t>]) -> bool {
        let (parts, mut aliases) = (reachable([claim.source]), self.graph.unflushed.clone());
        let is_below =
            |node: &&Node<'t>| node.is_fence() && node.value != claim.source && parts.contains(&node.value);
        let fenced: Vec<_> = self.graph.source.iter().filter(is_below).map(|node| node.value).collect();
        for &value in &fenced {
            let unknown = value.terms().variable(value.sort());
            aliases.extend(self.aliases.get(&value).into_iter().chain([&value]).map(|&it| (it, unknown)));
        }
        let lens = Lens { rounds: &|_| false, aliases: &aliases, shared: &shared(claim) };
        removed.iter().any(|node| fenced.contains(&node.value))
            || !fenced.is_empty()
                && !prove(
                    claim,
                    lens,
                    Some(narrowest(claim)),
                    Purpose::Equality { adopted: &self.adopted },
                    self.budget,
                )
                .holds
    }

    /// The flags that the rewrite uses, and those of them that are missing.
    fn flags(&self, node: Node<'t>, claim: Claim<'t>, present: FastMath) -> (FastMath, FastMath) {
        let covers = |&flags: &FastMath| {
            let waived =
                waived(self.graph, [claim.source, claim.target], flags, has_fpmath(node.instruction));
            self.rounds_alike(claim, &waived, (flags != FastMath::CONTRACT).then(|| narrowest(claim)))
        };
        let (at_hand, others): (Vec<_>, Vec<_>) = narrow_sets().partition(|&flags| present.contains(flags));
        // If all of them together do not cover it, no fewer do.
        let first = |sets: Vec<FastMath>| {
            sets.last().filter(|all| covers(all)).and_then(|_| sets.iter().copied().find(covers))
        };
        let flags = match first(at_hand) {
            Some(flags) => flags,
            None if present.contains(FastMath::REASSOC) => FastMath::REASSOC,
            None => first(others).unwrap_or(FastMath::REASSOC),
        };
        (flags, flags - present)
    }

    /// Says whether it is a rewrite that flags can be said to permit, or not to.
    fn record(&mut self, root: Node<'t>, claim: Claim<'t>, findings: Findings<'t>) -> bool {
        let within = |nodes: &[Node<'t>], region: &FxHashSet<Term<'t>>| -> Vec<Node<'t>> {
            nodes.iter().copied().filter(|node| region.contains(&node.value)).collect()
        };
        let mut region = self.graph.region(claim.source, claim.target);
        region.insert(claim.source);
        let removed = within(&self.graph.source, &region);
        let mut new_values = self.graph.region(claim.target, claim.source);
        let added = within(&self.graph.target, &new_values);
        new_values.retain(|value| value.is_float() && !value.is_constant());
        let mut present = self.permissions(root.value, &removed, BitOr::bitor);
        let lacks_afn = |node: &Node<'t>| {
            has_fpmath(node.instruction) && !node.instruction.fast_math.contains(FastMath::AFN)
        };
        let has_bound = !root.instruction.fast_math.contains(FastMath::AFN)
            && present.contains(FastMath::AFN)
            && removed.iter().any(lacks_afn);
        let may_exceed = has_bound && !self.is_within_bounds(claim, [&removed, &added], &findings);
        present.set(FastMath::AFN, present.contains(FastMath::AFN) && !may_exceed);
        let (flags, mut missing) = self.flags(root, claim, present);
        let is_on_some_arms_only =
            missing.is_empty() && !self.permissions(root.value, &removed, BitAnd::bitand).contains(flags);
        let is_unsettled = !missing.is_empty()
            && (may_exceed || self.was_cut_short.get() || depends_on(root.value, &self.survey.contested));
        if findings.loses_nan {
            missing |= FastMath::NNAN;
        }
        let is_in_doubt = is_on_some_arms_only
            || is_unsettled
            || !missing.is_empty() && depends_on(root.value, &self.ambiguous);
        // An inherited `ninf` is excused for an overflow, and not for an infinity at an ordinary input.
        let is_spoilt = findings.passes_pole
            && added.iter().any(|node| node.instruction.fast_math.contains(FastMath::NINF));
        if is_in_doubt || is_spoilt || coarsens(claim) || self.crosses_fence(claim, &removed) {
            return false;
        }
        let replacement = match claim.target {
            float if float.is_float() => float.convert(root.value.format(), Rounding::NearestEven),
            truth => truth,
        };
        // A narrowing that the target drops would stand for itself. The value that reads it is the rewrite.
        if std::iter::successors(Some(replacement), |it| self.aliases.get(it).copied()).contains(&root.value)
        {
            return false;
        }
        let always = root.value.terms().boolean(true);
        let scope = if missing.is_empty() { scope(root.value, flags, &removed) } else { always };
        if missing.is_empty() {
            self.adopted.extend(scope.is_true().then_some((root.value, replacement)));
            let parts = reachable([root.value]);
            let is_absorbed =
                |inner: &Rewrite<'t>| !inner.missing.is_empty() && parts.contains(&inner.root.value);
            self.survey.rewrites.retain(|inner| !is_absorbed(inner));
        }
        // An outer `nnan` can still make up for a missing one, if the whole is proved anew.
        if !findings.loses_nan {
            self.aliases.insert(root.value, replacement);
        }
        self.survey.rewrites.push(Rewrite {
            root,
            replacement,
            scope,
            is_by_metadata: has_bound && flags.contains(FastMath::AFN),
            flags,
            missing,
            removed,
            added,
            new_values,
            findings,
        });
        true
    }
}

/// The operands of which the value is only a copy, but for its sign or format.
fn passed_on(value: Term<'_>) -> Vec<Term<'_>> {
    match value.op() {
        Op::Ite => value.operands()[1..].to_vec(),
        Op::Neg | Op::Abs | Op::Rounded(Arith::Convert, _) => value.operands().to_vec(),
        Op::ZeroSign if !is_rounding(value.operands()[0]) => value.operands()[..1].to_vec(),
        _ => Vec::new(),
    }
}

/// The runs on which the value is that of a removed instruction that has any of the flags.
fn scope<'t>(value: Term<'t>, flags: FastMath, removed: &[Node<'t>]) -> Term<'t> {
    let is_flagged = removed.iter().any(|node| node.value == value && node.permissions().intersects(flags));
    match passed_on(value)[..] {
        [operand] if !is_flagged => scope(operand, flags, removed),
        [then, otherwise] if !is_flagged => {
            let [then, otherwise] = [then, otherwise].map(|arm| scope(arm, flags, removed));
            if then == otherwise { then } else { value.operands()[0].ite(then, otherwise) }
        }
        _ => value.terms().boolean(is_flagged),
    }
}

/// Whether the target rounds to a format that is less precise than any in the source. No flag permits that.
fn coarsens(claim: Claim<'_>) -> bool {
    let floats = |root| reachable([root]).into_iter().filter(|it| it.is_float());
    let least = floats(claim.source).map(|it| it.format().precision()).min();
    floats(claim.target).any(|it| is_rounding(it) && Some(it.format().precision()) < least)
}

fn shared(claim: Claim<'_>) -> FxHashSet<Term<'_>> {
    let theirs = reachable([claim.target]);
    reachable([claim.source])
        .into_iter()
        .filter(|it| !it.is_float() && theirs.binary_search(it).is_ok())
        .collect()
}

/// The narrowest format in which the sides compute differently. Constants that have no type are folded in it.
fn narrowest(claim: Claim<'_>) -> Format {
    let sides = [claim.source, claim.target].map(|side| reachable([side]));
    let is_changed = |term: &Term<'_>| sides.iter().any(|side| side.binary_search(term).is_err());
    let parts = sides
        .iter()
        .flatten()
        .copied()
        .filter(|it| it.is_float() && (is_changed(it) || *it == core(claim.source)));
    let rounded = parts.filter(|&it| is_rounding(it) || it == core(claim.source));
    rounded.map(Term::format).min_by_key(|format| format.precision()).unwrap_or(Format::Quad)
}
