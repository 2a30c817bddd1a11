//! What a counterexample says of calls and memory, and whether it can be trusted on them.

use super::super::obligation::{Fault, Obligation, Part};
use super::super::{Binding, Outcome, show};
use crate::ir::{FloatKind, Type};
use crate::semantics::effects::{self, Comparison, Observation, Subject, Viewer};
use crate::semantics::{Direction, Kind, Lane, Pointer, Scope, format_of};
use crate::term::{Assignment, Evaluator, Sort};

/// The effects of both sides on one run.
pub struct Account<'a, 't> {
    obligation: &'a Obligation<'t>,
    comparison: Comparison<'t>,
    run: &'a Assignment,
}

impl<'a, 't> Account<'a, 't> {
    pub fn new(obligation: &'a Obligation<'t>, run: &'a Assignment) -> Self {
        Self {
            obligation,
            comparison: effects::compare(obligation.world, obligation.source, obligation.target),
            run,
        }
    }

    /// The observation that a part compares, if it is about one.
    fn observation(&self, part: &Part<'t>) -> Option<&Observation<'t>> {
        let position = part.compared?.position.checked_sub(self.obligation.source.result.len())?;
        self.comparison.observations.get(position)
    }

    /// The outcome, if the mismatch may be no bug.
    pub fn doubt(&self, fault: Fault, part: Option<&Part<'t>>) -> Option<Outcome> {
        let mut evaluator = Evaluator::new(self.run);
        let (source, target) = (&self.obligation.source.effects, &self.obligation.target.effects);
        let doubts = effects::doubts(source, target, &mut |when| evaluator.holds(when));
        if let Fault::Unproved(position) = fault {
            let Direction::Under(caveat) = &self.comparison.approximations.get(position)?.direction else {
                return None;
            };
            return Some(Outcome::caveat(caveat));
        }
        let own = self.obligation.approximations().filter(|it| evaluator.holds(it.when)).cloned();
        own.chain(doubts).find_map(|it| match &it.direction {
            Direction::Over(scope, caveat) if self.is_involved(*scope, part) => Some(Outcome::caveat(caveat)),
            _ => None,
        })
    }

    fn is_involved(&self, scope: Scope, part: Option<&Part<'t>>) -> bool {
        let Some((part, compared)) = part.and_then(|part| Some((part, part.compared?))) else {
            return scope != Scope::Exit;
        };
        let seen = self.observation(part);
        // What is read on the way to the two values, and in computing them.
        let mut evaluator = Evaluator::new(self.run);
        let terms = compared.source.terms().chain(compared.target.terms()).chain(seen.map(|seen| seen.when));
        terms.for_each(|term| drop(evaluator.value(term)));
        let outside = &self.obligation.world.outside;
        let is_written =
            outside.contents().iter().any(|own| !own.epoch.is_false() && evaluator.has_read(own.lane.value));
        let subject = seen.map(|seen| &seen.subject);
        match scope {
            Scope::Everything => true,
            Scope::Exit => matches!(subject, Some(Subject::Memory(_, Viewer::Caller))),
            Scope::Memory => is_written || matches!(subject, Some(Subject::Memory(_, Viewer::Event(_)))),
            Scope::Call => {
                is_written
                    || part.fault == Fault::Memory
                    || seen.is_some_and(|seen| seen.is_library && !self.is_printed_differently(seen))
                    || outside.results().iter().any(|(_, bits)| evaluator.has_read(*bits))
            }
        }
    }

    /// Whether the sides print different text for a number. Nothing else may differ, as that could make up for
    /// it, and the source may have no choice in it.
    fn is_printed_differently(&self, seen: &Observation<'t>) -> bool {
        let Some(notation) = seen.notation else { return false };
        let outside = &self.obligation.world.outside;
        let is_other_fault = |part: &Part<'t>| {
            part.fault <= Fault::Memory
                && !self.observation(part).is_some_and(|other| std::ptr::eq(other, seen))
                && !self.run.holds(part.holds)
        };
        let number =
            |lane: Lane<'t>| f64::from_bits(u64::try_from(self.run.evaluate(lane.bits())).unwrap_or(0));
        ![seen.when, seen.source.value].into_iter().any(|term| outside.depends_on_source_choice(term))
            && !self.obligation.parts.iter().any(is_other_fault)
            && (self.run.holds(seen.target.poison)
                || notation.tells_apart(number(seen.source), number(seen.target)))
    }

    /// A place, by the name of its object if that has one.
    fn place(&self, at: Pointer<'t>) -> String {
        let mut evaluator = Evaluator::new(self.run);
        let number = u16::try_from(evaluator.value(at.block)).unwrap_or(0);
        let object = self.obligation.source.effects.history.objects.get(&number);
        match object.and_then(|object| Some((&object.name, object.offset_of(at)?))) {
            Some((name, offset)) => format!("{name} + {}", evaluator.value(offset)),
            None => show::pointer(at, &mut evaluator).value,
        }
    }

    /// The difference in words, if it is one in the effects.
    pub fn difference(&self, part: Option<&Part<'t>>) -> Option<String> {
        let part = part?;
        let Some(seen) = self.observation(part) else {
            let broken = self.comparison.sequence.iter().find(|demand| !self.run.holds(demand.holds));
            return broken.filter(|_| part.fault == Fault::Call).map(|demand| demand.otherwise.clone());
        };
        let ty = match seen.is_pointer.then(|| Pointer::of(seen.source.value).address.width()) {
            Some(bits) => Type::Pointer { space: 0, bits, index_bits: bits },
            None => type_of(seen.source),
        };
        let [before, after] =
            [seen.source, seen.target].map(|lane| show::lane(&ty, lane, &mut Evaluator::new(self.run)).value);
        let subject = match &seen.subject {
            Subject::Argument(words) => words.clone(),
            Subject::Memory(at, Viewer::Caller) => {
                format!("when the function ends, the memory at {}", self.place(*at))
            }
            Subject::Memory(at, Viewer::Event(name)) => {
                format!("at {name}, the memory at {}", self.place(*at))
            }
        };
        Some(format!("{subject} is {before} in the source and {after} in the target"))
    }

    /// The memory that the traces have read.
    pub fn environment(&self, evaluator: &mut Evaluator<'_>) -> Vec<Binding> {
        let mut contents = self.obligation.world.outside.contents();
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
            let (name, ty) = (format!("memory at {}{time}", self.place(content.span.at)), type_of(lane));
            bindings.push(Binding { name, ty: ty.to_string(), value: show::lane(&ty, lane, evaluator) });
        }
        bindings
    }
}

fn type_of(lane: Lane<'_>) -> Type {
    let kind = FloatKind::ALL.into_iter().find(|&kind| Sort::Float(format_of(kind)) == lane.value.sort());
    kind.map_or(Type::Int(lane.value.width()), Type::Float)
}
