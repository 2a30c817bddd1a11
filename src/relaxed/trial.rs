//! From the rewrites that were found to a verdict.

use std::collections::BTreeSet;
use std::time::Duration;

use super::accuracy::{self, Estimate};
use super::graph::{Graph, depends_on};
use super::refute::{Gap, Refuter};
use super::remainder::{self, with_parts};
use super::rewrites::{Rewrite, Survey};
use super::{reductions, wording};
use crate::ir::{FastMath, Instruction, Unit};
use crate::prove::budget::Budget;
use crate::prove::libm::{self, Leeway, Ruling};
use crate::prove::obligation::{Obligation, Part};
use crate::prove::{Method, Options, Outcome, Verdict, counterexample, replay};
use crate::term::Assignment;

/// How long the prover may take where a flagged value was not traced, so that it is unlikely to succeed.
const LONG_SHOT: Duration = Duration::from_millis(200);

pub struct Trial<'a, 't> {
    pub source: &'a Unit,
    pub obligation: &'a Obligation<'t>,
    pub leeway: &'a Leeway<'t>,
    pub graph: &'a Graph<'t>,
    pub survey: &'a Survey<'t>,
    /// The bit-for-bit outcome.
    pub exact: &'a Outcome,
    pub options: &'a Options,
    pub budget: &'a Budget,
}

