//! Evaluates a term at many points at once, on the CPU's vector lanes.
//!
//! A term is compiled to a flat [`Program`], of which each step computes one register of [`LANES`] words
//! from earlier ones. A [`Machine`] runs it. A bit-vector of up to 64 bits is held as it is, and a float
//! of up to 64 bits as the `double` with the same value, any NaN standing for NaN.
//!
//! # Why it agrees with the evaluator
//!
//! `double` arithmetic that rounds to nearest even is the CPU's own. A narrower format has a precision
//! `p` of at most 24, and its results are far inside the range of `double`. Each is first computed as a
//! `double` that lies on the same side of every number of `p + 1` bits as the real result does, and so
//! rounds as that does in every mode:
//!
//! - a product, a scaling and a conversion from a float are exact;
//! - a quotient or root is either such a number, or further than one part in `2^(2p + 3)` from any;
//! - a sum, a fused product and sum, and a wide integer are rounded to odd. A sum that is to be rounded to
//!   nearest even does without, because rounding it twice is harmless where `53 >= 2p + 2`.
//!
//! All else, which is wider values and `double` in the other modes, goes to the evaluator a lane at a time.

mod compile;
mod float;
mod kernel;
mod machine;
mod register;
#[cfg(test)]
mod tests;

pub use compile::Compiled;
pub use machine::Machine;
pub use register::LANES;

use super::{Bits, Op, Sort};
use kernel::Kernel;

/// Where the values of a term are.
#[derive(Clone, Copy)]
enum Place {
    Register(usize),
    /// Among the values of more than 64 bits.
    Wide(usize),
}

/// A set of inputs: a bit for each of the first, one for all the rest, and [`ALWAYS`].
type Inputs = u64;

/// Counts as changed in every run.
const ALWAYS: Inputs = 1 << 63;

fn input_bit(position: usize) -> Inputs {
    1 << position.min(62)
}

/// An operation that is left to the evaluator.
struct Soft {
    action: Action,
    operands: Vec<(Sort, Place)>,
    result: (Sort, Place),
}

enum Action {
    Compute(Op),
    /// The application of an unknown function that has this position in [`Compiled::applications`].
    Call(usize),
}

enum Step {
    /// It is skipped unless one of `inputs` has changed.
    Vector {
        kernel: Kernel,
        operands: [usize; 3],
        result: usize,
        inputs: Inputs,
    },
    Soft(Box<Soft>),
}

/// The steps for one conjunct. Where it is false in every lane, the later stages are skipped.
struct Stage {
    steps: Vec<Step>,
    condition: usize,
}

/// It holds no term, so threads can share it.
#[derive(Default)]
pub struct Program {
    stages: Vec<Stage>,
    inputs: Vec<(Sort, Place)>,
    constants: Vec<(Sort, Place, Bits)>,
    registers: usize,
    wides: usize,
}

impl Program {
    /// Roughly how many nanoseconds a point takes in an optimized build, if no step is skipped.
    pub fn cost(&self) -> f64 {
        let cost = |step: &Step| match step {
            Step::Vector { kernel, .. } => kernel.cost(),
            Step::Soft(soft) => match soft.action {
                Action::Call(_) => 500.0,
                Action::Compute(Op::Rounded(..) | Op::Beyond(..) | Op::Rem | Op::Round(_) | Op::ToInt) => {
                    150.0
                }
                Action::Compute(_) => 40.0,
            },
        };
        self.stages.iter().map(|stage| 0.1 + stage.steps.iter().map(cost).sum::<f64>()).sum()
    }
}
