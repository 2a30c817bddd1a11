//! The conditions under which the target's effects refine the source's.

use itertools::iproduct;

use super::comparison::{Comparison, Demand, Observation, Subject, Viewer};
use super::contents::{Contents, View};
use super::errno::vet_errno;
use super::objects::{compare_objects, is_seen_by_caller};
use super::trace::{Effects, Event};
use super::{coverage, header};
use crate::semantics::memory::Pointer;
use crate::semantics::{Behaviour, Scope, World};
use crate::term::Term;
use crate::verdict::Reason;

struct Comparer<'c, 't> {
    world: &'t World<'t>,
    sides: [&'c Effects<'t>; 2],
    found: Comparison<'t>,
}

/// Gives the same terms each time that it is asked about one pair.
pub fn compare<'t>(world: &'t World<'t>, source: &Behaviour<'t>, target: &Behaviour<'t>) -> Comparison<'t> {
    let sides = [&source.effects, &target.effects];
    let mut comparer = Comparer { world, sides, found: Comparison::default() };
    comparer.sequence();
    for (before, after) in iproduct!(&sides[0].trace.events, &sides[1].trace.events) {
        comparer.event(before, after);
    }
    let view = View {
        when: source.returns | sides[0].trace.unwinds,
        states: sides.map(|side| side.trace.exit),
        viewer: Viewer::Caller,
        is_library: false,
    };
    comparer.contents().memory(&view, |block| is_seen_by_caller(world, source, block));
    compare_objects(source, target, &mut comparer.found);
    coverage::demand(world, sides, &mut comparer.found);
    header::demand(world, source, target, &mut comparer.found);
    let accesses = sides.map(|side| side.memory.accesses());
    sides[1].trace.races.vet(accesses, &mut comparer.found);
    vet_errno([0, 1].map(|side| (&sides[side].trace.errno, accesses[side])), &mut comparer.found);
    comparer.known_callees();
    comparer.found
}

impl<'t> Comparer<'_, 't> {
    fn contents(&mut self) -> Contents<'_, 't> {
        Contents { world: self.world, sides: self.sides, found: &mut self.found }
    }

    /// Whether the other side makes the same event in its turn. A call through a pointer is one of the function
    /// at that address.
    fn matches(&self, event: &Event<'t>, other: &Event<'t>) -> Term<'t> {
        let calls = |indirect: &Event<'t>, direct: &Event<'t>| {
            let address = Pointer::of(indirect.callee.as_ref()?.lane.value).address;
            let is_alike = indirect.signature == direct.signature.indirect();
            is_alike.then(|| self.is_address_of(address, direct.signature.callee()?))?
        };
        let is_same = (event.signature == other.signature).then(|| event.when.int(1));
        let is_same = is_same.or_else(|| calls(event, other)).or_else(|| calls(other, event));
        is_same.map_or(event.when.int(0), |is_same| other.when & event.number.same(other.number) & is_same)
    }

    /// `None` unless a side takes the function's address.
    fn is_address_of(&self, address: Term<'t>, function: &str) -> Option<Term<'t>> {
        let mut objects = self.sides.iter().flat_map(|side| side.memory.objects.values());
        let object = objects.find(|object| object.name.strip_prefix('@') == Some(function))?;
        (object.address.width() == address.width()).then(|| object.address.same(address))
    }

    /// A direct call of a function has its attributes and its body, and a call of its address has neither.
    fn known_callees(&mut self) {
        let functions = self.sides.iter().flat_map(|side| side.unit.functions.keys());
        let calls = self.sides.iter().flat_map(|side| &side.trace.indirect_calls);
        let is_known = iproduct!(calls, functions)
            .filter_map(|(&(when, address), name)| Some(when & self.is_address_of(address, name)?));
        let when = self.world.terms.any(is_known);
        self.found.doubt(
            when,
            Scope::Everything,
            Reason::Ipo,
            "LLVM may know more of the function that is called",
        );
    }

    /// A callee can read and clear the status flags, whether the call is `strictfp` or not.
    fn flags(&mut self, when: Term<'t>, source: &Event<'t>, target: &Event<'t>) {
        let is_raised = source.flags.any() | target.flags.any();
        if source.sees_flags != target.sees_flags {
            let message = "only one side says that a callee leaves the status flags alone";
            self.found.cut_off(when & is_raised, Reason::Attribute, message);
        } else if source.sees_flags && !is_raised.is_false() {
            self.found.flags.push((when, source.flags, target.flags));
        }
    }

    fn sequence(&mut self) {
        let [source, target] = self.sides;
        for (own, other, names) in
            [(source, target, ["source", "target"]), (target, source, ["target", "source"])]
        {
            for event in &own.trace.events {
                let is_matched =
                    self.world.terms.any(other.trace.events.iter().map(|other| self.matches(event, other)));
                let holds =
                    if is_matched == event.when { event.when.int(1) } else { event.when.implies(is_matched) };
                let otherwise = format!(
                    "the {} makes {}, and at that point the {} does not",
                    names[0], event.name, names[1]
                );
                self.found.sequence.push(Demand { holds, otherwise });
            }
        }
        let otherwise = "one side ends in a call that does not return, and the other does not".to_owned();
        self.found.sequence.push(Demand { holds: source.trace.stop.same(target.trace.stop), otherwise });
    }

    fn event(&mut self, source: &Event<'t>, target: &Event<'t>) {
        let when = source.when & self.matches(source, target);
        if when.is_false() {
            return;
        }
        let is_library = source.is_library;
        for (own, other) in
            source.callee.iter().zip(&target.callee).chain(source.arguments.iter().zip(&target.arguments))
        {
            let again = (other.again != other.lane).then_some((own.again, other.again));
            for (before, after) in [(own.lane, other.lane)].into_iter().chain(again) {
                self.contents().observe(Observation {
                    when,
                    source: before,
                    target: after,
                    subject: Subject::Argument(format!("{} of {}", own.what, source.name)),
                    is_pointer: own.is_pointer,
                    is_library,
                    notation: own.notation,
                });
            }
        }
        self.flags(when, source, target);
        if target.is_library && !is_library {
            self.found.rule_out(when, Reason::Libc, || {
                format!("only in the target is {} one of the library", target.name)
            });
        }
        let view = View {
            when,
            states: [source.state, target.state],
            viewer: Viewer::Event(source.name.clone()),
            is_library,
        };
        self.contents()
            .memory(&view, |block| source.footprint.covers(block) | target.footprint.covers(block));
        for (own, other) in source.copies.iter().zip(&target.copies) {
            self.contents().copies(&view, own, other);
        }
    }
}
