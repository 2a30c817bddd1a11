//! The outcome of a check, in words. The field names are those of the JSON output.

use serde::{Deserialize, Serialize};

use super::spelling::{self, Cause};
use crate::strategy::Answer;
use crate::verdict::{Accuracy, Assumption, Method, Reason, Runs, Verdict};

/// What is said of a proof that has no grounds to list.
pub const NOTHING: &str = "no flag, freedom or assumption";

/// All that a check found out about one pair.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Outcome {
    pub verdict: Verdict,
    /// A short, stable word for programs: `poison`, `timeout`, the name of what is unsupported.
    #[serde(default)]
    pub reason: Option<Cause>,
    #[serde(default)]
    pub method: Option<Method>,
    /// The reason in words, such as "the results differ in the sign of zero".
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub message: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub counterexample: Option<Box<Runs>>,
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
    /// The clock cut a part of the check short, so another run may say something else.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub timeout: bool,
    /// A process died or was stopped, so this is not what the check would have found.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub aborted: bool,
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
            timeout: false,
            aborted: false,
            queries: Vec::new(),
        }
    }

    pub fn correct(method: Method) -> Self {
        Self { method: Some(method), ..Self::new(Verdict::Correct) }
    }

    pub fn unknown(reason: Reason, message: impl Into<String>) -> Self {
        Self {
            reason: Some(Cause::Reason(reason)),
            message: Some(message.into()),
            ..Self::new(Verdict::Unknown)
        }
    }

    pub fn unsupported(name: impl Into<String>) -> Self {
        Self { reason: Some(name.into().into()), ..Self::new(Verdict::Unsupported) }
    }

    pub fn error(message: impl Into<String>) -> Self {
        Self { reason: Some(message.into().into()), ..Self::new(Verdict::Error) }
    }

    /// The error that takes the place of a result which was lost.
    pub fn aborted(message: impl Into<String>) -> Self {
        Self { aborted: true, ..Self::error(message) }
    }

    /// The reason of an `incorrect` or an `unknown`.
    pub fn reason(&self) -> Option<Reason> {
        match (self.verdict, &self.reason) {
            (Verdict::Incorrect | Verdict::Unknown, &Some(Cause::Reason(reason))) => Some(reason),
            _ => None,
        }
    }

    /// The message, or else the reason as it is spelled.
    pub fn in_words(&self) -> &str {
        self.message.as_deref().or(self.reason.as_ref().map(Cause::as_str)).map_or("", str::trim)
    }

    /// Whether a limit had a say in it. Such an outcome is neither cached nor written to a baseline.
    pub fn is_overrun(&self) -> bool {
        self.timeout || self.reason().is_some_and(Reason::is_overrun)
    }

    /// Notes that the clock has had a say.
    pub fn time_out(&mut self) {
        if !self.is_overrun() {
            self.warnings
                .push("the timeout cut a part of this check short, so another run may say more".to_owned());
        }
        self.timeout = true;
    }
}

fn spelled<'a>(assumptions: impl IntoIterator<Item = &'a Assumption>) -> Vec<String> {
    itertools::sorted(assumptions.into_iter().map(spelling::assumption)).collect()
}

impl From<Answer> for Outcome {
    fn from(answer: Answer) -> Self {
        match answer {
            Answer::Correct(proof, notes) => {
                Self { assumes: spelled(proof.assumes()), notes, ..Self::correct(proof.method()) }
            }
            Answer::Relaxed(relaxation, accuracy) => {
                let unknown = "accuracy was not estimated: no sample gave both sides a finite float";
                let unknown = accuracy.is_none().then(|| unknown.to_owned());
                Self {
                    reason: Some(relaxation.permissions.join(" ").into()),
                    method: Some(Method::Reals),
                    assumes: spelled(relaxation.assumes()),
                    notes: relaxation.notes.into_iter().chain(unknown).collect(),
                    accuracy,
                    ..Self::new(Verdict::Relaxed)
                }
            }
            Answer::Incorrect(violation, accuracy) => {
                let example = violation.into_counterexample();
                Self {
                    reason: Some(Cause::Reason(example.reason)),
                    method: Some(example.method),
                    message: Some(example.message),
                    counterexample: Some(Box::new(example.runs)),
                    notes: example.notes,
                    accuracy,
                    ..Self::new(Verdict::Incorrect)
                }
            }
            Answer::Assumes(assumptions) => {
                let message = format!("the proof assumes that {}", spelled(&assumptions).join(", and that "));
                Self::unknown(Reason::Assumption, message)
            }
            Answer::Unknown(caveat) => Self::unknown(caveat.reason, caveat.message),
            Answer::Unsupported(name) => Self::unsupported(name),
            Answer::Error(message) => Self::error(message),
        }
    }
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
