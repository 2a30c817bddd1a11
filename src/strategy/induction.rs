//! Proves the pieces that induction cuts a pair into.

use std::cell::RefCell;
use std::collections::BTreeSet;

use super::answer::{Unproved, incomplete, out_of_time};
use super::{Decision, Options, Rung, bit_for_bit, ladder, schedule};
use crate::refine::induction::{self, Prover, Unsettled};
use crate::refine::{Obligation, Pair, Proof};
use crate::relaxed::permits_rewrites;
use crate::semantics::Caveat;
use crate::verdict::{Assumption, Reason};
use crate::work::Budget;

/// The proof, and its notes.
pub fn prove(pair: Pair<'_>, options: &Options, budget: &Budget) -> Result<(Proof, Vec<String>), Caveat> {
    if !induction::applies(pair) {
        return Err(incomplete());
    }
    let has_flags = permits_rewrites(pair.sides()[0]);
    let pieces = Pieces { options, notes: RefCell::default() };
    let attempt = if has_flags { schedule::INDUCTION_UNDER_FLAGS } else { schedule::INDUCTION };
    let proof = attempt.run(budget, |budget| pieces.cut(pair, budget))?;
    if proof.assumes().contains(&Assumption::AllocasAreWrittenFirst) && is_refuted(pair, options, budget) {
        return Err(Caveat::new(Reason::Loop, "the source reads an alloca before it has written it"));
    }
    Ok((proof, pieces.notes.take().into_iter().collect()))
}

/// Whether a search of the first rounds finds a counterexample, which shows an assumption of the proof to be false.
fn is_refuted(pair: Pair<'_>, options: &Options, budget: &Budget) -> bool {
    // The search guards a proof, so it runs even where it was not asked for.
    let options = Options { rungs: Options::default().rungs, ..options.clone() }
        .with_rungs(|rung| rung as u8 <= Rung::Search as u8);
    let search = |budget: &Budget| bit_for_bit::in_each_environment(pair, &options, budget);
    matches!(schedule::LOOP_SEARCH.run(budget, search), Err(Unproved::Refuted(_)))
}

struct Pieces<'o> {
    options: &'o Options,
    notes: RefCell<BTreeSet<String>>,
}

impl Pieces<'_> {
    fn cut(&self, pair: Pair<'_>, budget: &Budget) -> Result<Proof, Caveat> {
        let failed = || Caveat::new(Reason::Loop, "no way to cut the pair gave pieces that hold");
        induction::prove(pair, self, budget)
            .ok_or_else(|| if budget.is_spent() { out_of_time() } else { failed() })
    }
}

impl Prover for Pieces<'_> {
    fn prove(&self, piece: Pair<'_>, is_long: bool, budget: &Budget) -> Result<Proof, Unsettled> {
        if is_long && let Ok(proof) = schedule::LONG_PIECE.run(budget, |budget| self.cut(piece, budget)) {
            return Ok(proof);
        }
        match schedule::PIECE
            .run(budget, |budget| bit_for_bit::in_each_environment(piece, self.options, budget))
        {
            Ok((proof, notes)) => {
                self.notes.borrow_mut().extend(notes);
                Ok(proof)
            }
            Err(Unproved::Refuted(_) | Unproved::Open(_)) if !budget.is_spent() => Err(Unsettled::Failed),
            Err(_) => Err(Unsettled::Hopeless),
        }
    }

    fn holds(&self, claim: &Obligation<'_>, budget: &Budget) -> Option<bool> {
        match schedule::PROBE.run(budget, |budget| ladder::probe(claim, self.options, budget)) {
            Decision::Proved(_) => Some(true),
            Decision::Refuted(..) => Some(false),
            Decision::Open(_) => None,
        }
    }
}
