//! Turns a point at which the obligation fails into a simple, readable counterexample.

mod effects;

use std::time::Duration;

use super::budget::Budget;
use super::obligation::{Compared, Fault, Obligation, Part};
use super::replay::{self, Satisfied};
use super::{Binding, Counterexample, End, Method, Outcome, Shown, Step, Trace, Verdict, show};
use crate::ir::{AttributeValue, Function, Type, Unit};
use crate::semantics::{Behaviour, Cause, EXCEPTIONS, Freedom};
use crate::term::{Assignment, Bits, Class, Evaluator, Sort, Term};

/// How many simpler points are tried, and for how long the solver may help with them.
const MAX_SHRINKS: usize = 120;
const SHRINKING_TIME: Duration = Duration::from_millis(30);
/// How many of the special values count as simple.
const SIMPLE_VALUES: usize = 14;

/// The outcome for a point that has been replayed.
pub fn report(
    obligation: &Obligation<'_>,
    source: &Unit,
    point: Assignment,
    method: Method,
    budget: &Budget,
) -> Outcome {
    let (fault, _) = diagnose(obligation, &point, budget);
    let simpler = shrink(obligation, point.clone(), fault, budget);
    let outcome = describe(obligation, source, &simpler, method, budget);
    // Simple values can make pointers alias, which may raise a doubt.
    if outcome.verdict == Verdict::Incorrect {
        outcome
    } else {
        describe(obligation, source, &point, method, budget)
    }
}

fn describe(
    obligation: &Obligation<'_>,
    source: &Unit,
    point: &Assignment,
    method: Method,
    budget: &Budget,
) -> Outcome {
    let (fault, run) = diagnose(obligation, point, budget);
    let mut evaluator = Evaluator::new(&run);
    let part = obligation.parts.iter().find(|part| part.fault == fault && !evaluator.holds(part.holds));
    if part.is_some_and(|part| is_excused_zero_sign(&source.function, part, &run)) {
        return Outcome::unknown(
            "no-signed-zeros-fp-math",
            "the results differ in the sign of zero, which an attribute may permit",
        );
    }
    let effects = effects::Account::new(obligation, &run);
    if let Some(outcome) = effects.doubt(fault, part) {
        return outcome;
    }
    let mut counterexample = Counterexample {
        inputs: inputs(obligation, &source.function, &mut evaluator),
        environment: environment(obligation),
        source: trace(obligation.source, &source.function.result, &mut evaluator),
        target: trace(obligation.target, &source.function.result, &mut evaluator),
    };
    counterexample.environment.extend(effects.environment(&mut evaluator));
    let message = effects
        .difference(part)
        .unwrap_or_else(|| difference(obligation, fault, part.and_then(|part| part.compared), &run));
    Outcome {
        reason: Some(fault.reason().to_owned()),
        method: Some(method),
        message: Some(message),
        counterexample: Some(Box::new(counterexample)),
        notes: part.and_then(|part| shared_choice(obligation, part, point, budget)).into_iter().collect(),
        ..Outcome::new(Verdict::Incorrect)
    }
}

/// A note for a difference that looks as if the source could avoid it, and could if it were the only one.
fn shared_choice(
    obligation: &Obligation<'_>,
    part: &Part<'_>,
    point: &Assignment,
    budget: &Budget,
) -> Option<String> {
    let choices = replay::source_choices(obligation);
    let alone = replay::satisfy(part.holds, point, &choices, &budget.at_most(Duration::ZERO));
    let note = "the source can match this by another choice, but then it differs from the target elsewhere";
    matches!(alone, Satisfied::By(_)).then(|| note.to_owned())
}

