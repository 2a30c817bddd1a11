//! One instruction, ready to run.

use itertools::Itertools;

use super::{Operation, Stop, Value, Work, float, integer, modifiers};
use crate::function::{Function, Instruction, Operand};
use crate::types::Type;

/// Where an operand comes from.
pub enum Source {
    Earlier(usize),
    Fixed(Value),
}

impl Source {
    pub fn new((ty, operand): (Type, Operand)) -> Option<Self> {
        Some(match operand {
            Operand::Value(position) => Self::Earlier(position),
            Operand::Constant(bits) => Self::Fixed(Value::Bits(bits)),
            Operand::Undef => Self::Fixed(Value::undef(ty)?),
            Operand::Poison => Self::Fixed(Value::Poison),
        })
    }

    pub fn read<'a>(&'a self, values: &'a [Value]) -> &'a Value {
        match self {
            Self::Earlier(position) => &values[*position],
            Self::Fixed(value) => value,
        }
    }
}

#[derive(PartialEq, Eq)]
pub enum Action {
    Label,
    Branch,
    Assume,
    /// With the undef of its type.
    Freeze(Value),
    /// These three apply the operation to the one operand that they take.
    Expect,
    Phi,
    Select,
    Divide {
        is_signed: bool,
    },
    Compute,
}

pub struct Step {
    pub action: Action,
    /// The number of its block's label.
    pub block: usize,
    instruction: Instruction,
    operands: Vec<Source>,
    operation: Operation,
    /// The values that are still needed after this step.
    live: Vec<bool>,
}

impl Step {
    pub fn new(function: &Function, position: usize) -> Option<Self> {
        let (earlier, later) = function.instructions.split_at(position + 1);
        let instruction = &earlier[position];
        let action = match instruction.name.as_str() {
            "label" => Action::Label,
            "br" | "switch" if instruction.labels.iter().all(|&label| label > position) => Action::Branch,
            "assume" => Action::Assume,
            "freeze" => Action::Freeze(Value::undef(instruction.ty)?),
            "expect" => Action::Expect,
            "phi" => Action::Phi,
            "select" => Action::Select,
            name @ ("udiv" | "sdiv" | "urem" | "srem") => Action::Divide { is_signed: name.starts_with('s') },
            _ => Action::Compute,
        };
        let plain: Operation = match action {
            Action::Compute | Action::Divide { .. } => float::operation(instruction, function.flushing)
                .or_else(|| integer::operation(instruction))?,
            _ => Box::new(|operands, results| results.push(Some(operands[0]))),
        };
        let block = 1 + earlier.iter().rposition(|instruction| instruction.name == "label")?;
        let used =
            later.iter().flat_map(|user| &user.operands).chain([&function.result]).map(|operand| operand.1);
        let used: Vec<Operand> = used.chain([Operand::Value(block)]).collect();
        Some(Self {
            action,
            block,
            instruction: instruction.clone(),
            operands: instruction.operands.iter().copied().map(Source::new).collect::<Option<_>>()?,
            operation: modifiers::around(plain, instruction, function.flushing),
            live: (0..position + 2).map(|value| used.contains(&Operand::Value(value))).collect(),
        })
    }

    /// The label that a branch goes to.
    pub fn destination(&self, values: &[Value]) -> Result<usize, Stop> {
        let labels = &self.instruction.labels;
        let Some((subject, cases)) = self.operands.split_first() else { return Ok(labels[0]) };
        let subject = subject.read(values).well_defined()?;
        if self.instruction.name == "br" {
            return Ok(labels[usize::from(subject == 0)]);
        }
        let case = cases.iter().position(|case| case.read(values).readings() == [subject]);
        Ok(labels[case.map_or(0, |case| case + 1)])
    }

