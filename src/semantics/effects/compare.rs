//! The conditions under which the target's effects refine the source's.

use std::collections::BTreeSet;

use itertools::{Itertools, iproduct};

use super::comparison::{Comparison, Demand, Observation, Subject, Viewer};
use super::errno::vet_errno;
use super::objects::{beside, compare_lifetimes_at, compare_objects, is_seen_by_caller};
use super::promises::vet_promises;
use super::trace::{Effects, Event};
use crate::semantics::memory::{
    ByValue, Cell, Change, Kind, Memory, MemoryState, Pointer, Reader, Span, Use, align_at, difference,
};
use crate::semantics::{Behaviour, Lane, Scope, World};
use crate::term::Term;
use crate::verdict::Reason;

/// A longer `memcpy` or `memset` is checked at one unknown offset, and not byte by byte.
const MAX_RUN: u128 = 64;
/// The same for the copy of a `byval` argument.
const MAX_COPY: u32 = 1024;

/// A point at which memory is compared.
struct View<'t> {
    when: Term<'t>,
    states: [MemoryState; 2],
    viewer: Viewer,
    is_library: bool,
}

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
    comparer.memory(&view, |block| is_seen_by_caller(world, source, block));
    compare_objects(source, target, &mut comparer.found);
    vet_promises(world, source, target, &mut comparer.found);
    let accesses = sides.map(|side| side.memory.accesses());
    sides[1].trace.races.vet(accesses, &mut comparer.found);
    vet_errno([0, 1].map(|side| (&sides[side].trace.errno, accesses[side])), &mut comparer.found);
    comparer.known_callees();
    comparer.found
}

/// The lanes to compare for two cells. The source's uninitialized bits can be the target's, and the target's
/// are as bad as poison where the source has none.
fn lanes<'t>(source: Cell<'t>, target: Cell<'t>) -> (Lane<'t>, Lane<'t>) {
    if source.blank.is_false() && target.blank.is_false() {
        return (source.lane, target.lane);
    }
    let bits = |cell: Cell<'t>| {
        let lane = cell.as_integer().lane;
        let block = (cell.kind == Kind::Pointer).then(|| Pointer::of(cell.lane.value).block);
        let block = block.map(|block| source.blank.equals(0).ite(block, block.int(0)));
        Lane { value: block.into_iter().fold(lane.value & !source.blank, Term::concat), ..lane }
    };
    (bits(source), bits(target).poisoned(!(target.blank & !source.blank).equals(0)))
}