/// The gravest fault that no choice of the source avoids, and choices that avoid the graver ones.
fn diagnose(obligation: &Obligation<'_>, point: &Assignment, budget: &Budget) -> (Fault, Assignment) {
    let choices = replay::source_choices(obligation);
    let mut run = point.clone();
    choices.iter().for_each(|&choice| run.unset(choice));
    for choice in
        obligation.source.choices.iter().filter(|choice| choice.freedom == Freedom::ZeroSign).take(64)
    {
        let unchanged = run.evaluate(choice.subjects[0].is_negative());
        run.set(choice.variable, unchanged);
    }
    let mut faults: Vec<Fault> = obligation.parts.iter().map(|part| part.fault).collect();
    faults.sort_unstable();
    faults.dedup();
    let mildest = faults.pop().unwrap_or(Fault::Value);
    for fault in faults {
        let formula = obligation.up_to(fault);
        if !run.holds(formula) {
            match replay::satisfy(formula, point, &choices, &budget.share(0.2)) {
                Satisfied::By(values) => run = values,
                Satisfied::Never | Satisfied::Unclear => return (fault, run),
            }
        }
    }
    (mildest, run)
}

/// Gives each input the simplest value with which the fault, or a graver one, remains.
fn shrink(obligation: &Obligation<'_>, mut point: Assignment, fault: Fault, budget: &Budget) -> Assignment {
    let (formula, choices) = (obligation.up_to(fault), replay::source_choices(obligation));
    let (solver, mut tries) = (budget.at_most(SHRINKING_TIME), 0);
    let inputs = obligation.world.arguments.iter().flatten();
    let flags = inputs.clone().flat_map(|input| [input.poison, input.undef]).map(|flag| (flag, Sort::BOOL));
    let theirs = obligation.target.choices.iter().map(|choice| {
        (choice.variable, if let Freedom::Any(sort) = choice.freedom { sort } else { Sort::BOOL })
    });
    for (variable, sort) in flags.chain(inputs.map(|input| (input.bits, input.sort))).chain(theirs) {
        let current = point.evaluate(variable);
        let specials = match sort {
            Sort::Float(format) => crate::term::special_floats(format).into_iter().map(Bits::from).collect(),
            Sort::Bits(width) => crate::term::special_integers(width),
        };
        for simpler in specials.into_iter().take(SIMPLE_VALUES).take_while(|value| *value != current) {
            tries += 1;
            if tries > MAX_SHRINKS || budget.is_spent() {
                return point;
            }
            point.set(variable, simpler);
            if matches!(replay::satisfy(formula, &point, &choices, &solver), Satisfied::Never) {
                break;
            }
            point.set(variable, current.clone());
        }
    }
    point
}

/// `mem2reg` puts `nsz` on phis under an attribute that the LangRef does not define.
fn is_excused_zero_sign(function: &Function, part: &Part<'_>, run: &Assignment) -> bool {
    let is_set = function.attributes.function.iter().any(|attribute| {
        attribute.name == "no-signed-zeros-fp-math"
            && attribute.value == AttributeValue::Text("true".to_owned())
    });
    is_set
        && part.fault == Fault::Value
        && part.compared.is_some_and(|compared| both_are(compared, Class::ZERO, run))
}

fn both_are(compared: Compared<'_>, class: Class, run: &Assignment) -> bool {
    compared.source.value.is_float()
        && run.holds(compared.source.value.is(class) & compared.target.value.is(class))
}

/// The first difference, in words.
fn difference(
    obligation: &Obligation<'_>,
    fault: Fault,
    compared: Option<Compared<'_>>,
    run: &Assignment,
) -> String {
    let target = obligation.target;
    let place = compared
        .filter(|_| target.result.len() > 1)
        .map(|compared| format!(" in element {}", compared.position));
    let place = place.unwrap_or_default();
    match (fault, compared) {
        (Fault::Undefined, _) => format!(
            "the target has undefined behaviour{}",
            because(&target.undefined_causes, target.undefined, run)
        ),
        (Fault::Poison, Some(compared)) => format!(
            "the target is poison{place}{}",
            because(&target.poison_causes, compared.target.poison, run)
        ),
        (Fault::Undef, _) => {
            format!("the target is undef{place}: two uses of it can differ in a way that the source's cannot")
        }
        (Fault::Errno, _) => "the target may write errno, and the source cannot".to_owned(),
        (Fault::LostException(flag), _) => {
            format!("the source raises the {} exception, and the target need not", EXCEPTIONS[flag])
        }
        (Fault::NewException(flag), _) => {
            format!("the target raises the {} exception, and the source does not", EXCEPTIONS[flag])
        }
        (_, Some(compared)) => format!("{}{place}", value_difference(compared, run)),
        (_, None) => "the results differ".to_owned(),
    }
}

