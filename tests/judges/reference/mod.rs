//! A second model of LLVM's semantics, which lists every way in which a function can end on one input.
//!
//! It is written from the rules and not from the product. It has no terms and no variables for choices, it
//! computes with the CPU's doubles, and it flips every zero that `nsz` allows it to, whether that matters or not.

mod float;
mod integer;
mod modifiers;
mod step;
mod value;

use rustc_hash::FxHashSet;

use crate::function::Function;
use crate::types::Type;
pub use float::{Format, NAN};
use step::{Action, Source, Step};
pub use value::Value;

/// How many values a sweep may handle in all. An undef or a `freeze` of a wide type soon uses them up.
const FUEL: usize = 24 << 16;

/// Adds each result that an operation can give on operands that are not poison: bits, or `None` for poison.
type Operation = Box<dyn Fn(&[u64], &mut Vec<Option<u64>>)>;

/// Why a run gives no value.
enum Stop {
    Undefined,
    OutOfFuel,
    /// An instruction makes a choice on operands that come from undef, though they have only one value. The LangRef
    /// does not say whether each use of its result chooses anew.
    Unclear,
}

/// What the steps of one sweep share.
struct Work {
    fuel: usize,
    /// Those of the current step.
    results: Vec<Option<u64>>,
}

impl Work {
    fn spend(&mut self, amount: usize) -> Result<(), Stop> {
        self.fuel = self.fuel.checked_sub(amount).ok_or(Stop::OutOfFuel)?;
        Ok(())
    }
}

/// All that a function can do on one input.
pub enum Behaviour<'s> {
    /// One of its runs has undefined behaviour, so the others do not matter.
    Undefined,
    /// In order.
    Returns(&'s [Value]),
}

pub struct Interpreter {
    function: Function,
    steps: Vec<Step>,
    result: Source,
}

impl Interpreter {
    /// `None` if the function has an operation that is not modelled here.
    pub fn new(function: &Function) -> Option<Self> {
        let steps = (0..function.instructions.len()).map(|position| Step::new(function, position));
        let (steps, result) = (steps.collect::<Option<_>>()?, Source::new(function.result)?);
        Some(Self { function: function.clone(), steps, result })
    }

    pub fn result_type(&self) -> Type {
        self.function.result.0
    }
}

/// A search through the runs of a function, on one input after another.
pub struct Sweep<'i> {
    interpreter: &'i Interpreter,
    work: Work,
    /// Those of the current run. That of a label is the number of the label that the run came from.
    values: Vec<Value>,
    /// What the steps of the current run could have given instead, and have still to give.
    options: Vec<Value>,
    /// The live values after each step that had a choice.
    seen: FxHashSet<Vec<Value>>,
    has_forked: bool,
    returned: Vec<Value>,
}

impl<'i> Sweep<'i> {
    pub fn new(interpreter: &'i Interpreter) -> Self {
        let (work, seen) = (Work { fuel: FUEL, results: Vec::new() }, FxHashSet::default());
        Self {
            interpreter,
            work,
            values: Vec::new(),
            options: Vec::new(),
            seen,
            has_forked: false,
            returned: Vec::new(),
        }
    }

    /// `None` where the rules are unclear, and once the fuel has run out.
    pub fn behaviour(&mut self, input: Value) -> Option<Behaviour<'_>> {
        [&mut self.values, &mut self.options, &mut self.returned].into_iter().for_each(Vec::clear);
        (self.seen, self.has_forked) = (FxHashSet::default(), false);
        let Function { parameter, of_parameter, .. } = self.interpreter.function;
        match input.under(of_parameter, parameter).and_then(|argument| self.go_on_with(argument)) {
            Ok(()) => {
                self.returned.sort_unstable();
                Some(Behaviour::Returns(&self.returned))
            }
            Err(Stop::Undefined) => Some(Behaviour::Undefined),
            Err(Stop::OutOfFuel | Stop::Unclear) => None,
        }
    }

    /// Runs the remaining steps in every way, after one that gave `value`.
    fn go_on_with(&mut self, value: Value) -> Result<(), Stop> {
        let (Interpreter { function, steps, result }, length) = (self.interpreter, self.values.len());
        self.values.push(value);
        match steps.get(length) {
            Some(step) if step.action == Action::Branch => {
                self.values.resize(step.destination(&self.values)?, Value::Poison);
                self.go_on_with(Value::Bits(step.block as u64))?;
            }
            Some(step) => self.try_each_result(step)?,
            None => {
                let result = result.read(&self.values).clone();
                self.work.spend(result.readings().len())?;
                self.returned.push(result.under(function.of_result, function.result.0)?);
            }
        }
        self.values.truncate(length);
        Ok(())
    }

    fn try_each_result(&mut self, step: &Step) -> Result<(), Stop> {
        let earlier = self.options.len();
        step.run(&self.values, &mut self.work, &mut self.options)?;
        let count = self.options.len() - earlier;
        // Runs can meet only once they have parted.
        let may_meet = count > 1 && self.has_forked;
        self.has_forked |= count > 1;
        for _ in 0..count {
            let result = self.options.pop().expect("later steps take only their own");
            if !may_meet || self.seen.insert(step.state(&self.values, &result)) {
                self.go_on_with(result)?;
            }
        }
        Ok(())
    }
}
