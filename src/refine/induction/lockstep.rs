//! Proves a pair with loops: guesses a relation at each cut, drops what fails, and proves every piece.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::contract::Contract;
use super::guess::{self, Effort};
use super::operation::{is_chosen, outline};
use super::piece::{Piece, Purpose};
use super::procedure::Procedure;
use super::product::{Product, matching_headers};
use super::relation::{Claim, Relation};
use super::tidy::tidied;
use super::{Progress, Unsettled, probe, scratch};
use crate::ir::{BlockId, Instruction, Unit};
use crate::verdict::Assumption;

/// A piece is padded by the code for its states, so it must be longer than a function to count as long.
const LONG_PIECE: usize = 100;

pub fn prove(source: &Unit, target: &Unit, proof: &mut Progress<'_>) -> Option<()> {
    let (source, target) = (tidied(source)?, tidied(target)?);
    if source.graph.loops.is_empty() && target.graph.loops.is_empty() {
        return None;
    }
    let first_scratch = source.unit.function.parameters.len();
    prove_sides(&source, &target, first_scratch, proof).or_else(|| {
        let [source, target] = scratch::rehouse(&source, &target)?;
        prove_sides(&source.side()?, &target.side()?, first_scratch, proof)?;
        proof.assume(Assumption::AllocasAreWrittenFirst);
        Some(())
    })
}

fn prove_sides(
    source: &Procedure<'_>,
    target: &Procedure<'_>,
    first_scratch: usize,
    proof: &mut Progress<'_>,
) -> Option<()> {
    let contract = Contract::of(source, target, first_scratch)?;
    let absorbed_target = target.with_phis_absorbed(|phi| lacks_phi(source, phi));
    let absorbed_source = source.with_phis_absorbed(|phi| lacks_phi(target, phi));
    let hoisted_source = source.with_invariants_hoisted(computed_before(source, target));
    let forms = [
        hoisted_source.as_ref().zip(Some(target)),
        Some((source, target)),
        Some(source).zip(absorbed_target.as_ref()),
        absorbed_source.as_ref().zip(Some(target)),
    ];
    let pairs: Vec<_> = forms
        .into_iter()
        .flatten()
        .filter_map(|(source, target)| Product::of(source, target, &contract, proof.reading))
        .collect();
    let mut attempts = [Effort::Signs, Effort::Everything].into_iter().cartesian_product(&pairs);
    attempts.find_map(|(effort, pair)| Induction::new(pair, effort).prove(proof))
}

/// Tells whether the target has a value with some outline before a loop of the source, and computes none after.
fn computed_before(source: &Procedure<'_>, target: &Procedure<'_>) -> impl Fn(BlockId, u64) -> bool + use<> {
    let outline = |id| outline(&target.body, &target.body.result(id), 1);
    let mut known = BTreeSet::new();
    for cut in matching_headers(source, target) {
        known.extend(
            target.graph.available(&target.body, cut.target).into_iter().map(|id| (cut.source, outline(id))),
        );
        for (_, id) in target
            .graph
            .instructions(&target.body)
            .filter(|&(block, _)| target.graph.dominates(cut.target, block))
        {
            known.remove(&(cut.source, outline(id)));
        }
    }
    move |header, outline| known.contains(&(header, outline))
}

fn lacks_phi(side: &Procedure<'_>, like: &Instruction) -> bool {
    let mut phis = side.graph.loops.keys().flat_map(|&header| side.body.phis(header));
    !is_chosen(&like.name)
        || !phis.any(|phi| side.body[phi].name == like.name && side.body[phi].ty == like.ty)
}

struct Induction<'a> {
    pair: &'a Product<'a>,
    /// One for each cut. That of the entry is empty.
    relations: Vec<Relation>,
}

impl<'a> Induction<'a> {
    fn new(pair: &'a Product<'a>, effort: Effort) -> Self {
        let guessed = pair.cuts[1..].iter().map(|&cut| guess::relation(pair, cut, effort));
        Self { pair, relations: std::iter::once(Relation::default()).chain(guessed).collect() }
    }

    fn prove(mut self, proof: &mut Progress<'_>) -> Option<()> {
        let cuts = 0..self.pair.cuts.len();
        let is_filter = |claim| matches!(claim, Claim::Filter(_));
        let is_fact = |claim| matches!(claim, Claim::Fact(_));
        let is_counterpart = |claim| matches!(claim, Claim::Counterpart(_));
        'round: while !proof.budget.is_spent() {
            // A false filter spoils the facts about its value, and either spoils the counterparts.
            for cut in cuts.clone() {
                if self.retract_failing(cut, is_filter, proof)?
                    || self.retract_failing(cut, is_fact, proof)?
                {
                    continue 'round;
                }
            }
            proof.restart();
            for cut in cuts.clone() {
                let piece = Piece::new(self.pair, &self.relations, cut, Purpose::Proof)?;
                match proof.check(
                    &piece.source,
                    &piece.target,
                    piece.source.function.instructions.len() >= LONG_PIECE,
                ) {
                    Ok(()) => continue,
                    Err(Unsettled::Hopeless) => return None,
                    Err(Unsettled::Failed) => {}
                }
                // The fault may be a wrong guess at this cut, which only a later piece shows to be wrong.
                for later in cut..cuts.end {
                    if self.retract_failing(later, is_counterpart, proof)? {
                        continue 'round;
                    }
                }
                return None;
            }
            return Some(());
        }
        None
    }

    /// Retracts the claims of one kind that the piece from a cut does not establish, and says if there were any.
    fn retract_failing(
        &mut self,
        cut: usize,
        is_wanted: fn(Claim) -> bool,
        proof: &mut Progress<'_>,
    ) -> Option<bool> {
        let piece = Piece::new(self.pair, &self.relations, cut, Purpose::Probe)?;
        let mut failing: BTreeSet<_> = probe::failing(&piece, is_wanted, proof)?.into_iter().collect();
        // One wrong counterpart makes those that depend on it fail too, so the likely ones get another chance.
        let is_likely = |&(cut, claim): &(usize, Claim)| matches!(claim, Claim::Counterpart(value) if self.relations[cut].likely.contains(&value));
        if !failing.iter().all(is_likely) {
            failing.retain(|claim| !is_likely(claim));
        }
        failing.iter().rev().for_each(|&(cut, claim)| self.relations[cut].retract(claim));
        Some(!failing.is_empty())
    }
}