impl<'t> Trial<'_, 't> {
    pub fn verdict(&self) -> Outcome {
        let all: Vec<&Rewrite<'t>> = self.survey.rewrites.iter().collect();
        let (covered, uncovered): (Vec<_>, Vec<_>) =
            all.iter().partition(|rewrite| rewrite.missing.is_empty());
        let is_traced = self.survey.untraced.is_empty();
        if is_traced && all.is_empty() {
            return self.without_rewrites();
        }
        if !is_traced && let Some(outcome) = self.real_counterexample() {
            return outcome;
        }
        let budget = if is_traced { self.budget.share(0.6) } else { self.budget.at_most(LONG_SHOT) };
        if !covered.is_empty()
            && let Ruling::Proved(_, facts) =
                self.decide(remainder::parts(self.obligation, &covered), &budget)
        {
            return self.relaxed(&covered, &facts);
        }
        let missing_flag = uncovered.last().and_then(|rewrite| self.missing_flag(rewrite, &all));
        (missing_flag.or_else(|| self.real_counterexample()).or_else(|| self.other_fault(&covered)))
            .unwrap_or_else(|| self.undecided(&covered))
    }

    /// Nothing is rounded differently, so the flags play no part.
    fn without_rewrites(&self) -> Outcome {
        if self.exact.verdict == Verdict::Incorrect {
            return self.exact.clone();
        }
        self.real_counterexample().unwrap_or_else(|| self.exact.clone())
    }

    fn decide(&self, mut parts: Vec<Part<'t>>, budget: &Budget) -> Ruling<'t> {
        parts.retain(|part| !part.holds.is_true());
        libm::decide(&with_parts(self.obligation, parts), self.leeway, self.options, budget)
    }

    fn find(&self, gap: Gap) -> Option<Assignment> {
        let budget = &self.budget.share(0.3);
        Refuter { obligation: self.obligation, graph: self.graph, survey: self.survey, budget }.find(gap)
    }

    /// Given no time, the report keeps the point as it is: a simpler one might show only a rounding error.
    fn report(&self, point: Assignment) -> Outcome {
        counterexample::report(
            self.obligation,
            self.source,
            point,
            Method::Reals,
            &self.budget.at_most(Duration::ZERO),
        )
    }

    fn real_counterexample(&self) -> Option<Outcome> {
        let mut outcome = self.report(self.find(Gap::Value)?);
        outcome.notes.push(
            "the two differ on this input even over the reals, so no rewrite flag permits it".to_owned(),
        );
        Some(outcome)
    }

    /// An input on which the bits differ, for a pair that fails although it holds over the reals.
    fn bit_counterexample(&self) -> Option<Outcome> {
        let known = || Some(self.exact.clone()).filter(|exact| exact.verdict == Verdict::Incorrect);
        self.find(Gap::Rounding).map(|point| self.report(point)).or_else(known)
    }

    fn missing_flag(&self, rewrite: &Rewrite<'t>, all: &[&Rewrite<'t>]) -> Option<Outcome> {
        let Ruling::Proved(..) = self.decide(remainder::parts(self.obligation, all), &self.budget.share(0.3))
        else {
            return None;
        };
        let outcome = match rewrite.missing {
            FastMath::NNAN => self.report(self.find(Gap::LostNan)?),
            _ => self.bit_counterexample()?,
        };
        let (reason, message) = (Some("missing-flag".to_owned()), Some(wording::missing(rewrite)));
        (outcome.verdict == Verdict::Incorrect).then_some(Outcome { reason, message, ..outcome })
    }

    /// A failure that no covered rewrite explains, and that depends on no flagged value that is untraced.
    fn other_fault(&self, covered: &[&Rewrite<'t>]) -> Option<Outcome> {
        let loses_nan = self.survey.rewrites.iter().filter(|rewrite| rewrite.findings.loses_nan);
        let doubtful =
            self.survey.untraced.iter().copied().chain(loses_nan.map(|it| it.root.value)).collect();
        let parts = self.obligation.parts.iter().zip(remainder::parts(self.obligation, covered));
        let parts = parts.filter(|(part, _)| !depends_on(part.holds, &doubtful));
        let both = parts.map(|(part, rest)| Part { holds: part.holds | rest.holds, ..*part });
        let Ruling::Refuted(found) = self.decide(both.collect(), &self.budget.share(0.3)) else {
            return None;
        };
        if !replay::confirms(self.obligation, &found.point, &self.budget.share(0.3)) {
            return None;
        }
        let mut outcome = found.report(self.source, self.budget);
        outcome.notes.extend(wording::gained_value_flags(covered));
        Some(outcome)
    }

    fn undecided(&self, covered: &[&Rewrite<'t>]) -> Outcome {
        if self.exact.verdict == Verdict::Unknown && covered.is_empty() && self.survey.untraced.is_empty() {
            return self.exact.clone();
        }
        Outcome::unknown(
            "rewrite-flags",
            "a rewrite flag may permit the change, but it was neither proved nor refuted over the reals",
        )
    }

    fn relaxed(&self, rewrites: &[&Rewrite<'t>], facts: &[&str]) -> Outcome {
        let target = self.obligation.target;
        if let Some((_, gap)) = self.obligation.gaps().next() {
            let mut bounded = with_parts(self.obligation, Vec::new());
            bounded.require_no_gap();
            if !matches!(self.decide(bounded.parts, &self.budget.share(0.3)), Ruling::Proved(..)) {
                return Outcome::caveat(gap);
            }
        }
        let is_regrouped = |reduction: &&Instruction| {
            let regrouping = rewrites.iter().filter(|rewrite| rewrite.flags.contains(FastMath::REASSOC));
            regrouping
                .flat_map(|rewrite| &rewrite.added)
                .any(|node| std::ptr::eq(node.instruction, *reduction))
        };
        if let Some(reduction) =
            reductions::newly_unordered(self.source, target.effects.unit).find(|it| !is_regrouped(it))
        {
            return reductions::doubt(reduction);
        }
        let trusted = self.obligation.assumes().chain(facts.iter().map(|&fact| fact.to_owned()));
        let estimate =
            accuracy::estimate(self.obligation, self.graph, rewrites, &self.source.function, self.budget);
        let mut outcome = self.objection(estimate.as_ref()).unwrap_or_else(|| Outcome {
            reason: Some(wording::flags_used(rewrites)),
            method: Some(Method::Reals),
            assumes: trusted.collect::<BTreeSet<_>>().into_iter().collect(),
            notes: wording::notes(rewrites),
            ..Outcome::new(Verdict::Relaxed)
        });
        if estimate.is_none() {
            outcome
                .notes
                .push("accuracy was not estimated: no sample gave both sides a finite float".to_owned());
        }
        Outcome { accuracy: estimate.map(|estimate| Box::new(estimate.accuracy)), ..outcome }
    }

    /// The failure that `--exact` or `--max-ulps` makes of a relaxed rewrite.
    fn objection(&self, estimate: Option<&Estimate>) -> Option<Outcome> {
        let (shown, reason, message) = if self.options.exact {
            let message = "the two agree only over the reals, and --exact forbids that".to_owned();
            (self.bit_counterexample(), "inexact", message)
        } else {
            let (limit, (loss, point)) = (self.options.max_ulps?, &estimate?.loss);
            let message =
                format!("the target loses {loss:.3} ULPs on this input, and --max-ulps allows {limit}");
            let replays = || replay::confirms(self.obligation, point, self.budget);
            ((*loss > limit).then(|| replays().then(|| self.report(point.clone())))?, "accuracy", message)
        };
        Some(match shown.filter(|shown| shown.verdict == Verdict::Incorrect) {
            Some(shown) => Outcome { reason: Some(reason.to_owned()), message: Some(message), ..shown },
            None => Outcome::unknown(
                reason,
                "the rewrite is imprecise, but no input on which the bits differ was replayed",
            ),
        })
    }
}
