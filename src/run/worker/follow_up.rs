//! What follows a verdict: weighing it against where the pair came from, and reducing a failure.

use std::cell::Cell;
use std::time::Duration;

use super::{Leash, check};
use crate::advice::reduce::{self, Failure, Side};
use crate::input::lit::{Checked, Expectation, Rebuilt};
use crate::ir::Unit;
use crate::llvm::Module;
use crate::passes::{Cause, Culprit, Excuse, Pipeline, Transformed};
use crate::report::{Blame, Outcome, Record, spelling};
use crate::run::plan::{Modules, Pair};
use crate::run::protocol::Finding;
use crate::run::{Settings, plain_text};
use crate::strategy::Options;
use crate::verdict::{Reason, Verdict};
use crate::work::{Allowance, Budget, Work};

/// How many runs of `opt` a bisection may make between two checks.
const RUNS_BETWEEN_CHECKS: u32 = 3;
/// A failure that a smaller pair does not show this quickly is not worth following.
const REDUCTION_STEP: Duration = Duration::from_secs(1);
/// How many smaller pairs a reduction may check.
const REDUCTION_CHECKS: usize = 2_000;

pub struct FollowUp<'a> {
    pub pair: &'a Pair,
    pub settings: &'a Settings,
    pub leash: Leash<'a>,
    /// Whether the clock has cut one of its checks short.
    pub timeout: Cell<bool>,
}

impl FollowUp<'_> {
    /// Names the pass behind a mismatch, or withdraws a mismatch that may be no bug.
    pub fn weigh(&self, finding: &mut Finding) {
        let modules = &*self.pair.modules;
        if finding.outcome.verdict == Verdict::Error
            && modules.are_interprocedural()
            && self.pair.units().is_ok_and(|(source, target)| !have_one_signature(&source, &target))
        {
            finding.outcome = Outcome::unknown(Reason::Ipo, "an interprocedural pass changed the signature");
        }
        match modules {
            Modules::Passes { text, pipeline, run } if finding.outcome.verdict == Verdict::Incorrect => {
                self.blame(finding, text, pipeline, run);
            }
            Modules::Checks { checked, rebuilt } => self.weigh_checks(&mut finding.outcome, checked, rebuilt),
            Modules::One(_) | Modules::Two { .. } | Modules::Passes { .. } => {}
        }
    }

    fn blame(&self, finding: &mut Finding, text: &str, pipeline: &Pipeline, run: &Transformed) {
        let (name, tools) = (&self.pair.source, &self.settings.tools);
        let fallback = match pipeline.excuse(&run.before.module, &run.after.module, name) {
            Some(excuse) => excused(excuse).into(),
            None => finding.clone(),
        };
        let options = self.verdict_only(self.settings.options.timeout);
        let ask_time =
            || self.leash.extend(options.timeout + tools.limit * RUNS_BETWEEN_CHECKS, Some(&fallback));
        let fails = |before: &Module, after: &Module| {
            ask_time();
            failure(before.lift(name), after.lift(name), &options, &self.timeout).is_some()
        };
        ask_time();
        match pipeline.explain(text, run, name, tools, fails) {
            Cause::Pass(Culprit { pass, before, after }) => {
                finding.blame = Some(Blame { pass, before, after })
            }
            Cause::Excused(excuse) => finding.outcome = excused(excuse),
            Cause::Unnamed(why) => finding.outcome.notes.push(why),
        }
    }

    fn weigh_checks(&self, outcome: &mut Outcome, checked: &Checked, rebuilt: &Rebuilt) {
        let Some(function) = rebuilt.functions.iter().find(|function| function.name == self.pair.source)
        else {
            return;
        };
        if outcome.verdict == Verdict::Incorrect
            && let Some(excuse) = checked.excuse(rebuilt, function, outcome.reason().unwrap_or(Reason::Value))
        {
            *outcome = excused(excuse);
        }
        if let Expectation::Rebuilt { assumes, .. } = &function.expectation {
            if self.settings.options.no_assume && !assumes.is_empty() && outcome.verdict >= Verdict::Relaxed {
                *outcome =
                    Outcome::unknown(Reason::Assumption, "the proof rests on what the CHECK lines leave out");
            }
            outcome.assumes.extend(assumes.iter().map(spelling::assumption));
        }
    }

    /// Adds a reproducer to an `incorrect`, or a warning that says why there is none.
    pub fn reduce(&self, finding: &mut Finding, heading: &Record) {
        let timeout = self.settings.options.timeout;
        let (before, after) = self.pair.modules.sides();
        let source = Side { module: before.module.text(), function: &self.pair.source };
        let target = Side { module: after.module.text(), function: &self.pair.target };
        // The pair itself may need as long as it did the first time.
        let mut limit = timeout;
        // A few hard checks must not add up to minutes, so together they get the work of two whole ones.
        let work = Work::estimated(2.0 * timeout.as_nanos() as f64);
        let budget = Budget::new(timeout * 3).part(Allowance::Fixed(work));
        let check = |module: &Module| {
            if budget.is_spent() {
                self.timeout.update(|timeout| timeout || budget.is_timed_out());
                return None;
            }
            let options = self.verdict_only(limit);
            let outcome = failure(module.lift("src"), module.lift("tgt"), &options, &self.timeout)?;
            limit = REDUCTION_STEP.min(timeout);
            describe(Record { outcome, ..heading.clone() })
        };
        self.leash.extend(timeout * 5, Some(finding));
        match reduce::write(source, target, REDUCTION_CHECKS, check) {
            Ok(text) => finding.reproducer = Some(text),
            Err(error) => finding.outcome.warnings.push(format!("there is no reproducer: {error}")),
        }
    }

    fn verdict_only(&self, timeout: Duration) -> Options {
        Options {
            timeout,
            suggest: false,
            explain: false,
            keep_queries: false,
            ..self.settings.options.clone()
        }
    }
}

fn have_one_signature(Unit { function: source, .. }: &Unit, Unit { function: target, .. }: &Unit) -> bool {
    let [from, to] =
        [source, target].map(|function| function.parameters.iter().map(|parameter| &parameter.ty));
    from.eq(to) && source.result == target.result && source.variadic == target.variadic
}

fn excused(Excuse { reason, message }: Excuse) -> Outcome {
    Outcome::unknown(reason, message)
}

/// The outcome of a pair, if both sides are there and it is `incorrect`. Notes it if the clock had a say.
fn failure(
    source: Option<Unit>,
    target: Option<Unit>,
    options: &Options,
    timeout: &Cell<bool>,
) -> Option<Outcome> {
    let outcome = check(&source?, &target?, options);
    timeout.update(|timeout| timeout || outcome.timeout);
    Some(outcome).filter(|outcome| outcome.verdict == Verdict::Incorrect)
}

fn describe(record: Record) -> Option<Failure> {
    let example = record.outcome.counterexample.as_deref();
    let inputs = example.filter(|example| example.environment.is_empty()).map(|example| &example.inputs);
    Some(Failure {
        reason: record.outcome.reason()?,
        arguments: inputs.and_then(|inputs| inputs.iter().map(|input| input.value.literal.clone()).collect()),
        results: example.map_or_else(Default::default, |example| {
            [&example.source, &example.target].map(|trace| format!("{:?}", trace.end))
        }),
        description: plain_text(&Record { expected: None, expected_reason: None, ..record }),
    })
}
