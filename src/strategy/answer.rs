//! What a check comes to.

use std::collections::BTreeSet;

use super::Traced;
use crate::refine::{Proof, Subject};
use crate::refute::Counterexample;
use crate::relaxed::{Relaxation, Violation};
use crate::semantics::Caveat;
use crate::verdict::{Accuracy, Assumption, Reason};

pub enum Answer {
    /// With notes.
    Correct(Proof, Vec<String>),
    Relaxed(Relaxation, Option<Box<Accuracy>>),
    Incorrect(Violation, Option<Box<Accuracy>>),
    /// It is proved, but under these assumptions, and none is allowed.
    Assumes(BTreeSet<Assumption>),
    Unknown(Caveat),
    /// The name of what has no model.
    Unsupported(String),
    Error(String),
}

impl Answer {
    /// The pair that its evidence is about.
    pub fn subject(&self) -> Option<Subject> {
        match self {
            Self::Correct(proof, _) => Some(proof.subject()),
            Self::Relaxed(relaxation, _) => Some(relaxation.subject()),
            Self::Incorrect(violation, _) => Some(violation.subject()),
            Self::Assumes(_) | Self::Unknown(_) | Self::Unsupported(_) | Self::Error(_) => None,
        }
    }
}

impl From<Result<Violation, Caveat>> for Answer {
    fn from(refutation: Result<Violation, Caveat>) -> Self {
        refutation.map_or_else(Self::Unknown, |violation| Self::Incorrect(violation, None))
    }
}

/// Why a pair was not proved bit for bit.
pub enum Unproved {
    Refuted(Box<Counterexample>),
    Open(Caveat),
    Unsupported(String),
}

impl From<Result<Counterexample, Caveat>> for Unproved {
    fn from(refutation: Result<Counterexample, Caveat>) -> Self {
        refutation.map_or_else(Self::Open, |example| Self::Refuted(Box::new(example)))
    }
}

pub fn out_of_time() -> Caveat {
    Caveat::new(Reason::Timeout, "the time ran out")
}

pub fn incomplete() -> Caveat {
    Caveat::new(Reason::Incomplete, "no rung that was tried could decide it")
}

impl Traced for Caveat {
    fn summary(&self) -> String {
        format!("gave up: {}", self.message)
    }
}

impl Traced for Unproved {
    fn summary(&self) -> String {
        match self {
            Self::Refuted(example) => format!("refuted: {}", example.message),
            Self::Open(caveat) => caveat.summary(),
            Self::Unsupported(name) => format!("gave up: there is no model of {name}"),
        }
    }
}

impl Traced for Answer {
    fn summary(&self) -> String {
        match self {
            Self::Correct(..) | Self::Assumes(_) => "proved".to_owned(),
            Self::Relaxed(..) => "proved over the reals".to_owned(),
            Self::Incorrect(..) => "refuted".to_owned(),
            Self::Unknown(caveat) => caveat.summary(),
            Self::Unsupported(words) | Self::Error(words) => format!("gave up: {words}"),
        }
    }
}