fn value_difference(compared: Compared<'_>, run: &Assignment) -> &'static str {
    let (source, target) = (compared.source, compared.target);
    let (Some(source_nan), Some(target_nan)) = (source.nan, target.nan) else { return "the results differ" };
    let (source_bits, target_bits) = (source.value.bits(), target.value.bits());
    let cases = [
        (source.value.is_zero() & target.value.is_zero(), "the results differ in the sign of zero"),
        (
            source.value.is_nan()
                & target.is_signaling()
                & !source.is_signaling()
                & source_nan.sign.same(target_nan.sign),
            "the target's NaN is signaling",
        ),
        (
            source.value.is_nan() & target.value.is_nan() & (source_nan.sign ^ target_nan.sign),
            "the results differ in the sign of a NaN",
        ),
        (source.value.is_nan() & target.value.is_nan(), "the results differ in the payload of a NaN"),
        (source.value.is_nan(), "the source is NaN and the target is not"),
        (target.value.is_nan(), "the target is NaN and the source is not"),
        (source.value.same(-target.value), "the results differ in their sign"),
        (
            (source_bits - target_bits).equals(1) | (target_bits - source_bits).equals(1),
            "the results differ in the last place",
        ),
    ];
    cases
        .into_iter()
        .find(|&(applies, _)| run.holds(applies))
        .map_or("the results differ", |(_, words)| words)
}

/// The first cause that `effect` rests on, after a colon.
fn because(causes: &[Cause<'_>], effect: Term<'_>, run: &Assignment) -> String {
    let mut evaluator = Evaluator::new(run);
    evaluator.holds(effect);
    let mut relevant = causes
        .iter()
        .filter(|cause| evaluator.has_read(cause.when) || cause.when.is_constant() && effect.is_constant());
    let cause = relevant
        .find(|cause| run.holds(cause.when))
        .or_else(|| causes.iter().find(|cause| cause.when.is_true()));
    cause.map(|cause| format!(": {}", cause.words())).unwrap_or_default()
}

fn inputs(obligation: &Obligation<'_>, function: &Function, evaluator: &mut Evaluator<'_>) -> Vec<Binding> {
    let mut bindings = Vec::new();
    for (parameter, inputs) in function.parameters.iter().zip(&obligation.world.arguments) {
        let mut inputs = inputs.iter();
        let value = show::value(&parameter.ty, &mut |ty| match inputs.next() {
            Some(input) if evaluator.holds(input.undef) => show::word("undef"),
            Some(input) => show::lane(ty, input.lane(), evaluator),
            None => Shown::default(),
        });
        bindings.push(Binding { name: parameter.name.clone(), ty: parameter.ty.to_string(), value });
    }
    bindings
}

fn environment(obligation: &Obligation<'_>) -> Vec<Binding> {
    let binding = |(name, value): (String, &str)| Binding {
        name,
        ty: String::new(),
        value: Shown { value: value.to_owned(), ..Shown::default() },
    };
    obligation.world.environment().describe().map(binding).collect()
}

fn trace(behaviour: &Behaviour<'_>, result: &Type, evaluator: &mut Evaluator<'_>) -> Trace {
    let mut steps = Vec::new();
    for step in behaviour
        .steps
        .iter()
        .filter(|step| !matches!(step.instruction.operation, crate::ir::Operation::Return(_)))
    {
        if evaluator.holds(step.reached) {
            let result = show::lanes(&step.instruction.ty, &step.value, evaluator);
            steps.push(Step { instruction: step.instruction.text.clone(), result });
        }
    }
    let end = match behaviour.undefined_causes.iter().find(|cause| evaluator.holds(cause.when)) {
        Some(cause) => End::Undefined(cause.words()),
        None if evaluator.holds(behaviour.returns) => {
            End::Returns(show::lanes(result, &behaviour.result, evaluator))
        }
        None => End::Stops,
    };
    Trace { steps, end }
}