impl<'c, 't> Comparer<'c, 't> {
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
                self.observe(Observation {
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
        if let Some(name) = target.promises.iter().find(|promise| !source.promises.contains(promise)) {
            let reason = if is_library { Reason::Libc } else { Reason::Attribute };
            self.found
                .rule_out(when, reason, || format!("{} gains {name}, which is not proved", target.name));
        }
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
        self.memory(&view, |block| source.footprint.covers(block) | target.footprint.covers(block));
        for (own, other) in source.copies.iter().zip(&target.copies) {
            self.copies(&view, own, other);
        }
    }

    /// The copies for a `byval` argument are compared by what they hold, wherever they are made from.
    fn copies(&mut self, view: &View<'t>, source: &ByValue<'t>, target: &ByValue<'t>) {
        for (&(is_own, own), &(is_other, other)) in iproduct!(&source.cases, &target.cases) {
            let pieces = self.pieces(view, [own, other], source.size, source.align.min(target.align));
            for mut snapshot in self.snapshots(view) {
                snapshot.moved = Some([own, other]);
                for &(is_part, span) in &pieces {
                    self.span(&mut snapshot, view.when & is_own & is_other & is_part, span);
                }
            }
        }
    }

    /// Spans that cover `size` bytes at the source's place: the scalars that either side has stored at its own
    /// place, and single bytes between them.
    fn pieces(
        &self,
        view: &View<'t>,
        places: [Pointer<'t>; 2],
        size: u32,
        align: u64,
    ) -> Vec<(Term<'t>, Span<'t>)> {
        let always = self.world.terms.boolean(true);
        let piece = |offset: u32, size, kind| {
            (
                always,
                Span { at: places[0].offset_by(offset), size, align: align_at(align, offset.into()), kind },
            )
        };
        let stored =
            [0, 1].map(|side| self.sides[side].memory.stored_within(view.states[side], places[side], size));
        let (mut pieces, mut covered) = (Vec::new(), BTreeSet::new());
        for (offset, span) in stored.concat() {
            if covered.range(offset..offset + span.size).next().is_none() {
                covered.extend(offset..offset + span.size);
                pieces.push(piece(offset, span.size, span.kind));
            }
        }
        if size <= MAX_COPY {
            pieces.extend(
                (0..size)
                    .filter(|offset| !covered.contains(offset))
                    .map(|offset| piece(offset, 1, Kind::Integer)),
            );
        } else {
            pieces.push(self.any_byte(places[0], places[0].address.int(size)));
        }
        pieces
    }

    /// One byte of a run, at an unknown offset.
    fn any_byte(&self, at: Pointer<'t>, size: Term<'t>) -> (Term<'t>, Span<'t>) {
        let offset = self.world.oracle.answer("offset", self.world.terms.boolean(true), size.width());
        (offset.ult(size), Span { at: at.plus(offset), size: 1, align: 1, kind: Kind::Integer })
    }

    /// The pointers that a side's copy moves. Its bytes alone would not show which objects they point into.
    fn copied_pointers(&self, side: usize, before: MemoryState, change: &Change<'t>) -> Vec<Span<'t>> {
        let &Change::Copy { run, from, .. } = change else { return Vec::new() };
        let size = run.size.small_value().and_then(|size| u32::try_from(size).ok()).unwrap_or(0);
        let stored = self.sides[side].memory.stored_within(before, from, size).into_iter();
        let moved = |(offset, span): (u32, Span<'t>)| Span {
            at: run.at.offset_by(offset),
            align: align_at(run.align, offset.into()),
            ..span
        };
        stored.filter(|(_, span)| span.kind == Kind::Pointer).map(moved).collect()
    }

    fn observe(&mut self, mut observation: Observation<'t>) {
        if observation.is_pointer {
            observation.target = beside(self.sides, observation.source, observation.target);
        }
        if observation.source != observation.target && !observation.when.is_false() {
            self.found.observations.push(observation);
        }
    }

    /// The spans to check for a write, each with when it is a part of it.
    fn spans(&self, change: &Change<'t>) -> Vec<(Term<'t>, Span<'t>)> {
        let always = self.world.terms.boolean(true);
        let (at, size, align) = match *change {
            Change::Store { span, .. } => return vec![(always, span)],
            Change::Fill { run, .. } | Change::Copy { run, .. } => (run.at, run.size, run.align),
            Change::Lifetime { block, .. } => {
                let number = block.small_value().unwrap_or(0) as u16;
                let Some(object) = self.sides.iter().find_map(|side| side.memory.objects.get(&number)) else {
                    return Vec::new();
                };
                (Pointer::new(block, object.address), object.address.int(object.size), object.align)
            }
            Change::Allocate { at, kept: Some(kept), .. } => (at, kept.size, 1),
            Change::Entry
            | Change::Call { .. }
            | Change::Allocate { .. }
            | Change::Free { .. }
            | Change::Join(_) => {
                return Vec::new();
            }
        };
        match size.small_value().filter(|&size| size <= MAX_RUN) {
            Some(0) => Vec::new(),
            Some(size) => Span { at, size: size as u32, align, kind: Kind::Integer }
                .pieces(1)
                .map(|span| (always, span))
                .collect(),
            None => vec![self.any_byte(at, size)],
        }
    }

    /// Bits that do not fill their bytes can be loaded only if they were stored as that type.
    fn odd_stores(&mut self, view: &View<'t>, is_seen: impl Fn(Term<'t>) -> Term<'t>) {
        let readers = self.sides.map(|side| Reader::new(&side.memory, Use::First));
        let mut snapshot = Snapshot { view, readers, noise: None, moved: None };
        for node in self.sides[0].memory.writes(view.states[0]) {
            let Change::Store { span, cell, .. } = node.change else { continue };
            if !cell.blank.is_false() && !cell.blank.is_true() {
                let [before, after] = snapshot.at(span);
                let is_retyped =
                    before.blank.same(cell.blank) & !before.lane.poison & !after.blank.same(cell.blank);
                let when = view.when & node.reached & is_seen(span.at.block) & is_retyped;
                self.found.rule_out(when, Reason::Memory, || {
                    "the source stores part of a byte, and the target stores another type there".to_owned()
                });
            }
        }
    }

    /// One reading of memory, and a second if it may hold undef.
    fn snapshots<'l>(&self, view: &'l View<'t>) -> Vec<Snapshot<'l, 't>>
    where
        'c: 'l,
    {
        let stores_undef = [0, 1].map(|side| {
            let mut writes = self.sides[side].memory.writes(view.states[side]).into_iter();
            writes.any(|node| matches!(node.change, Change::Store { cell, again, .. } if cell.lane != again))
        });
        let snapshot = |turn| {
            let readers = self.sides.map(|side| Reader::new(&side.memory, turn));
            Snapshot { view, readers, noise: stores_undef[0].then_some(turn), moved: None }
        };
        [Use::First]
            .into_iter()
            .chain(stores_undef.contains(&true).then_some(Use::Second))
            .map(snapshot)
            .collect()
    }

    /// Memory can differ only where a side has written since a callee last saw it.
    fn memory(&mut self, view: &View<'t>, is_seen: impl Fn(Term<'t>) -> Term<'t>) {
        compare_lifetimes_at(self.sides, view.states, |block| view.when & is_seen(block), &mut self.found);
        self.odd_stores(view, &is_seen);
        let mut sites = Vec::new();
        for side in [0, 1] {
            for node in self.sides[side].memory.writes(view.states[side]) {
                sites.extend(
                    self.spans(&node.change).into_iter().map(|(when, span)| (node.reached & when, span)),
                );
                let pointers = self.copied_pointers(side, node.before, &node.change);
                sites.extend(pointers.into_iter().map(|span| (node.reached, span)));
            }
        }
        for mut snapshot in self.snapshots(view) {
            for &(written, span) in sites.iter().unique() {
                let when = view.when & written & is_seen(span.at.block);
                if !when.is_false() {
                    self.span(&mut snapshot, when, span);
                }
            }
        }
    }

    fn span(&mut self, snapshot: &mut Snapshot<'_, 't>, when: Term<'t>, span: Span<'t>) {
        let [before, after] = snapshot.at(span);
        if before == after {
            return;
        }
        let mut whole = snapshot.view.observation(when, span, [before, after]);
        // A pointer that was put together from bytes has a block that the model only guesses.
        if whole.is_pointer && snapshot.readers.iter().any(|reader| reader.has_casts) {
            let [own, other] = [whole.source, whole.target].map(|lane| Pointer::of(lane.value));
            let is_defined = !whole.source.poison & !whole.target.poison;
            let are_twins = is_defined & own.address.same(other.address) & !own.block.same(other.block);
            self.found.rule_out(when & are_twins, Reason::Memory, || {
                "it depends on which object an integer points into".to_owned()
            });
            whole.when &= !are_twins;
        }
        // The source's poison excuses only the bytes that have it.
        let bytes: Vec<_> = span.pieces(1).map(|byte| (byte, snapshot.of_source(byte))).collect();
        if bytes.iter().any(|(_, byte)| byte.lane.poison != whole.source.poison) {
            for (byte, _) in bytes {
                self.observe(snapshot.view.observation(when & whole.source.poison, byte, snapshot.at(byte)));
            }
        }
        // The source must not see which byte of a long run is checked before it chooses.
        let probe = self.world.oracle.answer("offset", when.int(1), span.at.address.width());
        let is_probed = crate::term::variables(span.at.address).contains(&probe);
        let mut terms = whole.source.terms().chain([span.at.address]);
        if is_probed && terms.any(|term| self.world.oracle.depends_on_source_choice(term)) {
            self.found.rule_out(when, Reason::Memory, || {
                "a long copy holds a value that the source chooses".to_owned()
            });
        }
        self.observe(whole);
    }
}

impl<'t> View<'t> {
    fn observation(&self, when: Term<'t>, span: Span<'t>, [before, after]: [Cell<'t>; 2]) -> Observation<'t> {
        let (source, target) = lanes(before, after);
        Observation {
            when,
            source,
            target,
            subject: Subject::Memory(span.at, self.viewer.clone()),
            is_pointer: span.kind == Kind::Pointer && source == before.lane,
            is_library: self.is_library,
            notation: None,
        }
    }
}

/// One reading of both sides' memory.
struct Snapshot<'l, 't> {
    view: &'l View<'t>,
    readers: [Reader<'l, 't>; 2],
    /// Which reading it is, if the source stores undef. That may match what the target leaves uninitialized,
    /// so those bits then need values.
    noise: Option<Use>,
    /// A place of the source, and the place of the target that stands for it, if those are not the same.
    moved: Option<[Pointer<'t>; 2]>,
}

impl<'t> Snapshot<'_, 't> {
    fn of_source(&mut self, span: Span<'t>) -> Cell<'t> {
        published(self.readers[0].memory(), self.readers[0].load(self.view.states[0], span))
    }

    fn at(&mut self, span: Span<'t>) -> [Cell<'t>; 2] {
        let moved = |[own, other]: [Pointer<'t>; 2]| other.plus(difference(span.at.address, own.address));
        let (before, span) = (self.of_source(span), Span { at: self.moved.map_or(span.at, moved), ..span });
        let after = published(self.readers[1].memory(), self.readers[1].load(self.view.states[1], span));
        match self.noise.filter(|_| before != after && !after.blank.is_false()) {
            Some(turn) => [before, after.filled(self.readers[1].noise(span, turn))],
            None => [before, after],
        }
    }
}

/// The outside does not see what a pointer is based on.
fn published<'t>(memory: &Memory<'t>, mut cell: Cell<'t>) -> Cell<'t> {
    if cell.kind == Kind::Pointer {
        cell.lane.value = memory.published(Pointer::of(cell.lane.value)).term();
    }
    cell
}
