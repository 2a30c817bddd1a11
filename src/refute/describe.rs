//! Puts a run of both sides into words.

use rustc_hash::FxHashSet;

use super::choices::{Satisfied, satisfy};
use super::{effects, show};
use crate::ir::{Function, Type};
use crate::refine::{Compared, Fault, Obligation, Part};
use crate::semantics::{Behaviour, Cause, EXCEPTIONS};
use crate::term::{Assignment, Evaluator, Term};
use crate::verdict::{Binding, End, Runs, Shown, Step, Trace};

pub fn runs(obligation: &Obligation<'_>, function: &Function, run: &Assignment) -> Runs {
    let evaluator = &mut Evaluator::new(run);
    let inputs = inputs(obligation, function, evaluator);
    let [source, target] =
        [obligation.source, obligation.target].map(|side| trace(side, &function.result, evaluator));
    let environment = [environment(obligation), effects::memory(obligation, run, evaluator)].concat();
    Runs { inputs, environment, source, target }
}

/// A note for a difference that looks as if the source could avoid it, and could if it were the only one.
pub fn shared_choice<'t>(part: &Part<'t>, run: &Assignment, choices: &FxHashSet<Term<'t>>) -> Option<String> {
    let note = "the source can match this by another choice, but then it differs from the target elsewhere";
    matches!(satisfy(part.holds, run, choices, None), Satisfied::By(_)).then(|| note.to_owned())
}

/// A part can fail only because libm may err, while the trace shows a libm that does not. Then this is another
/// part with the same fault, whose difference can be seen in the trace.
fn visible<'o, 't>(obligation: &'o Obligation<'t>, part: &'o Part<'t>, run: &Assignment) -> &'o Part<'t> {
    let is_visible = |part: &&Part<'t>| {
        let Some(Compared { source, target, .. }) = part.compared else { return true };
        let is_seen = obligation.observation(part).is_none_or(|seen| run.holds(seen.when));
        is_seen && run.holds(!source.poison & (target.poison | !source.same_bits(target)))
    };
    let alike = obligation.parts.iter().filter(|other| other.fault == part.fault && other.compared.is_some());
    [part].into_iter().chain(alike).find(is_visible).unwrap_or(part)
}

/// The first difference, in words.
pub fn difference<'t>(obligation: &Obligation<'t>, part: &Part<'t>, run: &Assignment) -> String {
    let part = visible(obligation, part, run);
    if let Some(difference) = effects::difference(obligation, part, run) {
        return difference;
    }
    let (target, &Part { fault, compared, .. }) = (obligation.target, part);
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
        (_, Some(compared)) if effects::differ_in_provenance(obligation, compared, run) => {
            format!("the results have the same address, but not the same provenance{place}")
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

pub fn inputs(
    obligation: &Obligation<'_>,
    function: &Function,
    evaluator: &mut Evaluator<'_>,
) -> Vec<Binding> {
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
