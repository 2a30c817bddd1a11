//! Whether a difference in the model is one in LLVM too.

use super::choices::{Satisfied, satisfy};
use crate::ir::{AttributeKind, Function};
use crate::refine::{Fault, Obligation, Part};
use crate::semantics::effects::{self, Observation, Subject, Viewer};
use crate::semantics::{Caveat, Direction, Lane, Scope};
use crate::term::{Assignment, Class, Evaluator};
use crate::verdict::Reason;

/// The reason of the `incorrect` verdict for a part that fails on a run, or the approximation that may be behind it.
pub fn vet<'t>(
    obligation: &Obligation<'t>,
    source: &Function,
    part: &Part<'t>,
    run: &Assignment,
) -> Result<Reason, Caveat> {
    if is_excused_zero_sign(source, part, run) {
        let message = "the results differ in the sign of zero, which an attribute may permit";
        return Err(Caveat::new(Reason::NoSignedZeros, message));
    }
    let reason = match part.fault {
        Fault::Undefined => Reason::Undefined,
        Fault::Poison => Reason::Poison,
        Fault::Value | Fault::Undef => Reason::Value,
        Fault::LostException(_) | Fault::NewException(_) => Reason::Exception,
        Fault::Call | Fault::Errno => Reason::Call,
        Fault::Memory => Reason::Memory,
        Fault::NanBits => Reason::NanBits,
        Fault::Unproved(position) => {
            let (_, caveat) =
                obligation.under_approximations().nth(position).expect("the part was made from it");
            return Err(caveat.clone());
        }
        Fault::Gap => unreachable!("replay excuses the runs that leave the model"),
    };
    let mut evaluator = Evaluator::new(run);
    let (before, after) = (&obligation.source.effects, &obligation.target.effects);
    let of_run = effects::doubts(before, after, &mut |when| evaluator.holds(when));
    for approximation in obligation.approximations().chain(&of_run) {
        if let Direction::Over(scope, caveat) = &approximation.direction
            && evaluator.holds(approximation.when)
            && is_involved(obligation, *scope, part, run)
        {
            return Err(caveat.clone());
        }
    }
    // The run has one choice of the source. Under another, the model may be wrong to say that the sides differ.
    let choices = obligation.source_choices();
    for approximation in &obligation.source.approximations {
        if let Direction::Over(_, caveat) = &approximation.direction
            && !evaluator.holds(approximation.when)
            && obligation.world.oracle.depends_on_source_choice(approximation.when)
            && !matches!(satisfy(approximation.when, run, &choices, None), Satisfied::Never)
        {
            return Err(caveat.clone());
        }
    }
    Ok(reason)
}

/// `mem2reg` puts `nsz` on phis under an attribute that the LangRef does not define.
fn is_excused_zero_sign(function: &Function, part: &Part<'_>, run: &Assignment) -> bool {
    let is_set = function
        .attributes
        .function
        .iter()
        .any(|attribute| attribute.kind() == AttributeKind::NoSignedZerosFpMath && attribute.is_true());
    is_set
        && part.fault == Fault::Value
        && part.compared.is_some_and(|it| {
            it.source.value.is_float()
                && run.holds(it.source.value.is(Class::ZERO) & it.target.value.is(Class::ZERO))
        })
}

/// Whether the difference is one that an over-approximation of this scope may cause.
fn is_involved<'t>(obligation: &Obligation<'t>, scope: Scope, part: &Part<'t>, run: &Assignment) -> bool {
    let Some(compared) = part.compared else {
        return match scope {
            Scope::Exit => false,
            Scope::Memory if part.fault == Fault::Undefined => may_rest_on_callees(obligation, run),
            _ => true,
        };
    };
    let seen = obligation.observation(part);
    // What is read on the way to the two values, and in computing them.
    let mut evaluator = Evaluator::new(run);
    let terms = compared.source.terms().chain(compared.target.terms()).chain(seen.map(|seen| seen.when));
    terms.for_each(|term| drop(evaluator.value(term)));

    let oracle = &obligation.world.oracle;
    let is_written =
        oracle.contents().iter().any(|own| !own.epoch.is_false() && evaluator.has_read(own.lane.value));
    let subject = seen.map(|seen| &seen.subject);
    match scope {
        Scope::Everything | Scope::Errno => true,
        Scope::Exit => matches!(subject, Some(Subject::Memory(_, Viewer::Caller))),
        Scope::Memory => is_written || matches!(subject, Some(Subject::Memory(_, Viewer::Event(_)))),
        Scope::Call => {
            is_written
                || part.fault == Fault::Memory
                || seen.is_some_and(|seen| seen.is_library && !is_printed_differently(obligation, seen, run))
                || oracle.results().iter().any(|(_, bits)| evaluator.has_read(*bits))
        }
    }
}

/// Whether what callees do to memory may be why the target is undefined, or why the source is not. If the target calls
/// nothing and the source reads nothing that a callee wrote, the same happens with callees that leave memory alone.
fn may_rest_on_callees(obligation: &Obligation<'_>, run: &Assignment) -> bool {
    let mut evaluator = Evaluator::new(run);
    evaluator.holds(obligation.source.undefined);
    let contents = obligation.world.oracle.contents();
    contents.iter().any(|own| !own.epoch.is_false() && evaluator.has_read(own.lane.value))
        || run.holds(obligation.target.effects.trace.calls())
}

/// Whether the sides print different text for a number. Nothing else may differ, as that could make up for it, and
/// the source may have no choice in it.
fn is_printed_differently<'t>(obligation: &Obligation<'t>, seen: &Observation<'t>, run: &Assignment) -> bool {
    let Some(notation) = seen.notation else { return false };
    let is_other_fault = |part: &Part<'t>| {
        part.fault <= Fault::Memory
            && !obligation.observation(part).is_some_and(|other| std::ptr::eq(other, seen))
            && !run.holds(part.holds)
    };
    let number = |lane: Lane<'t>| f64::from_bits(u64::try_from(run.evaluate(lane.bits())).unwrap_or(0));
    ![seen.when, seen.source.value]
        .into_iter()
        .any(|term| obligation.world.oracle.depends_on_source_choice(term))
        && !obligation.parts.iter().any(is_other_fault)
        && (run.holds(seen.target.poison) || notation.tells_apart(number(seen.source), number(seen.target)))
}
