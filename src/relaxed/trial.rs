//! From the rewrites that were found to evidence: what is left to prove, and which differences no flag excuses.

use super::accuracy::{self, Estimate};
use super::evidence::{Relaxation, Violation, beyond_the_reals};
use super::graph::{Graph, depends_on};
use super::refute::{Gap, Refuter};
use super::remainder::Adoption;
use super::rewrites::{Rewrite, Survey, survey};
use super::{remainder, wording};
use crate::ir::{FastMath, Instruction};
use crate::refine::{Compared, Encoding, Fault, Latitude, Obligation, Partial, Theorem, gained_latitude};
use crate::refute::{self, Counterexample, Replayer};
use crate::semantics::Caveat;
use crate::term::{Assignment, Class};
use crate::verdict::{Method, Reason};
use crate::work::Budget;

/// Which rewrites the source adopts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Adopted {
    /// Those that its flags cover.
    Covered,
    All,
}

/// The rewrites of a pair in one environment.
pub struct Trial<'a, 't> {
    encoding: &'a Encoding<'t>,
    graph: Graph<'t>,
    survey: Survey<'t>,
}

impl<'a, 't> Trial<'a, 't> {
    pub fn new(encoding: &'a Encoding<'t>, budget: &Budget) -> Result<Self, Caveat> {
        beyond_the_reals(encoding.pair()).map_or(Ok(()), Err)?;
        let too_large = || {
            Caveat::new(Reason::RewriteFlags, "the pair has too many values to look for imprecise rewrites")
        };
        let graph = Graph::new(encoding.pair().sides()[0], encoding.obligation()).ok_or_else(too_large)?;
        let survey = survey(encoding.obligation(), &graph, budget);
        tracing::trace!(
            "{} rewrites, {} flagged values not traced",
            survey.rewrites.len(),
            survey.untraced.len()
        );
        Ok(Self { encoding, graph, survey })
    }

    pub fn obligation(&self) -> &'a Obligation<'t> {
        self.encoding.obligation()
    }

    /// Whether each value under a rewrite flag was found in the target, as it is or rewritten.
    pub fn is_traced(&self) -> bool {
        self.survey.untraced.is_empty()
    }

    /// Whether anything may be rounded differently, so that the flags play a part.
    pub fn has_say(&self) -> bool {
        !(self.is_traced() && self.survey.rewrites.is_empty())
    }

