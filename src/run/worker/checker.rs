//! Holds the open job, and takes each of its tasks from IR to a finding.

use std::time::Instant;

use super::cache::Log;
use super::follow_up::FollowUp;
use super::prover::Prover;
use super::{Leash, trace};
use crate::advice::{self, Question, Subject};
use crate::input::template::Instance;
use crate::report::Outcome;
use crate::run::plan::{self, Case, Modules, Pair, Work};
use crate::run::protocol::{Finding, Heading, Task};
use crate::run::{Job, Settings};
use crate::strategy::Options;
use crate::verdict::Verdict;
use crate::work::Budget;

/// The flags of a template may take the time limit of each instance, but of no more than this many.
const MOST_LIMITS: usize = 12;

pub struct Checker<'a> {
    settings: &'a Settings,
    leash: Leash<'a>,
    prover: Prover,
    cases: Vec<Case>,
    /// The last task that was reduced. A template shows only its first failure, so later ones are spared that.
    reduced: Option<Task>,
}

impl<'a> Checker<'a> {
    pub fn new(settings: &'a Settings, leash: Leash<'a>) -> Self {
        Self { settings, leash, prover: Prover::default(), cases: Vec::new(), reduced: None }
    }

    pub fn open(&mut self, job: &Job) -> Vec<Heading> {
        // The last job's modules go first, so that two are never held at once.
        self.cases.clear();
        self.cases = plan::cases(job, self.settings, self.leash);
        self.reduced = None;
        let Settings { options, cache, .. } = self.settings;
        let cache = cache.as_ref().filter(|_| !options.keep_queries && !self.settings.trace);
        self.prover.log = cache.map(|cache| Log::open(cache, &job.source().name, options));
        self.cases.iter().map(Case::heading).collect()
    }

    pub fn check(&mut self, task: Task, threads: usize) -> Finding {
        if !self.settings.trace {
            return self.find(task, threads);
        }
        self.prover.proofs.clear();
        let (finding, trace) = trace::collect(|| self.find(task, threads));
        Finding { trace, ..finding }
    }

    fn find(&mut self, task: Task, threads: usize) -> Finding {
        let start = Instant::now();
        let options = Options { threads, ..self.settings.options.clone() };
        let case = &self.cases[task.case];
        let finding = match &case.work {
            Work::Settled => case.record.outcome.clone().into(),
            Work::Pair(pair) => self.check_pair(task, self.settings.question, &pair.clone(), &options),
            Work::Template(instances) => {
                let options = Options { detect_vacuous: true, ..options };
                let mut finding = self.check_instance(task, &instances[task.instance].clone(), &options);
                if self.settings.question == Question::Flags && task.instance == 0 {
                    self.advise_jointly(task, &mut finding, &options);
                }
                finding
            }
        };
        Finding { seconds: start.elapsed().as_secs_f64(), ..finding }
    }

    fn check_instance(&mut self, task: Task, instance: &Instance, options: &Options) -> Finding {
        let mut finding = match Pair::of_instance(instance) {
            Ok(pair) => self.check_pair(task, Question::Verdict, &pair, options),
            Err(fault) => Finding { line: fault.line, ..Outcome::error(fault.message).into() },
        };
        if let Some(example) = &mut finding.outcome.counterexample {
            instance.origin.keep_written(&mut example.source.steps, |step| &step.instruction);
        }
        finding
    }

    /// The flags of a template are one answer for all its instances, which goes with the first one's finding.
    fn advise_jointly(&self, task: Task, first: &mut Finding, options: &Options) {
        let Work::Template(instances) = &self.cases[task.case].work else { return };
        let limit = options.timeout * instances.len().min(MOST_LIMITS) as u32;
        self.leash.extend(limit, Some(first));
        let read = |instance: &Instance| {
            let (source, target) = Pair::of_instance(instance).ok()?.units().ok()?;
            Some(Subject::new(instance.types.clone(), source, target))
        };
        let Some(pairs) = instances.iter().map(read).collect::<Option<Vec<_>>>() else { return };
        self.leash.extend(limit, Some(first));
        let budget = Budget::new(limit);
        first.outcome.flags = Some(Box::new(advice::flags(&pairs, options, &budget)));
        if budget.is_timed_out() {
            first.outcome.time_out();
        }
    }

    fn check_pair(&mut self, task: Task, question: Question, pair: &Pair, options: &Options) -> Finding {
        // A verdict on what passes did is not final until it has been weighed, so it is nothing to fall back on.
        let is_final = matches!(*pair.modules, Modules::One(_) | Modules::Two { .. });
        let leash = if is_final { self.leash } else { Leash(None) };
        let mut finding = match pair.units() {
            Ok((source, target)) => self.prover.find(question, &source, &target, options, leash),
            Err(refusal) => Finding::from(*refusal),
        };
        finding.listing = self.settings.listings.then(|| pair.listing()).flatten();
        let follow_up = FollowUp { pair, settings: self.settings, leash: self.leash, timeout: false.into() };
        follow_up.weigh(&mut finding);
        let is_later_failure =
            self.reduced.is_some_and(|reduced| reduced.case == task.case && reduced < task);
        if self.settings.reproducers && finding.outcome.verdict == Verdict::Incorrect && !is_later_failure {
            follow_up.reduce(&mut finding, &self.cases[task.case].record);
            self.reduced = Some(task);
        }
        if follow_up.timeout.get() {
            finding.outcome.time_out();
        }
        finding
    }
}
