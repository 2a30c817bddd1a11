//! Tries sets of edits on a pair, or on all the instances of a template, and finds minimal sets that mend it.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;

use super::Subject;
use super::edit::Edit;
use super::{screen, vacuity};
use crate::relaxed;
use crate::report::Outcome;
use crate::strategy::{Options, check, schedule};
use crate::verdict::{Reason, Verdict};
use crate::work::Budget;

/// How many minimal sets are guessed with the screen alone, before every step gets a proof.
const GUESSES: usize = 6;

/// What the prover made of one set of edits.
#[derive(Clone)]
pub struct Trial {
    /// The first that falls short of the goal, or else the worst.
    pub outcome: Outcome,
    /// The instance that has that outcome.
    pub types: String,
}

pub struct Trials<'a> {
    /// Those that have failed a trial come first, as they are likely to fail the next.
    pairs: Vec<Subject>,
    /// How many have.
    suspects: usize,
    /// The least verdict that counts as holding.
    goal: Verdict,
    options: &'a Options,
    pub budget: Budget,
    judged: BTreeMap<BTreeSet<Edit>, Trial>,
    /// Sets that were screened out or fell short. So does every subset of one.
    failed: Vec<BTreeSet<Edit>>,
}

/// The verdict on a pair as it stands, with no advice.
pub fn verdict_on(pair: &Subject, options: &Options, budget: &Budget) -> Outcome {
    if budget.is_spent() {
        return Outcome::unknown(Reason::Timeout, "the time ran out");
    }
    let outcome = Outcome::from(
        schedule::EDITED_PAIR.run(budget, |budget| check(&pair.source, &pair.target, options, budget)),
    );
    pair.remember(&outcome);
    Outcome { accuracy: None, ..outcome }
}

impl<'a> Trials<'a> {
    pub fn new(
        pairs: impl IntoIterator<Item = Subject>,
        goal: Verdict,
        options: &'a Options,
        budget: Budget,
    ) -> Self {
        let mut pairs = pairs.into_iter().collect_vec();
        if pairs.len() > 1 {
            // Instances that differed only in their flags have often become one.
            let content = |pair: &Subject| [&pair.source, &pair.target].map(|unit| unit.function.clone());
            pairs = pairs.into_iter().unique_by(content).collect();
        }
        Self { pairs, suspects: 0, goal, options, budget, judged: BTreeMap::new(), failed: Vec::new() }
    }

    pub fn is_spent(&self) -> bool {
        self.budget.is_spent()
    }

    /// Whether some set was taken to fail for want of a proof.
    pub fn is_undecided(&self) -> bool {
        self.is_spent() || self.judged.values().any(|trial| trial.outcome.is_overrun())
    }

    /// Raises the goal. Whatever fell short of the old one falls short of the new.
    pub fn aim_for(&mut self, goal: Verdict) -> &mut Self {
        self.goal = self.goal.max(goal);
        self
    }

    /// Takes note of a set that is known not to be enough.
    pub fn rule_out(&mut self, edits: &[Edit]) {
        self.failed.push(edits.iter().cloned().collect());
    }

    /// Asks the prover, once for each set.
    pub fn judge(&mut self, edits: &[Edit]) -> Trial {
        let set: BTreeSet<Edit> = edits.iter().cloned().collect();
        if let Some(trial) = self.judged.get(&set) {
            return trial.clone();
        }
        let mut worst = Trial { outcome: Outcome::new(Verdict::Correct), types: String::new() };
        for (position, pair) in self.pairs.iter().enumerate() {
            let outcome = verdict_on(&pair.edited(edits), self.options, &self.budget);
            if outcome.verdict < worst.outcome.verdict {
                worst = Trial { outcome, types: pair.types.clone() };
            }
            if worst.outcome.verdict < self.goal {
                self.suspects += usize::from(position >= self.suspects);
                self.pairs[..=position].rotate_right(1);
                self.failed.push(set.clone());
                break;
            }
        }
        self.judged.insert(set, worst.clone());
        worst
    }

    /// False if the edits are known, or quickly seen, not to be enough.
    pub fn may_suffice(&mut self, edits: &[Edit]) -> bool {
        let set: BTreeSet<Edit> = edits.iter().cloned().collect();
        if self.judged.get(&set).is_some_and(|trial| trial.outcome.verdict >= self.goal) {
            return true;
        }
        if self.is_spent() || self.failed.iter().any(|failed| set.is_subset(failed)) {
            return false;
        }
        let is_refuted = self.pairs.iter().take(self.suspects.max(1)).any(|pair| {
            let pair = pair.edited(edits);
            let may_differ = self.goal == Verdict::Relaxed && relaxed::permits_rewrites(&pair.source);
            !may_differ && screen::refutes(&pair, self.options, &self.budget)
        });
        self.failed.extend(is_refuted.then_some(set));
        !is_refuted
    }

    /// Whether the edits are proved to be enough.
    pub fn suffice(&mut self, edits: &[Edit]) -> bool {
        self.may_suffice(edits) && self.judge(edits).outcome.verdict >= self.goal
    }

    /// A subset that is proved to be enough, and has no edit to spare. The earliest edits are the first to go.
    pub fn minimal(&mut self, edits: &[Edit]) -> Option<Vec<Edit>> {
        // The screen cannot tell a relaxed rewrite from a wrong one, so its guesses would be blind.
        let is_blind = self.goal == Verdict::Relaxed
            && self.pairs.iter().any(|pair| relaxed::permits_rewrites(&pair.edited(edits).source));
        for _ in 0..if is_blind { 0 } else { GUESSES } {
            if !self.may_suffice(edits) {
                return None;
            }
            let guess = shrink(edits, |rest| self.may_suffice(rest));
            match self.judge(&guess).outcome.verdict {
                verdict if verdict >= self.goal => return Some(guess),
                Verdict::Incorrect => {}
                _ => break,
            }
        }
        self.suffice(edits).then(|| shrink(edits, |rest| self.suffice(rest)))
    }

    /// Whether the edits are enough only because they leave the source nothing but poison and undefined behaviour.
    pub fn make_vacuous(&self, edits: &[Edit]) -> bool {
        let is_vacuous =
            |pair: &Subject| vacuity::is_vacuous(&pair.edited(edits).source, self.options, &self.budget);
        edits.iter().any(Edit::narrows_source) && self.pairs.iter().all(is_vacuous)
    }
}

pub fn without<T: Clone + PartialEq>(items: &[T], unwanted: &[T]) -> Vec<T> {
    items.iter().filter(|item| !unwanted.contains(item)).cloned().collect()
}

/// Leaves out all that it can of a set that `suffices`, in halves while that works and then one by one.
fn shrink<T: Clone + PartialEq>(items: &[T], mut suffices: impl FnMut(&[T]) -> bool) -> Vec<T> {
    let (mut kept, mut chunks) = (items.to_vec(), vec![items]);
    while let Some(chunk) = chunks.pop() {
        let rest = without(&kept, chunk);
        if suffices(&rest) {
            kept = rest;
        } else if chunk.len() > 1 {
            let (first, second) = chunk.split_at(chunk.len() / 2);
            chunks.extend([second, first]);
        }
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shrinking_spares_nothing_and_prefers_later_items() {
        let items = (0..64).collect_vec();
        let mut questions = 0;
        let kept = shrink(&items, |set| {
            questions += 1;
            set.contains(&7) && (set.contains(&20) || set.contains(&50))
        });
        assert_eq!(kept, [7, 50]);
        assert!(questions < 32, "{questions}");
    }
}