    /// Adds to `options` each value that any other step can give.
    pub fn run(&self, values: &[Value], work: &mut Work, options: &mut Vec<Value>) -> Result<(), Stop> {
        work.results.clear();
        let is_undef = self.compute(values, work)?;
        let Instruction { promises, ty, .. } = self.instruction;
        if is_undef {
            let value = Value::any_of(work.results.drain(..));
            if value.readings().len() > 1 && self.has_fixed_operands(values) {
                return Err(Stop::Unclear);
            }
            options.push(value.under(promises, ty)?);
        }
        work.results.sort_unstable();
        work.results.dedup();
        for result in &work.results {
            options.push(result.map_or(Value::Poison, Value::Bits).under(promises, ty)?);
        }
        Ok(())
    }

    /// Whether the operation sees the same operands, however undef is read.
    fn has_fixed_operands(&self, values: &[Value]) -> bool {
        let readings = |position: usize| self.operands[position].read(values).readings();
        match self.action {
            Action::Select => {
                readings(0).iter().flat_map(|&condition| readings(2 - condition as usize)).all_equal()
            }
            Action::Phi => readings(self.arm(values)).len() == 1,
            _ => (0..self.operands.len()).all(|position| readings(position).len() == 1),
        }
    }

    /// The position of the operand that a `phi` takes.
    fn arm(&self, values: &[Value]) -> usize {
        let is_taken = |&label: &usize| values[self.block] == Value::Bits(label as u64);
        self.instruction.labels.iter().position(is_taken).expect("a phi has every predecessor")
    }

    /// Lists the results in `work`. Gives whether they come from undef, so that each use picks one and not the run.
    fn compute(&self, values: &[Value], work: &mut Work) -> Result<bool, Stop> {
        let operand = |position: usize| self.operands[position].read(values);
        match &self.action {
            Action::Assume if operand(0).well_defined()? == 0 => Err(Stop::Undefined),
            Action::Select if *operand(0) == Value::Poison => apply(&self.operation, &[&Value::Poison], work),
            Action::Label | Action::Branch | Action::Assume => {
                apply(&self.operation, &[&Value::Poison], work)
            }
            Action::Freeze(undef) => {
                let unfrozen = if *operand(0) == Value::Poison { undef } else { operand(0) };
                // Each of these becomes a run of its own.
                work.spend(unfrozen.readings().len() * values.len())?;
                apply(&self.operation, &[unfrozen], work).map(|_| false)
            }
            Action::Expect => apply(&self.operation, &[operand(0)], work),
            Action::Phi => apply(&self.operation, &[operand(self.arm(values))], work),
            Action::Select => {
                let mut is_undef = matches!(operand(0), Value::Undef(_));
                for &condition in operand(0).readings() {
                    is_undef |= apply(&self.operation, &[operand(2 - condition as usize)], work)?;
                }
                Ok(is_undef)
            }
            &Action::Divide { is_signed }
                if operand(0).traps(operand(1), self.instruction.ty.width(), is_signed) =>
            {
                Err(Stop::Undefined)
            }
            Action::Divide { .. } | Action::Compute => {
                let last = self.operands.len() - 1;
                let operands = [operand(0), operand(last.min(1)), operand(last)];
                apply(&self.operation, &operands[..=last], work)
            }
        }
    }

    /// All that the rest of a run depends on, once this step has given `result`.
    pub fn state(&self, values: &[Value], result: &Value) -> Vec<Value> {
        let all = values.iter().chain([result]).zip(&self.live);
        all.map(|(value, &is_live)| if is_live { value.clone() } else { Value::Poison }).collect()
    }
}

/// Adds the results of an operation on every reading of its operands, and gives whether any comes from undef.
fn apply(operation: &Operation, operands: &[&Value], work: &mut Work) -> Result<bool, Stop> {
    let count = operands.iter().map(|operand| operand.readings().len()).product();
    work.spend(count)?;
    if count == 0 {
        work.results.push(None);
    }
    for mut number in 0..count {
        let mut arguments = [0; 3];
        for (argument, operand) in arguments.iter_mut().zip(operands) {
            (*argument, number) = match operand.readings() {
                &[bits] => (bits, number),
                options => (options[number % options.len()], number / options.len()),
            };
        }
        operation(&arguments[..operands.len()], &mut work.results);
    }
    Ok(operands.iter().any(|operand| matches!(operand, Value::Undef(_))))
}
