//! Replays a point, and makes a counterexample of it if it is one.
//!
//! # Why a counterexample can be trusted
//!
//! It is replayed on the terms as they were encoded, which no rewrite rule has touched, and every choice of the
//! source is ruled out. A [`Replayer`] can be made to excuse more than the obligation does, and never less. Last, no
//! over-approximation in the model may bear on the difference ([`caveats`]).

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::choices::{Satisfied, satisfy};
use super::{caveats, describe, libm};
use crate::refine::{Encoding, Fault, Obligation, Pair, Part, Subject};
use crate::semantics::{Caveat, Freedom};
use crate::term::{Assignment, Term};
use crate::verdict::{Method, Reason, Runs};
use crate::work::Budget;

/// How many of the source's zeros are left with their own signs, for a run that is easy to follow.
const PLAIN_ZEROS: usize = 64;

/// An input on which the target does what the source cannot, bit for bit. Only [`Failure`] can make one.
#[derive(Clone, Debug)]
pub struct Counterexample {
    subject: Subject,
    pub reason: Reason,
    pub method: Method,
    /// The first difference, in words.
    pub message: String,
    pub notes: Vec<String>,
    pub runs: Runs,
}

impl Counterexample {
    pub fn subject(&self) -> Subject {
        self.subject
    }
}

/// An encoding's obligation, or a weaker one.
#[derive(Clone)]
pub struct Replayer<'t> {
    pair: Pair<'t>,
    obligation: Obligation<'t>,
    choices: FxHashSet<Term<'t>>,
    allows_libm_error: bool,
}

impl<'t> Replayer<'t> {
    /// With a correctly rounded libm.
    pub fn new(encoding: &Encoding<'t>) -> Self {
        let obligation = encoding.obligation().clone();
        Self {
            pair: encoding.pair(),
            choices: obligation.source_choices(),
            obligation,
            allows_libm_error: false,
        }
    }

    /// Lets each part, given with its position, pass where `excuse` is true.
    pub fn excusing(mut self, mut excuse: impl FnMut(usize, &Part<'t>) -> Term<'t>) -> Self {
        for (position, part) in self.obligation.parts.iter_mut().enumerate() {
            part.holds = excuse(position, part) | part.holds;
        }
        self.obligation.parts.retain(|part| !part.holds.is_true());
        self
    }

    /// Leaves each result of libm to the source, within the error that a good libm may have.
    pub fn with_any_libm(mut self) -> Self {
        let choices = libm::widen(&mut self.obligation);
        self.allows_libm_error |= !choices.is_empty();
        self.choices.extend(choices);
        self
    }

    pub fn obligation(&self) -> &Obligation<'t> {
        &self.obligation
    }

    /// Whether the source can avoid this fault and all graver ones at a point. With no budget, no solver is asked.
    pub fn avoids(&self, fault: Fault, point: &Assignment, solver: Option<&Budget>) -> Satisfied {
        satisfy(self.obligation.up_to(fault), point, &self.choices, solver)
    }

    /// Finds the gravest fault that no choice of the source avoids, and choices that avoid the graver ones.
    pub fn replay(&self, point: &Assignment, budget: &Budget) -> Option<Failure<'_, 't>> {
        let (parts, mut run) = (&self.obligation.parts, point.clone());
        self.choices.iter().for_each(|&choice| run.unset(choice));
        let zeros =
            self.obligation.source.choices.iter().filter(|choice| choice.freedom == Freedom::ZeroSign);
        for choice in zeros.take(PLAIN_ZEROS) {
            let unchanged = run.evaluate(choice.subjects[0].is_negative());
            run.set(choice.variable, unchanged);
        }
        for fault in parts.iter().map(|part| part.fault).sorted().dedup() {
            if run.holds(self.obligation.up_to(fault)) {
                continue;
            }
            match self.avoids(fault, point, Some(budget)) {
                Satisfied::By(values) => run = values,
                Satisfied::Never => return Some(Failure { replayer: self, fault, run }),
                // One part that always fails is enough, and has fewer choices to rule out than all of them.
                Satisfied::Unclear => {
                    let always_fails = |part: &&Part<'t>| {
                        !run.holds(part.holds)
                            && matches!(
                                satisfy(part.holds, point, &self.choices, Some(budget)),
                                Satisfied::Never
                            )
                    };
                    let fault = parts.iter().find(always_fails)?.fault;
                    return Some(Failure { replayer: self, fault, run });
                }
            }
        }
        None
    }
}

/// A run of both sides on which the obligation fails, whatever the source chooses.
pub struct Failure<'r, 't> {
    replayer: &'r Replayer<'t>,
    fault: Fault,
    run: Assignment,
}

impl Failure<'_, '_> {
    pub fn fault(&self) -> Fault {
        self.fault
    }

    /// The caveat instead, if the difference may be no bug. The method is what found the point.
    pub fn counterexample(&self, method: Method) -> Result<Counterexample, Caveat> {
        let (Replayer { pair, obligation, choices, allows_libm_error }, run) = (self.replayer, &self.run);
        let part = obligation.parts.iter().find(|part| part.fault == self.fault && !run.holds(part.holds));
        let part = part.ok_or_else(|| Caveat::new(Reason::Incomplete, "the replayed run does not fail"))?;
        let source = &pair.sides()[0].function;
        let reason = caveats::vet(obligation, source, part, run)?;
        let notes =
            describe::shared_choice(part, run, choices).into_iter().chain(allows_libm_error.then(libm::note));
        Ok(Counterexample {
            subject: pair.subject(),
            reason,
            method,
            message: describe::difference(obligation, part, run),
            notes: notes.collect(),
            runs: describe::runs(obligation, source, run),
        })
    }
}
