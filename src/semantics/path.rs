//! The path condition, and what is found under it: undefined behaviour, causes of poison and approximations.

use super::{Approximation, Caveat, Direction, Lane, Scope};
use crate::ir::FastMath;
use crate::term::{Term, Terms};
use crate::verdict::{Assumption, Reason};

/// Why something is poison or undefined, for the counterexample's message.
pub struct Cause<'t> {
    pub when: Term<'t>,
    pub kind: CauseKind,
    /// A phrase in which `{}` stands for the subject.
    pub phrase: &'static str,
    /// The instruction, the parameter or the result.
    pub subject: &'t str,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CauseKind {
    /// This flag, `nnan` or `ninf`, sees a value that it rules out.
    FastMath(FastMath),
    /// Any other rule that gives poison.
    Poison,
    UndefinedBehaviour,
}

impl Cause<'_> {
    pub fn words(&self) -> String {
        self.phrase.replace("{}", self.subject)
    }
}

/// What holds of all the paths that have been encoded.
pub struct PathSummary<'t> {
    pub undefined: Term<'t>,
    pub undefined_causes: Vec<Cause<'t>>,
    pub poison_causes: Vec<Cause<'t>>,
    pub approximations: Vec<Approximation<'t>>,
}

/// In a phrase, `{}` stands for the subject.
pub struct Path<'t> {
    reached: Term<'t>,
    subject: &'t str,
    summary: PathSummary<'t>,
}

impl<'t> Path<'t> {
    pub fn new(terms: &'t Terms) -> Self {
        let summary = PathSummary {
            undefined: terms.boolean(false),
            undefined_causes: Vec::new(),
            poison_causes: Vec::new(),
            approximations: Vec::new(),
        };
        Self { reached: terms.boolean(true), subject: "", summary }
    }

    pub fn finish(self) -> PathSummary<'t> {
        self.summary
    }

    /// Whether a run gets to the current instruction.
    pub fn reached(&self) -> Term<'t> {
        self.reached
    }

    pub fn set_reached(&mut self, reached: Term<'t>) {
        self.reached = reached;
    }

    /// The current instruction, parameter or result.
    pub fn subject(&self) -> &'t str {
        self.subject
    }

    pub fn set_subject(&mut self, subject: &'t str) {
        self.subject = subject;
    }

    /// To get here with `condition` is undefined behaviour.
    pub fn undefined_if(&mut self, condition: Term<'t>, phrase: &'static str) {
        self.undefined_where(self.reached & condition, self.subject, phrase);
    }

    /// The same for the runs on which `when` holds, wherever they are now.
    pub fn undefined_where(&mut self, when: Term<'t>, subject: &'t str, phrase: &'static str) {
        if !when.is_false() {
            self.summary.undefined |= when;
            self.summary.undefined_causes.push(Cause {
                when,
                kind: CauseKind::UndefinedBehaviour,
                phrase,
                subject,
            });
        }
    }

    /// The lane, but poison where `when` holds (LangRef, "Poison Values").
    pub fn poison_if(&mut self, lane: Lane<'t>, when: Term<'t>, phrase: &'static str) -> Lane<'t> {
        self.poison_for(CauseKind::Poison, lane, when, phrase)
    }

    pub fn poison_for(
        &mut self,
        kind: CauseKind,
        lane: Lane<'t>,
        when: Term<'t>,
        phrase: &'static str,
    ) -> Lane<'t> {
        if !when.is_false() {
            self.summary.poison_causes.push(Cause { when, kind, phrase, subject: self.subject });
        }
        lane.poisoned(when)
    }

    pub fn assume(&mut self, assumption: Assumption) {
        self.approximate(self.reached.int(1), Direction::Assumed(assumption));
    }

    /// Stops following the runs that get here with `condition`.
    pub fn cut_off_if(&mut self, condition: Term<'t>, reason: Reason, message: &'static str) {
        let when = self.reached & condition;
        if !when.is_false() {
            self.approximate(when, Direction::Both(Caveat::new(reason, message)));
            self.reached &= !condition;
        }
    }

    /// Whether a run gets here with no undefined behaviour so far.
    pub fn is_defined(&self) -> Term<'t> {
        self.reached & !self.summary.undefined
    }

    /// A proof must show that no run gets here with `condition`.
    pub fn rule_out(&mut self, condition: Term<'t>, reason: Reason, message: impl Into<String>) {
        let when = self.reached & condition;
        if !when.is_false() {
            self.approximate(when, Direction::Under(Caveat::new(reason, message)));
        }
    }

    /// A mismatch on a run that gets here with `condition` may be no bug.
    pub fn overapproximate_if(
        &mut self,
        condition: Term<'t>,
        scope: Scope,
        reason: Reason,
        message: impl Into<String>,
    ) {
        self.approximate(self.reached & condition, Direction::Over(scope, Caveat::new(reason, message)));
    }

    /// The same, for every run, whether it gets here or not.
    pub fn overapproximate(&mut self, scope: Scope, reason: Reason, message: impl Into<String>) {
        self.approximate(self.reached.int(1), Direction::Over(scope, Caveat::new(reason, message)));
    }

    /// The same, for the runs on which `when` holds, wherever they are now.
    pub fn overapproximate_where(&mut self, when: Term<'t>, scope: Scope, caveat: Caveat) {
        if !when.is_false() {
            self.approximate(when, Direction::Over(scope, caveat));
        }
    }

    /// A proof must show that `when` never holds, although that is not known to be a fault.
    pub fn rule_out_where(&mut self, when: Term<'t>, caveat: Caveat) {
        self.approximate(when, Direction::Under(caveat));
    }

    fn approximate(&mut self, when: Term<'t>, direction: Direction) {
        self.summary.approximations.push(Approximation { when, direction });
    }
}
