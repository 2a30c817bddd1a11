//! What one side of a pair does.

use super::effects::Effects;
use super::{Approximation, Choice, Value};
use crate::ir::{FastMath, Instruction};
use crate::term::{Term, Terms};

/// The five IEEE status flags.
pub const EXCEPTIONS: [&str; 5] = ["invalid", "divide-by-zero", "overflow", "underflow", "inexact"];

/// One execution of one instruction.
pub struct Step<'t> {
    pub instruction: &'t Instruction,
    pub reached: Term<'t>,
    pub value: Value<'t>,
}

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

/// The status flags, in the order of [`EXCEPTIONS`].
#[derive(Clone, Copy)]
pub struct Exceptions<'t> {
    /// Raised by an operation under `fpexcept.strict`.
    pub certain: [Term<'t>; 5],
    /// Raised by any operation.
    pub possible: [Term<'t>; 5],
    /// An operation says that the flags matter.
    pub observed: bool,
    /// An operation says that they do not.
    pub ignored: bool,
}

pub struct Behaviour<'t> {
    /// Whether it reaches a `ret`.
    pub returns: Term<'t>,
    pub result: Value<'t>,
    /// The result as a second reader sees it, which differs only if it can be undef.
    pub result_again: Value<'t>,
    /// Whether it has undefined behaviour.
    pub undefined: Term<'t>,
    pub effects: Effects<'t>,
    pub exceptions: Exceptions<'t>,
    /// Whether a function of libm may write `errno`.
    pub errno: Term<'t>,
    /// In the order in which they are made.
    pub choices: Vec<Choice<'t>>,
    pub approximations: Vec<Approximation<'t>>,
    pub steps: Vec<Step<'t>>,
    pub poison_causes: Vec<Cause<'t>>,
    pub undefined_causes: Vec<Cause<'t>>,
}

impl<'t> Behaviour<'t> {
    pub(super) fn new(terms: &'t Terms, effects: Effects<'t>) -> Self {
        let never = terms.boolean(false);
        Self {
            returns: never,
            result: Vec::new(),
            result_again: Vec::new(),
            undefined: never,
            effects,
            exceptions: Exceptions {
                certain: [never; 5],
                possible: [never; 5],
                observed: false,
                ignored: false,
            },
            errno: never,
            choices: Vec::new(),
            approximations: Vec::new(),
            steps: Vec::new(),
            poison_causes: Vec::new(),
            undefined_causes: Vec::new(),
        }
    }
}
