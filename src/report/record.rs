//! One result: a line of the JSON output.

use serde::{Deserialize, Serialize};

use super::{Cause, Outcome};
use crate::verdict::Verdict;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Record {
    pub file: String,
    /// The source function without `@`, or an `.opt` entry's name. `None` if it concerns a whole file.
    pub name: Option<String>,
    /// The target function, if it has another name.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub target: Option<String>,
    /// Where in `file` the function or the error is, counted from 1.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub line: Option<u32>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub column: Option<u32>,
    /// For an error, the text of that line.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub excerpt: Option<String>,
    /// Which `RUN:` line or check prefix of a lit test this is.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub run: Option<String>,
    #[serde(flatten)]
    pub outcome: Outcome,
    pub seconds: f64,
    /// The verdict that an `; EXPECT:` comment asks for.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub expected: Option<Verdict>,
    /// The reason that it asks for.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub expected_reason: Option<Cause>,
    /// The baseline lists this finding.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub known: bool,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub cached: bool,
    /// Nothing was checked here, on purpose: `reason` says why. It does not affect the exit status.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub skipped: bool,
    /// A template's instances, smallest first. The record's own outcome is the first of the worst.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub instances: Vec<Instance>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub blame: Option<Blame>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub listing: Option<Listing>,
}

impl Record {
    pub fn new(file: impl Into<String>, name: Option<String>, outcome: Outcome) -> Self {
        Self {
            file: file.into(),
            name,
            target: None,
            line: None,
            column: None,
            excerpt: None,
            run: None,
            outcome,
            seconds: 0.0,
            expected: None,
            expected_reason: None,
            known: false,
            cached: false,
            skipped: false,
            instances: Vec::new(),
            blame: None,
            listing: None,
        }
    }
}

/// One instance of a template. A `vacuous` one is skipped: no input meets its precondition.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Instance {
    /// What each variable stands for, such as `T=half, cc=olt`.
    pub types: String,
    #[serde(flatten)]
    pub outcome: Outcome,
}

/// The first pass of a pipeline after which a function is wrong.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Blame {
    pub pass: String,
    /// The function's text before and after that pass.
    pub before: String,
    pub after: String,
}

/// The text of both functions, for reports that show them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Listing {
    pub source: String,
    pub target: String,
}
