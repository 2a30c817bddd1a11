//! What a counterexample says of calls and memory.

use super::show;
use crate::ir::{FloatKind, Type};
use crate::refine::{Compared, Fault, Obligation, Part};
use crate::semantics::effects::{Subject, Viewer};
use crate::semantics::{Kind, Lane, Pointer, format_of, leaves};
use crate::term::{Assignment, Evaluator, Sort};
use crate::verdict::Binding;

/// A place, by the name of its object if that has one.
fn place<'t>(obligation: &Obligation<'t>, at: Pointer<'t>, run: &Assignment) -> String {
    let mut evaluator = Evaluator::new(run);
    let number = u16::try_from(evaluator.value(at.block)).unwrap_or(0);
    let object = obligation.source.effects.memory.objects.get(&number);
    match object.and_then(|object| Some((&object.name, object.offset_of(at)?))) {
        Some((name, offset)) => format!("{name} + {}", evaluator.value(offset)),
        None => show::pointer(at, &mut evaluator).value,
    }
}

/// The difference in words, if it is one in the effects.
pub fn difference<'t>(obligation: &Obligation<'t>, part: &Part<'t>, run: &Assignment) -> Option<String> {
    let Some(seen) = obligation.observation(part) else {
        let broken = obligation.effects.sequence.iter().find(|demand| !run.holds(demand.holds));
        return broken.filter(|_| part.fault == Fault::Call).map(|demand| demand.otherwise.clone());
    };
    let ty = match seen.is_pointer.then(|| Pointer::of(seen.source.value).address.width()) {
        Some(bits) => Type::Pointer { space: 0, bits, index_bits: bits },
        None => type_of(seen.source),
    };
    let [before, after] =
        [seen.source, seen.target].map(|lane| show::lane(&ty, lane, &mut Evaluator::new(run)).value);
    let subject = match &seen.subject {
        Subject::Argument(words) => words.clone(),
        Subject::Memory(at, Viewer::Caller) => {
            format!("when the function ends, the memory at {}", place(obligation, *at, run))
        }
        Subject::Memory(at, Viewer::Event(name)) => {
            format!("at {name}, the memory at {}", place(obligation, *at, run))
        }
    };
    if seen.is_pointer && before == after {
        return Some(format!("{subject} has the address zero on both sides, but not the same provenance"));
    }
    Some(format!("{subject} is {before} in the source and {after} in the target"))
}

/// Whether two lanes of the result are pointers with one address.
pub fn differ_in_provenance<'t>(
    obligation: &Obligation<'t>,
    compared: Compared<'t>,
    run: &Assignment,
) -> bool {
    let scalars = leaves(&obligation.source.effects.unit.function.result).unwrap_or_default();
    matches!(scalars.get(compared.position), Some(Type::Pointer { .. }))
        && run.holds(
            Pointer::of(compared.source.value).address.same(Pointer::of(compared.target.value).address),
        )
}

/// The memory that the traces have read.
pub fn memory(obligation: &Obligation<'_>, run: &Assignment, evaluator: &mut Evaluator<'_>) -> Vec<Binding> {
    let mut contents = obligation.world.oracle.contents();
    contents.retain(|content| evaluator.has_read(content.lane.value));
    let mut bindings = Vec::new();
    for content in contents {
        let lane = match content.span.kind {
            Kind::Float(format) if format.width() == content.lane.value.width() => {
                Lane::from_bits(content.lane.value, Sort::Float(format)).inheriting(&[content.lane])
            }
            _ => content.lane,
        };
        let epoch = evaluator.value(content.epoch);
        let time = if epoch.is_zero() { String::new() } else { format!(" after call {epoch}") };
        let (name, ty) =
            (format!("memory at {}{time}", place(obligation, content.span.at, run)), type_of(lane));
        bindings.push(Binding { name, ty: ty.to_string(), value: show::lane(&ty, lane, evaluator) });
    }
    bindings
}

fn type_of(lane: Lane<'_>) -> Type {
    let kind = FloatKind::ALL.into_iter().find(|&kind| Sort::Float(format_of(kind)) == lane.value.sort());
    kind.map_or(Type::Int(lane.value.width()), Type::Float)
}
