//! Notices a source that is always poison or always undefined, which every target refines.

use super::clue::Clue;
use crate::ir::{
    AttributeKind, Attributes, CastOp, Constant, FastMath, Function, Instruction, IntFlags, IntOp, Operation,
    Type, Unit, Value,
};
use crate::refute::{self, Satisfied};
use crate::semantics::{self, Environment, Side, World};
use crate::strategy::{self, Options, Vacuity, schedule};
use crate::term::{Assignment, Bits, Sort, Terms, special_floats};
use crate::work::Budget;

/// How many inputs are tried before a proof of vacuity is.
const PROBES: usize = 6;

pub fn warning(source: &Unit, target: &Unit, options: &Options, budget: &Budget) -> Option<String> {
    if says_so(target) || !is_vacuous(source, options, budget) {
        return None;
    }
    let what = if schedule::VACUITY
        .run(budget, |budget| strategy::is_vacuous(source, Vacuity::Undefined, options, budget))
    {
        "always has undefined behaviour"
    } else {
        "is always poison"
    };
    Some(format!("the source {what}, so this proof says nothing about the target's result"))
}

/// A fold to `poison` or `unreachable` claims that the source is vacuous, so its proof does say something.
fn says_so(target: &Unit) -> bool {
    target.function.instructions.iter().all(|instruction| match &instruction.operation {
        Operation::Return(result) => {
            result.as_ref().is_some_and(|result| result.value == Value::Constant(Constant::Poison))
        }
        operation => *operation == Operation::Unreachable,
    })
}

pub fn is_vacuous(source: &Unit, options: &Options, budget: &Budget) -> bool {
    !is_plain(&source.function)
        && !gives_a_value(source, options).unwrap_or(true)
        && schedule::VACUITY
            .run(budget, |budget| strategy::is_vacuous(source, Vacuity::UndefinedOrPoison, options, budget))
}

/// Whether the function has no visible source of poison or undefined behaviour. Most have none, and need no run.
fn is_plain(function: &Function) -> bool {
    let promises = |attributes: &Attributes| {
        attributes
            .parameters
            .iter()
            .flatten()
            .chain(&attributes.result)
            .any(|each| each.kind() != AttributeKind::NoUndef)
    };
    let is_total = |instruction: &Instruction| match &instruction.operation {
        Operation::FNeg(_) | Operation::Float(..) | Operation::FCmp(..) => true,
        Operation::Select { .. } | Operation::Freeze(_) | Operation::Return(_) => true,
        Operation::Cast(CastOp::FpToSi | CastOp::FpToUi, ..) => false,
        Operation::Cast(_, flags, _) | Operation::ICmp(_, flags, ..) => *flags == IntFlags::default(),
        Operation::Int(IntOp::And | IntOp::Or | IntOp::Xor, flags, ..) => *flags == IntFlags::default(),
        Operation::Call(call) => matches!(instruction.ty, Type::Float(_)) && !promises(&call.attributes),
        _ => false,
    };
    !promises(&function.attributes)
        && function.instructions.iter().all(|instruction| {
            is_total(instruction)
                && (instruction.fast_math & (FastMath::NNAN | FastMath::NINF)).is_empty()
                && !["poison", "undef"].iter().any(|word| instruction.text.contains(word))
        })
}

/// Whether one of a few runs gives a value, which spares nearly every other source the ladder.
fn gives_a_value(source: &Unit, options: &Options) -> semantics::Result<bool> {
    let terms = Terms::new();
    let world = World::new(&terms, &source.function, options.reading, Environment::default())?;
    let behaviour = semantics::encode(&world, source, Side::Source)?;
    let mut is_void = behaviour.undefined;
    if !behaviour.result.is_empty() {
        is_void |= terms.all(behaviour.result.iter().map(|lane| lane.poison));
    }
    let probe = |round: usize| {
        let value = |sort| match sort {
            Sort::Float(format) => special_floats(format)[round].into(),
            Sort::Bits(_) => Bits::from(round % 2),
        };
        Clue::picked(&world, value).inputs(&world)
    };
    // An undef operand may be chosen so as to make the result poison.
    let choices = behaviour.choices.iter().map(|choice| choice.variable).collect();
    let is_value = |point: Assignment| {
        !point.holds(is_void) && matches!(refute::satisfy(is_void, &point, &choices, None), Satisfied::Never)
    };
    Ok((0..PROBES).map(probe).any(is_value))
}
