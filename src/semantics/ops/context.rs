//! The parts of the encoder that operations on values need.

use crate::ir::{FastMath, Unit};
use crate::semantics::choice::Choices;
use crate::semantics::path::Path;
use crate::semantics::reading::Side;
use crate::semantics::stack::CallStack;
use crate::semantics::status::FloatStatus;
use crate::semantics::world::World;
use crate::term::Terms;

/// Operations on integers, and those that only move bits, need fewer: they are plain functions.
pub struct ValueOps<'a, 't> {
    pub terms: &'t Terms,
    pub world: &'t World<'t>,
    pub unit: &'t Unit,
    pub side: Side,
    /// The fast-math flags in force on the current instruction.
    pub flags: FastMath,
    pub stack: &'a CallStack<'t>,
    pub path: &'a mut Path<'t>,
    pub choices: &'a mut Choices<'t>,
    pub status: &'a mut FloatStatus<'t>,
}
