//! The cases of one open job: which tasks wait, which are done, and the records that they add up to.

use std::collections::BTreeSet;
use std::time::Instant;

use super::summary::generalize;
use crate::report::{Instance, Outcome, Record};
use crate::run::protocol::{Finding, Heading, Shape, Task};

/// A result, and the text of its reproducer if it has one.
pub struct Finished {
    pub record: Record,
    pub reproducer: Option<String>,
    /// What was tried, if that was recorded. Each line comes after a line break.
    pub trace: String,
}

pub struct Sheet {
    /// The whole plan, to which any later reading of the job must be equal.
    pub headings: Vec<Heading>,
    pub opened: Instant,
    /// The cases that this run reports, last first.
    unreported: Vec<usize>,
    slots: Vec<Slot>,
    waiting: BTreeSet<Task>,
}

struct Slot {
    findings: Vec<Option<Box<Finding>>>,
    missing: usize,
}

impl Sheet {
    pub fn new(headings: Vec<Heading>, is_ours: impl Fn(usize, &Heading) -> bool) -> Self {
        let unreported: Vec<_> =
            (0..headings.len()).rev().filter(|&case| is_ours(case, &headings[case])).collect();
        let tasks =
            |&case: &usize| (0..headings[case].shape.tasks()).map(move |instance| Task { case, instance });
        let waiting = unreported.iter().flat_map(tasks).collect();
        let slot = |heading: &Heading| Slot {
            findings: vec![None; heading.shape.tasks()],
            missing: heading.shape.tasks(),
        };
        let slots = headings.iter().map(slot).collect();
        Self { headings, opened: Instant::now(), unreported, slots, waiting }
    }

    pub fn waiting(&self) -> usize {
        self.waiting.len()
    }

    pub fn take(&mut self, most: usize) -> Vec<Task> {
        std::iter::from_fn(|| self.waiting.pop_first()).take(most).collect()
    }

    pub fn give_back(&mut self, task: Task) {
        if let Some(None) = self.slots[task.case].findings.get(task.instance) {
            self.waiting.insert(task);
        }
    }

    /// Returns whether this is news. A task that was given back at the last moment can be done twice.
    pub fn finish(&mut self, task: Task, finding: Box<Finding>) -> bool {
        let slot = &mut self.slots[task.case];
        let Some(place @ None) = slot.findings.get_mut(task.instance) else { return false };
        *place = Some(finding);
        slot.missing -= 1;
        self.waiting.remove(&task);
        true
    }

    pub fn is_reported(&self) -> bool {
        self.unreported.is_empty()
    }

    /// The next record in order, if it is complete.
    pub fn next_record(&mut self) -> Option<Finished> {
        let case = self.unreported.pop_if(|case| self.slots[*case].missing == 0)?;
        let findings = std::mem::take(&mut self.slots[case].findings).into_iter().flatten();
        Some(assemble(self.headings[case].clone(), findings.map(|finding| *finding).collect()))
    }
}

/// The record of a case, from the finding of each of its tasks.
pub fn assemble(Heading { mut record, shape }: Heading, mut findings: Vec<Finding>) -> Finished {
    record.seconds = findings.iter().fold(0.0, |total, finding| total + finding.seconds);
    record.cached = !findings.is_empty() && findings.iter().all(|finding| finding.cached);
    let is_template = matches!(shape, Shape::Template(_));
    let flags = findings.first_mut().and_then(|first| first.outcome.flags.take());
    let is_overrun = findings.iter().any(|finding| finding.outcome.is_overrun());
    let aborted = findings.iter().any(|finding| finding.outcome.aborted);
    let mut trace = findings.iter().map(|finding| finding.trace.as_str()).collect();
    if let Shape::Template(labels) = shape {
        let traced = labels.iter().zip(&findings).filter(|(_, finding)| !finding.trace.is_empty());
        trace =
            traced.map(|(types, it)| format!("\n  for {types}{}", it.trace.replace('\n', "\n  "))).collect();
        let instance = |(types, finding): (_, &Finding)| Instance { types, outcome: finding.outcome.clone() };
        record.instances = labels.into_iter().zip(&findings).map(instance).collect();
    }
    let counted = findings.into_iter().filter(|finding| !(is_template && finding.outcome.vacuous));
    let Some(worst) = counted.min_by_key(|finding| finding.outcome.verdict) else {
        if is_template {
            record.outcome = Outcome::error(
                "no input meets the precondition and avoids undefined behaviour, in any instance",
            );
        }
        return Finished { record, reproducer: None, trace };
    };
    let Finding { outcome, line, blame, listing, reproducer, .. } = worst;
    let mut outcome = Outcome { flags, aborted, ..generalize(outcome, &record.instances) };
    if is_overrun && !outcome.is_overrun() {
        outcome.time_out();
    }
    Finished {
        record: Record { outcome, line: line.or(record.line), blame, listing, ..record },
        reproducer,
        trace,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::verdict::{Method, Verdict};

    fn heading(shape: Shape) -> Heading {
        Heading { record: Record::new("a.ll", None, Outcome::new(Verdict::Unknown)), shape }
    }

    fn template(outcomes: Vec<Outcome>) -> Record {
        let labels = (0..outcomes.len()).map(|number| number.to_string()).collect();
        assemble(heading(Shape::Template(labels)), outcomes.into_iter().map(Finding::from).collect()).record
    }

    #[test]
    fn a_template_has_the_first_of_its_worst_outcomes() {
        let outcomes =
            vec![Outcome::correct(Method::Simplify), Outcome::unsupported("a"), Outcome::unsupported("b")];
        let record = template(outcomes);
        assert_eq!((record.outcome, record.instances.len()), (Outcome::unsupported("a"), 3));
    }

    #[test]
    fn vacuous_instances_prove_nothing() {
        let vacuous = Outcome { vacuous: true, ..Outcome::correct(Method::Simplify) };
        let proved = Outcome::correct(Method::Abstract);
        assert_eq!(template(vec![vacuous.clone(), proved.clone()]).outcome, proved);
        assert_eq!(template(vec![vacuous.clone(), vacuous]).outcome.verdict, Verdict::Error);
    }

    #[test]
    fn records_come_in_order_and_once_each() {
        let mut sheet = Sheet::new(vec![heading(Shape::Pair), heading(Shape::Pair)], |_, _| true);
        let [first, second] = sheet.take(5)[..] else { panic!("there are two tasks") };
        let finding = |name| Box::new(Finding::from(Outcome::unsupported(name)));
        sheet.give_back(second);
        assert!(sheet.finish(second, finding("second")));
        assert!(!sheet.finish(second, finding("again")));
        assert!(sheet.next_record().is_none() && sheet.waiting() == 0);
        assert!(sheet.finish(first, finding("first")));
        let reasons: Vec<_> =
            std::iter::from_fn(|| sheet.next_record()?.record.outcome.reason).map(String::from).collect();
        assert_eq!(reasons, ["first", "second"]);
        assert!(!sheet.finish(first, finding("late")) && sheet.is_reported());
    }
}
