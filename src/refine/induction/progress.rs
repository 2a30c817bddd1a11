//! A proof in the making, and the door through which its pieces are proved.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::ir::Unit;
use crate::refine::{Obligation, Pair, Proof, Subject};
use crate::semantics::{NanMode, Reading};
use crate::verdict::{Assumption, Method};
use crate::work::Budget;

/// Whatever settles loop-free pairs. It is not trusted: it has to show a [`Proof`] of each piece.
pub trait Prover {
    /// A long piece may be worth cutting again.
    fn prove(&self, piece: Pair<'_>, is_long: bool, budget: &Budget) -> Result<Proof, Unsettled>;

    /// Whether a claim seems to hold, if that can be told. This only guides the guessing.
    fn holds(&self, claim: &Obligation<'_>, budget: &Budget) -> Option<bool>;
}

#[derive(Clone, Copy)]
pub enum Unsettled {
    /// Other guesses may do better.
    Failed,
    /// It has no model, or the budget is spent.
    Hopeless,
}

pub struct Progress<'a> {
    pub reading: Reading,
    pub budget: &'a Budget,
    pub prover: &'a dyn Prover,
    /// The pieces in which the claims from this member of the result on were probed, and none failed.
    pub probed: FxHashSet<(Subject, Option<usize>)>,
    /// What the pieces of the current guesses have needed so far.
    method: Method,
    assumes: BTreeSet<Assumption>,
    /// Every piece that has been checked. Most stay the same when a guess changes.
    checked: FxHashMap<Subject, Result<Proof, Unsettled>>,
}

impl<'a> Progress<'a> {
    pub fn new(reading: Reading, prover: &'a dyn Prover, budget: &'a Budget) -> Self {
        let (reading, (probed, assumes, checked)) =
            (Reading { nan: NanMode::Exact, ..reading }, Default::default());
        Self { reading, budget, prover, probed, method: Method::Simplify, assumes, checked }
    }

    pub fn assume(&mut self, assumption: Assumption) {
        self.assumes.insert(assumption);
    }

    pub fn restart(&mut self) {
        (self.method, self.assumes) = (Method::Simplify, BTreeSet::new());
    }

    pub fn check(&mut self, source: &Unit, target: &Unit, is_long: bool) -> Result<(), Unsettled> {
        let piece = Pair::new(source, target, self.reading).or(Err(Unsettled::Hopeless))?;
        let prove = || self.prover.prove(piece, is_long, self.budget);
        let proof = self.checked.entry(piece.subject()).or_insert_with(prove).clone()?;
        (proof.subject == piece.subject()).then_some(()).ok_or(Unsettled::Hopeless)?;
        self.method = self.method.max(proof.method);
        self.assumes.extend(proof.assumes);
        Ok(())
    }

    pub fn finish(self, subject: Subject) -> Proof {
        Proof { subject, method: self.method, assumes: self.assumes }
    }
}
