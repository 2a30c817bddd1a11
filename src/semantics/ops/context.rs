//! The parts of the encoder that operations on values need.

use crate::ir::{FastMath, Unit};
use crate::semantics::{CallStack, Choices, FloatStatus, Path, Side, World};
use crate::term::{Rounding, Terms};

/// What an operation says about the status flags.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Trapping {
    /// An ordinary operation, which runs where no one reads them.
    Plain,
    Ignore,
    /// Exceptions may vanish, but not appear.
    MayTrap,
    /// The set that is raised must stay the same.
    Strict,
}

#[derive(Clone, Copy)]
pub struct Control {
    pub rounding: Rounding,
    pub trapping: Trapping,
}

impl Control {
    pub const DEFAULT: Self = Self { rounding: Rounding::NearestEven, trapping: Trapping::Plain };

    pub fn is_constrained(self) -> bool {
        self.trapping != Trapping::Plain
    }
}

/// Operations on integers, and those that only move bits, need fewer: they are plain functions.
pub struct ValueOps<'a, 't> {
    pub terms: &'t Terms,
    pub world: &'t World<'t>,
    pub unit: &'t Unit,
    pub side: Side,
    /// The fast-math flags in force on the current instruction.
    pub flags: FastMath,
    /// The default, until a constrained intrinsic or a `strictfp` call sets another for itself.
    pub control: Control,
    pub stack: &'a CallStack<'t>,
    pub path: &'a mut Path<'t>,
    pub choices: &'a mut Choices<'t>,
    pub status: &'a mut FloatStatus<'t>,
}
