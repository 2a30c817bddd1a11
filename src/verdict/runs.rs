//! Concrete runs, as data. The field names are those of the JSON output.

use serde::{Deserialize, Serialize};

/// The input of a counterexample, and both runs on it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Runs {
    /// The arguments, in order.
    pub inputs: Vec<Binding>,
    /// What else both sides share: the rounding mode, memory, the results of calls.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub environment: Vec<Binding>,
    pub source: Trace,
    pub target: Trace,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Binding {
    pub name: String,
    /// Empty for what has no LLVM type, such as the rounding mode.
    #[serde(rename = "type")]
    pub ty: String,
    #[serde(flatten)]
    pub value: Shown,
}

/// A value, exactly.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Shown {
    /// For people: `-0.0`, `poison`, `<1.5, +qNaN>`.
    pub value: String,
    /// In hexadecimal, such as `0x80000000`, if it has any bits.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub bits: Option<String>,
    /// As an LLVM 22 constant without its type, if it can be written as one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub literal: Option<String>,
}

/// One run of one side.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Trace {
    /// The instructions that ran, in order.
    pub steps: Vec<Step>,
    pub end: End,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Step {
    /// The instruction's text.
    pub instruction: String,
    /// `None` if it has no result.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub result: Option<Shown>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum End {
    /// `None` for `ret void`.
    Returns(Option<Shown>),
    /// Undefined behaviour, and its cause in words.
    Undefined(String),
    /// It stops in a call that does not return.
    Stops,
}

/// An estimate, from samples, of both sides' error against a high-precision reference.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Accuracy {
    pub samples: usize,
    pub source: Errors,
    pub target: Errors,
}

/// One side's errors, in ULPs.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Errors {
    pub median: f64,
    pub p99: f64,
    pub worst: f64,
    pub worst_input: Vec<Binding>,
    /// The error at evenly spaced percentiles, from the 0th to the 100th.
    pub quantiles: Vec<f64>,
}
