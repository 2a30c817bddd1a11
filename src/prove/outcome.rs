//! Verdicts and counterexamples, as data. The field names are those of the JSON output.

use serde::{Deserialize, Serialize};

/// Ordered from worst to best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Verdict {
    /// A counterexample was found and replayed.
    Incorrect,
    /// The input could not be read, or the check crashed.
    Error,
    /// The pair uses something that has no model.
    Unsupported,
    /// Neither proved nor refuted.
    Unknown,
    /// The bits differ, but the two sides agree over the reals and the rewrite flags permit the change.
    Relaxed,
    /// Proved for all inputs.
    Correct,
}

impl Verdict {
    pub(crate) const ALL: [Self; 6] =
        [Self::Incorrect, Self::Error, Self::Unsupported, Self::Unknown, Self::Relaxed, Self::Correct];

    /// The word that the command prints.
    pub fn name(self) -> &'static str {
        match self {
            Self::Incorrect => "incorrect",
            Self::Error => "error",
            Self::Unsupported => "unsupported",
            Self::Unknown => "unknown",
            Self::Relaxed => "relaxed",
            Self::Correct => "correct",
        }
    }
}

/// What settled a pair, from the cheapest to the dearest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Method {
    Identical,
    Simplify,
    Search,
    Abstract,
    Enumerate,
    BitBlast,
    /// Algebra over the reals.
    Reals,
}

impl Method {
    pub fn name(self) -> &'static str {
        match self {
            Self::Identical => "identical",
            Self::Simplify => "simplify",
            Self::Search => "search",
            Self::Abstract => "abstract",
            Self::Enumerate => "enumerate",
            Self::BitBlast => "bit-blast",
            Self::Reals => "reals",
        }
    }
}

/// All that a check found out about one pair.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Outcome {
    pub verdict: Verdict,
    /// A short, stable word for programs: `poison`, `timeout`, the name of what is unsupported.
    #[serde(default)]
    pub reason: Option<String>,
    #[serde(default)]
    pub method: Option<Method>,
    /// The reason in words, such as "the results differ in the sign of zero".
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub message: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub counterexample: Option<Box<Counterexample>>,
    /// What the proof takes on trust.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub assumes: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub warnings: Vec<String>,
    /// Small changes, each proved to mend the pair.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub repairs: Vec<String>,
    /// What a `correct` needs: flags, freedoms and assumptions.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub rests_on: Vec<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub accuracy: Option<Box<Accuracy>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub flags: Option<Box<FlagAdvice>>,
    /// The source is proved to have undefined behaviour on every input: no input meets its precondition.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub vacuous: bool,
    /// The solver's queries, each a whole SMT-LIB script.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub queries: Vec<String>,
}

impl Outcome {
    pub fn new(verdict: Verdict) -> Self {
        Self {
            verdict,
            reason: None,
            method: None,
            message: None,
            counterexample: None,
            assumes: Vec::new(),
            notes: Vec::new(),
            warnings: Vec::new(),
            repairs: Vec::new(),
            rests_on: Vec::new(),
            accuracy: None,
            flags: None,
            vacuous: false,
            queries: Vec::new(),
        }
    }

    pub fn correct(method: Method) -> Self {
        Self { method: Some(method), ..Self::new(Verdict::Correct) }
    }

    pub fn unknown(reason: &str, message: impl Into<String>) -> Self {
        Self { reason: Some(reason.to_owned()), message: Some(message.into()), ..Self::new(Verdict::Unknown) }
    }

    pub fn caveat(caveat: &crate::semantics::Caveat) -> Self {
        Self::unknown(crate::report::spelling::reason(caveat.reason), caveat.message.clone())
    }

    pub fn unsupported(name: impl Into<String>) -> Self {
        Self { reason: Some(name.into()), ..Self::new(Verdict::Unsupported) }
    }

    pub fn error(message: impl Into<String>) -> Self {
        Self { reason: Some(message.into()), ..Self::new(Verdict::Error) }
    }
}

/// An input on which the target does what the source cannot, and both runs on it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Counterexample {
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

/// Which fast-math flags a pair needs, and which it may keep.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct FlagAdvice {
    /// The minimal sets of source flags under which the pair holds. Empty if none makes it hold.
    pub needs: Vec<FlagSet>,
    /// For each instruction of the target, the maximal flags that it may carry.
    pub keeps: Vec<FlagSet>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<String>,
}

/// A proved assignment of flags, and why it goes no further.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FlagSet {
    pub flags: Vec<InstructionFlags>,
    /// `correct` or `relaxed`.
    pub verdict: Verdict,
    /// Each next step: one flag fewer in the source, or one more in the target.
    pub beyond: Vec<FlagStep>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct InstructionFlags {
    /// The result's name, such as `%r`.
    pub instruction: String,
    pub flags: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FlagStep {
    pub instruction: String,
    pub flag: String,
    /// The instance of a template that has this outcome.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub types: String,
    #[serde(flatten)]
    pub outcome: Outcome,
}
