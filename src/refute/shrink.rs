//! Makes a failing point simple to read.

use super::{Replayer, Satisfied};
use crate::refine::Fault;
use crate::semantics::Freedom;
use crate::term::{Assignment, Bits, Sort, special_floats, special_integers};
use crate::work::Budget;

/// How many simpler points are tried.
const MAX_SHRINKS: usize = 120;
/// How many of the special values count as simple.
const SIMPLE_VALUES: usize = 14;

/// Gives each input the simplest value with which the fault, or a graver one, remains. Once the solver's budget is spent it
/// goes on without that. `None` if the point is as simple as it gets.
pub fn shrink(
    replayer: &Replayer<'_>,
    start: &Assignment,
    fault: Fault,
    budget: &Budget,
    solver: &Budget,
) -> Option<Assignment> {
    let (mut point, mut is_simpler) = (start.clone(), false);
    let (obligation, mut tries) = (replayer.obligation(), 0);
    let inputs = obligation.world.arguments.iter().flatten();
    let flags = inputs.clone().flat_map(|input| input.flags()).map(|flag| (flag, Sort::BOOL));
    let theirs = obligation.target.choices.iter().map(|choice| {
        (choice.variable, if let Freedom::Any(sort) = choice.freedom { sort } else { Sort::BOOL })
    });
    for (variable, sort) in flags.chain(inputs.map(|input| (input.bits, input.sort))).chain(theirs) {
        let current = point.evaluate(variable);
        let specials = match sort {
            Sort::Float(format) => special_floats(format).into_iter().map(Bits::from).collect(),
            Sort::Bits(width) => special_integers(width),
        };
        for simpler in specials.into_iter().take(SIMPLE_VALUES).take_while(|value| *value != current) {
            tries += 1;
            if tries > MAX_SHRINKS || budget.is_spent() {
                return is_simpler.then_some(point);
            }
            point.set(variable, simpler);
            if matches!(replayer.avoids(fault, &point, Some(solver)), Satisfied::Never) {
                is_simpler = true;
                break;
            }
            point.set(variable, current.clone());
        }
    }
    is_simpler.then_some(point)
}
