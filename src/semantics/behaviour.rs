//! What one side of a pair does.

use super::effects::Effects;
use super::{Approximation, Cause, Choice, Exceptions, Value};
use crate::ir::Instruction;
use crate::term::Term;

/// One execution of one instruction.
pub struct Step<'t> {
    pub instruction: &'t Instruction,
    pub reached: Term<'t>,
    pub value: Value<'t>,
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