    fn rewrites(&self, adopted: Adopted) -> Vec<&Rewrite<'t>> {
        self.survey.rewrites.iter().filter(|it| adopted == Adopted::All || it.missing.is_empty()).collect()
    }

    fn uncovered(&self) -> Option<&Rewrite<'t>> {
        self.survey.rewrites.iter().rfind(|rewrite| !rewrite.missing.is_empty())
    }

    /// What is left to prove bit for bit. `None` if there is no rewrite of that kind to tell it from the others.
    pub fn remainder(&self, adopted: Adopted) -> Option<Obligation<'t>> {
        let rewrites = self.rewrites(adopted);
        (!rewrites.is_empty() && (adopted == Adopted::Covered || self.uncovered().is_some())).then_some(())?;
        let mut parts = remainder::parts(self.obligation(), &rewrites);
        parts.retain(|part| !part.holds.is_true());
        Some(self.obligation().with_parts(parts))
    }

    /// Needs the theorems that the remainder holds, and that no run leaves the model.
    pub fn relaxation(
        &self,
        remainder: &Theorem<'t>,
        bounded: &Theorem<'t>,
    ) -> Result<Partial<Relaxation>, Caveat> {
        if !self.remainder(Adopted::Covered).is_some_and(|it| remainder.proves(&it))
            || !bounded.proves(&self.obligation().with_parts(Vec::new()).within_model())
        {
            return Err(Caveat::new(Reason::Incomplete, "what was proved is not the remainder"));
        }
        let (rewrites, pair) = (self.rewrites(Adopted::Covered), self.encoding.pair());
        let is_excused = |instruction: &Instruction, latitude: Latitude| {
            let grants = |rewrite: &&&Rewrite<'t>| match latitude {
                Latitude::Order => rewrite.flags.contains(FastMath::REASSOC),
                Latitude::Error(_) => rewrite.removed.iter().any(|it| latitude.is_granted_by(it.instruction)),
            };
            let adds_it =
                |it: &&&Rewrite<'t>| it.added.iter().any(|node| std::ptr::eq(node.instruction, instruction));
            let mut users = rewrites.iter().filter(adds_it).peekable();
            users.peek().is_some() && users.all(|it| grants(&it))
        };
        let mut adoption = Adoption::new(self.obligation(), &rewrites);
        gained_latitude(pair.sides()[0], self.obligation(), |value| adoption.of(value), is_excused)
            .map_or(Ok(()), Err)?;
        Ok(self.encoding.partial(Relaxation {
            subject: pair.subject(),
            assumes: &self.encoding.assumptions(remainder) | &self.encoding.assumptions(bounded),
            permissions: wording::flags_used(&rewrites),
            notes: wording::notes(&rewrites),
        }))
    }

    pub fn estimate(&self, budget: &Budget) -> Option<Estimate> {
        let source = &self.encoding.pair().sides()[0].function;
        accuracy::estimate(self.obligation(), &self.graph, &self.rewrites(Adopted::Covered), source, budget)
    }

    /// A bit-for-bit counterexample, if the flags play no part.
    pub fn unexcused(&self, known: &Counterexample) -> Option<Violation> {
        self.own(Some(known)).filter(|_| !self.has_say()).map(|example| Violation(Box::new(example)))
    }

    fn own(&self, known: Option<&Counterexample>) -> Option<Counterexample> {
        known.filter(|example| example.subject() == self.encoding.pair().subject()).cloned()
    }

    /// The point stays as it is: a simpler one might show only a rounding error.
    fn find(&self, gap: Gap, budget: &Budget) -> Option<Result<Counterexample, Caveat>> {
        let Self { graph, survey, .. } = self;
        self.replay(&Refuter { obligation: self.obligation(), graph, survey, budget }.find(gap)?, budget)
    }

    fn replay(&self, point: &Assignment, budget: &Budget) -> Option<Result<Counterexample, Caveat>> {
        Some(Replayer::new(self.encoding).replay(point, budget)?.counterexample(Method::Reals))
    }

    /// An input on which the bits differ, for a pair that fails although it holds over the reals.
    fn bit_counterexample(&self, known: Option<&Counterexample>, budget: &Budget) -> Option<Counterexample> {
        self.find(Gap::Rounding, budget).map_or_else(|| self.own(known), Result::ok)
    }

    pub fn real_counterexample(&self, budget: &Budget) -> Option<Result<Violation, Caveat>> {
        let note = "the two differ on this input even over the reals, so no rewrite flag permits it";
        let Some(example) = self.find(Gap::Value, budget) else { return self.beyond_the_bound(budget) };
        Some(example.map(|example| noted(example, [note.to_owned()])))
    }

    /// An input on which the target errs by more than the `!fpmath` on a result of the source allows.
    fn beyond_the_bound(&self, budget: &Budget) -> Option<Result<Violation, Caveat>> {
        let excess = accuracy::excess(self.obligation(), &self.graph, budget)?;
        let accuracy::Excess { name, error, bound, point } = excess;
        let message = format!("the target is off by {error:.3} ULPs, and `!fpmath` on {name} allows {bound}");
        Some(self.replay(&point, budget)?.map(|example| because(example, Reason::Accuracy, message)))
    }

    /// Needs the theorem that the pair would hold if the source had every flag that its rewrites need.
    pub fn missing_flag(
        &self,
        remainder: &Theorem<'t>,
        known: Option<&Counterexample>,
        budget: &Budget,
    ) -> Option<Violation> {
        let rewrite = self
            .uncovered()
            .filter(|_| self.remainder(Adopted::All).is_some_and(|it| remainder.proves(&it)))?;
        let example = match rewrite.missing {
            FastMath::NNAN => self.find(Gap::LostNan, budget)?.ok()?,
            _ => self.bit_counterexample(known, budget)?,
        };
        Some(because(example, Reason::MissingFlag, wording::missing(rewrite)))
    }

    /// The obligation, less all that a covered rewrite explains or that depends on a flagged value that is untraced.
    pub fn outside_rewrites(&self) -> Replayer<'t> {
        let loses_nan = self.survey.rewrites.iter().filter(|rewrite| rewrite.findings.loses_nan);
        let doubtful =
            self.survey.untraced.iter().copied().chain(loses_nan.map(|it| it.root.value)).collect();
        let rest = remainder::parts(self.obligation(), &self.rewrites(Adopted::Covered));
        Replayer::new(self.encoding).excusing(|position, part| {
            if self.graph.reads(part.holds, &doubtful) {
                return part.holds.int(1);
            }
            let may_be_rounding =
                part.compared.filter(|_| !matches!(part.fault, Fault::Poison | Fault::NanBits));
            may_be_rounding.map_or(rest[position].holds, |Compared { source, target, .. }| {
                // Had a contested value been traced to another, a difference in rounding might be explained.
                let (own, theirs) = (source.value, target.value);
                let is_in_doubt = own.terms().boolean(depends_on(own, &self.survey.contested));
                let is_rounding = if own.is_float() {
                    own.is(Class::FINITE) & theirs.is(Class::FINITE) & !(own.is_zero() & theirs.is_zero())
                } else {
                    own.terms().boolean(true)
                };
                rest[position].holds | is_in_doubt & is_rounding & !target.poison
            })
        })
    }

    /// The counterexample at a point that fails [`Self::outside_rewrites`].
    pub fn other_fault(
        &self,
        point: &Assignment,
        method: Method,
        budget: &Budget,
    ) -> Option<Result<Violation, Caveat>> {
        refute::fails(self.obligation(), point, Some(budget)).then_some(())?;
        let example = self.outside_rewrites().with_any_libm().replay(point, budget)?.counterexample(method);
        Some(
            example
                .map(|example| noted(example, wording::gained_value_flags(&self.rewrites(Adopted::Covered)))),
        )
    }

    /// The failure that `--exact` makes of a relaxed rewrite.
    pub fn inexact(&self, known: Option<&Counterexample>, budget: &Budget) -> Result<Violation, Caveat> {
        let message = "the two agree only over the reals, and --exact forbids that".to_owned();
        objection(self.bit_counterexample(known, budget), Reason::Inexact, message)
    }

    /// The failure that `--max-ulps` makes of it, if any.
    pub fn inaccurate(
        &self,
        estimate: &Estimate,
        limit: f64,
        budget: &Budget,
    ) -> Option<Result<Violation, Caveat>> {
        let (loss, point) = &estimate.loss;
        let message = format!("the target loses {loss:.3} ULPs on this input, and --max-ulps allows {limit}");
        (*loss > limit)
            .then(|| objection(self.replay(point, budget).and_then(Result::ok), Reason::Accuracy, message))
    }
}

fn noted(mut example: Counterexample, notes: impl IntoIterator<Item = String>) -> Violation {
    example.notes.extend(notes);
    Violation(Box::new(example))
}

fn because(mut example: Counterexample, reason: Reason, message: String) -> Violation {
    (example.reason, example.message) = (reason, message);
    Violation(Box::new(example))
}

fn objection(example: Option<Counterexample>, reason: Reason, message: String) -> Result<Violation, Caveat> {
    let unshown = || {
        Caveat::new(reason, "the rewrite is imprecise, but no input on which the bits differ was replayed")
    };
    example.map(|example| because(example, reason, message)).ok_or_else(unshown)
}
