//! Gets the outcome of a pair in the cheapest way: from the cache, from an equal pair, or by proving.

use std::collections::HashMap;

use super::Leash;
use super::cache::{Key, Log};
use crate::advice::Question;
use crate::ir::Unit;
use crate::report::Outcome;
use crate::run::protocol::Finding;
use crate::strategy::Options;
use crate::verdict::Verdict;

#[derive(Default)]
pub struct Prover {
    pub log: Option<Log>,
    /// This run's proofs, by the identities of both sides and whether vacuity was looked for.
    pub proofs: HashMap<([u8; 32], [u8; 32], bool), Outcome>,
}

impl Prover {
    pub fn find(
        &mut self,
        question: Question,
        source: &Unit,
        target: &Unit,
        options: &Options,
        leash: Leash,
    ) -> Finding {
        // An unchanged function is settled faster than it is looked up.
        let is_trivial =
            source.identity == target.identity && !options.detect_vacuous && question == Question::Verdict;
        let key = || Key::new(source, target, &(question, Options { threads: 1, ..options.clone() }));
        let key = (self.log.is_some() && !is_trivial).then(key);
        if let Some(outcome) = self.log.as_ref().zip(key.as_ref()).and_then(|(log, key)| log.get(key)) {
            return Finding { cached: true, ..outcome.into() };
        }
        let outcome = self.prove(question, source, target, options, leash);
        if let Some((log, key)) = self.log.as_mut().zip(key) {
            log.put(&key, &outcome);
        }
        outcome.into()
    }

    fn prove(
        &mut self,
        question: Question,
        source: &Unit,
        target: &Unit,
        options: &Options,
        leash: Leash,
    ) -> Outcome {
        let problem = (source.identity, target.identity, options.detect_vacuous);
        if let Some(proof) = self.proofs.get(&problem) {
            return proof.clone();
        }
        let secure = |verdict: &Outcome, left| leash.extend(left, Some(&verdict.clone().into()));
        let outcome = super::outcome::answer(question, source, target, options, secure);
        if is_bare_proof(&outcome) {
            self.proofs.insert(problem, outcome.clone());
        }
        outcome
    }
}

/// Whether it is a proof with no words in it. Words may name values, which an equal pair names otherwise.
fn is_bare_proof(outcome: &Outcome) -> bool {
    *outcome == Outcome { method: outcome.method, vacuous: outcome.vacuous, ..Outcome::new(Verdict::Correct) }
}
